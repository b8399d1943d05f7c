package org.qtdg.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qtdg.base.Text;
import org.qtdg.expr.Expr;
import org.qtdg.field.Formula;
import org.qtdg.field.Inputs;
import org.qtdg.geometry.Points;
import org.qtdg.geometry.Quadrature;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Mesh;
import org.qtdg.model.BoundaryLaw;
import org.qtdg.model.InterfaceLaw;
import org.qtdg.model.Model;
import org.qtdg.model.Model.Interface.Datum;
import org.qtdg.model.Value;

/** The condition on an interior interface, ready to evaluate. */
public final class InterfaceCondition {
  // The positions of the terms among the components of the data.
  private static final int RESISTANCE = 0;
  private static final int RATIO = 1;
  private static final int SOURCE = 2;
  private static final int HELD = 3;
  private static final int TERMS = 4;

  private final Model.Interface table;
  private final Mesh mesh;
  private final InterfaceSides sides;
  private final Inputs inputs;
  private final double time;

  /** False in a dual problem, which keeps only the terms in u. */
  private final boolean loaded;

  /**
   * The resistance, the ratio, the source and the value that is held. Then come their derivatives
   * by u1, and those by u2.
   */
  private final Formula data;

  InterfaceCondition(
      Model.Interface table, Mesh mesh, InterfaceSides sides, Inputs inputs, double time) {
    this(table, mesh, sides, inputs, time, true);
  }

  private InterfaceCondition(
      Model.Interface table,
      Mesh mesh,
      InterfaceSides sides,
      Inputs inputs,
      double time,
      boolean loaded) {
    this.time = time;
    this.table = table;
    this.mesh = mesh;
    this.sides = sides;
    this.inputs = inputs;
    this.loaded = loaded;
    CoordinateTransform coordinates = new CoordinateTransform(mesh);
    BiFunction<Datum, Expr, Expr> of =
        (datum, otherwise) ->
            Optional.ofNullable(table.data().get(datum))
                .map(value -> coordinates.scalar(value.atTime(time)))
                .map(InterfaceCondition::inSides)
                .orElse(otherwise);
    List<Expr> terms =
        List.of(
            of.apply(Datum.RESISTANCE, Expr.ZERO),
            of.apply(Datum.RATIO, Expr.ONE),
            of.apply(Datum.SOURCE, Expr.ZERO)
                .plus(of.apply(Datum.SUPPLY, Expr.ZERO).times(1 / sides.measure())),
            of.apply(Datum.DIRICHLET, Expr.ZERO));
    List<Expr> all = new ArrayList<>(terms);
    for (int side = 0; side < 2; side++) {
      for (Expr term : terms) {
        all.add(term.derivative(Expr.NORMAL + side));
      }
    }
    data = new Formula(all, inputs);
  }

  /**
   * A term with u1 and u2 in the variables of the normal, which an interface cannot use, and with
   * their mean for u.
   */
  private static Expr inSides(Expr term) {
    Expr first = Expr.variable(Expr.NORMAL);
    Expr second = Expr.variable(Expr.NORMAL + 1);
    return term.substitute(
        Stream.concat(
                IntStream.range(0, Expr.INPUT).mapToObj(Expr::variable),
                Stream.of(first.plus(second).times(0.5), first, second))
            .toList());
  }

  InterfaceCondition with(Inputs others) {
    return new InterfaceCondition(table, mesh, sides, others, time, loaded);
  }

  InterfaceCondition atTime(double other) {
    return new InterfaceCondition(table, mesh, sides, inputs, other, loaded);
  }

  /** Whether u is given on the interface, which then decouples its two sides. */
  public boolean holdsValue() {
    return table.data().containsKey(Datum.DIRICHLET);
  }

  /** Whether u jumps by a given ratio, as with a partition coefficient. */
  public boolean partitions() {
    return table.data().containsKey(Datum.RATIO);
  }

  /** Whether adding a constant to u can break its law. Its terms are then not symmetric. */
  public boolean dependsOnLevel() {
    return partitions() || table.data().values().stream().anyMatch(Value::usesU);
  }

  /** The Dirichlet law of an interface that {@link #holdsValue}. */
  public BoundaryLaw held(Face face, Quadrature rule) {
    return new BoundaryLaw(
        BoundaryLaw.Subject.VALUE,
        checked(
            values(face, rule, sideValues(face, rule))[HELD],
            Double::isFinite,
            Datum.DIRICHLET,
            "finite",
            rule));
  }

  /** The law on a face, linearised about the present u on both sides. */
  public InterfaceLaw law(Face face, Quadrature rule) {
    double[][] u = sideValues(face, rule);
    double[][] values = values(face, rule, u);
    double[] ratio =
        checked(values[RATIO], r -> r > 0 && Double.isFinite(r), Datum.RATIO, "positive", rule);
    double[] resistance =
        checked(values[RESISTANCE], r -> r >= 0, Datum.RESISTANCE, "from 0 to inf", rule);
    double[] source = checked(values[SOURCE], Double::isFinite, Datum.SOURCE, "finite", rule);
    int n = rule.size();
    double[][] factors = Points.zeros(2, n);
    double[][] slopes = Points.zeros(2, n);
    double[] offset = new double[n];
    double[] intercept = source.clone();
    int own = sides.isFirst(face) ? 0 : 1;
    for (int q = 0; q < n; q++) {
      double flux = resistance[q] > 0 ? (u[0][q] - u[1][q] / ratio[q]) / resistance[q] : 0;
      // What the ratio and the resistance add to the derivatives of u1 - u2 / ratio - resistance
      // flux.
      double[] added = new double[2];
      for (int side = 0; side < 2; side++) {
        int by = TERMS * (side + 1);
        added[side] =
            finite(u[1][q] / ratio[q] * (values[by + RATIO][q] / ratio[q]))
                - finite(flux * values[by + RESISTANCE][q]);
        slopes[side][q] = finite(values[by + SOURCE][q]);
        intercept[q] -= slopes[side][q] * u[side][q];
      }
      // The scheme needs positive factors. Where Newton's are not, the terms lag by a step.
      if (1 + added[0] <= 0 || 1 / ratio[q] - added[1] <= 0) {
        Arrays.fill(added, 0);
      }
      factors[0][q] = 1 + added[0];
      factors[1][q] = 1 / ratio[q] - added[1];
      offset[q] = (own == 0 ? 1 : -1) * (added[0] * u[0][q] + added[1] * u[1][q]);
    }
    double[] none = new double[n];
    return new InterfaceLaw(
        resistance,
        factors[own],
        factors[1 - own],
        loaded ? offset : none,
        loaded ? source : none,
        loaded ? intercept : none,
        slopes[own],
        slopes[1 - own]);
  }

  /** A derivative, or 0 where there is none. */
  private static double finite(double slope) {
    return Double.isFinite(slope) ? slope : 0;
  }

  /** u1 and u2, each on its own face. */
  private double[][] sideValues(Face face, Quadrature rule) {
    double[] own = inputs.u().values(face.cell(), rule.x());
    double[] other = inputs.u().values(face.neighbour(), mesh.onTwin(face, rule).x());
    return sides.isFirst(face) ? new double[][] {own, other} : new double[][] {other, own};
  }

  /** Evaluates the data on the leading face, so that the twins agree. */
  private double[][] values(Face face, Quadrature rule, double[][] u) {
    return data.values(
        face.leads() ? face.cell() : face.neighbour(),
        CoordinateTransform.onFace((face.leads() ? rule : mesh.onTwin(face, rule)).x(), u));
  }

  private double[] checked(
      double[] values, DoublePredicate test, Datum datum, String must, Quadrature rule) {
    for (int q = 0; q < values.length; q++) {
      if (!test.test(values[q])) {
        throw Optional.ofNullable(table.data().get(datum))
            .map(value -> value.place(time))
            .orElse(table.place())
            .mistake(
                "is "
                    + Text.number(values[q])
                    + " at "
                    + mesh.embedding().describe(rule.x(), q)
                    + ", but must be "
                    + must
                    + ".");
      }
    }
    return values;
  }

  /** The same condition without its sources, for the dual problem. */
  InterfaceCondition unloaded() {
    return new InterfaceCondition(table, mesh, sides, inputs, time, false);
  }
}
