package org.qtdg.linalg;

import org.qtdg.base.Hot;
import org.qtdg.base.Workers;

/** A {@link BlockArray} of symmetric matrices, which keeps the rows of their lower triangles. */
final class TriangleArray implements Blocks {
  private final int size;
  private final int shift;
  private final double[][] pages;

  TriangleArray(int count, int size, Workers workers) {
    this.size = size;
    shift = BlockArray.pageShift(size);
    pages = new double[(count + (1 << shift) - 1) >> shift][];
    workers.forRanges(
        count,
        1 << shift,
        (from, to) -> pages[from >> shift] = new double[(to - from) * start(size)]);
  }

  /** Where row i starts within a triangle. */
  static int start(int i) {
    return i * (i + 1) / 2;
  }

  private int offset(int k) {
    return (k & ((1 << shift) - 1)) * start(size);
  }

  /** The numbers of triangle k, as a window of one row. */
  Matrix packed(int k) {
    return new Matrix(pages[k >> shift], offset(k), 1, start(size), start(size));
  }

  @Override
  public Matrix get(int k) {
    return corner(k, size);
  }

  /** A copy of the top left corner of matrix k, with so many rows and columns. */
  @Hot
  Matrix corner(int k, int n) {
    double[] page = pages[k >> shift];
    double[] whole = new double[n * n];
    for (int i = 0, at = offset(k); i != n; i++) {
      for (int j = 0; j != i + 1; j++, at++) {
        whole[i * n + j] = page[at];
        whole[j * n + i] = page[at];
      }
    }
    return new Matrix(whole, n, n);
  }

  double trace(int k) {
    double sum = 0;
    for (int i = 0; i < size; i++) {
      sum += pages[k >> shift][offset(k) + start(i) + i];
    }
    return sum;
  }

  @Override
  public void set(int k, Matrix block) {
    for (int i = 0; i < size; i++) {
      System.arraycopy(block.data, block.row(i), pages[k >> shift], offset(k) + start(i), i + 1);
    }
  }

  @Hot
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
    double[] a = pages[k >> shift];
    for (int i = 0, at = offset(k); i < Math.max(height, width); at += ++i) {
      if (i < height) {
        y[yStart + i] += factor * Vectors.dot(a, at, x, xStart, Math.min(i + 1, width));
      }
      if (i < width) {
        Vectors.add(y, yStart, factor * x[xStart + i], a, at, Math.min(i, height));
      }
    }
  }
}
