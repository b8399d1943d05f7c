package org.qtdg.uncertainty;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import org.qtdg.base.InputException;
import org.qtdg.base.Workers;
import org.qtdg.geometry.Points;
import org.qtdg.geometry.Quadrature;
import org.qtdg.mesh.Face;
import org.qtdg.model.BoundaryLaw;
import org.qtdg.post.Extremes;
import org.qtdg.post.Extremum;
import org.qtdg.post.Figure;
import org.qtdg.post.Patch;
import org.qtdg.problem.Problem;

/** The extremes of the Dirichlet values, which the true solution takes. */
final class GivenValues {
  /** Values are read this share of a face inside its rim, clear of a jump there. */
  static final double INSET = 1e-11;

  private GivenValues() {}

  /** Whether the case gives u on a face. */
  static boolean holds(Problem problem, Face face) {
    return face.isBoundary()
        && !problem.mesh().isOnAxis(face)
        && problem.condition(face).on(face).subject() == BoundaryLaw.Subject.VALUE;
  }

  /** Their extremes in each group. Another face has those at the vertices that it shares. */
  static Map<Figure, Extremum> extremes(Problem problem, int degree, Workers workers) {
    List<Face> held =
        problem.measuredFaces().stream().filter(face -> holds(problem, face)).toList();
    if (held.isEmpty()) {
      return Map.of();
    }
    // The corners come first among the samples.
    List<double[]> samples =
        workers
            .mapRanges(
                held.size(),
                256,
                (from, to) ->
                    held.subList(from, to).stream()
                        .map(
                            face -> {
                              double[][] inside = problem.mesh().quadrature(face, degree).x();
                              return values(
                                  problem,
                                  face,
                                  face.portion() == null
                                      ? Points.join(List.of(face.corners(), inside))
                                      : inside);
                            })
                        .toList())
            .stream()
            .flatMap(List::stream)
            .toList();
    List<Patch> patches = new ArrayList<>();
    // Where u may jump between regions, a vertex has a value for each.
    boolean jumps = problem.hasInterface(any -> true);
    BiFunction<Face, Integer, List<Integer>> key =
        (face, vertex) -> List.of(vertex, jumps ? problem.mesh().region(face.cell()) : 0);
    Map<List<Integer>, Double> atVertex = new HashMap<>();
    for (int k = 0; k < held.size(); k++) {
      Face face = held.get(k);
      patches.add(Patch.ofFace(face, Problem.groupsOf(face), samples.get(k)));
      int[] vertices = face.portion() == null ? face.vertices() : new int[0];
      for (int v = 0; v < vertices.length; v++) {
        atVertex.put(key.apply(face, vertices[v]), samples.get(k)[v]);
      }
    }
    for (Face face : problem.measuredFaces()) {

      if (face.portion() == null && !holds(problem, face)) {
        for (int vertex : face.vertices()) {
          Double value = atVertex.get(key.apply(face, vertex));
          if (value != null) {
            patches.add(Patch.ofFace(face, Problem.groupsOf(face), value));
          }
        }
      }
    }
    // A face on which the formula is undefined tells nothing.
    patches.removeIf(patch -> !(patch.spread() >= 0));
    return new Extremes(
            problem, degree, (patch, x) -> values(problem, Objects.requireNonNull(patch.face()), x))
        .over(patches, workers);
  }

  /** They are NaN if the formula is undefined at one of these points, which no rule has. */
  private static double[] values(Problem problem, Face face, double[][] x) {
    Quadrature middle = face.middle();
    double[][] inside = Points.zeros(x.length, x[0].length);
    double[][] normals = Points.zeros(x.length, x[0].length);
    for (int k = 0; k < x.length; k++) {
      double[] own = x[k];
      double centre = middle.x()[k][0];
      Arrays.setAll(inside[k], q -> own[q] + INSET * (centre - own[q]));
      Arrays.fill(normals[k], middle.normals()[k][0]);
    }
    try {
      return Objects.requireNonNull(
              problem.law(face, new Quadrature(inside, new double[x[0].length], normals)))
          .datum();
    } catch (InputException undefined) {
      double[] unknown = new double[x[0].length];
      Arrays.fill(unknown, Double.NaN);
      return unknown;
    }
  }
}
