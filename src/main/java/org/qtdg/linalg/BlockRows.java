package org.qtdg.linalg;

import org.qtdg.base.Workers;

/** A square matrix that can be applied one block row at a time. */
public interface BlockRows {
  int blockSize();

  int blockRows();

  /** Adds factor times block row i of A x to y. */
  void multiplyRow(int i, double factor, double[] x, double[] y);

  /** How many block rows make it worth handing work to a thread. */
  default int rowsATask() {
    return Math.max(1, 2048 / blockSize());
  }

  /** b - A x. */
  default double[] residual(double[] b, double[] x, Workers workers) {
    return residual(b, x, new double[b.length], workers);
  }

  /** The same, written to r. */
  default double[] residual(double[] b, double[] x, double[] r, Workers workers) {
    workers.forRanges(
        blockRows(),
        rowsATask(),
        (from, to) -> {
          System.arraycopy(b, from * blockSize(), r, from * blockSize(), (to - from) * blockSize());
          for (int i = from; i < to; i++) {
            multiplyRow(i, -1, x, r);
          }
        });
    return r;
  }
}
