package org.qtdg.model;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qtdg.base.Place;
import org.qtdg.expr.Expr;

/**
 * A problem as the user states it, before it meets a mesh.
 *
 * @param equation what holds where no region says otherwise
 * @param place where the model as a whole was given
 */
public record Model(
    Region equation,
    List<Region> regions,
    List<Boundary> boundaries,
    List<Interface> interfaces,
    List<Point> points,
    Options options,
    Place place) {
  /** Stands for every boundary face that nothing else covers. */
  public static final String OTHERS = "*";

  /**
   * Terms that override the equation's in one group of cells.
   *
   * @param supply a total that enters, spread evenly
   * @param held the value of u in all of it, if that is given
   */
  public record Region(
      String name,
      Map<Term, Value> terms,
      @Nullable Value supply,
      @Nullable Value held,
      Place place) {}

  /**
   * A group of faces and what holds on it.
   *
   * @param condition null if the group is only being defined
   * @param selection the group's faces, if the mesh does not define it
   */
  public record Boundary(
      String name, @Nullable Condition condition, @Nullable Selection selection, Place place) {}

  /**
   * Faces inside the domain, on which u_1 - u_2 / ratio = resistance times the diffusive flux from
   * side 1 to side 2.
   *
   * @param between the regions on those sides, if they were named
   * @param radiation what radiates across it, which its resistance already counts
   */
  public record Interface(
      String name,
      List<String> between,
      Map<Datum, Value> data,
      @Nullable Emission radiation,
      Place place) {
    /**
     * u on the first side. An interface knows no gradient, so this and the next take the variables
     * of its components, and count as uses of u.
     */
    public static final Expr U1 = Expr.variable(Expr.INPUT + 1);

    /** u on the second side. */
    public static final Expr U2 = Expr.variable(Expr.INPUT + 2);

    /** What may be given on it. */
    public enum Datum {
      RESISTANCE,
      RATIO,
      /** A total that enters. */
      SUPPLY,
      /** What enters through each unit of area. */
      SOURCE,
      /** The value at which both sides are held. */
      DIRICHLET
    }
  }

  /**
   * A total that enters at a point, or along a curve in a solid.
   *
   * @param at empty if the name is that of a physical group
   * @param supply a constant, or a function of the time alone
   */
  public record Point(String name, double[] at, Value supply, Place place) {
    public Point(String name, double[] at, double supply, Place place) {
      this(name, at, Value.of(Expr.constant(supply), place), place);
    }
  }

  /**
   * What concerns the problem as a whole.
   *
   * @param glue the widest gap between parts that is closed; empty if parts are not joined
   * @param initial where the nonlinear iteration of a steady problem starts
   * @param mean that of u, where only fluxes are given
   * @param time empty for a steady problem
   */
  public record Options(
      OptionalDouble glue,
      @Nullable Value initial,
      @Nullable Value mean,
      Advection advection,
      Optional<TimeSpan> time) {}

  /** This model for a mesh that is glued already, and has the groups that its tables select. */
  public Model onSharedMesh() {
    return new Model(
        equation,
        regions,
        boundaries.stream()
            .map(table -> new Boundary(table.name, table.condition, null, table.place))
            .toList(),
        interfaces,
        points,
        new Options(
            OptionalDouble.empty(), options.initial, options.mean, options.advection, options.time),
        place);
  }

  /** The time at the start, which is 0 for a steady problem. */
  public double start() {
    return options.time.map(TimeSpan::start).orElse(0.0);
  }

  /** Whether a steady state is solved for, as the answer or as the start of a run in time. */
  public boolean hasSteadyState() {
    return options.time.map(TimeSpan::startsSteady).orElse(true);
  }

  /** A term wherever it is given. */
  public Stream<Value> values(Term term) {
    return allRegions().flatMap(region -> Stream.ofNullable(region.terms.get(term)));
  }

  /**
   * The first value that depends on u, if the problem is nonlinear. The capacity does not count.
   */
  public Optional<Place> nonlinearity() {
    Function<Value, Expr> stated =
        value -> value.isFromExact() ? Expr.ZERO : value.entries().get(0);
    Predicate<Boundary> usesU =
        table ->
            table.condition instanceof Condition.Local local
                && local.law(stated, 1).datum().usesU();
    Stream<Place> ofLaws = boundaries.stream().filter(usesU).map(Boundary::place);
    List<Value> capacities = values(Term.CAPACITY).toList();
    return Stream.concat(
            values()
                .filter(value -> value.usesU() && !capacities.contains(value))
                .map(Value::place),
            ofLaws)
        .findFirst();
  }

  /** Whether it depends on u in a way that Newton's method leaves out, which is in K. */
  public boolean hasPicardTerms() {
    return values(Term.DIFFUSION).anyMatch(Value::usesU);
  }

  /** Every surface that radiates. */
  public Stream<Emission> emissions() {
    return Stream.concat(
        boundaries.stream()
            .flatMap(
                table ->
                    table.condition instanceof FluxCondition flux
                        ? flux.radiation()
                        : Stream.empty())
            .map(Radiation::emission),
        interfaces.stream().flatMap(table -> Stream.ofNullable(table.radiation)));
  }

  /** The equation, and then the regions that override it. */
  public Stream<Region> allRegions() {
    return Stream.concat(Stream.of(equation), regions.stream());
  }

  /** Every coefficient and datum. */
  public Stream<Value> values() {
    return Stream.of(
            allRegions()
                .flatMap(
                    region ->
                        Stream.concat(
                            region.terms.values().stream(),
                            Stream.concat(
                                Stream.ofNullable(region.supply), Stream.ofNullable(region.held)))),
            boundaries.stream()
                .flatMap(table -> Stream.ofNullable(table.condition))
                .flatMap(
                    condition ->
                        condition instanceof Periodic periodic
                            ? Stream.of(periodic.jump())
                            : Stream.of(condition.on(true), condition.on(false))
                                .flatMap(local -> local.values().stream())),
            interfaces.stream().flatMap(table -> table.data.values().stream()),
            points.stream().map(Point::supply))
        .flatMap(values -> values);
  }
}
