package org.qtdg.linalg;

import org.qtdg.base.Workers;

/**
 * How many digits a preconditioner keeps. Its sweeps wait for memory, so half the bytes take little
 * over half the time.
 */
public enum Precision {
  SINGLE,
  DOUBLE;

  /** So many zeros for the inverses of matrices whose entries are of the size {@code unit}. */
  public Blocks inverses(int count, int size, double unit, Workers workers) {
    return this == SINGLE
        ? new FloatBlockArray(count, size, 1 / unit, workers)
        : new BlockArray(count, size, workers);
  }

  /**
   * The same for symmetric matrices. The rounding of their inverses is not symmetric, which only
   * single precision can overlook.
   */
  public Blocks symmetricInverses(int count, int size, double unit, Workers workers) {
    return this == SINGLE
        ? new FloatTriangleArray(count, size, 1 / unit, workers)
        : inverses(count, size, unit, workers);
  }

  /** The same matrices in this precision, which are copied only if they must be rounded. */
  public Blocks of(Blocks exact, int count, int size, double unit, Workers workers) {
    if (this == DOUBLE) {
      return exact;
    }
    Blocks rounded = new FloatBlockArray(count, size, unit, workers);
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
