package org.qtdg.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qtdg.api.Monitor;
import org.qtdg.api.Stage;
import org.qtdg.base.Progress;
import org.qtdg.base.Ranks;
import org.qtdg.base.SolverException;
import org.qtdg.base.Workers;
import org.qtdg.casefile.Settings;
import org.qtdg.dg.ProlongedSolution;
import org.qtdg.field.Input;
import org.qtdg.mesh.Mesh;
import org.qtdg.mesh.topology.MeshBuilder;
import org.qtdg.post.Measurements;
import org.qtdg.problem.Problem;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;
import org.qtdg.velocity.DiscreteVelocity;
import org.qtdg.workflow.Plugins;

/** An operator serves many loads, and a start saves work. Neither changes an answer. */
class PreparedOperatorTest {
  private static final Workers WORKERS = new Workers(2);
  private static final Mesh MESH = MeshBuilder.build(Meshes.read(Meshes.square(0.06)));
  private static final String TOML =
      "equation = { diffusion = 'exp(x)', velocity = ['sin(y)', 1], source = 'from-exact' }\nboundary.'*'.dirichlet = 'from-exact'\nmethod.degree = 4";

  private final List<Stage> stages = new ArrayList<>();
  private final Monitor monitor =
      new Monitor() {
        @Override
        public void begin(Stage stage) {
          stages.add(stage);
        }
      };

  private static Settings settings(String exact, String... overrides) {
    return Cases.settings(
        Path.of("pom.xml"),
        TOML,
        Stream.concat(Stream.of("equation.exact=" + exact), Arrays.stream(overrides))
            .toArray(String[]::new));
  }

  private static DiscreteVelocity problem(Settings settings) {
    return new DiscreteVelocity(
        Problem.of(MESH, settings.model()), settings.method().degree(), WORKERS);
  }

  private PreparedOperator prepare(Settings settings) {
    RunContext run =
        new RunContext(
            monitor,
            WORKERS,
            new StageTimer(monitor),
            Ranks.ALONE,
            Optional.empty(),
            Plugins.installed().solvers()::get);
    return new Solver(settings.solver(), run)
        .prepare(problem(settings), settings.method(), WarmStart.NONE);
  }

  private static double error(SolveResult result) {
    return Measurements.of(result.solution(), Ranks.ALONE, WORKERS).errors().l2();
  }

  @ParameterizedTest
  @CsvSource({
    "direct, quasi-trefftz",
    "iterative, quasi-trefftz",
    "iterative, embedded-trefftz",
    "direct, polynomial"
  })
  void aSecondLoadIsSolvedWithoutASecondAssembly(String solver, String space) {
    String[] choice = {"solver.kind=" + solver, "method.space=" + space};
    PreparedOperator kept = prepare(settings("300 + sin(3 * x) * y", choice));
    assertThat(error(kept.solve(kept.firstLoad(), Optional.empty()))).isLessThan(1e-7);
    double[] matrix = kept.operator().matrix().diagonal(5).copy().data;

    Settings second = settings("exp(x - 2 * y)", choice);
    SolveResult reused =
        kept.solve(kept.operator().load(problem(second), WORKERS, Progress.NONE), Optional.empty());
    assertThat(stages).containsExactly(Stage.ASSEMBLE, Stage.SOLVE, Stage.SOLVE);
    assertThat(kept.operator().matrix().diagonal(5).copy().data).isEqualTo(matrix);
    PreparedOperator fresh = prepare(second);
    assertThat(error(reused))
        .isLessThan(1e-7)
        .isCloseTo(error(fresh.solve(fresh.firstLoad(), Optional.empty())), withinPercentage(5));
  }

  @Test
  void aGoodStartGivesTheSameSolutionSooner() {
    PreparedOperator coarse = prepare(settings("300 + sin(3 * x) * y", "method.degree=3"));
    Input guess =
        ProlongedSolution.of(coarse.solve(coarse.firstLoad(), Optional.empty()).solution());
    PreparedOperator fine = prepare(settings("300 + sin(3 * x) * y", "solver.kind=iterative"));
    SolveResult cold = fine.solve(fine.firstLoad(), Optional.empty());
    SolveResult warm = fine.solve(fine.firstLoad(), Optional.of(guess));
    assertThat(warm.solution().coefficients())
        .containsExactly(cold.solution().coefficients(), within(1e-8));
    assertThat(warm.solver().iterations()).isLessThan(3 * cold.solver().iterations() / 4);
  }

  @Test
  void aFailedAuxiliarySolveSaysWhatItMeansAndEndsNothing() {
    Settings resonant = settings("x", "equation.reaction=-4e4", "solver.kind=iterative");
    RunContext run =
        new RunContext(
            monitor,
            WORKERS,
            new StageTimer(monitor),
            Ranks.ALONE,
            Optional.empty(),
            Plugins.installed().solvers()::get);
    Solver solver = new Solver(resonant.solver(), run);
    List<String> remarks = new ArrayList<>();
    Problem problem = problem(resonant).problem();
    assertThat(
            solver.solveFor(
                Purpose.STABILITY, problem, resonant.method(), 0, WarmStart.NONE, remarks::add))
        .isEmpty();
    assertThat(remarks)
        .singleElement()
        .asString()
        .contains("whether this steady state is stable", "did not converge");
    assertThatThrownBy(
            () -> solver.solve(problem(resonant), resonant.method(), WarmStart.NONE, line -> {}))
        .isInstanceOf(SolverException.class);
  }
}
