package org.qtdg.time;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.qtdg.base.Warning;
import org.qtdg.base.Workers;
import org.qtdg.dg.DiscreteOperator;
import org.qtdg.dg.Load;
import org.qtdg.dg.MassMatrix;
import org.qtdg.dg.ProlongedSolution;
import org.qtdg.linalg.BlockSparseMatrix;
import org.qtdg.linalg.Solved;
import org.qtdg.model.TimeSpan;
import org.qtdg.post.Figure;
import org.qtdg.solve.SolveResult;
import org.qtdg.solve.Solver;
import org.qtdg.solve.WarmStart;
import org.qtdg.velocity.DiscreteVelocity;

/** Finds the state at the start of a run, from the initial values or from the steady problem. */
final class InitialState {
  /** In a step of this share of its own diffusion time, a cell's u stays put to as many digits. */
  private static final double INSTANT = 1e-8;

  private InitialState() {}

  /** {@code warnings} hears those of a steady solve. */
  static State of(Stepper stepper, Solver solver, Consumer<List<Warning>> warnings) {
    SemiDiscreteSystem system = stepper.system();
    DiscreteVelocity velocity = system.atStart().load().velocity();
    TimeSpan span = velocity.problem().model().options().time().orElseThrow();
    double[] u;
    if (span.startsSteady()) {
      SolveResult steady =
          solver.solve(
              velocity,
              system.atStart().operator().operator().method(),
              WarmStart.NONE,
              line -> {});
      warnings.accept(steady.warnings());
      u =
          system
              .space()
              .project(
                  ProlongedSolution.of(steady.solution()),
                  velocity.problem().mesh(),
                  system.run().workers());
    } else {
      u = system.storage().initial();
    }
    return consistent(system, stepper.stages(), span.start(), u);
  }

  /** The state with these unknowns. Where nothing is stored, the equations decide them. */
  private static State consistent(
      SemiDiscreteSystem system, StageSolver stages, double time, double[] given) {
    double[] zero = new double[given.length];
    MassMatrix mass = system.storage().mass(given);
    BlockSparseMatrix a = system.atStart().operator().operator().matrix();
    double[] diffusionTimes =
        IntStream.range(0, a.blockRows())
            .mapToDouble(cell -> mass.trace(cell) / Math.abs(a.diagonal(cell).trace()))
            .toArray();
    double[] u = given.clone();
    SemiDiscreteSystem.Equations equations = system.at(time, given);
    Load load = equations.load();
    if (Arrays.stream(diffusionTimes).anyMatch(own -> own == 0)
        || !load.velocity().problem().floatingGroups().isEmpty()) {
      double tau = INSTANT * Arrays.stream(diffusionTimes).filter(own -> own > 0).min().orElse(1);
      State.Stage settled =
          stages.solve(time, tau, given, zero, given, system.nodes().range(given).unit()).stage();
      Arrays.setAll(u, k -> diffusionTimes[k / a.blockSize()] == 0 ? settled.u()[k] : given[k]);
      equations = system.at(time, u);
      load = system.load(equations.operator(), settled.solution().velocity());
    }
    DiscreteOperator operator = equations.operator().operator();
    Workers workers = system.run().workers();
    State.Stage stage =
        stages.stage(
            u,
            operator.matrix().residual(load.vector(), u, workers),
            zero,
            operator.solution(load, u, workers),
            new Solved(zero, equations.operator().kind(), 0, 0));
    Map<Figure, Double> totals = new LinkedHashMap<>();
    stage.rates().keySet().forEach(figure -> totals.put(figure, 0.0));
    totals.put(Figure.STORED, 0.0);
    return new State(time, stage, totals, zero, 0);
  }
}
