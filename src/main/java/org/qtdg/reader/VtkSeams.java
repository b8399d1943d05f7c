package org.qtdg.reader;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.qtdg.geometry.BoxTree;
import org.qtdg.geometry.Points;

/** Finds the points of a VTK grid that a mesh must treat as one. */
final class VtkSeams {
  /**
   * Points are one if they are closer than this share of the least distance within their cell. It
   * is far above rounding, and far below any gap that is meant.
   */
  private static final double CLOSE = 1e-6;

  private VtkSeams() {}

  /** For each point, the one that stands for it. */
  static int[] merged(VtkGrid grid) {
    int[] all = grid.cells().values();
    BitSet used = new BitSet();
    Arrays.stream(all).forEach(used::set);
    return used.cardinality() == all.length ? betweenCells(grid) : betweenPieces(grid);
  }

  /** Joins a point to the one of an earlier piece that is in the same place. */
  private static int[] betweenPieces(VtkGrid grid) {
    int[] merged = IntStream.range(0, grid.pointCount()).toArray();
    int[] starts = grid.pieces();
    double[][] x = grid.points();
    Map<List<Double>, Integer> first = new HashMap<>();
    for (int p = 0; starts.length > 1 && p < starts.length; p++) {
      for (int i = starts[p]; i < (p + 1 < starts.length ? starts[p + 1] : merged.length); i++) {
        // Adding 0 turns -0.0 into 0.0.
        Integer earlier =
            first.putIfAbsent(List.of(x[0][i] + 0.0, x[1][i] + 0.0, x[2][i] + 0.0), i);
        merged[i] = earlier != null && earlier < starts[p] ? earlier : i;
      }
    }
    return merged;
  }

  /** Joins cells that each have their own points, as those of a discontinuous result do. */
  private static int[] betweenCells(VtkGrid grid) {
    double[][] x = grid.points();
    int[] merged = IntStream.range(0, grid.pointCount()).toArray();
    double[] reach = new double[merged.length];
    BitSet corners = new BitSet();
    for (int cell = 0; cell < grid.cellCount(); cell++) {
      int[] nodes = grid.cells().row(cell);
      int[] own =
          Arrays.copyOf(
              nodes,
              VtkLagrange.of(grid, cell)
                  .map(kind -> kind.shape().vertexCount())
                  .orElse(nodes.length));
      double shortest = shortest(Points.transpose(Points.select(x, own)));
      for (int point : own) {
        reach[point] = CLOSE * shortest;
        corners.set(point);
      }
    }
    int[] points = corners.stream().toArray();
    BoxTree tree =
        new BoxTree(3, points.length, i -> Points.single(Points.column(x, points[i])), i -> 0);
    for (int point : points) {
      if (corners.get(point)) {
        for (int near : tree.near(Points.column(x, point), reach[point])) {
          int other = points[near];
          if (corners.get(other)
              && Points.distance(Points.column(x, point), Points.column(x, other))
                  <= reach[other]) {
            merged[other] = point;
            corners.clear(other);
          }
        }
      }
    }
    return merged;
  }

  /** The least distance between points that follow one another and are apart, or else 0. */
  private static double shortest(double[][] points) {
    return IntStream.range(0, points.length)
        .mapToDouble(i -> Points.distance(points[i], points[(i + 1) % points.length]))
        .filter(distance -> distance > 0)
        .min()
        .orElse(0);
  }
}
