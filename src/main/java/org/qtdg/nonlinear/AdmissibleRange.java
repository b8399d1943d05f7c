package org.qtdg.nonlinear;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qtdg.base.InputException;
import org.qtdg.expr.Expr;
import org.qtdg.field.Field;
import org.qtdg.field.Input;
import org.qtdg.geometry.Points;
import org.qtdg.geometry.Quadrature;
import org.qtdg.mesh.Face;
import org.qtdg.model.FluxCondition;
import org.qtdg.problem.BoundaryCondition;
import org.qtdg.problem.InterfaceCondition;
import org.qtdg.problem.Material;
import org.qtdg.problem.Problem;

/**
 * The values of u at which a problem's data exist and K is positive. An iteration must not step
 * over a pole, as of a saturating rate, for beyond it lie solutions that mean nothing.
 */
final class AdmissibleRange {
  /** About so many cells and faces are looked at, and one of each kind. */
  private static final int SAMPLES = 16;

  /** A step goes this share of the way to a limit. */
  private static final double TOWARDS = 0.95;

  private final Problem problem;
  private final List<Integer> cells = new ArrayList<>();
  private final List<Face> faces = new ArrayList<>();

  /** Absolute zero, where something radiates. */
  private final double zero;

  AdmissibleRange(Problem problem) {
    this.problem = problem;
    Set<Material> materials = new HashSet<>();
    int count = problem.mesh().cells().size();
    IntStream.range(0, count)
        .filter(cell -> materials.add(problem.material(cell)) || cell % (count / SAMPLES + 1) == 0)
        .forEach(cells::add);
    Set<BoundaryCondition> conditions = new HashSet<>();
    faces.addAll(
        problem
            .mesh()
            .faces(
                face ->
                    face.isBoundary()
                        && !problem.mesh().isOnAxis(face)
                        && conditions.add(problem.condition(face))));
    Set<InterfaceCondition> joints = new HashSet<>();
    problem.jointFaces().stream()
        .filter(face -> joints.add(problem.joint(face)))
        .forEach(faces::add);
    zero =
        conditions.stream()
            .flatMap(
                condition ->
                    condition.stated() instanceof FluxCondition flux
                        ? flux.radiation()
                        : Stream.empty())
            .map(radiation -> radiation.zero().entries().get(0))
            .filter(Expr::isConstant)
            .mapToDouble(Expr::value)
            .max()
            .orElse(Double.NEGATIVE_INFINITY);
  }

  double zero() {
    return zero;
  }

  /** {@code to}, or else a value short of the first limit on the way there. */
  double reach(double from, double to) {
    if (holds(from, to)) {
      return to;
    }
    double good = from;
    double bad = to;
    for (int halving = 0;
        halving < 40 && Math.abs(bad - good) > 0.01 * Math.abs(good - from);
        halving++) {
      double middle = (good + bad) / 2;
      if (holds(good, middle)) {
        good = middle;
      } else {
        bad = middle;
      }
    }
    // On a long way, interval arithmetic can see a pole where there is none.
    return holds(good, bad) && bad == to ? to : from + TOWARDS * (good - from);
  }

  boolean holds(double from, double to) {
    if (Math.min(from, to) <= zero) {
      return false;
    }
    Problem there = problem.at(new Input.Constant(to, from));
    try {
      for (int cell : cells) {
        double[][] x = Points.single(there.mesh().cell(cell).elements().get(0).centre());
        there.material(cell).inside(cell, x);
        if (!isBounded(there.material(cell).stated(), cell, x)) {
          return false;
        }
      }
      for (Face face : faces) {
        Quadrature middle = there.mesh().quadrature(face, 0);
        if (there.law(face, middle) == null) {
          requireNonNull(there.joint(face)).law(face, middle);
        }
        if (face.isBoundary()
            && there.condition(face).on(face).values().stream()
                .anyMatch(
                    value ->
                        value.usesU()
                            && !isBounded(
                                there.condition(face).field(value),
                                face.cell(),
                                BoundaryCondition.variables(face.middle())))) {
          return false;
        }
      }
      return true;
    } catch (InputException outside) {
      return false;
    }
  }

  private static boolean isBounded(Field field, int cell, double[][] x) {
    return Arrays.stream(field.range(cell, x, 1)).allMatch(range -> Double.isFinite(range.width()));
  }
}
