package org.qtdg.time;

/** The numbers from one to another. */
record Interval(double low, double high) {
  /** A solver leaves noise of about this share of u, which no tolerance should chase. */
  private static final double NOISE = 1e-7;

  Interval hull(Interval other) {
    return new Interval(Math.min(low, other.low), Math.max(high, other.high));
  }

  /** The greatest absolute value. */
  double size() {
    return Math.max(Math.abs(low), Math.abs(high));
  }

  /** The width, as a positive scale for errors in a u that has this range. */
  double unit() {
    return Math.max(high - low, Math.max(NOISE * size(), Double.MIN_NORMAL));
  }
}
