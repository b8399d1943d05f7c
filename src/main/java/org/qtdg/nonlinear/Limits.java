package org.qtdg.nonlinear;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.qtdg.geometry.Points;
import org.qtdg.problem.NonlinearTerms;
import org.qtdg.problem.Problem;

/**
 * Makes the values of an iterate admissible, and leaves those alone that are.
 *
 * @param bounds for each cell, the least and the greatest u short of a pole. It is {@link #NONE}
 *     where the iterate is known to be admissible, and null where it has no pole to pass
 */
record Limits(Problem problem, double[][] bounds) {
  static final double[] NONE = {Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY};

  /** The search for an admissible u starts at rounding, and grows fourfold up to 1e9 times u. */
  private static final int WIDENINGS = 40;

  private static final int HALVINGS = 30;

  /** The limits of an iterate that is admissible everywhere. */
  static Limits none(Problem problem) {
    double[][] bounds = new double[problem.mesh().cellCount()][];
    Arrays.fill(bounds, NONE);
    return new Limits(problem, bounds);
  }

  double[] apply(int cell, double[][] x, double[] u) {
    double[] own = bounds[cell];
    if (Arrays.equals(own, NONE)) {
      return u;
    }
    double[] clamped = u.clone();
    for (int q = 0; own != null && q < u.length; q++) {
      clamped[q] = Math.max(own[0], Math.min(own[1], u[q]));
    }
    NonlinearTerms terms = problem.material(cell).nonlinear();
    double[] k = terms.diffusion(cell, x, clamped);
    int[] outside = IntStream.range(0, u.length).filter(q -> Double.isNaN(k[q])).toArray();
    if (outside.length > 0) {
      double[][] points = Points.select(x, outside);
      double[] moved =
          mirrored(
              values -> terms.diffusion(cell, points, values),
              Arrays.stream(outside).mapToDouble(q -> clamped[q]).toArray());
      for (int i = 0; i < outside.length; i++) {
        clamped[outside[i]] = moved[i];
      }
    }
    return clamped;
  }

  /**
   * Mirrors each value at the nearest limit. At the limit itself K may be 0, which would cut the
   * point off from its surroundings. A value stays if nothing is admissible.
   */
  private static double[] mirrored(UnaryOperator<double[]> diffusion, double[] u) {
    double[] good = new double[u.length];
    double[] trial = new double[u.length];
    for (int i = 0; i < 2 * WIDENINGS && Arrays.stream(good).anyMatch(step -> step == 0); i++) {
      double share = Math.scalb(i % 2 == 0 ? 1e-15 : -1e-15, 2 * (i / 2));
      Arrays.setAll(trial, q -> share * (u[q] == 0 ? 1 : Math.abs(u[q])));
      double[] k = diffusion.apply(Points.plus(u, 1, trial));
      Arrays.setAll(good, q -> good[q] == 0 && !Double.isNaN(k[q]) ? trial[q] : good[q]);
    }
    double[] bad = new double[u.length];
    for (int halving = 0; halving < HALVINGS; halving++) {
      Arrays.setAll(trial, q -> (good[q] + bad[q]) / 2);
      double[] k = diffusion.apply(Points.plus(u, 1, trial));
      for (int q = 0; q < u.length; q++) {
        (Double.isNaN(k[q]) ? bad : good)[q] = trial[q];
      }
    }
    double[] k = diffusion.apply(Points.plus(u, 2, good));
    Arrays.setAll(trial, q -> u[q] + ((Double.isNaN(k[q]) ? 1 : 2) * good[q]));
    return trial;
  }
}
