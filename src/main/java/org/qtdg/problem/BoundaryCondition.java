package org.qtdg.problem;

import static java.util.Objects.requireNonNull;

import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.qtdg.base.Place;
import org.qtdg.expr.Expr;
import org.qtdg.field.Field;
import org.qtdg.geometry.Points;
import org.qtdg.geometry.Quadrature;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Mesh;
import org.qtdg.model.BoundaryLaw;
import org.qtdg.model.Condition;
import org.qtdg.model.FluxSum;
import org.qtdg.model.Model;
import org.qtdg.model.Periodic;
import org.qtdg.model.Value;

/** A boundary condition on the faces of one material, ready to evaluate. */
public final class BoundaryCondition {
  private final Model.Boundary table;
  private final Condition condition;
  private final Material material;
  private final Mesh mesh;
  private final Set<Face> inlets;
  private final double time;
  private final IdentityHashMap<Value, Field> fields = new IdentityHashMap<>();
  private final IdentityHashMap<Condition.Local, Field> laws = new IdentityHashMap<>();

  /** The law of each part of a sum of fluxes, by the name of its kind. */
  private final Map<String, Field> parts = new LinkedHashMap<>();

  /**
   * The {@code inlets} are the faces that take an inflow value, and {@code measure} is that of all
   * faces of the table.
   */
  BoundaryCondition(
      Model.Boundary table,
      Material material,
      Mesh mesh,
      Set<Face> inlets,
      double measure,
      double time) {
    this.time = time;
    this.table = table;
    this.inlets = inlets;
    this.material = material;
    this.mesh = mesh;
    condition = requireNonNull(table.condition());
    if (condition instanceof Periodic periodic) {
      fields.put(
          periodic.jump(),
          material.formulas.field(
              List.of(new CoordinateTransform(mesh).scalar(periodic.jump().atTime(time)))));
    } else {
      for (Condition.Local local : List.of(condition.on(true), condition.on(false))) {
        if (laws.containsKey(local)) {
          continue;
        }
        Function<Value, Expr> of =
            value -> material.formulas.datum(local.subject(), value.atTime(time));
        local
            .values()
            .forEach(value -> fields.put(value, material.formulas.field(List.of(of.apply(value)))));
        Function<Condition.Local, Field> compiled =
            whole -> {
              Condition.Law law = whole.law(of, measure).linearised();
              return material.formulas.field(List.of(law.coefficient(), law.datum()));
            };
        laws.put(local, compiled.apply(local));
        if (local instanceof FluxSum sum) {
          sum.parts().forEach(part -> parts.put(part.kind().name(), compiled.apply(part)));
        }
      }
    }
  }

  /** The condition as the user gave it. */
  public Condition stated() {
    return condition;
  }

  /** The group that it was given for, or {@link Model#OTHERS}. */
  public String group() {
    return table.name();
  }

  public Place place() {
    return table.place();
  }

  /** The condition on one face, which may depend on whether it is an inlet. */
  public Condition.Local on(Face face) {
    return condition.on(!inlets.isEmpty() && inlets.contains(face));
  }

  /** One of the condition's values, as a function of the point and the normal. */
  public Field field(Value value) {
    return requireNonNull(fields.get(value));
  }

  /** Whether all its values are polynomials of at most this degree. */
  public boolean isPolynomial(int degree) {
    return fields.values().stream().allMatch(field -> field.isPolynomial(degree));
  }

  /** The coefficient and the datum of its law on a face. */
  public Field lawField(Face face) {
    return requireNonNull(laws.get(on(face)));
  }

  /** The variables of its fields at the points of a rule. */
  public static double[][] variables(Quadrature rule) {
    return CoordinateTransform.onFace(rule.x(), rule.normals());
  }

  /** Evaluates the law on a face. One that depends on u is linearised. */
  public BoundaryLaw law(Face face, Quadrature rule) {
    if (mesh.isOnAxis(face)) {
      return new BoundaryLaw(BoundaryLaw.Subject.DIFFUSIVE_FLUX, new double[rule.size()]);
    }
    Condition.Local local = on(face);
    // Values from the exact solution are limits from within. Others hold on the face itself.
    double[][] x =
        local.values().get(0).isFromExact()
            ? Material.within(lawField(face), rule.x(), face.element())
            : rule.x();
    double[][] variables = CoordinateTransform.onFace(x, rule.normals());
    double[][] law = lawField(face).values(face.cell(), variables);
    if (!(Vectors.largest(law[0]) + Vectors.largest(law[1]) < Material.HUGE)) {
      local
          .values()
          .forEach(
              value ->
                  material.requireFinite(
                      field(value).values(face.cell(), variables)[0], rule.x(), value.place(time)));
      material.requireFinite(Points.plus(law[0], 1, law[1]), rule.x(), table.place());
    }
    return new BoundaryLaw(local.subject(), law[0], law[1]);
  }

  /**
   * The diffusive flux out through a face by each of its causes, given u at the rule's points. It
   * is empty unless there are several.
   */
  public Map<String, Double> fluxParts(Face face, Quadrature rule, double[] u) {
    Map<String, Double> fluxes = new LinkedHashMap<>();
    parts.forEach(
        (name, part) -> {
          double[][] law = part.values(face.cell(), variables(rule));
          fluxes.put(
              name,
              mesh.isOnAxis(face)
                  ? 0
                  : rule.integral(Vectors.product(law[0], u)) + rule.integral(law[1]));
        });
    return fluxes;
  }

  /** The jump that a periodic condition gives on a face, or null if it gives none. */
  double @Nullable [] jump(Face face, Quadrature rule) {
    if (!(condition instanceof Periodic periodic) || periodic.jump().is(0)) {
      return null;
    }
    double[] jump = field(periodic.jump()).values(face.cell(), variables(rule))[0];
    material.requireFinite(jump, rule.x(), periodic.jump().place(time));
    return jump;
  }
}
