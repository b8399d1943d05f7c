package org.qtdg.linalg.dense;

import org.qtdg.linalg.Matrix;
import org.qtdg.linalg.Vectors;

/**
 * The LU factorisation of a dense matrix, with partial pivoting. A singular one gives values that
 * are not finite.
 */
public final class Lu {
  /** Beyond this size the blocked kernels invert a matrix faster. */
  private static final int SMALL = 32;

  private final Matrix factors;
  private final int[] swaps;

  /** Factors A in place. */
  public Lu(Matrix a) {
    factors = a;
    swaps = new int[a.rows];
    if (a.rows > 0) {
      Dense.KERNELS.factorLu(a, swaps);
    }
  }

  /** Overwrites B with A^-1 B. */
  public void solve(Matrix b) {
    if (b.rows == 0 || b.columns == 0) {
      return;
    }
    for (int i = 0; i < swaps.length; i++) {
      b.swapRows(i, swaps[i]);
    }
    Dense.KERNELS.solveTriangular(factors, true, true, b);
    Dense.KERNELS.solveTriangular(factors, false, false, b);
  }

  /**
   * Overwrites A with A^-1. A small matrix takes Gauss-Jordan elimination, which needs the fewest
   * passes.
   */
  public static Matrix inverse(Matrix a) {
    if (a.rows <= SMALL) {
      SmallKernels.invert(a);
      return a;
    }
    Lu factors = new Lu(a.copy());
    a.clear();
    for (int i = 0; i < a.rows; i++) {
      a.set(i, i, 1);
    }
    factors.solve(a);
    return a;
  }

  /** Overwrites the vector x that starts at this index with A^-1 x. */
  public void solve(double[] x, int start) {
    int n = swaps.length;
    for (int i = 0; i < n; i++) {
      swap(x, start + i, start + swaps[i]);
      x[start + i] -= Vectors.dot(factors.data, factors.row(i), x, start, i);
    }
    for (int i = n - 1; i >= 0; i--) {
      double known = Vectors.dot(factors.data, factors.row(i) + i + 1, x, start + i + 1, n - 1 - i);
      x[start + i] = (x[start + i] - known) / factors.get(i, i);
    }
  }

  private static void swap(double[] x, int i, int j) {
    double kept = x[i];
    x[i] = x[j];
    x[j] = kept;
  }
}
