package org.qtdg.linalg.batch;

import org.jspecify.annotations.Nullable;
import org.qtdg.base.Hot;
import org.qtdg.geometry.Points;

/**
 * The loops over lanes that do nearly all arithmetic at low degrees. Each uses one index for all
 * its arrays and has at most two products, since Java 17 turns no other loop into vector
 * instructions.
 */
final class LaneLoops {
  private LaneLoops() {}

  /** y += a b + c d. */
  @Hot
  static void addProducts(double[] y, double[] a, double[] b, double[] c, double[] d) {
    for (int l = 0; l < y.length; l++) {
      y[l] += a[l] * b[l] + c[l] * d[l];
    }
  }

  /** y = (x - y) factor. */
  @Hot
  static void subtractFromAndScale(double[] y, double[] x, double[] factor) {
    for (int l = 0; l < y.length; l++) {
      y[l] = (x[l] - y[l]) * factor[l];
    }
  }

  /**
   * The sum of {@code count} products of entries that lie a step apart in two tables, in which null
   * stands for zero. It is null if all products are.
   */
  @Hot
  static double @Nullable [] dot(
      double[] @Nullable [] a,
      int aAt,
      int aStep,
      double[] @Nullable [] b,
      int bAt,
      int bStep,
      int count) {
    double[] sum = null;
    double[] waitingA = null;
    double[] waitingB = null;
    for (int k = 0; k < count; k++, aAt += aStep, bAt += bStep) {
      double[] x = a[aAt];
      double[] y = b[bAt];
      if (x == null || y == null) {
        continue;
      }
      sum = sum != null ? sum : new double[x.length];
      if (waitingA == null || waitingB == null) {
        waitingA = x;
        waitingB = y;
      } else {
        addProducts(sum, waitingA, waitingB, x, y);
        waitingA = null;
      }
    }
    if (sum != null && waitingA != null && waitingB != null) {
      Points.addProduct(sum, waitingA, waitingB);
    }
    return sum;
  }

  static boolean isZero(double[] values, int from, int count) {
    for (int k = from; k < from + count; k++) {
      if (values[k] != 0) {
        return false;
      }
    }
    return true;
  }
}
