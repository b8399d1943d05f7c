package org.qtdg.nonlinear;

import java.util.Arrays;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.qtdg.dg.Solution;
import org.qtdg.field.Input;
import org.qtdg.linalg.Vectors;
import org.qtdg.problem.Iterate;
import org.qtdg.problem.MeanDiffusion;
import org.qtdg.problem.Problem;

/**
 * A step of Newton's method for a K that depends on u.
 *
 * @param change the full step
 * @param projection gives the monomial coefficients of any function, as those of a solution
 */
public record NewtonStep(Solution change, Function<Input, double[]> projection) {
  /** A step lowers K at most so many times, so that it stays positive. It is a judgement. */
  private static final double GREATEST_FALL = 5;

  /** The share of the step is sought from e^-64 to 1, and to four digits. */
  private static final int LOGARITHMS = 64;

  private static final int HALVINGS = 20;

  /**
   * The coefficients of the step, shortened by a line search at each point. The tangent predicts
   * that Kirchhoff's potential, the integral of K over u, changes by K times the step. Where K
   * rises, the step ends when the potential has changed by that much.
   */
  double[] shortened() {
    Problem problem = change.problem();
    return projection.apply(
        new Input() {
          @Override
          public double[] values(int cell, double[][] x) {
            MeanDiffusion mean =
                problem.inputs().u() instanceof Iterate iterate ? iterate.means().get(cell) : null;
            if (mean != null) {
              return Vectors.scaled(
                  share(mean, change.values(cell, mean.ends())), change.values(cell, x));
            }
            return search(
                u -> problem.material(cell).nonlinear().diffusion(cell, x, u),
                problem.inputs().u().values(cell, x),
                change.values(cell, x));
          }

          @Override
          public double[][] gradient(int cell, double[][] x) {
            throw new UnsupportedOperationException("a projection needs only values");
          }
        });
  }

  /** Where K is a mean, the cell takes one share of the step, by the same rules. */
  private static double share(MeanDiffusion mean, double[] atEnds) {
    double rise = Vectors.dot(mean.slopes(), atEnds);
    return rise > 0
        ? Math.log1p(rise) / rise
        : Math.min(1, Math.log(GREATEST_FALL) / Math.abs(rise));
  }

  private static double[] search(UnaryOperator<double[]> diffusion, double[] u, double[] step) {
    double[] before = diffusion.apply(u);
    double[] logShare = new double[u.length];
    Arrays.fill(logShare, -LOGARITHMS);
    double[] trial = new double[u.length];
    for (int halving = 1; halving <= HALVINGS; halving++) {
      double more = Math.scalb((double) LOGARITHMS, -halving);
      Arrays.setAll(trial, q -> u[q] + (Math.exp(logShare[q] + more) * step[q]));
      double[] after = diffusion.apply(trial);
      for (int q = 0; q < u.length; q++) {
        double ratio = after[q] == before[q] ? 1 : after[q] / before[q];
        // The logarithmic mean is exact for an exponential K.
        double mean = ratio > 1 ? (ratio - 1) / Math.log(ratio) : 1;
        if (ratio * GREATEST_FALL >= 1 && mean * Math.exp(logShare[q] + more) <= 1) {
          logShare[q] += more;
        }
      }
    }
    Arrays.setAll(trial, q -> Math.exp(logShare[q]) * step[q]);
    return trial;
  }
}
