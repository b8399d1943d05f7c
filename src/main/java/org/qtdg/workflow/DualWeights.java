package org.qtdg.workflow;

import java.util.Arrays;
import java.util.Optional;
import org.qtdg.adapt.AccuracyTargets;
import org.qtdg.base.SolverException;
import org.qtdg.casefile.Settings;
import org.qtdg.dg.Hints;
import org.qtdg.dg.Method;
import org.qtdg.dg.Solution;
import org.qtdg.dg.TermStore;
import org.qtdg.geometry.Points;
import org.qtdg.linalg.Vectors;
import org.qtdg.outcome.Outcome;
import org.qtdg.post.ErrorEstimate;
import org.qtdg.post.Measurements;
import org.qtdg.post.Statistics;
import org.qtdg.problem.GoalFunctional;
import org.qtdg.velocity.DiscreteVelocity;

/** How much each cell's error matters to the targets. */
record DualWeights(Settings settings, TermStore store, RunContext run) {
  /**
   * Each cell's residual times that of the dual solution, whose product bounds its share of the
   * targets' error.
   */
  double[] weighted(Outcome outcome, ErrorEstimate estimate, AccuracyTargets of) {
    Solution solution = outcome.solved().solution();
    double[] primal = absolute(estimate);
    Optional<GoalFunctional> sum =
        of.goal(outcome.solved().measurements(), settings.output().probes())
            .filter(
                any ->
                    solution.problem().model().options().mean() == null
                        && outcome.survey().flow().isEmpty());
    if (sum.isPresent()) {
      try {
        Method method =
            solution
                .method()
                .atDegree(
                    Math.max(
                        Math.min(2, solution.method().degree()), solution.method().degree() - 1));
        Solution z =
            Step.take(
                    new DiscreteVelocity(
                        solution.problem().dual(sum.get()), method.degree(), run.workers()),
                    method,
                    Hints.NONE.keeping(store),
                    settings.solver().to(1e-6),
                    run.quiet())
                .solution();
        Statistics range = Measurements.of(z, run.ranks(), run.workers()).domain();
        double[] product =
            Vectors.product(
                primal, absolute(ErrorEstimate.of(z, range, run.ranks(), run.workers())));
        if (Vectors.largest(product) > 0) {
          return product;
        }
      } catch (SolverException failed) {
        run.monitor()
            .note(
                "the dual problem was not solved, so the estimate alone marks the cells: "
                    + failed.getMessage());
      }
    }
    return Vectors.product(primal, primal);
  }

  /**
   * The dual of a probe is singular, and may draw all the cuts. So the estimate gets an equal say,
   * and the roots even both out.
   */
  static double[] broadened(double[] errors, ErrorEstimate estimate) {
    double[] roots = Arrays.stream(errors).map(Math::sqrt).toArray();
    return Points.plus(
        Vectors.scaled(1 / Arrays.stream(roots).sum(), roots),
        1 / Arrays.stream(estimate.cells()).sum(),
        estimate.cells());
  }

  /** In units of the range of the solution. */
  private static double[] absolute(ErrorEstimate estimate) {
    return Vectors.scaled(
        estimate.relative() > 0 ? Math.sqrt(estimate.squared()) / estimate.relative() : 0,
        estimate.cells());
  }
}
