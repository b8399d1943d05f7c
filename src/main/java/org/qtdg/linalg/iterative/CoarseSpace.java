package org.qtdg.linalg.iterative;

import java.util.Arrays;
import org.qtdg.base.Buckets;
import org.qtdg.base.Workers;
import org.qtdg.linalg.Blocks;
import org.qtdg.linalg.Matrix;
import org.qtdg.linalg.Prolongation;
import org.qtdg.linalg.Vectors;
import org.qtdg.linalg.dense.Dense;
import org.qtdg.linalg.dense.Scratch;

/** Products with the {@link Prolongation} P. */
final class CoarseSpace {
  private CoarseSpace() {}

  /** The coarse unknowns that any of these block rows depends on, rising. */
  static int[] reach(Prolongation p, int[] blockRows) {
    int total = 0;
    for (int j : blockRows) {
      total += p.columns()[j].length;
    }
    int[] all = new int[total];
    for (int j : blockRows) {
      total -= p.columns()[j].length;
      System.arraycopy(p.columns()[j], 0, all, total, p.columns()[j].length);
    }
    return Buckets.distinct(all);
  }

  /**
   * Adds the transpose of block row i of A P, on the columns that its neighbours {@link #reach}.
   */
  static Matrix after(
      Prolongation p, Blocks a, int i, int[] reached, Matrix product, Scratch scratch) {
    for (int k = 0; k < a.columns()[i].length; k++) {
      int j = a.columns()[i][k];
      Matrix part =
          Dense.multiply(
              1,
              p.rows()[j],
              true,
              a.stored(i, k),
              !a.isMirrored(i, k),
              0,
              scratch.matrix(p.columns()[j].length, a.size()));
      for (int c = 0; c < part.rows; c++) {
        Vectors.add(
            product.data,
            product.row(Arrays.binarySearch(reached, p.columns()[j][c])),
            1,
            part.data,
            part.row(c),
            part.columns);
      }
    }
    return product;
  }

  /**
   * The Galerkin matrix, given for each block row the transpose of P_i^T (A P)_i, and the columns
   * that this reaches.
   */
  static SparseMatrix galerkin(Prolongation p, Matrix[] parts, int[][] reached, Workers workers) {
    int[] starts = new int[p.rows().length + 1];
    Arrays.setAll(starts, i -> i == 0 ? 0 : starts[i - 1] + p.columns()[i - 1].length);
    int[] keys = new int[starts[p.rows().length]];
    int[] rowOf = new int[keys.length];
    for (int i = 0; i < p.rows().length; i++) {
      System.arraycopy(p.columns()[i], 0, keys, starts[i], p.columns()[i].length);
      Arrays.fill(rowOf, starts[i], starts[i + 1], i);
    }
    int[][] uses = Buckets.of(keys, p.size());
    return SparseMatrix.of(
        p.size(),
        p.size(),
        workers,
        (matrix, row) -> {
          for (int use : uses[row]) {
            Matrix part = parts[rowOf[use]];
            matrix.add(
                reached[rowOf[use]],
                part.data,
                part.offset + use - starts[rowOf[use]],
                part.stride);
          }
        });
  }

  /** For each coarse unknown, the centre of some block row that depends on it. */
  static double[][] place(Prolongation p, double[][] centres) {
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
}
