package org.qtdg.linalg;

import org.qtdg.base.Hot;
import org.qtdg.base.Workers;

/** A {@link TriangleArray} in single precision, with its entries in a unit. */
@Hot
final class FloatTriangleArray implements Blocks {
  private final int size;
  private final int shift;
  private final float[][] pages;
  private final double unit;

  FloatTriangleArray(int count, int size, double unit, Workers workers) {
    this.unit = unit;
    this.size = size;
    shift = BlockArray.pageShift(size);
    pages = new float[(count + (1 << shift) - 1) >> shift][];
    workers.forRanges(
        count,
        1 << shift,
        (from, to) -> pages[from >> shift] = new float[(to - from) * TriangleArray.start(size)]);
  }

  private int offset(int k) {
    return (k & ((1 << shift) - 1)) * TriangleArray.start(size);
  }

  @Override
  public Matrix get(int k) {
    Matrix block = new Matrix(size, size);
    for (int i = 0, at = offset(k); i < size; i++) {
      for (int j = 0; j <= i; j++, at++) {
        block.set(i, j, unit * pages[k >> shift][at]);
        block.set(j, i, unit * pages[k >> shift][at]);
      }
    }
    return block;
  }

  @Override
  public void set(int k, Matrix block) {
    float[] page = pages[k >> shift];
    double scale = 1 / unit;
    for (int i = 0, at = offset(k); i < size; i++) {
      for (int p = block.row(i), end = p + i + 1; p != end; p++) {
        page[at++] = (float) (scale * block.data[p]);
      }
    }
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
    float[] a = pages[k >> shift];
    double out = factor * unit;
    int square = Math.min(height, width);
    for (int i = 0, at = offset(k); i < Math.max(height, width); at += ++i) {
      // An entry below the diagonal acts in its row, and as its mirror image in its column.
      double mirrored = i < width ? out * x[xStart + i] : 0;
      double sum = 0;
      for (int j = 0, end = Math.min(i, square); j != end; j++) {
        double entry = a[at + j];
        sum += entry * x[xStart + j];
        y[yStart + j] += entry * mirrored;
      }
      if (i < height) {
        y[yStart + i] += out * sum + a[at + i] * mirrored;
      }
    }
  }
}
