package org.qtdg.solve;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.function.Consumer;
import org.qtdg.api.Stage;
import org.qtdg.base.InputException;
import org.qtdg.base.Memory;
import org.qtdg.base.SolverException;
import org.qtdg.casefile.Settings;
import org.qtdg.dg.DiscreteOperator;
import org.qtdg.dg.Method;
import org.qtdg.dg.Solution;
import org.qtdg.linalg.Layout;
import org.qtdg.model.Value;
import org.qtdg.nonlinear.NonlinearIteration;
import org.qtdg.nonlinear.NonlinearResult;
import org.qtdg.problem.Problem;
import org.qtdg.velocity.DiscreteVelocity;

/** The one way from a problem to its solution, whoever asks. */
public record Solver(Settings.SolverSettings settings, RunContext run) {
  /**
   * A nonlinear iteration stops at so many times the linear tolerance, below which it would chase
   * the solver's own error.
   */
  private static final double NONLINEAR_SLACK = 100;

  /** However loose the linear tolerance, the iteration goes on to three digits. */
  private static final double LOOSEST_NONLINEAR = 1e-3;

  /**
   * Solves a problem that the user asked for. A failure ends the run with a {@link
   * SolverException}.
   *
   * @param report hears a line for each nonlinear step
   */
  public SolveResult solve(
      DiscreteVelocity velocity, Method method, WarmStart start, Consumer<String> report) {
    return velocity.problem().model().nonlinearity().isEmpty()
        ? linear(velocity, method, start)
        : StabilityCheck.apply(
            new Solver(settings.fixed(), run).nonlinear(velocity, method, start, report), this);
  }

  /**
   * Solves a problem in the service of another, quietly, and to a tolerance that may be looser. A
   * failure does not end the run: {@code remarks} hears what it means, and there is no solution.
   */
  public Optional<Solution> solveFor(
      Purpose purpose,
      Problem problem,
      Method method,
      double tolerance,
      WarmStart start,
      Consumer<String> remarks) {
    Solver quiet = new Solver(settings.to(tolerance), run.quiet());
    try {
      DiscreteVelocity velocity = new DiscreteVelocity(problem, method.degree(), run.workers());
      SolveResult result =
          purpose.iterates(problem.model())
              ? quiet.nonlinear(velocity, method, start, line -> {})
              : quiet.linear(velocity, method, start);
      return Optional.of(result.solution());
    } catch (SolverException | InputException failed) {
      // The other ranks may be waiting in the middle of the solve.
      if (run.ranks().size() > 1) {
        throw failed;
      }
      remarks.accept("Note: " + purpose.consequence + ": " + failed.getMessage());
      return Optional.empty();
    }
  }

  private SolveResult nonlinear(
      DiscreteVelocity velocity, Method method, WarmStart start, Consumer<String> report) {
    Deque<SolveResult> last = new ArrayDeque<>();
    NonlinearResult end =
        new NonlinearIteration(velocity.problem(), run.workers())
            .run(
                start.guess(),
                linearised -> {
                  SolveResult before = last.poll();
                  last.add(
                      linear(
                          velocity.on(linearised),
                          method,
                          before == null ? WarmStart.NONE : WarmStart.after(before.solution())));
                  return last.element().solution();
                },
                Math.min(LOOSEST_NONLINEAR, NONLINEAR_SLACK * settings.tolerance()),
                report);
    return last.element().with(end);
  }

  private SolveResult linear(DiscreteVelocity velocity, Method method, WarmStart start) {
    if (!velocity.problem().floatingGroups().isEmpty()) {
      return new FloatingSolve(velocity, run)
          .solve(held -> new Solver(settings.fixed(), run).prepare(held, method, start), start);
    }
    Value mean = velocity.problem().model().options().mean();
    if (mean != null) {
      return PureNeumannSolve.solve(
          velocity,
          mean,
          even -> new Solver(settings.fixed(), run).prepare(even, method, start),
          start,
          run);
    }
    PreparedOperator operator = prepare(velocity, method, start);
    return operator.solve(operator.firstLoad(), start.guess());
  }

  /** Assembles the operator of a linear problem, for as many loads as the caller has. */
  public PreparedOperator prepare(DiscreteVelocity velocity, Method method, WarmStart start) {
    Memory.tidy();
    Layout layout = DiscreteOperator.layout(velocity.problem().mesh(), method);
    SolverChoice choice = new SolverChoice(settings, layout, velocity.problem(), method, run);
    DiscreteOperator.Assembly assembly =
        run.stages()
            .run(
                Stage.ASSEMBLE,
                () ->
                    DiscreteOperator.assemble(
                        velocity,
                        method,
                        layout,
                        choice.needsGuidance(),
                        start.withoutSeries(),
                        run.ranks(),
                        run.workers(),
                        run.stages()));
    return new PreparedOperator(assembly, choice, settings, run);
  }
}
