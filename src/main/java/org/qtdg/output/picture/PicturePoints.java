package org.qtdg.output.picture;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.qtdg.base.Workers;
import org.qtdg.dg.Solution;
import org.qtdg.geometry.Points;
import org.qtdg.mesh.Mesh;
import org.qtdg.mesh.PointLocator;

/** The points of a picture, located once, so that many solutions can be sampled at them. */
record PicturePoints(int count, List<InCell> groups) {
  /**
   * Some points of one cell.
   *
   * @param numbers their places among all points
   */
  record InCell(int cell, double[][] x, int[] numbers) {}

  /** Locates points that are given in the mesh's own coordinates, as {@code [point][axis]}. */
  static PicturePoints locate(Mesh mesh, double[][] own, Workers workers) {
    PointLocator locator = new PointLocator(mesh);
    int[] cells = new int[own.length];
    workers.forRanges(
        own.length,
        256,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            List<Integer> found =
                locator.cellsAt(Points.column(mesh.embedding().toUser(Points.single(own[i])), 0));
            cells[i] = found.isEmpty() ? -1 : found.get(0);
          }
        });
    Map<Integer, List<Integer>> byCell = new TreeMap<>();
    for (int i = 0; i < own.length; i++) {
      if (cells[i] >= 0) {
        byCell.computeIfAbsent(cells[i], cell -> new ArrayList<>()).add(i);
      }
    }
    List<InCell> groups = new ArrayList<>();
    byCell.forEach(
        (cell, numbers) ->
            groups.add(
                new InCell(
                    cell,
                    Points.transpose(numbers.stream().map(i -> own[i]).toArray(double[][]::new)),
                    numbers.stream().mapToInt(Integer::intValue).toArray())));
    return new PicturePoints(own.length, groups);
  }

  /** The values at all points, with NaN outside the mesh. */
  double[] values(Solution solution, Workers workers) {
    double[] values = new double[count];
    Arrays.fill(values, Double.NaN);
    workers.forRanges(
        groups.size(),
        64,
        (from, to) -> {
          for (InCell group : groups.subList(from, to)) {
            double[] found = solution.values(group.cell, group.x);
            for (int k = 0; k < found.length; k++) {
              values[group.numbers[k]] = found[k];
            }
          }
        });
    return values;
  }
}
