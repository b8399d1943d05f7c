package org.qtdg.solve;

import java.util.Optional;
import java.util.Set;
import org.qtdg.dg.ProlongedSolution;
import org.qtdg.dg.Solution;
import org.qtdg.field.Input;

/**
 * What a solve takes over from an earlier one.
 *
 * @param guess a function near the solution
 * @param withoutSeries cells that must take the moment constraints. If that choice could go back
 *     and forth, a nonlinear iteration would not settle
 * @param ofGuess as in {@link org.qtdg.linalg.StoppingRule}
 */
public record WarmStart(Optional<Input> guess, Set<Integer> withoutSeries, double ofGuess) {
  /**
   * Means and fluxes often differ a hundred times less than the fields do, and their differences
   * need two digits.
   */
  private static final double FOR_A_DIFFERENCE = 1e-4;

  public static final WarmStart NONE = new WarmStart(Optional.empty(), Set.of(), 0);

  public static WarmStart from(Input guess) {
    return new WarmStart(Optional.of(guess), Set.of(), 0);
  }

  /** For a solution that is only wanted for its difference from this one, on the same mesh. */
  public static WarmStart toCompareWith(Solution first) {
    return new WarmStart(Optional.of(ProlongedSolution.of(first)), Set.of(), FOR_A_DIFFERENCE);
  }

  /** For the next step of a nonlinear iteration. */
  static WarmStart after(Solution last) {
    return new WarmStart(Optional.of(ProlongedSolution.of(last)), last.withoutSeries(), 0);
  }
}
