package org.qtdg.linalg;

import java.util.Arrays;
import org.qtdg.base.Hot;

/** A dense matrix stored by rows, or a window on one: entry (i, j) is {@code data[row(i) + j]}. */
public final class Matrix {
  public final double[] data;
  public final int rows;
  public final int columns;
  public final int offset;
  public final int stride;

  /** A matrix of zeros. */
  public Matrix(int rows, int columns) {
    this(new double[Math.multiplyExact(rows, columns)], rows, columns);
  }

  /** A matrix over the start of an existing array. */
  public Matrix(double[] data, int rows, int columns) {
    this(data, 0, rows, columns, columns);
  }

  /** A window on an array, whose rows lie {@code stride} apart. */
  public Matrix(double[] data, int offset, int rows, int columns, int stride) {
    this.data = data;
    this.offset = offset;
    this.rows = rows;
    this.columns = columns;
    this.stride = stride;
  }

  /** Where row i starts in {@link #data}. */
  public int row(int i) {
    return offset + i * stride;
  }

  public double get(int i, int j) {
    return data[row(i) + j];
  }

  public void set(int i, int j, double value) {
    data[row(i) + j] = value;
  }

  @Hot
  public void add(int i, int j, double value) {
    data[row(i) + j] += value;
  }

  /** A window that shares this matrix's entries. */
  public Matrix block(int firstRow, int firstColumn, int height, int width) {
    return new Matrix(data, row(firstRow) + firstColumn, height, width, stride);
  }

  public Matrix rows(int first, int count) {
    return block(first, 0, count, columns);
  }

  public Matrix columns(int first, int count) {
    return block(0, first, rows, count);
  }

  public boolean isContiguous() {
    return stride == columns || rows == 1;
  }

  public Matrix clear() {
    if (isContiguous()) {
      Arrays.fill(data, offset, offset + rows * columns, 0);
      return this;
    }
    for (int i = 0; i < rows; i++) {
      Arrays.fill(data, row(i), row(i) + columns, 0);
    }
    return this;
  }

  /** Takes the entries of a matrix of the same size, or the first of a larger one. */
  public Matrix assign(Matrix source) {
    if (stride == columns && source.stride == columns) {
      System.arraycopy(source.data, source.offset, data, offset, rows * columns);
      return this;
    }
    for (int i = 0; i < rows; i++) {
      System.arraycopy(source.data, source.row(i), data, row(i), columns);
    }
    return this;
  }

  @Hot
  public Matrix assignTransposed(Matrix source) {
    double[] in = source.data;
    // In strips, so that few lines of the source are needed at a time.
    for (int first = 0; first < columns; first += 8) {
      int count = Math.min(8, columns - first);
      for (int i = 0; i < rows; i++) {
        for (int to = row(i) + first, end = to + count, from = source.row(first) + i;
            to != end;
            to++, from += source.stride) {
          data[to] = in[from];
        }
      }
    }
    return this;
  }

  public Matrix copy() {
    return new Matrix(rows, columns).assign(this);
  }

  /** Adds a multiple of a matrix of the same size. */
  @Hot
  public void add(double factor, Matrix other) {
    for (int i = 0; i < rows; i++) {
      Vectors.add(data, row(i), factor, other.data, other.row(i), columns);
    }
  }

  public void swapRows(int i, int k) {
    for (int j = 0, a = row(i), b = row(k); j < columns && i != k; j++) {
      double kept = data[a + j];
      data[a + j] = data[b + j];
      data[b + j] = kept;
    }
  }

  @Hot
  public void scale(double factor) {
    for (int i = 0; i < rows; i++) {
      for (int j = row(i), end = j + columns; j < end; j++) {
        data[j] *= factor;
      }
    }
  }

  public double trace() {
    double sum = 0;
    for (int i = 0; i < rows; i++) {
      sum += get(i, i);
    }
    return sum;
  }

  /** The sum of the squares of the entries. */
  public double squaredNorm() {
    double sum = 0;
    for (int i = 0; i < rows; i++) {
      sum += Vectors.dot(data, row(i), data, row(i), columns);
    }
    return sum;
  }

  /** y += factor A x, for the vectors that start at these indices. */
  public void multiplyAdd(double factor, double[] x, int xStart, double[] y, int yStart) {
    MatrixVector.multiplyAdd(data, offset, stride, rows, columns, factor, x, xStart, y, yStart);
  }

  /** y += factor A^T x, for the vectors that start at these indices. */
  public void multiplyTransposedAdd(double factor, double[] x, int xStart, double[] y, int yStart) {
    MatrixVector.multiplyTransposedAdd(
        data, offset, stride, rows, columns, factor, x, xStart, y, yStart);
  }
}
