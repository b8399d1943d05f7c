package org.qtdg.post;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.qtdg.base.Workers;
import org.qtdg.dg.Solution;
import org.qtdg.geometry.Points;
import org.qtdg.geometry.Quadrature;
import org.qtdg.mesh.Mesh;
import org.qtdg.mesh.reference.ReferencePoints;

/**
 * Keeps a solution within bounds, with its integral unchanged. A cell whose mean is outside passes
 * the excess to the nearest cells with room. Each polynomial is then scaled about its mean, as by
 * Zhang and Shu (2010), which keeps the order where the solution is smooth.
 *
 * @param moved the integral of the absolute change, over 2
 * @param cells the number of cells that were changed
 */
public record Limiter(Solution solution, double moved, int cells) {
  /** The limited solution, or nothing if the mean over the domain is outside the bounds. */
  public static Optional<Limiter> of(Solution given, double low, double high, Workers workers) {
    Mesh mesh = given.mesh();
    int p = given.method().degree();
    Extremes extremes =
        new Extremes(given.problem(), p, (patch, x) -> given.values(patch.cell(), x));
    List<Statistics> before =
        workers.mapRanges(
            mesh.cells().size(),
            1,
            (cell, next) -> {
              Quadrature rule = mesh.quadrature(mesh.cell(cell), p + 1);

              double[][] samples = samples(mesh, cell, p);
              Statistics seen =
                  Statistics.of(rule, given.values(cell, rule.x()), given.values(cell, samples));
              Patch whole = new Patch(cell, null, List.of(), seen.min(), seen.max());
              if (seen.min() - low < seen.range() / 2) {
                seen = seen.including(extremes.search(whole, -1).value());
              }
              return high - seen.max() < seen.range() / 2
                  ? seen.including(extremes.search(whole, 1).value())
                  : seen;
            });
    double[] means = before.stream().mapToDouble(Statistics::mean).toArray();
    int[][] graph = mesh.adjacency();
    for (int cell = 0; cell < means.length; cell++) {
      if (!passOn(cell, means, before, graph, low, high)) {
        return Optional.empty();
      }
    }
    double[] coefficients = given.coefficients().clone();
    int m = coefficients.length / means.length;
    double moved = 0;
    int changed = 0;
    for (int cell = 0; cell < means.length; cell++) {
      Statistics own = before.get(cell);
      double scale =
          Math.min(
              1,
              Math.min(
                  room(high - means[cell], own.max() - own.mean()),
                  room(means[cell] - low, own.mean() - own.min())));
      if (scale < 1 || means[cell] != own.mean()) {
        double shift = means[cell] - scale * own.mean();
        Quadrature rule = mesh.quadrature(mesh.cell(cell), p);
        moved +=
            rule.integral(
                    Arrays.stream(given.values(cell, rule.x()))
                        .map(u -> Math.abs((scale - 1) * u + shift))
                        .toArray())
                / 2;
        for (int a = cell * m; a < cell * m + m; a++) {
          coefficients[a] = scale * coefficients[a] + (a == cell * m ? shift : 0);
        }
        changed++;
      }
    }
    return Optional.of(new Limiter(given.with(coefficients), moved, changed));
  }

  private static double room(double available, double wanted) {
    return wanted > available ? Math.max(0, available / wanted) : 1;
  }

  /** The nodes of the result files, the points between them, and those of the faces. */
  private static double[][] samples(Mesh mesh, int cell, int p) {
    Stream<double[][]> lattices =
        mesh.cell(cell).elements().stream()
            .map(
                element ->
                    element.map(
                        ReferencePoints.lattice(
                            element.shape(), ReferencePoints.INSIDE, 2 * Math.max(p, 1))));
    return Points.join(
        Stream.concat(
                lattices,
                mesh.cell(cell).faces().stream().map(face -> mesh.quadrature(face, p).x()))
            .toList());
  }

  /**
   * Passes a cell's excess to ring after ring of neighbours, and says whether they could take it
   * all.
   */
  private static boolean passOn(
      int cell, double[] means, List<Statistics> cells, int[][] graph, double low, double high) {
    double kept = Math.max(low, Math.min(high, means[cell]));
    double excess = (means[cell] - kept) * cells.get(cell).measure();
    double limit = excess > 0 ? high : low;
    double rounding = 1e-14 * (Math.abs(kept) + cells.get(cell).size()) * cells.get(cell).measure();
    means[cell] = kept;
    Set<Integer> seen = new HashSet<>(List.of(cell));
    for (List<Integer> ring = List.of(cell); Math.abs(excess) > rounding; ) {
      ring = ring.stream().flatMap(i -> Arrays.stream(graph[i]).boxed()).filter(seen::add).toList();
      if (ring.isEmpty()) {
        return false;
      }
      double sign = Math.signum(excess);
      ToDoubleFunction<Integer> room = i -> Math.max(0, sign * (limit - means[i]));
      double capacity =
          ring.stream().mapToDouble(i -> room.applyAsDouble(i) * cells.get(i).measure()).sum();
      double share = capacity == 0 ? 0 : Math.min(1, Math.abs(excess) / capacity);
      ring.forEach(i -> means[i] += sign * share * room.applyAsDouble(i));
      excess -= sign * share * capacity;
    }
    return true;
  }
}
