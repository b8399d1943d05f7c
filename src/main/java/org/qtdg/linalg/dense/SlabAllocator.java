package org.qtdg.linalg.dense;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.qtdg.linalg.Matrix;

/**
 * Hands out long-lived matrices from large arrays, in a few streams for each thread. Matrices that
 * are used one after another then lie one after another, and the collector has few objects to move.
 */
public final class SlabAllocator {
  private static final int STREAMS = 4;
  private static final int SMALLEST = 1 << 10;

  /**
   * A slab grows to this many doubles, enough that the launcher's collector settings never copy it.
   */
  private static final int LARGEST = 3 << 16;

  private static final class Open {
    final double[][] arrays = new double[STREAMS][0];
    final int[] used = new int[STREAMS];
  }

  private final Map<Thread, Open> open = new ConcurrentHashMap<>();

  /** A matrix of zeros. */
  public Matrix matrix(int stream, int rows, int columns) {
    Open own = open.get(Thread.currentThread());
    own = own != null ? own : open.computeIfAbsent(Thread.currentThread(), thread -> new Open());
    int size = rows * columns;
    if (own.used[stream] + size > own.arrays[stream].length) {
      own.arrays[stream] =
          new double
              [Math.max(
                  size,
                  Math.min(
                      LARGEST,
                      Math.max(SMALLEST, Math.max(8 * size, 8 * own.arrays[stream].length))))];
      own.used[stream] = 0;
    }
    own.used[stream] += size;
    return new Matrix(own.arrays[stream], own.used[stream] - size, rows, columns, columns);
  }
}
