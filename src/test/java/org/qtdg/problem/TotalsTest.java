package org.qtdg.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qtdg.base.Text;
import org.qtdg.outcome.Outcome;
import org.qtdg.post.Figure;
import org.qtdg.post.Measurements;
import org.qtdg.space.SpaceKind;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;
import org.qtdg.uncertainty.ErrorBar;

class TotalsTest {
  private static final Path ROD = Meshes.of("segment", "h = 0.25;");
  private static final Path SQUARE = Meshes.square(0.25);

  @ParameterizedTest
  @CsvSource({"axisymmetric, 2, 4", "spherical, 4, 6"})
  void aCylinderAndASphereInOneDimension(String symmetry, double angle, double divisor) {
    for (SpaceKind space : SpaceKind.values()) {
      Outcome outcome =
          Cases.solve(
              ROD,
              "equation = { diffusion = 1, source = 1 }\nboundary.right.dirichlet = 0",
              "mesh." + symmetry + "=true",
              "method.space=" + Text.label(space));
      assertThat(outcome.solved().measurements().domain().max())
          .isCloseTo(1 / divisor, within(1e-10));
      assertThat(Cases.flux(outcome, "right"))
          .isCloseTo(angle * Math.PI * 2 / divisor, within(1e-10));
    }
  }

  @Test
  void fluxesOnOneFaceAddUp() {
    // 500 enter, and at 100 degrees Celsius the wall gives off the same.
    double radiated = 0.5 * 5.670374419e-8 * (Math.pow(373.15, 4) - Math.pow(293.15, 4));
    Outcome outcome =
        Cases.solve(
            SQUARE,
            "mesh.scale = 2\nequation.diffusion = 1\n[boundary.top]\nsupply = 600\nneumann = -200\nradiation = { emissivity = 0.5, ambient = 20, zero = -273.15 }\nrobin = { ambient = 20, coefficient = "
                + (500 - radiated) / 80
                + " }");
    assertThat(outcome.solved().measurements().domain().mean()).isCloseTo(100, within(1e-7));
    assertThat(outcome.caseCheck().inflow().rows())
        .anyMatch(row -> row.condition().equals("neumann+robin+supply+radiation"));
  }

  @Test
  void anOverrideStillReplacesNeumannByRobin() {
    assertThat(
            Cases.flux(
                Cases.solve(
                    ROD,
                    "equation.diffusion = 1\nboundary = { left.dirichlet = 1, right.neumann = 7 }",
                    "boundary.right.robin={ coefficient = 1, ambient = 0 }"),
                "right"))
        .isCloseTo(0.5, within(1e-10));
  }

  @Test
  void aNegativeRobinCoefficientIsSolvedWithAWarning() {
    Outcome outcome =
        Cases.solve(
            ROD,
            "equation.diffusion = 1\nboundary = { left.dirichlet = 1, right.robin = { coefficient = -0.5, ambient = 0 } }");
    assertThat(Cases.flux(outcome, "right")).isCloseTo(-1, within(1e-10));
    assertThat(Cases.codes(outcome)).containsExactly("not-coercive");
  }

  @ParameterizedTest
  @ValueSource(strings = {"direct", "iterative"})
  void theMeanFixesTheLevelOfFluxesAlone(String solver) {
    String toml =
        "equation = { diffusion = 1, mean = 300, source = 'from-exact', exact = '300 + cos(pi*x) * exp(y)' }\nboundary.'*'.neumann = 'from-exact'\nmethod.degree = 6";
    assertThat(Cases.l2(Cases.solve(SQUARE, toml, "solver.kind=" + solver))).isLessThan(1e-7);
    // Sedimentation between closed walls.
    assertThat(
            Cases.l2(
                Cases.solve(
                    SQUARE,
                    "equation = { diffusion = 1, velocity = [0, -2], mean = '(1 - exp(-2)) / 2', exact = 'exp(-2*y)' }\nboundary.'*'.total_flux = 0\nmethod.degree = 6",
                    "solver.kind=" + solver)))
        .isLessThan(1e-8);
  }

  @Test
  void fluxesThatDoNotBalanceAreToldByHowMuch() {
    Cases.refused(
        SQUARE,
        "equation = { diffusion = 1, mean = 0 }\nboundary = { left.supply = 1, right.neumann = 0.75 }",
        "do not balance",
        "1 enters and 0.75 leaves",
        "0.25");
    Cases.refused(SQUARE, "equation.diffusion = 1", "equation.mean");
    Cases.refused(SQUARE, Cases.RAMP + "equation.mean = 1", "fixes the level of u already");
  }

  /** Green's function of the unit square, by its sine series. */
  private static double green(double x, double y, double x0, double y0) {
    return IntStream.range(1, 60)
        .mapToDouble(
            n ->
                2
                    * Math.sin(n * Math.PI * x)
                    * Math.sin(n * Math.PI * x0)
                    * Math.sinh(n * Math.PI * y0)
                    * Math.sinh(n * Math.PI * (1 - y))
                    / (n * Math.PI * Math.sinh(n * Math.PI)))
        .sum();
  }

  @Test
  void aPointSourceConvergesAwayFromThePointAndEndsAdaptivity() {
    String toml =
        "equation.diffusion = 1\nboundary.'*'.dirichlet = 0\npoint.heater = { at = [0.41, 0.33], supply = 1 }\noutput = { estimate = true, probes.A = [0.7, 0.8] }\n";
    double exact = green(0.7, 0.8, 0.41, 0.33);
    assertThat(Cases.probe(Cases.solve(SQUARE, toml, "mesh.refine=2"), "A"))
        .isCloseTo(exact, within(1e-6));
    Outcome adapted = Cases.solve(SQUARE, toml, "adapt.tolerance=1e-3");
    assertThat(adapted.warnings()).isEmpty();
    assertThat(adapted.unknowns()).isLessThan(20_000);
    ErrorBar bar = adapted.solved().bars().get(Figure.Kind.PROBE.of("A"));
    assertThat(bar.width()).isLessThan(1e-3 * exact);
    assertThat(bar.value()).isCloseTo(exact, within(2 * bar.width()));
  }

  @Test
  void theChipsWattsCrossThePaste() {
    Measurements measured = Cases.sample("chip", "output.formats=[]").solved().measurements();
    Measurements.Interface paste = measured.interfaces().get("paste");
    assertThat(paste.flux()).isCloseTo(30, within(1e-6));
    assertThat(paste.jump() / paste.measure()).isCloseTo(30 * 1e-4 / 144e-6, within(1e-5));
    assertThat(measured.boundaries().get("cooled").values().mean())
        .isCloseTo(25 + 30 / (2000 * 16e-4), within(1e-6));
  }

  @Test
  void theWellAgreesWithItsImage() {
    Outcome outcome = Cases.sample("well");
    DoubleUnaryOperator head =
        x -> 10 - 0.02 / (2 * Math.PI * 2e-3) * Math.log(0.4 * (1250 - x) / Math.abs(x - 200));
    assertThat(Cases.probe(outcome, "centre")).isCloseTo(head.applyAsDouble(0), within(1e-4));
    assertThat(Cases.probe(outcome, "near")).isCloseTo(head.applyAsDouble(210), within(2e-3));
    assertThat(Cases.flux(outcome, "shore")).isCloseTo(-0.02, within(1e-10));
    assertThat(outcome.warnings()).isEmpty();
  }

  @Test
  void aWireInASolidIsALineSource() {
    Path block =
        Meshes.mesh(
            """
   SetFactory("OpenCASCADE");
   Box(1) = {0, 0, 0, 1, 1, 0.25}; Point(20) = {0.41, 0.33, 0}; Point(21) = {0.41, 0.33, 0.25}; Line(20) = {20, 21};
   BooleanFragments{ Volume{1}; Delete; }{ Curve{20}; Delete; }
   Physical Volume("block") = Volume{:}; Physical Curve("wire") = Curve In BoundingBox{0.4, 0.3, -1, 0.5, 0.4, 1}; MeshSize{:} = 0.2;
   """);
    String toml =
        "equation.diffusion = 1\nboundary.sides = { where = 'abs(nz) < 0.5', dirichlet = 0 }\noutput.probes.A = [0.7, 0.8, 0.1]\n";
    Outcome outcome = Cases.solve(block, toml + "point.wire.supply = 0.25", "mesh.refine=1");
    assertThat(Cases.probe(outcome, "A"))
        .isCloseTo(green(0.7, 0.8, 0.41, 0.33), withinPercentage(0.1));
    Cases.refused(block, toml + "region.wire.source = 1", "[point.wire]");
  }
}
