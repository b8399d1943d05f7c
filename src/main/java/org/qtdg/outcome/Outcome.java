package org.qtdg.outcome;

import java.util.LinkedHashMap;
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
 * @param solveWarnings the warnings that the solve added to those of the check
 * @param remarks lines for the report that are information, not warnings
 * @param seconds the time of each stage so far, and the total
 */
public record Outcome(
    CaseCheck caseCheck,
    Answer solved,
    List<Warning> solveWarnings,
    List<String> remarks,
    Map<String, Double> seconds) {
  /**
   * The solution, and what was measured on it.
   *
   * @param bars empty unless the error was estimated
   * @param evolution empty for a steady case
   */
  public record Answer(
      Solution solution,
      Solved solver,
      Optional<NonlinearResult> nonlinear,
      Measurements measurements,
      SamplingPoints.Readings readings,
      Optional<ErrorEstimate> estimate,
      Map<Figure, ErrorBar> bars,
      Optional<Limiter> limited,
      Optional<Evolution> evolution) {
    /** The figures of the last state, and then those of a transient run. */
    public Map<Figure, Double> figures() {
      Map<Figure, Double> all = new LinkedHashMap<>(Figure.all(measurements, readings));
      evolution.ifPresent(run -> all.putAll(run.figures()));
      return all;
    }

    public Answer with(Map<Figure, ErrorBar> others) {
      return new Answer(
          solution,
          solver,
          nonlinear,
          measurements,
          readings,
          estimate,
          others,
          limited,
          evolution);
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
    return Stream.concat(caseCheck.warnings().stream(), solveWarnings.stream()).toList();
  }

  public Outcome warned(List<Warning> more) {
    return new Outcome(
        caseCheck,
        solved,
        Stream.concat(solveWarnings.stream(), more.stream()).toList(),
        remarks,
        seconds);
  }

  /** A copy with another answer, and with those of the remarks that it does not have yet. */
  public Outcome with(Answer answer, List<String> moreRemarks) {
    return new Outcome(
        caseCheck,
        answer,
        solveWarnings,
        Stream.concat(remarks.stream(), moreRemarks.stream()).distinct().toList(),
        seconds);
  }

  public Outcome timed(Map<String, Double> later) {
    return new Outcome(caseCheck, solved, solveWarnings, remarks, later);
  }
}
