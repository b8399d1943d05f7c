package org.qtdg.post;

import org.qtdg.geometry.Quadrature;

/**
 * The solution over some cells or faces.
 *
 * @param count how many of them
 * @param min the least sampled value; vertices are among the samples
 */
public record Statistics(int count, double measure, double integral, double min, double max)
    implements java.io.Serializable {
  static final Statistics NONE =
      new Statistics(0, 0, 0, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY);

  /** One cell or face, with the values at the points of its rule and at more points. */
  public static Statistics of(Quadrature rule, double[] values, double[] more) {
    return new Statistics(1, rule.measure(), rule.integral(values), NONE.min, NONE.max)
        .including(values)
        .including(more);
  }

  /** With the extremes widened to include some values. */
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

  /** With the extremes of another too. */
  Statistics reaching(Statistics other) {
    return new Statistics(
        count, measure, integral, Math.min(min, other.min), Math.max(max, other.max));
  }

  /** NaN where there is nothing to average over. */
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
   * The range, or what rounding makes of none, and never 0. Dividing by it keeps squares in range.
   */
  public double unit() {
    return Math.max(1e-290, Math.max(range(), 1e-14 * size()));
  }

  /** Whether the variation is more than rounding and a linear solver leave of a constant. */
  public boolean varies() {
    return range() > 1e-9 * size();
  }
}
