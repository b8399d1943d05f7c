package org.qtdg.reader;

import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.qtdg.base.InputException;
import org.qtdg.base.Text;
import org.qtdg.reader.VtkGrid.Rows;

/**
 * The block of points of a structured grid, which it turns into a list of cells. The first index
 * varies fastest.
 *
 * @param first the index of the first point along each axis
 * @param size the number of points along each axis
 */
record VtkExtent(int[] first, int[] size) {
  /** The matrix of an image whose axes are x, y and z, by rows. */
  static final double[] UNTURNED = {1, 0, 0, 0, 1, 0, 0, 0, 1};

  /** By dimension, VTK's vertex, line, pixel and voxel, whose corners count in binary. */
  private static final int[] TYPES = {1, 3, 8, 11};

  /** The bytes for each point: three coordinates and eight indices, in up to four copies. */
  private static final double POINT_BYTES = 4 * (3 * 8 + 8 * 4);

  /** The block whose first and last indices along each axis are these. */
  static VtkExtent of(int[] bounds, Function<String, InputException> damaged) {
    double[] size = new double[3];
    Arrays.setAll(size, k -> Math.max(0, 1.0 + bounds[2 * k + 1] - bounds[2 * k]));
    double points = size[0] * size[1] * size[2];
    if (points > Integer.MAX_VALUE) {
      throw damaged.apply(
          "the grid has " + Text.number(points) + " points, which no file can hold");
    }
    return new VtkExtent(
        new int[] {bounds[0], bounds[2], bounds[4]},
        Arrays.stream(size).mapToInt(n -> points == 0 ? 0 : (int) n).toArray());
  }

  int points() {
    return size[0] * size[1] * size[2];
  }

  int cells() {
    return points() == 0 ? 0 : cellsAlong(0) * cellsAlong(1) * cellsAlong(2);
  }

  private int cellsAlong(int axis) {
    return Math.max(1, size[axis] - 1);
  }

  /** Gives a piece its cells, once the arrays that it has are known to fit them. */
  void setCells(VtkPiece piece, ExpansionLimit limit) {
    piece.requireTuples(points(), cells());
    limit.spend(points(), POINT_BYTES * points(), piece::damaged);
    int[] stride = {1, size[0], size[0] * size[1]};
    int[] axes = IntStream.range(0, 3).filter(k -> size[k] > 1).toArray();
    int[] corners = new int[1 << axes.length];
    for (int c = 0; c < corners.length; c++) {
      for (int a = 0; a < axes.length; a++) {
        corners[c] += ((c >> a) & 1) * stride[axes[a]];
      }
    }
    int[] nodes = new int[cells() * corners.length];
    for (int cell = 0, at = 0; at < nodes.length; cell++) {
      int row = cell / cellsAlong(0);
      int start =
          cell % cellsAlong(0) + row % cellsAlong(1) * stride[1] + row / cellsAlong(1) * stride[2];
      for (int corner : corners) {
        nodes[at++] = start + corner;
      }
    }
    piece.cells =
        new Rows(IntStream.rangeClosed(0, cells()).map(i -> i * corners.length).toArray(), nodes);
    piece.types = new int[cells()];
    Arrays.fill(piece.types, TYPES[axes.length]);
  }

  /** The coordinates, point after point, from those along each axis. */
  double[] product(double[][] ticks) {
    double[] x = new double[3 * points()];
    for (int i = 0; i < points(); i++) {
      x[3 * i] = ticks[0][i % size[0]];
      x[3 * i + 1] = ticks[1][i / size[0] % size[1]];
      x[3 * i + 2] = ticks[2][i / size[0] / size[1]];
    }
    return x;
  }

  /** The coordinates origin + direction (spacing index), point after point. */
  double[] image(double[] origin, double[] spacing, double[] direction) {
    double[][] ticks = new double[3][];
    Arrays.setAll(
        ticks,
        k -> IntStream.range(0, size[k]).mapToDouble(i -> spacing[k] * (first[k] + i)).toArray());
    double[] own = product(ticks);
    double[] x = new double[own.length];
    for (int i = 0; i < x.length; i++) {
      for (int k = 0; k < 3; k++) {
        x[i] += direction[3 * (i % 3) + k] * own[i - i % 3 + k];
      }
      x[i] += origin[i % 3];
    }
    return x;
  }
}
