package org.qtdg.mesh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qtdg.geometry.Quadrature;
import org.qtdg.mesh.reference.Shape;
import org.qtdg.mesh.refine.CellCut;
import org.qtdg.mesh.refine.MeshRefiner;
import org.qtdg.mesh.topology.MeshBuilder;
import org.qtdg.outcome.Outcome;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;

/** Elements with repeated nodes, and layers that pinch out. */
class CollapsedCellsTest {
  private static final String CUBE = "0 0 0, 1 0 0, 1 1 0, 0 1 0, 0 0 1, 1 0 1, 1 1 1, 0 1 1";

  /** Each element is Gmsh's type, followed by its nodes. */
  private static Path msh(List<String> nodes, List<String> elements) {
    StringBuilder text =
        new StringBuilder("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n" + nodes.size() + "\n");
    IntStream.range(0, nodes.size())
        .forEach(i -> text.append(i + 1).append(' ').append(nodes.get(i)).append('\n'));
    text.append("$EndNodes\n$Elements\n").append(elements.size()).append('\n');
    IntStream.range(0, elements.size())
        .forEach(
            i ->
                text.append(i + 1)
                    .append(' ')
                    .append(elements.get(i).replaceFirst(" ", " 0 "))
                    .append('\n'));
    return Meshes.file("collapsed.msh", text + "$EndElements\n");
  }

  @ParameterizedTest
  @CsvSource({
    "3 1 2 3 3, TRIANGLE, 3", "5 1 2 3 3 5 6 7 7, PRISM, 3", "5 1 2 3 4 5 5 8 8, PRISM, 3",
        "5 1 2 3 4 5 5 5 5, PYRAMID, 2",
    "5 1 2 3 3 5 5 5 5, TETRAHEDRON, 1", "5 1 2 4 5 5 5 5 5, TETRAHEDRON, 1",
        "6 1 2 4 1 6 8, PYRAMID, 2", "6 1 2 4 5 2 4, TETRAHEDRON, 1",
    "5 1 2 3 4 1 2 7 4, HEXAHEDRON, 1.5"
  })
  void anElementGetsItsSimplestShape(String element, Shape shape, double sixths) {
    Outcome outcome =
        Cases.solve(msh(List.of(CUBE.split(", ", -1)), List.of(element)), Cases.CUBIC);
    assertThat(outcome.mesh().cell(0).elements().get(0).shape()).isEqualTo(shape);
    assertThat(outcome.mesh().volume()).isCloseTo(sixths / 6, within(1e-12));
    assertThat(Cases.l2(outcome)).isLessThan(1e-9);
  }

  @Test
  void aQuadraticElementKeepsItsCurvedEdge() {
    Path file =
        msh(
            List.of("0 0 0", "1 0 0", "0 1 0", "0.5 -0.15 0", "0.5 0.5 0", "0 0.5 0"),
            List.of("16 1 2 3 3 4 5 3 6"));
    Outcome outcome = Cases.solve(file, Cases.CUBIC);
    assertThat(outcome.mesh().cell(0).elements().get(0).shape()).isEqualTo(Shape.TRIANGLE);
    assertThat(outcome.mesh().volume()).isCloseTo(0.6, within(1e-12));
  }

  /**
   * Three warped layers of 4 by 4 hexahedra fill the unit cube. The middle one has no thickness at
   * some nodes, which are listed twice there, so that each pattern of collapsed edges occurs.
   */
  private static Path layers() {
    String thick = "00011" + "00111" + "00011" + "01001" + "10100";
    List<String> nodes = new ArrayList<>();
    for (int n = 0; n < 100; n++) {
      double x = (n % 5) / 4.0;
      double y = ((n / 5) % 5) / 4.0;
      double base = 0.4 + 0.1 * Math.sin(9 * x * y);
      double[] levels = {0, base, base + 0.05 * (thick.charAt(n % 25) - '0'), 1};
      nodes.add(x + " " + y + " " + levels[n / 25]);
    }
    List<String> cells = new ArrayList<>();
    for (int n = 0; n < 75; n++) {
      StringBuilder cell = new StringBuilder("5");
      for (int step : new int[] {1, 2, 7, 6, 26, 27, 32, 31}) {
        cell.append(' ').append(n + step);
      }
      if (n % 5 < 4 && (n / 5) % 5 < 4) {
        cells.add(cell.toString());
      }
    }
    return msh(nodes, cells);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "mesh.refine=0",
        "mesh.refine=1",
        "mesh.glue=true",
        "mesh.agglomerate=8",
        "solver.kind=iterative"
      })
  void aLayerPinchesOut(String setting) {
    Outcome outcome =
        Cases.solve(
            layers(),
            """
        equation = { diffusion = 1, exact = 'x + z^2 - y^2' }
        boundary.top = { where = 'z > 0.99', neumann = 'from-exact' }
        boundary.'*'.dirichlet = 'from-exact'
        """,
            "method.degree=2",
            "output.formats=['vtu', 'pos']",
            setting);
    assertThat(outcome.mesh().volume()).isCloseTo(1, within(1e-12));
    assertThat(
            outcome.mesh().boundaryFaces().stream()
                .mapToDouble(face -> outcome.mesh().quadrature(face, 1).measure())
                .sum())
        .isCloseTo(6, within(1e-12));
    assertThat(Cases.l2(outcome)).isLessThan(1e-6);
    assertThat(outcome.warnings()).isEmpty();
  }

  @Test
  void hangingFacesCoverACollapsedSide() {
    Mesh mesh =
        new MeshRefiner(MeshBuilder.build(Meshes.read(layers())))
            .split(cell -> cell % 2 == 0 ? CellCut.HALVE : CellCut.NONE);
    for (Cell cell : mesh.cells()) {
      // The integral of x n_x over its faces is its volume.
      double volume = 0;
      for (Face face : cell.faces()) {
        Quadrature rule = mesh.quadrature(face, 3);
        for (int q = 0; q < rule.size(); q++) {
          volume += rule.weights()[q] * rule.x()[0][q] * rule.normals()[0][q];
        }
      }
      assertThat(volume).isCloseTo(mesh.volume(cell), within(1e-10));
    }
  }
}
