package org.qtdg.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qtdg.dg.FluxIntegrals;
import org.qtdg.model.Unknown;
import org.qtdg.outcome.Outcome;
import org.qtdg.post.Figure;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;
import org.qtdg.uncertainty.ErrorBar;

class FlowTest {
  /** A channel of width 1 with a right angle. */
  private static final Path BEND =
      Meshes.mesh(
          """
      x[] = {0, 3, 3, 2, 2, 0}; y[] = {0, 0, 3, 3, 1, 1};
      For k In {0:5}
        Point(k + 1) = {x[k], y[k], 0, 0.3};
      EndFor
      For k In {1:6}
        Line(k) = {k, k % 6 + 1};
      EndFor
      Curve Loop(1) = {1:6}; Plane Surface(1) = {1}; Physical Surface("water") = {1};
      Physical Curve("outer") = {1, 2}; Physical Curve("out") = {3}; Physical Curve("inner") = {4, 5}; Physical Curve("in") = {6};
      """);

  private static final String WATER =
      """
      flow.boundary = { in.supply = 0.5, out.dirichlet = 0 }
      equation = { diffusion = 0.6, velocity = "4.18e6 * flow" }
      boundary."*" = { inflow = 300, outflow = 0 }
      output.estimate = true
      """;

  private static FluxIntegrals outflow(Outcome outcome, String group) {
    return outcome.solved().measurements().boundaries().get(group).outflow();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "method.degree=3",
        "method.degree=1",
        "method.space=polynomial",
        "solver.kind=iterative",
        "mesh.agglomerate=20",
        "flow.boundary.out.neumann=0.5",
        "flow.point.well={ at = [2.5, 0.4], supply = -0.2 }",
        "flow.equation.diffusion=exp(sin(3*x))"
      })
  void aUniformInletValueStaysUniformRoundASharpCorner(String variant) {
    Outcome outcome = Cases.solve(BEND, WATER, variant);
    assertThat(outcome.solved().measurements().domain().min()).isCloseTo(300, within(1e-7));
    assertThat(outcome.solved().measurements().domain().max()).isCloseTo(300, within(1e-7));
    assertThat(outflow(outcome, "inner").carrier()).isLessThan(1e-12 * 4.18e6);
    assertThat(outflow(outcome, "in").flow()).isCloseTo(-0.5 * 4.18e6, withinPercentage(1e-10));
    assertThat(outcome.warnings()).isEmpty();
  }

  @Test
  void allTheHeatLeavesWithTheWater() {
    Outcome outcome =
        Cases.solve(
            BEND,
            WATER,
            "equation.diffusion=2e5",
            "boundary.in.total_flux=-4.18e6 * 0.5 * 300",
            "boundary.outer.supply=4.18e6");
    assertThat(outflow(outcome, "out").bulk()).isCloseTo(302, within(1e-8));
    assertThat(outcome.solved().bars()).containsKey(Figure.Kind.BULK.of("out"));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void transportInASmoothFlowKeepsItsOrder(int degree) {
    // The head is exp(x) cos(y), and its stream function exp(x) sin(y) is carried along.
    String toml =
        """
        flow.boundary."*".dirichlet = "exp(x) * cos(y)"
        equation = { diffusion = 1e-9, velocity = "flow", exact = "sin(exp(x) * sin(y))" }
        boundary."*" = { inflow = "from-exact", outflow = 0 }
        """;
    double coarse = Cases.l2(Cases.solve(Meshes.square(0.25), toml, "method.degree=" + degree));
    assertThat(
            coarse
                / Cases.l2(
                    Cases.solve(
                        Meshes.square(0.25), toml, "method.degree=" + degree, "mesh.refine=2")))
        .isGreaterThan(Math.pow(4, degree));
  }

  @Test
  void itFlowsInItsRegionsAlone() {
    Outcome outcome =
        Cases.solve(
            Meshes.mesh(Meshes.TWO_SQUARES),
            """
        flow = { regions = ["a"], boundary.floor = { where = "y < 1e-9 and x < 1", dirichlet = 3 }, boundary.roof.dirichlet = 0 }
        equation = { diffusion = 1, velocity = "flow", source = "from-exact", exact = "x^2 + y^3" }
        boundary = { roof = { where = "y > 1 - 1e-9 and x < 1", neumann = "from-exact" }, "*".dirichlet = "from-exact" }
        """);
    assertThat(outflow(outcome, "roof").flow()).isCloseTo(3, within(1e-10));
    assertThat(Cases.l2(outcome)).isLessThan(1e-10);
    assertThat(outcome.warnings()).isEmpty();
  }

  @Test
  void aContactAndRechargeEnterTheFlow() {
    // The recharge dilutes what enters: beta = 1 + x, and u = 1 / (1 + x).
    Outcome outcome =
        Cases.solve(
            Meshes.mesh(Meshes.TWO_SQUARES),
            """
        flow = { equation.source = 1, interface.middle.resistance = 5, boundary = { left.neumann = -1, right.dirichlet = 0 } }
        equation = { diffusion = 1e-9, velocity = "flow", exact = "1 / (1 + x)" }
        boundary.left.dirichlet = 1
        method.degree = 5
        """);
    assertThat(Cases.l2(outcome)).isLessThan(1e-5);
    assertThat(
            outcome
                .caseCheck()
                .answer(Unknown.Role.HEAD)
                .orElseThrow()
                .measurements()
                .boundaries()
                .get("left")
                .values()
                .mean())
        .isCloseTo(4 + 10, within(1e-9));
    assertThat(outcome.warnings()).isEmpty();
  }

  @Test
  void adaptivityFollowsTheFlowsCornerAndTheBarsCountItsError() {
    String toml =
        WATER
            .replace("in.supply = 0.5", "in.dirichlet = 1")
            .replace("diffusion = 0.6", "diffusion = 4e5")
            .replace("inflow = 300", "inflow = 'y'");
    ErrorBar coarse = Cases.solve(BEND, toml).solved().bars().get(Figure.Kind.FLUX.of("out"));
    Outcome fine = Cases.solve(BEND, toml, "adapt.tolerance=2e-3");
    assertThat(fine.warnings()).isEmpty();
    assertThat(Math.abs(Cases.flux(fine, "out") - coarse.value()))
        .isBetween(coarse.width() / 10, 2 * coarse.width());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"region.b.velocity=[1, 0]", "equation.velocity=['if(x < 1.13, 2, 1) - x / 3', 0]"})
  void inTheConvectiveFormAChangeOfSpeedMakesNoHeat(String slower) {
    Outcome outcome =
        Cases.solve(
            Meshes.mesh(Meshes.TWO_SQUARES),
            "equation = { diffusion = 0.05, velocity = ['2 - x / 2', 0], advection = 'convective' }\nboundary.left.dirichlet = 300\noutput.estimate = true",
            slower);
    assertThat(outcome.solved().measurements().domain().range()).isLessThan(1e-8);
    assertThat(outcome.solved().measurements().balance()).isCloseTo(0, within(1e-8));
    assertThat(outcome.warnings()).isEmpty();
  }

  @Test
  void theConvectiveFormHasItsOwnSolution() {
    // (1 + x) u' = u'' + f for u = x^2.
    assertThat(
            Cases.l2(
                Cases.solve(
                    Meshes.square(0.5),
                    "equation = { diffusion = 1, velocity = ['1 + x', 0], advection = 'convective', source = '2*x*(1 + x) - 2', exact = 'x^2' }\nboundary.'*'.dirichlet = 'from-exact'")))
        .isLessThan(1e-12);
  }

  @Test
  void mistakesAreNamed() {
    Cases.refused(BEND, "equation = { diffusion = 1, velocity = 'flow' }", "[flow] table");
    Cases.refused(BEND, WATER.replace("4.18e6 * flow", "1 + flow"), "a vector times a scalar");
    Cases.refused(BEND, WATER.replace("0.6", "'flow'"), "is a vector", "flow.x");
    Cases.refused(BEND, WATER.replace("out.dirichlet = 0", "out.neumann = 1"), "do not balance");
  }

  @Test
  void anInjectionWellFillsTheAquiferWithWhatItBrings() {
    Outcome outcome =
        Cases.solve(
            Meshes.square(0.2),
            """
        flow.point.well = { at = [0.41, 0.53], supply = 1e-5 }
        flow.boundary."*".dirichlet = 0
        equation = { diffusion = 1e-7, velocity = "flow" }
        point.well = { at = [0.41, 0.53], supply = "300 * 1e-5" }
        """);
    assertThat(outcome.solved().measurements().domain().min()).isCloseTo(300, within(1e-7));
    assertThat(outcome.solved().measurements().domain().max()).isCloseTo(300, within(1e-7));
  }
}
