package org.qtdg.linalg;

import org.qtdg.base.Hot;

/** Sums and products of pieces of arrays. */
public final class Vectors {
  private Vectors() {}

  @Hot
  public static double dot(double[] x, double[] y) {
    return dot(x, 0, y, 0, x.length);
  }

  @Hot
  public static double dot(double[] x, int xStart, double[] y, int yStart, int count) {
    double even = 0;
    double odd = 0;
    int i = 0;
    for (; i + 1 < count; i += 2) {
      even += x[xStart + i] * y[yStart + i];
      odd += x[xStart + i + 1] * y[yStart + i + 1];
    }
    return even + odd + (i < count ? x[xStart + i] * y[yStart + i] : 0);
  }

  /**
   * The squared length of a piece of x times a factor, which may bring tiny or huge entries into
   * range.
   */
  @Hot
  public static double scaledSquare(double factor, double[] x, int from, int to) {
    double sum = 0;
    for (int i = from; i != to; i++) {
      double entry = factor * x[i];
      sum += entry * entry;
    }
    return sum;
  }

  /** The Euclidean length, however small or large the entries. */
  public static double norm(double[] x) {
    double square = dot(x, x);
    if (square > 1e-280 && square < 1e280) {
      return Math.sqrt(square);
    }
    double unit = largest(x);
    if (!(unit >= Double.MIN_NORMAL && unit < Double.POSITIVE_INFINITY)) {
      return unit;
    }
    double[] y = scaled(1 / unit, x);
    return unit * Math.sqrt(dot(y, y));
  }

  /** The greatest absolute value, which is NaN if any entry is. */
  @Hot
  public static double largest(double[] x) {
    double largest = 0;
    for (double value : x) {
      largest = Math.max(largest, Math.abs(value));
    }
    return largest;
  }

  /** y += factor x. */
  @Hot
  public static void add(double[] y, double factor, double[] x) {
    add(y, factor, x, 0, y.length);
  }

  /**
   * Adds factor x to y on an index range. Using one index for both arrays lets the JIT vectorise
   * the loop.
   */
  @Hot
  public static void add(double[] y, double factor, double[] x, int from, int to) {
    for (int i = from; i < to; i++) {
      y[i] += factor * x[i];
    }
  }

  @Hot
  public static void add(double[] y, int yStart, double factor, double[] x, int xStart, int count) {
    for (int i = 0; i < count; i++) {
      y[yStart + i] += factor * x[xStart + i];
    }
  }

  /** y += factor a x, entry by entry. */
  @Hot
  public static void addProduct(double[] y, double factor, double[] a, double[] x) {
    for (int i = 0; i < y.length; i++) {
      y[i] += factor * a[i] * x[i];
    }
  }

  /** The product entry by entry. */
  public static double[] product(double[] a, double[] x) {
    double[] y = new double[a.length];
    addProduct(y, 1, a, x);
    return y;
  }

  public static double[] scaled(double factor, double[] x) {
    double[] y = new double[x.length];
    add(y, factor, x);
    return y;
  }

  /** The greatest entry less the least. */
  public static double spread(double[] x) {
    double low = x[0];
    double high = low;
    for (double value : x) {
      low = Math.min(low, value);
      high = Math.max(high, value);
    }
    return high - low;
  }
}
