package org.qtdg.nonlinear;

import java.util.Map;
import java.util.Optional;
import org.qtdg.expr.Monomials;
import org.qtdg.field.Input;
import org.qtdg.geometry.Frame;
import org.qtdg.problem.Iterate;
import org.qtdg.problem.MeanDiffusion;

/** An iterate as the u of the next step. It differs from it only where that is not admissible. */
record ClampedIterate(
    Input unclamped,
    Limits limits,
    Optional<Input> stepWidth,
    Map<Integer, MeanDiffusion> means,
    double inertia)
    implements Iterate {
  @Override
  public double[] values(int cell, double[][] x) {
    return limits.apply(cell, x, unclamped.values(cell, x));
  }

  @Override
  public double[][] gradient(int cell, double[][] x) {
    double[] u = unclamped.values(cell, x);
    double[] clamped = limits.apply(cell, x, u);
    double[][] gradient = unclamped.gradient(cell, x);
    for (int q = 0; q < u.length; q++) {
      for (double[] slope : gradient) {
        slope[q] = u[q] == clamped[q] ? slope[q] : 0;
      }
    }
    return gradient;
  }

  @Override
  public double[] series(int cell, Frame frame, Monomials monomials) {
    return unclamped.series(cell, frame, monomials);
  }
}
