package org.qtdg.time;

import java.util.List;
import java.util.stream.IntStream;
import org.qtdg.base.Workers;
import org.qtdg.geometry.Points;
import org.qtdg.linalg.Matrix;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.Cell;
import org.qtdg.mesh.Mesh;
import org.qtdg.problem.Problem;
import org.qtdg.space.DiscreteSpace;

/**
 * The values of a function at the vertices and the middle of each cell, which stand for its range
 * and its maximum norm. The peaks of point sources are left out, since their height is the mesh's.
 */
final class NodalValues {
  private final int size;
  private final int[] cells;

  /** For each of those cells, a row of the basis functions' values for each point. */
  private final Matrix[] tables;

  NodalValues(DiscreteSpace space, Problem problem, Workers workers) {
    size = space.size();
    Mesh mesh = problem.mesh();
    int[] offPeak =
        IntStream.range(0, mesh.cellCount())
            .filter(cell -> !problem.points().isInPeak(cell))
            .toArray();
    cells = offPeak.length > 0 ? offPeak : IntStream.range(0, mesh.cellCount()).toArray();
    tables = new Matrix[cells.length];
    workers.forRanges(
        cells.length,
        256,
        (from, to) -> {
          for (int k = from; k < to; k++) {
            Cell cell = mesh.cell(cells[k]);
            double[][] x =
                Points.join(
                    List.of(cell.outline(), Points.single(cell.elements().get(0).centre())));
            tables[k] = space.values(new int[] {cells[k]}, x).transposed().lane(0).copy();
          }
        });
  }

  /** The range of the function with these unknowns. */
  Interval range(double[] u) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (int k = 0; k < cells.length; k++) {
      for (int q = 0; q < tables[k].rows; q++) {
        double value = Vectors.dot(tables[k].data, tables[k].row(q), u, cells[k] * size, size);
        low = Math.min(low, value);
        high = Math.max(high, value);
      }
    }
    return new Interval(low, high);
  }

  /** The maximum norm of the difference of two functions. */
  double distance(double[] u, double[] v) {
    return range(Points.plus(u, -1, v)).size();
  }
}
