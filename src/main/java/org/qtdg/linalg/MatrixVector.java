package org.qtdg.linalg;

import org.qtdg.base.Hot;

/**
 * The product of a matrix in part of an array with a vector. It is the inner loop of the iterative
 * solver.
 */
@Hot
final class MatrixVector {
  private MatrixVector() {}

  /** y += factor A x. Four rows go at once, so that their sums do not wait for each other. */
  static void multiplyAdd(
      double[] a,
      int offset,
      int stride,
      int rows,
      int columns,
      double factor,
      double[] x,
      int xStart,
      double[] y,
      int yStart) {
    int i = 0;
    for (; i + 4 <= rows; i += 4) {
      int r0 = offset + i * stride;
      int r1 = r0 + stride;
      int r2 = r1 + stride;
      int r3 = r2 + stride;
      double s0 = 0;
      double s1 = 0;
      double s2 = 0;
      double s3 = 0;
      for (int j = 0; j < columns; j++) {
        double value = x[xStart + j];
        s0 += a[r0 + j] * value;
        s1 += a[r1 + j] * value;
        s2 += a[r2 + j] * value;
        s3 += a[r3 + j] * value;
      }
      y[yStart + i] += factor * s0;
      y[yStart + i + 1] += factor * s1;
      y[yStart + i + 2] += factor * s2;
      y[yStart + i + 3] += factor * s3;
    }
    for (; i < rows; i++) {
      y[yStart + i] += factor * Vectors.dot(a, offset + i * stride, x, xStart, columns);
    }
  }

  /** y += factor A^T x, where A has so many rows and columns. */
  static void multiplyTransposedAdd(
      double[] a,
      int offset,
      int stride,
      int rows,
      int columns,
      double factor,
      double[] x,
      int xStart,
      double[] y,
      int yStart) {
    int i = 0;
    for (; i + 4 <= rows; i += 4) {
      int r0 = offset + i * stride;
      int r1 = r0 + stride;
      int r2 = r1 + stride;
      int r3 = r2 + stride;
      double x0 = factor * x[xStart + i];
      double x1 = factor * x[xStart + i + 1];
      double x2 = factor * x[xStart + i + 2];
      double x3 = factor * x[xStart + i + 3];
      for (int j = 0; j < columns; j++) {
        y[yStart + j] += (x0 * a[r0 + j] + x1 * a[r1 + j]) + (x2 * a[r2 + j] + x3 * a[r3 + j]);
      }
    }
    for (; i < rows; i++) {
      Vectors.add(y, yStart, factor * x[xStart + i], a, offset + i * stride, columns);
    }
  }
}
