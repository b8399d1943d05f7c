package org.qtdg.linalg.iterative;

import java.util.Arrays;

/**
 * An order of the block rows in which each comes after those upwind of it, as far as eddies allow.
 * In that order an incomplete factorisation of pure advection is exact. Without flow it is a
 * breadth-first sweep.
 */
public final class FlowOrder {
  /**
   * A coupling affects the order only if its upwind share, which compares advection with the
   * penalty, exceeds this.
   */
  private static final float MIN_UPWIND_SHARE = 0.02f;

  private FlowOrder() {}

  /** Whether the flow has any say in the order. */
  static boolean matters(float[][] upwind) {
    for (float[] row : upwind) {
      for (float share : row) {
        if (share > MIN_UPWIND_SHARE) {
          return true;
        }
      }
    }
    return false;
  }

  /** The rows, in order. */
  public static int[] of(int[][] graph, float[][] upwind) {
    int n = graph.length;
    int[] waiting = new int[n];
    // Rows that may go next, and rows beside the finished ones that still wait for another.
    int[] ready = new int[n];
    int[] touched = new int[n];
    boolean[] queued = new boolean[n];
    boolean[] seen = new boolean[n];
    int readyEnd = 0;
    for (int i = 0; i < n; i++) {
      boolean feeds = false;
      for (int k = 0; k < graph[i].length; k++) {
        waiting[i] += graph[i][k] != i && upwind[i][k] > MIN_UPWIND_SHARE ? 1 : 0;
        feeds |= upwind[i][k] < -MIN_UPWIND_SHARE;
      }
      if (feeds && waiting[i] == 0) {
        ready[readyEnd++] = i;
        queued[i] = true;
      }
    }

    for (int done = 0, touchedStart = 0, touchedEnd = 0, any = 0; done < n; done++) {
      while (readyEnd == done) {
        int forced = touchedStart < touchedEnd ? touched[touchedStart++] : any++;
        if (!queued[forced]) {
          ready[readyEnd++] = forced;
          queued[forced] = true;
        }
      }
      int i = ready[done];

      for (int j : graph[i]) {
        if (queued[j]) {
          continue;
        }
        waiting[j] -= upwind[j][Arrays.binarySearch(graph[j], i)] > MIN_UPWIND_SHARE ? 1 : 0;
        if (waiting[j] == 0) {
          ready[readyEnd++] = j;
          queued[j] = true;
        } else if (!seen[j]) {
          touched[touchedEnd++] = j;
          seen[j] = true;
        }
      }
    }
    return ready;
  }
}
