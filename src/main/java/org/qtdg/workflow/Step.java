package org.qtdg.workflow;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.qtdg.api.Stage;
import org.qtdg.base.Memory;
import org.qtdg.base.Warning;
import org.qtdg.casefile.Settings;
import org.qtdg.dg.Assembler;
import org.qtdg.dg.Discretisation;
import org.qtdg.dg.Hints;
import org.qtdg.dg.Method;
import org.qtdg.dg.ShiftedSystem;
import org.qtdg.dg.Solution;
import org.qtdg.linalg.Layout;
import org.qtdg.linalg.Solved;
import org.qtdg.model.Value;
import org.qtdg.velocity.DiscreteVelocity;

/**
 * One step from a problem to its solution. It tells nobody of what it finds, so any loop may take
 * it as often as it likes.
 *
 * @param remarks on what is no cause for a warning
 */
record Step(Solution solution, Solved solver, List<Warning> warnings, List<String> remarks) {

  static Step take(
      DiscreteVelocity velocity,
      Method method,
      Hints hints,
      Settings.SolverSettings settings,
      RunContext run) {
    BiFunction<DiscreteVelocity, OptionalDouble, Step> anchored =
        (balanced, anchor) -> linear(balanced, method, hints.anchored(anchor), settings, run);
    Value mean = velocity.problem().model().options().mean();
    return mean == null
        ? anchored.apply(velocity, OptionalDouble.empty())
        : PureNeumannSolve.solve(velocity, mean, anchored, run);
  }

  private static Step linear(
      DiscreteVelocity velocity,
      Method method,
      Hints hints,
      Settings.SolverSettings settings,
      RunContext run) {
    Memory.tidy();
    Layout layout = Assembler.layout(velocity.problem().mesh(), method);
    SolverChoice solver = new SolverChoice(settings, layout, Assembler.bytes(layout, method), run);
    Discretisation discrete =
        run.stages()
            .run(
                Stage.ASSEMBLE,
                () ->
                    Assembler.assemble(
                        velocity,
                        method,
                        hints,
                        layout,
                        run.ranks(),
                        solver.product(),
                        run.workers(),
                        run.stages()));
    return run.stages()
        .run(
            Stage.SOLVE,
            () -> {
              ShiftedSystem levelled = ShiftedSystem.of(discrete, run.ranks(), run.workers());
              Solved solved = solver.solve(levelled.equations());
              return new Step(
                  levelled.solution(solved.x()),
                  solved,
                  Stream.concat(discrete.warnings().stream(), solver.warnings(solved).stream())
                      .toList(),
                  discrete.remark().stream().toList());
            });
  }

  Step warned(Warning warning) {
    return new Step(
        solution, solver, Stream.concat(warnings.stream(), Stream.of(warning)).toList(), remarks);
  }
}
