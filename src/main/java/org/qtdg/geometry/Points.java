package org.qtdg.geometry;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.qtdg.base.Hot;
import org.qtdg.base.QuickSelect;
import org.qtdg.base.Workers;

/** Operations on points. One is an array of coordinates, and many are {@code [axis][point]}. */
public final class Points {
  /** Runs of this many points are left unordered: they are neighbours in any order. */
  private static final int LEAF = 4;

  private Points() {}

  /** An array of zeros. Without the optimising compiler, {@code new double[d][n]} is far slower. */
  public static double[][] zeros(int dimension, int count) {
    double[][] x = new double[dimension][];
    for (int k = 0; k < dimension; k++) {
      x[k] = new double[count];
    }
    return x;
  }

  /** The rows from one index up to another. They are shared, not copied. */
  public static double[][] range(double[][] arrays, int from, int to) {
    double[][] some = new double[to - from][];
    for (int k = from; k < to; k++) {
      some[k - from] = arrays[k];
    }
    return some;
  }

  /** The coordinates of point i. */
  public static double[] column(double[][] x, int i) {
    double[] point = new double[x.length];
    for (int k = 0; k < x.length; k++) {
      point[k] = x[k][i];
    }
    return point;
  }

  /** A set that holds one point. */
  public static double[][] single(double[] point) {
    double[][] x = new double[point.length][];
    Arrays.setAll(x, k -> new double[] {point[k]});
    return x;
  }

  /** The points with these indices. */
  public static double[][] select(double[][] x, int[] indices) {
    double[][] chosen = new double[x.length][];
    for (int k = 0; k < x.length; k++) {
      chosen[k] = new double[indices.length];
      for (int i = 0; i < indices.length; i++) {
        chosen[k][i] = x[k][indices[i]];
      }
    }
    return chosen;
  }

  public static double[][] transpose(double[][] matrix) {
    double[][] transposed = new double[matrix[0].length][];
    for (int j = 0; j < transposed.length; j++) {
      transposed[j] = column(matrix, j);
    }
    return transposed;
  }

  /** Orders points by recursive coordinate bisection, so that consecutive ones are close. */
  public static int[] localOrder(double[][] x) {
    int[] order = IntStream.range(0, x[0].length).toArray();
    bisect(order, 0, order.length, x);
    return order;
  }

  /** The same order, with the two halves on two threads. */
  public static int[] localOrder(double[][] x, Workers workers) {
    int[] order = IntStream.range(0, x[0].length).toArray();
    if (order.length > LEAF) {
      int[] ends = {0, split(order, 0, order.length, x), order.length};
      workers.forEach(2, half -> bisect(order, ends[half], ends[half + 1], x));
    }
    return order;
  }

  private static int split(int[] order, int from, int to, double[][] x) {
    int middle = (from + to) >>> 1;
    QuickSelect.split(order, from, to, middle, x[QuickSelect.longestAxis(order, from, to, x)]);
    return middle;
  }

  private static void bisect(int[] order, int from, int to, double[][] x) {
    if (to - from > LEAF) {
      int middle = split(order, from, to, x);
      bisect(order, from, middle, x);
      bisect(order, middle, to, x);
    }
  }

  /** Concatenates sets of points. */
  public static double[][] join(List<double[][]> sets) {
    int count = 0;
    for (double[][] set : sets) {
      count += set[0].length;
    }
    double[][] all = zeros(sets.get(0).length, count);
    int next = 0;
    for (double[][] set : sets) {
      for (int k = 0; k < all.length; k++) {
        System.arraycopy(set[k], 0, all[k], next, set[k].length);
      }
      next += set[0].length;
    }
    return all;
  }

  /** The points {@code shift + matrix x}. */
  public static double[][] transform(double[][] matrix, double[] shift, double[][] x) {
    double[][] y = zeros(matrix.length, x[0].length);
    for (int i = 0; i < y.length; i++) {
      for (int k = 0; k < x.length; k++) {
        add(y[i], matrix[i][k], x[k], k == x.length - 1 ? shift[i] : 0);
      }
    }
    return y;
  }

  /** y = (y + factor x) + constant. */
  @Hot
  public static void add(double[] y, double factor, double[] x, double constant) {
    for (int q = 0; q < y.length; q++) {
      y[q] = y[q] + factor * x[q] + constant;
    }
  }

  /** A weighted mean, summed about the first value to avoid cancellation. Weights add up to 1. */
  public static double blend(double[] values, double[] weights) {
    double sum = 0;
    for (int i = 1; i < weights.length; i++) {
      sum += weights[i] * (values[i] - values[0]);
    }
    return values[0] + sum;
  }

  public static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int k = 0; k < a.length; k++) {
      sum += a[k] * b[k];
    }
    return sum;
  }

  /** a + factor b. */
  public static double[] plus(double[] a, double factor, double[] b) {
    double[] sum = Arrays.copyOf(a, a.length);
    add(sum, factor, b, 0);
    return sum;
  }

  public static double distance(double[] a, double[] b) {
    double square = 0;
    for (int k = 0; k < a.length; k++) {
      square += (a[k] - b[k]) * (a[k] - b[k]);
    }
    return Math.sqrt(square);
  }

  /** The least and the greatest of each coordinate. */
  public static double[][] bounds(double[][] x) {
    double[][] bounds = {column(x, 0), column(x, 0)};
    for (int k = 0; k < x.length; k++) {
      for (double coordinate : x[k]) {
        bounds[0][k] = Math.min(bounds[0][k], coordinate);
        bounds[1][k] = Math.max(bounds[1][k], coordinate);
      }
    }
    return bounds;
  }

  /** The length of each of many vectors. */
  public static double[] lengths(double[][] vectors) {
    double[] lengths = new double[vectors[0].length];
    for (double[] component : vectors) {
      addProduct(lengths, component, component);
    }
    for (int q = 0; q < lengths.length; q++) {
      // The squares of tiny components underflow.
      lengths[q] = lengths[q] < 1e-280 ? tinyLength(vectors, q) : Math.sqrt(lengths[q]);
    }
    return lengths;
  }

  private static double tinyLength(double[][] vectors, int q) {
    double length = 0;
    for (double[] component : vectors) {
      length = component[q] == 0 ? length : Math.hypot(length, component[q]);
    }
    return length;
  }

  /** The greatest distance between two of the points. */
  public static double diameter(double[][] x) {
    double greatest = 0;
    for (int i = 0; i < x[0].length; i++) {
      for (int j = 0; j < i; j++) {
        double square = 0;
        for (double[] axis : x) {
          square += (axis[i] - axis[j]) * (axis[i] - axis[j]);
        }
        greatest = Math.max(greatest, square);
      }
    }
    return Math.sqrt(greatest);
  }

  /** The mean point, summed about the first to avoid cancellation. */
  public static double[] mean(double[][] x) {
    double[] mean = new double[x.length];
    double weight = 1.0 / x[0].length;
    for (int k = 0; k < x.length; k++) {
      for (double coordinate : x[k]) {
        mean[k] += weight * (coordinate - x[k][0]);
      }
      mean[k] += x[k][0];
    }
    return mean;
  }

  public static double[][] identity(int dimension) {
    double[][] identity = zeros(dimension, dimension);
    for (int k = 0; k < dimension; k++) {
      identity[k][k] = 1;
    }
    return identity;
  }

  /** y += a b, entry by entry. */
  @Hot
  public static void addProduct(double[] y, double[] a, double[] b) {
    for (int q = 0; q < y.length; q++) {
      y[q] += a[q] * b[q];
    }
  }
}
