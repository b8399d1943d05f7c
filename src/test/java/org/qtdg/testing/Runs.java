package org.qtdg.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.qtdg.outcome.Evolution;
import org.qtdg.outcome.Outcome;
import org.qtdg.uncertainty.ErrorBar;

/** Reads the figures of a run in time by their keys in the summary. */
public final class Runs {
  private Runs() {}

  /** Solves with error bars. */
  public static Outcome solve(Path mesh, String toml, String... overrides) {
    return Cases.solve(
        mesh,
        toml,
        Stream.concat(Stream.of("output.estimate=true"), Arrays.stream(overrides))
            .toArray(String[]::new));
  }

  public static Evolution evolution(Outcome outcome) {
    return outcome.solved().evolution().orElseThrow();
  }

  public static ErrorBar bar(Outcome outcome, String key) {
    return outcome.solved().bars().entrySet().stream()
        .filter(entry -> entry.getKey().key().equals(key))
        .findFirst()
        .orElseThrow()
        .getValue();
  }

  /** Asserts that a figure's bar holds its true value, and is no wider than some width. */
  public static void assertCovers(Outcome outcome, String key, double truth, double widest) {
    ErrorBar bar = bar(outcome, key);
    assertThat(bar.value()).as(key).isCloseTo(truth, within(bar.width()));
    assertThat(bar.width()).as("the bar of " + key).isLessThan(widest);
  }

  public static double balance(Outcome outcome) {
    return outcome.solved().measurements().balance();
  }
}
