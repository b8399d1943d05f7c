package org.qtdg.post;

import java.util.function.Function;
import org.qtdg.geometry.Points;
import org.qtdg.linalg.Vectors;

/**
 * The least and the greatest value of a function on a cell or face, which may lie between samples.
 */
public final class ExtremumSearch {
  /**
   * The search starts from so many of the best samples, at least this share of the cell apart,
   * since a polynomial may have several peaks.
   */
  private static final int STARTS = 4;

  private static final double APART = 0.15;

  /**
   * Each round shrinks the samples about the best point by this factor, which ends at 0.6% of the
   * cell.
   */
  private static final double SHRINK = 0.6;

  private static final int ROUNDS = 10;

  /** The gain over the samples is enlarged by 2%, as a guess at what the search has missed. */
  private static final double MARGIN = 1.02;

  private ExtremumSearch() {}

  /** The maximum for a sign of 1, and the minimum for -1, by a pattern search. */
  public static double of(Function<double[][], double[]> function, double[][] samples, int sign) {
    double[] values = Vectors.scaled(sign, function.apply(samples));
    double sampled = values[best(values)];
    double found = sampled;
    double[][] box = Points.bounds(samples);
    double apart = APART * Points.distance(box[0], box[1]);
    for (int start = 0; start < STARTS; start++) {
      double[] point = Points.column(samples, best(values));
      found = Math.max(found, climb(function, samples, sign, point));
      for (int q = 0; q < values.length; q++) {
        values[q] =
            Points.distance(point, Points.column(samples, q)) < apart
                ? Double.NEGATIVE_INFINITY
                : values[q];
      }
    }
    return sign * (sampled + MARGIN * (found - sampled));
  }

  private static double climb(
      Function<double[][], double[]> function, double[][] samples, int sign, double[] start) {
    double[] point = start;
    double greatest = sign * function.apply(Points.single(start))[0];
    double share = SHRINK;
    for (int round = 0; round < ROUNDS; round++, share *= SHRINK) {
      double[][] near = Points.zeros(samples.length, samples[0].length);
      for (int k = 0; k < near.length; k++) {
        Points.add(near[k], share, samples[k], (1 - share) * point[k]);
      }
      double[] values = Vectors.scaled(sign, function.apply(near));
      if (values[best(values)] > greatest) {
        greatest = values[best(values)];
        point = Points.column(near, best(values));
      }
    }
    return greatest;
  }

  private static int best(double[] values) {
    int best = 0;
    for (int q = 1; q < values.length; q++) {
      best = values[q] > values[best] ? q : best;
    }
    return best;
  }
}
