package org.qtdg.workflow;

import java.util.Arrays;
import java.util.Optional;
import org.qtdg.adapt.AccuracyTargets;
import org.qtdg.casefile.Settings;
import org.qtdg.dg.Method;
import org.qtdg.dg.Solution;
import org.qtdg.geometry.Points;
import org.qtdg.linalg.Vectors;
import org.qtdg.outcome.Outcome;
import org.qtdg.post.ErrorEstimate;
import org.qtdg.post.Measurements;
import org.qtdg.problem.GoalFunctional;
import org.qtdg.solve.Purpose;
import org.qtdg.solve.RunContext;
import org.qtdg.solve.Solver;
import org.qtdg.solve.WarmStart;

/**
 * The dual-weighted residual method (Becker and Rannacher, 2001): how much each cell's error
 * matters to the targets.
 */
record DualWeights(Settings settings, RunContext run) {
  /** The dual solution only ranks the cells, so a few digits of its residuals are enough. */
  private static final double TOLERANCE = 1e-6;

  /**
   * Each cell's residual times that of the dual solution, whose product bounds its share of the
   * targets' error.
   */
  double[] weighted(Outcome outcome, ErrorEstimate estimate, AccuracyTargets targets) {
    if (!outcome.caseCheck().earlier().isEmpty()) {
      // No dual problem weights a computed flow's error, which is relative, and not in units of u.
      return Vectors.product(estimate.cells(), estimate.cells());
    }
    Solution solution = outcome.solved().solution();
    double[] primal = absolute(estimate);
    boolean hasDual = solution.problem().model().options().mean() == null;
    Optional<GoalFunctional> functional =
        targets
            .goal(outcome.solved().measurements(), settings.output().probes())
            .filter(any -> hasDual);
    int degree = solution.method().degree();
    Method method = solution.method().atDegree(Math.max(Math.min(2, degree), degree - 1));
    return functional
        .flatMap(
            goal ->
                new Solver(settings.solver(), run)
                    .solveFor(
                        Purpose.DUAL,
                        solution.problem().dual(goal),
                        method,
                        TOLERANCE,
                        WarmStart.NONE,
                        run.monitor()::note))
        .map(dual -> Vectors.product(primal, absolute(estimate(dual))))
        .filter(product -> Vectors.largest(product) > 0)
        .orElseGet(() -> Vectors.product(primal, primal));
  }

  /**
   * Blends weighted errors with the plain estimate in equal parts, for when refining has stalled.
   * The dual solution of a probe is singular, and may draw all refinement to itself. Square roots
   * flatten its peak.
   */
  static double[] broadened(double[] errors, ErrorEstimate estimate) {
    double[] roots = Arrays.stream(errors).map(Math::sqrt).toArray();
    return Points.plus(
        Vectors.scaled(1 / Arrays.stream(roots).sum(), roots),
        1 / Arrays.stream(estimate.cells()).sum(),
        estimate.cells());
  }

  /** Each cell's estimated error, in units of the range of the solution. */
  private static double[] absolute(ErrorEstimate estimate) {
    return Vectors.scaled(
        estimate.relative() > 0 ? Math.sqrt(estimate.squared()) / estimate.relative() : 0,
        estimate.cells());
  }

  private ErrorEstimate estimate(Solution dual) {
    Measurements measured = Measurements.of(dual, run.ranks(), run.workers());
    return ErrorEstimate.of(dual, measured.domain(), run.ranks(), run.workers());
  }
}
