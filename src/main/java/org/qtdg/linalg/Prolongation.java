package org.qtdg.linalg;

import java.util.Arrays;
import java.util.List;
import org.qtdg.base.Buckets;
import org.qtdg.base.Workers;

/**
 * The matrix P whose columns span a coarse space.
 *
 * @param columns for each block row, the coarse unknowns that it depends on
 * @param rows for each block row, the dense matrix on those
 * @param size the number of coarse unknowns
 */
public record Prolongation(int[][] columns, Matrix[] rows, int size) {
  /** Adds factor times block row i of P y to the vector that starts at this index. */
  void multiplyAdd(int i, double factor, double[] y, double[] x, int start) {
    Matrix row = rows[i];
    int[] used = columns[i];
    for (int r = 0; r < row.rows; r++) {
      double sum = 0;
      for (int k = 0, first = row.row(r); k < used.length; k++) {
        sum += row.data[first + k] * y[used[k]];
      }
      x[start + r] += factor * sum;
    }
  }

  /** P^T x, summed in fixed ranges so that the number of threads does not matter. */
  double[] restrict(double[] x, Workers workers) {
    List<double[]> parts =
        workers.mapRanges(
            rows.length,
            Math.max(512, rows.length / 4 + 1),
            (from, to) -> {
              double[] y = new double[size];
              for (int i = from; i < to; i++) {
                restrict(i, x, y);
              }
              return y;
            });
    parts.subList(1, parts.size()).forEach(part -> Vectors.add(parts.get(0), 1, part));
    return parts.get(0);
  }

  private void restrict(int i, double[] x, double[] y) {
    Matrix row = rows[i];
    for (int k = 0; k < row.columns; k++) {
      double sum = 0;
      for (int r = 0, at = row.row(0) + k; r < row.rows; r++, at += row.stride) {
        sum += row.data[at] * x[i * row.rows + r];
      }
      y[columns[i][k]] += sum;
    }
  }

  /** A P, which has the same form. */
  Prolongation after(BlockMatrix a, Workers workers) {
    int[][] reached = new int[rows.length][];
    Matrix[] products = new Matrix[rows.length];
    workers.forRanges(
        rows.length,
        a.rowsATask(),
        (from, to) -> {
          for (int i = from; i < to; i++) {
            reached[i] = union(a.columns()[i]);
            Matrix gathered = Scratch.reset().zeros(a.rows()[i].columns, reached[i].length);
            for (int k = 0; k < a.columns()[i].length; k++) {
              spread(
                  a.columns()[i][k], reached[i], gathered.rows(k * a.blockSize(), a.blockSize()));
            }
            products[i] =
                Dense.ab(a.rows()[i], gathered, new Matrix(a.blockSize(), reached[i].length));
          }
        });
    return new Prolongation(reached, products, size);
  }

  private int[] union(int[] blockRows) {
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

  private void spread(int j, int[] reached, Matrix target) {
    for (int k = 0; k < columns[j].length; k++) {
      int column = Arrays.binarySearch(reached, columns[j][k]);
      for (int r = 0; r < target.rows; r++) {
        target.add(r, column, rows[j].get(r, k));
      }
    }
  }

  /** The Galerkin matrix P^T (A P), given A P. */
  Sparse galerkin(Prolongation product) {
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
        addRow(rowOf[use], use - starts[rowOf[use]], product, matrix);
      }
      matrix.endRow();
    }
    return matrix.build();
  }

  private void addRow(int i, int k, Prolongation product, Sparse.Builder matrix) {
    for (int c = 0; c < product.columns[i].length; c++) {
      double sum = 0;
      for (int r = 0; r < rows[i].rows; r++) {
        sum += rows[i].get(r, k) * product.rows[i].get(r, c);
      }
      matrix.add(product.columns[i][c], sum);
    }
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
