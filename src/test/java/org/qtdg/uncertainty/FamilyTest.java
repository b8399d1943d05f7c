package org.qtdg.uncertainty;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qtdg.outcome.Outcome;
import org.qtdg.testing.Cases;

/**
 * Holds the error bars against the true errors. {@code -Dfamily=all} runs the whole family, and
 * prints its rates.
 */
class FamilyTest {
  /**
   * A run is resolved if no figure is off by more than this share of its scale, and the estimate
   * agrees.
   */
  private static final double RESOLVED = 1e-3;

  private record Judged(
      String run,
      String key,
      double error,
      ErrorBar bar,
      double truth,
      double greatest,
      double digits,
      boolean resolved,
      List<String> codes) {
    boolean isCovered() {
      return error <= 2 * bar.width() + digits * Math.abs(truth);
    }

    /**
     * A figure that is all but 0 beside the greatest of its kind has no relative error, and is set
     * against that.
     */
    boolean isFarOff() {
      return error > (Math.abs(truth) > 1e-3 * greatest ? 0.1 * Math.abs(truth) : 0.05 * greatest);
    }

    /** Not one that is exact, or known to fewer digits than were found. */
    boolean isMeasurable() {
      return error > 10 * (bar.rounding() + digits * Math.abs(truth));
    }
  }

  private static List<Judged> run(KnownAnswer problem, int level, int degree) {
    Outcome outcome =
        Cases.solve(
            problem.mesh().apply(level),
            problem.toml(),
            "method.degree=" + degree,
            "output.estimate=true");
    Map<String, Double> truth = problem.truth(outcome);
    Map<String, ErrorBar> bars = new TreeMap<>();
    outcome.solved().bars().forEach((figure, bar) -> bars.put(figure.key(), bar));
    assertThat(bars).containsKeys(truth.keySet().toArray(String[]::new));
    bars.keySet().retainAll(truth.keySet());
    ToDoubleFunction<String> error = key -> Math.abs(bars.get(key).value() - truth.get(key));
    boolean resolved =
        outcome.solved().estimate().orElseThrow().relative() < 0.03
            && bars.keySet().stream()
                .allMatch(
                    key ->
                        error.applyAsDouble(key)
                            <= RESOLVED * bars.get(key).scale() + bars.get(key).rounding() + 1e-14);
    String name = problem.name() + ", mesh " + level + ", degree " + degree;
    // That one is about the problem, and not about the solution.
    List<String> codes =
        Cases.codes(outcome).stream().filter(code -> !code.equals("dirichlet-on-outflow")).toList();

    return bars.keySet().stream()
        .map(
            key ->
                new Judged(
                    name,
                    key,
                    error.applyAsDouble(key),
                    bars.get(key),
                    truth.get(key),
                    truth.keySet().stream()
                        .filter(other -> other.endsWith("flux") == key.endsWith("flux"))
                        .mapToDouble(other -> Math.abs(truth.get(other)))
                        .max()
                        .orElseThrow(),
                    problem.digits(),
                    resolved,
                    codes))
        .toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"higher", "lower"})
  void barsHoldTheTruthAndWarningsComeWhenTheyShould(String companion) {
    boolean whole = "all".equals(System.getProperty("family"));
    List<Judged> figures = new ArrayList<>();
    System.setProperty("qtdg.companion", companion);
    try {
      int count = 0;
      for (KnownAnswer problem : Family.all()) {
        for (int level = 0; level < 3; level++) {
          for (int degree = companion.equals("lower") ? 2 : 1; degree <= 6; degree++) {
            if ((whole && !(problem.name().matches("cube.*|pellet.*") && level + degree > 6))
                || (!whole && count++ % 7 == 0 && level + degree < 7)) {
              figures.addAll(run(problem, level, degree));
            }
          }
        }
      }
    } finally {
      System.clearProperty("qtdg.companion");
    }
    List<Judged> measurable = figures.stream().filter(Judged::isMeasurable).toList();
    double covered =
        (double) measurable.stream().filter(Judged::isCovered).count() / measurable.size();
    double[] ratios =
        measurable.stream()
            .filter(Judged::resolved)
            .mapToDouble(figure -> figure.bar.width() / figure.error)
            .sorted()
            .toArray();
    List<Judged> farOff = figures.stream().filter(Judged::isFarOff).toList();
    System.out.printf(
        Locale.ROOT,
        "| %s | %d | %d | %.1f%% | %d of %d | %d | %.1f | %d |%n",
        companion,
        figures.stream().map(Judged::run).distinct().count(),
        measurable.size(),
        100 * covered,
        farOff.stream().filter(figure -> !figure.codes.isEmpty()).count(),
        farOff.size(),
        figures.stream().filter(Judged::resolved).map(Judged::run).distinct().count(),
        ratios[ratios.length / 2],
        figures.stream()
            .filter(figure -> figure.resolved && !figure.codes.isEmpty())
            .map(Judged::run)
            .distinct()
            .count());
    assertThat(covered).isGreaterThanOrEqualTo(0.95);
    assertThat(farOff).isNotEmpty().filteredOn(figure -> figure.codes.isEmpty()).isEmpty();
    assertThat(ratios[ratios.length / 2]).isLessThan(10);
    assertThat(figures)
        .filteredOn(Judged::resolved)
        .isNotEmpty()
        .filteredOn(figure -> !figure.codes.isEmpty())
        .isEmpty();
  }
}
