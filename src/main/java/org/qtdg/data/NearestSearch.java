package org.qtdg.data;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.qtdg.geometry.BoxTree;
import org.qtdg.geometry.Points;

/**
 * Finds the cell of a field that is nearest to a point outside it. The tree alone is slow beside
 * scattered points, whose outer cells are long and have boxes that overlap. So each thread keeps
 * the few cells that can be nearest to any point around its last one. The answer does not depend on
 * them.
 */
final class NearestSearch {
  /** The radius that one search serves, as a share of the nearest cell. More keeps many cells. */
  private static final double RADIUS = 0.005;

  /** The margin for rounding in a bound on a distance, as a share of the cell. */
  private static final double ROUNDING = 1e-9;

  private record Candidate(DataCell cell, double distance) {}

  /** The cells that can be nearest within a radius of a centre, by their distance from it. */
  private record Ball(double[] centre, double radius, List<Candidate> candidates) {}

  private final BoxTree tree;
  private final IntFunction<DataCell> cells;
  private final Map<Long, Ball> latest = new ConcurrentHashMap<>();

  /** {@code cells} gives the cell of each item in the tree. */
  NearestSearch(BoxTree tree, IntFunction<DataCell> cells) {
    this.tree = tree;
    this.cells = cells;
  }

  /** The nearest location, however far. Of cells that are equally near, the first is taken. */
  @Nullable CellLocation find(double[] point) {
    long thread = Thread.currentThread().getId();
    Ball ball = latest.get(thread);
    if (ball == null || !(Points.distance(ball.centre, point) <= ball.radius)) {
      ball =
          around(
              point,
              ball == null || ball.candidates.isEmpty()
                  ? 0
                  : RADIUS * ball.candidates.get(0).cell.size());
      latest.put(thread, ball);
    }
    double moved = Points.distance(ball.centre, point);
    DataCell best = null;
    double least = Double.POSITIVE_INFINITY;
    for (Candidate candidate : ball.candidates) {
      DataCell cell = candidate.cell;
      double bound = least + ROUNDING * cell.size();
      if (candidate.distance - moved <= bound) {
        double distance = moved == 0 ? candidate.distance : cell.distance(point, bound);
        if (distance < least || (best != null && distance == least && cell.index < best.index)) {
          best = cell;
          least = distance;
        }
      }
    }
    return best == null ? null : best.nearest(point);
  }

  /**
   * A cell that is nearest within the radius is at most two radii farther than the centre's own.
   */
  private Ball around(double[] centre, double radius) {
    List<Candidate> found = new ArrayList<>();
    double[] reach = {Double.POSITIVE_INFINITY};
    tree.nearest(
        centre,
        item -> {
          DataCell cell = cells.apply(item);
          double distance = cell.distance(centre, reach[0]);
          if (distance <= reach[0]) {
            found.add(new Candidate(cell, distance));
            reach[0] = Math.min(reach[0], distance + 2 * radius + ROUNDING * cell.size());
          }
          return reach[0];
        });
    found.removeIf(candidate -> candidate.distance > reach[0]);
    found.sort(Comparator.comparingDouble(Candidate::distance));
    return new Ball(centre.clone(), radius, found);
  }
}
