package org.qtdg.outcome;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.qtdg.base.Warning;
import org.qtdg.dg.Method;
import org.qtdg.dg.Solution;
import org.qtdg.linalg.Solved;
import org.qtdg.mesh.Mesh;
import org.qtdg.nonlinear.NonlinearResult;
import org.qtdg.post.ErrorEstimate;
import org.qtdg.post.Figure;
import org.qtdg.post.Limiter;
import org.qtdg.post.Measurements;
import org.qtdg.post.SamplingPoints;
import org.qtdg.problem.Problem;
import org.qtdg.uncertainty.ErrorBar;

/**
 * The result of a solve, in the form that the writers take.
 *
 * @param doubts the warnings that the solve added to those of the check
 * @param remarks lines for the report that are information, not warnings
 * @param seconds the time of each stage so far, and the total
 */
public record Outcome(
    CaseCheck caseCheck,
    Answer solved,
    List<Warning> doubts,
    List<String> remarks,
    Map<String, Double> seconds) {
  /**
   * The solution, and what was measured on it.
   *
   * @param bars empty unless the error was estimated
   */
  public record Answer(
      Solution solution,
      Solved solver,
      Optional<NonlinearResult> nonlinear,
      Measurements measurements,
      SamplingPoints.Readings readings,
      Optional<ErrorEstimate> estimate,
      Map<Figure, ErrorBar> bars,
      Optional<Limiter> limited) {
    public Answer with(Map<Figure, ErrorBar> others) {
      return new Answer(
          solution, solver, nonlinear, measurements, readings, estimate, others, limited);
    }
  }

  public String name() {
    return caseCheck.name();
  }

  public Problem problem() {
    return solved.solution.problem();
  }

  public Mesh mesh() {
    return problem().mesh();
  }

  public Method method() {
    return caseCheck.method();
  }

  public long unknowns() {
    return caseCheck.unknowns();
  }

  public List<Warning> warnings() {
    return Stream.concat(caseCheck.warnings().stream(), doubts.stream()).toList();
  }

  public Outcome warned(List<Warning> more) {
    return new Outcome(
        caseCheck,
        solved,
        Stream.concat(doubts.stream(), more.stream()).toList(),
        remarks,
        seconds);
  }

  public Outcome remarked(List<String> more) {
    return new Outcome(
        caseCheck,
        solved,
        doubts,
        Stream.concat(remarks.stream(), more.stream()).toList(),
        seconds);
  }

  public Outcome timed(Map<String, Double> later) {
    return new Outcome(caseCheck, solved, doubts, remarks, later);
  }
}
