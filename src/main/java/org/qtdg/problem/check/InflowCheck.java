package org.qtdg.problem.check;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.qtdg.base.Text;
import org.qtdg.base.Warning;
import org.qtdg.base.WarningCode;
import org.qtdg.base.Workers;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Mesh;
import org.qtdg.model.BoundaryLaw;
import org.qtdg.model.InflowOutflow;
import org.qtdg.model.Model;
import org.qtdg.model.Periodic;
import org.qtdg.problem.NormalVelocity;
import org.qtdg.problem.Problem;

/**
 * Compares the boundary conditions with the flow. The analysis assumes that u is given exactly
 * where the flow enters. Standard benchmarks break that, so a mismatch is only a warning.
 */
public record InflowCheck(List<Row> rows, List<Verdict> faces, List<Warning> warnings) {

  /**
   * One group of faces.
   *
   * @param condition the key of its condition; or interior, mixed or none
   * @param inflow the measure on which the flow enters; the rest, less the outflow, is tangential
   * @param least the least beta . n
   */
  public record Row(
      String name,
      String condition,
      int faces,
      double measure,
      double inflow,
      double outflow,
      double least,
      double greatest) {
    /** Whether anything can enter or leave the domain here. Periodic faces are interior. */
    public boolean isOpen() {
      return InflowCheck.isOpen(condition);
    }
  }

  private static boolean isOpen(String condition) {
    return !condition.equals("interior") && !condition.equals(Periodic.KIND.name());
  }

  /** One boundary face; {@code mismatch} is null where its condition suits the flow. */
  public record Verdict(
      Face face, NormalVelocity flow, BoundaryLaw law, @Nullable Mismatch mismatch) {}

  /** The ways in which a condition can go against the flow. */
  public enum Mismatch {
    NEUMANN_ON_INFLOW(
        WarningCode.NEUMANN_ON_INFLOW,
        -1,
        "the flow enters through a condition on the diffusive flux alone",
        "Nothing fixes the value that is carried in, so the result can be arbitrary. Use dirichlet or total_flux there, or inflow with outflow."),
    DIRICHLET_ON_OUTFLOW(
        WarningCode.DIRICHLET_ON_OUTFLOW,
        1,
        "the flow leaves through a Dirichlet condition",
        "This forces a boundary layer, which coarse cells pass over. If that is not meant, use neumann = 0 there, or inflow with outflow."),
    TOTAL_FLUX_ON_OUTFLOW(
        WarningCode.TOTAL_FLUX_ON_OUTFLOW,
        1,
        "the flow leaves through a given total flux",
        "What arrives must then pile up in a boundary layer. If that is not meant, use neumann = 0 there.");

    private final WarningCode code;
    private final int sign;
    private final String cause;
    private final String remedy;

    Mismatch(WarningCode code, int sign, String cause, String remedy) {
      this.code = code;
      this.sign = sign;
      this.cause = cause;
      this.remedy = remedy;
    }
  }

  /** Looks at beta . n at every point of the rules for this degree. */
  public static InflowCheck of(Problem problem, int degree, Workers workers) {
    Mesh mesh = problem.mesh();
    List<Face> boundary = mesh.boundaryFaces();
    List<Verdict> verdicts =
        workers
            .mapRanges(
                boundary.size(),
                128,
                (from, to) ->
                    boundary.subList(from, to).stream()
                        .map(face -> verdict(problem, face, degree))
                        .toList())
            .stream()
            .flatMap(List::stream)
            .toList();
    Map<Face, NormalVelocity> flows = new HashMap<>(verdicts.size());
    verdicts.forEach(verdict -> flows.put(verdict.face, verdict.flow));
    Function<Face, NormalVelocity> flowOn =
        face -> problem.velocities().across(face, mesh.quadrature(face, degree));
    List<Row> rows = new ArrayList<>();
    problem
        .faceGroups()
        .forEach(
            (name, faces) -> {
              List<NormalVelocity> own =
                  faces.stream().map(face -> flows.computeIfAbsent(face, flowOn)).toList();
              List<String> kinds =
                  faces.stream().map(face -> conditionName(problem, face)).distinct().toList();
              rows.add(
                  row(
                      name,
                      kinds.isEmpty() ? "none" : kinds.size() == 1 ? kinds.get(0) : "mixed",
                      own));
            });
    return new InflowCheck(rows, verdicts, warnings(problem, verdicts));
  }

  private static String conditionName(Problem problem, Face face) {
    return face.isOutline() ? problem.condition(face).stated().kind().name() : "interior";
  }

  private static Verdict verdict(Problem problem, Face face, int degree) {
    NormalVelocity flow = problem.velocities().across(face, problem.rules().of(face, degree));
    BoundaryLaw law = problem.condition(face).law(face, flow.rule());
    boolean exempt =
        problem.condition(face).stated() instanceof InflowOutflow
            || problem.isHeld(face.cell())
            || problem.mesh().isOnAxis(face);
    return new Verdict(face, flow, law, exempt ? null : mismatch(flow, law));
  }

  private static @Nullable Mismatch mismatch(NormalVelocity flow, BoundaryLaw law) {
    Mismatch possible =
        switch (law.subject()) {
          case VALUE -> Mismatch.DIRICHLET_ON_OUTFLOW;
          case TOTAL_FLUX -> Mismatch.TOTAL_FLUX_ON_OUTFLOW;
          case DIFFUSIVE_FLUX -> Mismatch.NEUMANN_ON_INFLOW;
        };
    for (int q = 0; q < flow.rule().size(); q++) {
      // A Robin coefficient of half the inflow keeps the form coercive.
      if (flow.sign(q) == possible.sign && law.coefficient()[q] < Math.abs(flow.across()[q]) / 2) {
        return possible;
      }
    }
    return null;
  }

  private static Row row(String name, String condition, List<NormalVelocity> flows) {
    double[] measures = new double[3];
    DoubleSummaryStatistics range = new DoubleSummaryStatistics();
    for (NormalVelocity flow : flows) {
      for (int q = 0; q < flow.rule().size(); q++) {
        measures[isOpen(condition) ? 1 + flow.sign(q) : 1] += flow.rule().weights()[q];
        range.accept(flow.across()[q]);
      }
    }
    return new Row(
        name,
        condition,
        flows.size(),
        measures[0] + measures[1] + measures[2],
        measures[0],
        measures[2],
        range.getMin(),
        range.getMax());
  }

  private static List<Warning> warnings(Problem problem, List<Verdict> verdicts) {
    Map<String, List<Verdict>> byCause = new LinkedHashMap<>();
    for (Verdict verdict : verdicts) {
      if (verdict.mismatch != null) {
        byCause
            .computeIfAbsent(
                verdict.mismatch + groupName(problem, verdict.face), key -> new ArrayList<>())
            .add(verdict);
      }
    }
    return byCause.values().stream().map(offending -> warning(problem, offending)).toList();
  }

  private static String groupName(Problem problem, Face face) {
    String table = problem.condition(face).group();
    if (!table.equals(Model.OTHERS)) {
      return Text.excerpt(table);
    }
    return face.label().groups().isEmpty()
        ? "the boundary outside all groups"
        : Text.excerpt(face.label().groups().get(0).name());
  }

  private static Warning warning(Problem problem, List<Verdict> offending) {
    Mismatch mismatch = requireNonNull(offending.get(0).mismatch);
    double strongest = 0;
    String where = "";
    for (Verdict verdict : offending) {
      for (int q = 0; q < verdict.flow.rule().size(); q++) {
        if (mismatch.sign * verdict.flow.across()[q] > strongest) {
          strongest = mismatch.sign * verdict.flow.across()[q];
          where = problem.mesh().embedding().describe(verdict.flow.rule().x(), q);
        }
      }
    }
    return mismatch.code.warning(
        "On "
            + offending.size()
            + (offending.size() == 1 ? " face of " : " faces of ")
            + groupName(problem, offending.get(0).face)
            + " "
            + mismatch.cause
            + ": beta.n = "
            + Text.number(mismatch.sign * strongest, 3)
            + " at "
            + where
            + ". "
            + mismatch.remedy);
  }
}
