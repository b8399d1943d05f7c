package org.qtdg.problem.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qtdg.base.InputException;
import org.qtdg.base.Spelling;
import org.qtdg.base.Text;
import org.qtdg.base.UnionFind;
import org.qtdg.base.Warning;
import org.qtdg.base.WarningCode;
import org.qtdg.base.Workers;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Group;
import org.qtdg.mesh.Mesh;
import org.qtdg.mesh.topology.UnmergedFaces;
import org.qtdg.model.BoundaryLaw;
import org.qtdg.model.Model;
import org.qtdg.model.Term;
import org.qtdg.model.Value;
import org.qtdg.problem.InterfaceCondition;
import org.qtdg.problem.LumpedBalance;
import org.qtdg.problem.Material;
import org.qtdg.problem.Problem;

/**
 * Checks before assembly that the problem has one solution: K is positive, the form is coercive,
 * and each part's level is fixed.
 */
public final class WellPosedness {
  private static final String GEOMETRY_ADVICE =
      "; or join them in the geometry, with Coherence; or BooleanFragments in a .geo. In a CAD file they must touch, and mesh.join must be true.";

  /** A cheap rule samples the cells, since assembly checks K again at all of its own points. */
  private static final int DEGREE = 2;

  private final Problem problem;
  private final Mesh mesh;

  /** For each cell: the least sigma + div(beta) / 2, if it is negative. */
  private final double[] deficit;

  /** For each cell: whether L 1 is nonzero, so that constants are not in the kernel. */
  private final boolean[] fixesLevel;

  /** The same for the adjoint of L. */
  private final boolean[] fixesAdjointLevel;

  private WellPosedness(Problem problem, Workers workers) {
    this.problem = problem;
    mesh = problem.mesh();
    deficit = new double[mesh.cellCount()];
    fixesLevel = new boolean[deficit.length];
    fixesAdjointLevel = new boolean[deficit.length];
    workers.forRanges(deficit.length, 256, this::sample);
  }

  /**
   * The warnings, or an {@link InputException} if there can be no unique solution.
   *
   * @param cracked whether the mesh was cut open on purpose, which is always along a group
   * @param glued whether the case sets mesh.glue
   */
  public static List<Warning> check(
      Problem problem, InflowCheck inflow, boolean cracked, boolean glued, Workers workers) {
    WellPosedness check = new WellPosedness(problem, workers);
    UnionFind parts = problem.mesh().parts();
    List<Face> unmerged =
        UnmergedFaces.of(problem.mesh(), parts, workers).stream()
            .filter(face -> !cracked || face.label().groups().isEmpty())
            .toList();
    check.expectDrains(inflow);
    check.requireLevels(check.coupledParts(parts), inflow, !unmerged.isEmpty(), glued);
    List<Warning> warnings = new ArrayList<>();
    // A nonlinear problem is judged at its solution, and not at the first guess.
    if (problem.model().nonlinearity().isEmpty() || problem.model().options().mean() != null) {
      check.coercivity().or(() -> check.negativeRobin(inflow)).ifPresent(warnings::add);
    }
    if (!unmerged.isEmpty()) {
      warnings.add(
          WarningCode.UNMERGED_INTERFACE.warning(
              unmerged.size()
                  + " boundary faces"
                  + regionsOf(problem.mesh(), unmerged.stream().map(Face::cell))
                  + ", as at "
                  + problem.mesh().embedding().describe(unmerged.get(0).centre())
                  + ", touch, nearly touch or lie inside other cells without sharing their nodes, so they act as walls. If the parts should be joined, "
                  + glueAdvice(glued)
                  + GEOMETRY_ADVICE));
    }
    return warnings;
  }

  /** A phrase that names the regions of some cells, if the mesh has several. */
  private static String regionsOf(Mesh mesh, Stream<Integer> cells) {
    List<String> names =
        cells
            .flatMap(cell -> Group.names(mesh.groups(cell)).stream())
            .distinct()
            .sorted()
            .limit(Spelling.MAX_LISTED)
            .map(Text::excerpt)
            .toList();
    return mesh.regions().size() < 2 || names.isEmpty() ? "" : " of " + String.join(" and ", names);
  }

  private static String glueAdvice(boolean glued) {
    return !glued
        ? "set mesh.glue = true, or to the widest gap between their faces"
        : "remove any overlap, refine a round joint, or glue across a wider gap";
  }

  /**
   * Whether neither a reaction nor a Robin condition adds more as u rises, for a problem that is
   * linearised about its solution. It throws an {@link InputException} if nothing fixes the level
   * there.
   */
  public static boolean isCoercive(Problem problem, InflowCheck inflow, Workers workers) {
    WellPosedness check = new WellPosedness(problem, workers);
    check.requireLevels(check.coupledParts(problem.mesh().parts()), inflow, false, false);
    return check.coercivity().or(() -> check.negativeRobin(inflow)).isEmpty();
  }

  /**
   * A term in u that is idle at the first guess, such as a drain, may fix the level once a load has
   * moved u. Whether it does is checked at the solution.
   */
  private void expectDrains(InflowCheck inflow) {
    if (problem.model().nonlinearity().isEmpty()
        || problem.model().options().mean() != null
        || LumpedBalance.of(problem, 0, 0, 1).gross() == 0) {
      return;
    }
    IntStream.concat(
            IntStream.range(0, deficit.length)
                .filter(cell -> problem.material(cell).formula(Term.REACTION).get(0).usesU()),
            inflow.faces().stream()
                .map(InflowCheck.Verdict::face)
                .filter(
                    face ->
                        face.isBoundary()
                            && problem.condition(face).on(face).values().stream()
                                .anyMatch(Value::usesU))
                .mapToInt(Face::cell))
        .forEach(
            cell -> {
              fixesLevel[cell] = true;
              fixesAdjointLevel[cell] = true;
            });
  }

  private void sample(int from, int to) {
    boolean uniform = false;
    for (int cell = from; cell < to; cell++) {
      if (uniform && mesh.region(cell) == mesh.region(cell - 1)) {
        deficit[cell] = deficit[cell - 1];
        fixesLevel[cell] = fixesLevel[cell - 1];
        fixesAdjointLevel[cell] = fixesAdjointLevel[cell - 1];
        continue;
      }
      uniform = problem.material(cell).isUniform();
      double[][] x =
          problem.rules().isComposite(cell)
              ? problem.rules().of(cell, 0).x()
              : mesh.points(mesh.cell(cell), DEGREE);
      problem.material(cell).transportInside(cell, x);
      fixesAdjointLevel[cell] = problem.velocities().wells(cell) < 0;
      fixesLevel[cell] = problem.velocities().wells(cell) > 0;
      accumulate(cell, problem.material(cell).sinks().values(cell, x));
      if (problem.model().options().time().isPresent()) {
        uniform &=
            problem.material(cell).field(Term.CAPACITY).isPolynomial(0)
                && problem.material(cell).field(Term.INITIAL).isPolynomial(0);
        sampleCapacity(cell, x);
      }
    }
  }

  /** In a step the capacity acts as a reaction, which outweighs any other if the step is short. */
  private void sampleCapacity(int cell, double[][] x) {
    Material material = problem.material(cell);
    boolean varies = material.formula(Term.CAPACITY).get(0).usesU();
    if (problem.model().hasSteadyState()) {
      // A capacity in u is judged once the steady state is known.
      if (!varies) {
        material.capacity(cell, x);
      }
      return;
    }
    material.initial(cell, x);
    double[] capacity = material.capacity(cell, x);
    if (varies || Arrays.stream(capacity).allMatch(c -> c > 0)) {
      deficit[cell] = 0;
    }
    if (varies || Vectors.largest(capacity) > 0) {
      fixesLevel[cell] = true;
      fixesAdjointLevel[cell] = true;
    }
  }

  private void accumulate(int cell, double[][] v) {
    for (int q = 0; q < v[0].length; q++) {
      double noise = Material.CANCELLED * v[2][q];
      double margin = v[0][q] + problem.model().options().advection().stabilisingPart(v[1][q]);
      deficit[cell] = margin < -noise ? Math.min(deficit[cell], margin) : deficit[cell];
      fixesLevel[cell] |= !(Math.abs(v[0][q] + v[1][q]) <= noise);
      fixesAdjointLevel[cell] |= v[0][q] != 0;
    }
  }

  private Optional<Warning> coercivity() {
    int worst = 0;
    for (int cell = 0; cell < deficit.length; cell++) {
      worst = deficit[cell] < deficit[worst] ? cell : worst;
    }
    return deficit[worst] == 0
        ? Optional.empty()
        : Optional.of(
            WarningCode.NOT_COERCIVE.warning(
                "sigma + div(beta)/2 is negative, down to "
                    + Text.number(deficit[worst], 3)
                    + " near "
                    + mesh.embedding().describe(mesh.cell(worst).centre())
                    + ". Unless diffusion outweighs it, the solution may not be unique. Check the signs of reaction and velocity, and compare two mesh sizes."));
  }

  private Optional<Warning> negativeRobin(InflowCheck inflow) {
    return inflow.faces().stream()
        .filter(InflowCheck.Verdict::feeds)
        .findFirst()
        .map(
            verdict ->
                WarningCode.NOT_COERCIVE.warning(
                    problem.condition(verdict.face()).place()
                        + ": near "
                        + mesh.embedding().describe(verdict.face().centre())
                        + " more enters as u rises, since the coefficient of u in the flux is negative. Unless diffusion outweighs that, the solution is unstable or not unique. A robin condition is -K grad u . n = coefficient (u - ambient): check the sign."));
  }

  /** The coupled parts. An interface with a given value fixes the level on both its sides. */
  private UnionFind coupledParts(UnionFind connected) {
    if (problem.interfaceFaces().isEmpty()) {
      return connected;
    }
    UnionFind parts = new UnionFind(deficit.length);
    for (Face face : mesh.faces(face -> !face.isBoundary())) {
      InterfaceCondition joint = problem.joint(face);
      if (joint != null && joint.holdsValue()) {
        fixesLevel[face.cell()] = true;
        fixesAdjointLevel[face.cell()] = true;
      } else if (joint == null
          || Arrays.stream(joint.law(face, mesh.quadrature(face, DEGREE)).resistance())
              .anyMatch(Double::isFinite)) {
        parts.join(face.cell(), face.neighbour());
        fixesLevel[face.cell()] |= joint != null && joint.partitions();
      }
      if (joint != null
          && !joint.holdsValue()
          && joint.law(face, mesh.quadrature(face, DEGREE)).exchanges()) {
        fixesLevel[face.cell()] = true;
        fixesAdjointLevel[face.cell()] = true;
      }
    }
    return parts;
  }

  private String levelAdvice(boolean connected) {
    Model model = problem.model();
    if (model.options().time().isEmpty()) {
      return ": only fluxes are given, so there is no unique solution. Give it a dirichlet or robin condition, or a reaction."
          + (connected
              ? " If the fluxes balance, equation.mean can fix the level."
              : " equation.mean serves only a domain in one piece.");
    }
    return model.hasSteadyState()
        ? " at the start: equation.initial = \"steady\" asks for a steady state, and with only fluxes given there is no unique one. Give equation.initial a value, or add a dirichlet or robin condition."
        : ": its capacity is 0 and only fluxes are given, so there is no unique solution. Give it a capacity, a dirichlet or robin condition, or a reaction.";
  }

  /** A part is singular if constants solve its homogeneous problem, or that of the adjoint. */
  private void requireLevels(UnionFind parts, InflowCheck inflow, boolean unmerged, boolean glued) {
    for (InflowCheck.Verdict verdict : inflow.faces()) {
      boolean total = verdict.subject() == BoundaryLaw.Subject.TOTAL_FLUX;
      fixesLevel[verdict.face().cell()] |= verdict.holds() || (verdict.crossed() && total);
      fixesAdjointLevel[verdict.face().cell()] |= verdict.holds() || (verdict.crossed() && !total);
    }
    for (int cell = 0; cell < deficit.length; cell++) {
      int part = parts.find(cell);
      boolean held = problem.isHeld(cell);
      fixesLevel[part] |= fixesLevel[cell] || held;
      fixesAdjointLevel[part] |= fixesAdjointLevel[cell] || held;
    }
    Value mean = problem.model().options().mean();
    if (mean != null && parts.isConnected() && fixesAdjointLevel[0]) {
      throw mean.place()
          .mistake(
              fixesLevel[0]
                  ? "a condition or a reaction fixes the level of u already. Remove the mean, which is for problems with only fluxes."
                  : "the flow crosses the boundary, so the mean cannot fix the level of u. Give u where the flow enters.");
    }
    for (int cell = 0; cell < deficit.length && !(mean != null && parts.isConnected()); cell++) {
      if (parts.find(cell) == cell && !(fixesLevel[cell] && fixesAdjointLevel[cell])) {
        throw problem
            .place()
            .mistake(
                "nothing fixes the level of u in "
                    + (parts.isConnected()
                        ? "the domain"
                        : "the separate part"
                            + regionsOf(mesh, Stream.of(cell))
                            + " around "
                            + mesh.embedding().describe(mesh.cell(cell).centre()))
                    + levelAdvice(parts.isConnected())
                    + (unmerged
                        ? " Parts of this mesh touch or overlap without sharing nodes: to join them, "
                            + glueAdvice(glued)
                            + GEOMETRY_ADVICE
                        : "")
                    + mesh.warnings().stream()
                        .filter(WarningCode.UNMERGED_INTERFACE::is)
                        .map(warning -> " " + warning.message())
                        .collect(Collectors.joining()));
      }
    }
  }
}
