package org.qtdg.reader;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qtdg.base.Text;
import org.qtdg.base.Warning;
import org.qtdg.geometry.Points;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Group;
import org.qtdg.mesh.Mesh;
import org.qtdg.mesh.MeshFile;
import org.qtdg.mesh.topology.MeshBuilder;
import org.qtdg.outcome.Outcome;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;

/** Reads what the real Gmsh writes, with the cards that users add to it. */
class AbaqusReaderTest {
  private static final String SQUARES =
      Meshes.TWO_SQUARES + "Mesh.MeshSizeFactor = 2; Mesh.SaveGroupsOfNodes = 1;";

  private static final Path ASSEMBLY = Meshes.file("a.inp", assembly());

  private static String squares() {
    return Text.read(Meshes.saved(SQUARES, "a.inp"));
  }

  private static Mesh mesh(Path file, Consumer<Warning> warn) {
    MeshFile read = AbaqusReader.read(file.toString(), Text.bytes(file), warn);
    return MeshBuilder.build(MshReader.read("a", MshWriter.bytes(read)));
  }

  private static Mesh mesh(String text) {
    return mesh(
        Meshes.file("a.inp", text),
        warning -> {
          throw new AssertionError(warning);
        });
  }

  /** The centres of the faces of a group. */
  private static List<double[]> faces(Mesh mesh, String group) {
    return mesh.faces(face -> Group.names(face.label().groups()).contains(group)).stream()
        .map(face -> Points.mean(mesh.embedding().toUser(face.lattice(1))))
        .toList();
  }

  /**
   * The text without its elements of lower dimension and its sets of elements, as FreeCAD has it.
   */
  private static String cellsAndNodeSets(String text, String lower) {
    return text.replaceAll("\\*ELEMENT, type=" + lower + "[^*]*|\\*ELSET[^*]*", "");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void completeQuadraticCellsHaveTheirNodesInPlace(int cells) {
    String script =
        Meshes.script("cube", "h = 1; cells = " + cells + ";")
            + "Mesh.ElementOrder = 2; Mesh.SaveGroupsOfNodes = 1;";
    Mesh mesh = mesh(cellsAndNodeSets(Text.read(Meshes.saved(script, "a.inp")), "(CPS|M3D)"));
    assertThat(mesh.volume()).isCloseTo(1, within(1e-12));
    Mesh same = MeshBuilder.build(Meshes.read(Meshes.mesh(script)));
    for (int k = 0; k < 3; k++) {
      assertThat(mesh.cell(0).elements().get(0).nodes[k])
          .containsExactly(same.cell(0).elements().get(0).nodes[k], within(1e-10));
    }
    // The sides hold every vertex of the top, but not the nodes within it.
    assertThat(faces(mesh, "top")).isNotEmpty().allMatch(x -> Math.abs(x[2] - 1) < 1e-12);
    assertThat(faces(mesh, "sides")).hasSize(4);
  }

  @Test
  void setsOfNodesAreBoundaries() {
    Path file =
        Meshes.file(
            "a.inp", cellsAndNodeSets(squares(), "T3D").replace("*NODE", "*Node, NSET=Nall"));
    Outcome outcome = Cases.solve(file, Cases.RAMP);
    assertThat(Cases.flux(outcome, "left")).isCloseTo(0.5, within(1e-10));
    assertThat(outcome.warnings()).isEmpty();
    assertThat(outcome.mesh().groups())
        .filteredOn(group -> group.dimension() == 1)
        .extracting(Group::name)
        .containsExactly("left", "right");
  }

  @Test
  void aSetOfNodesThatIsPartlyABoundaryIsTold() {
    List<Warning> warnings = new ArrayList<>();
    mesh(Meshes.file("a.inp", squares() + "*NSET, NSET=odd\nleft, 3\n"), warnings::add);
    assertThat(warnings).singleElement().asString().contains("incomplete-mesh", "'odd'");
  }

  /** The faces are numbered in the manual of CalculiX, under *SURFACE. */
  @ParameterizedTest
  @CsvSource({
    "cube, 0, C3D4, C3D4, S, 123 142 243 341",
    "cube, 1, C3D8, DC3D8, S, 1234 5876 1562 2673 3784 4851",
    "cube, 2, C3D6, C3D6, S, 123 456 1254 2365 3146",
    "square, 0, CPS3, CAX3, S, 12 23 31",
    "square, 0, CPS3, S3, E, 12 23 31"
  })
  void surfacesAreTheFacesThatTheManualNumbers(
      String script, int cells, String written, String type, String letter, String faces) {
    String text =
        Text.read(Meshes.saved(Meshes.script(script, "h = 1; cells = " + cells + ";"), "a.inp"));
    String[] first =
        text.replaceFirst("(?s).*?type=" + written + "[^\n]*\n([^\n]*).*", "$1").split(", ", -1);
    String[] corners = faces.split(" ", -1);
    StringBuilder deck = new StringBuilder(text.replace(written, type));
    for (int f = 0; f < corners.length; f++) {
      deck.append("*Surface, name=f%s\n%s, %s%s\n".formatted(f, first[0], letter, f + 1));
    }
    Mesh mesh = mesh(deck + "*SURFACE,NAME=skin,TYPE=ELEMENT\n" + script + "\n");
    for (int f = 0; f < corners.length; f++) {
      double[] centre = new double[3];
      for (int corner : corners[f].chars().map(c -> c - '0').toArray()) {
        String[] node =
            text.replaceFirst("(?s).*?\n" + first[corner] + ", ([^\n]*).*", "$1").split(", ", -1);
        Vectors.add(
            centre,
            1.0 / corners[f].length(),
            Arrays.stream(node).mapToDouble(Double::parseDouble).toArray());
      }
      assertThat(faces(mesh, "f" + f))
          .isNotEmpty()
          .allMatch(x -> Points.distance(x, centre) < 1e-12);
    }
    assertThat(faces(mesh, "skin")).hasSameSizeAs(mesh.faces(Face::isBoundary));
  }

  @Test
  void setsMayBeGeneratedOrMadeOfSets() {
    Mesh mesh =
        mesh(
            squares()
                + "*Elset, elset=\"both, halves\"\nA, surface2,\n*elset,elset=Every,\n generate\n1, 2000000000\n"
                + "*ELSET, ELSET=odd, GENERATE\n1, 999, 2\n*Elset, elset=_own, internal\na\n");
    assertThat(mesh.cells())
        .allMatch(cell -> Group.names(cell.groups()).containsAll(List.of("both, halves", "Every")))
        .allMatch(
            cell ->
                Group.names(cell.groups()).contains("odd")
                    == (cell.elements().get(0).tag() % 2 == 1));
    assertThat(Group.names(mesh.groups())).doesNotContain("_own");
  }

  @Test
  void includedFilesAreReadAndAreInputs() throws IOException {
    String text = squares();
    int nodes = text.indexOf("*NODE\n") + 6;
    int elements = text.indexOf("*ELEMENT");
    Path file =
        Meshes.file(
            "a.inp",
            "*NODE, INPUT=parts\\nodes.txt\r\n*include, input=\"parts/all cells.msh\"\r\n*STEP\n*INCLUDE, INPUT=loads.dlo\n");
    Path parts = Files.createDirectory(file.resolveSibling("parts"));
    List<Path> included =
        List.of(
            Files.writeString(parts.resolve("nodes.txt"), text.substring(nodes, elements)),
            Files.writeString(parts.resolve("all cells.msh"), "*INCLUDE,INPUT=rest.inp"),
            Files.writeString(parts.resolve("rest.inp"), text.substring(elements)));
    assertThat(Cases.flux(Cases.solve(file, Cases.RAMP), "left")).isCloseTo(0.5, within(1e-10));
    assertThat(Cases.settings(file, Cases.RAMP).inputs()).containsAll(included);
  }

  private static String assembly() {
    return "*Part, name=P\n"
        + squares().substring(squares().indexOf("*NODE"))
        + """
        *End Part
        *Assembly, name=Assembly
        *Instance, name=P-1, part=P
        *End Instance
        *Instance, name=P-2, part=P
        10., 0., 0.
        10., 0., 0., 10., 0., 1., 90.
        *End Instance
        *Elset, elset=hot, instance=P-2
        right
        *Surface, type=ELEMENT, name=cold
        P-1.left, SPOS
        *End Assembly
        """;
  }

  @Test
  void instancesAreShiftedAndTurned() {
    Mesh mesh = mesh(assembly());
    assertThat(mesh.volume()).isCloseTo(4, within(1e-12));
    assertThat(faces(mesh, "hot"))
        .isNotEmpty()
        .hasSameSizeAs(faces(mesh, "P-2.right"))
        .allMatch(x -> x[0] > 9 && x[0] < 10 && Math.abs(x[1] - 2) < 1e-12);
    assertThat(faces(mesh, "cold")).isNotEmpty().allMatch(x -> Math.abs(x[0]) < 1e-12);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "*INCLUDE, INPUT=a.inp | includes itself",
        "*INCLUDE, INPUT=b.inp | b.inp, which is not there",
        "*NGEN | makes or moves nodes",
        "*NODE, SYSTEM=C | makes or moves nodes",
        "*NODE;1, 5, 5 | given twice",
        "*ELEMENT, TYPE=COH2D4 | 'COH2D4' cannot be read",
        "*ELEMENT, TYPE=CPS4;900, 1, 2, 3;901, 1, 2, 3, 4 | 4 nodes",
        "*ELEMENT, TYPE=CPS3;900, 1, 2, 7777 | node '7777'",
        "*ELSET, ELSET=c;d | 'd' is neither",
        "*SURFACE, NAME=c;a, S4 | no face 'S4'"
      })
  void aMistakeIsNamedWithItsLine(String cards, String message) {
    Cases.refused(
        Meshes.file("a.inp", squares() + cards.replace(';', '\n')),
        Cases.RAMP,
        "a.inp, line ",
        message);
  }

  @Property(seed = "7", tries = 1000)
  void anAlteredFileGivesAMeshOrOurOwnError(@ForAll long seed) {
    Path file = seed % 2 == 0 ? Meshes.saved(SQUARES, "a.inp") : ASSEMBLY;
    ForeignMeshTest.assertMeshOrOwnError(file, seed, AbaqusReader::read);
  }
}
