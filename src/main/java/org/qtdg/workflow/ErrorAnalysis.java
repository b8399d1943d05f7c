package org.qtdg.workflow;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.qtdg.base.Warning;
import org.qtdg.casefile.Settings;
import org.qtdg.dg.DiscreteOperator;
import org.qtdg.dg.Method;
import org.qtdg.dg.Solution;
import org.qtdg.mesh.Mesh;
import org.qtdg.nonlinear.NonlinearResult;
import org.qtdg.outcome.CaseCheck;
import org.qtdg.outcome.Outcome;
import org.qtdg.outcome.SolvedUnknown;
import org.qtdg.post.ErrorEstimate;
import org.qtdg.post.Figure;
import org.qtdg.post.Probe;
import org.qtdg.post.SamplingPoints;
import org.qtdg.problem.KnownFields;
import org.qtdg.problem.Problem;
import org.qtdg.solve.Purpose;
import org.qtdg.solve.RunContext;
import org.qtdg.solve.Solver;
import org.qtdg.solve.WarmStart;
import org.qtdg.uncertainty.CompanionComparison;
import org.qtdg.uncertainty.ErrorBar;
import org.qtdg.uncertainty.ErrorBars;
import org.qtdg.uncertainty.FlowError;
import org.qtdg.uncertainty.MaximumPrinciple;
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
            .map(
                bounds ->
                    BoundsLimiting.of(
                        analysed.solved(),
                        bounds,
                        () ->
                            MaximumPrinciple.of(
                                analysed.solved().solution().velocity(), run.workers()),
                        settings,
                        run))
            .orElse(analysed.solved());
    Optional<ErrorEstimate> estimate = answer.estimate();
    Map<Figure, ErrorBar> bars = answer.bars();
    List<Warning> warnings = new ArrayList<>(earlierWarnings(outcome.caseCheck(), estimate));
    // The adaptive loop gives its own warning if the estimate is too large.
    estimate
        .filter(any -> settings.adapt().isEmpty())
        .flatMap(ErrorEstimate::warning)
        .ifPresent(warnings::add);
    ResultWarnings.of(bars, answer.measurements())
        .or(() -> estimate.flatMap(own -> ResultWarnings.ofSliding(answer.solution(), own)))
        .ifPresent(warnings::add);

    MaximumPrinciple allowed =
        MaximumPrinciple.sampled(answer.solution().velocity(), run.workers());
    warnings.addAll(
        ResultWarnings.of(
            answer.solution(), answer.measurements(), allowed, run.ranks(), run.workers()));
    return analysed.with(answer, List.of()).warned(warnings).keptTo(allowed);
  }

  /**
   * The provisional warnings of the check that the estimate bears out, and those on a computed
   * flow.
   */
  static List<Warning> earlierWarnings(CaseCheck caseCheck, Optional<ErrorEstimate> estimate) {
    List<Warning> warnings = new ArrayList<>();
    if (estimate.map(ErrorEstimate::feelsRoughLoads).orElse(true)) {
      warnings.addAll(caseCheck.provisionalWarnings());
    }
    for (SolvedUnknown earlier : caseCheck.earlier()) {
      Outcome.Answer head = earlier.outcome().solved();
      ResultWarnings.ofFlow(head.bars(), head.measurements()).ifPresent(warnings::add);
    }
    return warnings;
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

    List<String> remarks = new ArrayList<>();
    List<Solution> companions =
        companions(outcome, estimate, new Solver(settings.solver(), run), remarks::add);
    Optional<CompanionComparison> comparison = Optional.empty();
    FlowError flow = FlowError.NONE;
    if (!companions.isEmpty()) {
      comparison = Optional.of(compare(answer, companions.get(companions.size() - 1), probes, run));
      for (SolvedUnknown earlier : outcome.caseCheck().earlier()) {
        Outcome.Answer head = earlier.outcome().solved();
        flow =
            FlowError.of(
                compare(head, companions.get(0), List.of(), run),
                head.estimate().orElseThrow(),
                head.bars());
      }
    }
    Map<Figure, ErrorBar> bars =
        ErrorBars.of(
            answer.solution(),
            answer.measurements(),
            answer.readings(),
            comparison,
            estimate,
            flow,
            Optional.empty(),
            answer.solver().residual()
                + answer.nonlinear().map(NonlinearResult::remaining).orElse(0.0),
            run.ranks(),
            run.workers());
    return outcome.with(answer.with(bars), remarks);
  }

  private static CompanionComparison compare(
      Outcome.Answer answer, Solution companion, List<Probe> probes, RunContext run) {
    return CompanionComparison.of(
        answer.solution(),
        answer.measurements(),
        answer.estimate().orElseThrow(),
        companion,
        new SamplingPoints(answer.solution().mesh(), probes, List.of()),
        run.ranks(),
        run.workers());
  }

  /**
   * Solves all unknowns again, in order, at a neighbouring degree. It is empty if a solve fails.
   */
  private static List<Solution> companions(
      Outcome outcome, ErrorEstimate estimate, Solver solver, Consumer<String> remarks) {
    Solution solution = outcome.solved().solution();
    int degree = companionDegree(solution.mesh(), solution.method());
    // The solver's error need only be small beside the companion's, about the estimate squared.
    double tolerance = Math.min(1e-6, 1e-3 * estimate.relative() * estimate.relative());
    List<Solution> all = new ArrayList<>();
    withFlowAt(
            degree, tolerance, outcome.caseCheck(), solution.problem(), solver, all::add, remarks)
        .flatMap(problem -> again(solution, problem, degree, tolerance, solver, remarks))
        .ifPresentOrElse(all::add, all::clear);
    return all;
  }

  /**
   * A problem with the earlier unknowns solved again at another degree, or none if that fails.
   *
   * @param solved hears each of their solutions
   */
  static Optional<Problem> withFlowAt(
      int degree,
      double tolerance,
      CaseCheck caseCheck,
      Problem problem,
      Solver solver,
      Consumer<Solution> solved,
      Consumer<String> remarks) {
    UnaryOperator<Problem> bind = same -> same;
    for (SolvedUnknown earlier : caseCheck.earlier()) {
      Solution first = earlier.outcome().solved().solution();
      Optional<Solution> again =
          again(first, bind.apply(first.problem()), degree, tolerance, solver, remarks);
      if (again.isEmpty()) {
        return Optional.empty();
      }
      solved.accept(again.get());
      KnownFields known = earlier.provides().with(again.get());
      bind = later -> later.with(known);
    }
    return Optional.of(bind.apply(problem));
  }

  private static Optional<Solution> again(
      Solution first,
      Problem problem,
      int degree,
      double tolerance,
      Solver solver,
      Consumer<String> remarks) {
    return solver.solveFor(
        Purpose.COMPANION,
        problem,
        first.method().atDegree(degree),
        tolerance,
        WarmStart.toCompareWith(first),
        remarks);
  }

  static int companionDegree(Mesh mesh, Method method) {
    int p = method.degree();
    Method above = method.atDegree(p + 1);
    double diagonal = mesh.cellCount() * Math.pow(above.size(mesh.dimension()), 2);
    boolean cheap = diagonal <= CHEAP && DiscreteOperator.layout(mesh, above).entries() <= CHEAP;
    return p == 1 || System.getProperty(FORCED, cheap ? "higher" : "lower").equals("higher")
        ? p + 1
        : p - 1;
  }
}
