package org.qtdg.data;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qtdg.api.Monitor;
import org.qtdg.base.InputException;
import org.qtdg.base.Text;
import org.qtdg.casefile.Keys;
import org.qtdg.casefile.Settings;
import org.qtdg.linalg.Vectors;
import org.qtdg.outcome.Outcome;
import org.qtdg.reader.FieldView;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;
import org.qtdg.testing.Programs;
import org.qtdg.workflow.Workflow;

/** Data in whole cases. */
@Tag("current")
class DataTest {
  private static final Path SQUARE = Meshes.square(0.25);

  private static String data(String name, Path file, String more) {
    return "data." + name + " = { file = " + Keys.string(file.toString()) + more + " }\n";
  }

  private static String ramp(Path file) {
    return data("k", file, "") + Cases.RAMP.replace("diffusion = 1", "diffusion = \"k\"");
  }

  /** K is 1 to the left of a line and 10 to its right. */
  private static Path layers(double at) {
    return Meshes.file(
        "layers.vtk",
        """
        # vtk DataFile Version 3.0
        layers
        ASCII
        DATASET UNSTRUCTURED_GRID
        POINTS 6 double
        0 0 0  AT 0 0  1 0 0  0 1 0  AT 1 0  1 1 0
        CELLS 2 10
        4 0 1 4 3
        4 1 2 5 4
        CELL_TYPES 2
        9 9
        CELL_DATA 2
        SCALARS k double
        LOOKUP_TABLE default
        1 10
        """
            .replace(" AT ", " " + at + " "));
  }

  private static Path halves() {
    return Meshes.mesh(
        """
        For i In {0:2}
          Point(i + 1) = {i / 2, 0, 0, 0.25}; Point(i + 4) = {i / 2, 1, 0, 0.25}; Line(i + 1) = {i + 1, i + 4};
        EndFor
        For i In {1:2}
          Line(i + 3) = {i, i + 1}; Line(i + 5) = {i + 3, i + 4}; Curve Loop(i) = {i + 3, i + 1, -i - 5, -i}; Plane Surface(i) = {i};
        EndFor
        Physical Surface("a") = {1}; Physical Surface("b") = {2}; Physical Curve("left") = {1}; Physical Curve("right") = {3};
        """);
  }

  @Test
  void aConductivityOnAGridGivesTheLogarithm() {
    Outcome outcome =
        Cases.solve(SQUARE, ramp(Meshes.file("k.csv", "x,y,k\n0,0,1\n1,0,2\n0,1,1\n1,1,2\n")));
    assertThat(Cases.flux(outcome, "left")).isCloseTo(1 / Math.log(2), within(1e-6));
    assertThat(outcome.warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aJumpOnTheMeshsFacesIsKept(boolean cells) {
    Path file =
        cells ? layers(0.5 + 3e-8) : Meshes.file("step.csv", "x,k\n0,1\n0.5,1\n0.5,10\n1,10\n");
    Outcome outcome = Cases.solve(halves(), ramp(file));
    assertThat(Cases.flux(outcome, "left")).isCloseTo(1 / 0.55, within(1e-10));
    assertThat(outcome.warnings()).isEmpty();
  }

  @Test
  void aJumpInsideCellsIsIntegratedAndWarnedOf() {
    Path file = layers(0.37);
    assertThat(Cases.codes(Cases.solve(halves(), ramp(file)))).contains("unresolved-data");
    Outcome heated =
        Cases.solve(
            halves(),
            data("k", file, "")
                + "equation = { diffusion = 1, source = \"k\" }\nboundary.left.dirichlet = 0\n");
    assertThat(Cases.flux(heated, "left")).isCloseTo(0.37 + 6.3, withinPercentage(0.1));
  }

  @Test
  void aTableIsAFunctionOfU() {
    Path file = Meshes.file("kT.csv", "T (°C);k (W/m K)\n1;2\n0,5;2\n0;1\n".getBytes(UTF_16));
    for (String given : List.of("data.k.table = [[0, 1], [0.5, 2]]\n", data("k", file, ""))) {
      Outcome outcome = Cases.solve(SQUARE, given + Cases.RAMP, "equation.diffusion=k(u)");
      assertThat(Cases.flux(outcome, "left")).isCloseTo(1.75, withinPercentage(0.2));
    }
  }

  @ParameterizedTest
  @MethodSource("org.qtdg.testing.Meshes#shapes")
  void itsOwnResultsAreReadBackExactly(String name, String constants) {
    Path mesh = Meshes.of(name, constants);
    for (Path file : Cases.run(mesh, Cases.CUBIC, "output.formats=[\"vtu\", \"pos\"]").files()) {
      if (List.of("vtu", "pos").contains(Text.extension(file))) {
        Outcome again =
            Cases.solve(mesh, data("T", file, ", array = \"u\"") + Cases.CUBIC, "equation.exact=T");
        assertThat(Cases.l2(again)).as(name + " " + file).isLessThan(1e-10);
        assertThat(Cases.errors(again).h1()).as(name + " " + file).isLessThan(1e-8);
      }
    }
  }

  @Test
  void dataThatMissPartOfTheDomainAreRefusedWithBothBoxes() {
    Path file = Meshes.file("short.csv", "x,y,k\n0,0,1\n900,0,2\n0,1000,1\n900,1000,2\n");
    Cases.refused(
        SQUARE,
        data("k", file, ", scale = 1e-3") + Cases.RAMP + "equation.source = \"k\"\n",
        "data.k",
        "short.csv does not reach",
        "(0, 0, 0) to (0.9, 1, 0)",
        "(0, 0, 0) to (1, 1, 0)");
  }

  @Test
  void dataNeedCoverOnlyWhereTheyAreUsed() {
    Path file = Meshes.file("half.csv", "x,y,q\n0,0,2\n0.5,0,2\n0,1,4\n0.5,1,4\n");
    Outcome outcome =
        Cases.solve(
            halves(),
            data("q", file, "")
                + "equation.diffusion = 1\nregion.a.source = \"q\"\nboundary.left.neumann = \"-q\"\nboundary.right.dirichlet = 0\n");
    assertThat(Cases.flux(outcome, "right")).isCloseTo(4.5, within(1e-10));
  }

  /**
   * A channel's parabola at scattered points, with an error that is not free of divergence and
   * crosses the walls.
   */
  private static String channel(double error) {
    Random random = new Random(3);
    StringBuilder text = new StringBuilder("x,y,Ux,Uy\n");
    for (int i = 0; i < 21 * 21; i++) {
      double x = i % 21 / 20.0;
      double y = Math.floorDiv(i, 21) / 20.0;
      text.append(
          x
              + ","
              + y
              + ","
              + (6 * y * (1 - y) * (1 + x * error * random.nextGaussian()))
              + ","
              + 0.1 * error * random.nextGaussian()
              + "\n");
    }
    return data("U", Meshes.file("flow.csv", text.toString()), "")
        + "equation = { diffusion = 0.02, velocity = \"2 * U\" }\nboundary.left.dirichlet = 300\n";
  }

  @Test
  void anImportedVelocityMakesNoHeat() {
    Outcome outcome = Cases.solve(SQUARE, channel(0.03));
    assertThat(outcome.solved().measurements().domain().min()).isCloseTo(300, within(1e-8));
    assertThat(outcome.solved().measurements().domain().max()).isCloseTo(300, within(1e-8));
    assertThat(Cases.flux(outcome, "top")).isCloseTo(0, within(1e-9));
    // By the trapezoidal rule, the inlet's points give a flow of 1 - 0.05^2.
    assertThat(Cases.flux(outcome, "right")).isCloseTo(600 * 0.9975, withinPercentage(0.1));
    assertThat(outcome.solved().solution().velocity().change()).isBetween(1e-4, 0.03);
    assertThat(outcome.warnings()).isEmpty();
  }

  @Test
  void anImportedFlowRateDoesNotDependOnTheDegree() {
    assertThat(Cases.flux(Cases.solve(SQUARE, channel(0), "method.degree=1"), "right"))
        .isCloseTo(
            Cases.flux(Cases.solve(SQUARE, channel(0), "method.degree=4"), "right"), within(1e-8));
  }

  @Test
  void anImportedVelocityCarriesWhatItsFormulaDoes() {
    String heated = channel(0) + "boundary.bottom.dirichlet = \"300 + 50 * x\"\n";
    assertThat(Cases.flux(Cases.solve(SQUARE, heated), "bottom"))
        .isCloseTo(
            Cases.flux(
                Cases.solve(SQUARE, heated, "equation.velocity=[\"12*y*(1-y)\", 0]"), "bottom"),
            withinPercentage(1));
  }

  @Test
  void aVelocityThatIsFarFromBalancedIsWarnedOf() {
    Path file = Meshes.file("slowing.csv", "x,u,v\n0,2,0\n1,1,0\n");
    assertThat(
            Cases.codes(
                Cases.solve(
                    SQUARE,
                    data("U", file, "")
                        + "equation = { diffusion = 0.1, velocity = \"U\" }\nboundary.left.dirichlet = 1\n")))
        .contains("divergent-flow");
  }

  @Test
  void theFlowMayUseData() {
    Outcome outcome =
        Cases.solve(
            SQUARE,
            data("k", Meshes.file("k.csv", "x,k\n0,1\n1,2\n"), "")
                + """
        flow = { equation.diffusion = "k", boundary = { left.dirichlet = 1, right.dirichlet = 0 } }
        equation = { diffusion = 1, velocity = "flow" }
        boundary.left.dirichlet = 1
        """);
    assertThat(Cases.flux(outcome, "right")).isCloseTo(1 / Math.log(2), within(1e-6));
  }

  @Test
  void aComputedFlowIsWrittenWithItsHead() {
    String darcy =
        """
        flow = { equation.diffusion = 2, boundary = { left.dirichlet = 3, right.dirichlet = 0 } }
        equation = { diffusion = 1, velocity = "5 * flow" }
        boundary.left.dirichlet = 1
        """;
    for (Path file : Cases.run(SQUARE, darcy, "output.formats=[\"vtu\", \"pos\"]").files()) {
      if (List.of("vtu", "pos").contains(Text.extension(file))) {
        Outcome again =
            Cases.solve(
                SQUARE,
                data("head", file, "") + data("velocity", file, "") + Cases.RAMP,
                "equation.exact=1 - head / 3 + velocity.x - 6 + velocity.y");
        assertThat(Cases.l2(again)).isLessThan(1e-9);
      }
    }
  }

  @Test
  void aCheckShowsEachDatumAndTheVelocity() {
    Settings settings =
        Cases.settings(
            SQUARE, channel(0) + data("k", Meshes.file("half.csv", "x,k\n0,1\n0.5,2\n"), ""));
    try (Workflow workflow = new Workflow(Monitor.SILENT, 1)) {
      Path views =
          workflow.check(settings, settings.folder()).stream()
              .filter(file -> Text.extension(file).equals("pos"))
              .findFirst()
              .orElseThrow();
      assertThat(Programs.succeed("gmsh", views.toString(), "-0", "-parse_and_exit"))
          .doesNotContain("Error");
      for (Map.Entry<String, Double> largest :
          Map.of("k", 2.0, "U", 1.5, "velocity", 3.0).entrySet()) {
        assertThat(Vectors.largest(FieldView.read(views, names -> largest.getKey()).values()))
            .isCloseTo(largest.getValue(), withinPercentage(5));
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "data.k.table = [[0, 1]] | two or more rows",
        "data.k.table = [[0, 1], [2, 1], [0, 3]] | 0 comes twice",
        "data.k.file = 'nowhere.csv' | there is no file",
        "data.k = 'k.csv' | { file =",
        "data.x.table = [[0, 1], [1, 2]] | already has a meaning",
        "data.k.table = [[0, 1], [1, 2]] | Write k(u)",
      })
  void mistakesInTheTableAreNamed(String line, String message) {
    Cases.refused(SQUARE, line + "\n" + Cases.RAMP + "equation.source = \"k\"\n", message);
  }

  @Test
  void dataCannotChooseFacesOrGiveSecondDerivatives() {
    String given = ramp(layers(0.5));
    Cases.refused(
        SQUARE,
        given + "boundary.hot = { where = \"k > 2\", dirichlet = 1 }\n",
        "boundary.hot.where",
        "cannot use data");
    Cases.refused(
        SQUARE,
        given + "equation.exact = \"k\"\nequation.source = \"from-exact\"\n",
        "second derivatives");
  }

  @Test
  void aResultNeverReplacesTheDataThatItComesFrom() {
    Path earlier =
        Cases.run(SQUARE, Cases.RAMP, "output.formats=[\"vtu\"]").files().stream()
            .filter(file -> Text.extension(file).equals("vtu"))
            .findFirst()
            .orElseThrow();
    byte[] before = Text.bytes(earlier);
    Settings settings =
        Cases.settings(
            SQUARE, data("T", earlier, ", array = \"u\"") + Cases.RAMP, "equation.source=T");
    try (Workflow workflow = new Workflow(Monitor.SILENT, 1)) {
      assertThatThrownBy(() -> workflow.solve(settings, earlier.resolveSibling(".")))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("case.vtu");
    }
    assertThat(earlier).hasBinaryContent(before);
  }
}
