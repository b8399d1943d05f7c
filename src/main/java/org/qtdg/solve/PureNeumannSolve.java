package org.qtdg.solve;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.qtdg.base.InputException;
import org.qtdg.base.Text;
import org.qtdg.dg.Solution;
import org.qtdg.expr.Monomials;
import org.qtdg.geometry.Points;
import org.qtdg.model.Value;
import org.qtdg.post.Measurements;
import org.qtdg.post.Statistics;
import org.qtdg.problem.InterfaceCondition;
import org.qtdg.problem.LumpedBalance;
import org.qtdg.problem.Problem;
import org.qtdg.velocity.DiscreteVelocity;

/**
 * Solves a problem in which only fluxes are given. They balance, so anchoring one cell adds no
 * source. A homogeneous solution is then added to reach the given mean.
 */
public final class PureNeumannSolve {
  /** Quadrature and facets can leave this share of the fluxes over. It is spread evenly. */
  private static final double MAX_IMBALANCE = 0.005;

  private PureNeumannSolve() {}

  /**
   * Returns the overall balance of fluxes and sources, or throws an {@link InputException} if the
   * imbalance is too large.
   */
  public static LumpedBalance balanced(Problem problem, Value mean, int degree) {
    LumpedBalance all = LumpedBalance.of(problem, 0, degree, 1);
    if (Math.abs(all.net()) > MAX_IMBALANCE * all.gross()) {
      throw mean.place()
          .mistake(
              "the fluxes and sources do not balance, so there is no steady state: "
                  + Text.number((all.gross() - all.net()) / 2)
                  + " enters and "
                  + Text.number((all.gross() + all.net()) / 2)
                  + " leaves, a difference of "
                  + Text.number(Math.abs(all.net()))
                  + ". Make them equal, or give a dirichlet or robin condition.");
    }
    return all;
  }

  static SolveResult solve(
      DiscreteVelocity velocity,
      Value mean,
      Function<DiscreteVelocity, PreparedOperator> prepare,
      WarmStart start,
      RunContext run) {
    Problem given = velocity.problem();
    LumpedBalance all = balanced(given, mean, velocity.degree());
    DiscreteVelocity evened = velocity.on(given.with(given.inputs(), all.net() / all.volume()));
    double wanted = mean.entries().get(0).value();
    PreparedOperator operator = prepare.apply(evened);
    double[] anchor = operator.operator().anchor();
    SolveResult step = operator.solve(operator.firstLoad().plus(wanted, anchor), start.guess());
    Statistics first = Measurements.of(step.solution(), run.ranks(), run.workers()).domain();
    double[] coefficients = step.solution().coefficients();
    double[] free = new double[coefficients.length];
    double ofFree = 1;
    if (given.hasVelocity() || given.hasInterface(InterfaceCondition::dependsOnLevel)) {
      Solution other =
          operator
              .solve(
                  operator.firstLoad().plus(wanted + (first.size() > 0 ? first.size() : 1), anchor),
                  start.guess())
              .solution();
      free = Points.plus(other.coefficients(), -1, coefficients);
      ofFree = Measurements.of(other, run.ranks(), run.workers()).domain().mean() - first.mean();
    } else {
      for (int k = 0;
          k < free.length;
          k += Monomials.count(given.mesh().dimension(), velocity.degree())) {
        free[k] = 1;
      }
    }
    Stream<String> remark =
        Math.abs(all.net()) > 1e-9 * all.gross()
            ? Stream.of(
                "Note: the fluxes miss their balance by "
                    + Text.number(Math.abs(all.net()), 2)
                    + ", which was spread over the domain.")
            : Stream.empty();
    return step.with(
            step.solution().with(Points.plus(coefficients, (wanted - first.mean()) / ofFree, free)))
        .plus(List.of(), remark.toList());
  }
}
