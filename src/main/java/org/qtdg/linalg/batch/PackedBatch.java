package org.qtdg.linalg.batch;

import static java.util.Objects.requireNonNull;

import java.util.stream.IntStream;
import org.qtdg.linalg.Matrix;

/**
 * A copy of a {@link MatrixBatch} for keeping. The entries of a lane lie together, so that it is
 * quick to take single lanes from many batches. Entries that are zero in all lanes of an
 * interleaved batch are left out.
 */
public final class PackedBatch {
  private final int rows;
  private final int columns;

  /** The indices of the entries that are kept, counted row by row. It is empty if all are. */
  private final int[] indices;

  private final double[] values;

  public PackedBatch(MatrixBatch batch) {
    rows = batch.rows;
    columns = batch.columns;
    if (batch instanceof InterleavedBatch interleaved && !batch.isZero()) {
      indices =
          IntStream.range(0, rows * columns)
              .filter(k -> interleaved.entry(k / batch.columns, k % batch.columns) != null)
              .toArray();
      values = new double[indices.length * batch.lanes];
      for (int k = 0; k < indices.length; k++) {
        Interleaving.put(
            requireNonNull(interleaved.entry(indices[k] / columns, indices[k] % columns)),
            values,
            k,
            indices.length);
      }
    } else {
      indices = new int[0];
      values = new double[rows * columns * batch.lanes];
      for (int lane = 0; lane < batch.lanes; lane++) {
        batch.addTo(lane, values, lane * rows * columns);
      }
    }
  }

  /** The batch whose lane l is lane {@code lanes[l]} of {@code sources[l]}. */
  public static MatrixBatch gather(PackedBatch[] sources, int[] lanes) {
    if (lanes.length == 1) {
      return new SingleMatrix(sources[0].lane(lanes[0]));
    }
    InterleavedBatch batch =
        new InterleavedBatch(lanes.length, sources[0].rows, sources[0].columns);
    for (int lane = 0; lane < lanes.length; lane++) {
      PackedBatch source = sources[lane];
      if (source.indices.length == 0) {
        batch.setLane(lane, source.lane(lanes[lane]));
      } else {
        batch.setLane(lane, source.indices, source.values, lanes[lane] * source.indices.length);
      }
    }
    return batch;
  }

  private Matrix lane(int lane) {
    if (indices.length == 0) {
      return new Matrix(values, lane * rows * columns, rows, columns, columns);
    }
    Matrix matrix = new Matrix(rows, columns);
    for (int k = 0; k < indices.length; k++) {
      matrix.data[indices[k]] = values[lane * indices.length + k];
    }
    return matrix;
  }
}
