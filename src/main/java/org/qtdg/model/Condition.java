package org.qtdg.model;

import java.util.List;
import java.util.function.Function;
import org.qtdg.expr.Expr;

/**
 * A boundary condition as the user states it. Each kind is one type, which holds its keys, its data
 * and its law. The parser, the checks and Gmsh's panel know the kinds only from {@link Kind#all}.
 */
public sealed interface Condition
    permits Dirichlet, FluxCondition, TotalFlux, InflowOutflow, Periodic {
  Kind kind();

  /** What holds on a face, which may depend on whether the flow enters there. */
  Local on(boolean inlet);

  /** A condition that is the same on all of its faces. */
  interface Local {
    Kind kind();

    /** What the law gives, which also decides what {@code "from-exact"} stands for. */
    BoundaryLaw.Subject subject();

    /** The values that {@link #law} is made from. */
    List<Value> values();

    /**
     * The coefficient and the datum of its {@link BoundaryLaw}, either of which may hold u. Unless
     * it is overridden, the first value is the datum.
     *
     * @param of each value as an expression
     * @param measure the total area of its faces
     */
    default Law law(Function<Value, Expr> of, double measure) {
      return new Law(Expr.ZERO, of.apply(values().get(0)));
    }
  }

  /** A {@link BoundaryLaw} as expressions. */
  record Law(Expr coefficient, Expr datum) {
    Law plus(Law other) {
      return new Law(coefficient.plus(other.coefficient), datum.plus(other.datum));
    }

    /** The law linearised about the present u, for Newton's method. */
    public Law linearised() {
      Expr slope = coefficient.slope().times(Expr.U).plus(datum.slope());
      return new Law(coefficient.plus(slope), datum.minus(slope.times(Expr.U)));
    }
  }

  /**
   * A key of a boundary table.
   *
   * @param path with a dot if it stands in an inner table
   * @param example how it is written, for messages
   * @param usual what Gmsh's panel starts with
   */
  record Key(String path, Type type, String example, String usual) {
    /** What a key takes. */
    public enum Type {
      SCALAR,
      SCALAR_OR_FROM_EXACT,
      /** If it is absent, it has its usual value. */
      OPTIONAL_SCALAR,
      GROUP
    }

    /** A value that may be derived from the exact solution. */
    static Key datum(String name) {
      return new Key(name, Type.SCALAR_OR_FROM_EXACT, name + " = 0", "0");
    }

    /** The part of the path that stands in the boundary table itself. */
    public String head() {
      return path.split("\\.", -1)[0];
    }

    public String last() {
      return path.substring(path.lastIndexOf('.') + 1);
    }
  }

  /** What was read for a kind's keys, in their order. */
  record Given(List<Value> values, List<String> groups) {}

  /** How a kind is written, with its name as in summaries. */
  record Kind(String name, List<Key> keys, Function<Given, Condition> make) {
    /** Whether it gives a diffusive flux. Such conditions add up on one face. */
    public boolean adds() {
      return List.of(Neumann.KIND, Robin.KIND, Supply.KIND, Radiation.KIND).contains(this);
    }

    public static List<Kind> all() {
      return List.of(
          Dirichlet.KIND,
          Neumann.KIND,
          Robin.KIND,
          TotalFlux.KIND,
          InflowOutflow.KIND,
          Periodic.KIND,
          Supply.KIND,
          Radiation.KIND);
    }

    /** A kind with one value, under its own name. */
    static Kind of(String name, Function<Value, Condition> make) {
      return new Kind(name, List.of(Key.datum(name)), given -> make.apply(given.values().get(0)));
    }
  }
}
