package org.qtdg.linalg.iterative;

import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.qtdg.base.Hot;
import org.qtdg.base.Workers;
import org.qtdg.linalg.BlockSparseMatrix;
import org.qtdg.linalg.Blocks;
import org.qtdg.linalg.Precision;

/**
 * A matrix as L + D + U, where L and U hold the blocks before and after the diagonal in the order
 * of a {@link SweepSchedule}.
 */
final class LduSplitting {
  final BlockSparseMatrix a;
  final int n;
  private final Precision precision;
  private final Precision ofMatrix;

  /** The size of the largest block on the diagonal. */
  private final double unit;

  private final Blocks below;
  private final Blocks above;
  private final SweepSchedule schedule;
  private final Workers workers;

  /**
   * Row i has its blocks of L from {@code starts[2 i]} on, and those of U from {@code starts[2 i +
   * 1]} on.
   */
  private final int[] starts;

  /** For each of those blocks, its block column and its edge. */
  final int[] columns;

  final int[] edges;

  /** The sweeps read the matrix in the precision {@code ofMatrix}, and new blocks in the other. */
  LduSplitting(
      BlockSparseMatrix a,
      float[][] upwind,
      Precision precision,
      Precision ofMatrix,
      Workers workers) {
    this.precision = precision;
    this.ofMatrix = ofMatrix;
    unit = IntStream.range(0, a.blockRows()).mapToDouble(i -> Math.abs(a.trace(i))).max().orElse(1);
    below = ofMatrix.of(a.lowerBlocks(), a.edges(), a.blockSize(), unit, workers);
    above =
        a.isSymmetric()
            ? below
            : ofMatrix.of(a.upperBlocks(), a.edges(), a.blockSize(), unit, workers);
    this.a = a;
    this.workers = workers;
    n = a.blockSize();
    schedule = SweepSchedule.of(a.graph(), upwind, n);
    starts = new int[2 * a.blockRows() + 1];
    columns = new int[2 * a.edges()];
    edges = new int[columns.length];
    for (int half = 0; half < 2 * a.blockRows(); half++) {
      list(half);
    }
  }

  private void list(int half) {
    int i = half / 2;
    int next = starts[half];
    for (int j : a.graph()[i]) {
      if (half % 2 == 0 ? schedule.precedes(j, i) : schedule.precedes(i, j)) {
        columns[next] = j;
        edges[next++] = a.edge(i, j);
      }
    }
    starts[half + 1] = next;
  }

  /** A block of zeros for each row, to hold an inverse. */
  Blocks newBlocks() {
    return precision.inverses(a.blockRows(), n, unit, workers);
  }

  /** The same, for the inverses of symmetric blocks. */
  Blocks newSymmetricBlocks() {
    return precision.symmetricInverses(a.blockRows(), n, unit, workers);
  }

  /** The blocks of D in the precision of L and U. */
  Blocks diagonal() {
    return ofMatrix.of(a.diagonalBlocks(), a.blockRows(), n, unit, workers);
  }

  /** Where the blocks of L in row i start. Those of U end where the next row starts. */
  int lower(int i) {
    return starts[2 * i];
  }

  /** Where the blocks of U in row i start. */
  int upper(int i) {
    return starts[2 * i + 1];
  }

  void sweep(boolean forwards, IntConsumer row) {
    schedule.sweep(forwards, workers, row);
  }

  /** Calls the body on every row, in any order. */
  void forEachRow(IntConsumer body) {
    workers.forRanges(
        a.blockRows(),
        a.rowsATask(),
        (from, to) -> {
          for (int i = from; i < to; i++) {
            body.accept(i);
          }
        });
  }

  /**
   * y += factor B x, where B is the top left corner of A_ij with this height and width, and the
   * edge joins i and j.
   */
  void multiplyAdd(
      int edge,
      int i,
      int j,
      int height,
      int width,
      double factor,
      double[] x,
      int xStart,
      double[] y,
      int yStart) {
    (i > j ? below : above).multiplyAdd(edge, i < j, height, width, factor, x, xStart, y, yStart);
  }

  /** Adds a multiple of some blocks of row i times x to y. */
  @Hot
  void addBlocks(int i, int from, int to, double factor, double[] x, double[] y) {
    for (int k = from; k < to; k++) {
      multiplyAdd(edges[k], i, columns[k], n, n, factor, x, columns[k] * n, y, i * n);
    }
  }

  /** The same for a vector of the coarse space, of which only the leading rows are given. */
  @Hot
  void addBlocks(
      int i, int from, int to, double factor, CoarseSpace coarse, double[] x, double[] y) {
    for (int k = from; k < to; k++) {
      multiplyAdd(
          edges[k],
          i,
          columns[k],
          n,
          coarse.depth(columns[k]),
          factor,
          x,
          columns[k] * coarse.depth,
          y,
          i * n);
    }
  }

  /**
   * Sets block i of x to {@code blocks.get(i)} times block i of b. The two vectors may be the same.
   */
  @Hot
  void multiply(Blocks blocks, int i, double[] b, double[] x) {
    double[] given = Arrays.copyOfRange(b, i * n, i * n + n);
    clear(x, i * n, n);
    blocks.multiplyAdd(i, false, n, n, 1, given, 0, x, i * n);
  }

  @Hot
  static void clear(double[] values, int from, int count) {
    for (int k = from; k != from + count; k++) {
      values[k] = 0;
    }
  }
}
