package org.qtdg.linalg;

import java.util.Arrays;
import org.qtdg.base.QuickSelect;

/** Splits a part of a graph, whose vertices are points, into two halves and a small separator. */
final class Bisection {
  private static final byte OUTSIDE = 0;
  private static final byte LEFT = 1;
  private static final byte RIGHT = 2;
  private static final byte SEPARATOR = 3;

  /** Only parts with more vertices than this try several cutting directions and improve the cut. */
  private static final int WORTH_A_SEARCH = 150;

  private final int[][] graph;
  private final double[][] x;
  private final byte[] side;
  private final double[] key;

  Bisection(int[][] graph, double[][] x) {
    this.graph = graph;
    this.x = x;
    side = new byte[graph.length];
    key = new double[graph.length];
  }

  /** The left half, the right half and the separator, for the best of a few cutting planes. */
  int[][] split(int[] part) {
    double[] best = new double[x.length];
    best[QuickSelect.longestAxis(part, 0, part.length, x)] = 1;
    if (part.length > WORTH_A_SEARCH) {
      int least = Integer.MAX_VALUE;
      // The axes and the diagonals: the digits -1, 0, 1 of each number up to half of 3^d.
      for (int code = 1; code <= (int) Math.pow(3, x.length) / 2; code++) {
        double[] direction = new double[x.length];
        for (int k = 0, rest = code; k < x.length; k++, rest = (rest + 1) / 3) {
          direction[k] = (rest + 1) % 3 - 1;
        }
        int size = cut(part, direction);
        if (size < least) {
          least = size;
          best = direction;
        }
      }
    }
    cut(part, best);
    int[][] pieces = {select(part, LEFT), select(part, RIGHT), select(part, SEPARATOR)};
    for (int v : part) {
      side[v] = OUTSIDE;
    }
    return pieces;
  }

  /**
   * Marks the sides of the median plane across a direction, and returns the separator's size, or
   * more if the halves are far from equal.
   */
  private int cut(int[] part, double[] direction) {
    for (int v : part) {
      key[v] = 0;
      for (int k = 0; k < x.length; k++) {
        key[v] += direction[k] * x[k][v];
      }
    }
    QuickSelect.split(part, 0, part.length, part.length / 2, key);
    for (int i = 0; i < part.length; i++) {
      side[part[i]] = i < part.length / 2 ? LEFT : RIGHT;
    }
    // Smooth the jagged cut, then cover its edges: first by the vertices that cover several.
    for (int i = 0; i < part.length && part.length > WORTH_A_SEARCH; i++) {
      int v = part[i];
      if (across(v) > count(v, side[v]) - 1) {
        side[v] = opposite(v);
      }
    }
    // A plane along a slender part leaves its cells mixed, and smoothing then moves all to one
    // side.
    int left = select(part, LEFT).length;
    int size = 8 * Math.min(left, part.length - left) < part.length ? part.length : 0;
    for (int least = 2; least >= 1; least--) {
      for (int v : part) {
        if (side[v] != SEPARATOR
            && (side[v] == LEFT || graph[v].length <= 5)
            && across(v) >= least) {
          side[v] = SEPARATOR;
          size++;
        }
      }
    }
    return size;
  }

  private byte opposite(int v) {
    return side[v] == LEFT ? RIGHT : LEFT;
  }

  private int across(int v) {
    return count(v, opposite(v));
  }

  private int count(int v, byte wanted) {
    int count = 0;
    for (int w : graph[v]) {
      count += side[w] == wanted ? 1 : 0;
    }
    return count;
  }

  private int[] select(int[] part, byte wanted) {
    int[] chosen = new int[part.length];
    int count = 0;
    for (int v : part) {
      if (side[v] == wanted) {
        chosen[count++] = v;
      }
    }
    return Arrays.copyOf(chosen, count);
  }
}
