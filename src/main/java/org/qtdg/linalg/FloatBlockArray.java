package org.qtdg.linalg;

import org.qtdg.base.Hot;
import org.qtdg.base.Workers;

/**
 * A {@link BlockArray} in single precision. The vectors that it acts on stay in double precision.
 */
@Hot
final class FloatBlockArray implements Blocks {
  private final int size;
  private final int shift;
  private final float[][] pages;

  FloatBlockArray(int count, int size, Workers workers) {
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
      block.data[e] = page[at + e];
    }
    return block;
  }

  @Override
  public void set(int k, Matrix block) {
    float[] page = pages[k >> shift];
    Matrix whole = block.isContiguous() ? block : block.copy();
    for (int e = 0, at = offset(k); e < size * size; e++) {
      page[at + e] = (float) whole.data[whole.offset + e];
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
    // Four rows go at once, so that their sums do not wait for each other. The loops end on != so
    // that Java does not unroll them, which costs more than it saves at these lengths.
    int i = 0;
    for (; i + 4 <= height; i += 4) {
      float s0 = 0;
      float s1 = 0;
      float s2 = 0;
      float s3 = 0;
      for (int p = offset(k) + i * rowStep, j = xStart, end = p + width * step;
          p != end;
          p += step) {
        float value = (float) x[j++];
        s0 += a[p] * value;
        s1 += a[p + rowStep] * value;
        s2 += a[p + 2 * rowStep] * value;
        s3 += a[p + 3 * rowStep] * value;
      }
      y[yStart + i] += factor * s0;
      y[yStart + i + 1] += factor * s1;
      y[yStart + i + 2] += factor * s2;
      y[yStart + i + 3] += factor * s3;
    }
    for (; i < height; i++) {
      float sum = 0;
      for (int p = offset(k) + i * rowStep, j = xStart, end = p + width * step;
          p != end;
          p += step) {
        sum += a[p] * (float) x[j++];
      }
      y[yStart + i] += factor * sum;
    }
  }
}
