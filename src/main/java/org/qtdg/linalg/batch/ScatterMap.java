package org.qtdg.linalg.batch;

import java.util.Arrays;
import org.qtdg.base.Hot;

/**
 * Maps a coefficient vector, sparsely and linearly, to the entries of a matrix in row-major order.
 */
public final class ScatterMap {
  int[] sources = new int[16];
  int[] targets = new int[16];
  double[] factors = new double[16];
  int size;

  /**
   * Adds a term to the map: matrix entry {@code target} gains factor times coefficient {@code
   * source}.
   */
  public void add(int target, double factor, int source) {
    if (factor == 0) {
      return;
    }
    if (size == sources.length) {
      sources = Arrays.copyOf(sources, 2 * size);
      targets = Arrays.copyOf(targets, 2 * size);
      factors = Arrays.copyOf(factors, 2 * size);
    }
    sources[size] = source;
    targets[size] = target;
    factors[size++] = factor;
  }

  @Hot
  void apply(double[] row, int start, double[] matrix, int offset) {
    for (int k = 0; k < size; k++) {
      matrix[offset + targets[k]] += factors[k] * row[start + sources[k]];
    }
  }
}
