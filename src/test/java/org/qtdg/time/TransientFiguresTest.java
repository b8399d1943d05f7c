package org.qtdg.time;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qtdg.base.SolverException;
import org.qtdg.outcome.Outcome;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;
import org.qtdg.testing.Runs;

/** The stop, the peaks, the bars and the warnings of a run in time. */
class TransientFiguresTest {
  /** u = 300 + 100 exp(-t / 2) everywhere. */
  private static final String DECAY =
      """
      equation = { diffusion = 1, capacity = 2, reaction = 1, source = 300, initial = 400 }
      time.end = 100
      output.probes.A = [0.5]
      """;

  private static final String SUDDEN =
      """
      equation = { diffusion = 1, capacity = 1, initial = 293.15 }
      boundary.left.dirichlet = 393.15
      time.end = 0.01
      """;

  private static Path rod() {
    return Meshes.of("segment", "h = 0.05;");
  }

  @ParameterizedTest
  @ValueSource(strings = {"probes.A < 310", "max < 310", "stored < -180"})
  void untilStopsAtTheMoment(String condition) {
    Outcome outcome = Runs.solve(rod(), DECAY, "time.until='" + condition + "'");
    Runs.assertCovers(outcome, "time.end", 2 * Math.log(10), 0.01);
    assertThat(Cases.probe(outcome, "A")).isCloseTo(310, within(1e-5));
    assertThat(Cases.codes(outcome)).isEmpty();
  }

  @Test
  void untilMayHoldAtOnceOrNever() {
    assertThat(Runs.evolution(Runs.solve(rod(), DECAY, "time.until='mean > 350'")).end()).isZero();
    Outcome never = Runs.solve(rod(), DECAY, "time.until='mean < 250'");
    assertThat(Runs.evolution(never).end()).isEqualTo(100);
    assertThat(Cases.codes(never)).containsExactly("until-not-reached");
    Cases.refused(
        rod(), DECAY + "time.until = 'probes.B < 1'", "time.until", "probes.B", "probes.A");
  }

  @Test
  void theOvershootOfASuddenStartIsNoPeak() {
    Outcome outcome = Runs.solve(rod(), SUDDEN.replace("293.15", "500"));
    Runs.assertCovers(outcome, "time.peaks.max", 500, 1e-3);
    assertThat(Runs.bar(outcome, "time.peak_times.max").value()).isZero();
    assertThat(Cases.codes(outcome)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"higher", "lower"})
  void theTotalOfASuddenStartHasAnHonestBar(String companion) {
    System.setProperty("qtdg.companion", companion);
    try {
      Outcome outcome = Runs.solve(rod(), SUDDEN);
      Runs.assertCovers(outcome, "boundaries.left.total", -200 * Math.sqrt(0.01 / Math.PI), 0.1);
      assertThat(Runs.balance(outcome)).isCloseTo(0, within(1e-10));
    } finally {
      System.clearProperty("qtdg.companion");
    }
  }

  @Test
  void aLayerThatStaysTooThinIsWarnedOf() {
    assertThat(Cases.codes(Runs.solve(rod(), SUDDEN, "time.end=1e-6")))
        .contains("uncertain-result");
  }

  @Test
  void aCoarseFixedStepShowsInTheBars() {
    Outcome outcome = Runs.solve(rod(), DECAY, "time.end=8", "time.step=8", "time.outputs=1");
    Runs.assertCovers(outcome, "probes.A", 300 + 100 * Math.exp(-4), 30);
    assertThat(outcome.warnings()).anyMatch(warning -> warning.message().contains("time.step"));
  }

  @Test
  void theDefaultOutputsLeaveAFixedStepAlone() {
    assertThat(Runs.evolution(Runs.solve(rod(), DECAY, "time.end=32", "time.step=0.5")).steps())
        .isEqualTo(64);
  }

  @Test
  void aFixedStepThatPassesOverAPulseIsWarnedOf() {
    assertThat(
            Cases.codes(
                Runs.solve(
                    rod(),
                    DECAY,
                    "time.step=5",
                    "equation.source='300 + 1e5 * exp(-((t - 31.1) / 0.01)^2)'")))
        .contains("unresolved-data");
  }

  @Test
  void anInsulatedBodyIsInBalance() {
    Outcome outcome =
        Runs.solve(
            rod(),
            "equation = { diffusion = 50, capacity = 4e6, initial = '750 + 450 * cos(pi * x)' }\ntime.end = 1e4");
    Runs.assertCovers(outcome, "mean", 750, 1e-6);
    assertThat(Cases.codes(outcome)).isEmpty();
  }

  @Test
  void aThermostatWithNoBandIsNamed() {
    assertThatThrownBy(
            () ->
                Cases.solve(
                    Meshes.of("segment", "h = 1;"),
                    "equation = { diffusion = 1, capacity = 1, initial = 0, source = 'if(u < 1, 1, -1)' }\ntime.end = 2",
                    "method.degree=1"))
        .hasMessageContaining("thermostat");
  }

  @Test
  void aRunawayEndsTheRunNearItsPole() {
    assertThatThrownBy(
            () ->
                Runs.solve(
                    Meshes.of("segment", "h = 1;"),
                    "equation = { diffusion = 1, capacity = 1, source = 'u^2', initial = 1 }\ntime = { end = 2, tolerance = 1e-2 }",
                    "method.degree=1"))
        .isInstanceOf(SolverException.class)
        .hasMessageMatching("(?s).*t = (0\\.9[5-9]|1\\.0[0-4]|1:).*runaway.*");
  }
}
