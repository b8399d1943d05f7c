package org.qtdg.dg;

import java.util.Arrays;
import org.qtdg.linalg.batch.MatrixBatch;

/**
 * The sharp constant C of a cell's inverse inequality, in its own space and for its own K:
 *
 * <pre>
 *   integral over its faces of (K grad v . n)^2 / steepness  <=  C  integral of K grad v . grad v.
 * </pre>
 *
 * It is the greatest eigenvalue of a small pencil, so it holds for any shape.
 */
final class TraceConstant {
  /** Constants have no energy, and this share of the trace keeps the pencil regular. */
  private static final double SHIFT = 1e-14;

  /**
   * The matrix is squared this many times. The eigenvalue bound is then at most 19% too high, even
   * if sixteen eigenvalues tie.
   */
  private static final int SQUARINGS = 3;

  /**
   * The constant is at least this, which any linear function exceeds. A Trefftz space may have no
   * flux at all, as on a cylinder's axis, but still needs a penalty.
   */
  private static final double LEAST = 0.5;

  private TraceConstant() {}

  /**
   * That of each cell, given the energy matrix, K grad v . n with a column for each point of the
   * faces, and the row of quadrature weights over the steepness.
   */
  static double[] of(MatrixBatch energy, MatrixBatch fluxes, MatrixBatch weights) {
    MatrixBatch onFaces = fluxes.symmetricProduct(fluxes.scaledColumns(weights));
    // With energy = L L^T, the eigenvalues are those of L^-1 B L^-T.
    MatrixBatch lower = energy.cholesky(SHIFT);
    return greatestEigenvalues(lower.solveLower(lower.solveLower(onFaces).transposed()));
  }

  /**
   * A tight upper bound, the 16th root of the trace of A^16. Unlike an iteration it does not depend
   * on the basis.
   */
  private static double[] greatestEigenvalues(MatrixBatch a) {
    double[] traces = a.traces();
    double[] values = new double[traces.length];
    Arrays.setAll(values, lane -> traces[lane] > 0 ? 1 / traces[lane] : 0);
    MatrixBatch power = a.scaled(values);
    for (int step = 0; step < SQUARINGS; step++) {
      power = power.symmetricProduct(power);
    }
    double[] squares = power.squaredNorms();
    double[] bounds = new double[traces.length];
    Arrays.setAll(
        bounds,
        lane ->
            Math.max(
                LEAST,
                traces[lane] > 0
                    ? traces[lane] * Math.pow(squares[lane], 0.5 / (1 << SQUARINGS))
                    : 0));
    return bounds;
  }
}
