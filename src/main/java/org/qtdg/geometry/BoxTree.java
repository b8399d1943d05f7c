package org.qtdg.geometry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import org.qtdg.base.Hot;

/** A bounding volume hierarchy, which finds the items near a point in logarithmic time. */
public final class BoxTree {
  private final int dimension;
  private final int[] order;

  /** The bounds {@code [axis][node]} of a binary heap. Each node halves its range of the order. */
  private final double[][] low;

  private final double[][] high;

  /** The box of item i holds its points, with a margin relative to their diameter. */
  public BoxTree(
      int dimension, int count, IntFunction<double[][]> points, IntToDoubleFunction margin) {
    this.dimension = dimension;
    int leaves = Integer.highestOneBit(Math.max(1, 2 * count - 1));
    double[][] firsts = new double[dimension][count];
    for (int i = 0; i < count; i++) {
      double[][] x = points.apply(i);
      for (int k = 0; k < dimension; k++) {
        firsts[k][i] = x[k][0];
      }
    }
    order = Points.localOrder(firsts);
    low = new double[dimension][2 * leaves];
    high = new double[dimension][2 * leaves];
    for (int k = 0; k < dimension; k++) {
      Arrays.fill(low[k], Double.POSITIVE_INFINITY);
      Arrays.fill(high[k], Double.NEGATIVE_INFINITY);
    }
    if (count > 0) {
      fill(1, 0, count, points, margin);
    }
  }

  private void fill(
      int node, int from, int to, IntFunction<double[][]> points, IntToDoubleFunction margin) {
    if (to - from == 1) {
      double[][] x = points.apply(order[from]);
      double share = margin.applyAsDouble(order[from]);
      double pad = share == 0 ? 0 : share * Points.diameter(x);
      for (int k = 0; k < dimension; k++) {
        for (double coordinate : x[k]) {
          cover(k, node, coordinate - pad, coordinate + pad);
        }
      }
    } else {
      fill(2 * node, from, (from + to) >>> 1, points, margin);
      fill(2 * node + 1, (from + to) >>> 1, to, points, margin);
    }
    for (int k = 0; k < dimension && node > 1; k++) {
      cover(k, node / 2, low[k][node], high[k][node]);
    }
  }

  private void cover(int k, int node, double from, double to) {
    low[k][node] = Math.min(low[k][node], from);
    high[k][node] = Math.max(high[k][node], to);
  }

  /** The items whose box holds the point. */
  public List<Integer> near(double[] point) {
    return near(point, 0);
  }

  /** The items whose box comes within a distance of the point along each axis. */
  public List<Integer> near(double[] point, double distance) {
    List<Integer> found = new ArrayList<>();
    search(1, 0, order.length, point, distance, found);
    return found;
  }

  @Hot
  private void search(
      int node, int from, int to, double[] point, double distance, List<Integer> found) {
    for (int k = 0; k < dimension; k++) {
      if (!(point[k] + distance >= low[k][node] && point[k] - distance <= high[k][node])) {
        return;
      }
    }
    if (to - from == 1) {
      found.add(order[from]);
    } else {
      search(2 * node, from, (from + to) >>> 1, point, distance, found);
      search(2 * node + 1, (from + to) >>> 1, to, point, distance, found);
    }
  }

  /**
   * The nearest item, or -1 if there is none, by branch and bound. An item's distance must be no
   * less than that of its box.
   */
  public int nearest(double[] point, IntToDoubleFunction distance) {
    return nearest(1, 0, order.length, point, distance, new Nearest(-1, Double.POSITIVE_INFINITY))
        .item;
  }

  private record Nearest(int item, double distance) {}

  private Nearest nearest(
      int node, int from, int to, double[] point, IntToDoubleFunction distance, Nearest best) {
    if (!(distanceToBox(node, point) < best.distance)) {
      return best;
    }
    if (to - from == 1) {
      double own = distance.applyAsDouble(order[from]);
      return own < best.distance ? new Nearest(order[from], own) : best;
    }
    int[] ends = {from, (from + to) >>> 1, to};
    int first = distanceToBox(2 * node, point) <= distanceToBox(2 * node + 1, point) ? 0 : 1;
    for (int half : new int[] {first, 1 - first}) {
      best = nearest(2 * node + half, ends[half], ends[half + 1], point, distance, best);
    }
    return best;
  }

  private double distanceToBox(int node, double[] point) {
    double square = 0;
    for (int k = 0; k < dimension; k++) {
      double gap = Math.max(0, Math.max(low[k][node] - point[k], point[k] - high[k][node]));
      square += gap * gap;
    }
    return Math.sqrt(square);
  }
}
