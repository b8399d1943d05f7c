package org.qtdg.linalg.iterative;

import org.qtdg.base.Progress;

/** An iteration for A x = r that starts from x = 0. */
interface KrylovMethod {
  /** Improves x. It returns false, and does nothing, if it can go no further. */
  boolean step();

  int steps();

  /** The norm of the residual of x. */
  double residual();

  double[] solution();

  /** Steps until the residual is at most this, or no step is left. The progress is the residual. */
  default void iterate(double aim, Progress progress) {
    while (residual() > aim && step()) {
      progress.report(residual());
    }
  }
}
