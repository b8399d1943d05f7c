package org.qtdg.uncertainty;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.qtdg.base.Ranks;
import org.qtdg.base.Text;
import org.qtdg.base.Warning;
import org.qtdg.base.WarningCode;
import org.qtdg.base.Workers;
import org.qtdg.dg.Solution;
import org.qtdg.geometry.Points;
import org.qtdg.geometry.Quadrature;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.Cell;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Mesh;
import org.qtdg.model.BoundaryLaw;
import org.qtdg.post.Figure;
import org.qtdg.post.Measurements;
import org.qtdg.post.PointValue;
import org.qtdg.post.Statistics;
import org.qtdg.problem.BoundaryCondition;
import org.qtdg.problem.Problem;

/**
 * Warns if a solution breaks the {@link MaximumPrinciple}, other than in the core of a point source
 * or beside a jump in the Dirichlet values.
 */
final class OvershootCheck {
  /** An overshoot up to this share of the range gives no warning. The limit is a judgement. */
  private static final double ALLOWED = 0.05;

  /**
   * Any polynomial overshoots near a jump, so cells within so many diameters of one are left out.
   */
  private static final double BESIDE = 2;

  /**
   * A share of the size of u, or of a cell, that is well above rounding and too small to matter.
   */
  private static final double TINY = 1e-6;

  private record Extreme(int cell, double excess, double value) implements Serializable {}

  private OvershootCheck() {}

  /** How far each probe lies outside the range that the data allow. Its error is no less. */
  static Map<Figure, Double> ofProbes(
      Solution solution,
      Map<String, PointValue> probes,
      MaximumPrinciple sampled,
      Workers workers) {
    Map<Figure, Double> excess = new HashMap<>();
    if (!probes.isEmpty() && breaks(sampled, probes)) {
      MaximumPrinciple allowed = MaximumPrinciple.of(solution.velocity(), sampled, workers);
      probes.forEach(
          (name, probe) ->
              excess.put(
                  Figure.Kind.PROBE.of(name), Math.max(0, allowed.excess(probe.u(), probe.u()))));
    }
    return excess;
  }

  private static boolean breaks(MaximumPrinciple allowed, Map<String, PointValue> probes) {
    return allowed.low() <= allowed.high()
        && probes.values().stream()
            .map(probe -> allowed.excess(probe.u(), probe.u()))
            .anyMatch(excess -> excess > 0 && Double.isFinite(excess));
  }

  static Optional<Warning> of(
      Solution solution,
      Measurements measured,
      MaximumPrinciple allowed,
      Ranks ranks,
      Workers workers) {
    Statistics range = measured.domain();
    double width = allowed.high() - allowed.low();
    double span = Double.isFinite(width) ? width : measured.withoutPeaks().range();
    double slack = ALLOWED * span + TINY * measured.withoutPeaks().size();
    if (!(allowed.low() <= allowed.high() && allowed.excess(range.min(), range.max()) > slack)) {
      return Optional.empty();
    }
    Mesh mesh = solution.mesh();
    List<double[]> jumps = jumps(solution.problem(), 2 * slack);
    Comparator<Extreme> byExcess = Comparator.comparingDouble(Extreme::excess);
    Extreme worst =
        Collections.max(
            solution.mapCells(
                workers, (from, to) -> worst(solution, from, to, allowed, slack, jumps)),
            byExcess);
    return ranks.gather(worst).stream()
        .max(byExcess)
        .filter(extreme -> extreme.excess > slack)
        .map(
            extreme ->
                WarningCode.OUT_OF_BOUNDS.warning(
                    "u reaches "
                        + Text.number(extreme.value)
                        + " near "
                        + mesh.embedding().describe(mesh.cell(extreme.cell).centre())
                        + ", but the data keep the true solution "
                        + (extreme.value < allowed.low()
                            ? "above " + Text.number(allowed.low())
                            : "below " + Text.number(allowed.high()))
                        + ". The cells there are too coarse for a layer. Refine there"
                        + (solution.problem().model().options().time().isEmpty()
                            ? ", or add [adapt]"
                            : "")
                        + ". output.bounds keeps the written field in range, but mends no flux."));
  }

  /** The greatest excess above the slack in a range of cells, apart from those beside a jump. */
  private static Extreme worst(
      Solution solution,
      int from,
      int to,
      MaximumPrinciple allowed,
      double slack,
      List<double[]> jumps) {
    Mesh mesh = solution.mesh();
    double[][] values =
        solution.values(
            to - from,
            k -> from + k,
            k -> {
              Cell cell = mesh.cell(from + k);
              return Points.join(
                  List.of(cell.outline(), mesh.points(cell, solution.method().degree() + 1)));
            });
    Extreme worst = new Extreme(0, slack, 0);
    for (int cell = from; cell < to; cell++) {
      for (double u : values[cell - from]) {
        if (allowed.excess(u, u) > worst.excess) {
          if (solution.problem().points().isCore(cell) || isBeside(mesh.cell(cell), jumps)) {
            break;
          }
          worst = new Extreme(cell, allowed.excess(u, u), u);
        }
      }
    }
    return worst;
  }

  private static boolean isBeside(Cell cell, List<double[]> jumps) {
    double[][] box = Points.bounds(cell.outline());
    double reach = BESIDE * Points.distance(box[0], box[1]);
    return jumps.stream().anyMatch(jump -> Points.distance(jump, cell.centre()) < reach);
  }

  /** The points at which Dirichlet values jump by more than {@code least}. */
  private static List<double[]> jumps(Problem problem, double least) {
    List<double[]> points = new ArrayList<>();
    Map<Integer, Double> atVertex = new HashMap<>();
    for (Face face : problem.mesh().outlineFaces()) {
      if (!face.isBoundary()
          || problem.condition(face).on(face).subject() != BoundaryLaw.Subject.VALUE) {
        continue;
      }
      BoundaryCondition condition = problem.condition(face);
      Quadrature corners = face.cornerNormals();
      double[][] near = face.element().towardsCentre(corners.x(), TINY);
      double[] values =
          condition.field(condition.on(face).values().get(0))
              .values(
                  face.cell(),
                  BoundaryCondition.variables(
                      new Quadrature(near, corners.weights(), corners.normals())))[0];
      int[] vertices = face.element().sideVertices(face.side());
      for (int v = 0; v < vertices.length; v++) {
        Double other = atVertex.putIfAbsent(vertices[v], values[v]);
        if (other != null && Math.abs(other - values[v]) > least) {
          points.add(Points.column(near, v));
        }
      }
      if (problem.rules().isComposite(face) && Vectors.spread(values) > least) {
        points.add(face.centre());
      }
    }
    return points;
  }
}
