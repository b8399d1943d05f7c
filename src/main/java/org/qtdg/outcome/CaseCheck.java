package org.qtdg.outcome;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.qtdg.base.Warning;
import org.qtdg.dg.Method;
import org.qtdg.mesh.Mesh;
import org.qtdg.problem.Problem;
import org.qtdg.problem.check.InflowCheck;

/**
 * The result of checking a case: all that is known of it before it is solved.
 *
 * @param name the case's name, which its files take
 * @param outputDegree {@code output.degree}, if the case gives it
 * @param statement the keys of the case, with their values
 * @param provisionalWarnings warnings that a solution may show to be harmless
 */
public record CaseCheck(
    String name,
    Caption caption,
    OptionalInt outputDegree,
    Map<String, String> statement,
    Problem problem,
    Method method,
    InflowCheck inflow,
    Optional<FlowAnswer> flow,
    List<Warning> warnings,
    List<Warning> provisionalWarnings) {
  public Mesh mesh() {
    return problem.mesh();
  }

  /** Whether any cell has a velocity. */
  public boolean flows() {
    return problem.hasVelocity();
  }

  public long unknowns() {
    return (long) mesh().cells().size() * method.size(mesh().dimension());
  }

  /** A copy whose provisional warnings are final, for a run that will not solve. */
  public CaseCheck unsolved() {
    return new CaseCheck(
        name,
        caption,
        outputDegree,
        statement,
        problem,
        method,
        inflow,
        flow,
        Stream.concat(warnings.stream(), provisionalWarnings.stream()).toList(),
        List.of());
  }
}
