package org.qtdg.nonlinear;

import java.util.Map;
import org.qtdg.base.Workers;
import org.qtdg.field.Input;
import org.qtdg.problem.Problem;

/** Linearises a problem for an iteration that is not the steady one. */
public final class Linearisation {
  private Linearisation() {}

  /**
   * The problem about a function, which is first made admissible where it overshoots. The problem's
   * own u must be admissible.
   */
  public static Problem about(Problem problem, Input u, Workers workers) {
    return problem.at(
        new ClampedIterate(u, new AdmissibleRange(problem).limits(u, workers), 0, Map.of(), 0));
  }
}
