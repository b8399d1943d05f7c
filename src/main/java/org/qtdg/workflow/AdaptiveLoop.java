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
import org.qtdg.mesh.Mesh;
import org.qtdg.outcome.Outcome;
import org.qtdg.post.ErrorEstimate;
import org.qtdg.post.Figure;
import org.qtdg.solve.RunContext;
import org.qtdg.solve.WarmStart;

/**
 * Solves, judges and refines, until the estimate or the targets' error bars are small enough, or no
 * step is left.
 */
final class AdaptiveLoop {
  /** Below this estimate the cells see the solution well enough for a higher degree to pay. */
  private static final double RESOLVED = 0.3;

  /** While the bars are foreseen to be so many times too wide, they are not computed. */
  private static final double FAR = 8;

  private static final int MOST_STEPS = 60;

  /**
   * How a solution stands, with each cell's share of the error. It is good enough if {@code excess}
   * is at most 1.
   */
  private record Verdict(Outcome outcome, double[] errors, double excess, String state) {}

  private final Settings settings;
  private final Settings.AdaptSettings goal;
  private final BiFunction<HpRefinement.Plan, WarmStart, Outcome> solver;

  private final DualWeights influence;
  private final RunContext run;
  private @Nullable AccuracyTargets targets;

  /** The excess of the last bars, for each unit of the weighted error. */
  private double calibration;

  private double lastForeseen;
  private double lastExcess;

  AdaptiveLoop(
      Settings settings, BiFunction<HpRefinement.Plan, WarmStart, Outcome> solver, RunContext run) {
    influence = new DualWeights(settings, run);
    this.settings = settings;
    goal = settings.adapt().orElseThrow();
    this.solver = solver;
    this.run = run;
  }

  /** Goes on from the solution on the first mesh. */
  Outcome improve(Mesh mesh, Outcome first) {
    HpRefinement refinement =
        new HpRefinement(
            mesh,
            goal.degreeIsFree() ? List.of(10, 8, 6).get(mesh.dimension() - 1) : 0,
            goal.mostUnknowns());
    StallDetector stall = new StallDetector();
    Outcome latest = first;
    for (int step = 1; ; step++) {
      Verdict verdict = judge(latest);
      double estimate = latest.solved().estimate().orElseThrow().relative();
      run.monitor()
          .report(
              "Step "
                  + step
                  + ": "
                  + latest.mesh().cells().size()
                  + " cells of degree "
                  + latest.method().degree()
                  + ", "
                  + latest.unknowns()
                  + " unknowns, "
                  + verdict.state);

      if (verdict.excess <= 1) {
        return verdict.outcome;
      }
      Optional<String> stalled =
          step == MOST_STEPS
              ? Optional.of("refining gains too little.")
              : misshapen(verdict.outcome)
                  .or(
                      () ->
                          stall.after(
                              verdict.excess, refinement.refinableShare(verdict.errors), estimate));
      Optional<HpRefinement.Plan> plan =
          stalled.isPresent()
              ? Optional.empty()
              : refinement.next(
                  latest.solved().solution(), verdict.errors, verdict.excess, estimate < RESOLVED);
      if (plan.isEmpty()) {
        return shortOf(
            verdict,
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
        return shortOf(verdict, "the next step failed: " + failed.getMessage());
      }
    }
  }

  /**
   * The cause, if the shape of the cells is most of each short target's bar, and too much by
   * itself. Pieces keep that shape.
   */
  private Optional<String> misshapen(Outcome outcome) {
    return goal.accuracy().isPresent()
            && !outcome.solved().bars().isEmpty()
            && outcome.solved().estimate().orElseThrow().relative() <= goal.tolerance()
            && AccuracyTargets.of(
                    goal.targets(), goal.accuracy().orElseThrow(), outcome.solved(), goal.place())
                .areLimitedByGeometry()
        ? Optional.of(
            "the cells follow the curved walls too roughly for that, which cutting them does not mend. Mesh the walls more finely, or raise mesh.order.")
        : Optional.empty();
  }

  private Verdict judge(Outcome outcome) {
    ErrorEstimate estimate = outcome.solved().estimate().orElseThrow();
    double excess = Math.pow(estimate.relative() / goal.tolerance(), 2);
    Verdict byEnergy =
        new Verdict(
            outcome,
            Vectors.product(estimate.cells(), estimate.cells()),
            excess,
            "estimated error " + Text.number(estimate.relative(), 3));
    if (goal.accuracy().isEmpty()) {
      return byEnergy;
    }
    Verdict byTargets = run.stages().resume(Stage.MEASURE, () -> judgeTargets(outcome, estimate));
    return byTargets.excess >= excess || excess <= 1
        ? byTargets
        : new Verdict(byTargets.outcome, byEnergy.errors, excess, byEnergy.state);
  }

  private Verdict judgeTargets(Outcome outcome, ErrorEstimate estimate) {
    AccuracyTargets known = targets;
    double[] errors = known == null ? new double[0] : influence.weighted(outcome, estimate, known);
    double foreseen = calibration * Arrays.stream(errors).sum();
    // A forecast that stops falling may rest on a singularity which the targets do not feel.
    boolean falls = foreseen < 0.7 * lastForeseen;
    lastForeseen = foreseen;
    if (known != null && foreseen > FAR && falls) {
      return new Verdict(
          outcome,
          errors,
          foreseen,
          "bars foreseen at " + Text.number(foreseen, 2) + " times the aim");
    }
    Outcome barred = ErrorAnalysis.withBars(outcome, settings, run.quiet());
    AccuracyTargets now =
        AccuracyTargets.of(
            goal.targets(), goal.accuracy().orElseThrow(), barred.solved(), goal.place());
    Figure worst = now.worst();
    double excess = now.excess(worst);
    if (known == null && excess > 1) {
      errors = influence.weighted(outcome, estimate, now);
    }
    // The same weights serve until the bars are near their aim, so that the calibration holds.
    if (known == null || excess < FAR) {
      targets = now;
    }
    boolean stuck = known != null && excess > 0.7 * lastExcess;
    lastExcess = excess;
    lastForeseen = excess;
    calibration = known == null || excess >= FAR ? excess / Arrays.stream(errors).sum() : 0;
    return new Verdict(
        barred,
        stuck ? DualWeights.broadened(errors, estimate) : errors,
        excess,
        worst.describe() + " is " + requireNonNull(now.bars().get(worst)).text());
  }

  private Outcome shortOf(Verdict verdict, String cause) {
    Outcome outcome =
        goal.accuracy().isEmpty()
            ? verdict.outcome
            : ErrorAnalysis.withBars(verdict.outcome, settings, run.quiet());
    double estimate = outcome.solved().estimate().orElseThrow().relative();
    String state =
        "The estimated error is "
            + Text.number(estimate, 3)
            + " with "
            + outcome.unknowns()
            + " unknowns, above adapt.tolerance = "
            + Text.number(goal.tolerance());
    if (estimate <= goal.tolerance()) {
      AccuracyTargets now =
          AccuracyTargets.of(
              goal.targets(), goal.accuracy().orElseThrow(), outcome.solved(), goal.place());
      if (now.excess(now.worst()) <= 1) {
        return outcome;
      }
      state =
          "With "
              + outcome.unknowns()
              + " unknowns "
              + now.worst().describe()
              + " is "
              + requireNonNull(now.bars().get(now.worst())).text()
              + ", short of adapt.accuracy = "
              + Text.number(goal.accuracy().orElseThrow());
    }
    return outcome.warned(
        List.of(WarningCode.TOLERANCE_NOT_REACHED.warning(state + ", and " + cause)));
  }
}
