package org.qtdg.linalg;

import org.qtdg.base.Workers;

/**
 * Many square matrices of one size, one after another in a few large arrays, which are called
 * pages.
 */
public final class BlockArray implements Blocks {
  /**
   * The most numbers in a page. Java places an array of several megabytes where it is never copied.
   */
  private static final int PAGE = 1 << 20;

  private final int size;
  private final int shift;
  private final double[][] pages;

  /** Allocates {@code count} zero matrices, in parallel because first touching memory is slow. */
  public BlockArray(int count, int size, Workers workers) {

    this.size = size;
    shift = pageShift(size);
    pages = new double[(count + (1 << shift) - 1) >> shift][];
    workers.forRanges(
        count,
        1 << shift,
        (from, to) -> pages[from >> shift] = new double[(to - from) * size * size]);
  }

  /** The binary logarithm of the number of matrices in a page. */
  static int pageShift(int size) {
    return 31 - Integer.numberOfLeadingZeros(Math.max(1, PAGE / (size * size)));
  }

  @Override
  public void set(int k, Matrix block) {
    get(k).assign(block);
  }

  /** A window on matrix k. */
  @Override
  public Matrix get(int k) {
    return new Matrix(pages[k >> shift], offset(k), size, size, size);
  }

  private int offset(int k) {
    return (k & ((1 << shift) - 1)) * size * size;
  }

  @Override
  public void multiplyAdd(
      int k,
      boolean transposed,
      int height,
      int width,
      double factor,
      double[] x,
      int xStart,
      double[] y,
      int yStart) {
    if (transposed) {
      MatrixVector.multiplyTransposedAdd(
          pages[k >> shift], offset(k), size, width, height, factor, x, xStart, y, yStart);
    } else {
      MatrixVector.multiplyAdd(
          pages[k >> shift], offset(k), size, height, width, factor, x, xStart, y, yStart);
    }
  }
}
