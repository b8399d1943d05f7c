package org.qtdg.linalg;

import org.qtdg.base.Workers;

/**
 * How many digits a preconditioner keeps. Its sweeps wait for memory, so half the bytes take little
 * over half the time.
 */
public enum Precision {
  SINGLE,
  DOUBLE;

  /** So many matrices of zeros. */
  public Blocks zeros(int count, int size, Workers workers) {
    return this == SINGLE
        ? new FloatBlockArray(count, size, workers)
        : new BlockArray(count, size, workers);
  }

  /**
   * So many zeros for the inverses of symmetric matrices. Their rounding is not symmetric, which
   * only single precision can overlook.
   */
  public Blocks symmetricZeros(int count, int size, Workers workers) {
    return this == SINGLE
        ? new FloatTriangleArray(count, size, workers)
        : zeros(count, size, workers);
  }

  /** The same matrices in this precision, which are copied only if they must be rounded. */
  public Blocks of(Blocks exact, int count, int size, Workers workers) {
    if (this == DOUBLE) {
      return exact;
    }
    Blocks rounded = zeros(count, size, workers);
    workers.forRanges(
        count,
        256,
        (from, to) -> {
          for (int k = from; k < to; k++) {
            rounded.set(k, exact.get(k));
          }
        });
    return rounded;
  }
}
