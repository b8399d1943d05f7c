package org.qtdg.linalg.batch;

import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.qtdg.base.Hot;
import org.qtdg.linalg.Matrix;
import org.qtdg.linalg.Vectors;
import org.qtdg.linalg.dense.Dense;

/**
 * This batch of one lane multiplies through {@link Dense}. It serves high degrees, and cells with
 * too few others of their kind to batch.
 */
final class SingleMatrix extends MatrixBatch {
  private final Matrix stored;

  /** Whether this is the transpose of what is stored. */
  private final boolean flipped;

  SingleMatrix(Matrix matrix) {
    this(matrix, false);
  }

  private SingleMatrix(Matrix stored, boolean flipped) {
    super(1, flipped ? stored.columns : stored.rows, flipped ? stored.rows : stored.columns);
    this.stored = stored;
    this.flipped = flipped;
  }

  static SingleMatrix fromRows(double[][] rows) {
    int width = rows[0].length;
    Matrix matrix =
        rows.length == 1 ? new Matrix(rows[0], 1, width) : new Matrix(rows.length, width);
    for (int i = 0; i < rows.length && rows.length > 1; i++) {
      System.arraycopy(rows[i], 0, matrix.data, i * width, width);
    }
    return new SingleMatrix(matrix);
  }

  private Matrix copyTo(Matrix target) {
    return flipped ? target.assignTransposed(stored) : target.assign(stored);
  }

  private Matrix copy() {
    return copyTo(new Matrix(rows, columns));
  }

  @Override
  public Matrix lane(int lane) {
    return flipped ? copy() : stored;
  }

  @Override
  MatrixBatch stacked(MatrixBatch[] parts) {
    int height = 0;
    for (MatrixBatch part : parts) {
      height += part.rows;
    }
    Matrix all = new Matrix(height, columns);
    int next = 0;
    for (MatrixBatch part : parts) {
      next += ((SingleMatrix) part).copyTo(all.rows(next, part.rows)).rows;
    }
    return new SingleMatrix(all);
  }

  @Override
  public MatrixBatch beside(MatrixBatch right) {
    Matrix both = new Matrix(rows, columns + right.columns);
    copyTo(both.columns(0, columns));
    ((SingleMatrix) right).copyTo(both.columns(columns, right.columns));
    return new SingleMatrix(both);
  }

  @Override
  public MatrixBatch block(int i, int j, int a, int b) {
    return new SingleMatrix(flipped ? stored.block(j, i, b, a) : stored.block(i, j, a, b), flipped);
  }

  @Override
  public MatrixBatch selectColumns(int[] indices) {
    Matrix chosen = new Matrix(rows, indices.length);
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < indices.length; j++) {
        chosen.data[i * indices.length + j] = get(i, indices[j], 0);
      }
    }
    return new SingleMatrix(chosen);
  }

  @Override
  public MatrixBatch transposed() {
    return new SingleMatrix(stored, !flipped);
  }

  @Override
  public MatrixBatch times(MatrixBatch right) {
    SingleMatrix b = (SingleMatrix) right;
    Matrix product = new Matrix(rows, b.columns);
    return new SingleMatrix(
        isZero() || b.isZero()
            ? product
            : Dense.multiply(1, stored, flipped, b.stored, b.flipped, 0, product));
  }

  @Override
  public MatrixBatch symmetricProduct(MatrixBatch right) {
    return timesTransposed(right);
  }

  @Override
  public MatrixBatch plus(double factor, MatrixBatch other) {
    if (factor == 0 || other.isZero()) {
      return this;
    }
    Matrix sum = copy();
    sum.add(factor, other.lane(0));
    return new SingleMatrix(sum);
  }

  @Override
  public MatrixBatch scaled(double[] factors) {
    return scaled(factors[0]);
  }

  @Override
  public MatrixBatch scaledColumns(MatrixBatch a) {
    return new SingleMatrix(addScaled(new Matrix(rows, columns), lane(0), a.lane(0)));
  }

  @Override
  public MatrixBatch scaledColumns(MatrixBatch a, MatrixBatch other, MatrixBatch b) {
    Matrix sum = scaledColumns(a).lane(0);
    return new SingleMatrix(b.isZero() ? sum : addScaled(sum, other.lane(0), b.lane(0)));
  }

  private static Matrix addScaled(Matrix sum, Matrix matrix, Matrix factors) {
    for (int i = 0; i < sum.rows; i++) {
      addProduct(sum, i, matrix, i, factors, 0);
    }
    return sum;
  }

  /** Adds row i of A times row k of B, entry by entry, to a row of a sum. */
  @Hot
  private static void addProduct(Matrix sum, int row, Matrix a, int i, Matrix b, int k) {
    double[] to = sum.data;
    double[] x = a.data;
    double[] y = b.data;
    for (int j = 0, at = sum.row(row), left = a.row(i), right = b.row(k); j < sum.columns; j++) {
      to[at + j] += x[left + j] * y[right + j];
    }
  }

  @Override
  public MatrixBatch rowsByRecurrence(
      int height,
      IntUnaryOperator earlier,
      IntUnaryOperator variable,
      MatrixBatch x,
      @Nullable MatrixBatch other,
      @Nullable MatrixBatch y) {
    Matrix all = new Matrix(height, columns);
    copyTo(all.rows(0, 1));
    for (int a = 1; a < height; a++) {
      addProduct(all, a, all, earlier.applyAsInt(a), x.lane(0), variable.applyAsInt(a));
      if (other != null && y != null) {
        addProduct(all, a, other.lane(0), earlier.applyAsInt(a), y.lane(0), variable.applyAsInt(a));
      }
    }
    return new SingleMatrix(all);
  }

  @Override
  public MatrixBatch scatter(int height, int width, IntFunction<ScatterMap> mapOfRow) {
    Matrix source = lane(0);
    Matrix sum = new Matrix(height, width);
    for (int i = 0; i < rows; i++) {
      if (!LaneLoops.isZero(source.data, source.row(i), columns)) {
        mapOfRow.apply(i).apply(source.data, source.row(i), sum.data);
      }
    }
    return new SingleMatrix(sum);
  }

  @Override
  public MatrixBatch cholesky(double shift) {
    return new SingleMatrix(Dense.cholesky(lane(0), shift));
  }

  @Override
  public MatrixBatch solveLower(MatrixBatch right) {
    Matrix x = ((SingleMatrix) right).copy();
    Dense.solveLower(lane(0), x);
    return new SingleMatrix(x);
  }

  @Override
  public boolean isZero() {
    for (int i = 0; i < stored.rows; i++) {
      if (!LaneLoops.isZero(stored.data, stored.row(i), stored.columns)) {
        return false;
      }
    }
    return true;
  }

  @Override
  public double get(int i, int j, int lane) {
    return flipped ? stored.get(j, i) : stored.get(i, j);
  }

  @Override
  public void addTo(int lane, double[] target, int offset) {
    new Matrix(target, offset, rows, columns, columns).add(1, lane(0));
  }

  @Override
  public double[] values(int row) {
    return ((SingleMatrix) row(row)).copy().data;
  }

  @Override
  public double[] squaredNorms() {
    return new double[] {stored.squaredNorm()};
  }

  @Override
  public double[] largest() {
    return new double[] {Vectors.largest(stored.copy().data)};
  }

  @Override
  public double[] traces() {
    return new double[] {stored.trace()};
  }
}
