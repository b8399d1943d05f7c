package org.qtdg.workflow;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.qtdg.base.Warning;
import org.qtdg.base.WarningCode;
import org.qtdg.casefile.Settings;
import org.qtdg.dg.Hints;
import org.qtdg.dg.Method;
import org.qtdg.dg.Solution;
import org.qtdg.post.Measurements;
import org.qtdg.post.Statistics;
import org.qtdg.problem.GoalFunctional;
import org.qtdg.problem.Problem;
import org.qtdg.problem.check.InflowCheck;
import org.qtdg.problem.check.WellPosedness;
import org.qtdg.velocity.DiscreteVelocity;

/**
 * Whether a steady state of a nonlinear problem would last. By the maximum principle it does if,
 * and only if, the problem linearised about it answers a positive source with a positive u.
 */
final class StabilityCheck {
  /** The share of that answer which may be negative, as overshoots make it. */
  private static final double OVERSHOOT = 0.3;

  private StabilityCheck() {}

  static Optional<Warning> of(Solution solution, Settings.SolverSettings solver, RunContext run) {
    Problem problem = solution.problem();
    Method method = solution.method();
    if (WellPosedness.isCoercive(
        problem, InflowCheck.of(problem, method.degree(), run.workers()), run.workers())) {
      return Optional.empty();
    }
    Problem dual = problem.dual(new GoalFunctional(1, Map.of(), Map.of(), Map.of(), List.of()));
    Solution answer =
        Step.take(
                new DiscreteVelocity(dual, method.degree(), run.workers()),
                method,
                Hints.NONE,
                solver,
                run.quiet())
            .solution();
    Statistics range = Measurements.of(answer, run.ranks(), run.workers()).domain();
    return range.min() >= -OVERSHOOT * range.max()
        ? Optional.empty()
        : Optional.of(
            WarningCode.NOT_COERCIVE.warning(
                problem.model().nonlinearity().orElseThrow()
                    + ": this steady state is unstable, so it would not be seen: a small rise in u brings in more than it lets out. Set equation.initial to another value to look for a stable one. If there is none, the process runs away."));
  }
}
