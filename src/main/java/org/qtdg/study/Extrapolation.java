package org.qtdg.study;

import java.util.function.DoubleUnaryOperator;

/**
 * Richardson's extrapolation of q(h) = limit + c h^rate from the last three values. Both are NaN
 * unless those approach a limit from one side.
 */
record Extrapolation(double limit, double rate) {
  private static final Extrapolation NONE = new Extrapolation(Double.NaN, Double.NaN);

  /** The bracket for the rate. It is far wider than the orders that degrees 1 to 12 give. */
  private static final double SLOWEST = 0.2;

  private static final double FASTEST = 40;

  static Extrapolation of(double[] h, double[] q) {
    int n = h.length - 1;
    if (n < 2 || !(h[n] < h[n - 1] && h[n - 1] < h[n - 2])) {
      return NONE;
    }
    if (Math.abs(q[n] - q[n - 1]) <= 1e-11 * Math.abs(q[n])) {
      return new Extrapolation(q[n], Double.NaN);
    }
    double ratio = (q[n - 2] - q[n - 1]) / (q[n - 1] - q[n]);
    DoubleUnaryOperator predicted =
        rate -> (Math.pow(h[n - 2] / h[n - 1], rate) - 1) / (1 - Math.pow(h[n] / h[n - 1], rate));
    if (!(ratio > predicted.applyAsDouble(SLOWEST) && ratio < predicted.applyAsDouble(FASTEST))) {
      return NONE;
    }
    double rate =
        new org.hipparchus.analysis.solvers.BrentSolver(1e-10)
            .solve(200, r -> Math.log(predicted.applyAsDouble(r) / ratio), SLOWEST, FASTEST);
    return new Extrapolation(
        q[n] + (q[n] - q[n - 1]) / (Math.pow(h[n - 1] / h[n], rate) - 1), rate);
  }
}
