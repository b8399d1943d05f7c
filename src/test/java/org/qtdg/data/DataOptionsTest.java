package org.qtdg.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qtdg.casefile.Keys;
import org.qtdg.outcome.Outcome;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;

/** Gaps in data, points beyond them, functions of a named column, and tensors. */
class DataOptionsTest {
  private static final Path SQUARE = Meshes.square(0.25);

  /** The flux on the left is the harmonic mean of k, if that depends on x alone. */
  private static final String RAMP = Cases.RAMP.replace("diffusion = 1", "diffusion = 'k'");

  private static String data(String file, String text, String more) {
    return "data.k = { file = " + Keys.string(Meshes.file(file, text).toString()) + more + " }\n";
  }

  /** Two cells that cover the square, with one array. */
  private static String halves(String array, String more) {
    return data(
        "k.vtk",
        """
        # vtk DataFile Version 3.0
        halves
        ASCII
        DATASET UNSTRUCTURED_GRID
        POINTS 6 double
        0 0 0  0.5 0 0  1 0 0  0 1 0  0.5 1 0  1 1 0
        CELLS 2 10
        4 0 1 4 3
        4 1 2 5 4
        CELL_TYPES 2
        9 9
        CELL_DATA 2
        FIELD arrays 1
        """
            + array
            + "\n",
        more);
  }

  @ParameterizedTest
  @ValueSource(strings = {"-9999", "-999.25", "1e30", "-3.4028235e38"})
  void aMarkIsWarnedOfOrLeftOut(String mark) {
    String rows = "x,y,k\n0,0,1\n1,0,2\n0,1,1\n1,1,2\n0.5,0.5," + mark + "\n";
    assertThat(Cases.settings(SQUARE, data("k.csv", rows, "") + RAMP).warnings())
        .singleElement()
        .satisfies(warning -> assertThat(warning.code()).isEqualTo("no-data-mark"));
    assertThat(Cases.settings(SQUARE, data("k.csv", rows, ", no_data = []") + RAMP).warnings())
        .isEmpty();
    Outcome outcome = Cases.solve(SQUARE, data("k.csv", rows, ", no_data = " + mark) + RAMP);
    assertThat(Cases.flux(outcome, "left")).isCloseTo(1 / Math.log(2), within(1e-6));
    assertThat(outcome.warnings()).isEmpty();
  }

  @Test
  void aValueAmongItsLikeIsNoMark() {
    assertThat(NoDataMarks.likely(new double[] {-999, -950, 0})).isEmpty();
    assertThat(NoDataMarks.likely(new double[] {1e28, 1e30})).isEmpty();
    assertThat(NoDataMarks.likely(new double[] {1.2, 999})).isEmpty();
  }

  @Test
  void aMarkedCellIsAGap() {
    String array = "k 1 2 float\n3 -9999";
    Cases.refused(SQUARE, halves(array, ", no_data = -9999") + RAMP, "does not reach", "outside");
    Outcome outcome =
        Cases.solve(SQUARE, halves(array, ", no_data = -9999, outside = 'nearest'") + RAMP);
    assertThat(Cases.flux(outcome, "left")).isCloseTo(3, within(1e-8));
  }

  /** The data end at x = 1, where k is 2. Their points are no grid, and three lie on one edge. */
  @Test
  void theNearestValueHoldsBeyondTheData() {
    String rows = "x,y,k\n0,0.4,1\n0.5,0.4,1.5\n1,0.4,2\n0,0.6,1\n1,0.6,2\n";
    Outcome outcome =
        Cases.solve(
            Meshes.mesh(Meshes.TWO_SQUARES), data("k.csv", rows, ", outside = 'nearest'") + RAMP);
    assertThat(Cases.flux(outcome, "left")).isCloseTo(1 / (Math.log(2) + 0.5), within(1e-6));
  }

  @Test
  void aPointInTheMiddleOfTheHullIsNotPassedOver() {
    StringBuilder rows = new StringBuilder("x,y,k\n0.3,-2,0\n");
    IntStream.rangeClosed(0, 10)
        .forEach(i -> rows.append(i / 10.0).append(",-1,").append(i % 2).append('\n'));
    String toml =
        data("k.csv", rows.toString(), ", outside = 'nearest'")
            + "equation = { diffusion = 1, source = 'k' }\nboundary.left.dirichlet = 0";
    Path strips =
        Meshes.mesh(
            Meshes.script("square", "quads = 1;")
                + "Transfinite Curve{:} = 11; Transfinite Surface{:};");
    assertThat(Cases.flux(Cases.solve(strips, toml), "left")).isCloseTo(0.5, within(1e-8));
  }

  @Test
  void aFunctionIsOfTheColumnThatIsNamed() {
    String rows = "density,k,T [K]\n7800,1,0\n7700,3,1\n";
    String toml = RAMP.replace("'k'", "'k(x)'");
    Outcome outcome = Cases.solve(SQUARE, data("k.csv", rows, ", argument = 'T'") + toml);
    assertThat(Cases.flux(outcome, "left")).isCloseTo(2 / Math.log(3), within(1e-5));
    Cases.refused(SQUARE, data("k.csv", rows, ", argument = 'Temp'") + toml, "no column 'Temp'");
  }

  @Test
  void anEntryOfATensorIsFoundByItsName() {
    String datum = data("k.csv", "x,kxx,kyy\n0,3,5\n1,3,5\n", "").replace("data.k", "data.kxx");
    assertThat(Cases.flux(Cases.solve(SQUARE, datum + RAMP.replace("'k'", "'kxx'")), "left"))
        .isCloseTo(3, within(1e-8));
  }

  /** With u = x + 2 y + 4 z the flux on the left is Kxx + 2 Kxy + 4 Kxz. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "square | 4 | 5 1 1 3 | 7", "square | 9 | 5 1 2 1 3 0 2 0 4 | 7",
            "cube | 6 | 5 3 4 1 0.5 2 | 15",
        "square | 0 | Kyy,Kxy,Kxx;3,1,5 | 7", "cube | 0 | Kxx,Kyy,Kzz,Kzx;5,3,4,2 | 13",
            "cube | 0 | K:0,K:1,K:2,K:3,K:4,K:5;5,3,4,1,0.5,2 | 15"
      })
  void aTensorIsAWholeDiffusion(String mesh, int count, String entries, double flux) {
    String datum =
        count > 0
            ? halves(
                "k " + count + " 2 double\n" + entries + " " + entries, ", outside = 'nearest'")
            : data("k.csv", "x," + entries.replaceFirst(";(.*)", "\n0,$1\n1,$1\n"), "");
    Outcome outcome =
        Cases.solve(
            Meshes.of(mesh, "h = 1;"),
            datum
                + """
        equation = { diffusion = '2 * k', exact = 'x + 2*y + 4*z' }
        boundary.west = { where = 'x < 1e-9', dirichlet = 'from-exact' }
        boundary.'*'.dirichlet = 'from-exact'
        """,
            "method.degree=1");
    assertThat(Cases.flux(outcome, "west")).isCloseTo(2 * flux, within(1e-7));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "diffusion = 'k * k' | only times a scalar", "diffusion = 'k + 1' | only times a scalar",
        "diffusion = 1, velocity = 'k' | is a tensor",
            "diffusion = 'k.xx', source = 'k' | is a tensor"
      })
  void aTensorStandsNowhereElse(String terms, String message) {
    Cases.refused(
        SQUARE,
        halves("k 4 2 double\n1 0 0 1 1 0 0 1", "") + "equation = { " + terms + " }",
        message);
  }
}
