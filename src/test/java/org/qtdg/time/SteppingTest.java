package org.qtdg.time;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qtdg.api.Monitor;
import org.qtdg.casefile.Settings;
import org.qtdg.outcome.Outcome;
import org.qtdg.post.Figure;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;
import org.qtdg.testing.Runs;
import org.qtdg.workflow.Workflow;

/** The order of the steps, their control, and what they conserve. */
class SteppingTest {
  private static final String MANUFACTURED =
      """
      equation = { capacity = "2 + x", diffusion = "1 + y * t", velocity = ["cos(t)", 0.5], reaction = 1, source = "from-exact", initial = "from-exact", exact = "(1 + x * x - y) * exp(sin(3 * t))" }
      boundary."*".dirichlet = "from-exact"
      time = { end = 1, outputs = 1 }
      method.degree = 2
      """;

  private static Path rod() {
    return Meshes.of("segment", "h = 0.05;");
  }

  /** The solution is in the space, so all of its error is that of stepping. */
  @Test
  void theOrderIsThree() {
    String walled = MANUFACTURED.replace("dirichlet", "neumann").replace("\"cos(t)\", 0.5", "0, 0");
    double[] errors =
        DoubleStream.of(0.02, 0.01)
            .map(
                step ->
                    Cases.l2(
                        Runs.solve(
                            Meshes.square(0.5),
                            walled,
                            "time.step=" + step,
                            "output.estimate=false")))
            .toArray();
    assertThat(Math.log(errors[0] / errors[1]) / Math.log(2)).isBetween(2.8, 3.2);
  }

  @ParameterizedTest
  @CsvSource({"1e-3, direct", "1e-5, iterative"})
  void theErrorFollowsTheTolerance(double tolerance, String solver) {
    Outcome outcome =
        Runs.solve(
            Meshes.square(0.5),
            MANUFACTURED,
            "time.tolerance=" + tolerance,
            "solver.kind=" + solver,
            "output.probes.A=[0.3, 0.6]");
    double range = 2 * Math.E;
    assertThat(Cases.errors(outcome).max()).isBetween(1e-3 * tolerance * range, tolerance * range);
    Runs.assertCovers(outcome, "probes.A", 0.49 * Math.exp(Math.sin(3)), 3 * tolerance * range);
    Runs.assertCovers(outcome, "time.peaks.probes.A", 0.49 * Math.E, 3 * tolerance * range);
    Runs.assertCovers(outcome, "time.peak_times.probes.A", Math.PI / 6, 2 * Math.sqrt(tolerance));
    assertThat(Runs.balance(outcome)).isCloseTo(0, within(1e-11));
  }

  /** Nothing damps the error of a wave that goes round, so it adds up from step to step. */
  @Test
  void theToleranceBoundsTheAccumulatedError() {
    Outcome outcome =
        Runs.solve(
            rod(),
            """
        equation = { capacity = 1, diffusion = 1e-9, velocity = [1], initial = "from-exact", exact = "sin(2 * pi * (x - t))" }
        boundary.left.periodic = "right"
        time = { end = 5, tolerance = 1e-3 }
        """);
    assertThat(Cases.errors(outcome).max()).isBetween(2e-4, 2e-3);
    assertThat(Cases.codes(outcome)).isEmpty();
  }

  @Test
  void aPulseIsNotSteppedOver() {
    for (String source :
        List.of("if(70 < t < 70.001, 1000, 0)", "1000 / sqrt(pi) * exp(-((t - 71.3) / 1e-3)^2)")) {
      Outcome outcome =
          Runs.solve(
              rod(),
              "equation = { capacity = 2, diffusion = 1, initial = 293.15, source = '"
                  + source
                  + "' }\ntime.end = 100");
      Runs.assertCovers(outcome, "mean", 293.65, 2e-4);
      assertThat(Runs.evolution(outcome).steps()).isLessThan(200);
    }
  }

  /** The layer on the left stores nothing, and so acts as a Robin condition. */
  @Test
  void aRegionWithoutCapacityFollowsAtOnce() {
    Outcome outcome =
        Runs.solve(
            Meshes.mesh(Meshes.TWO_SQUARES),
            """
        equation = { diffusion = 2, capacity = 0 }
        region.b = { diffusion = 1e8, capacity = 4, initial = 300 }
        boundary.left.dirichlet = "if(t < 1, 400, 300)"
        time.end = 2
        output.probes.A = [0.5, 0.5]
        """);
    double rise = 100 * (1 - Math.exp(-0.5));
    assertThat(Runs.evolution(outcome).history().column(Figure.Kind.PROBE.of("A"))[0])
        .isCloseTo(350, within(1e-4));
    assertThat(Runs.bar(outcome, "regions.b.mean").value())
        .isCloseTo(300 + rise * Math.exp(-0.5), within(0.01));
    assertThat(Runs.bar(outcome, "time.peaks.probes.A").value())
        .isCloseTo(350 + rise / 2, within(0.01));
    assertThat(Runs.bar(outcome, "boundaries.left.total").value())
        .isCloseTo(-4 * rise * Math.exp(-0.5), within(0.04));
  }

  @Test
  void aFloatingFaceTakesItsTotal() {
    Outcome outcome =
        Runs.solve(
            Meshes.square(0.5),
            """
        equation = { diffusion = "1 + y", capacity = 3, initial = 293.15 }
        boundary.left = { floating = true, supply = "6 * t" }
        time.end = 2
        """);
    Runs.assertCovers(outcome, "mean", 297.15, 1e-3);
    assertThat(Runs.bar(outcome, "boundaries.left.total").value()).isCloseTo(-12, within(1e-7));
  }

  /** The body is so conductive that H(u) = t tells its u. */
  @Test
  void aLongStepKeepsTheLatentHeat() {
    Outcome outcome =
        Runs.solve(
            rod(),
            """
        equation = { diffusion = 1, source = 1, initial = 270, capacity = "1 + 50 / (0.01 * sqrt(pi)) * exp(-((u - 273.15) / 0.01)^2)" }
        time = { end = 60, step = 20, outputs = 1 }
        """);
    assertThat(Runs.bar(outcome, "mean").value()).isCloseTo(280, within(1e-6));
    assertThat(Runs.evolution(outcome).steps()).isEqualTo(3);
  }

  /** The steady state has K grad u = 2 (273.15 - 263.15) + (283.15 - 273.15) / 2 all along. */
  @Test
  void aStepInKDoesNotStallTheRun() {
    Outcome outcome =
        Runs.solve(
            Meshes.of("segment", "h = 0.125;"),
            """
        equation = { diffusion = "if(u < 273.15, 2, 0.5)", capacity = 1, initial = "263.15 + 20 * x" }
        boundary = { left.dirichlet = 263.15, right.dirichlet = 283.15 }
        time = { end = 3, tolerance = 1e-3, outputs = 1 }
        """);
    assertThat(Cases.flux(outcome, "left")).isCloseTo(25, withinPercentage(1));
    assertThat(Runs.evolution(outcome).steps()).isLessThan(300);
  }

  /** All that is fed leaves through the outlet in the end. */
  @Test
  void aComputedFlowCarriesAPulse() {
    Outcome outcome =
        Runs.solve(
            Meshes.of("ring", "h = 0.5;"),
            """
        flow.boundary = { inner.supply = 3, outer.dirichlet = 0 }
        equation = { diffusion = 0.1, velocity = "flow", capacity = 1, initial = 0 }
        boundary = { inner.total_flux = "if(t < 1, -sin(pi * t) * x, 0)", outer.neumann = 0 }
        time = { end = 20, tolerance = 1e-2, outputs = 1 }
        method.degree = 2
        """);
    double fed = Runs.bar(outcome, "boundaries.inner.total").value();
    assertThat(fed).isNegative();
    assertThat(Runs.bar(outcome, "boundaries.outer.total").value())
        .isCloseTo(-fed, withinPercentage(0.1));
  }

  /** With one matrix for all steps, the iteration starts from a projection on its earlier work. */
  @ParameterizedTest
  @CsvSource({"0", "3"})
  void theIterativeSolverFollowsTheDirectOne(int speed) {
    String toml =
        """
        equation = { diffusion = "1 + 99 * (x > 0.5)", velocity = [%s, 0], capacity = 5, initial = 293.15 }
        boundary = { left.dirichlet = "293.15 + 50 * sin(4 * t * y)", top.neumann = -20 }
        time = { end = 2, step = 0.05 }
        method.degree = 2
        """
            .formatted(speed);
    Outcome iterative = Cases.solve(Meshes.square(0.125), toml, "solver.kind=iterative");
    Outcome direct = Cases.solve(Meshes.square(0.125), toml, "solver.kind=direct");
    assertThat(Runs.evolution(iterative).history().column(Figure.MEAN))
        .containsExactly(Runs.evolution(direct).history().column(Figure.MEAN), within(1e-3));
    assertThat(Runs.balance(iterative)).isCloseTo(0, within(1e-8));
  }

  @Test
  void termsInUConverge() {
    Outcome outcome =
        Runs.solve(
            rod(),
            """
        equation = { diffusion = "u / 300", capacity = "1 + (u / 400)^2", source = "from-exact", initial = "from-exact", exact = "300 + 200 * sin(2 * x + t)" }
        boundary."*".dirichlet = "from-exact"
        time.end = 1
        output.probes.A = [0.4]
        """);
    Runs.assertCovers(outcome, "probes.A", 300 + 200 * Math.sin(1.8), 0.02);
    assertThat(Runs.balance(outcome)).isCloseTo(0, within(1e-6));
  }

  @Test
  void theResultDoesNotDependOnTheThreads() {
    Settings settings =
        Cases.settings(Meshes.square(0.2), MANUFACTURED, "solver.kind=iterative", "time.end=0.2");
    List<double[]> means = new ArrayList<>();
    for (int threads : new int[] {1, 3}) {
      try (Workflow workflow = new Workflow(Monitor.SILENT, threads)) {
        means.add(
            Runs.evolution(workflow.solve(settings, workflow.mesh(settings)))
                .history()
                .column(Figure.MEAN));
      }
    }
    assertThat(means.get(0)).containsExactly(means.get(1));
  }
}
