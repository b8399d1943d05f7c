package org.qtdg.linalg;

import org.qtdg.base.Hot;
import org.qtdg.base.Workers;

/**
 * A {@link BlockArray} in single precision. Its entries are kept in a unit of their usual size, so
 * that they fit in a float and are rounded alike in all the user's units. Products are in double
 * precision.
 */
@Hot
final class FloatBlockArray implements Blocks {
  private final int size;
  private final int shift;
  private final float[][] pages;
  private final double unit;

  FloatBlockArray(int count, int size, double unit, Workers workers) {
    this.unit = unit;

    this.size = size;
    shift = BlockArray.pageShift(size);
    pages = new float[(count + (1 << shift) - 1) >> shift][];
    workers.forRanges(
        count,
        1 << shift,
        (from, to) -> pages[from >> shift] = new float[(to - from) * size * size]);
  }

  private int offset(int k) {
    return (k & ((1 << shift) - 1)) * size * size;
  }

  @Override
  public Matrix get(int k) {
    Matrix block = new Matrix(size, size);
    float[] page = pages[k >> shift];
    for (int e = 0, at = offset(k); e < block.data.length; e++) {
      block.data[e] = unit * page[at + e];
    }
    return block;
  }

  @Override
  public void set(int k, Matrix block) {
    float[] page = pages[k >> shift];
    double scale = 1 / unit;
    Matrix whole = block.isContiguous() ? block : block.copy();
    for (int e = 0, at = offset(k); e < size * size; e++) {
      page[at + e] = (float) (scale * whole.data[whole.offset + e]);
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
    int rowStep = transposed ? 1 : size;
    int step = transposed ? size : 1;
    float[] a = pages[k >> shift];

    double out = factor * unit;
    // Four rows go at once, so that their sums do not wait for each other. The loops end on != so
    // that Java does not unroll them, which costs more than it saves at these lengths.
    int i = 0;
    for (; i + 4 <= height; i += 4) {
      double s0 = 0;
      double s1 = 0;
      double s2 = 0;
      double s3 = 0;
      for (int p = offset(k) + i * rowStep, j = xStart, end = p + width * step;
          p != end;
          p += step) {
        double value = x[j++];
        s0 += a[p] * value;
        s1 += a[p + rowStep] * value;
        s2 += a[p + 2 * rowStep] * value;
        s3 += a[p + 3 * rowStep] * value;
      }
      y[yStart + i] += out * s0;
      y[yStart + i + 1] += out * s1;
      y[yStart + i + 2] += out * s2;
      y[yStart + i + 3] += out * s3;
    }
    for (; i < height; i++) {
      double sum = 0;
      for (int p = offset(k) + i * rowStep, j = xStart, end = p + width * step;
          p != end;
          p += step) {
        sum += a[p] * x[j++];
      }
      y[yStart + i] += out * sum;
    }
  }
}
