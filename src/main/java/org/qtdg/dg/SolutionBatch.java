package org.qtdg.dg;

import java.util.Arrays;
import org.qtdg.expr.Monomials;
import org.qtdg.geometry.Points;
import org.qtdg.linalg.batch.MatrixBatch;
import org.qtdg.problem.Coefficients;
import org.qtdg.space.FrameBatch;

/**
 * The solution, or a derivative of it, at some points in each of several cells. The points and all
 * values are interleaved, with a lane for each cell. It is for one thread only.
 */
public final class SolutionBatch {
  private final Monomials monomials;
  private final FrameBatch frames;
  private final double[][] xi;
  private final int degree;

  /** An array of partial sums for each variable, which is shared with the derivatives. */
  private final double[][] scratch;

  /** The coefficient of monomial a in lane l is at {@code a * lanes + l}. */
  private final double[] coefficients;

  SolutionBatch(Monomials monomials, FrameBatch frames, double[][] x, double[] coefficients) {
    this.monomials = monomials;
    this.frames = frames;
    this.coefficients = coefficients;
    xi = rows(frames.toLocal(x));
    degree = monomials.degree();
    scratch = Points.zeros(x.length, x[0].length);
  }

  private SolutionBatch(SolutionBatch parent, int degree, double[] coefficients) {
    this.degree = degree;
    this.coefficients = coefficients;
    monomials = parent.monomials;
    frames = parent.frames;
    xi = parent.xi;
    scratch = parent.scratch;
  }

  public double[] values() {
    double[] values = new double[xi[0].length];
    horner(values, 0, 0);
    return values;
  }

  /** The gradient, as {@code [axis][point]}. */
  public double[][] gradient() {
    double[][] gradient = new double[xi.length][];
    Arrays.setAll(gradient, axis -> derivative(axis).values());
    return gradient;
  }

  /** The derivative along an axis of the mesh, by the chain rule on the coefficients. */
  SolutionBatch derivative(int axis) {
    int lanes = frames.each().length;
    int lower = Math.max(0, degree - 1);
    double[] derivative = new double[monomials.size(lower) * lanes];
    for (int k = 0; k < xi.length && degree > 0; k++) {
      double[] slopes = frames.rows().block(k, axis, 1, 1).values(0);
      int[] raised = monomials.products(monomials.linear(k));
      for (int a = 0; a < monomials.size(lower); a++) {
        addProduct(
            derivative, a * lanes, monomials.exponents(k)[raised[a]], slopes, raised[a] * lanes);
      }
    }
    return new SolutionBatch(this, lower, derivative);
  }

  private void addProduct(double[] sum, int start, double factor, double[] slopes, int first) {
    for (int lane = 0; lane < slopes.length; lane++) {
      sum[start + lane] += factor * slopes[lane] * coefficients[first + lane];
    }
  }

  /**
   * Sums the terms that are monomial a times powers of the variables from k on, divided by monomial
   * a.
   */
  private void horner(double[] sum, int k, int a) {
    if (k == xi.length || monomials.degreeOf(a) == degree) {
      int lanes = frames.each().length;
      System.arraycopy(coefficients, a * lanes, sum, 0, lanes);
      for (int filled = lanes; filled < sum.length; filled *= 2) {
        System.arraycopy(sum, 0, sum, filled, Math.min(filled, sum.length - filled));
      }
    } else {
      horner(sum, k, monomials.products(monomials.linear(k))[a]);
      horner(scratch[k], k + 1, a);
      multiplyAdd(sum, xi[k], scratch[k]);
    }
  }

  private static void multiplyAdd(double[] sum, double[] x, double[] term) {
    for (int q = 0; q < sum.length; q++) {
      sum[q] = sum[q] * x[q] + term[q];
    }
  }

  FrameBatch frames() {
    return frames;
  }

  /** |F beta|: the speed over the cell's length along the flow. */
  double[] crossingRate(Coefficients c) {
    return Points.lengths(rows(frames.push(c.velocity())));
  }

  private static double[][] rows(MatrixBatch matrix) {
    double[][] rows = new double[matrix.rows][];
    Arrays.setAll(rows, matrix::values);
    return rows;
  }
}
