package org.qtdg.reader;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qtdg.base.InputException;
import org.qtdg.base.Text;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Group;
import org.qtdg.mesh.Mesh;
import org.qtdg.mesh.MeshFile;
import org.qtdg.mesh.topology.MeshBuilder;
import org.qtdg.outcome.Outcome;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;

/** Meshes of other programs, most of them as Gmsh exports them. */
@Tag("current")
class ForeignMeshTest {
  private static final String SQUARES =
      Meshes.TWO_SQUARES
          + "Mesh.MeshSizeFactor = 4; Mesh.SaveGroupsOfElements = 1; Mesh.SaveElementTagType = 2;";

  /** A box of 3 with a cavity of 1. */
  private static final String HOLLOW =
      """
      SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 3, 3, 3}; Box(2) = {1, 1, 1, 1, 1, 1};
      BooleanDifference(3) = {Volume{1}; Delete;}{Volume{2}; Delete;}; MeshSize{:} = 3;
      """;

  private static final String ZERO = "equation.diffusion = 1\nboundary.'*'.dirichlet = 0";

  private static final String TRIANGLE =
      "MeshVersionFormatted 1 # by hand\nDimension 2\nVertices 3\n0 0 1\n2 0 1\n0 3 %d\nCorners 1\n1\nTriangles 1\n1 2 3 0\nEnd\n";

  @ParameterizedTest
  @CsvSource({
    "a.mesh, 3, 5, 1",
    "a.vtk, 3, 5, 1",
    "a.unv, left, right, a",
    "a.inp, left, right, a",
    "a.msh2, left, right, a"
  })
  void labelsBecomeGroups(String name, String left, String right, String region) {
    Outcome outcome =
        Cases.solve(
            Meshes.saved(SQUARES, name),
            "equation.diffusion = 1\nregion."
                + region
                + ".diffusion = 3\nboundary."
                + left
                + ".dirichlet = 0\nboundary."
                + right
                + ".dirichlet = 1");
    assertThat(Cases.flux(outcome, left)).isCloseTo(0.75, within(1e-10));
    assertThat(outcome.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "a.mesh, 0",
    "a.unv, 0",
    "a.unv, 1",
    "a.unv, 2",
    "a.vtk, 0",
    "a.vtk, 1",
    "a.inp, 0",
    "a.inp, 1",
    "a.inp, 2"
  })
  void quadraticCellsAreThoseOfTheMshFile(String name, int cells) {
    String script =
        Meshes.script("ring", "h = 1; height = 1; angle = 45; cells = " + cells + ";")
            + "Mesh.ElementOrder = 2; Mesh.SecondOrderIncomplete = 1;";
    Path file = Meshes.saved(script, name);
    MeshFile read =
        requireNonNull(MeshFormats.PARSERS.get(Text.extension(file)))
            .read(name, Text.bytes(file), warning -> {});
    Mesh mesh = MeshBuilder.build(MshReader.read(name, MshWriter.bytes(read)));
    assertThat(mesh.volume())
        .isCloseTo(MeshBuilder.build(Meshes.read(Meshes.mesh(script))).volume(), within(1e-10));
    assertThat(mesh.cells()).anyMatch(cell -> cell.elements().get(0).order() == 2);
  }

  @Test
  void cellsInNoGroupOfAUnvFileStayInTheDomain() {
    String text = Text.read(Meshes.saved(SQUARES, "a.unv"));
    Mesh mesh =
        Cases.solve(
                Meshes.file("a.unv", text.replaceFirst("(?m)^.*\nb\n( {9}8.*\n)+", "")),
                Cases.CUBIC)
            .mesh();
    assertThat(mesh.volume()).isCloseTo(2, within(1e-12));
    assertThat(Group.names(mesh.groups()))
        .contains("a", LabelGroups.UNLABELLED)
        .doesNotContain("b");
  }

  @Test
  void groupsOfEdgesLeaveTheMaterialsOfAUnvFile() {
    String text =
        Text.read(Meshes.saved(SQUARES, "a.unv"))
            .replaceAll("(?m)^.*\n[ab]\n( {9}8.*\n)+", "")
            // Gmsh leaves the materials at 0, so they take the numbers of the surfaces.
            .replaceAll("(?m)^( +\\d+ +91 +(\\d+)) +0 ", "$1 $2 ");
    Mesh mesh = MeshBuilder.build(UnvReader.read("a.unv", text.getBytes(UTF_8), warning -> {}));
    assertThat(Group.names(mesh.groups()))
        .containsExactlyInAnyOrder("left", "middle", "right", "1", "2");
  }

  /** Gmsh writes no pyramids in UNV. Salome lists the base, the rising edges and the apex. */
  @Test
  void salomesQuadraticPyramidIsRead() {
    String[] points =
        "0 0 0,1 0 0,2 0 0,2 1 0,2 2 0,1 2 0,0 2 0,0 1 0,0 0 3,1 0 3,1 1 3,0 1 3,0 0 6"
            .split(",", -1);
    StringBuilder text = new StringBuilder("-1\n2411\n");
    for (int i = 0; i < points.length; i++) {
      text.append((i + 1) + " 1 1 11\n" + points[i] + "\n");
    }
    text.append("-1\n-1\n2412\n1 114 2 1 7 13\n1 2 3 4 5 6 7 8\n9 10 11 12 13\n-1\n");
    Mesh mesh =
        MeshBuilder.build(UnvReader.read("a.unv", text.toString().getBytes(UTF_8), warning -> {}));
    assertThat(mesh.volume()).isCloseTo(8, within(1e-12));
    assertThat(mesh.cell(0).elements().get(0).order()).isOne();
  }

  @ParameterizedTest
  @ValueSource(strings = {"$1 $2\"", "$2\""})
  void aNameInMshNeedsNoSpaceBeforeIt(String form) {
    String text =
        Text.read(Meshes.saved(SQUARES, "a.msh2")).replaceAll("(?m)^(\\d) (\\d) \"", form);
    assertThat(Group.names(Meshes.read(Meshes.file("a.msh", text)).groups()))
        .containsExactlyInAnyOrder("left", "middle", "right", "a", "b");
  }

  @Test
  void referencesOnVerticesAloneAreTold() {
    Outcome plain = Cases.solve(Meshes.file("a.mesh", TRIANGLE.formatted(1)), ZERO);
    assertThat(plain.mesh().volume()).isCloseTo(3, within(1e-12));
    assertThat(plain.warnings()).isEmpty();
    assertThat(Cases.codes(Cases.solve(Meshes.file("a.mesh", TRIANGLE.formatted(2)), ZERO)))
        .containsExactly("incomplete-mesh");
  }

  @Test
  void msh20AndCommentsAreRead() {
    String text =
        Text.read(Meshes.saved(SQUARES, "a.msh2"))
            .replace("2.2 0 8", "2 0 8")
            .replaceAll("(?m)^\\d (\\d \")", "$1")
            .replace("$Nodes", "the nodes cost 5 $\n$Nodes");
    assertThat(
            Cases.flux(
                Cases.solve(Meshes.file("a.msh", "/* two\nsquares */\n" + text), Cases.RAMP),
                "left"))
        .isCloseTo(0.5, within(1e-10));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void aClosedStlIsFilledAroundItsCavity(int binary) {
    Outcome outcome =
        Cases.solve(Meshes.saved(HOLLOW + "Mesh.Binary = " + binary + ";", "a.stl"), Cases.CUBIC);
    assertThat(outcome.mesh().volume()).isCloseTo(26, within(1e-9));
    assertThat(outcome.warnings()).isEmpty();
  }

  @Test
  void theSolidsOfAnStlAreBoundaries() {
    String text =
        Text.read(Meshes.saved(HOLLOW, "a.stl"))
            .replaceFirst("solid.*", "solid patch")
            .replaceFirst("endfacet", "endfacet\nendsolid\nsolid walls");
    Mesh mesh = Cases.solve(Meshes.file("a.stl", text), Cases.CUBIC).mesh();
    assertThat(mesh.faces(face -> Group.names(face.label().groups()).contains("patch"))).hasSize(1);
    assertThat(mesh.faces(Face::isBoundary)).allMatch(face -> face.label().groups().size() == 1);
  }

  @Test
  void aFlatStlIsAMeshAndAnOpenOneIsRefused() {
    assertThat(Cases.solve(Meshes.saved(SQUARES, "a.stl"), Cases.CUBIC).mesh().volume())
        .isCloseTo(2, within(1e-9));
    Cases.refused(
        Meshes.file(
            "a.stl",
            Text.read(Meshes.saved(HOLLOW, "a.stl"))
                .replaceFirst("(?s)facet normal.*?endfacet", "")),
        Cases.CUBIC,
        "not closed",
        "one side only");
  }

  @ParameterizedTest
  @CsvSource({
    "a.su2, NDIME= 2, SU2, meshio convert a.su2",
    "a.exo, CDF, Exodus, ParaView",
    "a.vol.gz, mesh3d, Netgen, Gmsh2",
    "a.geo, algebraic3d, Netgen, Gmsh2",
    "a.mesh, MFEM mesh v1.0, MFEM, .vtk",
    "a.msh, (2 3), Fluent, meshio",
    "a.ins, a, not known, vtu"
  })
  void anUnreadFormatIsNamedWithAWayToConvertIt(
      String name, String text, String format, String way) {
    assertThatThrownBy(() -> Cases.solve(Meshes.file(name, "# a part\n" + text), Cases.CUBIC))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(format, way)
        .hasMessageNotContaining("Did you mean");
  }

  static byte[] altered(Path file, Random random) {
    byte[] bytes = Text.bytes(file);
    for (int edits = random.nextInt(3); edits >= 0; edits--) {
      int at = random.nextInt(bytes.length);
      byte[] piece =
          switch (random.nextInt(5)) {
            case 0 -> new byte[] {(byte) random.nextInt()};
            case 1 -> new byte[0];
            case 2 ->
                List.of("2000000000", "-1", "99999999999999", "0")
                    .get(random.nextInt(4))
                    .getBytes(UTF_8);
            default -> new byte[] {(byte) "0123456789-e. \n\"<=A".charAt(random.nextInt(19))};
          };
      bytes =
          java.nio.ByteBuffer.allocate(bytes.length - 1 + piece.length)
              .put(bytes, 0, at)
              .put(piece)
              .put(bytes, at + 1, bytes.length - at - 1)
              .array();
    }
    return random.nextInt(4) == 0 ? Arrays.copyOf(bytes, random.nextInt(bytes.length)) : bytes;
  }

  static void assertMeshOrOwnError(Path file, long seed, MeshFormats.Parser parser) {
    try {
      MeshFile read = parser.read("fuzz", altered(file, new Random(seed)), warning -> {});
      assertThat(MeshBuilder.build(MshReader.read("fuzz", MshWriter.bytes(read))).volume())
          .isPositive();
    } catch (InputException refused) {
      assertThat(refused).hasMessageStartingWith("fuzz");
    }
  }

  @Property(seed = "7", tries = 6000)
  void anAlteredVtkFileGivesAMeshOrOurOwnError(@ForAll long seed) {
    Random random = new Random(seed);
    List<String> forms = VtkGridTest.forms();
    String form = forms.get(random.nextInt(random.nextBoolean() ? 8 : forms.size()));
    assertMeshOrOwnError(
        random.nextInt(4) == 0 ? VtkGridTest.withPolyhedron(form) : VtkGridTest.labelled(form),
        random.nextLong(),
        VtkMeshReader::read);
  }

  @Property(seed = "7", tries = 2000)
  void anAlteredMeditFileGivesAMeshOrOurOwnError(@ForAll long seed) {
    assertMeshOrOwnError(Meshes.saved(SQUARES, "a.mesh"), seed, MeditReader::read);
  }

  @Property(seed = "7", tries = 2000)
  void anAlteredUnvFileGivesAMeshOrOurOwnError(@ForAll long seed) {
    assertMeshOrOwnError(Meshes.saved(SQUARES, "a.unv"), seed, UnvReader::read);
  }

  @Property(seed = "7", tries = 2000)
  void anAlteredStlFileGivesAMeshOrOurOwnError(
      @ForAll @IntRange(max = 1) int binary, @ForAll long seed) {
    assertMeshOrOwnError(
        Meshes.saved(SQUARES + "Mesh.Binary = " + binary + ";", "a.stl"),
        seed,
        (name, bytes, warn) -> StlReader.read(name, bytes));
  }
}
