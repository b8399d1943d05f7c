package org.qtdg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.qtdg.base.Text;
import org.qtdg.outcome.Outcome;
import org.qtdg.post.ErrorNorms;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;

/** The samples against published values. */
class ValidationTest {
  static Stream<String> samples() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("samples"))) {
      return files
          .filter(file -> Text.extension(file).equals("toml"))
          // TransientSamplesTest solves the others.
          .filter(file -> !Text.read(file).contains("[time]"))
          .map(Text::stem)
          .sorted()
          .toList()
          .stream();
    }
  }

  @ParameterizedTest
  @MethodSource("samples")
  void everySampleSolvesWithNoWarningButTheOneThatItShows(String name) {
    Outcome outcome = Cases.sample(name, "output.formats=[]", "solver.tolerance=1e-10");
    assertThat(Set.copyOf(Cases.codes(outcome)))
        .isEqualTo(
            switch (name) {
              case "thesis-internal-layer" -> Set.of("out-of-bounds");
              case "thesis-outflow-layer" -> Set.of("dirichlet-on-outflow", "out-of-bounds");
              // The thesis's space lacks the constant.
              case "thesis-reaction-layer" -> Set.of("out-of-bounds", "unbalanced");
              default -> Set.<String>of();
            });
    assertThat(outcome.solved().solver().residual()).isLessThan(1e-9);
  }

  private static Outcome thesis(String name, double h, String... overrides) {
    return Cases.solve(
        Meshes.square(h), Text.read(Path.of("samples/thesis-" + name + ".toml")), overrides);
  }

  @ParameterizedTest
  @org.junit.jupiter.params.provider.CsvFileSource(
      files = "samples/thesis-tables.csv",
      numLinesToSkip = 2)
  void theThesissTablesAreReproduced(int degree, String scheme, int n, double l2, double h1) {
    ErrorNorms errors =
        Cases.errors(
            thesis(
                "all-terms",
                1.0 / n,
                "parameters.p=" + degree,
                "method.scheme=" + scheme,
                "solver.kind=direct"));
    // Its meshes came from another generator.
    double factor = n == 32 ? 1.25 : 1.5;
    assertThat(errors.l2() / l2).isBetween(1 / factor, factor);
    assertThat(errors.h1() / h1).isBetween(1 / factor, factor);
  }

  @Test
  void theThesissPolynomialSolutionIsExact() {
    assertThat(Cases.errors(thesis("polynomial", 0.125)).max()).isLessThan(1e-12);
  }

  @Test
  void quasiTrefftzIsMoreAccurateThanThePolynomialSpaceForAsManyUnknowns() {
    Outcome trefftz = thesis("diffusion", 0.0625, "parameters.p=4");
    Outcome polynomial = thesis("diffusion", 0.0625, "parameters.p=3", "method.space=polynomial");
    assertThat(trefftz.unknowns()).isLessThan(polynomial.unknowns());
    assertThat(Cases.l2(trefftz)).isLessThan(Cases.l2(polynomial) / 10);
  }

  @ParameterizedTest
  @CsvSource({"internal-layer, 1, 0", "outflow-layer, 1, 0", "reaction-layer, 0, 0"})
  void layersLeaveTheFlatPartsAlone(String name, double above, double below) {
    Outcome outcome =
        thesis(name, 0.0625, "output.probes={ above = [0.3, 0.7], below = [0.8, 0.2] }");
    assertThat(Cases.probe(outcome, "above")).isCloseTo(above, within(2e-3));
    assertThat(Cases.probe(outcome, "below")).isCloseTo(below, within(2e-3));
    assertThat(outcome.solved().measurements().domain().min()).isGreaterThan(-0.3);
    assertThat(outcome.solved().measurements().domain().max()).isLessThan(1.3);
  }

  @Test
  void nafemsT4AgreesWithItsSeries() {
    // u = sum of c cos(k x) Y(y), with k tan(0.6 k) = 750 / 52 and Y cooled alike at y = 1.
    double biot = 750.0 / 52;
    double series = 0;
    for (int n = 0; n < 60; n++) {
      double k =
          new org.hipparchus.analysis.solvers.BrentSolver(1e-13)
              .solve(
                  200,
                  t -> t * Math.sin(0.6 * t) - biot * Math.cos(0.6 * t),
                  n * Math.PI / 0.6,
                  (n + 0.5) * Math.PI / 0.6);
      double c = 100 * Math.sin(0.6 * k) / k / (0.3 + Math.sin(1.2 * k) / (4 * k));
      series +=
          c
              * Math.cos(0.6 * k)
              * (k * Math.cosh(0.8 * k) + biot * Math.sinh(0.8 * k))
              / (k * Math.cosh(k) + biot * Math.sinh(k));
    }
    assertThat(Cases.probe(Cases.sample("nafems-t4"), "E"))
        .isCloseTo(series, within(2e-4))
        .isCloseTo(18.3, within(0.05));
  }

  @Test
  void iso10211Case2IsWithinItsTolerance() {
    Outcome outcome = Cases.sample("iso-10211-2", "output.formats=[]");
    assertThat(
            "ABCDEFGHI"
                .chars()
                .mapToDouble(c -> Cases.probe(outcome, Character.toString(c)))
                .toArray())
        .containsExactly(
            new double[] {7.1, 0.8, 7.9, 6.3, 0.8, 16.4, 16.3, 16.8, 18.3}, within(0.1));
    assertThat(Cases.flux(outcome, "exterior")).isCloseTo(9.5, within(0.1));
  }

  @Test
  void iso10211Case4IsWithinItsTolerance() {
    Outcome outcome = Cases.sample("iso-10211-4", "output.formats=[]");
    assertThat(Cases.flux(outcome, "cold")).isCloseTo(0.540, withinPercentage(1));
    assertThat(outcome.solved().measurements().boundaries().get("cold").values().max())
        .isCloseTo(0.805, within(0.005));
  }
}
