package org.qtdg.expr;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.qtdg.base.Hot;

/**
 * Arithmetic on truncated Taylor series in several variables, about several centres at once, which
 * are called lanes. A series is an array that is never changed, with coefficient i of lane l at
 * {@code i * lanes + l}. It ends with its last degree that is not known to vanish, so that
 * constants and affine functions cost little.
 */
final class SeriesArithmetic {
  private final Monomials monomials;
  private final int lanes;
  private final int order;

  SeriesArithmetic(Monomials monomials, int lanes) {
    this.monomials = monomials;
    this.lanes = lanes;
    order = monomials.degree();
  }

  double[] constant(double value) {
    double[] series = new double[lanes];
    Arrays.fill(series, value);
    return series;
  }

  /** A series without the degrees at its end that vanish. */
  double[] trimmed(double[] a) {
    int last = a.length - 1;
    while (last > 0 && a[last] == 0) {
      last--;
    }
    return Arrays.copyOf(a, length(monomials.degreeOf(last / lanes)));
  }

  private int length(int degree) {
    return lanes * monomials.size(Math.min(order, degree));
  }

  private int degree(double[] a) {
    return monomials.degreeOf(a.length / lanes - 1);
  }

  double[] apply(Op op, double[] a, double[] b, double[] c) {
    return switch (op) {
      case ADD -> combine(a, 1, b);
      case SUBTRACT -> combine(a, -1, b);
      case MULTIPLY -> multiply(a, b);
      case DIVIDE -> divide(a, b);
      case ATAN2 -> angle(a, b);
      case FINITE -> a;
      case ABS -> choose(lane -> a[lane] < 0, combine(constant(0), -1, a), a);
      case MIN -> choose(lane -> a[lane] < b[lane], a, b);
      case MAX -> choose(lane -> a[lane] < b[lane], b, a);
      case IF -> choose(lane -> Double.isNaN(a[lane]), a, choose(lane -> a[lane] != 0, b, c));
      case FLOOR, LESS, LESS_OR_EQUAL, EQUAL -> atCentres(op, a, b);
      default -> compose(op, a, b);
    };
  }

  private double[] atCentres(Op op, double[] a, double[] b) {
    double[] values = new double[lanes];
    Arrays.setAll(values, lane -> op.apply(a[lane], b[lane], 0));
    return values;
  }

  /** The series a in the lanes that pass the test, and b in the others. */
  private double[] choose(IntPredicate test, double[] a, double[] b) {
    double[] chosen = new double[Math.max(a.length, b.length)];
    for (int lane = 0; lane < lanes; lane++) {
      double[] own = test.test(lane) ? a : b;
      for (int at = lane; at < own.length; at += lanes) {
        chosen[at] = own[at];
      }
    }
    return chosen;
  }

  @Hot
  private static double[] combine(double[] a, double factor, double[] b) {
    double[] sum = Arrays.copyOf(a, Math.max(a.length, b.length));
    for (int i = 0; i < b.length; i++) {
      sum[i] += factor * b[i];
    }
    return sum;
  }

  private double[] multiply(double[] a, double[] b) {
    return a.length <= b.length ? multiply(a, 0, b, order) : multiply(b, 0, a, order);
  }

  /** The product, up to a degree, of b with the terms of a from {@code first} on. */
  private double[] multiply(double[] a, int first, double[] b, int degree) {
    double[] product = new double[length(Math.min(degree, degree(a) + degree(b)))];
    for (int i = first, end = Math.min(a.length / lanes, monomials.size(degree)); i < end; i++) {
      int count = Math.min(b.length / lanes, monomials.size(degree - monomials.degreeOf(i)));
      addMultiple(product, 1, a, i, b, 0, count);
    }
    return product;
  }

  /**
   * Adds a sign times term i of a times the terms of b from one index up to another. A zero term
   * adds nothing, even where b is not finite.
   */
  @Hot
  private void addMultiple(
      double[] sum, int sign, double[] a, int i, double[] b, int from, int to) {
    int[] target = monomials.products(i);
    int inA = i * lanes;
    for (int j = from; j != to; j++) {
      int at = target[j] * lanes;
      int inB = j * lanes;
      for (int lane = 0; lane < lanes; lane++) {
        double factor = a[inA + lane];
        if (factor != 0) {
          sum[at + lane] += sign * factor * b[inB + lane];
        }
      }
    }
  }

  /**
   * Long division: each coefficient of the quotient is final once the lower ones are taken away.
   */
  private double[] divide(double[] a, double[] b) {
    double[] rest = Arrays.copyOf(a, b.length == lanes ? a.length : length(order));
    for (int i = 0; i < rest.length / lanes; i++) {
      for (int lane = 0; lane < lanes; lane++) {
        rest[i * lanes + lane] /= b[lane];
      }
      addMultiple(
          rest, -1, rest, i, b, 1, Math.min(b.length / lanes, monomials.products(i).length));
    }
    return rest;
  }

  /**
   * The sum of f[k] (a - a0)^k by Horner's rule, in which step k matters only up to order - k. The
   * f[k] are the coefficients of an elementary function.
   */
  private double[] compose(Op op, double[] a, double[] exponent) {
    if (a.length == lanes) {
      return atCentres(op, a, exponent);
    }
    double[][] f = new double[lanes][];
    for (int lane = 0; lane < lanes; lane++) {
      f[lane] = ElementarySeries.coefficients(op, a[lane], exponent[lane], order);
    }
    if (degree(a) == 1) {
      return composeAffine(f, a);
    }
    double[] sum = constant(0);
    for (int k = order; k >= 0; k--) {
      sum = multiply(a, 1, sum, order - k);
      for (int lane = 0; lane < lanes; lane++) {
        sum[lane] = f[lane][k];
      }
    }
    return sum;
  }

  /** The same sum for an affine a, by the multinomial theorem, in one step for each monomial. */
  @Hot
  private double[] composeAffine(double[][] f, double[] a) {
    double[] powers = new double[length(order)];
    double[] sum = new double[powers.length];
    for (int lane = 0; lane < lanes; lane++) {
      powers[lane] = 1;
      sum[lane] = f[lane][0];
    }
    for (int i = 1; i < monomials.size(); i++) {
      int k = monomials.variableOf(i);
      int degree = monomials.degreeOf(i);
      int lower = monomials.lowered(k)[i] * lanes;
      int slope = monomials.linear(k) * lanes;
      double ratio = (double) degree / monomials.exponents(k)[i];
      for (int lane = 0; lane < lanes; lane++) {
        double power = powers[lower + lane] * a[slope + lane] * ratio;
        powers[i * lanes + lane] = power;
        // A constant argument gives a constant, even where f has no derivative.
        sum[i * lanes + lane] = power == 0 ? 0 : f[lane][degree] * power;
      }
    }
    return sum;
  }

  /** atan2(y, x) is its value at the centre, plus the small angle turned from there. */
  private double[] angle(double[] y, double[] x) {
    double[] x0 = Arrays.copyOf(x, lanes);
    double[] y0 = Arrays.copyOf(y, lanes);
    double[] cross = combine(multiply(x0, y), -1, multiply(y0, x));
    double[] dot = combine(multiply(x0, x), 1, multiply(y0, y));
    double[] angle = compose(Op.ATAN, divide(cross, dot), constant(0));
    System.arraycopy(atCentres(Op.ATAN2, y, x), 0, angle, 0, lanes);
    return angle;
  }
}
