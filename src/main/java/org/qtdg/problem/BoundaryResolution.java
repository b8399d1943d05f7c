package org.qtdg.problem;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.qtdg.base.Text;
import org.qtdg.base.Warning;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Mesh;
import org.qtdg.mesh.Quadrature;

/**
 * Whether the scheme's points see all of the boundary values. A patch or a peak that is narrower
 * than a face can fall between them, and the balance would still close. So each integral is set
 * against that of a much finer rule.
 */
final class BoundaryResolution {
  /** The degree of the finer rule, by the dimension of the mesh. */
  private static final int[] FINE = {0, 0, 47, 15};

  /** The share of a value's integral that may be missed. A flux passes straight into the result. */
  private static final double OF_FLUX = 0.01;

  private static final double OF_DIRICHLET = 0.1;

  private BoundaryResolution() {}

  static List<Warning> warnings(Problem problem, int degree) {
    Mesh mesh = problem.mesh();
    Map<Value, List<Integrals>> byValue = new LinkedHashMap<>();
    for (Face face : mesh.faces(f -> f.isBoundary() && mesh.dimension() > 1)) {
      problem
          .condition(face)
          .irregularValues(face, degree)
          .forEach(
              (value, at) ->
                  byValue
                      .computeIfAbsent(value, key -> new ArrayList<>())
                      .add(Integrals.of(problem, face, degree, at)));
    }
    List<Warning> warnings = new ArrayList<>();
    byValue.forEach((value, faces) -> warning(problem, value, faces).ifPresent(warnings::add));
    return warnings;
  }

  /** On one face: by how much the two rules differ, and the integral of the absolute value. */
  private record Integrals(Face face, double gap, double size) {
    static Integrals of(Problem problem, Face face, int degree, Function<Quadrature, double[]> at) {
      Quadrature own = problem.mesh().quadrature(face, degree);
      Quadrature fine = problem.mesh().quadrature(face, FINE[problem.mesh().dimension()]);
      double[] values = at.apply(fine);
      double gap = Math.abs(own.integral(at.apply(own)) - fine.integral(values));
      java.util.Arrays.setAll(values, q -> Math.abs(values[q]));
      return new Integrals(face, gap, fine.integral(values));
    }
  }

  private static Optional<Warning> warning(Problem problem, Value value, List<Integrals> faces) {
    Face worst = faces.stream().reduce((a, b) -> b.gap > a.gap ? b : a).orElseThrow().face;
    double gap = faces.stream().mapToDouble(Integrals::gap).sum();
    double size = faces.stream().mapToDouble(Integrals::size).sum();
    boolean dirichlet = problem.condition(worst).kindOn(worst) == ConditionKind.DIRICHLET;
    if (!(gap > (dirichlet ? OF_DIRICHLET : OF_FLUX) * size)) {
      return Optional.empty();
    }
    return Optional.of(
        new Warning(
            "unresolved-data",
            value.place()
                + " has a jump or a narrow peak inside faces, as near "
                + problem.mesh().embedding().describe(worst.centre())
                + ": its integral is off by about "
                + Text.number(100 * gap / Math.max(size, gap), 2)
                + "%. Give that patch a curve or surface of its own in the geometry, or refine the mesh there."));
  }
}
