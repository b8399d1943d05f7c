package org.qtdg.linalg;

import java.util.function.Supplier;
import org.qtdg.base.SolverException;

/**
 * A solver that is set up for one matrix, so that a further right-hand side costs only the solve.
 */
@FunctionalInterface
public interface PreparedSolver {
  /**
   * The x of A x = b, or else a {@link SolverException}.
   *
   * @param guess gives a start for an iteration, or an empty array. It is not called if none is of
   *     use
   */
  Solved solve(double[] b, Supplier<double[]> guess, StoppingRule stop);
}
