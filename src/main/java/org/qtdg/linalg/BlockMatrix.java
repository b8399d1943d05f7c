package org.qtdg.linalg;

import java.util.Arrays;

/**
 * A sparse matrix of dense square blocks of one size, whose pattern is symmetric.
 *
 * @param blockSize the rows and columns of a block
 * @param columns for each block row, the block columns that it holds, rising, the diagonal included
 * @param rows for each block row, those blocks side by side
 */
public record BlockMatrix(int blockSize, int[][] columns, Matrix[] rows) implements BlockRows {

  @Override
  public int blockRows() {
    return rows.length;
  }

  /** The number of unknowns. */
  public int size() {
    return rows.length * blockSize;
  }

  /** The k-th block that block row i holds. */
  public Matrix block(int i, int k) {
    return rows[i].columns(k * blockSize, blockSize);
  }

  /** Where block column j stands in block row i. */
  public int position(int i, int j) {
    return Arrays.binarySearch(columns[i], j);
  }

  @Override
  public void multiplyRow(int i, double factor, double[] x, double[] y) {
    for (int k = 0; k < columns[i].length; k++) {
      block(i, k).multiplyAdd(factor, x, columns[i][k] * blockSize, y, i * blockSize);
    }
  }
}
