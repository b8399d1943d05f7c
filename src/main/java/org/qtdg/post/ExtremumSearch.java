package org.qtdg.post;

import org.qtdg.dg.Solution;
import org.qtdg.geometry.Points;
import org.qtdg.linalg.Vectors;

/** The least and the greatest value of a cell's polynomial, which may lie between any samples. */
final class ExtremumSearch {
  private static final int STARTS = 4;
  private static final int ROUNDS = 10;

  /** What the search gains over the samples is taken this many times, for what it has not found. */
  private static final double MARGIN = 1.02;

  private ExtremumSearch() {}

  /**
   * The greatest of sign times u, times the sign. The samples are drawn ever closer round each of
   * the best.
   */
  static double of(Solution solution, int cell, double[][] samples, int sign) {
    double[] values = Vectors.scaled(sign, solution.values(cell, samples));
    double sampled = values[best(values)];
    double found = sampled;
    double[][] box = Points.bounds(samples);
    double apart = 0.15 * Points.distance(box[0], box[1]);
    for (int start = 0; start < STARTS; start++) {
      double[] point = Points.column(samples, best(values));
      found = Math.max(found, climb(solution, cell, samples, sign, point));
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
      Solution solution, int cell, double[][] samples, int sign, double[] start) {
    double[] point = start;
    double greatest = sign * solution.values(cell, Points.single(start))[0];
    double share = 0.6;
    for (int round = 0; round < ROUNDS; round++, share *= 0.6) {
      double[][] near = Points.zeros(samples.length, samples[0].length);
      for (int k = 0; k < near.length; k++) {
        Points.add(near[k], share, samples[k], (1 - share) * point[k]);
      }
      double[] values = Vectors.scaled(sign, solution.values(cell, near));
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
