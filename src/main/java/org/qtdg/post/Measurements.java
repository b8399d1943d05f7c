package org.qtdg.post;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qtdg.base.Ranks;
import org.qtdg.base.Workers;
import org.qtdg.dg.FluxIntegrals;
import org.qtdg.dg.Solution;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Mesh;
import org.qtdg.problem.InterfaceSides;

/**
 * The integrals and extremes of a solution.
 *
 * @param offPeak the extremes away from the point sources
 * @param balance the outward fluxes plus the integral of sigma u, minus that of f and what points
 *     and interfaces supply
 * @param absorbed the sum over the cells of the absolute values of those integrals
 * @param errors null without an exact solution
 */
public record Measurements(
    Statistics domain,
    Statistics offPeak,
    Map<String, Statistics> regions,
    Map<String, Boundary> boundaries,
    Map<String, Interface> interfaces,
    double balance,
    double absorbed,
    @Nullable ErrorNorms errors)
    implements java.io.Serializable {

  /**
   * The values on a group of faces, and the flux through it.
   *
   * @param parts the diffusive flux by its causes, if all faces have the same several causes
   */
  public record Boundary(Statistics values, FluxIntegrals outflow, Map<String, Double> parts)
      implements java.io.Serializable {
    /** The scheme's flux out of the domain, which is NaN for an interior group. */
    public double flux() {
      return outflow.total();
    }

    Boundary plus(Boundary other) {
      boolean alike =
          values.count() == 0
              || other.values.count() == 0
              || parts.keySet().equals(other.parts.keySet());
      return new Boundary(
          values.plus(other.values),
          outflow.plus(other.outflow),
          alike && !(parts.isEmpty() && other.parts.isEmpty())
              ? merged(parts, other.parts, Double::sum)
              : Map.of());
    }
  }

  /**
   * The jump and the fluxes on a group of faces inside the domain.
   *
   * @param jump the integral of u on the first side less that on the second
   * @param first what leaves the first side
   * @param second what leaves the second
   */
  public record Interface(double measure, double jump, FluxIntegrals first, FluxIntegrals second)
      implements java.io.Serializable {

    /** The measurements of one face, given the fluxes out of both its cells. */
    public static Interface of(
        Mesh mesh,
        Face face,
        double measure,
        InterfaceSides sides,
        Map<Face, FluxIntegrals> fluxes) {
      Face first = sides.isFirst(face) ? face : mesh.twin(face);
      FluxIntegrals out = requireNonNull(fluxes.get(first));
      return new Interface(measure, out.jump(), out, requireNonNull(fluxes.get(mesh.twin(first))));
    }

    /** The flux from the first side to the second. Where the two sides differ, it is their mean. */
    public double flux() {
      return (first.total() - second.total()) / 2;
    }

    /** What the interface's source gives to both sides together. */
    public double supply() {
      return -(first.total() + second.total());
    }

    Interface plus(Interface other) {
      return new Interface(
          measure + other.measure,
          jump + other.jump,
          first.plus(other.first),
          second.plus(other.second));
    }
  }

  /** These measurements with the fluxes and the balance of another solution. */
  public Measurements withFluxesOf(Measurements other) {
    Map<String, Boundary> mixed = new LinkedHashMap<>(boundaries);
    mixed.replaceAll(
        (name, group) -> {
          Boundary theirs = requireNonNull(other.boundaries.get(name));
          return new Boundary(group.values, theirs.outflow, theirs.parts);
        });
    return new Measurements(
        domain, offPeak, regions, mixed, other.interfaces, other.balance, other.absorbed, errors);
  }

  /** These measurements with another balance. */
  public Measurements withBalance(double other, double turnover) {
    return new Measurements(
        domain, offPeak, regions, boundaries, interfaces, other, turnover, errors);
  }

  /** These measurements with the range of u widened, as the scale of a longer run. */
  public Measurements including(double low, double high) {
    return new Measurements(
        domain.including(low, high),
        offPeak.including(low, high),
        regions,
        boundaries,
        interfaces,
        balance,
        absorbed,
        errors);
  }

  /** The fluxes of all boundary groups and interfaces. */
  public Stream<FluxIntegrals> outflows() {
    return Stream.concat(
        boundaries.values().stream().map(Boundary::outflow),
        interfaces.values().stream().map(Interface::first));
  }

  public static Measurements of(Solution solution, Ranks ranks, Workers workers) {
    boolean exactByCell = ErrorNorms.dependsOnTheCell(solution.problem());
    List<MeasuringPass.Part> parts =
        solution.mapCells(
            workers, (from, to) -> MeasuringPass.ofCells(solution, from, to, exactByCell));
    double unit =
        ranks
            .gather(
                parts.stream()
                    .map(part -> part.measured().domain)
                    .reduce(Statistics.NONE, Statistics::plus))
            .stream()
            .reduce(Statistics::plus)
            .orElseThrow()
            .unit();
    MeasuringPass.Part own = MeasuringPass.withFaces(solution, parts, unit, workers);
    Extremes search =
        new Extremes(
            solution.problem(),
            solution.method().degree(),
            (patch, x) -> solution.values(patch.cell(), x));
    return ranks
        .gather(own.measured().with(search.markInfinite(search.over(own.rivals(), workers))))
        .stream()
        .reduce(Measurements::plus)
        .orElseThrow();
  }

  private Measurements with(Map<Figure, Extremum> found) {
    Function<Figure, Extremum> of = figure -> found.getOrDefault(figure, Extremum.NONE);
    Map<String, Statistics> inRegions = new LinkedHashMap<>(regions);
    inRegions.replaceAll(
        (name, u) ->
            u.with(
                of.apply(Figure.Kind.REGION_MIN.of(name)),
                of.apply(Figure.Kind.REGION_MAX.of(name))));
    Map<String, Boundary> onFaces = new LinkedHashMap<>(boundaries);
    onFaces.replaceAll(
        (name, group) ->
            new Boundary(
                group.values.with(
                    of.apply(Figure.Kind.BOUNDARY_MIN.of(name)),
                    of.apply(Figure.Kind.BOUNDARY_MAX.of(name))),
                group.outflow,
                group.parts));
    return new Measurements(
        domain.with(of.apply(Figure.MIN), of.apply(Figure.MAX)),
        offPeak,
        inRegions,
        onFaces,
        interfaces,
        balance,
        absorbed,
        errors);
  }

  /** The extremes of the domain, and of each region and each group of faces that is not empty. */
  public Map<Figure, Extremum> extremes() {
    Map<Figure, Extremum> all = new LinkedHashMap<>();
    all.put(Figure.MIN, domain.least());
    all.put(Figure.MAX, domain.greatest());
    regions.forEach(
        (name, u) -> {
          all.put(Figure.Kind.REGION_MIN.of(name), u.least());
          all.put(Figure.Kind.REGION_MAX.of(name), u.greatest());
        });
    boundaries.forEach(
        (name, group) -> {
          all.put(Figure.Kind.BOUNDARY_MIN.of(name), group.values.least());
          all.put(Figure.Kind.BOUNDARY_MAX.of(name), group.values.greatest());
        });
    all.values().removeIf(extremum -> extremum.cell() < 0);
    return all;
  }

  /** The fluxes and the balance alone, which need no work inside the cells. */
  public static Measurements ofFluxes(Solution solution, Workers workers) {
    double absorbed = 0;
    for (int cell = 0; cell < solution.mesh().cellCount(); cell++) {
      absorbed += solution.problem().isHeld(cell) ? 0 : solution.absorbed(cell);
    }
    return MeasuringPass.withFaces(
            solution,
            List.of(
                new MeasuringPass.Part(
                    new Measurements(
                        Statistics.NONE,
                        Statistics.NONE,
                        Map.of(),
                        Map.of(),
                        Map.of(),
                        absorbed,
                        0,
                        null),
                    List.of())),
            1,
            workers)
        .measured();
  }

  /**
   * The statistics of the domain without the peaks of point sources, whose height is the mesh's.
   * Their range is the scale of errors.
   */
  public Statistics withoutPeaks() {
    return offPeak.range() > 0
        ? new Statistics(
                domain.count(), domain.measure(), domain.integral(), offPeak.min(), offPeak.max())
            .including(domain.mean())
        : domain;
  }

  /** The measurements over the union of two sets of cells and faces. */
  Measurements plus(Measurements other) {

    ErrorNorms both =
        errors == null ? other.errors : other.errors == null ? errors : errors.plus(other.errors);
    return new Measurements(
        domain.plus(other.domain),
        offPeak.including(other.offPeak),
        merged(regions, other.regions, Statistics::plus),
        merged(boundaries, other.boundaries, Boundary::plus),
        merged(interfaces, other.interfaces, Interface::plus),
        balance + other.balance,
        absorbed + other.absorbed,
        both);
  }

  /**
   * The statistics of the domain. If u is constant, the range is widened to the Dirichlet values
   * that it misses.
   */
  public Statistics span() {
    return domain.varies()
        ? domain
        : outflows()
            .filter(outflow -> outflow.held() > 0)
            .map(outflow -> domain.mean() - outflow.slip() / outflow.held())
            .reduce(domain, Statistics::including, Statistics::including);
  }

  private static <T> Map<String, T> merged(
      Map<String, T> first, Map<String, T> second, BinaryOperator<T> plus) {
    Map<String, T> both = new LinkedHashMap<>(first);
    second.forEach((name, value) -> both.merge(name, value, plus));
    return both;
  }
}
