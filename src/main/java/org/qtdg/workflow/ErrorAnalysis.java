package org.qtdg.workflow;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.qtdg.base.Warning;
import org.qtdg.casefile.Settings;
import org.qtdg.dg.DiscreteOperator;
import org.qtdg.dg.Method;
import org.qtdg.dg.Solution;
import org.qtdg.nonlinear.NonlinearResult;
import org.qtdg.outcome.Outcome;
import org.qtdg.outcome.SolvedUnknown;
import org.qtdg.post.ErrorEstimate;
import org.qtdg.post.Figure;
import org.qtdg.post.Measurements;
import org.qtdg.post.Probe;
import org.qtdg.post.SamplingPoints;
import org.qtdg.problem.KnownFields;
import org.qtdg.solve.Purpose;
import org.qtdg.solve.RunContext;
import org.qtdg.solve.Solver;
import org.qtdg.solve.WarmStart;
import org.qtdg.uncertainty.CompanionComparison;
import org.qtdg.uncertainty.ErrorBar;
import org.qtdg.uncertainty.ErrorBars;
import org.qtdg.uncertainty.GeometryError;
import org.qtdg.uncertainty.ResultWarnings;

/**
 * Gives a solution its error bars and its warnings. The bars compare it with a companion, which is
 * the same case solved at a neighbouring degree.
 */
final class ErrorAnalysis {
  /**
   * Up to so many matrix entries, a companion of higher degree costs less than starting Java does.
   */
  private static final double CHEAP = 4e5;

  /** "higher" or "lower" forces the companion, so that either can be validated on any mesh. */
  private static final String FORCED = "qtdg.companion";

  private ErrorAnalysis() {}

  static Outcome of(Outcome outcome, Settings settings, RunContext run) {
    Outcome analysed = withBars(outcome, settings, run);
    Outcome.Answer answer =
        settings
            .output()
            .bounds()
            .map(bounds -> BoundsLimiting.of(analysed.solved(), bounds, settings, run))
            .orElse(analysed.solved());
    Optional<ErrorEstimate> estimate = answer.estimate();
    Map<Figure, ErrorBar> bars = answer.bars();
    List<Warning> warnings = new ArrayList<>();
    if (estimate.map(ErrorEstimate::feelsRoughLoads).orElse(true)) {
      warnings.addAll(outcome.caseCheck().provisionalWarnings());
    }
    // The adaptive loop gives its own warning if the estimate is too large.
    estimate
        .filter(any -> settings.adapt().isEmpty())
        .flatMap(ErrorEstimate::warning)
        .ifPresent(warnings::add);
    ResultWarnings.of(bars, answer.measurements())
        .or(() -> estimate.flatMap(own -> ResultWarnings.ofSliding(answer.solution(), own)))
        .ifPresent(warnings::add);
    warnings.addAll(
        ResultWarnings.of(answer.solution(), answer.measurements(), run.ranks(), run.workers()));
    return analysed.with(answer, List.of()).warned(warnings);
  }

  /** Adds the error bars, unless the outcome has them already or has no estimate. */
  static Outcome withBars(Outcome outcome, Settings settings, RunContext run) {
    return withBars(outcome, settings.output().probes(), settings, run);
  }

  /** The same for an unknown whose mesh holds only some of the case's probes. */
  static Outcome withBars(Outcome outcome, List<Probe> probes, Settings settings, RunContext run) {
    Outcome.Answer answer = outcome.solved();
    if (answer.estimate().isEmpty() || !answer.bars().isEmpty()) {
      return outcome;
    }
    ErrorEstimate estimate = answer.estimate().get();
    Solution solution = answer.solution();
    Measurements measured = answer.measurements();
    SamplingPoints points = new SamplingPoints(outcome.mesh(), probes, List.of());
    List<String> remarks = new ArrayList<>();
    Optional<CompanionComparison> comparison =
        companion(outcome, estimate, new Solver(settings.solver(), run), remarks::add)
            .map(
                companion ->
                    CompanionComparison.of(
                        solution,
                        measured,
                        estimate,
                        companion,
                        points,
                        run.ranks(),
                        run.workers()));
    Map<Figure, ErrorBar> bars =
        ErrorBars.of(
            Figure.all(measured, answer.readings()),
            measured,
            comparison,
            estimate,
            GeometryError.of(solution.problem(), measured),
            answer.solver().residual()
                + answer.nonlinear().map(NonlinearResult::remaining).orElse(0.0));
    return outcome.with(answer.with(bars), remarks);
  }

  /**
   * Solves all unknowns again, in order, at a neighbouring degree. It is empty if a solve fails.
   */
  private static Optional<Solution> companion(
      Outcome outcome, ErrorEstimate estimate, Solver solver, Consumer<String> remarks) {
    Solution solution = outcome.solved().solution();
    int degree = companionDegree(solution);
    // The solver's error need only be small beside the companion's, about the estimate squared.
    double tolerance = Math.min(1e-6, 1e-3 * estimate.relative() * estimate.relative());
    BiFunction<Solution, Optional<KnownFields>, Optional<Solution>> solveAgain =
        (first, known) ->
            solver.solveFor(
                Purpose.COMPANION,
                known.map(first.problem()::with).orElse(first.problem()),
                first.method().atDegree(degree),
                tolerance,
                WarmStart.NONE,
                remarks);
    Optional<KnownFields> known = Optional.empty();
    for (SolvedUnknown earlier : outcome.caseCheck().earlier()) {
      known =
          solveAgain
              .apply(earlier.outcome().solved().solution(), known)
              .map(earlier.provides()::with);
      if (known.isEmpty()) {
        return Optional.empty();
      }
    }
    return solveAgain.apply(solution, known);
  }

  private static int companionDegree(Solution solution) {
    int p = solution.method().degree();
    Method above = solution.method().atDegree(p + 1);
    double diagonal =
        solution.mesh().cellCount() * Math.pow(above.size(solution.mesh().dimension()), 2);
    boolean cheap =
        diagonal <= CHEAP && DiscreteOperator.layout(solution.mesh(), above).entries() <= CHEAP;
    return p == 1 || System.getProperty(FORCED, cheap ? "higher" : "lower").equals("higher")
        ? p + 1
        : p - 1;
  }
}
