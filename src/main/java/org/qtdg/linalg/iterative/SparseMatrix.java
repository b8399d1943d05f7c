package org.qtdg.linalg.iterative;

import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.qtdg.base.Buckets;
import org.qtdg.base.Hot;
import org.qtdg.base.Ranks;
import org.qtdg.base.Workers;
import org.qtdg.linalg.BlockSparseMatrix;

/** A sparse matrix of numbers, by compressed rows, for the coarse problems. */
record SparseMatrix(int[] starts, int[] columns, double[] values, int width) {

  /** Builds a matrix row by row, adding up entries that meet. */
  static final class Builder {
    private final int[] starts;

    /** For each column, this holds one plus the index of its latest entry, or 0 if it has none. */
    private final int[] place;

    private int[] columns = new int[1024];
    private double[] values = new double[1024];
    private int row;
    private int count;

    Builder(int height, int width) {
      starts = new int[height + 1];
      place = new int[width];
    }

    void add(int column, double value) {
      if (place[column] <= starts[row]) {
        if (count == columns.length) {
          columns = Arrays.copyOf(columns, 2 * count);
          values = Arrays.copyOf(values, 2 * count);
        }
        columns[count++] = column;
        place[column] = count;
      }
      values[place[column] - 1] += value;
    }

    void endRow() {
      starts[++row] = count;
    }

    SparseMatrix build() {
      return new SparseMatrix(starts, columns, values, place.length);
    }
  }

  /** Builds a matrix in parallel, calling {@code row} once for each row. */
  static SparseMatrix of(int height, int width, Workers workers, ObjIntConsumer<Builder> row) {
    List<SparseMatrix> parts =
        workers.mapRanges(
            height,
            Math.max(512, height / (2 * workers.threads()) + 1),
            (from, to) -> {
              Builder part = new Builder(to - from, width);
              for (int i = from; i < to; i++) {
                row.accept(part, i);
                part.endRow();
              }
              return part.build();
            });
    int count = parts.stream().mapToInt(part -> part.starts[part.height()]).sum();
    SparseMatrix all =
        new SparseMatrix(new int[height + 1], new int[count], new double[count], width);
    int first = 0;
    for (SparseMatrix part : parts) {
      int at = all.starts[first];
      System.arraycopy(part.columns, 0, all.columns, at, part.starts[part.height()]);
      System.arraycopy(part.values, 0, all.values, at, part.starts[part.height()]);
      for (int i = 1; i <= part.height(); i++) {
        all.starts[++first] = at + part.starts[i];
      }
    }
    return all;
  }

  int height() {
    return starts.length - 1;
  }

  double[] diagonal() {
    double[] diagonal = new double[height()];
    for (int i = 0; i < diagonal.length; i++) {
      for (int k = starts[i]; k < starts[i + 1]; k++) {
        diagonal[i] += columns[k] == i ? values[k] : 0;
      }
    }
    return diagonal;
  }

  @Hot
  double rowTimes(int i, double[] x) {
    double sum = 0;
    for (int k = starts[i]; k < starts[i + 1]; k++) {
      sum += values[k] * x[columns[k]];
    }
    return sum;
  }

  /** y + factor A x, in y. */
  double[] multiplyAdd(double factor, double[] x, double[] y) {
    for (int i = 0; i < y.length; i++) {
      y[i] += factor * rowTimes(i, x);
    }
    return y;
  }

  SparseMatrix times(SparseMatrix right, Workers workers) {
    return of(
        height(),
        right.width,
        workers,
        (product, i) -> {
          for (int k = starts[i]; k < starts[i + 1]; k++) {
            right.addRow(columns[k], values[k], product);
          }
        });
  }

  private void addRow(int i, double factor, Builder target) {
    for (int k = starts[i]; k < starts[i + 1]; k++) {
      target.add(columns[k], factor * values[k]);
    }
  }

  SparseMatrix transposed() {
    int count = starts[height()];
    int[] firsts = new int[width + 2];
    for (int k = 0; k < count; k++) {
      firsts[columns[k] + 2]++;
    }
    Arrays.setAll(firsts, j -> j == 0 ? 0 : firsts[j - 1] + firsts[j]);
    int[] rows = new int[count];
    double[] entries = new double[count];
    for (int i = 0; i < height(); i++) {
      for (int k = starts[i]; k < starts[i + 1]; k++) {
        int at = firsts[columns[k] + 1]++;
        rows[at] = i;
        entries[at] = values[k];
      }
    }
    return new SparseMatrix(Arrays.copyOf(firsts, width + 1), rows, entries, height());
  }

  /**
   * With enough diffusion added along each coupling that its skew part does not outweigh its
   * symmetric part.
   */
  SparseMatrix upwinded() {
    SparseMatrix mirror = transposed();
    double[] raised = Arrays.copyOf(values, starts[height()]);
    double[] opposite = new double[width];
    for (int i = 0; i < height(); i++) {
      for (int k = mirror.starts[i]; k < mirror.starts[i + 1]; k++) {
        opposite[mirror.columns[k]] = mirror.values[k];
      }
      double added = 0;
      int diagonal = -1;
      for (int k = starts[i]; k < starts[i + 1]; k++) {
        double excess =
            Math.max(
                    0,
                    Math.abs(values[k] - opposite[columns[k]])
                        - Math.abs(values[k] + opposite[columns[k]]))
                / 2;
        raised[k] -= excess;
        added += excess;
        diagonal = columns[k] == i ? k : diagonal;
      }
      raised[diagonal] += added;
      for (int k = mirror.starts[i]; k < mirror.starts[i + 1]; k++) {
        opposite[mirror.columns[k]] = 0;
      }
    }
    return new SparseMatrix(starts, columns, raised, width);
  }

  /**
   * Without the entries off the diagonal that are below this share of both their diagonal entries.
   */
  SparseMatrix without(double share) {
    double[] diagonal = diagonal();
    SparseMatrix kept =
        new SparseMatrix(
            new int[starts.length], new int[columns.length], new double[values.length], width);
    int count = 0;
    for (int i = 0; i < height(); i++) {
      for (int k = starts[i]; k < starts[i + 1]; k++) {
        if (columns[k] == i
            || Math.abs(values[k]) > share * Math.min(diagonal[i], diagonal[columns[k]])) {
          kept.columns[count] = columns[k];
          kept.values[count++] = values[k];
        }
      }
      kept.starts[i + 1] = count;
    }
    return new SparseMatrix(
        kept.starts, Arrays.copyOf(kept.columns, count), Arrays.copyOf(kept.values, count), width);
  }

  /** The same square matrix with blocks of size 1, and its diagonal enlarged by this share. */
  BlockSparseMatrix blocks(double shift, Workers workers) {
    SparseMatrix mirror = transposed();
    int[][] graph = new int[height()][];
    Arrays.setAll(
        graph,
        i ->
            Buckets.distinct(
                IntStream.concat(
                        Arrays.stream(columns, starts[i], starts[i + 1]),
                        Arrays.stream(mirror.columns, mirror.starts[i], mirror.starts[i + 1]))
                    .toArray()));
    BlockSparseMatrix blocks =
        new BlockSparseMatrix(1, graph, new Ranks.Share(0, graph.length), false, workers);
    for (int i = 0; i < graph.length; i++) {
      for (int k = starts[i]; k < starts[i + 1]; k++) {
        blocks
            .stored(i, columns[k])
            .set(0, 0, columns[k] != i ? values[k] : values[k] == 0 ? 1 : values[k] * (1 + shift));
      }
    }
    return blocks;
  }
}
