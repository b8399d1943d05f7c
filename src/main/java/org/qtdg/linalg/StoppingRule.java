package org.qtdg.linalg;

import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;

/**
 * When an iteration has gone far enough, as a bound on |b - A x| / |b|. It first goes to the
 * loosest tolerance. That is near enough to judge the discretisation error, which then sets the
 * final one.
 *
 * @param tightest what a solver that cannot be steered should reach
 * @param judge gives the tolerance that an approximate solution deserves, and may overwrite that
 *     solution
 * @param ofGuess if it is not 0, only the distance of the solution from the guess is wanted, and
 *     this share of the guess's residual is small enough
 */
public record StoppingRule(
    double loosest, double tightest, ToDoubleFunction<double[]> judge, double ofGuess) {
  public static StoppingRule fixed(double tolerance) {
    return new StoppingRule(tolerance, tolerance, x -> tolerance, 0);
  }

  /** The rule for an iteration that starts from a guess with this relative residual. */
  public StoppingRule from(double residual) {
    return ofGuess * residual > loosest ? fixed(ofGuess * residual) : this;
  }

  /** The final tolerance, given a solution to the loosest one. */
  public double tolerance(Supplier<double[]> x) {
    double judged = loosest == tightest ? tightest : judge.applyAsDouble(x.get());
    return judged > tightest ? Math.min(loosest, judged) : tightest;
  }
}
