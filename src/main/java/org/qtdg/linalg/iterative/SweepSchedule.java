package org.qtdg.linalg.iterative;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.qtdg.base.Buckets;
import org.qtdg.base.SpinWait;
import org.qtdg.base.Workers;

/**
 * Runs a sweep over block rows on several threads, with the result of running it in order. The
 * order goes level by level, where a level is one more than that of the earlier neighbours. It is
 * cut into tasks, and each waits only for those that hold its neighbours, which are mostly long
 * done.
 */
final class SweepSchedule {
  /**
   * A task's diagonal blocks hold up to about this many entries, so that its rows fit a core's
   * cache.
   */
  private static final int TASK = 8192;

  /** With fewer entries on the diagonal of a task, threads would only wait for each other. */
  private static final int WORTH_A_THREAD = 400;

  /**
   * Keeping rows together in runs costs about a tenth more iterations, and saves time in reading
   * memory. Runs shorter than this saved less than they cost.
   */
  private static final int SHORTEST = 16;

  private final int[] sequence;
  private final int[] position;
  private final int length;
  private final boolean shared;

  /** For each task, those that it has neighbours in. */
  private final int[][] touched;

  /**
   * In the {@link FlowOrder}, for blocks of this size. Where no flow decides it, rows stay together
   * in runs, as they lie in memory.
   */
  static SweepSchedule of(int[][] graph, float[][] upwind, int size) {
    int most = Math.max(1, TASK / (size * size));
    int run = Math.min(most, graph.length / 256);
    if (run < SHORTEST || FlowOrder.matters(upwind)) {
      int[][] levels = levels(graph, FlowOrder.of(graph, upwind));
      int length = Math.max(1, Math.min(most, graph.length / levels.length / 4));
      boolean shared = length * size * size >= WORTH_A_THREAD;
      return new SweepSchedule(
          graph,
          Arrays.stream(levels).flatMapToInt(Arrays::stream).toArray(),
          shared ? length : most,
          shared);
    }
    int[] plain = IntStream.range(0, graph.length).toArray();
    int[][] runs = touched(graph, plain, plain, run);
    float[][] still = Arrays.stream(runs).map(row -> new float[row.length]).toArray(float[][]::new);
    // The last run may be short, and so goes last.
    IntStream order =
        Arrays.stream(levels(runs, FlowOrder.of(runs, still)))
            .flatMapToInt(Arrays::stream)
            .filter(k -> k < runs.length - 1);
    return new SweepSchedule(
        graph,
        IntStream.concat(order, IntStream.of(runs.length - 1))
            .flatMap(k -> IntStream.range(k * run, Math.min(graph.length, (k + 1) * run)))
            .toArray(),
        run,
        true);
  }

  private SweepSchedule(int[][] graph, int[] sequence, int length, boolean shared) {
    this.sequence = sequence;
    this.length = length;
    this.shared = shared;
    position = new int[sequence.length];
    for (int at = 0; at < sequence.length; at++) {
      position[sequence[at]] = at;
    }
    touched = touched(graph, sequence, position, length);
  }

  private static int[][] levels(int[][] graph, int[] order) {
    int[] level = new int[order.length];
    Arrays.fill(level, -1);
    int depth = 0;
    for (int i : order) {
      int highest = -1;
      for (int j : graph[i]) {
        highest = Math.max(highest, level[j]);
      }
      level[i] = highest + 1;
      depth = Math.max(depth, highest + 2);
    }
    return Buckets.of(level, depth);
  }

  /** Cuts the sequence into pieces of this length, and lists the pieces that each is coupled to. */
  private static int[][] touched(int[][] graph, int[] sequence, int[] position, int length) {
    int[][] pieces = new int[(sequence.length + length - 1) / length][];
    int[] seenBy = new int[pieces.length];
    int[] found = new int[pieces.length];
    for (int piece = 0; piece < pieces.length; piece++) {
      int count = 0;
      for (int at = piece * length; at < Math.min(sequence.length, (piece + 1) * length); at++) {
        for (int j : graph[sequence[at]]) {
          if (seenBy[position[j] / length] != piece + 1) {
            seenBy[position[j] / length] = piece + 1;
            found[count++] = position[j] / length;
          }
        }
      }
      pieces[piece] = Buckets.distinct(Arrays.copyOf(found, count));
    }
    return pieces;
  }

  /** Whether row i comes before row j. */
  boolean precedes(int i, int j) {
    return position[i] < position[j];
  }

  /**
   * Calls the body on each row, after those of its neighbours that come first in this direction.
   */
  void sweep(boolean forwards, Workers workers, IntConsumer body) {
    AtomicIntegerArray done = new AtomicIntegerArray(touched.length);
    workers.forRanges(
        touched.length,
        shared ? 1 : touched.length,
        (from, to) -> {
          for (int step = from; step < to; step++) {
            int task = forwards ? step : touched.length - 1 - step;
            try {
              for (int other : touched[task]) {
                if (forwards ? other < task : other > task) {
                  await(done, other);
                }
              }
              run(task, forwards, body);
            } finally {
              // A task that fails must not leave the others waiting.
              done.set(task, 1);
            }
          }
        });
  }

  private void run(int task, boolean forwards, IntConsumer body) {
    int from = task * length;
    int to = Math.min(sequence.length, from + length);
    for (int k = from; k < to; k++) {
      body.accept(sequence[forwards ? k : from + to - 1 - k]);
    }
  }

  private static void await(AtomicIntegerArray done, int task) {
    while (done.get(task) == 0 && !SpinWait.until(() -> done.get(task) != 0)) {
      LockSupport.parkNanos(1);
    }
  }
}
