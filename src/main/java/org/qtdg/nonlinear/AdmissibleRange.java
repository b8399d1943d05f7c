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
import org.qtdg.mesh.Mesh;
import org.qtdg.model.FluxCondition;
import org.qtdg.model.Value;
import org.qtdg.problem.BoundaryCondition;
import org.qtdg.problem.InterfaceCondition;
import org.qtdg.problem.Material;
import org.qtdg.problem.Problem;

/**
 * The values of u at which a problem's data exist and K is positive. An iteration must not step
 * over a pole, as of a saturating rate, for beyond it lie solutions that mean nothing.
 */
final class AdmissibleRange {
  /**
   * About so many cells are tested, beside one of each material and one face of each condition.
   * Poles in u seldom depend on the place, so a few are enough.
   */
  private static final int SAMPLES = 16;

  /** A step goes this share of the way to a limit, as in an interior-point method. */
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
    Mesh mesh = problem.mesh();
    faces.addAll(
        mesh.faces(
            face ->
                face.isBoundary()
                    && !mesh.isOnAxis(face)
                    && conditions.add(problem.condition(face))));
    Set<InterfaceCondition> joints = new HashSet<>();
    problem.interfaceFaces().stream()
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

  /** Gives {@code to} if the way there is admissible, or else a value short of the first limit. */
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

  /** Whether every u between two values is admissible. */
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
        if (face.isBoundary() && !isBounded(there.condition(face), face)) {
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

  private static boolean isBounded(BoundaryCondition condition, Face face) {
    return condition.on(face).values().stream()
        .filter(Value::usesU)
        .map(condition::field)
        .allMatch(
            field -> isBounded(field, face.cell(), BoundaryCondition.variables(face.middle())));
  }
}
