package org.qtdg.solve;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Function;
import org.qtdg.api.Stage;
import org.qtdg.base.InputException;
import org.qtdg.base.Memory;
import org.qtdg.base.SolverException;
import org.qtdg.base.Text;
import org.qtdg.base.WarningCode;
import org.qtdg.casefile.Settings;
import org.qtdg.dg.DiffusionTangent;
import org.qtdg.dg.DiscreteOperator;
import org.qtdg.dg.Load;
import org.qtdg.dg.Method;
import org.qtdg.dg.ProlongedSolution;
import org.qtdg.dg.Scheme;
import org.qtdg.dg.Solution;
import org.qtdg.field.Input;
import org.qtdg.geometry.Points;
import org.qtdg.linalg.Layout;
import org.qtdg.model.Value;
import org.qtdg.nonlinear.NewtonStep;
import org.qtdg.nonlinear.NonlinearIteration;
import org.qtdg.nonlinear.NonlinearResult;
import org.qtdg.problem.Iterate;
import org.qtdg.problem.Problem;
import org.qtdg.space.Conservation;
import org.qtdg.space.SpaceKind;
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
      remarks.accept(purpose.note(failed));
      return Optional.empty();
    }
  }

  private SolveResult nonlinear(
      DiscreteVelocity velocity, Method method, WarmStart start, Consumer<String> report) {
    Deque<SolveResult> last = new ArrayDeque<>();
    NonlinearResult end =
        new NonlinearIteration(
                velocity.problem(),
                linearised -> {
                  SolveResult before = last.peek();
                  SolveResult result =
                      linear(
                          velocity.on(linearised),
                          method,
                          before == null ? WarmStart.NONE : WarmStart.after(before.solution()));
                  last.clear();
                  last.add(result);
                  return result.solution();
                },
                this::newtonStep,
                report,
                run.workers())
            .run(
                start.guess(), Math.min(LOOSEST_NONLINEAR, NONLINEAR_SLACK * settings.tolerance()));
    return last.element()
        .with(end)
        .plus(
            end.averaged() == 0
                ? List.of()
                : List.of(
                    WarningCode.UNRESOLVED_DATA.warning(
                        velocity.problem().model().nonlinearity().orElseThrow()
                            + ": K varies too steeply with u for "
                            + end.averaged()
                            + " of the cells, which took its mean. The flux across such a layer is about right, but u inside it is not, and the error bars may miss that. Make the cells smaller where u changes steeply, and compare.")),
            end.stepWidth() == 0
                ? List.of()
                : List.of(
                    "Note: the steps in K were spread over "
                        + Text.number(end.stepWidth(), 2)
                        + " in u to either side, which these cells can follow."));
  }

  /**
   * Newton's step from the w about which a solution's problem is linearised. With that problem's
   * operator A and the tangent C of its K, it solves (A + C) step = A (solution - w). That vanishes
   * just where the solution is w, so A may be any form of the operator. It is taken in the full
   * polynomial space, which does not depend on w, and in a scheme whose matrix is stored in full.
   */
  private NewtonStep newtonStep(Solution lagged) {
    DiscreteVelocity velocity = lagged.velocity();
    Method method =
        new Method(
            velocity.degree(),
            SpaceKind.POLYNOMIAL,
            Scheme.IIPG,
            OptionalDouble.empty(),
            Conservation.NEVER);
    PreparedOperator prepared = prepare(velocity, method, WarmStart.NONE);
    DiscreteOperator operator = prepared.operator();
    Function<Input, double[]> unknowns =
        u -> operator.space().project(u, lagged.mesh(), run.workers());
    Input iterate = lagged.problem().inputs().u();
    double[] defect =
        Points.plus(
            unknowns.apply(iterate instanceof Iterate clamped ? clamped.unclamped() : iterate),
            -1,
            unknowns.apply(ProlongedSolution.of(lagged)));
    double[] b = operator.matrix().residual(new double[defect.length], defect, run.workers());
    DiffusionTangent.add(operator, velocity, run.workers());
    Load none = prepared.firstLoad().plus(-1, prepared.firstLoad().vector());
    return new NewtonStep(
        prepared.solve(none.plus(1, b), Optional.empty()).solution(),
        u -> operator.solution(none, unknowns.apply(u), run.workers()).coefficients());
  }

  private SolveResult linear(DiscreteVelocity velocity, Method method, WarmStart start) {
    if (!velocity.problem().floatingGroups().isEmpty()) {
      PreparedOperator prepared =
          new Solver(settings.fixed(), run)
              .prepare(FloatingSolve.grounded(velocity), method, start);
      return new FloatingSolve(velocity, run)
          .solve(
              held ->
                  prepared.solve(
                      prepared.operator().load(held, run.workers(), run.stages()), start.guess()),
              SolveResult::solution);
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
    return operator.solve(operator.firstLoad(), start.guess(), start.ofGuess());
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
