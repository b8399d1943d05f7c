package org.qtdg.uncertainty;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.qtdg.base.Ranks;
import org.qtdg.base.Workers;
import org.qtdg.dg.FluxIntegrals;
import org.qtdg.dg.Solution;
import org.qtdg.dg.SolutionDifference;
import org.qtdg.geometry.Points;
import org.qtdg.geometry.Quadrature;
import org.qtdg.mesh.Cell;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Group;
import org.qtdg.model.Term;
import org.qtdg.post.ErrorEstimate;
import org.qtdg.post.Figure;
import org.qtdg.post.Measurements;
import org.qtdg.post.PointValue;
import org.qtdg.post.SamplingPoints;
import org.qtdg.problem.InterfaceCondition;
import org.qtdg.problem.InterfaceSides;
import org.qtdg.problem.Problem;

/**
 * A solution set against its companion, which is one degree higher or lower on the same mesh. In
 * the energy norm their squared distance is what one degree gains. So the squared error, as
 * estimated, over that distance is the factor from a figure's change to its error.
 *
 * @param ratio that factor
 * @param conserved whether each flux is what the others leave, so that it is no less sure than they
 *     are
 */
public record CompanionComparison(
    boolean higher, Map<Figure, Change> changes, double ratio, boolean conserved) {
  /** With a greater factor, the estimate speaks of some other place than the figure does. */
  private static final double GREATEST_RATIO = 30;

  /**
   * How a figure differs between the two.
   *
   * @param scatter the root sum of squares of its cells' or faces' parts, which cannot vanish by
   *     chance
   */
  public record Change(double sum, double scatter) implements Serializable {
    static Change of(double part) {
      return new Change(part, Math.abs(part));
    }

    Change plus(Change other) {
      return new Change(sum + other.sum, Math.hypot(scatter, other.scatter));
    }
  }

  /** The changes and the squared distance, over some cells. */
  private record Part(Map<Figure, Change> changes, double distance) implements Serializable {
    Part plus(Part other) {
      Map<Figure, Change> both = new HashMap<>(changes);
      other.changes.forEach((figure, change) -> both.merge(figure, change, Change::plus));
      return new Part(both, distance + other.distance);
    }
  }

  public static CompanionComparison of(
      Solution solution,
      Measurements measured,
      ErrorEstimate estimate,
      Solution companion,
      SamplingPoints stations,
      Ranks ranks,
      Workers workers) {
    Ranks.Share owned = solution.owned();
    Part own =
        workers
            .mapRanges(
                owned.size(),
                64,
                (from, to) ->
                    ofCells(
                        solution, companion, measured, owned.first() + from, owned.first() + to))
            .stream()
            .reduce(Part::plus)
            .orElseThrow();
    Part all = ranks.gather(own).stream().reduce(Part::plus).orElseThrow();
    Map<String, PointValue> theirs = stations.read(companion, ranks).probes();
    Map<Figure, Change> changes = new HashMap<>(all.changes);
    stations
        .read(solution, ranks)
        .probes()
        .forEach(
            (name, sample) -> {
              double nearby =
                  stations.cells(name).stream()
                          .filter(owned::holds)
                          .mapToDouble(
                              cell ->
                                  SolutionDifference.of(
                                          solution, companion, cell, measured.domain().unit())
                                      .typical())
                          .sum()
                      / stations.cells(name).size();
              changes.put(
                  Figure.Kind.PROBE.of(name),
                  new Change(
                      sample.u() - requireNonNull(theirs.get(name)).u(), ranks.sum(nearby)[0]));
            });
    boolean conserved = isConserved(solution.problem());
    if (conserved) {
      ToDoubleFunction<Change> size = change -> Math.max(change.scatter, 2 * Math.abs(change.sum));
      Map<Figure, Change> fluxes = new HashMap<>(changes);
      fluxes.keySet().removeIf(figure -> figure.kind() != Figure.Kind.FLUX);
      fluxes.forEach(
          (figure, change) -> {
            double others =
                fluxes.keySet().stream()
                    .filter(other -> !other.equals(figure))
                    .map(fluxes::get)
                    .mapToDouble(size)
                    .sorted()
                    .sum();
            changes.put(figure, new Change(change.sum, Math.min(change.scatter, others)));
          });
    }
    int p = solution.method().degree();
    int q = companion.method().degree();
    double ratio =
        estimate.squared() < GREATEST_RATIO * all.distance
            ? estimate.squared() / all.distance
            : GREATEST_RATIO;
    // At a singularity r^lambda the squared error goes with p^(-4 lambda).
    double lambda = Collections.min(ranks.gather(VertexSingularity.exponent(solution, estimate)));
    return new CompanionComparison(
        q > p,
        changes,
        lambda < 1
            ? Math.max(ratio, 1 / Math.abs(1 - Math.pow((double) p / q, 4 * lambda)))
            : ratio,
        conserved);
  }

  /** Whether the fluxes through the groups add up to a sum that does not depend on u. */
  private static boolean isConserved(Problem problem) {
    return !problem.hasMaterial(material -> !material.lacks(Term.REACTION))
        && problem.model().options().advection().conservesFlux()
        && IntStream.range(0, problem.mesh().cells().size())
            .allMatch(cell -> problem.velocities().wells(cell) == 0)
        && problem
            .mesh()
            .faces(face -> face.isOutline() && Problem.groupsOf(face).size() != 1)
            .isEmpty()
        && !problem.hasJoint(InterfaceCondition::holdsValue);
  }

  private static Part ofCells(
      Solution solution, Solution companion, Measurements measured, int from, int to) {
    Map<Figure, Change> changes = new HashMap<>();
    BiConsumer<Figure, Double> add =
        (figure, part) -> changes.merge(figure, Change.of(part), Change::plus);
    double distance = 0;
    for (int i = from; i < to; i++) {
      Cell cell = solution.mesh().cell(i);
      SolutionDifference apart =
          SolutionDifference.of(solution, companion, i, measured.domain().unit());
      distance += apart.energy();
      add.accept(Figure.INTEGRAL, apart.integral());
      add.accept(Figure.MEAN, apart.integral() / measured.domain().measure());
      for (String name : Group.names(cell.groups())) {
        add.accept(
            Figure.Kind.REGION_MEAN.of(name),
            apart.integral() / requireNonNull(measured.regions().get(name)).measure());
      }
      for (Face face : cell.faces()) {
        if (Problem.isMeasured(face)) {
          ofFace(solution, companion, measured, face, add);
        }
      }
    }
    return new Part(changes, distance);
  }

  private static void ofFace(
      Solution solution,
      Solution companion,
      Measurements measured,
      Face face,
      BiConsumer<Figure, Double> add) {
    double unit = measured.domain().unit();
    Quadrature rule = solution.mesh().quadrature(face, solution.method().degree());
    double values =
        rule.integral(
            Points.plus(
                solution.values(face.cell(), rule.x()),
                -1,
                companion.values(face.cell(), rule.x())));
    for (String name : Problem.groupsOf(face)) {
      if (face.isOutline()) {
        FluxIntegrals ours = FluxIntegrals.of(solution, face, unit);
        FluxIntegrals theirs = FluxIntegrals.of(companion, face, unit);
        FluxIntegrals all = requireNonNull(measured.boundaries().get(name)).outflow();
        add.accept(Figure.Kind.FLUX.of(name), ours.total() - theirs.total());
        add.accept(
            Figure.Kind.BULK.of(name),
            (ours.carried() - theirs.carried() - all.bulk() * (ours.flow() - theirs.flow()))
                / all.flow());
        // Where u is given, its error is known.
        values = ours.held() > 0 ? 0 : values;
      } else {
        InterfaceSides sides = requireNonNull(solution.problem().interfaces().get(name));
        Measurements.Interface ours = Measurements.Interface.of(solution, face, sides, unit);
        Measurements.Interface theirs = Measurements.Interface.of(companion, face, sides, unit);
        add.accept(Figure.Kind.INTERFACE_FLUX.of(name), ours.flux() - theirs.flux());
        add.accept(Figure.Kind.JUMP.of(name), (ours.jump() - theirs.jump()) / sides.measure());
      }
      add.accept(
          Figure.Kind.BOUNDARY_MEAN.of(name),
          values / requireNonNull(measured.boundaries().get(name)).values().measure());
    }
  }

  /** The error of a figure. The constants are fitted to problems with known answers. */
  double error(Figure figure) {
    Change change = changes.getOrDefault(figure, Change.of(0));

    double seen = Math.max(Math.abs(change.sum), change.scatter / 2);
    // Against a lower companion, a value at a point gains only the root of what the energy gains.
    return higher
        ? 1.5 * Math.max(1, ratio) * seen
        : 3
            * Math.max(Math.min(0.05, 100 * Math.sqrt(ratio)), Math.max(ratio, Math.sqrt(ratio)))
            * seen;
  }
}
