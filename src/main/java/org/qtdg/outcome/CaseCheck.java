package org.qtdg.outcome;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.qtdg.base.Warning;
import org.qtdg.dg.Method;
import org.qtdg.mesh.Mesh;
import org.qtdg.model.Term;
import org.qtdg.model.Unknown;
import org.qtdg.model.Value;
import org.qtdg.problem.Problem;
import org.qtdg.problem.check.InflowCheck;

/**
 * The result of checking a case: all that is known of it before it is solved.
 *
 * @param name the case's name, which its files take
 * @param outputDegree {@code output.degree}, if the case gives it
 * @param statement the keys of the case, with their values
 * @param earlier the unknowns that this problem depends on, which are solved already
 * @param provisionalWarnings warnings that a solution may show to be harmless
 */
public record CaseCheck(
    String name,
    Caption caption,
    OptionalInt outputDegree,
    Statement statement,
    Problem problem,
    Method method,
    InflowCheck inflow,
    List<SolvedUnknown> earlier,
    List<Warning> warnings,
    List<Warning> provisionalWarnings) {
  public Mesh mesh() {
    return problem.mesh();
  }

  public Units units() {
    return Units.of(caption, mesh());
  }

  /** The solution of the earlier unknown that has a role, if the case has one. */
  public Optional<Outcome.Answer> answer(Unknown.Role role) {
    return earlier.stream()
        .filter(unknown -> unknown.role() == role)
        .findFirst()
        .map(unknown -> unknown.outcome().solved());
  }

  /** Whether any cell has a velocity, at any time. */
  public boolean flows() {
    return problem.hasVelocity() || problem.model().values(Term.VELOCITY).anyMatch(Value::usesTime);
  }

  public long unknowns() {
    return (long) mesh().cells().size() * method.size(mesh().dimension());
  }

  /** A copy whose provisional warnings are final, for a run that will not solve. */
  public CaseCheck unsolved() {
    return warned(provisionalWarnings, List.of());
  }

  /** A copy with further warnings, and with other provisional ones. */
  public CaseCheck warned(List<Warning> more, List<Warning> provisional) {
    return new CaseCheck(
        name,
        caption,
        outputDegree,
        statement,
        problem,
        method,
        inflow,
        earlier,
        Stream.concat(warnings.stream(), more.stream()).toList(),
        provisional);
  }
}
