package org.qtdg.workflow;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import org.qtdg.base.Warning;
import org.qtdg.casefile.Settings;
import org.qtdg.dg.DiscreteOperator;
import org.qtdg.dg.Method;
import org.qtdg.dg.Solution;
import org.qtdg.nonlinear.NonlinearResult;
import org.qtdg.outcome.FlowAnswer;
import org.qtdg.outcome.Outcome;
import org.qtdg.post.ErrorEstimate;
import org.qtdg.post.Figure;
import org.qtdg.post.Measurements;
import org.qtdg.post.SamplingPoints;
import org.qtdg.problem.Problem;
import org.qtdg.solve.Purpose;
import org.qtdg.solve.RunContext;
import org.qtdg.solve.Solver;
import org.qtdg.solve.WarmStart;
import org.qtdg.uncertainty.CompanionComparison;
import org.qtdg.uncertainty.ErrorBar;
import org.qtdg.uncertainty.ErrorBars;
import org.qtdg.uncertainty.GeometryError;
import org.qtdg.uncertainty.ResultWarnings;

/** Gives the last solution of a run its error bars, and the warnings that it deserves. */
final class ErrorAnalysis {
  /**
   * Up to so many matrix entries, a companion of higher degree costs less than starting Java does.
   */
  private static final double CHEAP = 4e5;

  /** "higher" or "lower" forces the companion, so that either can be validated on any mesh. */
  private static final String FORCED = "qtdg.companion";

  private ErrorAnalysis() {}

  static Outcome of(Outcome outcome, Settings settings, RunContext run) {
    Outcome barred = withBars(outcome, settings, run);
    Outcome.Answer answer =
        settings
            .output()
            .bounds()
            .map(bounds -> BoundsLimiting.of(barred.solved(), bounds, settings, run))
            .orElse(barred.solved());
    Optional<ErrorEstimate> estimate = answer.estimate();
    Map<Figure, ErrorBar> bars = answer.bars();
    List<Warning> warnings = new ArrayList<>();
    if (estimate.map(ErrorEstimate::feelsRoughLoads).orElse(true)) {
      warnings.addAll(outcome.caseCheck().provisionalWarnings());
    }
    // Adaptivity says in its own words that it fell short.
    estimate
        .filter(any -> settings.adapt().isEmpty())
        .flatMap(ErrorEstimate::warning)
        .ifPresent(warnings::add);
    ResultWarnings.of(bars, answer.measurements())
        .or(() -> estimate.flatMap(own -> ResultWarnings.ofSliding(answer.solution(), own)))
        .ifPresent(warnings::add);
    warnings.addAll(
        ResultWarnings.of(answer.solution(), answer.measurements(), run.ranks(), run.workers()));
    return new Outcome(
            outcome.caseCheck(), answer, outcome.doubts(), outcome.remarks(), outcome.seconds())
        .warned(warnings);
  }

  /** Unless it has them already, or no estimate. */
  static Outcome withBars(Outcome outcome, Settings settings, RunContext run) {
    Outcome.Answer answer = outcome.solved();
    return answer.estimate().isEmpty() || !answer.bars().isEmpty()
        ? outcome
        : new Outcome(
            outcome.caseCheck(),
            withBars(
                answer,
                outcome.caseCheck().flow(),
                new SamplingPoints(outcome.mesh(), settings.output().probes(), List.of()),
                settings,
                run),
            outcome.doubts(),
            outcome.remarks(),
            outcome.seconds());
  }

  static Outcome.Answer withBars(
      Outcome.Answer answer,
      Optional<FlowAnswer> flow,
      SamplingPoints stations,
      Settings settings,
      RunContext run) {
    return answer
        .estimate()
        .map(estimate -> answer.with(bars(answer, flow, stations, estimate, settings, run)))
        .orElse(answer);
  }

  private static Map<Figure, ErrorBar> bars(
      Outcome.Answer answer,
      Optional<FlowAnswer> flow,
      SamplingPoints stations,
      ErrorEstimate estimate,
      Settings settings,
      RunContext run) {
    Solution solution = answer.solution();
    Measurements measured = answer.measurements();
    Map<Figure, Double> figures = Figure.all(measured, answer.readings());

    Optional<CompanionComparison> comparison =
        companion(solution, flow, estimate, settings.solver(), run)
            .map(
                companion ->
                    CompanionComparison.of(
                        solution,
                        measured,
                        estimate,
                        companion,
                        stations,
                        run.ranks(),
                        run.workers()));
    return ErrorBars.of(
        figures,
        measured,
        comparison,
        estimate,
        GeometryError.of(solution.problem(), measured),
        answer.solver().residual()
            + answer.nonlinear().map(NonlinearResult::remaining).orElse(0.0));
  }

  /** Empty if it cannot be solved. */
  private static Optional<Solution> companion(
      Solution solution,
      Optional<FlowAnswer> flow,
      ErrorEstimate estimate,
      Settings.SolverSettings solver,
      RunContext run) {
    int p = solution.method().degree();
    Method above = solution.method().atDegree(p + 1);
    boolean cheap = DiscreteOperator.layout(solution.mesh(), above).entries() <= CHEAP;
    boolean higher =
        p == 1 || System.getProperty(FORCED, cheap ? "higher" : "lower").equals("higher");
    Method method = higher ? above : solution.method().atDegree(p - 1);
    // It need only be solved well beside its own error, which goes with the square of the estimate.
    double tolerance = Math.min(1e-6, 1e-3 * estimate.relative() * estimate.relative());
    BiFunction<Problem, Method, Optional<Solution>> solve =
        (problem, own) ->
            new Solver(solver, run)
                .solveFor(
                    Purpose.COMPANION,
                    problem,
                    own.atDegree(method.degree()),
                    tolerance,
                    WarmStart.NONE,
                    run.monitor()::note);
    Optional<Problem> problem =
        flow.isEmpty()
            ? Optional.of(solution.problem())
            : solve
                .apply(flow.get().flow().head().problem(), flow.get().flow().head().method())
                .map(head -> solution.problem().with(flow.get().flow().with(head)));
    return problem.flatMap(own -> solve.apply(own, method));
  }
}
