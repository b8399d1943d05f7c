package org.qtdg.linalg.dense;

import java.util.Optional;
import org.qtdg.base.SolverException;
import org.qtdg.linalg.Matrix;

/** Dense matrix algebra, on the bundled OpenBLAS, or else the system's BLAS, or else EJML. */
public final class Dense {
  static final Kernels KERNELS = new KernelsBySize();

  private Dense() {}

  /** The library in use. The first call loads it. */
  public static String library() {
    return KERNELS.name();
  }

  /**
   * Loads what a large problem is going to need. That takes a fifth of a second, which other work
   * can hide.
   */
  public static void prepare() {
    if (Simd.width() < 8) {
      KERNELS.name();
    }
  }

  /** Loads only the kernels for small matrices. */
  public static void prepareSmall() {
    Simd.width();
  }

  /**
   * Returns a warning with its cause and fix if a library was needed and no fast one would load.
   */
  public static Optional<String> slowness() {
    return KernelsBySize.slowness();
  }

  /** C = alpha op(A) op(B) + beta C, where op transposes if asked. */
  public static Matrix multiply(
      double alpha,
      Matrix a,
      boolean transposeA,
      Matrix b,
      boolean transposeB,
      double beta,
      Matrix c) {
    if (a.rows > 0 && a.columns > 0 && c.rows > 0 && c.columns > 0) {
      KERNELS.multiply(alpha, a, transposeA, b, transposeB, beta, c);
    } else if (beta == 0) {
      c.clear();
    } else {
      c.scale(beta);
    }
    return c;
  }

  /** Overwrites B with L^-1 B, where L is the lower triangle of the first argument. */
  public static void solveLower(Matrix lower, Matrix b) {
    KERNELS.solveTriangular(lower, true, false, b);
  }

  /**
   * The Cholesky factor L of A + shift I, in a lower triangle. A is symmetric, and positive
   * semidefinite up to rounding. The shift is this share of its trace, or more if rounding demands.
   */
  public static Matrix cholesky(Matrix a, double share) {
    Matrix factor = new Matrix(a.rows, a.rows);
    for (double s = share; s < 1; s = Math.max(1e-15, 10 * s)) {
      factor.assign(a);
      double shift = s * a.trace();
      for (int i = 0; i < a.rows; i++) {
        factor.add(i, i, shift);
      }
      if (KERNELS.factorCholesky(factor)) {
        return factor;
      }
    }
    throw new SolverException(
        "a cell's matrix is not positive definite: its coefficients overflow or vanish. Choose other units.");
  }

  /** Rows that span the null space of C, followed by the solution of C x = r of least norm. */
  public static Matrix solveUnderdetermined(Matrix c, double[] r) {
    Matrix solutions = new Matrix(c.columns - c.rows + 1, c.columns);
    KERNELS.solveUnderdetermined(c, r, solutions);
    return solutions;
  }
}
