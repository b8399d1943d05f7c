package org.qtdg.linalg.dense;

import java.util.Deque;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import org.qtdg.linalg.Matrix;

/**
 * Lends short-lived matrices to any thread. Large garbage lingers until a full collection, so their
 * arrays are used again, by sizes that are rounded up to three binary digits.
 */
public final class MatrixPool {
  /**
   * Arrays longer than this are neither rounded up nor reused, since they are rare and take much
   * memory.
   */
  private static final int LARGEST = 1 << 22;

  private final Map<Integer, Deque<double[]>> free = new ConcurrentHashMap<>();

  /** A matrix of zeros. */
  public Matrix zeros(int rows, int columns) {
    return (long) rows * columns > LARGEST
        ? new Matrix(rows, columns)
        : take(rows, columns).clear();
  }

  /** A matrix with arbitrary entries. */
  public Matrix take(int rows, int columns) {
    if ((long) rows * columns > LARGEST) {
      return new Matrix(rows, columns);
    }
    int step = Math.max(1, Integer.highestOneBit(rows * columns) / 4);
    int length = (rows * columns + step - 1) / step * step;
    double[] used = stock(length).poll();
    return new Matrix(used != null ? used : new double[length], rows, columns);
  }

  public void giveBack(Matrix taken) {
    if (taken.data.length <= LARGEST) {
      stock(taken.data.length).push(taken.data);
    }
  }

  private Deque<double[]> stock(int length) {
    return free.computeIfAbsent(length, key -> new ConcurrentLinkedDeque<>());
  }
}
