package org.qtdg.post;

import org.qtdg.geometry.Quadrature;

/**
 * The integral and the extremes of the solution over some cells or faces.
 *
 * @param count the number of cells or faces
 * @param least what the search for the minimum found, if there was one
 * @param greatest the same for the maximum
 */
public record Statistics(
    int count,
    double measure,
    double integral,
    double min,
    double max,
    Extremum least,
    Extremum greatest)
    implements java.io.Serializable {
  /** The relative noise that a linear solver leaves on a constant. */
  public static final double NOISE = 1e-9;

  static final Statistics NONE =
      new Statistics(0, 0, 0, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY);

  Statistics(int count, double measure, double integral, double min, double max) {
    this(count, measure, integral, min, max, Extremum.NONE, Extremum.NONE);
  }

  /** One cell or face, with the values at the points of its rule and at more points. */
  public static Statistics of(Quadrature rule, double[] values, double[] more) {
    return new Statistics(1, rule.measure(), rule.integral(values), NONE.min, NONE.max)
        .including(values)
        .including(more);
  }

  /** These statistics with the extremes widened to some values. */
  Statistics including(double... values) {
    double low = min;
    double high = max;
    for (double value : values) {
      // The test is cheaper than Math.min and Math.max, and lets NaN through.
      if (!(value >= low && value <= high)) {
        low = Math.min(low, value);
        high = Math.max(high, value);
      }
    }
    return new Statistics(count, measure, integral, low, high, least, greatest);
  }

  /** These statistics with the extremes that a search has found. */
  Statistics with(Extremum low, Extremum high) {
    return plus(
        new Statistics(
            0,
            0,
            0,
            low.cell() < 0 ? min : low.value(),
            high.cell() < 0 ? max : high.value(),
            low,
            high));
  }

  /** The place of the minimum, in the user's three coordinates. It is NaN for an empty set. */
  public double[] minAt() {
    return least.point().clone();
  }

  /** The place of the maximum, likewise. */
  public double[] maxAt() {
    return greatest.point().clone();
  }

  public Statistics plus(Statistics other) {
    return new Statistics(
        count + other.count,
        measure + other.measure,
        integral + other.integral,
        Math.min(min, other.min),
        Math.max(max, other.max),
        least.or(other.least, -1),
        greatest.or(other.greatest, 1));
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
