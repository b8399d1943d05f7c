package org.qtdg.solve;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.qtdg.base.WarningCode;
import org.qtdg.dg.Method;
import org.qtdg.dg.Solution;
import org.qtdg.post.Measurements;
import org.qtdg.problem.GoalFunctional;
import org.qtdg.problem.Problem;
import org.qtdg.problem.check.InflowCheck;
import org.qtdg.problem.check.WellPosedness;

/**
 * Whether a steady state of a nonlinear problem would last. By the maximum principle it does if,
 * and only if, the problem linearised about it answers a positive source with a positive u.
 */
final class StabilityCheck {
  /** The share of that answer which may be negative, as overshoots make it. */
  private static final double OVERSHOOT = 0.3;

  private StabilityCheck() {}

  /** The result, with a warning if it is unstable. */
  static SolveResult apply(SolveResult result, Solver solver) {
    Solution solution = result.solution();
    RunContext run = solver.run();
    Problem problem = solution.problem();
    Method method = solution.method();
    if (problem.model().options().mean() != null
        || WellPosedness.isCoercive(
            problem, InflowCheck.of(problem, method.degree(), run.workers()), run.workers())) {
      return result;
    }
    Problem dual = problem.dual(new GoalFunctional(1, Map.of(), Map.of(), Map.of(), List.of()));
    List<String> remarks = new ArrayList<>();
    boolean stable =
        solver
            .solveFor(Purpose.STABILITY, dual, method, 0, WarmStart.NONE, remarks::add)
            .map(answer -> Measurements.of(answer, run.ranks(), run.workers()).domain())
            .map(range -> range.min() >= -OVERSHOOT * range.max())
            .orElse(true);
    return stable
        ? result.plus(List.of(), remarks)
        : result.plus(
            List.of(
                WarningCode.NOT_COERCIVE.warning(
                    problem.model().nonlinearity().orElseThrow()
                        + ": this steady state is unstable, so it would not be seen: a small rise in u brings in more than it lets out. Set equation.initial to another value to look for a stable one. If there is none, the process runs away.")),
            remarks);
  }
}
