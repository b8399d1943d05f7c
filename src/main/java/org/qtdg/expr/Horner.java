package org.qtdg.expr;

import java.util.Arrays;
import org.qtdg.base.Hot;

/** Evaluates polynomials at many points at once, by Horner's rule in one variable after another. */
public final class Horner {
  private final Monomials monomials;
  private final double[][] x;
  private final int count;

  /** For each variable, the polynomial in the later ones and its derivatives. */
  private final double[][][] partial;

  /** Prepares to evaluate at the points {@code x[variable][point]}. */
  public Horner(Monomials monomials, double[][] x) {
    this.monomials = monomials;
    this.x = x;
    count = x[0].length;
    partial = new double[x.length][x.length + 1][];
  }

  public double[] values(double[] coefficients) {
    return evaluate(coefficients, false)[0];
  }

  /** The values, followed by the derivative in each variable. */
  public double[][] valuesAndGradient(double[] coefficients) {
    return evaluate(coefficients, true);
  }

  private double[][] evaluate(double[] coefficients, boolean gradient) {
    sum(coefficients, 0, 0, gradient);
    double[][] result = partial[0];
    partial[0] = new double[x.length + 1][];
    return result;
  }

  /** Sums the terms that are the monomial {@code head} times one in the variables from k on. */
  private void sum(double[] coefficients, int k, int head, boolean gradient) {
    double[][] out = partial[k];
    int last = gradient ? x.length : 0;
    int a = head;

    for (int degree = monomials.degreeOf(a); degree < monomials.degree(); degree++) {
      a = monomials.products(monomials.linear(k))[a];
    }
    // The highest power of this variable has a constant for its coefficient.
    for (int j = 0; j <= last; j = Math.max(j, k) + 1) {
      if (out[j] == null) {
        out[j] = new double[count];
      }
      Arrays.fill(out[j], j == 0 ? coefficients[a] : 0);
    }
    int[] lowered = monomials.lowered(k);
    while (a != head) {
      a = lowered[a];
      if (gradient) {
        step(out[k + 1], x[k], out[0]);
      }
      if (k == x.length - 1) {
        step(out[0], x[k], coefficients[a]);
      } else {
        sum(coefficients, k + 1, a, gradient);
        for (int j = 0; j <= last; j = Math.max(j, k + 1) + 1) {
          step(out[j], x[k], partial[k + 1][j]);
        }
      }
    }
  }

  @Hot
  private static void step(double[] sum, double[] x, double[] term) {
    for (int q = 0; q < sum.length; q++) {
      sum[q] = sum[q] * x[q] + term[q];
    }
  }

  @Hot
  private static void step(double[] sum, double[] x, double term) {
    for (int q = 0; q < sum.length; q++) {
      sum[q] = sum[q] * x[q] + term;
    }
  }
}
