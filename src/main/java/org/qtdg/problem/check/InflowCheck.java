package org.qtdg.problem.check;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
import org.qtdg.problem.BoundaryCondition;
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

    /** This row, with the range of beta . n widened by that at another time. */
    Row widened(Row other) {
      return new Row(
          name,
          condition,
          faces,
          measure,
          inflow,
          outflow,
          Math.min(least, other.least),
          Math.max(greatest, other.greatest));
    }

    private double speed() {
      return faces == 0 ? 0 : Math.max(-least, greatest);
    }
  }

  static boolean isOpen(String condition) {
    return !condition.equals("interior") && !condition.equals(Periodic.KIND.name());
  }

  /**
   * One boundary face.
   *
   * @param subject what its condition gives
   * @param crossed whether the flow crosses it
   * @param holds whether its condition gives u or depends on it
   * @param feeds whether more enters somewhere on it as u rises
   * @param mismatch null where its condition suits the flow
   */
  public record Verdict(
      Face face,
      BoundaryLaw.Subject subject,
      boolean crossed,
      boolean holds,
      boolean feeds,
      @Nullable Mismatch mismatch) {
    /** This verdict, with what is wrong at a later time too. */
    Verdict or(Verdict later) {
      return new Verdict(
          face,
          subject,
          crossed,
          holds,
          feeds || later.feeds,
          mismatch != null ? mismatch : later.mismatch);
    }
  }

  /** The verdicts on a range of the boundary, and the tallies of its groups by name. */
  private record Part(List<Verdict> verdicts, Map<String, FlowTally> tallies) {}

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
    List<Part> parts =
        workers.mapRanges(
            boundary.size(), 128, (from, to) -> part(problem, boundary.subList(from, to), degree));
    List<Row> rows = new ArrayList<>();
    problem
        .faceGroups()
        .forEach(
            (name, faces) -> {
              FlowTally tally = new FlowTally();
              parts.stream()
                  .map(part -> part.tallies.get(name))
                  .filter(Objects::nonNull)
                  .forEach(tally::add);
              for (Face face : faces) {
                if (!face.isBoundary()) {
                  tally.add(
                      conditionName(problem, face),
                      problem.velocities().across(face, mesh.quadrature(face, degree)));
                }
              }
              rows.add(tally.row(name));
            });
    List<Verdict> verdicts = new ArrayList<>(boundary.size());
    parts.forEach(part -> verdicts.addAll(part.verdicts));
    return new InflowCheck(
        rows, Collections.unmodifiableList(verdicts), warnings(problem, verdicts, degree));
  }

  /**
   * This check, joined with that of the problem at a later time. A group's measures are those of
   * the time when the flow crosses it fastest.
   */
  public InflowCheck and(Problem later, int degree, Workers workers) {
    InflowCheck then = of(later, degree, workers);
    Set<String> known =
        faces.stream()
            .filter(verdict -> verdict.mismatch != null)
            .map(verdict -> cause(later, verdict))
            .collect(Collectors.toSet());
    List<Verdict> fresh =
        then.faces.stream()
            .filter(verdict -> verdict.mismatch != null && !known.contains(cause(later, verdict)))
            .toList();
    return new InflowCheck(
        IntStream.range(0, rows.size())
            .mapToObj(
                k ->
                    then.rows.get(k).speed() > rows.get(k).speed()
                        ? then.rows.get(k).widened(rows.get(k))
                        : rows.get(k).widened(then.rows.get(k)))
            .toList(),
        IntStream.range(0, faces.size()).mapToObj(k -> faces.get(k).or(then.faces.get(k))).toList(),
        Stream.concat(warnings.stream(), warnings(later, fresh, degree).stream()).toList());
  }

  private static String cause(Problem problem, Verdict verdict) {
    return verdict.mismatch + groupName(problem, verdict.face);
  }

  private static Part part(Problem problem, List<Face> faces, int degree) {
    Part part = new Part(new ArrayList<>(faces.size()), new HashMap<>());
    for (Face face : faces) {
      NormalVelocity flow = flow(problem, face, degree);
      part.verdicts.add(verdict(problem, face, flow));
      for (String name : Problem.groupsOf(face)) {
        part.tallies
            .computeIfAbsent(name, key -> new FlowTally())
            .add(conditionName(problem, face), flow);
      }
    }
    return part;
  }

  private static NormalVelocity flow(Problem problem, Face face, int degree) {
    return problem.velocities().across(face, problem.rules().of(face, degree));
  }

  private static String conditionName(Problem problem, Face face) {
    return face.isOutline() ? problem.condition(face).stated().kind().name() : "interior";
  }

  private static Verdict verdict(Problem problem, Face face, NormalVelocity flow) {
    BoundaryCondition condition = problem.condition(face);
    BoundaryLaw law = condition.law(face, flow.rule());
    boolean exempt =
        condition.stated() instanceof InflowOutflow
            || problem.isHeld(face.cell())
            || problem.mesh().isOnAxis(face);
    boolean holds = law.holdsValue();
    boolean feeds = false;
    for (double coefficient : law.coefficient()) {
      holds |= coefficient != 0;
      feeds |= coefficient < 0;
    }
    return new Verdict(
        face,
        law.subject(),
        !flow.isTangential(),
        holds,
        feeds,
        exempt ? null : mismatch(flow, law));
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

  private static List<Warning> warnings(Problem problem, List<Verdict> verdicts, int degree) {
    Map<String, List<Verdict>> byCause = new LinkedHashMap<>();
    for (Verdict verdict : verdicts) {
      if (verdict.mismatch != null) {
        byCause.computeIfAbsent(cause(problem, verdict), key -> new ArrayList<>()).add(verdict);
      }
    }
    return byCause.values().stream().map(offending -> warning(problem, offending, degree)).toList();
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

  private static Warning warning(Problem problem, List<Verdict> offending, int degree) {
    Mismatch mismatch = requireNonNull(offending.get(0).mismatch);
    double strongest = 0;
    String where = "";
    for (Verdict verdict : offending) {
      NormalVelocity flow = flow(problem, verdict.face, degree);
      for (int q = 0; q < flow.rule().size(); q++) {
        if (mismatch.sign * flow.across()[q] > strongest) {
          strongest = mismatch.sign * flow.across()[q];
          where = problem.mesh().embedding().describe(flow.rule().x(), q);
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
            + (problem.time() == problem.model().start()
                ? ""
                : " and t = " + Text.number(problem.time(), 3))
            + ". "
            + mismatch.remedy);
  }
}
