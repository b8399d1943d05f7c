package org.qtdg.workflow;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.qtdg.api.LinearSolver;
import org.qtdg.api.Monitor;
import org.qtdg.base.Ranks;
import org.qtdg.base.SolverException;
import org.qtdg.base.Workers;
import org.qtdg.casefile.Settings;
import org.qtdg.linalg.LinearSystem;
import org.qtdg.linalg.Solved;
import org.qtdg.mesh.Mesh;
import org.qtdg.mesh.topology.MeshBuilder;
import org.qtdg.outcome.Outcome;
import org.qtdg.solve.RunContext;
import org.qtdg.solve.StageTimer;
import org.qtdg.solve.WarmStart;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;

/** A companion solve that fails does not end the run, and the report says what that means. */
class ErrorAnalysisTest {
  private static final String TOML =
      "equation = { diffusion = 1, source = 1 }\nboundary.'*'.dirichlet = 0\nmethod.degree = 2\nsolver.kind = 'fussy'\noutput.estimate = true\n";
  private static final String REMARK =
      "Note: the solve at a second degree failed, so the error bars rest on the estimate alone: too large";

  /** Solves the case with a solver that refuses blocks of more than so many rows. */
  private static Outcome solve(String toml, int largestBlock) {
    LinearSolver fussy = new FussySolver(largestBlock);
    Settings settings = Cases.settings(Path.of("pom.xml"), toml);
    Monitor monitor = new Monitor() {};
    try (Workers workers = new Workers(1)) {
      RunContext run =
          new RunContext(
              monitor,
              workers,
              new StageTimer(monitor),
              Ranks.ALONE,
              Optional.empty(),
              name -> fussy);
      Mesh mesh = MeshBuilder.build(Meshes.read(Meshes.square(0.3)));
      return ErrorAnalysis.of(
          CheckedCase.of(settings, mesh, run).solve(WarmStart.NONE, run, line -> {}),
          settings,
          run.quiet());
    }
  }

  private static final class FussySolver extends BuiltInExtensions.Named implements LinearSolver {
    private final int largestBlock;

    FussySolver(int largestBlock) {
      super("fussy", "refuses large blocks");
      this.largestBlock = largestBlock;
    }

    @Override
    public Solved solve(LinearSystem system, Controls controls) {
      if (system.layout().blockSize() > largestBlock) {
        throw new SolverException("too large");
      }
      return new BuiltInExtensions.Direct().solve(system, controls);
    }
  }

  @Test
  void aFailedCompanionLeavesARemarkAndBars() {
    // A cell has 5 unknowns at degree 2, and 7 at the companion's degree 3.
    Outcome outcome = solve(TOML, 5);
    assertThat(outcome.remarks()).containsExactly(REMARK);
    assertThat(outcome.solved().bars()).isNotEmpty();
    assertThat(solve(TOML, 7).remarks()).isEmpty();
  }

  @Test
  void theRemarkIsMadeOnceIfTheFlowFailsToo() {
    assertThat(solve(TOML + "flow.boundary.'*'.dirichlet = 'x'", 5).remarks())
        .containsExactly(REMARK);
  }
}
