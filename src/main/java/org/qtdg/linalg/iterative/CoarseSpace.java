package org.qtdg.linalg.iterative;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.qtdg.base.Buckets;
import org.qtdg.base.Hot;
import org.qtdg.base.Workers;
import org.qtdg.linalg.BlockSparseMatrix;
import org.qtdg.linalg.Layout;
import org.qtdg.linalg.Matrix;
import org.qtdg.linalg.Prolongation;
import org.qtdg.linalg.Vectors;

/**
 * The coarse space of the two-level preconditioner, which the columns of a {@link Prolongation} P
 * span. A block of P may have fewer rows than a block of the matrix: the others are zero. That is
 * so where a cell's first basis functions are the linear ones, and it saves most of the work.
 */
final class CoarseSpace {
  /**
   * The operations that factoring a coarse matrix may take, for each entry of the fine one: about
   * as long as the iteration takes.
   */
  private static final double FACTORING_BUDGET = 1000;

  /**
   * Continuous functions have no jumps, so most couplings between cells cancel. This share of the
   * diagonal is their rounding error.
   */
  private static final double CANCELLED = 1e-12;

  /**
   * The restriction is summed in so many fixed parts, so that it does not depend on the number of
   * threads.
   */
  private static final int PARTS = 4;

  /** The most rows of any block of P. */
  final int depth;

  private final Prolongation p;
  private final Workers workers;
  private final UnaryOperator<double[]> inverse;

  CoarseSpace(
      BlockSparseMatrix a, Prolongation p, Layout layout, boolean anisotropic, Workers workers) {
    this.p = p;
    this.workers = workers;
    int most = 0;
    for (Matrix block : p.rows()) {
      most = Math.max(most, block.rows);
    }
    depth = most;
    SparseMatrix coarse = galerkin(a).without(CANCELLED);
    double[][] x = places(layout.centres());
    double budget = FACTORING_BUDGET * layout.entries();
    // Aggregation copes badly with thin cells, and a thin part is cheap to factor.
    inverse =
        (anisotropic
                ? AlgebraicMultigrid.factored(coarse, x, budget, workers)
                : Optional.<UnaryOperator<double[]>>empty())
            .orElseGet(() -> AlgebraicMultigrid.of(coarse, x, budget, workers));
  }

  /** The rows of the block of P in one block row. */
  int depth(int i) {
    return p.rows()[i].rows;
  }

  /** P^T A P. */
  private SparseMatrix galerkin(BlockSparseMatrix a) {
    int[] starts = new int[p.rows().length + 1];
    for (int i = 0; i < p.rows().length; i++) {
      starts[i + 1] = starts[i] + p.columns()[i].length;
    }
    int[] unknownOf = new int[starts[p.rows().length]];
    int[] rowOf = new int[unknownOf.length];
    for (int i = 0; i < p.rows().length; i++) {
      System.arraycopy(p.columns()[i], 0, unknownOf, starts[i], p.columns()[i].length);
      Arrays.fill(rowOf, starts[i], starts[i + 1], i);
    }
    int[][] uses = Buckets.of(unknownOf, p.size());
    return SparseMatrix.of(
        p.size(),
        p.size(),
        workers,
        (matrix, row) -> {
          double[] tested = new double[depth];
          for (int use : uses[row]) {
            addCell(a, rowOf[use], use - starts[rowOf[use]], tested, matrix);
          }
        });
  }

  /** Adds v^T A P to a coarse row, where v is one column of P in block row i. */
  @Hot
  private void addCell(
      BlockSparseMatrix a, int i, int column, double[] tested, SparseMatrix.Builder row) {
    Matrix own = p.rows()[i];
    for (int j : a.graph()[i]) {
      Matrix theirs = p.rows()[j];
      Matrix block = a.corner(i, j, own.rows);
      for (int l = 0; l < theirs.rows; l++) {
        tested[l] =
            j > i
                ? dot(block.data, block.row(l), 1, own, column)
                : dot(block.data, block.offset + l, block.stride, own, column);
      }
      for (int c = 0; c < theirs.columns; c++) {
        row.add(p.columns()[j][c], dot(tested, 0, 1, theirs, c));
      }
    }
  }

  /** The product of a column of a block of P with the entries of x that lie a step apart. */
  @Hot
  private static double dot(double[] x, int start, int step, Matrix block, int column) {
    double sum = 0;
    for (int k = block.offset + column, end = k + block.rows * block.stride, at = start;
        k != end;
        k += block.stride, at += step) {
      sum += block.data[k] * x[at];
    }
    return sum;
  }

  /** For each coarse unknown, the centre of some block row that depends on it. */
  private double[][] places(double[][] centres) {
    double[][] x = new double[centres.length][p.size()];
    for (int i = 0; i < p.rows().length; i++) {
      for (int column : p.columns()[i]) {
        for (int k = 0; k < x.length; k++) {
          x[k][column] = centres[k][i];
        }
      }
    }
    return x;
  }

  /**
   * Overwrites a residual r with P (P^T A P)^-1 P^T r. Both hold the first {@link #depth} numbers
   * of each block row.
   */
  void correct(double[] r) {
    int rows = p.rows().length;
    List<double[]> parts =
        workers.mapRanges(
            rows,
            rows / PARTS + 1,
            (from, to) -> {
              double[] sum = new double[p.size()];
              for (int i = from; i < to; i++) {
                restrict(i, r, sum);
              }
              return sum;
            });
    parts.subList(1, parts.size()).forEach(part -> Vectors.add(parts.get(0), 1, part));
    double[] y = inverse.apply(parts.get(0));
    workers.forRanges(
        rows,
        rows / PARTS + 1,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            prolong(i, y, r);
          }
        });
  }

  @Hot
  private void restrict(int i, double[] r, double[] coarse) {
    Matrix block = p.rows()[i];
    int[] unknowns = p.columns()[i];
    for (int c = 0; c != unknowns.length; c++) {
      coarse[unknowns[c]] += dot(r, i * depth, 1, block, c);
    }
  }

  @Hot
  private void prolong(int i, double[] coarse, double[] x) {
    Matrix block = p.rows()[i];
    int[] unknowns = p.columns()[i];
    for (int k = 0; k != depth; k++) {
      double sum = 0;
      for (int c = 0; k < block.rows && c != unknowns.length; c++) {
        sum += block.get(k, c) * coarse[unknowns[c]];
      }
      x[i * depth + k] = sum;
    }
  }
}
