package org.qtdg.nonlinear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qtdg.base.SolverException;
import org.qtdg.outcome.Outcome;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;

/** Steady states that a plain iteration from a constant does not find. */
class HardCasesTest {
  private static final Path ROD = Meshes.of("segment", "h = 1/32;");

  private static Outcome solve(String terms, String ends) {
    return Cases.solve(
        ROD, "equation = { " + terms + " }\nboundary = { " + ends + " }\noutput.probes.A = [0.5]");
  }

  /** Each value at x = 0.5 is a closed form, by Kirchhoff's transform where K varies. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      diffusion = '3 * (u - 2000 - 20 * x)' | left.dirichlet = 2000.5, right.neumann = -30 | 2010.5 | 1e-7
      diffusion = 'exp(20 * min(u - x, 0))' | left.dirichlet = 0, right.neumann = -0.02 | 0.3045100 | 1e-5
      diffusion = 'if(u > 0.4, 4, 1)' | left.dirichlet = 0, right.dirichlet = 1 | 0.65 | 1e-3
      diffusion = 2, source = 1 | left.neumann = '4 * max(u - 1500, 0)' | 1500.4375 | 1e-7
      diffusion = 2, source = 1, initial = 1490 | left.neumann = '4 * max(u - 1500, 0)' | 1500.4375 | 1e-7
      diffusion = 'u - 1499.25', source = 1 | left.neumann = '4 * max(u - 1500, 0)' | 1500.5728757 | 1e-5
      diffusion = 1, source = 0.6, initial = 30 | left.neumann = 'tanh(u)' | 0.9181472 | 1e-6
      diffusion = 1e-19 | left.neumann = -4e9, right.neumann = '1e-47 * u^2' | 4e28 | 1e20
      diffusion = 1 | left.neumann = -9e-25, right.neumann = '1e25 * u^2' | 7.5e-25 | 1e-32
      """)
  void theSteadyStateIsFound(String terms, String ends, double middle, double error) {
    Outcome outcome = solve(terms, ends);
    assertThat(Cases.probe(outcome, "A")).isCloseTo(middle, within(error));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"1e6^u | 72382.34", "if(u > 0.5, 2000, 1) | 1000.5"})
  void aLayerInsideOneCellKeepsItsFluxAndIsWarnedOf(String k, double flux) {
    Outcome outcome = solve("diffusion = '" + k + "'", "left.dirichlet = 0, right.dirichlet = 1");
    assertThat(Cases.flux(outcome, "left")).isCloseTo(flux, withinPercentage(0.2));
    assertThat(Cases.codes(outcome)).contains("unresolved-data");
  }

  @Test
  void aThinAquiferOnASlopeIsNotCut() {
    Outcome outcome =
        Cases.solve(
            Meshes.square(0.25),
            "equation = { diffusion = 'u - 6 * y', initial = '0.5 + 6 * y', exact = '0.5 + 6 * y' }\nboundary = { bottom.dirichlet = 0.5, top.dirichlet = 6.5 }");
    assertThat(Cases.l2(outcome)).isLessThan(1e-9);
  }

  @Test
  void aRadiatingWallMayMeetAbsoluteZero() {
    Outcome outcome =
        Cases.solve(
            Meshes.square(0.25),
            "equation.diffusion = 1e5\nboundary = { left.dirichlet = 0, right.dirichlet = 500, top.radiation = { emissivity = 1, ambient = 0 } }");
    // So good a conductor keeps u = 500 x.
    assertThat(Cases.flux(outcome, "top"))
        .isCloseTo(5.670374419e-8 * Math.pow(500, 4) / 5, withinPercentage(0.1));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      diffusion = 'u - 100' | left.dirichlet = 101, right.neumann = 2 | more than the domain can carry
      diffusion = 1, source = -3 | left.neumann = 'max(u - 10, -1)' | balance at no admissible level
      """)
  void theMessageFitsACaseWithNoSteadyState(String terms, String ends, String why) {
    assertThatThrownBy(() -> solve(terms, ends))
        .isInstanceOf(SolverException.class)
        .hasMessageContainingAll("no steady state", why)
        .hasMessageNotContaining("runaway");
  }

  @Test
  void anIdleDrainFixesNoLevel() {
    Cases.refused(
        ROD, "equation.diffusion = 1\nboundary.left.neumann = 'max(u - 10, 0)'", "nothing fixes");
  }
}
