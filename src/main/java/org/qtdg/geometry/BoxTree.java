package org.qtdg.geometry;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import org.qtdg.base.Hot;

/** A bounding volume hierarchy, which finds the items near a point in logarithmic time. */
public final class BoxTree {
  private final int dimension;
  private final int[] order;

  /**
   * The boxes of a binary heap, in which each node halves its range of the order. A box is the
   * least and the greatest coordinate along one axis after another.
   */
  private final double[] boxes;

  /** The box of item i holds its points, with a margin relative to their diameter. */
  public BoxTree(
      int dimension, int count, IntFunction<double[][]> points, IntToDoubleFunction margin) {
    this.dimension = dimension;
    double[][] firsts = Points.zeros(dimension, count);
    double[] ofItems = new double[2 * dimension * count];
    for (int i = 0; i < count; i++) {
      double[][] x = points.apply(i);
      for (int k = 0; k < dimension; k++) {
        firsts[k][i] = x[k][0];
      }
      enclose(x, margin.applyAsDouble(i), ofItems, 2 * dimension * i);
    }
    order = Points.localOrder(firsts);
    boxes = new double[4 * dimension * Integer.highestOneBit(Math.max(1, 2 * count - 1))];
    if (count > 0) {
      fill(1, 0, count, ofItems);
    }
  }

  private void enclose(double[][] x, double margin, double[] all, int start) {
    double pad = margin == 0 ? 0 : margin * Points.diameter(x);
    for (int k = 0; k < dimension; k++) {
      double low = x[k][0];
      double high = low;
      for (double coordinate : x[k]) {
        low = coordinate < low ? coordinate : low;
        high = coordinate > high ? coordinate : high;
      }
      all[start + 2 * k] = low - pad;
      all[start + 2 * k + 1] = high + pad;
    }
  }

  private void fill(int node, int from, int to, double[] ofItems) {
    int width = 2 * dimension;
    if (to - from == 1) {
      System.arraycopy(ofItems, width * order[from], boxes, width * node, width);
      return;
    }
    fill(2 * node, from, (from + to) >>> 1, ofItems);
    fill(2 * node + 1, (from + to) >>> 1, to, ofItems);
    for (int k = 0, left = 2 * node * width; k < width; k += 2) {
      boxes[node * width + k] = Math.min(boxes[left + k], boxes[left + width + k]);
      boxes[node * width + k + 1] = Math.max(boxes[left + k + 1], boxes[left + width + k + 1]);
    }
  }

  /** The items whose box holds the point. */
  public List<Integer> near(double[] point) {
    return near(point, 0);
  }

  /** The items whose box comes within a distance of the point along each axis. */
  public List<Integer> near(double[] point, double distance) {
    return meeting(point, point, distance);
  }

  /** The items whose box meets the one between two points. */
  public List<Integer> meeting(double[] a, double[] b) {
    return meeting(a, b, 0);
  }

  private List<Integer> meeting(double[] a, double[] b, double pad) {
    double[] box = new double[2 * dimension];
    for (int k = 0; k < dimension; k++) {
      box[2 * k] = Math.min(a[k], b[k]) - pad;
      box[2 * k + 1] = Math.max(a[k], b[k]) + pad;
    }
    List<Integer> found = new ArrayList<>();
    if (order.length > 0) {
      search(1, 0, order.length, box, found);
    }
    return found;
  }

  @Hot
  private void search(int node, int from, int to, double[] box, List<Integer> found) {
    for (int k = 0, at = node * box.length; k < box.length; k += 2) {
      if (!(box[k + 1] >= boxes[at + k] && box[k] <= boxes[at + k + 1])) {
        return;
      }
    }
    if (to - from == 1) {
      found.add(order[from]);
    } else {
      search(2 * node, from, (from + to) >>> 1, box, found);
      search(2 * node + 1, (from + to) >>> 1, to, box, found);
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
    if (from == to || !(distanceToBox(node, point) < best.distance)) {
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
      int at = 2 * (node * dimension + k);
      double gap = Math.max(0, Math.max(boxes[at] - point[k], point[k] - boxes[at + 1]));
      square += gap * gap;
    }
    return Math.sqrt(square);
  }
}
