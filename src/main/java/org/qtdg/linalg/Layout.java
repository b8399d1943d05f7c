package org.qtdg.linalg;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The pattern of a block matrix and where its rows lie in space, which is known before it is
 * assembled.
 */
public final class Layout {
  private final int[][] graph;
  private final double[][] centres;
  private final int blockSize;
  private @Nullable Dissection dissection;

  /** For the pattern {@link BlockMatrix#columns}, with block row i at {@code centres[axis][i]}. */
  public Layout(int[][] graph, double[][] centres, int blockSize) {
    this.graph = graph;
    this.centres = centres;
    this.blockSize = blockSize;
  }

  public int[][] graph() {
    return graph;
  }

  public double[][] centres() {
    return centres;
  }

  public int blockSize() {
    return blockSize;
  }

  /** Returns the number of scalar entries in all blocks of the matrix. */
  public double entries() {
    return (double) blockSize * blockSize * Arrays.stream(graph).mapToLong(row -> row.length).sum();
  }

  /** Returns the nested-dissection ordering, which is computed on first use. */
  public synchronized Dissection dissection() {
    if (dissection == null) {
      dissection = new Dissection(graph, centres, blockSize);
    }
    return dissection;
  }
}
