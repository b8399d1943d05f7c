package org.qtdg.linalg.batch;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.qtdg.base.Hot;
import org.qtdg.geometry.Points;
import org.qtdg.linalg.Matrix;
import org.qtdg.linalg.Vectors;
import org.qtdg.linalg.dense.Dense;

/**
 * A batch that keeps each entry as an array over the lanes, so that the processor works on several
 * cells in one instruction. An entry that is zero in all lanes is null and costs nothing, which
 * makes use of whatever sparsity the coefficients leave. Batches share their arrays freely.
 */
final class InterleavedBatch extends MatrixBatch {
  /** Entry (i, j) is at {@code offset + i * rowStep + j * columnStep}. */
  private final double[] @Nullable [] entries;

  private final int offset;
  private final int rowStep;
  private final int columnStep;

  /** A batch of zeros, to be filled in before it is handed on. */
  InterleavedBatch(int lanes, int rows, int columns) {
    this(lanes, rows, columns, new double[rows * columns][], 0, columns, 1);
  }

  private InterleavedBatch(
      int lanes,
      int rows,
      int columns,
      double[] @Nullable [] entries,
      int offset,
      int rowStep,
      int columnStep) {
    super(lanes, rows, columns);
    this.entries = entries;
    this.offset = offset;
    this.rowStep = rowStep;
    this.columnStep = columnStep;
  }

  private int at(int i, int j) {
    return offset + i * rowStep + j * columnStep;
  }

  double @Nullable [] entry(int i, int j) {
    return entries[at(i, j)];
  }

  /** An entry of a batch that is being filled in, which is made if it is null. */
  private double[] open(int index) {
    double[] entry = entries[index];
    if (entry == null) {
      entry = new double[lanes];
      entries[index] = entry;
    }
    return entry;
  }

  static InterleavedBatch fromRows(int lanes, double[][] rows) {
    InterleavedBatch batch = new InterleavedBatch(lanes, rows.length, rows[0].length / lanes);
    for (int i = 0; i < batch.rows; i++) {
      for (int j = 0; j < batch.columns; j++) {
        if (!LaneLoops.isZero(rows[i], j * lanes, lanes)) {
          batch.entries[batch.at(i, j)] = Arrays.copyOfRange(rows[i], j * lanes, (j + 1) * lanes);
        }
      }
    }
    return batch;
  }

  static InterleavedBatch fromLanes(int lanes, IntFunction<Matrix> matrixOfLane) {
    Matrix first = matrixOfLane.apply(0);
    InterleavedBatch batch = new InterleavedBatch(lanes, first.rows, first.columns);
    for (int lane = 0; lane < lanes; lane++) {
      batch.setLane(lane, lane == 0 ? first : matrixOfLane.apply(lane));
    }
    return batch;
  }

  void setLane(int lane, Matrix matrix) {
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        if (matrix.get(i, j) != 0) {
          open(i * columns + j)[lane] = matrix.get(i, j);
        }
      }
    }
  }

  static InterleavedBatch repeated(int lanes, Matrix matrix) {
    InterleavedBatch batch = new InterleavedBatch(lanes, matrix.rows, matrix.columns);
    for (int k = 0; k < batch.entries.length; k++) {
      double value = matrix.get(k / batch.columns, k % batch.columns);
      if (value != 0) {
        Arrays.fill(batch.open(k), value);
      }
    }
    return batch;
  }

  /**
   * Sets the entries of one lane that have these indices, from values that lie one after another.
   */
  @Hot
  void setLane(int lane, int[] indices, double[] values, int start) {
    for (int k = 0; k < indices.length; k++) {
      open(indices[k])[lane] = values[start + k];
    }
  }

  @Override
  MatrixBatch stacked(MatrixBatch[] parts) {
    int height = 0;
    for (MatrixBatch part : parts) {
      height += part.rows;
    }
    InterleavedBatch all = new InterleavedBatch(lanes, height, columns);
    int next = 0;
    for (MatrixBatch part : parts) {
      all.paste((InterleavedBatch) part, next);
      next += part.rows * columns;
    }
    return all;
  }

  @Override
  public MatrixBatch beside(MatrixBatch right) {
    InterleavedBatch both = new InterleavedBatch(lanes, rows, columns + right.columns);
    both.paste(this, 0);
    both.paste((InterleavedBatch) right, columns);
    return both;
  }

  /** Takes the entries of a part, whose top left corner goes to this index. */
  private void paste(InterleavedBatch part, int corner) {
    for (int i = 0; i < part.rows; i++) {
      if (part.columnStep == 1) {
        System.arraycopy(part.entries, part.at(i, 0), entries, corner + i * columns, part.columns);
      } else {
        for (int j = 0; j < part.columns; j++) {
          entries[corner + i * columns + j] = part.entry(i, j);
        }
      }
    }
  }

  @Override
  public MatrixBatch block(int firstRow, int firstColumn, int height, int width) {
    return new InterleavedBatch(
        lanes, height, width, entries, at(firstRow, firstColumn), rowStep, columnStep);
  }

  @Override
  public MatrixBatch selectColumns(int[] indices) {
    InterleavedBatch chosen = new InterleavedBatch(lanes, rows, indices.length);
    for (int k = 0; k < chosen.entries.length; k++) {
      chosen.entries[k] = entry(k / indices.length, indices[k % indices.length]);
    }
    return chosen;
  }

  @Override
  public MatrixBatch transposed() {
    return new InterleavedBatch(
        lanes,
        /* rows= */ columns,
        /* columns= */ rows,
        entries,
        offset,
        /* rowStep= */ columnStep,
        /* columnStep= */ rowStep);
  }

  @Override
  public MatrixBatch times(MatrixBatch right) {
    InterleavedBatch product = new InterleavedBatch(lanes, rows, right.columns);
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < right.columns; j++) {
        product.entries[i * right.columns + j] = dot(i, (InterleavedBatch) right, j, columns);
      }
    }
    return product;
  }

  /** The first {@code count} entries of row i times those of another batch's column j. */
  private double @Nullable [] dot(int i, InterleavedBatch right, int j, int count) {
    return LaneLoops.dot(
        entries, at(i, 0), columnStep, right.entries, right.at(0, j), right.rowStep, count);
  }

  @Override
  public MatrixBatch symmetricProduct(MatrixBatch right) {
    InterleavedBatch product = new InterleavedBatch(lanes, rows, rows);
    InterleavedBatch factor = (InterleavedBatch) right.transposed();
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j <= i; j++) {
        product.entries[i * rows + j] = dot(i, factor, j, columns);
        product.entries[j * rows + i] = product.entries[i * rows + j];
      }
    }
    return product;
  }

  @Override
  public MatrixBatch plus(double factor, MatrixBatch other) {
    if (factor == 0 || other.isZero()) {
      return this;
    }
    InterleavedBatch sum = new InterleavedBatch(lanes, rows, columns);
    for (int k = 0; k < sum.entries.length; k++) {
      double[] mine = entry(k / columns, k % columns);
      double[] theirs = ((InterleavedBatch) other).entry(k / columns, k % columns);
      sum.entries[k] = theirs == null || mine == null ? mine : mine.clone();
      if (theirs != null) {
        Vectors.add(sum.open(k), factor, theirs);
      }
    }
    return sum;
  }

  @Override
  public MatrixBatch scaled(double[] factors) {
    return scaledColumns(
        new InterleavedBatch(lanes, 1, columns, new double[][] {factors}, 0, 0, 0));
  }

  @Override
  public MatrixBatch scaledColumns(MatrixBatch a) {
    return scaledColumns(a, this, new InterleavedBatch(lanes, 1, columns));
  }

  @Override
  public MatrixBatch scaledColumns(MatrixBatch a, MatrixBatch other, MatrixBatch b) {
    InterleavedBatch sum = new InterleavedBatch(lanes, rows, columns);
    double[] @Nullable [] pairs = new double[4][];
    for (int j = 0; j < columns; j++) {
      pairs[2] = ((InterleavedBatch) a).entry(0, j);
      pairs[3] = ((InterleavedBatch) b).entry(0, j);
      for (int i = 0; i < rows; i++) {
        pairs[0] = entry(i, j);
        pairs[1] = ((InterleavedBatch) other).entry(i, j);
        sum.entries[i * columns + j] = LaneLoops.dot(pairs, 0, 1, pairs, 2, 1, 2);
      }
    }
    return sum;
  }

  @Override
  public MatrixBatch rowsByRecurrence(
      int height,
      IntUnaryOperator earlier,
      IntUnaryOperator variable,
      MatrixBatch x,
      @Nullable MatrixBatch other,
      @Nullable MatrixBatch y) {
    InterleavedBatch all = new InterleavedBatch(lanes, height, columns);
    all.paste(this, 0);
    double[] @Nullable [] pairs = new double[4][];
    for (int a = rows; a < height; a++) {
      int i = earlier.applyAsInt(a);
      int k = variable.applyAsInt(a);
      for (int j = 0; j < columns; j++) {
        pairs[0] = all.entry(i, j);
        pairs[2] = ((InterleavedBatch) x).entry(k, j);
        if (other != null && y != null) {
          pairs[1] = ((InterleavedBatch) other).entry(i, j);
          pairs[3] = ((InterleavedBatch) y).entry(k, j);
        }
        all.entries[a * columns + j] = LaneLoops.dot(pairs, 0, 1, pairs, 2, 1, 2);
      }
    }
    return all;
  }

  @Override
  public MatrixBatch scatter(int height, int width, IntFunction<ScatterMap> mapOfRow) {
    InterleavedBatch sum = new InterleavedBatch(lanes, height, width);
    for (int i = 0; i < rows; i++) {
      if (!row(i).isZero()) {
        ScatterMap map = mapOfRow.apply(i);
        for (int k = 0; k < map.size; k++) {
          double[] source = entry(i, map.sources[k]);
          if (source != null) {
            Vectors.add(sum.open(map.targets[k]), map.factors[k], source);
          }
        }
      }
    }
    return sum;
  }

  @Override
  public MatrixBatch cholesky(double shift) {
    InterleavedBatch factor = new InterleavedBatch(lanes, rows, rows);
    InterleavedBatch upper = (InterleavedBatch) factor.transposed();
    double[] traces = traces();
    for (int j = 0; j < rows; j++) {
      double[] pivot = block(j, j, 1, 1).values(0);
      Vectors.add(pivot, -1, factor.block(j, 0, 1, j).squaredNorms());
      Vectors.add(pivot, shift, traces);
      for (int lane = 0; lane < lanes; lane++) {
        if (!(pivot[lane] > 0)) {
          return of(lanes, one -> Dense.cholesky(lane(one), shift));
        }
        pivot[lane] = Math.sqrt(pivot[lane]);
      }
      factor.entries[j * rows + j] = pivot;
      double[] reciprocal = factor.reciprocal(j);
      for (int i = j + 1; i < rows; i++) {
        factor.substitute(i * rows + j, entry(i, j), factor.dot(i, upper, j, j), reciprocal);
      }
    }
    return factor;
  }

  @Override
  public MatrixBatch solveLower(MatrixBatch right) {
    InterleavedBatch x = new InterleavedBatch(lanes, rows, right.columns);
    for (int i = 0; i < rows; i++) {
      double[] reciprocal = reciprocal(i);
      for (int j = 0; j < x.columns; j++) {
        x.substitute(
            i * x.columns + j, ((InterleavedBatch) right).entry(i, j), dot(i, x, j, i), reciprocal);
      }
    }
    return x;
  }

  /** Sets an entry to (given - known) times a factor. The array {@code known} is used up. */
  private void substitute(
      int index, double @Nullable [] given, double @Nullable [] known, double[] factor) {
    entries[index] = known;
    if (given != null || known != null) {
      LaneLoops.subtractFromAndScale(
          open(index), given != null ? given : new double[lanes], factor);
    }
  }

  private double[] reciprocal(int i) {
    double[] values = block(i, i, 1, 1).values(0);
    for (int lane = 0; lane < lanes; lane++) {
      values[lane] = 1 / values[lane];
    }
    return values;
  }

  @Override
  public boolean isZero() {
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        if (entry(i, j) != null) {
          return false;
        }
      }
    }
    return true;
  }

  @Override
  public double get(int i, int j, int lane) {
    double[] entry = entry(i, j);
    return entry == null ? 0 : entry[lane];
  }

  @Override
  public Matrix lane(int lane) {
    Matrix matrix = new Matrix(rows, columns);
    addTo(lane, matrix.data, 0);
    return matrix;
  }

  @Hot
  @Override
  public void addTo(int lane, double[] target, int start) {
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        target[start + i * columns + j] += get(i, j, lane);
      }
    }
  }

  @Hot
  @Override
  public void addTriangleTo(int lane, double[] target, int offset) {
    for (int i = 0, at = offset; i < rows; i++) {
      for (int j = 0; j <= i; j++) {
        target[at++] += get(i, j, lane);
      }
    }
  }

  @Override
  public double[] values(int row) {
    double[] values = new double[columns * lanes];
    for (int j = 0; j < columns; j++) {
      double[] entry = entry(row, j);
      if (entry != null) {
        System.arraycopy(entry, 0, values, j * lanes, lanes);
      }
    }
    return values;
  }

  @Override
  public double[] squaredNorms() {
    double[] sums = new double[lanes];
    forEachEntry(entry -> Points.addProduct(sums, entry, entry));
    return sums;
  }

  @Override
  public double[] largest() {
    double[] largest = new double[lanes];
    forEachEntry(
        entry -> {
          for (int lane = 0; lane < largest.length; lane++) {
            largest[lane] = Math.max(largest[lane], Math.abs(entry[lane]));
          }
        });
    return largest;
  }

  private void forEachEntry(Consumer<double[]> action) {
    for (int k = 0; k < rows * columns; k++) {
      double[] entry = entry(k / columns, k % columns);
      if (entry != null) {
        action.accept(entry);
      }
    }
  }
}
