package org.qtdg.dg;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.qtdg.field.Input;

/**
 * What a loop around the solve asks of one step.
 *
 * @param withoutSeries cells that must take the moment conditions. If that choice could go back and
 *     forth, an iteration would not settle
 * @param anchor where only fluxes are given, the mean of u in the first cell
 * @param start a function near the solution
 * @param store where the cells' terms are kept between steps
 */
public record Hints(
    Set<Integer> withoutSeries,
    OptionalDouble anchor,
    Optional<Input> start,
    Optional<TermStore> store) {
  public static final Hints NONE =
      new Hints(Set.of(), OptionalDouble.empty(), Optional.empty(), Optional.empty());

  public Hints anchored(OptionalDouble level) {
    return new Hints(withoutSeries, level, start, store);
  }

  public Hints from(Input u) {
    return new Hints(withoutSeries, anchor, Optional.of(u), store);
  }

  public Hints keeping(TermStore terms) {
    return new Hints(withoutSeries, anchor, start, Optional.of(terms));
  }

  /** For the next step of a nonlinear iteration, in which all terms change. */
  public static Hints after(Solution last) {
    return new Hints(
        last.withoutSeries(),
        OptionalDouble.empty(),
        Optional.of(ProlongedSolution.of(last)),
        Optional.empty());
  }
}
