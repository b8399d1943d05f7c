package org.qtdg.nonlinear;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qtdg.base.InputException;
import org.qtdg.base.Workers;
import org.qtdg.dg.Method;
import org.qtdg.expr.Expr;
import org.qtdg.expr.Range;
import org.qtdg.field.Field;
import org.qtdg.field.Input;
import org.qtdg.geometry.Points;
import org.qtdg.geometry.Quadrature;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Mesh;
import org.qtdg.model.Value;
import org.qtdg.problem.BoundaryCondition;
import org.qtdg.problem.InterfaceCondition;
import org.qtdg.problem.Material;
import org.qtdg.problem.NonlinearTerms;
import org.qtdg.problem.Problem;

/**
 * The values of u at which a problem's data exist and K is positive, which depend on the place. An
 * iteration must not step over a pole, as of a saturating rate, for beyond it lie solutions that
 * mean nothing.
 */
final class AdmissibleRange {
  /** A constant is tested in about so many cells, beside one of each material and condition. */
  private static final int SAMPLES = 16;

  /** A step goes this share of the way to a limit, as in an interior-point method. */
  private static final double TOWARDS = 0.95;

  private final Problem problem;
  private final List<Integer> cells = new ArrayList<>();
  private final List<Face> faces = new ArrayList<>();

  /** Absolute zero, where something radiates. */
  private final double zero;

  /** The problem at the u that {@link #tested} holds. */
  private final Problem probed;

  private Input tested = new Input.Constant(0);

  /** For each cell, the least and the greatest u that are known to be reachable from the guess. */
  private final double[][] reached;

  /** Whether every u between two values is admissible somewhere. */
  private interface Test {
    boolean holds(double from, double to);
  }

  AdmissibleRange(Problem problem) {
    this.problem = problem;
    probed =
        problem.at(
            new Input() {
              @Override
              public double[] values(int cell, double[][] x) {
                return tested.values(cell, x);
              }

              @Override
              public double[][] gradient(int cell, double[][] x) {
                return tested.gradient(cell, x);
              }

              @Override
              public Range range(int cell, double[][] corners) {
                return tested.range(cell, corners);
              }
            });
    reached = new double[problem.mesh().cellCount()][];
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
        problem
            .model()
            .emissions()
            .map(emission -> emission.zero().entries().get(0))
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
    return reach(this::holds, from, to);
  }

  private static double reach(Test test, double from, double to) {
    if (test.holds(from, to)) {
      return to;
    }
    double good = from;
    double bad = to;
    for (int halving = 0;
        halving < 40 && Math.abs(bad - good) > 0.01 * Math.abs(good - from);
        halving++) {
      double middle = (good + bad) / 2;
      if (test.holds(good, middle)) {
        good = middle;
      } else {
        bad = middle;
      }
    }
    // On a long way, interval arithmetic can see a pole where there is none.
    return test.holds(good, bad) && bad == to ? to : from + TOWARDS * (good - from);
  }

  /** Whether every constant between two values is admissible at the sampled places. */
  boolean holds(double from, double to) {
    return Math.min(from, to) > zero
        && cells.stream()
            .allMatch(
                cell -> {
                  NonlinearTerms terms = problem.material(cell).nonlinear();
                  return terms.isBounded(cell, centre(cell), from, to)
                      && !Double.isNaN(terms.diffusion(cell, centre(cell), new double[] {to})[0]);
                })
        && faces.stream().allMatch(face -> holds(face, from, to));
  }

  private boolean holds(Face face, double from, double to) {
    tested = new Input.Constant(to, from);
    try {
      Quadrature middle = problem.mesh().quadrature(face, 0);
      if (probed.law(face, middle) == null) {
        requireNonNull(probed.joint(face)).law(face, middle);
      }
      return !face.isBoundary() || isBounded(probed.condition(face), face);
    } catch (InputException outside) {
      return false;
    }
  }

  /** A point inside a cell. */
  double[][] centre(int cell) {
    return Points.single(problem.mesh().cell(cell).elements().get(0).centre());
  }

  /** Limits that only keep K positive and the terms finite. */
  Limits pointwise() {
    return new Limits(problem, new double[reached.length][]);
  }

  /** The limits that keep u from passing a pole on its way from the problem's own u. */
  Limits limits(Input u, Workers workers) {
    Limits limits = pointwise();
    workers.forRanges(
        reached.length,
        256,
        (from, to) -> IntStream.range(from, to).forEach(cell -> limit(limits, u, cell)));
    Mesh mesh = problem.mesh();
    Stream.concat(
            mesh.boundaryFaces().stream()
                .filter(face -> !mesh.isOnAxis(face))
                .filter(
                    face ->
                        problem.condition(face).on(face).values().stream().anyMatch(Value::usesU)),
            problem.interfaceFaces().stream())
        .forEach(face -> limit(limits, u, face));
    return limits;
  }

  private void limit(Limits limits, Input u, int cell) {
    Mesh mesh = problem.mesh();
    NonlinearTerms terms = problem.material(cell).nonlinear();
    double[][] outline = mesh.cell(cell).outline();
    double[][] x = Points.join(List.of(outline, mesh.points(mesh.cell(cell), 2)));
    double[] values = u.values(cell, x);
    DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
    // Between the samples, u may go somewhat beyond their range.
    double margin = range.getMax() - range.getMin();
    double[][] centre = centre(cell);
    if (reached[cell] == null) {
      double guess = problem.inputs().u().values(cell, centre)[0];
      reached[cell] = new double[] {guess, guess};
    }
    double[] known = reached[cell];
    double least = Math.min(known[0], range.getMin() - margin);
    double greatest = Math.max(known[1], range.getMax() + margin);
    if (terms.isSurelyAdmissible(cell, outline, least, greatest)) {
      limits.bounds()[cell] = Limits.NONE;
      return;
    }
    Test test = (from, to) -> terms.isBounded(cell, centre, from, to);
    if (test.holds(least, greatest)) {
      return;
    }
    double[] guess = problem.inputs().u().values(cell, x);
    if (IntStream.range(0, values.length)
        .allMatch(
            q -> terms.isBounded(cell, Points.single(Points.column(x, q)), guess[q], values[q]))) {
      return;
    }
    double start = problem.inputs().u().values(cell, centre)[0];
    known[0] = bound(test, start, known[0], Math.min(known[0], range.getMin()));
    known[1] = bound(test, start, known[1], Math.max(known[1], range.getMax()));
    limits.bounds()[cell] =
        new double[] {
          known[0] > range.getMin() ? known[0] : Double.NEGATIVE_INFINITY,
          known[1] < range.getMax() ? known[1] : Double.POSITIVE_INFINITY
        };
  }

  /** Narrows the limits of a cell if u is not admissible on one of its faces. */
  private void limit(Limits limits, Input u, Face face) {
    int cell = face.cell();
    double guess = problem.inputs().u().values(cell, face.middle().x())[0];
    Test test = (from, to) -> holds(face, from, to);
    double[] values = u.values(cell, problem.mesh().quadrature(face, Method.MAX_DEGREE / 2).x());
    DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
    double low = bound(test, guess, guess, Math.min(guess, range.getMin()));
    double high = bound(test, guess, guess, Math.max(guess, range.getMax()));
    if (low > range.getMin() || high < range.getMax()) {
      double[] bounds = Objects.requireNonNullElse(limits.bounds()[cell], Limits.NONE);
      limits.bounds()[cell] =
          new double[] {
            low > range.getMin() ? Math.max(low, bounds[0]) : bounds[0],
            high < range.getMax() ? Math.min(high, bounds[1]) : bounds[1]
          };
    }
  }

  /** How far u may go towards a value, having come from the guess as far as {@code from}. */
  private static double bound(Test test, double guess, double from, double to) {
    if (test.holds(from, to)) {
      return to;
    }
    // A saturating rate such as u / (k + u) has a pole just beyond 0, so stop at 0.
    if (guess * to < 0 && test.holds(guess, 1e-12 * (to - guess))) {
      return 0;
    }
    double nearer = reach(test, from, to);
    return Math.abs(nearer - from) > 1e-7 * Math.abs(to - from) ? nearer : from;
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
