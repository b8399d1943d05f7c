package org.qtdg.expr;

/**
 * Interval bounds on the elementary functions. Each measures the width of its argument in its own
 * scale: in radians, in factors of e, or relative to the distance from a singularity. If that
 * exceeds {@code reach}, a quadrature rule may miss all of the variation. The factors in these
 * scales are rough estimates of how fast each function varies, and are not derived.
 */
final class ElementaryRange {
  private ElementaryRange() {}

  /** The range of {@code op} on {@code a}. {@code exponent} is used only by a power. */
  static Range of(Op op, Range a, double exponent, double reach) {
    double w = a.width();
    double span =
        switch (op) {
          case SIN, COS, EXP, SINH, COSH -> w;
          case ERF, ERFC -> 1.5 * w;
          case TANH -> 2 * w;
          case ATAN, ASINH -> 2 * w / Math.hypot(1, a.smallest());
          case TAN -> 2 * w / sinusoid(Op.COS, a).smallest();
          case ACOSH -> 2 * w / Math.max(0, a.low() - 1);
          case FLOOR -> Double.POSITIVE_INFINITY;
          case ASIN, ACOS, ATANH -> 2 * w / Math.max(0, 1 - a.largest());
          case LOG, LOG10, LOG2, SQRT, CBRT -> 2 * Math.log(a.largest() / a.smallest());
          case POWER -> Math.max(2, Math.abs(exponent)) * Math.log(a.largest() / a.smallest());
          default -> throw new IllegalArgumentException(op + " is not elementary");
        };
    // Quadrature converges more slowly near a singularity than for an entire function.
    double reached =
        switch (op) {
          case SIN, COS, EXP, SINH, COSH, ERF, ERFC -> reach;
          default -> Math.min(reach, 1.3 * Math.sqrt(reach));
        };
    Range bounds = bounds(op, a, exponent);
    return w == 0
        ? bounds
        : Range.between(
            bounds.low(),
            bounds.high(),
            span <= reached ? bounds.width() * (a.hidden() / w) : Double.POSITIVE_INFINITY);
  }

  private static Range bounds(Op op, Range a, double exponent) {
    return switch (op) {
      case SIN, COS -> sinusoid(op, a);
      case COSH -> monotone(op, a.smallest(), a.largest(), 0);
      case TAN ->
          sinusoid(Op.COS, a).smallest() > 0 ? monotone(op, a.low(), a.high(), 0) : Range.ANY;
      case ACOSH -> monotone(op, Math.max(1, a.low()), Math.max(1, a.high()), 0);
      // A step at the very end of the interval does not count.
      case FLOOR -> {
        double margin = a.hidden() == 0 ? Enclosure.EDGE_TOLERANCE * a.width() : 0;
        yield monotone(op, a.low() + margin, a.high() - margin, 0);
      }
      case ASIN, ACOS, ATANH -> monotone(op, Math.max(-1, a.low()), Math.min(1, a.high()), 0);
      case POWER, SQRT, LOG, LOG10, LOG2 -> {
        // The argument is cut to the function's domain, outside which any use is an error.
        if (op != Op.POWER || exponent != Math.rint(exponent)) {
          yield monotone(op, Math.max(0, a.low()), Math.max(0, a.high()), exponent);
        }
        yield exponent % 2 == 0
            ? monotone(op, a.smallest(), a.largest(), exponent)
            : exponent > 0 || a.low() >= 0 || a.high() < 0
                ? monotone(op, a.low() + 0.0, a.high(), exponent)
                : Range.ANY;
      }
      default -> monotone(op, a.low(), a.high(), 0);
    };
  }

  private static Range monotone(Op op, double from, double to, double exponent) {
    return Range.between(op.apply(from, exponent, 0), op.apply(to, exponent, 0), 0);
  }

  private static Range sinusoid(Op op, Range a) {
    if (!(a.width() < 2 * Math.PI)) {
      return new Range(-1, 1, 0);
    }
    Range ends = monotone(op, a.low(), a.high(), 0);
    double crest = op == Op.SIN ? Math.PI / 2 : 0;
    return new Range(
        containsPhase(a, crest + Math.PI) ? -1 : ends.low(),
        containsPhase(a, crest) ? 1 : ends.high(),
        0);
  }

  private static boolean containsPhase(Range a, double phase) {
    return Math.ceil((a.low() - phase) / (2 * Math.PI)) * 2 * Math.PI + phase <= a.high();
  }

  /** The range of atan2(y, x), which jumps across the negative x-axis. */
  static Range angle(Range y, Range x, double reach) {
    if (x.low() < 0 && y.low() < 0 && y.high() >= 0) {
      return new Range(-Math.PI, Math.PI, 2 * Math.PI);
    }
    Range left = Range.between(Math.atan2(y.low(), x.low()), Math.atan2(y.high(), x.low()), 0);
    Range right = Range.between(Math.atan2(y.low(), x.high()), Math.atan2(y.high(), x.high()), 0);
    double distance = Math.hypot(x.smallest(), y.smallest());
    return Range.between(
        Math.min(left.low(), right.low()),
        Math.max(left.high(), right.high()),
        2 * Math.max(x.width(), y.width()) <= reach * distance
            ? (x.hidden() + y.hidden()) / distance
            : Double.POSITIVE_INFINITY);
  }
}
