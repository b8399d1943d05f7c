package org.qtdg.uncertainty;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.qtdg.dg.Solution;
import org.qtdg.geometry.Points;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Mesh;
import org.qtdg.mesh.reference.ReferencePoints;
import org.qtdg.post.Extremes;
import org.qtdg.post.Extremum;
import org.qtdg.post.Figure;
import org.qtdg.post.Patch;

/**
 * A cell or face in which a true extreme may lie.
 *
 * @param values those of the solution on a lattice in its cell
 * @param changes their differences from the companion
 */
record Rival(Patch patch, double[] values, double[] changes) {
  /**
   * True values are taken to lie within so many spreads of those at Gauss points, which see about
   * half of a cell's range.
   */
  private static final double REACH = 2;

  /** The rivals among some patches that count in the same figures. */
  static List<Rival> among(
      List<Patch> peers, Map<Figure, Extremum> extremes, Solution solution, Solution companion) {
    Mesh mesh = solution.mesh();
    boolean[] near = new boolean[peers.size()];
    for (int sign : Extremes.SIGNS) {
      for (Figure figure : peers.get(0).figures(mesh, sign)) {
        Extremum extremum = extremes.get(figure);
        for (int k = 0; extremum != null && k < near.length; k++) {
          Patch patch = peers.get(k);
          near[k] |=
              patch.cell() == extremum.cell()
                  || patch.top(sign) + REACH * patch.spread() >= sign * extremum.value();
        }
      }
    }
    List<Patch> chosen = new ArrayList<>();
    for (int k = 0; k < near.length; k++) {
      if (near[k]) {
        chosen.add(peers.get(k));
      }
    }
    int order = Math.max(solution.method().degree(), companion.method().degree());
    List<double[][]> lattices =
        chosen.stream()
            .map(
                patch ->
                    Points.join(
                        mesh.cell(patch.cell()).elements().stream()
                            .map(
                                element ->
                                    element.map(
                                        ReferencePoints.lattice(
                                            element.shape(), ReferencePoints.INSIDE, order)))
                            .toList()))
            .toList();
    double[][] ours = solution.values(chosen.size(), k -> chosen.get(k).cell(), lattices::get);
    double[][] theirs = companion.values(chosen.size(), k -> chosen.get(k).cell(), lattices::get);
    List<Rival> rivals = new ArrayList<>();
    for (int k = 0; k < ours.length; k++) {
      Patch patch = chosen.get(k);
      Face face = patch.face();
      double[] more =
          face == null
              ? ours[k]
              : face.portion() == null
                  ? solution.values(face.cell(), face.lattice(order))
                  : new double[0];
      rivals.add(new Rival(patch.including(more), ours[k], Points.plus(ours[k], -1, theirs[k])));
    }
    return rivals;
  }

  /**
   * The error of its maximum for a sign of 1, or of its minimum for -1. In a cell, an error counts
   * only by as much as it could lift its place above the top.
   */
  double error(int sign, DoubleUnaryOperator errorOf) {
    if (patch.face() != null) {
      return errorOf.applyAsDouble(Vectors.largest(changes));
    }
    double top = Arrays.stream(values).map(u -> sign * u).max().orElseThrow();
    // A change may vanish by chance at one point, so it has the floor that a probe has.
    double error =
        errorOf.applyAsDouble(
            new CompanionComparison.Change(0, Vectors.norm(changes) / Math.sqrt(changes.length))
                .size());
    for (int q = 0; q < values.length; q++) {
      error =
          Math.max(error, errorOf.applyAsDouble(Math.abs(changes[q])) - (top - sign * values[q]));
    }
    return error;
  }
}
