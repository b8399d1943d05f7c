package org.qtdg.linalg.iterative;

import java.util.Arrays;
import java.util.function.IntConsumer;
import org.qtdg.base.Hot;
import org.qtdg.base.Workers;
import org.qtdg.linalg.BlockArray;
import org.qtdg.linalg.BlockSparseMatrix;
import org.qtdg.linalg.Layout;
import org.qtdg.linalg.LinearSystem;
import org.qtdg.linalg.Vectors;
import org.qtdg.linalg.dense.Lu;

/**
 * A forward sweep of block Gauss-Seidel, a correction in the coarse space, and a backward sweep.
 * With A = L + D + U in the order of the sweeps, a residual r gives
 *
 * <pre>
 *   z = (D + L)^-1 r,   e = -P (P^T A P)^-1 P^T U z,   x = (D + U)^-1 (D z - L e).
 * </pre>
 *
 * It is symmetric if A is, and exact for pure advection in the {@link FlowOrder}. The product A x
 * is (D z - L e) + L x, which takes only half of the matrix.
 */
@Hot
final class TwoLevelPreconditioner {
  private final BlockSparseMatrix a;
  private final int n;
  private final SweepSchedule schedule;
  private final BlockArray inverses;
  private final CoarseSpace coarse;
  private final Workers workers;

  /**
   * Row i has its blocks of L from {@code links[2 i]} on, and those of U from {@code links[2 i +
   * 1]} on.
   */
  private final int[] links;

  /** For each of those blocks, its block column and its edge. */
  private final int[] columns;

  private final int[] edges;

  /** For each edge, the leading rows of its part of -U z. */
  private final double[] left;

  /** For each block row, the leading rows of -U z, and then those of e. */
  private final double[] smooth;

  TwoLevelPreconditioner(
      BlockSparseMatrix a, LinearSystem.Guidance guidance, Layout layout, Workers workers) {
    this.a = a;
    this.workers = workers;
    n = a.blockSize();
    int rows = a.blockRows();
    schedule = SweepSchedule.of(a.graph(), guidance.upwind(), n);
    links = new int[2 * rows + 1];
    columns = new int[2 * a.edges()];
    edges = new int[columns.length];
    for (int half = 0; half < 2 * rows; half++) {
      link(half);
    }
    inverses = new BlockArray(rows, n, workers);
    forEachRow(i -> new Lu(a.diagonal(i).copy()).invert(inverses.get(i)));
    coarse = new CoarseSpace(a, guidance.coarse(), layout, workers);
    left = new double[a.edges() * coarse.depth];
    smooth = new double[rows * coarse.depth];
  }

  private void link(int half) {
    int i = half / 2;
    int next = links[half];
    for (int j : a.graph()[i]) {
      if (half % 2 == 0 ? schedule.precedes(j, i) : schedule.precedes(i, j)) {
        columns[next] = j;
        edges[next++] = a.edge(i, j);
      }
    }
    links[half + 1] = next;
  }

  private void forEachRow(IntConsumer body) {
    workers.forRanges(
        a.blockRows(),
        a.rowsATask(),
        (from, to) -> {
          for (int i = from; i < to; i++) {
            body.accept(i);
          }
        });
  }

  /** Fills in x and A x for a residual. */
  void apply(double[] r, double[] x, double[] product) {
    schedule.sweep(true, workers, i -> forward(i, r, x, product));
    forEachRow(this::collect);
    coarse.correct(smooth);
    schedule.sweep(false, workers, i -> backward(i, x, product));
    forEachRow(i -> addBlocks(i, 2 * i, 1, x, product));
  }

  /** Finds z and D z in one row, and what z leaves of the residual in the earlier rows. */
  private void forward(int i, double[] r, double[] z, double[] scaled) {
    System.arraycopy(r, i * n, scaled, i * n, n);
    addBlocks(i, 2 * i, -1, z, scaled);
    solveDiagonal(i, scaled, i * n, z);
    int depth = coarse.depth;
    for (int k = links[2 * i]; k < links[2 * i + 1]; k++) {
      clear(left, edges[k] * depth, depth);
      a.multiplyAdd(edges[k], columns[k], i, depth, n, -1, z, i * n, left, edges[k] * depth);
    }
  }

  private void collect(int i) {
    int depth = coarse.depth;
    clear(smooth, i * depth, depth);
    for (int k = links[2 * i + 1]; k < links[2 * i + 2]; k++) {
      Vectors.add(smooth, i * depth, 1, left, edges[k] * depth, depth);
    }
  }

  /** Turns D z into D z - L e in one row, and finds x there. */
  private void backward(int i, double[] x, double[] scaled) {
    int depth = coarse.depth;
    for (int k = links[2 * i]; k < links[2 * i + 1]; k++) {
      a.multiplyAdd(
          edges[k], i, columns[k], n, depth, -1, smooth, columns[k] * depth, scaled, i * n);
    }
    System.arraycopy(scaled, i * n, x, i * n, n);
    addBlocks(i, 2 * i + 1, -1, x, x);
    solveDiagonal(i, Arrays.copyOfRange(x, i * n, i * n + n), 0, x);
  }

  private void solveDiagonal(int i, double[] b, int start, double[] x) {
    clear(x, i * n, n);
    inverses.multiplyAdd(i, false, n, n, 1, b, start, x, i * n);
  }

  /** Adds one half of row i, L or U, times x. */
  private void addBlocks(int i, int half, double factor, double[] x, double[] y) {
    for (int k = links[half]; k < links[half + 1]; k++) {
      a.multiplyAdd(edges[k], i, columns[k], n, n, factor, x, columns[k] * n, y, i * n);
    }
  }

  private static void clear(double[] values, int from, int count) {
    for (int k = from; k < from + count; k++) {
      values[k] = 0;
    }
  }
}
