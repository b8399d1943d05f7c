package org.qtdg.dg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.qtdg.base.Progress;
import org.qtdg.base.Ranks;
import org.qtdg.base.Workers;
import org.qtdg.casefile.Settings;
import org.qtdg.linalg.Solved;
import org.qtdg.linalg.iterative.IterativeSolver;
import org.qtdg.mesh.Mesh;
import org.qtdg.mesh.refine.CellCut;
import org.qtdg.mesh.refine.Subdivision;
import org.qtdg.mesh.topology.MeshBuilder;
import org.qtdg.problem.Problem;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;
import org.qtdg.velocity.DiscreteVelocity;

/** What a step takes from the one before saves work, and changes no answer. */
class HintsTest {
  private static final Workers WORKERS = new Workers(1);
  private static final String TOML =
      "equation = { diffusion = 'exp(x)', velocity = ['sin(y)', 1], source = 'cos(9 * x * y)' }\nboundary.'*'.dirichlet = '300 + y'";

  private static Discretisation assemble(Mesh mesh, Hints hints, String... overrides) {
    Settings settings = Cases.settings(Path.of("pom.xml"), TOML, overrides);
    Method method = settings.method();
    return Assembler.assemble(
        new DiscreteVelocity(Problem.of(mesh, settings.model()), method.degree(), WORKERS),
        method,
        hints,
        Assembler.layout(mesh, method),
        Ranks.ALONE,
        Assembler.Product.FOR_SWEEPS,
        WORKERS,
        Progress.NONE);
  }

  private static Solved solve(ShiftedSystem levelled) {
    return IterativeSolver.solve(levelled.equations(), 1e-10, 100, WORKERS, Progress.NONE);
  }

  @Test
  void keptTermsAndAStartGiveTheSameSolutionSooner() {
    Subdivision subdivision = new Subdivision(MeshBuilder.build(Meshes.read(Meshes.square(0.12))));
    Mesh coarse = subdivision.split(cell -> CellCut.HALVE);
    TermStore store = new TermStore();
    ShiftedSystem first =
        ShiftedSystem.of(assemble(coarse, Hints.NONE.keeping(store)), Ranks.ALONE, WORKERS);
    assertThat(store.nextStep()).isZero();

    Mesh fine = subdivision.split(cell -> cell < 20 ? CellCut.HALVE : CellCut.NONE);
    Discretisation warm =
        assemble(
            fine,
            Hints.NONE
                .keeping(store)
                .from(
                    new ProlongedSolution(first.solution(solve(first).x()), subdivision::origin)));
    assertThat(store.nextStep()).isBetween(0.7, 0.9);
    ShiftedSystem again = ShiftedSystem.of(warm, Ranks.ALONE, WORKERS);
    ShiftedSystem afresh = ShiftedSystem.of(assemble(fine, Hints.NONE), Ranks.ALONE, WORKERS);
    assertThat(again.equations().rightHandSide()).isEqualTo(afresh.equations().rightHandSide());
    assertThat(solve(again).x()).containsExactly(solve(afresh).x(), within(1e-8));
    assertThat(solve(again).iterations()).isLessThan(3 * solve(afresh).iterations() / 4);
    assemble(fine, Hints.NONE.keeping(store), "equation.reaction=1e-12");
    assertThat(store.nextStep()).isZero();
  }
}
