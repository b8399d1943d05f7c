package org.qtdg.velocity;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.qtdg.base.Warning;
import org.qtdg.base.WarningCode;
import org.qtdg.base.Workers;
import org.qtdg.geometry.Points;
import org.qtdg.geometry.Quadrature;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.Element;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Mesh;
import org.qtdg.model.Advection;
import org.qtdg.model.Term;
import org.qtdg.problem.Coefficients;
import org.qtdg.problem.Material;
import org.qtdg.problem.Problem;
import org.qtdg.problem.VelocityOrigin;

/**
 * The values of beta . n that the scheme of one degree uses on the faces. They are those of the
 * formula, corrected so that nothing crosses a wall and the discrete divergence theorem holds in
 * each cell. Otherwise the remainder would be a source in proportion to u, and the result would
 * depend on the zero of the temperature scale.
 */
public final class DiscreteVelocity {
  /** A jump in beta . n below this share of the speed is noise, as from single-precision data. */
  public static final double CONTINUOUS = 1e-6;

  /** Jumps and corrections above these shares of the speed give a warning. Both are judgements. */
  private static final double NOTABLE_JUMP = 0.01;

  private static final double NOTABLE_CHANGE = 0.03;

  /** An imbalance above this share of a cell's flow is too large for a quadrature error. */
  private static final double QUADRATURE_ERROR = 0.05;

  /** The same at a jump, by dimension. Halving follows a jump less well on a surface. */
  private static final double[] JUMP_QUADRATURE_ERROR = {2e-3, 2e-3, 2e-2};

  private final Problem problem;
  private final Mesh mesh;
  private final int degree;
  private final Map<Face, double[]> normalVelocities;

  /** The cells with a source of fluid that the formula's derivatives do not show. */
  private final BitSet hiddenSources;

  private final List<Warning> warnings;
  private final List<Face> jumps;
  private double change;
  private boolean slipsAlongFacets;

  public DiscreteVelocity(Problem problem, int degree, Workers workers) {
    this.problem = problem;
    this.degree = degree;
    mesh = problem.mesh();
    normalVelocities = new HashMap<>();
    hiddenSources = new BitSet();
    jumps = new ArrayList<>();
    warnings = new ArrayList<>();
    if (problem.hasVelocity()) {
      correct(workers);
    }
  }

  private DiscreteVelocity(DiscreteVelocity other, Problem problem) {
    this.problem = problem;
    mesh = other.mesh;
    degree = other.degree;
    normalVelocities = other.normalVelocities;
    hiddenSources = other.hiddenSources;
    warnings = other.warnings;
    jumps = other.jumps;
    change = other.change;
    slipsAlongFacets = other.slipsAlongFacets;
  }

  /** This velocity for another problem, which must have the same velocity and rules. */
  public DiscreteVelocity on(Problem other) {
    return new DiscreteVelocity(this, other);
  }

  public Problem problem() {
    return problem;
  }

  public int degree() {
    return degree;
  }

  /** beta . n at the points of a face's rule, given the coefficients there. */
  public double[] across(Face face, Quadrature rule, Coefficients c) {
    double[] values = normalVelocities.isEmpty() ? null : normalVelocities.get(face);
    return values != null ? values : rule.normalPart(c.velocity());
  }

  /** Whether beta . n differs from the formula's on any face. */
  public boolean isCorrected() {
    return !normalVelocities.isEmpty();
  }

  /** Turns the formula's beta . n on some faces, one after another, into the scheme's. */
  public double[] corrected(List<Face> faces, List<Quadrature> rules, double[] all) {
    for (int k = 0, first = 0; k < rules.size(); first += rules.get(k++).size()) {
      double[] values = normalVelocities.get(faces.get(k));
      if (values != null) {
        System.arraycopy(values, 0, all, first, values.length);
      }
    }
    return all;
  }

  /** Whether integration by parts in a cell leaves a remainder that exact integrals would not. */
  public boolean hasRemainder(int cell) {
    if (problem.material(cell).lacks(Term.VELOCITY)
        || (hiddenSources.get(cell) && advection().conservesFlux())) {
      return false;
    }
    return !isExact(cell)
        || (!normalVelocities.isEmpty()
            && mesh.cell(cell).faces().stream().anyMatch(normalVelocities::containsKey));
  }

  /** Whether fluid appears or vanishes on faces or at points, so that u can leave its range. */
  public boolean concentrates() {
    return advection().conservesFlux()
        && (!jumps.isEmpty() || !hiddenSources.isEmpty() || problem.velocities().injects());
  }

  /** Whether the flow of a formula was made tangent to flat facets of an interior interface. */
  public boolean slipsAlongFacets() {
    return slipsAlongFacets;
  }

  /** The leading faces across which beta . n jumps. */
  public List<Face> jumps() {
    return jumps;
  }

  public Advection advection() {
    return problem.model().options().advection();
  }

  /**
   * Whether fluid that appears or vanishes in a cell carries the cell's u, as at a pumping well.
   */
  public boolean drains(int cell) {
    return !advection().conservesFlux() || problem.velocities().wells(cell) < 0;
  }

  /** The size of the correction to the face fluxes, relative to the speed. */
  public double change() {
    return change;
  }

  public List<Warning> warnings() {
    return List.copyOf(warnings);
  }

  /** Whether the scheme's rules integrate the advective terms of a cell exactly. */
  private boolean isExact(int cell) {
    Material material = problem.material(cell);
    return material.field(Term.VELOCITY).isPolynomial(degree + 1 - mesh.symmetry().power)
        && (material.lacks(Term.VELOCITY)
            || mesh.cell(cell).elements().stream().allMatch(Element::isAffine));
  }

  private List<FaceFlux> fluxes(Predicate<Face> test, Workers workers) {
    List<Face> faces =
        mesh.faces(
            face ->
                face.leads()
                    && test.test(face)
                    && (hasVelocity(face.cell())
                        || (!face.isBoundary() && hasVelocity(face.neighbour()))));
    return workers
        .mapRanges(
            faces.size(),
            64,
            (from, to) ->
                faces.subList(from, to).stream()
                    .map(face -> FaceFlux.of(problem, face, degree))
                    .toList())
        .stream()
        .flatMap(List::stream)
        .toList();
  }

  private boolean hasVelocity(int cell) {
    return !problem.material(cell).lacks(Term.VELOCITY);
  }

  private void correct(Workers workers) {
    Predicate<Face> special = face -> face.isBoundary() || FaceFlux.mayJump(problem, face);
    List<FaceFlux> given = new ArrayList<>(fluxes(special, workers));
    Map<Face, FaceFlux> corrected = new HashMap<>();
    WallDetection.corrections(problem, given).forEach(flux -> corrected.put(flux.face(), flux));
    slipsAlongFacets =
        corrected.keySet().stream()
            .anyMatch(
                face ->
                    !face.isBoundary()
                        && face.order() == 1
                        && !VelocityOrigin.of(problem, face).isDiscrete());
    given.stream().map(flux -> corrected.getOrDefault(flux.face(), flux)).forEach(this::recordJump);
    if (corrected.isEmpty() && IntStream.range(0, mesh.cellCount()).allMatch(this::isExact)) {
      return;
    }
    given.addAll(fluxes(special.negate(), workers));
    List<FaceFlux> fluxes =
        given.stream().map(flux -> corrected.getOrDefault(flux.face(), flux)).toList();
    double[] added =
        DivergenceCorrection.of(
            mesh,
            fluxes,
            corrected.values().stream()
                .filter(flux -> Vectors.largest(flux.own()) == 0)
                .map(FaceFlux::face)
                .collect(Collectors.toSet()),
            excess(given, fluxes, workers),
            workers);
    for (int k = 0; k < added.length; k++) {
      Face face = fluxes.get(k).face();
      if (added[k] != 0
          || corrected.containsKey(face)
          || VelocityOrigin.of(problem, face).isDiscrete()) {
        FaceFlux balanced = added[k] == 0 ? fluxes.get(k) : fluxes.get(k).plus(added[k]);
        normalVelocities.put(face, balanced.own());
        if (!face.isBoundary()) {
          normalVelocities.put(mesh.twin(face), Vectors.scaled(-1, balanced.other()));
        }
      }
    }
    change =
        Arrays.stream(added).map(Math::abs).sum()
            / fluxes.stream().mapToDouble(FaceFlux::speed).sum();
    if (change > NOTABLE_CHANGE) {
      warnings.add(
          WarningCode.DIVERGENT_FLOW.warning(
              "The velocity had to be changed by "
                  + Math.round(100 * change)
                  + "% so that every cell balances. Check that it runs along the walls, and refine where it varies quickly."));
    }
  }

  /** Each cell's outflow minus the integral of div beta. A hidden source keeps its own outflow. */
  private double[] excess(List<FaceFlux> given, List<FaceFlux> corrected, Workers workers) {
    double[] divergence = new double[mesh.cellCount()];
    workers.forRanges(
        divergence.length,
        64,
        (from, to) -> {
          for (int cell = from; cell < to; cell++) {
            if (hasVelocity(cell)) {
              Quadrature rule = problem.rules().of(cell, degree);
              divergence[cell] =
                  rule.integral(problem.material(cell).divergence(cell, rule.x()))
                      + problem.velocities().wells(cell);
            }
          }
        });
    double[] own = Points.plus(outflow(given), -1, divergence);
    double[] excess = Points.plus(outflow(corrected), -1, divergence);
    double[] speed = new double[own.length];
    for (FaceFlux flux : given) {
      speed[flux.face().cell()] += flux.speed();
      if (!flux.face().isBoundary()) {
        speed[flux.face().neighbour()] += flux.speed();
      }
    }
    for (int cell = 0; cell < own.length; cell++) {

      double most =
          !problem.material(cell).field(Term.VELOCITY).jumps()
              ? QUADRATURE_ERROR
              : JUMP_QUADRATURE_ERROR[mesh.dimension() - 1];
      if (problem.rules().isComposite(cell)
          && !problem.material(cell).velocityOrigin().isDiscrete()
          && Math.abs(own[cell]) > most * speed[cell]) {
        warnOfAJump(mesh.cell(cell).centre(), cell);
        hiddenSources.set(cell);
        excess[cell] -= own[cell];
      }
    }
    return excess;
  }

  private double[] outflow(List<FaceFlux> fluxes) {
    double[] sum = new double[mesh.cellCount()];
    for (FaceFlux flux : fluxes) {
      sum[flux.face().cell()] += flux.net();
      if (!flux.face().isBoundary()) {
        sum[flux.face().neighbour()] -= Vectors.dot(flux.weights(), flux.other());
      }
    }
    return sum;
  }

  private void recordJump(FaceFlux flux) {
    double jump = flux.gross(flux.jump());
    if (jump > CONTINUOUS * flux.speed()) {
      jumps.add(flux.face());
    }
    if (jump > NOTABLE_JUMP * flux.speed()) {
      Face face = flux.face();
      warnOfAJump(face.centre(), hasVelocity(face.cell()) ? face.cell() : face.neighbour());
    }
  }

  private void warnOfAJump(double[] point, int cell) {
    if (warnings.isEmpty() && advection().conservesFlux()) {
      warnings.add(
          WarningCode.DIVERGENT_FLOW.warning(
              problem.material(cell).place(Term.VELOCITY)
                  + " jumps near "
                  + mesh.embedding().describe(point)
                  + ", so fluid appears or vanishes there. Since div(beta u) is conserved, u then changes in inverse proportion to the flow. Make beta.n continuous, with factors such as density and heat capacity, or set equation.advection = \"convective\"."));
    }
  }
}
