package org.qtdg.workflow;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.qtdg.adapt.AccuracyTargets;
import org.qtdg.adapt.HpRefinement;
import org.qtdg.adapt.StallDetector;
import org.qtdg.api.Stage;
import org.qtdg.base.SolverException;
import org.qtdg.base.Text;
import org.qtdg.base.WarningCode;
import org.qtdg.casefile.Settings;
import org.qtdg.dg.ProlongedSolution;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.refine.MeshRefiner;
import org.qtdg.outcome.Outcome;
import org.qtdg.post.ErrorEstimate;
import org.qtdg.solve.RunContext;
import org.qtdg.solve.WarmStart;

/**
 * The adaptive loop: it solves, estimates and refines until the estimate or the error bars of the
 * targets are small enough, or no further step is possible.
 */
final class AdaptiveLoop {
  /**
   * Below this relative error the mesh resolves the solution, so a higher degree pays. The value is
   * a judgement.
   */
  private static final double RESOLVED = 0.3;

  /**
   * Error bars cost a companion solve, so they are skipped while their forecast is over so many
   * times the aim. The value is a judgement.
   */
  private static final double FAR = 8;

  /**
   * A measure of the error has stalled if a step leaves more than this share. It is a judgement.
   */
  private static final double STALLED = 0.7;

  /** This only guards against an endless loop, since a stall or the size limit comes sooner. */
  private static final int MOST_STEPS = 60;

  /** The highest degree that the loop chooses, by dimension, since a cell costs more in each. */
  private static final int[] HIGHEST_DEGREE = {10, 8, 6};

  /**
   * How far a solution is from the aim, with each cell's share of the error. {@code excess} is the
   * error divided by the aim, so at most 1 is good enough.
   */
  private record Assessment(Outcome outcome, double[] errors, double excess, String state) {}

  private final Settings settings;
  private final Settings.AdaptSettings goal;
  private final BiFunction<HpRefinement.Plan, WarmStart, Outcome> solver;

  private final DualWeights dualWeights;
  private final RunContext run;
  private @Nullable AccuracyTargets targets;

  /** The excess of the last bars divided by the dual-weighted error. It forecasts the next bars. */
  private double calibration;

  private double lastForecast;
  private double lastExcess;

  AdaptiveLoop(
      Settings settings, BiFunction<HpRefinement.Plan, WarmStart, Outcome> solver, RunContext run) {
    dualWeights = new DualWeights(settings, run);
    this.settings = settings;
    goal = settings.adapt().orElseThrow();
    this.solver = solver;
    this.run = run;
  }

  /** Refines, starting from the solution on the first mesh. */
  Outcome improve(MeshRefiner refiner, Outcome first) {
    HpRefinement refinement =
        new HpRefinement(
            refiner,
            goal.degreeIsFree() ? HIGHEST_DEGREE[first.mesh().dimension() - 1] : 0,
            goal.mostUnknowns());
    StallDetector stall = new StallDetector();
    Outcome latest = first;
    for (int step = 1; ; step++) {
      Assessment assessment = assess(latest);
      double estimate = relativeError(latest);
      run.monitor()
          .report(
              "Step %s: %s cells of degree %s, %s unknowns, %s"
                  .formatted(
                      step,
                      latest.mesh().cellCount(),
                      latest.method().degree(),
                      latest.unknowns(),
                      assessment.state));

      if (assessment.excess <= 1) {
        return assessment.outcome;
      }
      Optional<String> stalled =
          step == MOST_STEPS
              ? Optional.of("refining gains too little.")
              : geometryLimit(assessment.outcome)
                  .or(
                      () ->
                          stall.after(
                              assessment.excess,
                              refinement.refinableShare(assessment.errors),
                              estimate));
      Optional<HpRefinement.Plan> plan =
          stalled.isPresent()
              ? Optional.empty()
              : refinement.next(
                  latest.solved().solution(),
                  assessment.errors,
                  assessment.excess,
                  estimate < RESOLVED);
      if (plan.isEmpty()) {
        return giveUp(
            assessment,
            stalled.orElse(
                "another step would pass adapt.max_unknowns = "
                    + goal.mostUnknowns()
                    + ". Raise that, or ask for less."));
      }
      try {
        latest =
            solver.apply(
                plan.get(),
                WarmStart.from(
                    new ProlongedSolution(latest.solved().solution(), plan.get().origin())));
      } catch (SolverException failed) {
        return giveUp(assessment, "the next step failed: " + failed.getMessage());
      }
    }
  }

  /**
   * The reason to stop, if the error of the geometry alone keeps the targets from their aim.
   * Refined cells keep the shape of their parents, so refining cannot lower that error.
   */
  private Optional<String> geometryLimit(Outcome outcome) {
    return goal.accuracy().isPresent()
            && !outcome.solved().bars().isEmpty()
            && relativeError(outcome) <= goal.tolerance()
            && targetsOf(outcome).areLimitedByGeometry()
        ? Optional.of(
            "the cells follow the curved walls too roughly for that, which cutting them does not mend. Mesh the walls more finely, or raise mesh.order.")
        : Optional.empty();
  }

  private Assessment assess(Outcome outcome) {
    ErrorEstimate estimate = outcome.solved().estimate().orElseThrow();
    double excess = Math.pow(estimate.relative() / goal.tolerance(), 2);
    Assessment byEnergy =
        new Assessment(
            outcome,
            Vectors.product(estimate.cells(), estimate.cells()),
            excess,
            "estimated error " + Text.number(estimate.relative(), 3));
    if (goal.accuracy().isEmpty()) {
      return byEnergy;
    }
    Assessment byTargets =
        run.stages().resume(Stage.MEASURE, () -> assessTargets(outcome, estimate));
    return byTargets.excess >= excess || excess <= 1
        ? byTargets
        : new Assessment(byTargets.outcome, byEnergy.errors, excess, byEnergy.state);
  }

  private Assessment assessTargets(Outcome outcome, ErrorEstimate estimate) {
    AccuracyTargets known = targets;
    double[] errors =
        known == null ? new double[0] : dualWeights.weighted(outcome, estimate, known);
    double forecast = calibration * Arrays.stream(errors).sum();
    // A forecast that stops falling may rest on a singularity which the targets do not feel.
    boolean falls = forecast < STALLED * lastForecast;
    lastForecast = forecast;
    if (known != null && forecast > FAR && falls) {
      return new Assessment(
          outcome,
          errors,
          forecast,
          "bars foreseen at " + Text.number(forecast, 2) + " times the aim");
    }
    Outcome withBars = ErrorAnalysis.withBars(outcome, settings, run.quiet());
    AccuracyTargets now = targetsOf(withBars);
    double excess = now.excess(now.worst());
    if (known == null && excess > 1) {
      errors = dualWeights.weighted(outcome, estimate, now);
    }
    // The same weights serve until the bars are near their aim, so that the calibration holds.
    if (known == null || excess < FAR) {
      targets = now;
    }
    boolean stuck = known != null && excess > STALLED * lastExcess;
    lastExcess = excess;
    lastForecast = excess;
    calibration = known == null || excess >= FAR ? excess / Arrays.stream(errors).sum() : 0;
    return new Assessment(
        withBars,
        stuck ? DualWeights.broadened(errors, estimate) : errors,
        excess,
        describeWorst(now));
  }

  private Outcome giveUp(Assessment assessment, String cause) {
    Outcome outcome =
        goal.accuracy().isEmpty()
            ? assessment.outcome
            : ErrorAnalysis.withBars(assessment.outcome, settings, run.quiet());
    double estimate = relativeError(outcome);
    String state =
        "The estimated error is %s with %s unknowns, above adapt.tolerance = %s"
            .formatted(Text.number(estimate, 3), outcome.unknowns(), Text.number(goal.tolerance()));
    if (estimate <= goal.tolerance()) {
      AccuracyTargets now = targetsOf(outcome);
      if (now.excess(now.worst()) <= 1) {
        return outcome;
      }
      state =
          "With %s unknowns %s, short of adapt.accuracy = %s"
              .formatted(
                  outcome.unknowns(),
                  describeWorst(now),
                  Text.number(goal.accuracy().orElseThrow()));
    }
    return outcome.warned(
        List.of(WarningCode.TOLERANCE_NOT_REACHED.warning(state + ", and " + cause)));
  }

  private AccuracyTargets targetsOf(Outcome outcome) {
    return AccuracyTargets.of(
        goal.targets(), goal.accuracy().orElseThrow(), outcome.solved(), goal.place());
  }

  private static double relativeError(Outcome outcome) {
    return outcome.solved().estimate().orElseThrow().relative();
  }

  private static String describeWorst(AccuracyTargets now) {
    return now.worst().describe() + " is " + requireNonNull(now.bars().get(now.worst())).text();
  }
}
