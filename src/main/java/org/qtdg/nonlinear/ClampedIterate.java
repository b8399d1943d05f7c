package org.qtdg.nonlinear;

import org.qtdg.expr.Monomials;
import org.qtdg.field.Input;
import org.qtdg.geometry.Frame;

/**
 * A solution as the u of the next step. It is cut off at the bounds within which the coefficients
 * have values.
 */
record ClampedIterate(Input solution, double low, double high) implements Input {
  @Override
  public double[] values(int cell, double[][] x) {
    double[] u = solution.values(cell, x);
    for (int q = 0; q < u.length; q++) {
      u[q] = Math.max(low, Math.min(high, u[q]));
    }
    return u;
  }

  @Override
  public double[][] gradient(int cell, double[][] x) {
    double[] u = solution.values(cell, x);
    double[][] gradient = solution.gradient(cell, x);
    for (int q = 0; q < u.length; q++) {
      for (double[] slope : gradient) {
        slope[q] = u[q] < low || u[q] > high ? 0 : slope[q];
      }
    }
    return gradient;
  }

  @Override
  public double[] series(int cell, Frame frame, Monomials monomials) {
    return solution.series(cell, frame, monomials);
  }
}
