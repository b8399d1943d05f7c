package org.qtdg.uncertainty;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.qtdg.dg.Solution;
import org.qtdg.geometry.Points;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Mesh;
import org.qtdg.model.BoundaryLaw;
import org.qtdg.post.ErrorEstimate;
import org.qtdg.problem.Problem;

/**
 * Estimates the exponent of a singularity at a vertex. Where two good conductors, or one and a
 * Dirichlet wall, meet only at a vertex, u behaves like r^lambda with a tiny lambda. The residuals
 * then show a small part of the error, and one more degree gains almost nothing. The exponent is
 * that of Kellogg's checkerboard, lambda = 4 / pi atan(contrast^(-1/2)).
 */
final class VertexSingularity {
  /**
   * A vertex counts if its cells hold this share of the squared estimate. The share is a judgement.
   */
  private static final double DOMINANT = 0.05;

  /** Only so many of the worst cells are examined, which bounds the cost. */
  private static final int WORST_CELLS = 32;

  private VertexSingularity() {}

  /** The least such lambda among this rank's worst cells, or 1. */
  static double exponent(Solution solution, ErrorEstimate estimate) {
    double[] errors = estimate.cells();

    return IntStream.range(solution.owned().first(), solution.owned().end())
        .filter(cell -> errors[cell] > 0)
        .boxed()
        .sorted(Comparator.comparingDouble(cell -> -errors[cell]))
        .limit(WORST_CELLS)
        .flatMapToDouble(
            cell ->
                Arrays.stream(solution.mesh().cell(cell).elements().get(0).vertices)
                    .mapToDouble(vertex -> exponent(solution.problem(), estimate, cell, vertex)))
        .min()
        .orElse(1);
  }

  private static double exponent(Problem problem, ErrorEstimate estimate, int cell, int vertex) {
    List<Integer> fan = fan(problem.mesh(), cell, vertex, any -> true);
    double share =
        fan.stream().mapToDouble(i -> Math.pow(estimate.cells()[i] / estimate.relative(), 2)).sum();
    return share < DOMINANT
        ? 1
        : 4 / Math.PI * Math.atan(Math.pow(contrast(problem, fan, vertex), -0.5));
  }

  /** The greatest ratio by which two conductors at a vertex exceed all that lies between them. */
  private static double contrast(Problem problem, List<Integer> fan, int vertex) {
    Map<Integer, Double> k = new HashMap<>();
    for (int cell : fan) {
      double[][] entries =
          problem
              .material(cell)
              .inside(cell, Points.single(problem.mesh().cell(cell).elements().get(0).centre()))
              .diffusion();
      k.put(cell, Arrays.stream(entries).mapToDouble(entry -> entry[0]).max().orElseThrow());
    }
    ToDoubleFunction<Integer> of = cell -> requireNonNull(k.get(cell));
    int best = Collections.max(fan, Comparator.comparingDouble(of));
    double contrast = 1;
    for (double poor : Set.copyOf(k.values())) {
      List<Integer> joined =
          fan(problem.mesh(), best, vertex, cell -> of.applyAsDouble(cell) > poor);
      double other =
          fan.stream().filter(cell -> !joined.contains(cell)).mapToDouble(of).max().orElse(0);
      boolean wall =
          fan.stream().anyMatch(cell -> hasDirichletFace(problem, cell, vertex))
              && joined.stream().noneMatch(cell -> hasDirichletFace(problem, cell, vertex));
      contrast = Math.max(contrast, (wall ? of.applyAsDouble(best) : other) / poor);
    }
    return contrast;
  }

  private static boolean hasDirichletFace(Problem problem, int cell, int vertex) {
    return problem.mesh().cell(cell).faces().stream()
        .anyMatch(
            face ->
                face.isBoundary()
                    && touches(face, vertex)
                    && problem.condition(face).on(face).subject() == BoundaryLaw.Subject.VALUE);
  }

  /** The cells that pass a test and are reached from one through faces at a vertex. */
  private static List<Integer> fan(Mesh mesh, int first, int vertex, IntPredicate test) {
    List<Integer> cells = new ArrayList<>(List.of(first));
    for (int next = 0; next < cells.size(); next++) {
      for (Face face : mesh.cell(cells.get(next)).faces()) {
        if (!face.isOutline()
            && face.portion() == null
            && touches(face, vertex)
            && touches(mesh.twin(face), vertex)
            && !cells.contains(face.neighbour())
            && test.test(face.neighbour())) {
          cells.add(face.neighbour());
        }
      }
    }
    return cells;
  }

  private static boolean touches(Face face, int vertex) {
    return Arrays.stream(face.element().sideVertices(face.side())).anyMatch(v -> v == vertex);
  }
}
