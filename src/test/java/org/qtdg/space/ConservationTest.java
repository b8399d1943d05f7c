package org.qtdg.space;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qtdg.outcome.Outcome;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;

class ConservationTest {
  private static final String LAYER =
      "equation = { diffusion = 1, reaction = 1e4 }\nboundary.left.neumann = -100\n";

  @ParameterizedTest
  @CsvSource({"quasi-trefftz, 2", "quasi-trefftz, 3", "quasi-trefftz, 8", "embedded-trefftz, 3"})
  void allThatEntersReacts(String space, int degree) {
    Outcome outcome =
        Cases.solve(
            Meshes.square(0.125), LAYER, "method.space=" + space, "method.degree=" + degree);
    assertThat(Cases.integral(outcome)).isCloseTo(0.01, withinPercentage(1e-8));
    assertThat(outcome.unknowns()).isEqualTo((2L * degree + 2) * outcome.mesh().cells().size());
  }

  @Test
  void theThesissSpaceDoesNotAndSaysSo() {
    Outcome outcome = Cases.solve(Meshes.square(0.125), LAYER, "method.conservative=false");
    assertThat(outcome.unknowns()).isEqualTo(7L * outcome.mesh().cells().size());
    assertThat(Cases.codes(outcome)).contains("unbalanced");
  }

  @ParameterizedTest
  @CsvSource({"quasi-trefftz, false", "embedded-trefftz, false", "quasi-trefftz, true"})
  void besideARegionThatHasTheConstantAlready(String space, boolean axisymmetric) {
    Outcome outcome =
        Cases.solve(
            Meshes.mesh(Meshes.TWO_SQUARES),
            "equation = { diffusion = 1, source = 'from-exact', exact = 'cos(x) * exp(y)' }\nregion.b.reaction = '500 * (1 + y)'\nboundary.'*'.dirichlet = 'from-exact'\nmethod.degree = 5",
            "method.space=" + space,
            "mesh.axisymmetric=" + axisymmetric);
    assertThat(outcome.method().addsConstant()).isTrue();
    assertThat(outcome.solved().measurements().balance()).isCloseTo(0, within(1e-9));
    assertThat(Cases.l2(outcome)).isLessThan(1e-6);
  }

  /** The true flux is the same at both ends, and a flow without divergence needs no constant. */
  @ParameterizedTest
  @CsvSource({"1 + 5*x, true", "6, false"})
  void aWideningFlowBalances(String speed, boolean added) {
    Outcome outcome =
        Cases.solve(
            Meshes.of("segment", "h = 0.125;"), Cases.RAMP, "equation.velocity=['" + speed + "']");
    assertThat(outcome.method().addsConstant()).isEqualTo(added);
    assertThat(Cases.flux(outcome, "left") + Cases.flux(outcome, "right"))
        .isCloseTo(0, within(1e-10));
  }
}
