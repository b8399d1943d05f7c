package org.qtdg.post;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qtdg.base.Ranks;
import org.qtdg.base.Workers;
import org.qtdg.dg.FluxIntegrals;
import org.qtdg.dg.Solution;
import org.qtdg.geometry.Points;
import org.qtdg.geometry.Quadrature;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.Cell;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Group;
import org.qtdg.mesh.Mesh;
import org.qtdg.problem.InterfaceSides;
import org.qtdg.problem.Problem;

/**
 * The integrals and extremes of a solution.
 *
 * @param balance the outward fluxes plus the integral of sigma u, minus that of f and what points
 *     and interfaces supply
 * @param absorbed the sum over the cells of the absolute values of those integrals
 * @param errors null without an exact solution
 */
public record Measurements(
    Statistics domain,
    Map<String, Statistics> regions,
    Map<String, Boundary> boundaries,
    Map<String, Interface> interfaces,
    double balance,
    double absorbed,
    @Nullable ErrorNorms errors)
    implements java.io.Serializable {

  /** A group of faces. */
  public record Boundary(Statistics values, FluxIntegrals outflow) implements java.io.Serializable {
    /** The scheme's flux out of the domain, which is NaN for an interior group. */
    public double flux() {
      return outflow.total();
    }

    Boundary plus(Boundary other) {
      return new Boundary(values.plus(other.values), outflow.plus(other.outflow));
    }
  }

  /**
   * A group of faces inside the domain.
   *
   * @param jump the integral of u on the first side less that on the second
   * @param first what leaves the first side
   * @param second what leaves the second
   */
  public record Interface(double measure, double jump, FluxIntegrals first, FluxIntegrals second)
      implements java.io.Serializable {
    /** From a face that leads. */
    public static Interface of(Solution solution, Face face, InterfaceSides sides, double unit) {
      Face first = sides.isFirst(face) ? face : solution.mesh().twin(face);
      Quadrature rule = solution.mesh().quadrature(face, solution.method().degree());
      return new Interface(
          rule.measure(),
          FluxIntegrals.jump(solution, first),
          FluxIntegrals.of(solution, first, unit),
          FluxIntegrals.of(solution, solution.mesh().twin(first), unit));
    }

    /** From the first side to the second; the mean of both, where they differ. */
    public double flux() {
      return (first.total() - second.total()) / 2;
    }

    /** What it gives to both sides together. */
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

  /** With the fluxes and the balance of another solution. */
  public Measurements withFluxesOf(Measurements other) {
    Map<String, Boundary> mixed = new LinkedHashMap<>(boundaries);
    mixed.replaceAll(
        (name, group) ->
            new Boundary(group.values, requireNonNull(other.boundaries.get(name)).outflow));
    return new Measurements(
        domain, regions, mixed, other.interfaces, other.balance, other.absorbed, errors);
  }

  /** Of all groups together. */
  public Stream<FluxIntegrals> outflows() {
    return Stream.concat(
        boundaries.values().stream().map(Boundary::outflow),
        interfaces.values().stream().map(Interface::first));
  }

  public static Measurements of(Solution solution, Ranks ranks, Workers workers) {
    Ranks.Share owned = solution.owned();
    Mesh mesh = solution.mesh();
    List<Measurements> parts =
        new ArrayList<>(
            workers.mapRanges(
                owned.size(),
                64,
                (from, to) -> ofCells(solution, owned.first() + from, owned.first() + to)));
    double unit =
        ranks
            .gather(
                parts.stream().map(Measurements::domain).reduce(Statistics.NONE, Statistics::plus))
            .stream()
            .reduce(Statistics::plus)
            .orElseThrow()
            .unit();
    Map<String, List<Face>> groups = solution.problem().faceGroups();
    List<Face> faces =
        groups.values().stream()
            .flatMap(List::stream)
            .filter(face -> owned.holds(face.cell()))
            .distinct()
            .toList();
    parts.addAll(
        workers.mapRanges(
            faces.size(), 64, (from, to) -> ofFaces(solution, faces.subList(from, to), unit)));
    Map<String, Statistics> regions = new LinkedHashMap<>();
    mesh.groups().stream()
        .filter(group -> group.dimension() == mesh.dimension())
        .forEach(group -> regions.put(group.name(), Statistics.NONE));
    Map<String, Boundary> boundaries = new LinkedHashMap<>();
    groups
        .keySet()
        .forEach(name -> boundaries.put(name, new Boundary(Statistics.NONE, FluxIntegrals.NONE)));
    Map<String, Interface> interfaces = new LinkedHashMap<>();
    solution
        .problem()
        .interfaces()
        .keySet()
        .forEach(
            name ->
                interfaces.put(name, new Interface(0, 0, FluxIntegrals.NONE, FluxIntegrals.NONE)));
    // In the convective form, what a jump in the flow adds or takes away belongs to the equation.
    double gained =
        !solution.velocity().advection().conservesFlux()
            ? solution.velocity().jumps().stream()
                .filter(face -> owned.holds(face.cell()) && solution.problem().joint(face) == null)
                .mapToDouble(
                    face ->
                        FluxIntegrals.of(solution, face, unit).total()
                            + FluxIntegrals.of(solution, mesh.twin(face), unit).total())
                .sum()
            : 0;
    Measurements own =
        parts.stream()
            .reduce(
                new Measurements(Statistics.NONE, regions, boundaries, interfaces, gained, 0, null),
                Measurements::plus);
    return ranks.gather(own).stream().reduce(Measurements::plus).orElseThrow();
  }

  private static Measurements ofCells(Solution solution, int from, int to) {
    Problem problem = solution.problem();
    Statistics domain = Statistics.NONE;
    Map<String, Statistics> regions = new HashMap<>();
    ErrorNorms errors = ErrorNorms.NONE;
    double absorbed = 0;
    double gross = 0;
    for (int i = from; i < to; i++) {
      Cell cell = problem.mesh().cell(i);
      // An error needs one degree more than the assembly: it is small at the points that were used.
      Quadrature rule =
          problem
              .mesh()
              .quadrature(cell, solution.method().degree() + (problem.hasExact() ? 1 : 0));
      double[][] outline = cell.outline();
      double[] onOutline = solution.values(i, outline);
      double[] inside;
      if (problem.hasExact()) {
        Solution.Values values = solution.withGradient(i, rule.x());
        inside = values.u();
        errors =
            errors.plus(
                ErrorNorms.of(
                    problem.material(i).exactInside(i, rule.x()),
                    rule,
                    values,
                    onOutline,
                    problem.material(i).exact(i, outline, cell.elements().get(0))));
      } else {
        inside = solution.values(i, rule.x());
      }
      Statistics own = Statistics.of(rule, inside, onOutline);
      domain = domain.plus(own);
      for (String name : Group.names(cell.groups())) {
        regions.merge(name, own, Statistics::plus);
      }
      absorbed += solution.absorbed(i);
      gross += Math.abs(solution.absorbed(i));
    }
    return new Measurements(
        domain, regions, Map.of(), Map.of(), absorbed, gross, problem.hasExact() ? errors : null);
  }

  private static Measurements ofFaces(Solution solution, List<Face> faces, double unit) {
    Mesh mesh = solution.mesh();
    Statistics extremes = Statistics.NONE;
    Map<String, Statistics> regions = new HashMap<>();
    Map<String, Boundary> boundaries = new HashMap<>();
    Map<String, Interface> interfaces = new HashMap<>();
    double outflow = 0;
    for (Face face : faces) {
      Quadrature rule = mesh.quadrature(face, solution.method().degree());
      double[] values = solution.values(face.cell(), rule.x());
      // A glued face is only a part of its side.
      double[] rim =
          face.portion() != null ? new double[0] : solution.values(face.cell(), face.lattice(2));
      Statistics side = Statistics.of(rule, values, rim);
      Statistics own =
          solution.problem().joint(face) == null
              ? side
              : Statistics.of(
                      rule,
                      Vectors.scaled(
                          0.5, Points.plus(values, 1, solution.values(face.neighbour(), rule.x()))),
                      solution.values(face.neighbour(), rule.x()))
                  .reaching(side);
      FluxIntegrals flux =
          face.isOutline() ? FluxIntegrals.of(solution, face, unit) : FluxIntegrals.UNDEFINED;
      outflow += face.isBoundary() ? flux.total() : 0;
      for (String name : Problem.groupsOf(face)) {
        boundaries.merge(name, new Boundary(own, flux), Boundary::plus);
      }
      double supply = 0;
      for (String name : face.isOutline() ? List.<String>of() : Problem.groupsOf(face)) {
        Interface part =
            Interface.of(
                solution, face, requireNonNull(solution.problem().interfaces().get(name)), unit);
        interfaces.merge(name, part, Interface::plus);
        supply = part.supply();
      }
      outflow -= solution.problem().joint(face) == null ? 0 : supply;
      // No value on the boundary may lie outside the range of the whole.
      extremes = extremes.reaching(side);
      for (String name : Group.names(mesh.cell(face.cell()).groups())) {
        regions.merge(name, Statistics.NONE.reaching(side), Statistics::plus);
      }
    }
    return new Measurements(extremes, regions, boundaries, interfaces, outflow, 0, null);
  }

  /** Over the union of two sets of cells and faces. */
  private Measurements plus(Measurements other) {
    Map<String, Statistics> allRegions = new LinkedHashMap<>(regions);
    other.regions.forEach((name, values) -> allRegions.merge(name, values, Statistics::plus));
    Map<String, Boundary> allBoundaries = new LinkedHashMap<>(boundaries);
    other.boundaries.forEach((name, values) -> allBoundaries.merge(name, values, Boundary::plus));
    Map<String, Interface> allInterfaces = new LinkedHashMap<>(interfaces);
    other.interfaces.forEach((name, values) -> allInterfaces.merge(name, values, Interface::plus));
    ErrorNorms both =
        errors == null ? other.errors : other.errors == null ? errors : errors.plus(other.errors);
    return new Measurements(
        domain.plus(other.domain),
        allRegions,
        allBoundaries,
        allInterfaces,
        balance + other.balance,
        absorbed + other.absorbed,
        both);
  }

  /** The domain's values. If they are one constant, also the given values that it fails to take. */
  public Statistics span() {
    return domain.varies()
        ? domain
        : outflows()
            .filter(outflow -> outflow.held() > 0)
            .map(outflow -> domain.mean() - outflow.slip() / outflow.held())
            .map(given -> new Statistics(0, 0, 0, given, given))
            .reduce(domain, Statistics::reaching);
  }
}
