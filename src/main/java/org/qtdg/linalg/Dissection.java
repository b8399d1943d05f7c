package org.qtdg.linalg;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * A nested-dissection ordering of a block matrix, as a tree of fronts, and what factoring it will
 * cost.
 */
public final class Dissection {
  /** A part with fewer unknowns than this is not split, and becomes one dense front. */
  private static final int LEAF_UNKNOWNS = 40;

  /**
   * A separator or a leaf. Block rows go by their rank in the new order.
   *
   * @param index its place in the order of elimination
   * @param first the rank of the first block row that it eliminates
   * @param count how many it eliminates
   * @param border the later block rows that this updates, rising
   * @param work the floating-point operations for it and all below it
   */
  public record Front(
      int index, int first, int count, int[] border, List<Front> children, double work) {}

  public final int[] order;
  public final int[] rank;

  /** Children come before their parent, and the root is last. */
  public final List<Front> fronts = new ArrayList<>();

  private final int[][] graph;
  private final int blockSize;
  private int ranked;

  /**
   * For the pattern {@link BlockMatrix#columns}, with block row i at the point {@code x[axis][i]}.
   */
  public Dissection(int[][] graph, double[][] x, int blockSize) {
    this.graph = graph;
    this.blockSize = blockSize;
    order = new int[graph.length];
    rank = new int[graph.length];
    List<int[]> ranges = new ArrayList<>();
    dissect(IntStream.range(0, graph.length).toArray(), new Bisection(graph, x), ranges);
    Deque<Front> finished = new ArrayDeque<>();
    int[] seenBy = new int[graph.length];
    for (int[] range : ranges) {
      List<Front> children = new ArrayList<>();
      for (int c = 0; c < range[2]; c++) {
        children.add(0, finished.pop());
      }
      finished.push(front(range[0], range[1], children, seenBy));
      fronts.add(finished.element());
    }
  }

  /** Ranks a part, and lists each front's first rank, count and number of children. */
  private void dissect(int[] part, Bisection bisection, List<int[]> ranges) {
    int[] own = part;
    int children = 0;
    if (part.length > 2 && (long) part.length * blockSize > LEAF_UNKNOWNS) {
      int[][] pieces = bisection.split(part);
      if (Math.max(pieces[0].length, pieces[1].length) < part.length) {
        own = pieces[2];
        for (int half = 0; half < 2; half++) {
          if (pieces[half].length > 0) {
            dissect(pieces[half], bisection, ranges);
            children++;
          }
        }
      }
    }
    ranges.add(new int[] {ranked, own.length, children});
    for (int v : own) {
      order[ranked] = v;
      rank[v] = ranked++;
    }
  }

  private Front front(int first, int count, List<Front> children, int[] seenBy) {
    int stamp = fronts.size() + 1;
    IntStream.Builder border = IntStream.builder();
    IntConsumer reach =
        r -> {
          if (r >= first + count && seenBy[r] != stamp) {
            seenBy[r] = stamp;
            border.add(r);
          }
        };
    double work = 0;
    for (Front child : children) {
      work += child.work;
      for (int r : child.border) {
        reach.accept(r);
      }
    }
    for (int r = first; r < first + count; r++) {
      for (int w : graph[order[r]]) {
        reach.accept(rank[w]);
      }
    }
    int[] sorted = border.build().toArray();
    Arrays.sort(sorted);
    double s = (double) count * blockSize;
    double t = (double) sorted.length * blockSize;
    work += 2 * s * (s * s / 3 + s * t + t * t);
    return new Front(fronts.size(), first, count, sorted, children, work);
  }

  public Front root() {
    return fronts.get(fronts.size() - 1);
  }

  /** The floating-point operations of the factorisation. */
  public double work() {
    return root().work;
  }

  /** The memory of the factors, with room for the largest updates. */
  public double bytes() {
    double entries = 0;
    double update = 0;
    for (Front front : fronts) {
      entries += front.count * (front.count + 2.0 * front.border.length);
      update = Math.max(update, Math.pow(front.border.length, 2));
    }
    return 8.0 * blockSize * blockSize * (entries + 4 * update);
  }
}
