package org.qtdg.dg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.qtdg.base.Text;
import org.qtdg.outcome.Outcome;
import org.qtdg.post.Figure;
import org.qtdg.space.SpaceKind;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;
import org.qtdg.uncertainty.ErrorBar;
import org.qtdg.workflow.Workflow;

/** Neither the zero nor the unit of u changes anything but the figures, and those as they must. */
class InvarianceTest {
  /** A random problem for a u + c. The equation as a whole is multiplied by s. */
  private static Outcome solve(long seed, double a, double c, double s) {
    SplittableRandom random = new SplittableRandom(seed);
    String toml =
        """
        parameters = { a = %s, c = %s, s = %s, k = %s, sigma = %s, v = %s }
        [equation]
        diffusion = "s * k * (1 + x * y / 9)"
        velocity = ["-s * v * y / (x^2 + y^2)", "s * v * x / (x^2 + y^2)"]
        reaction = "s * sigma"
        source = "s * (sigma * c + a * cos(x))"
        [boundary]
        start.dirichlet = "c + a * sin(2 * x)"
        inner.robin = { coefficient = "3 * s", ambient = "c + a * 2" }
        outer.neumann = "s * a * y / 7"
        [output]
        estimate = true
        probes.A = [1, 1]
        """
            .formatted(
                a,
                c,
                s,
                Math.pow(10, random.nextDouble(-3, 1)),
                random.nextBoolean() ? 0 : Math.pow(10, random.nextDouble(-1, 3)),
                random.nextInt(3));
    return Cases.solve(
        Meshes.of("ring", "h = 0.3; Mesh.ElementOrder = " + random.nextInt(1, 3) + ";"),
        toml,
        "method.degree=" + random.nextInt(1, 5),
        "method.space=" + Text.label(List.of(SpaceKind.values()).get(random.nextInt(3))),
        "solver.kind=" + (random.nextBoolean() ? "direct" : "iterative"));
  }

  private static void assertAlike(Outcome plain, Outcome other, double a, double c, double s) {
    assertThat(Cases.codes(other)).isEqualTo(Cases.codes(plain));
    assertThat(other.solved().estimate().orElseThrow().relative())
        .isCloseTo(plain.solved().estimate().orElseThrow().relative(), withinPercentage(0.01));
    for (Figure figure :
        List.of(
            Figure.MEAN,
            Figure.Kind.PROBE.of("A"),
            Figure.Kind.FLUX.of("inner"),
            Figure.Kind.FLUX.of("outer"))) {
      ErrorBar before = plain.solved().bars().get(figure);
      ErrorBar after = other.solved().bars().get(figure);
      boolean flux = figure.kind() == Figure.Kind.FLUX;
      double factor = flux ? a * s : a;
      assertThat((after.value() - (flux ? 0 : c)) / factor)
          .as(figure.key())
          .isCloseTo(before.value(), within(1e-7 * before.scale()));
      assertThat(after.width() / Math.abs(factor))
          .as(figure.key())
          .isCloseTo(before.width(), within(0.01 * before.width() + 1e-7 * before.scale()));
    }
  }

  @Property(tries = 20, seed = "300")
  void anOffset(@ForAll long seed) {
    assertAlike(solve(seed, 1, 0, 1), solve(seed, 1, 300, 1), 1, 300, 1);
  }

  @Property(tries = 12, seed = "200")
  void aTinyOrHugeUnit(@ForAll long seed) {
    Outcome plain = solve(seed, 1, 0, 1);
    for (double factor : new double[] {1e-200, -1e100}) {
      assertAlike(plain, solve(seed, factor, 0, 1), factor, 0, 1);
      assertAlike(plain, solve(seed, 1, 0, Math.abs(factor)), 1, 0, Math.abs(factor));
    }
  }

  @Test
  void tinyNumbersAreWritten() {
    Workflow.Finished finished =
        Cases.run(
            Meshes.square(0.5),
            "equation = { diffusion = 1, source = 1e-200, exact = '1e-200 * (2 - x^2) / 2' }\nboundary.right.dirichlet = 0",
            "output.formats=['pos', 'vtu', 'html']");
    assertThat(Cases.flux(finished.outcome(), "right")).isCloseTo(1e-200, withinPercentage(1e-8));
    assertThat(Cases.l2(finished.outcome())).isCloseTo(0.5e-200, withinPercentage(1e-8));
    assertThat(finished.files()).hasSize(4);
  }
}
