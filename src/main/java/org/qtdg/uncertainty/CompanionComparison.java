package org.qtdg.uncertainty;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qtdg.base.Ranks;
import org.qtdg.base.Workers;
import org.qtdg.dg.FluxIntegrals;
import org.qtdg.dg.Solution;
import org.qtdg.dg.SolutionDifference;
import org.qtdg.geometry.Points;
import org.qtdg.geometry.Quadrature;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Group;
import org.qtdg.mesh.Mesh;
import org.qtdg.model.Term;
import org.qtdg.post.ErrorEstimate;
import org.qtdg.post.Extremum;
import org.qtdg.post.Figure;
import org.qtdg.post.Measurements;
import org.qtdg.post.Patch;
import org.qtdg.post.PointValue;
import org.qtdg.post.SamplingPoints;
import org.qtdg.problem.InterfaceCondition;
import org.qtdg.problem.InterfaceSides;
import org.qtdg.problem.Problem;

/**
 * The comparison of a solution with its companion, which is one degree higher or lower on the same
 * mesh. Their squared distance in the energy norm is what one degree gains. So the estimated
 * squared error over that distance is the factor from a figure's change to its error.
 *
 * @param ratio that factor
 * @param probeRatio the same for a value at a point
 * @param conserved whether the boundary fluxes have a fixed sum, so that the error of one is at
 *     most the sum of the others' errors
 * @param rivals the cells and faces of this rank that may hold an extreme
 */
public record CompanionComparison(
    boolean higher,
    Map<Figure, Change> changes,
    double ratio,
    double probeRatio,
    boolean conserved,
    List<Rival> rivals) {
  /**
   * The ratio is capped, since a greater one means that the estimate is dominated by a place that
   * does not affect the figure.
   */
  private static final double GREATEST_RATIO = 30;

  /**
   * The safety factors for a higher and a lower companion, fitted to problems with known answers.
   */
  private static final double SAFETY_HIGHER = 1.5;

  private static final double SAFETY_LOWER = 3;

  /** The share of its scatter that a change counts as at least. It is fitted likewise. */
  private static final double SCATTER = 0.5;

  /**
   * A lower companion's change is discounted to no less than this share, unless that is over so
   * many times what the ratio predicts. Both are fitted likewise.
   */
  private static final double LEAST_SHARE = 0.05;

  private static final double GREATEST_DOUBT = 100;

  /**
   * How a figure differs between the two.
   *
   * @param scatter the root sum of squares of the changes in its cells or faces. Unlike the sum, it
   *     cannot cancel
   */
  public record Change(double sum, double scatter) implements Serializable {
    static Change of(double part) {
      return new Change(part, Math.abs(part));
    }

    /** Its parts can cancel by chance, so it counts as at least a share of their scatter. */
    double size() {
      return Math.max(Math.abs(sum), SCATTER * scatter);
    }

    Change over(double measure) {
      return new Change(sum / measure, scatter / measure);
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

  /** A part, with what is not sent to other ranks. */
  private record Local(Part part, List<Rival> rivals) {}

  public static CompanionComparison of(
      Solution solution,
      Measurements measured,
      ErrorEstimate estimate,
      Solution companion,
      SamplingPoints stations,
      Ranks ranks,
      Workers workers) {
    Ranks.Share owned = solution.owned();
    Map<Figure, Extremum> extremes = measured.extremes();
    Function<List<Patch>, List<Rival>> rivalsAmong =
        peers -> Rival.among(peers, extremes, solution, companion);
    List<Local> parts =
        Stream.concat(
                solution
                    .mapCells(
                        workers,
                        (from, to) -> ofCells(solution, companion, measured, from, to, rivalsAmong))
                    .stream(),
                solution
                    .mapMeasuredFaces(
                        workers,
                        faces -> ofFaces(solution, companion, measured, faces, rivalsAmong))
                    .stream())
            .toList();
    Part own = parts.stream().map(Local::part).reduce(Part::plus).orElseThrow();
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
                              cell -> SolutionDifference.rootMeanSquare(solution, companion, cell))
                          .sum()
                      / stations.cells(name).size();
              changes.put(
                  Figure.Kind.PROBE.of(name),
                  new Change(
                      sample.u() - requireNonNull(theirs.get(name)).u(), ranks.sum(nearby)[0]));
            });
    boolean conserved = isConserved(solution.problem());
    if (conserved) {

      Map<Figure, Change> fluxes = new HashMap<>(changes);
      fluxes.keySet().removeIf(figure -> figure.kind() != Figure.Kind.FLUX);
      fluxes.forEach(
          (figure, change) -> {
            double others =
                fluxes.keySet().stream()
                    .filter(other -> !other.equals(figure))
                    .map(fluxes::get)
                    .mapToDouble(other -> other.size() / SCATTER)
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
    if (lambda < 1) {
      ratio = Math.max(ratio, 1 / Math.abs(1 - Math.pow((double) p / q, 4 * lambda)));
    }
    // A flow carries an error downstream, so the distance counts it in every cell on its way and
    // the
    // estimate only once. A probe's change is then discounted no more than the estimate has fallen.
    double fall = 0;
    if (q < p && !theirs.isEmpty() && solution.problem().hasVelocity()) {
      double before = ErrorEstimate.of(companion, measured.span(), ranks, workers).squared();
      fall = estimate.squared() < before ? estimate.squared() / before : 1;
    }
    return new CompanionComparison(
        q > p,
        changes,
        ratio,
        Math.max(ratio, fall),
        conserved,
        parts.stream().flatMap(part -> part.rivals.stream()).toList());
  }

  /** Whether the fluxes through the groups add up to a sum that does not depend on u. */
  private static boolean isConserved(Problem problem) {
    return !problem.hasMaterial(material -> !material.lacks(Term.REACTION))
        && problem.model().options().advection().conservesFlux()
        && IntStream.range(0, problem.mesh().cells().size())
            .allMatch(cell -> problem.velocities().wells(cell) == 0)
        && problem.mesh().outlineFaces().stream()
            .allMatch(face -> Problem.groupsOf(face).size() == 1)
        && !problem.hasHeldRegion()
        && !problem.hasInterface(InterfaceCondition::holdsValue);
  }

  private static Local ofCells(
      Solution solution,
      Solution companion,
      Measurements measured,
      int from,
      int to,
      Function<List<Patch>, List<Rival>> rivalsAmong) {
    List<Rival> rivals = new ArrayList<>();
    Map<Figure, Change> changes = new HashMap<>();
    double distance = 0;
    for (SolutionDifference batch :
        SolutionDifference.of(solution, companion, from, to, measured.domain().unit())) {
      distance += batch.energy();
      int[] cells = batch.cells();
      rivals.addAll(
          rivalsAmong.apply(
              IntStream.range(0, cells.length)
                  .mapToObj(lane -> Patch.ofCell(cells[lane], batch.values(), lane, cells.length))
                  .toList()));
      Change change =
          new Change(Arrays.stream(batch.integrals()).sum(), Vectors.norm(batch.integrals()));
      changes.merge(Figure.INTEGRAL, change, Change::plus);
      changes.merge(Figure.MEAN, change.over(measured.domain().measure()), Change::plus);
      for (String name : Group.names(solution.mesh().groups(batch.cells()[0]))) {
        double measure = requireNonNull(measured.regions().get(name)).measure();
        changes.merge(Figure.Kind.REGION_MEAN.of(name), change.over(measure), Change::plus);
      }
    }
    return new Local(new Part(changes, distance), rivals);
  }

  private static Local ofFaces(
      Solution solution,
      Solution companion,
      Measurements measured,
      List<Face> faces,
      Function<List<Patch>, List<Rival>> rivalsAmong) {
    List<Patch> patches = new ArrayList<>();
    Mesh mesh = solution.mesh();
    List<Quadrature> rules =
        faces.stream().map(face -> mesh.quadrature(face, solution.method().degree())).toList();
    double[][] ourValues =
        solution.values(faces.size(), k -> faces.get(k).cell(), k -> rules.get(k).x());
    double[][] theirValues =
        companion.values(faces.size(), k -> faces.get(k).cell(), k -> rules.get(k).x());
    Map<Face, FluxIntegrals> ourFluxes =
        FluxIntegrals.of(solution, faces, measured.domain().unit());
    Map<Face, FluxIntegrals> theirFluxes =
        FluxIntegrals.of(companion, faces, measured.domain().unit());
    Map<Figure, Change> changes = new HashMap<>();
    BiConsumer<Figure, Double> add =
        (figure, part) -> changes.merge(figure, Change.of(part), Change::plus);
    for (int k = 0; k < faces.size(); k++) {
      Face face = faces.get(k);
      FluxIntegrals ours = requireNonNull(ourFluxes.get(face));
      FluxIntegrals theirs = requireNonNull(theirFluxes.get(face));
      List<String> groups = Problem.groupsOf(face);
      if (!GivenValues.holds(solution.problem(), face)) {
        patches.add(Patch.ofFace(face, groups, ourValues[k]));
      }
      if (solution.problem().joint(face) != null) {
        patches.add(
            Patch.ofFace(
                mesh.twin(face),
                groups,
                solution.values(face.neighbour(), mesh.onTwin(face, rules.get(k)).x())));
      }
      // Where u is given, its error is known.
      double values =
          face.isOutline() && ours.held() > 0
              ? 0
              : rules.get(k).integral(Points.plus(ourValues[k], -1, theirValues[k]));
      for (String name : groups) {
        Measurements.Boundary group = requireNonNull(measured.boundaries().get(name));
        add.accept(Figure.Kind.BOUNDARY_MEAN.of(name), values / group.values().measure());
        if (face.isOutline()) {
          FluxIntegrals all = group.outflow();
          add.accept(Figure.Kind.FLUX.of(name), ours.total() - theirs.total());
          add.accept(
              Figure.Kind.BULK.of(name),
              (ours.carried() - theirs.carried() - all.bulk() * (ours.flow() - theirs.flow()))
                  / all.flow());
        } else {
          InterfaceSides sides = requireNonNull(solution.problem().interfaces().get(name));
          Measurements.Interface a = Measurements.Interface.of(mesh, face, 0, sides, ourFluxes);
          Measurements.Interface b = Measurements.Interface.of(mesh, face, 0, sides, theirFluxes);
          add.accept(Figure.Kind.INTERFACE_FLUX.of(name), a.flux() - b.flux());
          add.accept(Figure.Kind.JUMP.of(name), (a.jump() - b.jump()) / sides.measure());
        }
      }
    }
    return new Local(
        new Part(changes, 0),
        patches.stream()
            .collect(
                Collectors.groupingBy(
                    patch -> List.of(mesh.region(patch.cell()), patch.boundaries()),
                    LinkedHashMap::new,
                    Collectors.toList()))
            .values()
            .stream()
            .flatMap(peers -> rivalsAmong.apply(peers).stream())
            .toList());
  }

  /**
   * This comparison with a least factor from a change to an error. The ratio describes one state,
   * and says nothing of errors that earlier states have left in it.
   */
  public CompanionComparison atLeast(double factor) {
    double least =
        higher
            ? factor / SAFETY_HIGHER
            : Math.min(factor / SAFETY_LOWER, Math.pow(factor / SAFETY_LOWER, 2));
    return new CompanionComparison(
        higher, changes, Math.max(ratio, least), Math.max(probeRatio, least), conserved, rivals);
  }

  /** The error of a figure, if it converges as fast as the solution does. */
  double error(Figure figure) {
    return factor(figure.kind() == Figure.Kind.PROBE ? probeRatio : ratio) * change(figure);
  }

  /** The factor from a change at a point to its error. */
  double pointFactor() {
    return factor(probeRatio);
  }

  /** The size of a figure's change. */
  double change(Figure figure) {
    return changes.getOrDefault(figure, Change.of(0)).size();
  }

  /** The factor from a change to an error. */
  double factor() {
    return factor(ratio);
  }

  private double factor(double ratio) {
    // Against a lower companion, a value at a point gains only the root of what the energy gains.
    return higher
        ? SAFETY_HIGHER * Math.max(1, ratio)
        : SAFETY_LOWER
            * Math.max(
                Math.min(LEAST_SHARE, GREATEST_DOUBT * Math.sqrt(ratio)),
                Math.max(ratio, Math.sqrt(ratio)));
  }
}
