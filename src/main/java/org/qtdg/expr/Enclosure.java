package org.qtdg.expr;

import java.util.Arrays;

/**
 * A bound on an expression over the convex hull of some corners, by interval arithmetic. A
 * polynomial also keeps its values at the corners: at the point with barycentric weights w, it is
 * the sum of w_i corners_i, plus a remainder between {@code below} and {@code above}. This makes
 * the bound on x + y exact on a slanted cell.
 *
 * @param corners empty if only the range is known
 * @param factors how many varying factors a product has
 */
record Enclosure(Range range, double[] corners, double below, double above, int factors) {
  private static final double[] NONE = {};

  /** A longer product, such as x^100, is judged as an exponential. The limit is a guess. */
  private static final int MANY_FACTORS = 16;

  /** A jump within this share of the region's edge is on it. This only allows for rounding. */
  static final double EDGE_TOLERANCE = 1e-9;

  /** An estimate of the relative error in the coordinates of a mesh generator's nodes. */
  private static final double NODE_PRECISION = 1e-11;

  static Enclosure of(double[] corners) {
    return tightened(Range.ANY, corners, 0, 0, 0, 1);
  }

  static Enclosure constant(double value, int count) {
    double[] corners = new double[count];
    Arrays.fill(corners, value);
    return new Enclosure(new Range(value, value, 0), corners, 0, 0, 0);
  }

  static Enclosure ofRange(Range range) {
    return new Enclosure(range, NONE, 0, 0, 1);
  }

  /** Intersects a range with the bound that the values at the corners give. */
  private static Enclosure tightened(
      Range range, double[] corners, double below, double above, double hidden, int factors) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (double value : corners) {
      low = Math.min(low, value);
      high = Math.max(high, value);
    }
    Range both =
        corners.length == 0
            ? Range.between(range.low(), range.high(), hidden)
            : Range.between(
                Math.max(range.low(), low + below), Math.min(range.high(), high + above), hidden);
    return new Enclosure(both, corners, below, above, factors);
  }

  static Enclosure apply(Op op, Enclosure a, Enclosure b, Enclosure c, double reach) {
    return switch (op) {
      case ADD -> a.plus(1, b);
      case SUBTRACT -> a.plus(-1, b);
      case MULTIPLY -> a.times(b, reach);
      case DIVIDE ->
          a.times(
              b.factors == 0
                  ? constant(1 / b.range.low(), b.corners.length)
                  : ofRange(ElementaryRange.of(Op.POWER, b.range, -1, reach)),
              reach);
      case FINITE -> a;
      case ABS -> a.absolute();
      case MIN, MAX -> minOrMax(op, a, b);
      case LESS, LESS_OR_EQUAL, EQUAL -> comparison(op, a, b);
      case IF -> conditional(a.range, b, c);
      case ATAN2 -> ofRange(ElementaryRange.angle(a.trimmedAtZero(0), b.range, reach));
      default -> ofRange(ElementaryRange.of(op, a.range, b.range.low(), reach));
    };
  }

  private Enclosure plus(int sign, Enclosure b) {
    Range r = b.range;
    double[] sum = new double[Math.min(corners.length, b.corners.length)];
    for (int i = 0; i < sum.length; i++) {
      sum[i] = corners[i] + sign * b.corners[i];
    }
    return tightened(
        new Range(
            range.low() + (sign > 0 ? r.low() : -r.high()),
            range.high() + (sign > 0 ? r.high() : -r.low()),
            0),
        sum,
        below + (sign > 0 ? b.below : -b.above),
        above + (sign > 0 ? b.above : -b.below),
        range.hidden() + r.hidden(),
        Math.max(factors, b.factors));
  }

  @SuppressWarnings("ReferenceEquality") // The same step twice is a square.
  private Enclosure times(Enclosure b, double reach) {
    Range product =
        b == this
            ? new Range(range.smallest() * range.smallest(), range.largest() * range.largest(), 0)
            : product(range, b.range.low(), b.range.high());
    double[] values = new double[Math.min(corners.length, b.corners.length)];
    for (int i = 0; i < values.length; i++) {
      values[i] = corners[i] * b.corners[i];
    }
    // A weighted mean of products is the product of the means plus a covariance.
    double covariance = values.length == 0 ? 0 : spread() * b.spread() / 4;
    Range mine = product(b.range, below, above);
    Range theirs =
        product(new Range(range.low() - above, range.high() - below, 0), b.below, b.above);
    boolean steep =
        factors + b.factors > MANY_FACTORS
            && !(product.largest() <= Math.exp(reach) * product.smallest());
    return tightened(
        product,
        values,
        mine.low() + theirs.low() - covariance,
        mine.high() + theirs.high() + (b == this ? 0 : covariance),
        steep
            ? product.width()
            : times(range.largest(), b.range.hidden()) + times(b.range.largest(), range.hidden()),
        Math.min(1 << 20, factors + b.factors));
  }

  private double spread() {
    double low = corners[0];
    double high = low;
    for (double value : corners) {
      low = Math.min(low, value);
      high = Math.max(high, value);
    }
    return high - low;
  }

  private static Range product(Range a, double low, double high) {
    double p = times(a.low(), low);
    double q = times(a.low(), high);
    double r = times(a.high(), low);
    double s = times(a.high(), high);
    return new Range(
        Math.min(Math.min(p, q), Math.min(r, s)), Math.max(Math.max(p, q), Math.max(r, s)), 0);
  }

  /** A product of bounds. An infinite bound is never attained, so 0 times it is 0. */
  private static double times(double a, double b) {
    return a == 0 || b == 0 ? 0 : a * b;
  }

  /** The range, less a sign change that is only rounding in terms of magnitude {@code size}. */
  private Range trimmedAtZero(double size) {
    double slack = EDGE_TOLERANCE * range.width() + NODE_PRECISION * size;
    if (!Double.isFinite(slack)
        || range.smallest() > 0
        || range.width() == 0
        || range.hidden() > 0) {
      return range;
    }
    return range.high() > -range.low()
        ? (range.low() >= -slack
            ? new Range(Double.MIN_VALUE, range.high(), range.hidden())
            : range)
        : (range.high() <= slack
            ? new Range(range.low(), -Double.MIN_VALUE, range.hidden())
            : range);
  }

  private static Range difference(Enclosure a, Enclosure b) {
    return a.plus(-1, b).trimmedAtZero(Math.min(a.range.largest(), b.range.largest()));
  }

  private Enclosure absolute() {
    Enclosure greater = minOrMax(Op.MAX, this, constant(0, corners.length).plus(-1, this));
    Range r = greater.range;
    return new Enclosure(
        Range.between(Math.max(0, r.low()), r.high(), r.hidden()),
        greater.corners,
        greater.below,
        greater.above,
        factors);
  }

  private static Enclosure minOrMax(Op op, Enclosure a, Enclosure b) {
    Range gap = difference(a, b);
    if (gap.low() >= 0 || gap.high() <= 0) {
      return (gap.high() <= 0) == (op == Op.MIN) ? a : b;
    }
    return ofRange(
        Range.between(
            op.apply(a.range.low(), b.range.low(), 0),
            op.apply(a.range.high(), b.range.high(), 0),
            Math.min(-gap.low(), gap.high()) + a.range.hidden() + b.range.hidden()));
  }

  private static Enclosure comparison(Op op, Enclosure a, Enclosure b) {
    Range gap = difference(a, b);
    // Two different smooth functions are equal only on a set of measure zero.
    boolean decided =
        gap.smallest() > 0 || gap.width() == 0 || (op == Op.EQUAL && gap.hidden() == 0);
    return decided
        ? constant(op.apply(gap.high() > 0 ? gap.high() : gap.low(), 0, 0), a.corners.length)
        : ofRange(new Range(0, 1, 1));
  }

  private static Enclosure conditional(Range condition, Enclosure a, Enclosure b) {
    if (condition.smallest() > 0 || condition.hidden() == 0) {
      return condition.largest() > 0 ? a : b;
    }
    return ofRange(
        Range.between(
            Math.min(a.range.low(), b.range.low()),
            Math.max(a.range.high(), b.range.high()),
            Double.POSITIVE_INFINITY));
  }
}
