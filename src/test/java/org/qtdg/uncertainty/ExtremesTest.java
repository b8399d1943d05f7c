package org.qtdg.uncertainty;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qtdg.api.Result;
import org.qtdg.outcome.Outcome;
import org.qtdg.post.Figure;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;
import org.qtdg.testing.Runs;

/**
 * The search for extremes, and their bars. {@code -Dfamily=all} runs the whole family, and prints
 * its rates.
 */
class ExtremesTest {
  private static final String HEATED =
      "equation = { diffusion = 1, source = 1 }\nboundary.'*'.dirichlet = 0\n";

  /** Degree 2 holds it exactly. Its axes are skew, and its top is between all samples. */
  private static final String DOME =
      """
      equation = { diffusion = 1, source = 'from-exact', exact = "1 - (x - 0.37)^2 - 9 * (y - 0.61 + x - 0.37)^2 - (z - %s)^2" }
      boundary."*".dirichlet = "from-exact"
      method.degree = 2
      """;

  private record Judged(String name, double error, ErrorBar bar, double slack) {
    boolean isWithin(double bars) {
      return error <= bars * bar.width() + slack;
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3})
  void findsATopInsideAndOnAWallInAllShapes(int cells) {
    Result result =
        new Result(
            Cases.solve(
                Meshes.of("cube", "h = 0.5; cells = " + cells + ";"), DOME.formatted(0.29)));
    assertThat(result.max()).isCloseTo(1, within(1e-9));
    assertThat(result.maxAt()).containsExactly(new double[] {0.37, 0.61, 0.29}, within(1e-4));
    assertThat(result.max("top")).isCloseTo(1 - 0.71 * 0.71, within(1e-9));
    assertThat(result.maxAt("top")).containsExactly(new double[] {0.37, 0.61, 1}, within(1e-4));
    assertThat(result.minAt()).containsExactly(new double[] {1, 1, 1}, within(1e-9));
  }

  @Test
  void findsATopInAPolygon() {
    Result result =
        new Result(Cases.solve(Meshes.square(0.1), DOME.formatted(0), "mesh.agglomerate=5"));
    assertThat(result.max()).isCloseTo(1, within(1e-9));
    assertThat(result.maxAt()).containsExactly(new double[] {0.37, 0.61, 0}, within(1e-4));
  }

  @Test
  void findsATopOnACurvedWall() {
    Result result =
        new Result(
            Cases.solve(
                ExtremeFamily.disc(),
                "equation = { diffusion = 1, exact = '0.6 * x + 0.8 * y' }\nboundary.'*'.dirichlet = 'from-exact'"));
    assertThat(result.max("wall")).isCloseTo(1, within(1e-6));
    assertThat(result.minAt()).containsExactly(new double[] {-0.6, -0.8, 0}, within(1e-3));
  }

  @ParameterizedTest
  @ValueSource(strings = {"higher", "lower"})
  void barsHoldTheTruth(String companion) {
    boolean whole = "all".equals(System.getProperty("family"));
    List<Judged> all = new ArrayList<>();
    System.setProperty("qtdg.companion", companion);
    try {
      int count = 0;
      for (KnownAnswer problem : ExtremeFamily.all()) {
        List<Judged> own = new ArrayList<>();
        for (int level = 0; level < 3; level++) {
          for (int degree = companion.equals("lower") ? 2 : 1; degree <= 5; degree++) {
            if (whole
                ? level + degree < 6
                : level == 0 && degree == 2 && count % 3 == (companion.equals("lower") ? 1 : 0)) {
              own.addAll(judge(problem, level, degree));
            }
          }
        }
        count++;
        all.addAll(own);
        if (whole) {
          print(companion + ", " + problem.name(), own);
          own.stream().filter(figure -> !figure.isWithin(2)).forEach(System.out::println);
        }
      }
    } finally {
      System.clearProperty("qtdg.companion");
    }
    print(companion, all);
    assertThat(all.stream().filter(figure -> figure.isWithin(2)).count())
        .isGreaterThan(all.size() * 97L / 100);
    assertThat(median(all)).isLessThan(15);
  }

  private static List<Judged> judge(KnownAnswer problem, int level, int degree) {
    Outcome outcome =
        Cases.solve(
            problem.mesh().apply(level),
            problem.toml(),
            "method.degree=" + degree,
            "output.estimate=true");
    return problem.known().entrySet().stream()
        .map(
            truth -> {
              ErrorBar bar = Runs.bar(outcome, truth.getKey());
              return new Judged(
                  "%s, mesh %d, degree %d".formatted(truth.getKey(), level, degree),
                  Math.abs(bar.value() - truth.getValue()),
                  bar,
                  problem.digits() * Math.abs(truth.getValue()));
            })
        .filter(figure -> figure.error > 10 * (figure.slack + figure.bar.rounding()))
        .toList();
  }

  private static double median(List<Judged> figures) {
    return figures.stream()
        .mapToDouble(figure -> figure.bar.width() / figure.error)
        .sorted()
        .skip(figures.size() / 2)
        .findFirst()
        .orElse(Double.NaN);
  }

  private static void print(String name, List<Judged> figures) {
    System.out.printf(
        Locale.ROOT,
        "| %s | %d | %d | %d | %.1f |%n",
        name,
        figures.size(),
        figures.stream().filter(figure -> figure.isWithin(1)).count(),
        figures.stream().filter(figure -> figure.isWithin(2)).count(),
        median(figures));
  }

  @Test
  void aPointSourceMakesOnlyItsOwnExtremesInfinite() {
    String toml =
        "equation.diffusion = 1\nboundary.left.dirichlet = 0\npoint.p = { at = [1.5, 0.5], supply = 1 }\noutput.estimate = true\n";
    Path mesh = Meshes.mesh(Meshes.TWO_SQUARES);
    Result result = new Result(Cases.solve(mesh, toml));
    assertThat(result.uncertainty("max")).isEmpty();
    assertThat(result.uncertainty("regions.b.max")).isEmpty();
    assertThat(result.uncertainty("regions.a.max")).isPresent();
    assertThat(result.uncertainty("boundaries.right.max")).isPresent();
    assertThat(result.uncertainty("min")).isPresent();
    assertThat(result.maxAt()).containsExactly(new double[] {1.5, 0.5, 0}, within(0.05));
    Cases.refused(
        mesh,
        toml + "adapt = { accuracy = 0.01, targets = ['max'] }",
        "is infinite",
        "point source");
  }

  @Test
  void aMaximumIsRefinedToAnAccuracy() {
    Outcome outcome =
        Cases.solve(Meshes.square(0.3), HEATED + "adapt = { accuracy = 1e-5, targets = ['max'] }");
    Runs.assertCovers(outcome, "max", 0.0736713532815, 0.5e-5 * 0.0737);
    assertThat(outcome.warnings()).isEmpty();
  }

  @Test
  void anUnsureHotSpotIsWarnedOf() {
    Outcome outcome =
        Cases.solve(
            Meshes.square(0.25),
            "equation = { diffusion = 1, source = 'from-exact', exact = '1 / (1 + 60 * ((x - 0.43)^2 + (y - 0.58)^2))' }\nboundary.'*'.dirichlet = 'from-exact'",
            "method.degree=2",
            "output.estimate=true");
    assertThat(ResultWarnings.uncertain(outcome.solved().bars(), outcome.solved().measurements()))
        .filteredOn(figure -> figure.kind().isExtreme())
        .contains(Figure.MAX)
        .allMatch(figure -> figure.name().isEmpty());
  }

  /** The solution is t exp(-t) sin(pi x) sin(pi y). */
  @Test
  void aRunInTimeStopsOnARegionsMaximum() {
    Outcome outcome =
        Cases.solve(
            Meshes.mesh("h = 0.5;\n" + Meshes.TWO_SQUARES),
            """
        equation = { diffusion = 1, capacity = 1, initial = 0, source = 'from-exact', exact = "t * exp(-t) * sin(pi * x) * sin(pi * y)" }
        boundary."*".dirichlet = 0
        time = { end = 5, tolerance = 1e-3, until = "regions.b.min < -0.3" }
        output.estimate = true
        method.degree = 5
        """);
    Runs.assertCovers(outcome, "time.end", 0.4894022271802, 0.02);
    Runs.assertCovers(outcome, "regions.a.max", 0.3, 0.005);
    Runs.assertCovers(outcome, "time.peaks.max", 0.3, 0.005);
    Result result = new Result(outcome);
    assertThat(result.history("regions.a.max")).isSorted();
    assertThat(result.maxAt("a")).containsExactly(new double[] {0.5, 0.5, 0}, within(0.01));
  }
}
