package org.qtdg.api;

import org.qtdg.base.Progress;
import org.qtdg.base.SolverException;
import org.qtdg.base.Workers;
import org.qtdg.linalg.LinearSystem;
import org.qtdg.linalg.Solved;

/**
 * Solves the linear system. It is chosen by {@code solver.kind}, and its answer is checked against
 * the true residual.
 */
public interface LinearSolver extends Extension {
  /**
   * What a solve may use, and when it may stop.
   *
   * @param tolerance for |b - A x| / |b|
   * @param mostIterations beyond this many, an iteration should give up
   * @param workers the run's threads
   * @param progress should be told now and then, since that is how a run is cancelled
   */
  record Controls(double tolerance, int mostIterations, Workers workers, Progress progress) {}

  /** Whether the system should come with its {@link LinearSystem#guidance}. */
  default boolean needsGuidance() {
    return false;
  }

  /** The answer, or else a {@link SolverException}. The system must not be changed. */
  Solved solve(LinearSystem system, Controls controls);
}
