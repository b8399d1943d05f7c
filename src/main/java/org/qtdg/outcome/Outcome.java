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
import org.qtdg.post.Extremum;
import org.qtdg.post.Figure;
import org.qtdg.post.Limiter;
import org.qtdg.post.Measurements;
import org.qtdg.post.SamplingPoints;
import org.qtdg.post.Statistics;
import org.qtdg.problem.Problem;
import org.qtdg.uncertainty.ErrorBar;
import org.qtdg.uncertainty.MaximumPrinciple;

/**
 * The result of a solve, in the form that the writers take.
 *
 * @param allowed the range that the true solution keeps to, as far as that is known
 * @param solveWarnings the warnings that the solve added to those of the check
 * @param remarks lines for the report that are information, not warnings
 * @param seconds the time of each stage so far, and the total
 */
public record Outcome(
    CaseCheck caseCheck,
    Answer solved,
    MaximumPrinciple allowed,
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
        allowed,
        Stream.concat(solveWarnings.stream(), more.stream()).toList(),
        remarks,
        seconds);
  }

  /** A copy with another answer, and with those of the remarks that it does not have yet. */
  public Outcome with(Answer answer, List<String> moreRemarks) {
    return new Outcome(
        caseCheck,
        answer,
        allowed,
        solveWarnings,
        Stream.concat(remarks.stream(), moreRemarks.stream()).distinct().toList(),
        seconds);
  }

  public Outcome keptTo(MaximumPrinciple range) {
    return new Outcome(caseCheck, solved, range, solveWarnings, remarks, seconds);
  }

  /** The maximum of the last state, unless u is level or it was not searched for. */
  public Optional<Extremum> hotSpot() {
    Statistics u = solved.measurements.domain();
    return Optional.of(u.greatest()).filter(max -> u.varies() && max.cell() >= 0);
  }

  /** The range of the colours in a picture of the last state. */
  public ValueRange colours() {
    Statistics u = solved.measurements.domain();
    return colours(new ValueRange(u.min(), u.max()));
  }

  /** The colours for some values: {@code output.range}, or theirs without the overshoots. */
  public ValueRange colours(ValueRange values) {
    List<Double> given = caseCheck.caption().range();
    if (!given.isEmpty()) {
      return new ValueRange(given.get(0), given.get(1));
    }
    double low = Math.max(values.low(), allowed.low());
    double high = Math.min(values.high(), allowed.high());
    return low <= high ? new ValueRange(low, high) : values;
  }

  public Outcome timed(Map<String, Double> later) {
    return new Outcome(caseCheck, solved, allowed, solveWarnings, remarks, later);
  }
}
