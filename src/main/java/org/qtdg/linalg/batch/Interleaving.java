package org.qtdg.linalg.batch;

import java.util.Arrays;
import java.util.function.IntFunction;

/**
 * Moves values at points between one array for each lane and the one array of a {@link
 * MatrixBatch}.
 */
public final class Interleaving {
  private Interleaving() {}

  /** The interleaved values, given those of each lane. */
  public static double[] merge(int lanes, IntFunction<double[]> ofLane) {
    double[] first = ofLane.apply(0);
    if (lanes == 1) {
      return first;
    }
    double[] all = new double[first.length * lanes];
    for (int lane = 0; lane < lanes; lane++) {
      put(lane == 0 ? first : ofLane.apply(lane), all, lane, lanes);
    }
    return all;
  }

  /** The same for several components, as {@code [component][point]}. */
  public static double[][] mergeAll(int lanes, IntFunction<double[][]> ofLane) {
    double[][] first = ofLane.apply(0);
    if (lanes == 1 || first.length == 0) {
      return first;
    }
    double[][] all = new double[first.length][first[0].length * lanes];
    for (int lane = 0; lane < lanes; lane++) {
      double[][] own = lane == 0 ? first : ofLane.apply(lane);
      for (int k = 0; k < all.length; k++) {
        put(own[k], all[k], lane, lanes);
      }
    }
    return all;
  }

  /** Overwrites the values of one lane. */
  public static void put(double[] own, double[] all, int lane, int lanes) {
    for (int q = 0; q < own.length; q++) {
      all[q * lanes + lane] = own[q];
    }
  }

  /** The values of one lane. */
  public static double[] lane(double[] all, int lane, int lanes) {
    double[] own = new double[all.length / lanes];
    for (int q = 0; q < own.length; q++) {
      own[q] = all[q * lanes + lane];
    }
    return own;
  }

  public static double[][] lane(double[][] all, int lane, int lanes) {
    double[][] own = new double[all.length][];
    Arrays.setAll(own, k -> lane(all[k], lane, lanes));
    return own;
  }

  /** One number for each lane, repeated at every point, up to this length in all. */
  public static double[] spread(double[] ofLanes, int length) {
    double[] all = new double[length];
    for (int at = 0; at < length; at += ofLanes.length) {
      System.arraycopy(ofLanes, 0, all, at, ofLanes.length);
    }
    return all;
  }
}
