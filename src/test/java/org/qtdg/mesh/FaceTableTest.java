package org.qtdg.mesh;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.qtdg.base.Workers;
import org.qtdg.mesh.refine.Agglomeration;
import org.qtdg.mesh.refine.CellCut;
import org.qtdg.mesh.refine.MeshRefiner;
import org.qtdg.mesh.topology.MeshBuilder;
import org.qtdg.testing.Meshes;

/**
 * What is put into a mesh's tables comes out again, and the direct accessors agree with the views.
 */
class FaceTableTest {
  private static final Mesh SQUARE = MeshBuilder.build(Meshes.read(Meshes.square(0.25)));

  static Stream<Named<UnaryOperator<Face>>> kinds() {
    FacePortion half =
        new FacePortion(
            new double[][] {{0}, {1}}, List.<double[][]>of(new double[][] {{0}, {0.5}}));
    RigidMotion shift = RigidMotion.translation(new double[] {1, 0});
    return Stream.of(
        Named.of("plain", face -> face),
        Named.of("following", face -> face.joined(3, 2, false, null)),
        Named.of("boundary", face -> Face.boundary(face.cell(), face.element(), 2, Label.NONE)),
        Named.of("in a group", face -> face.labelled(new Label(List.of(new Group(1, 7, "a")), 0))),
        Named.of("on an entity", face -> face.labelled(new Label(List.of(), 4))),
        Named.of("periodic", face -> face.joined(3, 1, true, shift)),
        Named.of("glued", face -> face.cut(half)),
        Named.of("on a curved wall", face -> face.bent(0.1, 0)),
        Named.of("short of its wall", face -> face.bent(0, 0.01)),
        Named.of("with a late twin", face -> face.joined(3, 300, true, null)));
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void keepsEachKindOfFace(UnaryOperator<Face> change) {
    Face before = SQUARE.faces(face -> !face.isBoundary()).get(5);
    int k = SQUARE.position(before);
    Face given = change.apply(before);
    Mesh mesh = SQUARE.withFaces(List.of(before), change);
    assertThat(mesh.face(before.cell(), k)).usingRecursiveComparison().isEqualTo(given);
    assertThat(mesh.neighbour(before.cell(), k)).isEqualTo(given.neighbour());
    assertThat(mesh.twin(before.cell(), k)).isEqualTo(given.twin());
    assertThat(mesh.leads(before.cell(), k)).isEqualTo(given.leads());
    assertThat(mesh.boundaryFaces()).isEqualTo(mesh.faces(Face::isBoundary));
    assertThat(mesh.outlineFaces()).isEqualTo(mesh.faces(Face::isOutline));
    assertThat(mesh.labelledFaces())
        .isEqualTo(mesh.faces(face -> !face.label().groups().isEmpty()));
    assertThat(SQUARE.face(before.cell(), k)).usingRecursiveComparison().isEqualTo(before);
  }

  static Stream<Named<Mesh>> meshes() {
    return Stream.of(
        Named.of("triangles", SQUARE),
        Named.of("pyramids", MeshBuilder.build(Meshes.read(Meshes.skewPyramids()))),
        Named.of("polytopes", Agglomeration.of(SQUARE, 5)),
        Named.of(
            "hanging nodes",
            new MeshRefiner(SQUARE).split(cell -> cell == 7 ? CellCut.HALVE : CellCut.NONE)));
  }

  @ParameterizedTest
  @MethodSource("meshes")
  void makesViewsThatAreEqualByValue(Mesh mesh) {
    Set<Face> seen = new HashSet<>();
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      assertThat(mesh.cell(cell)).isEqualTo(mesh.cells().get(cell));
      for (int k = 0; k < mesh.faceCount(cell); k++) {
        Face face = mesh.face(cell, k);
        assertThat(seen.add(face)).isTrue();
        assertThat(seen.contains(mesh.cell(cell).faces().get(k))).isTrue();
        assertThat(mesh.position(face)).isEqualTo(k);
        assertThat(mesh.cell(cell).elements()).contains(face.element());
        assertThat(face.isBoundary() || mesh.twin(face).leads() != face.leads()).isTrue();
      }
    }
  }

  @Test
  void keepsWhatAnElementWouldWorkOut() {
    MeshFile file = Meshes.read(Meshes.of("cube", "h = 0.5;"));
    try (Workers workers = new Workers(3)) {
      Mesh mesh = MeshBuilder.build(file, workers);
      assertThat(mesh.faces(face -> true)).isEqualTo(MeshBuilder.build(file).faces(face -> true));
      for (Cell cell : mesh.cells()) {
        Element kept = cell.elements().get(0);
        assertThat(kept)
            .usingRecursiveComparison()
            .isEqualTo(new Element(kept.shape(), 1, kept.nodes, kept.vertices, kept.tag()));
      }
    }
  }
}
