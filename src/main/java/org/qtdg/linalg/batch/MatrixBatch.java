package org.qtdg.linalg.batch;

import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.qtdg.linalg.Matrix;
import org.qtdg.linalg.Vectors;
import org.qtdg.linalg.dense.Dense;

/**
 * One matrix of the same size for each of several cells or faces, which are called its lanes. It is
 * immutable, and each operation acts on all lanes, so a formula is written once, as for one matrix.
 *
 * <p>Values at points are passed interleaved: that of point q in lane l is at {@code q * lanes +
 * l}.
 */
public abstract sealed class MatrixBatch permits InterleavedBatch, SingleMatrix {
  public final int lanes;
  public final int rows;
  public final int columns;

  MatrixBatch(int lanes, int rows, int columns) {
    this.lanes = lanes;
    this.rows = rows;
    this.columns = columns;
  }

  /** The matrices whose rows are these interleaved arrays. */
  public static MatrixBatch ofRows(int lanes, double[]... rows) {
    return lanes == 1 ? SingleMatrix.fromRows(rows) : InterleavedBatch.fromRows(lanes, rows);
  }

  /** The matrices that a function gives for each lane. */
  public static MatrixBatch of(int lanes, IntFunction<Matrix> matrixOfLane) {
    return lanes == 1
        ? new SingleMatrix(matrixOfLane.apply(0))
        : InterleavedBatch.fromLanes(lanes, matrixOfLane);
  }

  /**
   * One row for each of some cells, from an array that holds {@code width} numbers for each cell.
   */
  public static MatrixBatch ofCells(double[] values, int[] cells, int width) {
    return of(cells.length, lane -> new Matrix(values, cells[lane] * width, 1, width, width));
  }

  /** The same matrix in every lane. */
  public static MatrixBatch repeat(int lanes, Matrix matrix) {
    return lanes == 1 ? new SingleMatrix(matrix) : InterleavedBatch.repeated(lanes, matrix);
  }

  public static MatrixBatch zeros(int lanes, int rows, int columns) {
    return lanes == 1
        ? new SingleMatrix(new Matrix(rows, columns))
        : new InterleavedBatch(lanes, rows, columns);
  }

  /** Some matrices below each other. */
  public static MatrixBatch stack(MatrixBatch... parts) {
    return parts[0].stacked(parts);
  }

  abstract MatrixBatch stacked(MatrixBatch[] parts);

  /** This matrix with another on its right. */
  public abstract MatrixBatch beside(MatrixBatch right);

  public abstract MatrixBatch block(int firstRow, int firstColumn, int height, int width);

  public MatrixBatch rows(int first, int count) {
    return block(first, 0, count, columns);
  }

  public MatrixBatch row(int i) {
    return rows(i, 1);
  }

  public MatrixBatch columns(int first, int count) {
    return block(0, first, rows, count);
  }

  /** The columns with these indices, in this order. */
  public abstract MatrixBatch selectColumns(int[] indices);

  /**
   * A single column repeated so many times. A matrix that has so many columns already is left as it
   * is.
   */
  public MatrixBatch spread(int count) {
    return columns == count ? this : selectColumns(new int[count]);
  }

  public abstract MatrixBatch transposed();

  public abstract MatrixBatch times(MatrixBatch right);

  /** A B^T. */
  public MatrixBatch timesTransposed(MatrixBatch right) {
    return times(right.transposed());
  }

  /** A B^T, where that is known to be symmetric, so that half of the work may be saved. */
  public abstract MatrixBatch symmetricProduct(MatrixBatch right);

  /** A + factor B. */
  public abstract MatrixBatch plus(double factor, MatrixBatch other);

  /** Each lane times a factor of its own. */
  public abstract MatrixBatch scaled(double[] factors);

  public MatrixBatch scaled(double factor) {
    return zeros(lanes, rows, columns).plus(factor, this);
  }

  /** A diag(a), for a single row a. */
  public abstract MatrixBatch scaledColumns(MatrixBatch a);

  /** A diag(a) + B diag(b), for single rows a and b. */
  public abstract MatrixBatch scaledColumns(MatrixBatch a, MatrixBatch other, MatrixBatch b);

  /**
   * The matrix R of some height that starts with these rows. With i = earlier(a) and k =
   * variable(a), row a is R_i x_k + other_i y_k, entry by entry. The second product is left out if
   * its factors are null.
   */
  public abstract MatrixBatch rowsByRecurrence(
      int height,
      IntUnaryOperator earlier,
      IntUnaryOperator variable,
      MatrixBatch x,
      @Nullable MatrixBatch other,
      @Nullable MatrixBatch y);

  /**
   * Returns the sum over rows i of {@code mapOfRow(i)} applied to row i. No map is requested for a
   * zero row.
   */
  public abstract MatrixBatch scatter(int height, int width, IntFunction<ScatterMap> mapOfRow);

  /** As {@link Dense#cholesky}. Only the lower triangle of the result may be read. */
  public abstract MatrixBatch cholesky(double shift);

  /** L^-1 B, where L is the lower triangle of this matrix. */
  public abstract MatrixBatch solveLower(MatrixBatch right);

  public abstract boolean isZero();

  public abstract double get(int i, int j, int lane);

  /** The matrix of one lane, which must not be changed. */
  public abstract Matrix lane(int lane);

  /** Adds the matrix of one lane to a matrix of the same size whose rows lie one after another. */
  public abstract void addTo(int lane, double[] target, int offset);

  /** Adds the lower triangle of one lane to numbers that hold its rows one after another. */
  public abstract void addTriangleTo(int lane, double[] target, int offset);

  /** The reverse of {@link #ofCells}: it adds each lane to the numbers of its cell. */
  public void addToCells(double[] values, int[] cells) {
    for (int lane = isZero() ? lanes : 0; lane < lanes; lane++) {
      addTo(lane, values, cells[lane] * rows * columns);
    }
  }

  /** A row as interleaved values. */
  public abstract double[] values(int row);

  /** The sum of the squares of the entries, for each lane. */
  public abstract double[] squaredNorms();

  /** The greatest absolute value in each lane, which is NaN if any entry is. */
  public abstract double[] largest();

  public double[] traces() {
    double[] sums = new double[lanes];
    for (int i = 0; i < rows; i++) {
      Vectors.add(sums, 1, block(i, i, 1, 1).values(0));
    }
    return sums;
  }
}
