package org.qtdg.linalg.batch;

import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.qtdg.linalg.Matrix;
import org.qtdg.linalg.Vectors;
import org.qtdg.linalg.dense.Dense;
import org.qtdg.linalg.dense.Workspace;

/**
 * This batch of one lane multiplies through {@link Dense}, and puts its results in the {@link
 * Workspace}. It serves high degrees, and cells with too few others of their kind to batch.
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
        rows.length == 1 ? new Matrix(rows[0], 1, width) : Workspace.take(rows.length, width);
    for (int i = 0; i < rows.length && rows.length > 1; i++) {
      System.arraycopy(rows[i], 0, matrix.data, matrix.row(i), width);
    }
    return new SingleMatrix(matrix);
  }

  private Matrix copyTo(Matrix target) {
    return flipped ? target.assignTransposed(stored) : target.assign(stored);
  }

  private Matrix copy() {
    return copyTo(Workspace.take(rows, columns));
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
    Matrix all = Workspace.take(height, columns);
    int next = 0;
    for (MatrixBatch part : parts) {
      next += ((SingleMatrix) part).copyTo(all.rows(next, part.rows)).rows;
    }
    return new SingleMatrix(all);
  }

  @Override
  public MatrixBatch beside(MatrixBatch right) {
    Matrix both = Workspace.take(rows, columns + right.columns);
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
    if (flipped) {
      Matrix chosen = Workspace.take(indices.length, rows);
      for (int j = 0; j < indices.length; j++) {
        System.arraycopy(stored.data, stored.row(indices[j]), chosen.data, chosen.row(j), rows);
      }
      return new SingleMatrix(chosen, true);
    }
    Matrix chosen = Workspace.take(rows, indices.length);
    for (int i = 0; i < rows; i++) {
      RowLoops.select(chosen, i, stored, indices);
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
    Matrix product = Workspace.take(rows, b.columns);
    return new SingleMatrix(
        isZero() || b.isZero()
            ? product.clear()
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
    Matrix sum = Workspace.take(rows, columns);
    Matrix mine = lane(0);
    Matrix theirs = other.lane(0);
    for (int i = 0; i < rows; i++) {
      RowLoops.setSum(sum, i, mine, factor, theirs);
    }
    return new SingleMatrix(sum);
  }

  @Override
  public MatrixBatch scaled(double[] factors) {
    return scaled(factors[0]);
  }

  @Override
  public MatrixBatch scaled(double factor) {
    Matrix product = Workspace.take(stored.rows, stored.columns).clear();
    if (factor != 0) {
      product.add(factor, stored);
    }
    return new SingleMatrix(product, flipped);
  }

  @Override
  public MatrixBatch scaledColumns(MatrixBatch a) {
    Matrix product = Workspace.take(rows, columns);
    Matrix mine = lane(0);
    Matrix factors = a.lane(0);
    for (int i = 0; i < rows; i++) {
      RowLoops.setProduct(product, i, mine, i, factors, 0);
    }
    return new SingleMatrix(product);
  }

  @Override
  public MatrixBatch scaledColumns(MatrixBatch a, MatrixBatch other, MatrixBatch b) {
    if (b.isZero()) {
      return scaledColumns(a);
    }
    Matrix sum = Workspace.take(rows, columns);
    Matrix mine = lane(0);
    Matrix factors = a.lane(0);
    Matrix theirs = other.lane(0);
    Matrix theirFactors = b.lane(0);
    for (int i = 0; i < rows; i++) {
      RowLoops.setProducts(sum, i, mine, theirs, i, factors, theirFactors, 0);
    }
    return new SingleMatrix(sum);
  }

  @Override
  public MatrixBatch rowsByRecurrence(
      int height,
      IntUnaryOperator earlier,
      IntUnaryOperator variable,
      MatrixBatch x,
      @Nullable MatrixBatch other,
      @Nullable MatrixBatch y) {
    Matrix all = Workspace.take(height, columns);
    copyTo(all.rows(0, rows));
    Matrix factors = x.lane(0);
    for (int a = rows; a < height; a++) {
      int i = earlier.applyAsInt(a);
      int k = variable.applyAsInt(a);
      if (other != null && y != null) {
        RowLoops.setProducts(all, a, all, other.lane(0), i, factors, y.lane(0), k);
      } else {
        RowLoops.setProduct(all, a, all, i, factors, k);
      }
    }
    return new SingleMatrix(all);
  }

  @Override
  public MatrixBatch scatter(int height, int width, IntFunction<ScatterMap> mapOfRow) {
    Matrix source = lane(0);
    Matrix sum = Workspace.take(height, width).clear();
    for (int i = 0; i < rows; i++) {
      if (!LaneLoops.isZero(source.data, source.row(i), columns)) {
        mapOfRow.apply(i).apply(source.data, source.row(i), sum.data, sum.offset);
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
  public void addTriangleTo(int lane, double[] target, int offset) {
    Matrix own = lane(0);
    for (int i = 0; i < rows; i++) {
      Vectors.add(target, offset + i * (i + 1) / 2, 1, own.data, own.row(i), i + 1);
    }
  }

  @Override
  public double[] values(int row) {
    return ((SingleMatrix) row(row)).copyTo(new Matrix(1, columns)).data;
  }

  @Override
  public double[] squaredNorms() {
    return new double[] {stored.squaredNorm()};
  }

  @Override
  public double[] largest() {
    return new double[] {RowLoops.largest(stored)};
  }

  @Override
  public double[] traces() {
    return new double[] {stored.trace()};
  }
}
