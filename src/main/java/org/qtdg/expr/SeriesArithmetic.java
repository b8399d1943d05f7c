package org.qtdg.expr;

import java.util.Arrays;

/**
 * Arithmetic on truncated Taylor series in several variables. A series is the array of its
 * coefficients, and is never changed.
 */
final class SeriesArithmetic {
  private final Monomials monomials;
  private final int size;
  private final int order;

  SeriesArithmetic(Monomials monomials) {
    this.monomials = monomials;
    size = monomials.size();
    order = monomials.degree();
  }

  double[] constant(double value) {
    double[] series = new double[size];
    series[0] = value;
    return series;
  }

  double[] apply(Op op, double[] a, double[] b, double[] c) {
    return switch (op) {
      case ADD -> combine(a, 1, b);
      case SUBTRACT -> combine(a, -1, b);
      case MULTIPLY -> multiply(a, b);
      case DIVIDE -> divide(a, b);
      case ATAN2 -> angle(a, b);
      case FINITE -> a;
      case ABS -> a[0] < 0 ? combine(constant(0), -1, a) : a;
      case MIN -> a[0] < b[0] ? a : b;
      case MAX -> a[0] < b[0] ? b : a;
      case IF -> Double.isNaN(a[0]) ? a : a[0] != 0 ? b : c;
      case FLOOR, LESS, LESS_OR_EQUAL, EQUAL -> constant(op.apply(a[0], b[0], 0));
      default -> compose(ElementarySeries.coefficients(op, a[0], b[0], order), a);
    };
  }

  private double[] combine(double[] a, double factor, double[] b) {
    double[] sum = new double[size];
    for (int i = 0; i < size; i++) {
      sum[i] = a[i] + factor * b[i];
    }
    return sum;
  }

  double[] multiply(double[] a, double[] b) {
    return terms(a) <= terms(b) ? multiply(a, 0, b, order) : multiply(b, 0, a, order);
  }

  /** The product, up to a degree, of b with the terms of a from {@code first} on. */
  private double[] multiply(double[] a, int first, double[] b, int degree) {
    double[] product = new double[size];
    for (int i = first, end = monomials.size(degree); i < end; i++) {
      if (a[i] != 0) {
        addMultiple(
            product,
            a[i],
            monomials.products(i),
            b,
            monomials.size(degree - monomials.degreeOf(i)));
      }
    }
    return product;
  }

  private static void addMultiple(
      double[] sum, double factor, int[] target, double[] b, int count) {
    for (int j = 0; j < count; j++) {
      sum[target[j]] += factor * b[j];
    }
  }

  /**
   * Long division: each coefficient of the quotient is final once the lower ones are taken away.
   */
  double[] divide(double[] a, double[] b) {
    int used = size;
    while (used > 1 && b[used - 1] == 0) {
      used--;
    }
    double[] rest = Arrays.copyOf(a, size);
    for (int i = 0; i < size; i++) {
      double quotient = rest[i] / b[0];
      int[] target = monomials.products(i);
      addMultiple(rest, -quotient, target, b, Math.min(used, target.length));
      rest[i] = quotient;
    }
    return rest;
  }

  /** The sum of f[k] (a - a0)^k by Horner's rule, in which step k matters only up to order - k. */
  double[] compose(double[] f, double[] a) {
    if (isAffine(a)) {
      return composeAffine(f, a);
    }
    double[] sum = constant(f[order]);
    for (int k = order - 1; k >= 0; k--) {
      sum = multiply(a, 1, sum, order - k);
      sum[0] = f[k];
    }
    return sum;
  }

  private boolean isAffine(double[] a) {
    int end = monomials.size(Math.min(1, order));
    for (int i = size - 1; i >= end; i--) {
      if (a[i] != 0) {
        return false;
      }
    }
    return true;
  }

  /** The same sum for an affine a, by the multinomial theorem, in one step for each monomial. */
  private double[] composeAffine(double[] f, double[] a) {
    double[] powers = constant(1);
    double[] sum = constant(f[0]);
    for (int i = 1; i < size; i++) {
      int k = monomials.variableOf(i);
      int degree = monomials.degreeOf(i);
      powers[i] =
          powers[monomials.lowered(k)[i]]
              * a[monomials.linear(k)]
              * degree
              / monomials.exponents(k)[i];
      // A constant argument gives a constant, even where f has no derivative.
      sum[i] = powers[i] == 0 ? 0 : f[degree] * powers[i];
    }
    return sum;
  }

  /** atan2(y, x) is its value at the centre, plus the small angle turned from there. */
  private double[] angle(double[] y, double[] x) {
    double[] cross = combine(combine(constant(0), x[0], y), -y[0], x);
    double[] dot = combine(combine(constant(0), x[0], x), y[0], y);
    double[] angle =
        compose(ElementarySeries.coefficients(Op.ATAN, 0, 0, order), divide(cross, dot));
    angle[0] = Math.atan2(y[0], x[0]);
    return angle;
  }

  private static int terms(double[] a) {
    int count = 0;
    for (double coefficient : a) {
      count += coefficient != 0 ? 1 : 0;
    }
    return count;
  }
}
