package org.qtdg.linalg;

import java.util.Arrays;
import org.qtdg.base.Buckets;

/**
 * The matrix P whose columns span a coarse space.
 *
 * @param columns for each block row, the coarse unknowns that it depends on
 * @param rows for each block row, the dense matrix on those
 * @param size the number of coarse unknowns
 */
public record Prolongation(int[][] columns, Matrix[] rows, int size) {

  /** The coarse unknowns that any of these block rows depends on, rising. */
  int[] reach(int[] blockRows) {
    int total = 0;
    for (int j : blockRows) {
      total += columns[j].length;
    }
    int[] all = new int[total];
    for (int j : blockRows) {
      total -= columns[j].length;
      System.arraycopy(columns[j], 0, all, total, columns[j].length);
    }
    return Buckets.distinct(all);
  }

  /** Adds block row i of A P, on the columns that its neighbours {@link #reach}. */
  void after(BlockMatrix a, int i, int[] reached, Matrix product, Scratch scratch) {

    for (int k = 0; k < a.columns()[i].length; k++) {
      int j = a.columns()[i][k];
      Matrix part =
          Dense.ab(a.block(i, k), rows[j], scratch.matrix(product.rows, columns[j].length));
      for (int c = 0; c < part.columns; c++) {
        product.addColumn(Arrays.binarySearch(reached, columns[j][c]), part, c);
      }
    }
  }

  /**
   * The Galerkin matrix, given for each block row P_i^T (A P)_i and the columns that this reaches.
   */
  Sparse galerkin(Matrix[] parts, int[][] reached) {
    int[] starts = new int[rows.length + 1];
    Arrays.setAll(starts, i -> i == 0 ? 0 : starts[i - 1] + columns[i - 1].length);
    int[] keys = new int[starts[rows.length]];
    int[] rowOf = new int[keys.length];
    for (int i = 0; i < rows.length; i++) {
      System.arraycopy(columns[i], 0, keys, starts[i], columns[i].length);
      Arrays.fill(rowOf, starts[i], starts[i + 1], i);
    }
    Sparse.Builder matrix = new Sparse.Builder(size, size);
    for (int[] uses : Buckets.of(keys, size)) {
      for (int use : uses) {
        Matrix part = parts[rowOf[use]];
        matrix.add(reached[rowOf[use]], part.data, part.row(use - starts[rowOf[use]]));
      }
      matrix.endRow();
    }
    return matrix.build();
  }

  /** For each coarse unknown, the centre of some block row that depends on it. */
  double[][] place(double[][] centres) {
    double[][] x = new double[centres.length][size];
    for (int i = 0; i < rows.length; i++) {
      for (int column : columns[i]) {
        for (int k = 0; k < x.length; k++) {
          x[k][column] = centres[k][i];
        }
      }
    }
    return x;
  }
}
