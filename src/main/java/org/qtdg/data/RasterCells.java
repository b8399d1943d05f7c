package org.qtdg.data;

import java.util.HashMap;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.qtdg.mesh.reference.Shape;
import org.qtdg.reader.FieldView;

/**
 * Joins the centres of a raster's cells into boxes, for bilinear interpolation. Where a centre has
 * no data or lies beyond the edge, the box is cut into quarters, so that each cell with a value is
 * covered and no other. Nodes are counted in half cells from the raster's corner.
 */
final class RasterCells {
  private final Raster raster;
  private final DoubleStream.Builder x = DoubleStream.builder();
  private final DoubleStream.Builder y = DoubleStream.builder();
  private final DoubleStream.Builder values = DoubleStream.builder();
  private final IntStream.Builder corners = IntStream.builder();

  /** One more than the index of the node at each centre, or 0, and the other nodes by position. */
  private final int[] centres;

  private final Map<Long, Integer> others = new HashMap<>();
  private int count;

  private RasterCells(Raster raster) {
    this.raster = raster;
    centres = new int[raster.values().length];
  }

  static FieldView of(Raster raster) {
    RasterCells cells = new RasterCells(raster);
    for (int row = -1; row < raster.rows(); row++) {
      for (int column = -1; column < raster.columns(); column++) {
        cells.join(column, row);
      }
    }
    double[][] points = {
      cells.x.build().toArray(), cells.y.build().toArray(), new double[cells.count]
    };
    return PointCloud.view(
        points,
        Shape.QUADRANGLE,
        cells.corners.build().toArray(),
        1,
        cells.values.build().toArray(),
        new int[0]);
  }

  /** Covers the box between this centre and those to its right and above. */
  private void join(int column, int row) {
    if (!Double.isNaN(
        raster.at(column, row)
            + raster.at(column + 1, row)
            + raster.at(column, row + 1)
            + raster.at(column + 1, row + 1))) {
      box(2 * column + 1, 2 * row + 1, 2);
      return;
    }
    for (int k = 0; k < 4; k++) {
      if (!Double.isNaN(raster.at(column + k % 2, row + k / 2))) {
        box(2 * column + 1 + k % 2, 2 * row + 1 + k / 2, 1);
      }
    }
  }

  private void box(int i, int j, int side) {
    for (int[] vertex : Shape.QUADRANGLE.vertices()) {
      corners.add(node(i + side * vertex[0], j + side * vertex[1]));
    }
  }

  private int node(int i, int j) {
    if (i % 2 == 0 || j % 2 == 0) {
      return others.computeIfAbsent(j * (2L * raster.columns() + 1) + i, key -> add(i, j));
    }
    int cell = j / 2 * raster.columns() + i / 2;
    if (centres[cell] == 0) {
      centres[cell] = add(i, j) + 1;
    }
    return centres[cell] - 1;
  }

  /** Adds a node with the mean of the cells that touch it. */
  private int add(int i, int j) {
    double sum = 0;
    int cells = 0;
    for (int column = Math.floorDiv(i - 1, 2); column <= i / 2; column++) {
      for (int row = Math.floorDiv(j - 1, 2); row <= j / 2; row++) {
        if (!Double.isNaN(raster.at(column, row))) {
          sum += raster.at(column, row);
          cells++;
        }
      }
    }
    x.add(raster.corner()[0] + i * raster.step()[0] / 2);
    y.add(raster.corner()[1] + j * raster.step()[1] / 2);
    values.add(sum / cells);
    return count++;
  }
}
