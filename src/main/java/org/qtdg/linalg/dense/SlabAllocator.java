package org.qtdg.linalg.dense;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.qtdg.linalg.Matrix;

/**
 * Hands out long-lived matrices from large arrays, one for each thread, so that the collector has
 * few objects to move.
 */
public final class SlabAllocator {
  /** The first slab has this many numbers, so that a small problem takes little memory. */
  private static final int SMALLEST = 1 << 10;

  /**
   * Slabs grow to this size, at which the launcher's settings let the collector leave them in
   * place.
   */
  private static final int LARGEST = 3 << 16;

  private static final class Slab {
    double[] numbers = {};
    int used;
  }

  private final Map<Thread, Slab> open = new ConcurrentHashMap<>();

  /** A matrix of zeros. */
  public Matrix matrix(int rows, int columns) {
    Slab slab = open.computeIfAbsent(Thread.currentThread(), thread -> new Slab());
    int size = rows * columns;
    if (slab.used + size > slab.numbers.length) {
      int grown = Math.max(SMALLEST, 8 * Math.max(size, slab.numbers.length));
      slab.numbers = new double[Math.max(size, Math.min(LARGEST, grown))];
      slab.used = 0;
    }
    slab.used += size;
    return new Matrix(slab.numbers, slab.used - size, rows, columns, columns);
  }
}
