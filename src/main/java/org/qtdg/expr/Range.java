package org.qtdg.expr;

/**
 * Guaranteed bounds on a function in a small region, up to rounding.
 *
 * @param hidden how much of its variation may lie between the points of a quadrature rule: in a
 *     jump, a kink, or a peak or wave that is narrow for the region. It is 0 for smooth data
 */
public record Range(double low, double high, double hidden) {
  static final Range ANY =
      new Range(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);

  /** The range between two numbers in either order. If one is NaN, it is unbounded. */
  static Range between(double a, double b, double hidden) {
    if (a == b && Double.isInfinite(a)) {
      // An overflow keeps its sign, so that 1 / cosh(1000) is known to be small.
      return between(a, Math.copySign(Double.MAX_VALUE, a), Double.POSITIVE_INFINITY);
    }
    double width = Math.abs(a - b);
    return Double.isNaN(width)
        ? ANY
        : new Range(Math.min(a, b), Math.max(a, b), hidden < width ? hidden : width);
  }

  public double width() {
    return high - low;
  }

  /** The greatest absolute value. */
  public double largest() {
    return Math.max(Math.abs(low), Math.abs(high));
  }

  /** The least absolute value. */
  public double smallest() {
    return low > 0 ? low : high < 0 ? -high : 0;
  }
}
