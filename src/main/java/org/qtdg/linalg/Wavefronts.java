package org.qtdg.linalg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.qtdg.base.Buckets;
import org.qtdg.base.Workers;

/**
 * Runs a sweep over block rows on all threads, with the result of running it in order. A row's
 * level is one more than that of its earlier neighbours, and the rows of a level do not depend on
 * each other.
 */
final class Wavefronts {
  /** Pieces of levels, in order. */
  private final int[][] tasks;

  /** For each task, the first task of its level and the first of the next. */
  private final int[] levelStart;

  private final int[] levelEnd;

  Wavefronts(int[][] graph, int[] rank, int rowsATask) {
    int[] order = new int[rank.length];
    for (int i = 0; i < rank.length; i++) {
      order[rank[i]] = i;
    }
    int[] level = new int[rank.length];
    int depth = 0;
    for (int i : order) {
      for (int j : graph[i]) {
        level[i] = rank[j] < rank[i] ? Math.max(level[i], level[j] + 1) : level[i];
      }
      depth = Math.max(depth, level[i] + 1);
    }
    List<int[]> pieces = new ArrayList<>();
    levelStart = new int[rank.length];
    levelEnd = new int[rank.length];
    for (int[] rows : Buckets.of(level, depth)) {
      int start = pieces.size();
      int count = rows.length < 2 * rowsATask ? 1 : 2 * (rows.length / (2 * rowsATask));
      for (long k = 0; k < count; k++) {
        pieces.add(
            Arrays.copyOfRange(
                rows, (int) (k * rows.length / count), (int) ((k + 1) * rows.length / count)));
      }
      Arrays.fill(levelStart, start, pieces.size(), start);
      Arrays.fill(levelEnd, start, pieces.size(), pieces.size());
    }
    tasks = pieces.toArray(int[][]::new);
  }

  void sweep(boolean forwards, Workers workers, Consumer<int[]> body) {
    AtomicInteger done = new AtomicInteger();
    workers.forEach(
        tasks.length,
        step -> {
          int task = forwards ? step : tasks.length - 1 - step;
          int needed = forwards ? levelStart[task] : tasks.length - levelEnd[task];
          // A level lasts microseconds, far less than it takes to put a thread to sleep.
          for (int spins = 0; done.get() < needed; spins++) {
            if (spins < 500) {
              Thread.onSpinWait();
            } else {
              java.util.concurrent.locks.LockSupport.parkNanos(1);
            }
          }
          try {
            body.accept(tasks[task]);
          } finally {
            done.incrementAndGet();
          }
        });
  }
}
