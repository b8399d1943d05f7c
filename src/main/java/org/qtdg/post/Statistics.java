package org.qtdg.post;

import org.qtdg.geometry.Quadrature;

/**
 * The integral and the extremes of the solution over some cells or faces.
 *
 * @param count the number of cells or faces
 * @param min the least sampled value; vertices are among the samples
 */
public record Statistics(int count, double measure, double integral, double min, double max)
    implements java.io.Serializable {
  /** The relative noise that a linear solver leaves on a constant. */
  public static final double NOISE = 1e-9;

  static final Statistics NONE =
      new Statistics(0, 0, 0, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY);

  /** One cell or face, with the values at the points of its rule and at more points. */
  public static Statistics of(Quadrature rule, double[] values, double[] more) {
    return new Statistics(1, rule.measure(), rule.integral(values), NONE.min, NONE.max)
        .including(values)
        .including(more);
  }

  /** These statistics with the extremes widened to some values. */
  Statistics including(double... values) {
    double least = min;
    double greatest = max;
    for (double value : values) {
      // The test is cheaper than Math.min and Math.max, and lets NaN through.
      if (!(value >= least && value <= greatest)) {
        least = Math.min(least, value);
        greatest = Math.max(greatest, value);
      }
    }
    return new Statistics(count, measure, integral, least, greatest);
  }

  public Statistics plus(Statistics other) {
    return new Statistics(
        count + other.count,
        measure + other.measure,
        integral + other.integral,
        Math.min(min, other.min),
        Math.max(max, other.max));
  }

  /** These statistics with the extremes widened to those of others. */
  Statistics including(Statistics other) {
    return plus(new Statistics(0, 0, 0, other.min, other.max));
  }

  /** The mean, which is NaN for an empty set. */
  public double mean() {
    return integral / measure;
  }

  public double range() {
    return max - min;
  }

  /** The greatest absolute value. */
  public double size() {
    return Math.max(Math.abs(min), Math.abs(max));
  }

  /**
   * A positive scale of the variation: the range, but at least 50 rounding units of u. Dividing by
   * it keeps squares from overflowing.
   */
  public double unit() {
    return Math.max(1e-290, Math.max(range(), 1e-14 * size()));
  }

  /** Whether u varies by more than the noise that a linear solver leaves on a constant. */
  public boolean varies() {
    return range() > NOISE * size();
  }
}
