package org.qtdg.linalg.dense;

import org.qtdg.base.Hot;
import org.qtdg.linalg.Matrix;
import org.qtdg.linalg.Vectors;

/**
 * The kernels in plain loops, for matrices so small that a call into a library would cost more than
 * the work.
 */
@Hot
final class SmallKernels {
  private SmallKernels() {}

  /**
   * As {@link Kernels#multiply}, in tiles of 3 by 3. At an edge a tile repeats its last row or
   * column.
   */
  static void multiply(
      double alpha,
      Matrix a,
      boolean transposeA,
      Matrix b,
      boolean transposeB,
      double beta,
      Matrix c) {
    int depth = transposeA ? a.rows : a.columns;
    int aRow = transposeA ? 1 : a.stride;
    int aStep = transposeA ? a.stride : 1;
    int bColumn = transposeB ? b.stride : 1;
    int bStep = transposeB ? 1 : b.stride;
    double[] x = a.data;
    double[] y = b.data;
    for (int i = 0; i < c.rows; i += 3) {
      int a1 = i + 1 < c.rows ? aRow : 0;
      int a2 = i + 2 < c.rows ? 2 * aRow : a1;
      for (int j = 0; j < c.columns; j += 3) {
        int b1 = j + 1 < c.columns ? bColumn : 0;
        int b2 = j + 2 < c.columns ? 2 * bColumn : b1;
        double s00 = 0, s01 = 0, s02 = 0, s10 = 0, s11 = 0, s12 = 0, s20 = 0, s21 = 0, s22 = 0;
        for (int p = a.offset + i * aRow, end = p + depth * aStep, q = b.offset + j * bColumn;
            p != end;
            p += aStep, q += bStep) {
          double y0 = y[q];
          double y1 = y[q + b1];
          double y2 = y[q + b2];
          s00 += x[p] * y0;
          s01 += x[p] * y1;
          s02 += x[p] * y2;
          s10 += x[p + a1] * y0;
          s11 += x[p + a1] * y1;
          s12 += x[p + a1] * y2;
          s20 += x[p + a2] * y0;
          s21 += x[p + a2] * y1;
          s22 += x[p + a2] * y2;
        }
        store(c, i, j, alpha * s00, alpha * s01, alpha * s02, beta);
        store(c, i + 1, j, alpha * s10, alpha * s11, alpha * s12, beta);
        store(c, i + 2, j, alpha * s20, alpha * s21, alpha * s22, beta);
      }
    }
  }

  private static void store(
      Matrix c, int i, int j, double first, double second, double third, double beta) {
    if (i < c.rows) {
      double[] z = c.data;
      int at = c.offset + i * c.stride + j;
      z[at] = beta == 0 ? first : first + beta * z[at];
      if (j + 1 < c.columns) {
        z[at + 1] = beta == 0 ? second : second + beta * z[at + 1];
      }
      if (j + 2 < c.columns) {
        z[at + 2] = beta == 0 ? third : third + beta * z[at + 2];
      }
    }
  }

  /** As {@link Kernels#solveTriangular}. */
  static void solveTriangular(Matrix t, boolean lower, boolean unit, Matrix b) {
    double[] x = b.data;
    for (int step = 0; step < t.rows; step++) {
      int i = lower ? step : t.rows - 1 - step;
      int first = lower ? 0 : i + 1;
      double scale = unit ? 1 : 1 / t.get(i, i);
      // Four columns at a time. At the edge the last one is repeated.
      for (int j = 0; j < b.columns; j += 4) {
        int last = b.columns - 1 - j;
        int j1 = Math.min(1, last);
        int j2 = Math.min(2, last);
        int j3 = Math.min(3, last);
        int at = b.row(i) + j;
        double s0 = x[at], s1 = x[at + j1], s2 = x[at + j2], s3 = x[at + j3];
        for (int k = t.row(i) + first, end = k + step, from = b.row(first) + j;
            k != end;
            k++, from += b.stride) {
          double factor = t.data[k];
          s0 -= factor * x[from];
          s1 -= factor * x[from + j1];
          s2 -= factor * x[from + j2];
          s3 -= factor * x[from + j3];
        }
        x[at] = scale * s0;
        x[at + j1] = scale * s1;
        x[at + j2] = scale * s2;
        x[at + j3] = scale * s3;
      }
    }
  }

  /** As {@link Kernels#factorCholesky}. */
  static boolean factorCholesky(Matrix a) {
    for (int i = 0; i < a.rows; i++) {
      for (int j = 0; j <= i; j++) {
        double rest = a.get(i, j) - Vectors.dot(a.data, a.row(i), a.data, a.row(j), j);
        if (i == j && !(rest > 0)) {
          return false;
        }
        a.set(i, j, i == j ? Math.sqrt(rest) : rest / a.get(j, j));
      }
    }
    return true;
  }

  /** As {@link Kernels#factorLu}, for a range of columns. Rows are swapped whole. */
  static void factorLu(Matrix a, int[] swaps, int from, int to) {
    for (int k = from; k < to; k++) {
      swaps[k] = k;
      for (int i = k + 1; i < a.rows; i++) {
        swaps[k] = Math.abs(a.get(i, k)) > Math.abs(a.get(swaps[k], k)) ? i : swaps[k];
      }
      a.swapRows(k, swaps[k]);
      for (int i = k + 1; i < a.rows; i++) {
        double factor = a.get(i, k) / a.get(k, k);
        a.set(i, k, factor);
        Vectors.add(a.data, a.row(i) + k + 1, -factor, a.data, a.row(k) + k + 1, to - k - 1);
      }
    }
  }

  /** Overwrites A with its inverse, by Gauss-Jordan elimination with partial pivoting. */
  static void invert(Matrix a) {
    int n = a.rows;
    int[] swaps = new int[n];
    for (int k = 0; k != n; k++) {
      swaps[k] = k;
      for (int i = k + 1; i != n; i++) {
        swaps[k] = Math.abs(a.get(i, k)) > Math.abs(a.get(swaps[k], k)) ? i : swaps[k];
      }
      a.swapRows(k, swaps[k]);
      eliminate(a.data, a.offset, a.stride, n, k);
    }
    for (int k = n - 1; k >= 0; k--) {
      for (int i = 0; i != n && swaps[k] != k; i++) {
        double kept = a.get(i, k);
        a.set(i, k, a.get(i, swaps[k]));
        a.set(i, swaps[k], kept);
      }
    }
  }

  /**
   * One step of {@link #invert}: column k becomes that of the identity, and is replaced by that of
   * the inverse.
   */
  private static void eliminate(double[] a, int offset, int stride, int n, int k) {
    int pivot = offset + k * stride;
    double scale = 1 / a[pivot + k];
    a[pivot + k] = 1;
    for (int j = pivot; j != pivot + n; j++) {
      a[j] *= scale;
    }
    for (int row = offset; row != offset + n * stride; row += stride) {
      if (row != pivot) {
        double factor = a[row + k];
        a[row + k] = 0;
        for (int j = 0; j != n; j++) {
          a[row + j] -= factor * a[pivot + j];
        }
      }
    }
  }
}
