package org.qtdg.problem;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.DoublePredicate;
import org.qtdg.base.Text;
import org.qtdg.expr.Expr;
import org.qtdg.field.Formula;
import org.qtdg.field.Input;
import org.qtdg.field.Inputs;
import org.qtdg.geometry.Points;
import org.qtdg.geometry.Quadrature;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Mesh;
import org.qtdg.model.BoundaryLaw;
import org.qtdg.model.InterfaceLaw;
import org.qtdg.model.Model;
import org.qtdg.model.Model.Interface.Datum;
import org.qtdg.model.Value;

/** The condition on an interior interface, ready to evaluate. */
public final class InterfaceCondition {
  private final Model.Interface table;
  private final Mesh mesh;
  private final InterfaceSides sides;
  private final Inputs inputs;

  /** The resistance, the ratio, the source, and the value that is held. */
  private final Formula data;

  InterfaceCondition(Model.Interface table, Mesh mesh, InterfaceSides sides, Inputs inputs) {
    this.table = table;
    this.mesh = mesh;
    this.sides = sides;
    this.inputs = inputs;
    CoordinateTransform coordinates = new CoordinateTransform(mesh);
    BiFunction<Datum, Expr, Expr> of =
        (datum, otherwise) ->
            Optional.ofNullable(table.data().get(datum)).map(coordinates::scalar).orElse(otherwise);
    data =
        new Formula(
            List.of(
                of.apply(Datum.RESISTANCE, Expr.ZERO),
                of.apply(Datum.RATIO, Expr.ONE),
                of.apply(Datum.SOURCE, Expr.ZERO)
                    .plus(of.apply(Datum.SUPPLY, Expr.ZERO).times(1 / sides.measure())),
                of.apply(Datum.DIRICHLET, Expr.ZERO)),
            inputs);
  }

  InterfaceCondition with(Inputs others) {
    return new InterfaceCondition(table, mesh, sides, others);
  }

  /** Whether u is given on the interface, which then decouples its two sides. */
  public boolean holdsValue() {
    return table.data().containsKey(Datum.DIRICHLET);
  }

  /** Whether u jumps by a given ratio, as with a partition coefficient. */
  public boolean partitions() {
    return table.data().containsKey(Datum.RATIO);
  }

  /** The Dirichlet law of an interface that {@link #holdsValue}. */
  public BoundaryLaw held(Face face, Quadrature rule) {
    return new BoundaryLaw(
        BoundaryLaw.Subject.VALUE,
        checked(values(face, rule)[3], Double::isFinite, Datum.DIRICHLET, "finite", rule));
  }

  public InterfaceLaw law(Face face, Quadrature rule) {
    double[][] values = values(face, rule);
    double[] ones = new double[rule.size()];
    Arrays.fill(ones, 1);
    checked(values[1], ratio -> ratio > 0 && Double.isFinite(ratio), Datum.RATIO, "positive", rule);
    double[] second = Arrays.stream(values[1]).map(ratio -> 1 / ratio).toArray();
    boolean first = sides.isFirst(face);
    return new InterfaceLaw(
        checked(values[0], r -> r >= 0, Datum.RESISTANCE, "from 0 to inf", rule),
        first ? ones : second,
        first ? second : ones,
        checked(values[2], Double::isFinite, Datum.SOURCE, "finite", rule));
  }

  /** Evaluates the data at the mean of u on both sides, so that the twins agree. */
  private double[][] values(Face face, Quadrature rule) {
    Input u = inputs.u();
    Input mean =
        new Input() {
          @Override
          public double[] values(int cell, double[][] x) {
            return Vectors.scaled(
                0.5, Points.plus(u.values(face.cell(), x), 1, u.values(face.neighbour(), x)));
          }

          @Override
          public double[][] gradient(int cell, double[][] x) {
            return u.gradient(cell, x);
          }
        };
    return data.with(inputs.with(0, mean))
        .values(face.leads() ? face.cell() : face.neighbour(), rule.x());
  }

  private double[] checked(
      double[] values, DoublePredicate test, Datum datum, String must, Quadrature rule) {
    for (int q = 0; q < values.length; q++) {
      if (!test.test(values[q])) {
        throw Optional.ofNullable(table.data().get(datum))
            .map(Value::place)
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
    Map<Datum, Value> kept = new HashMap<>(table.data());
    kept.keySet().removeAll(List.of(Datum.SUPPLY, Datum.SOURCE));
    return new InterfaceCondition(
        new Model.Interface(table.name(), table.between(), kept, table.place()),
        mesh,
        sides,
        inputs);
  }
}
