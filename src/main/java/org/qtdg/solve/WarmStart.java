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
 */
public record WarmStart(Optional<Input> guess, Set<Integer> withoutSeries) {
  public static final WarmStart NONE = new WarmStart(Optional.empty(), Set.of());

  public static WarmStart from(Input guess) {
    return new WarmStart(Optional.of(guess), Set.of());
  }

  /** For the next step of a nonlinear iteration. */
  static WarmStart after(Solution last) {
    return new WarmStart(Optional.of(ProlongedSolution.of(last)), last.withoutSeries());
  }
}
