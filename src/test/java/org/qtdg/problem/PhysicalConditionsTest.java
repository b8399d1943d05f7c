package org.qtdg.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qtdg.outcome.Outcome;
import org.qtdg.output.report.Report;
import org.qtdg.post.Measurements;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;

/** Conditions and interface laws on two slabs, where each answer has a closed form. */
class PhysicalConditionsTest {
  private static final Path SLABS = Meshes.mesh(Meshes.TWO_SQUARES);

  private static Measurements.Boundary group(Outcome outcome, String name) {
    return outcome.solved().measurements().boundaries().get(name);
  }

  @Test
  void aFluxIsSplitByItsCausesWithTheGivenConstant() {
    // At u = 400 on the right, 175 + 200 + 30 - 5 leave.
    Outcome outcome =
        Cases.solve(
            SLABS,
            """
        equation.diffusion = 8
        boundary.left.dirichlet = 500
        [boundary.right]
        radiation = { emissivity = 0.5, ambient = 300, constant = 2e-8 }
        robin = { coefficient = 2, ambient = 300 }
        neumann = 30
        supply = 5
        """);
    Map<String, Double> parts = group(outcome, "right").parts();
    Map.of("radiation", 175, "robin", 200, "neumann", 30, "supply", -5)
        .forEach((cause, flux) -> assertThat(parts.get(cause)).isCloseTo(flux, within(1e-5)));
    assertThat(group(outcome, "left").parts()).isEmpty();
    assertThat(Report.totals(outcome)).noneMatch(line -> line.contains("m across"));
  }

  @Test
  void radiationSaysWhichUnitsItAssumes() {
    String toml =
        """
        equation.diffusion = 1
        boundary = { left.dirichlet = 150, right.radiation = { emissivity = 1, ambient = 20 } }
        output.unit = "deg C"
        """;
    Outcome outcome = Cases.solve(SLABS, toml);
    assertThat(Cases.codes(outcome)).containsExactly("no-absolute-zero");
    assertThat(Report.totals(outcome)).anyMatch(line -> line.contains("2 m across"));
    assertThat(Cases.codes(Cases.solve(SLABS, toml, "boundary.right.radiation.zero=-273.15")))
        .isEmpty();
    assertThat(Cases.codes(Cases.solve(SLABS, toml, "output.unit=K"))).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 300, 1e9})
  void aLeakyBedOfAnyStrengthConvergesAndFixesTheLevel(double leakance) {
    Outcome outcome =
        Cases.solve(
            SLABS,
            """
     equation.diffusion = 1
     region.b.diffusion = 50
     boundary.left.neumann = 3
     """,
            "interface.middle.source=" + leakance + " * (2000 - u)");
    assertThat(group(outcome, "left").values().mean()).isCloseTo(1997 - 3 / leakance, within(1e-6));
    assertThat(outcome.warnings()).isEmpty();
  }

  @Test
  void nonlinearInterfaceTermsConvergeAtTheFullOrder() {
    // With c = 2 + cos y at x = 1, u1 = c and u2 = 3 c, and the fluxes are -cos y and 3 cos y.
    String toml =
        """
     equation.source = "from-exact"
     region.a = { diffusion = 1, exact = "2 + exp(x - 1) * cos(y)" }
     region.b = { diffusion = 5, exact = "6 + 3 * exp((1 - x) / 5) * cos(y)" }
     boundary."*".dirichlet = "from-exact"
     [interface.middle]
     resistance = "u2 / (6 + 3 * cos(y))"
     ratio = "1.5 * u1"
     source = "4 * cos(y) + 40 * ((2 + cos(y))^2 - u1^2)"
     """;
    Outcome coarse = Cases.solve(SLABS, toml);
    assertThat(Cases.l2(coarse) / Cases.l2(Cases.solve(SLABS, toml, "mesh.refine=1")))
        .isBetween(13.0, 20.0);
    assertThat(coarse.solved().nonlinear().orElseThrow().iterations()).isLessThan(9);
  }

  @Test
  void aGapRadiatesBesideWhatItConducts() {
    // The faces of the gap are at 900 K and 400 K.
    double flux = 0.5 * 5.670374419e-8 * (Math.pow(900, 4) - Math.pow(400, 4)) + 500 / 0.1;
    Outcome outcome =
        Cases.solve(
            SLABS,
            """
     boundary = { left.dirichlet = 726.85, right.dirichlet = 26.85 }
     interface.middle = { resistance = 0.1, radiation = { emissivity = 0.5, zero = -273.15 } }
     """,
            "equation.diffusion=" + flux / 100);
    assertThat(Cases.flux(outcome, "right")).isCloseTo(flux, withinPercentage(1e-6));
    assertThat(outcome.solved().nonlinear().orElseThrow().iterations()).isLessThan(9);
  }

  @Test
  void aParameterCalledU1KeepsItsMeaning() {
    Outcome outcome =
        Cases.solve(SLABS, Cases.RAMP, "parameters.u1=2", "interface.middle.resistance=u1");
    assertThat(Cases.flux(outcome, "left")).isCloseTo(0.25, within(1e-9));
  }

  @Test
  void aPeriodicJumpDrivesAFluxFromEitherSide() {
    for (String pair :
        List.of(
            "left = { periodic = 'right', jump = 5 }",
            "right = { periodic = 'left', jump = -5 }",
            "left.periodic = 'right', right = { periodic = 'left', jump = -5 }")) {
      Outcome outcome =
          Cases.solve(
              SLABS,
              "equation = { diffusion = 1, mean = 300 }\nregion.b.diffusion = 4",
              "boundary={" + pair + "}");
      assertThat(Cases.flux(outcome, "right")).isCloseTo(4, within(1e-8));
      assertThat(outcome.warnings()).isEmpty();
    }
    Cases.refused(
        SLABS,
        """
    equation = { diffusion = 1, mean = 0 }
    boundary = { left = { periodic = "right", jump = 1 }, right = { periodic = "left", jump = 1 } }
    """,
        "one side only");
  }

  @Test
  void aFlowCarriesAwayWhatHeatsAPeriodicChannel() {
    Outcome outcome =
        Cases.solve(
            SLABS,
            """
    equation = { diffusion = 0.5, velocity = [3, 0], mean = 2.3333333333333333, exact = "2 * x + y^2", source = 5 }
    boundary.right = { periodic = "left", jump = 4 }
    boundary."*".neumann = "from-exact"
    """);
    assertThat(Cases.l2(outcome)).isLessThan(1e-9);
    assertThat(group(outcome, "left").outflow().bulk()).isCloseTo(1.0 / 3, within(1e-9));
    assertThat(outcome.solved().measurements().balance()).isCloseTo(0, within(1e-9));
  }

  @Test
  void aHeldRegionSuppliesItsNeighbourAndItsOutside() {
    Outcome outcome =
        Cases.solve(
            SLABS,
            """
    equation.supply = 4
    region = { a.dirichlet = 350, b.diffusion = 2 }
    boundary.left.robin = { coefficient = 3, ambient = 300 }
    boundary.right.neumann = 10
    """);
    assertThat(Cases.flux(outcome, "left")).isCloseTo(150, within(1e-8));
    assertThat(group(outcome, "right").values().mean()).isCloseTo(346, within(1e-8));
    assertThat(outcome.solved().measurements().interfaces().get("middle").flux())
        .isCloseTo(6, within(1e-8));
    assertThat(outcome.solved().measurements().balance()).isCloseTo(0, within(1e-8));
    assertThat(outcome.warnings()).isEmpty();
  }

  @Test
  void aRegionIsHeldAtAFormulaWhileAFlowPassesThrough() {
    Outcome outcome =
        Cases.solve(
            SLABS,
            """
    equation = { diffusion = 1, velocity = [2, 0], exact = "x^3 + x * y^2" }
    region = { a.dirichlet = "x^3 + x * y^2", b.source = "from-exact" }
    boundary."*".neumann = "from-exact"
    """);
    assertThat(Cases.l2(outcome)).isLessThan(1e-9);
    assertThat(Cases.codes(outcome)).doesNotContain("neumann-on-inflow");
    Cases.refused(
        SLABS,
        Cases.RAMP + "region.a.dirichlet = 1\ninterface.middle.resistance = 1",
        "cannot have an interface condition");
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 1e-19, 1e28})
  void floatingFacesEachTakeOneValueAndTheirTotal(double scale) {
    // K varies along the faces, so an even supply would tilt u.
    Outcome outcome =
        Cases.solve(
            SLABS,
            """
    equation.diffusion = "1 + y"
    interface.middle.dirichlet = "300 * s"
    boundary.left = { floating = true, supply = "3 * s" }
    boundary.right = { floating = true, supply = "-6 * s" }
    """,
            "parameters.s=" + scale);
    Map.of("left", 302, "right", 296)
        .forEach(
            (name, value) -> {
              assertThat(group(outcome, name).values().min())
                  .isCloseTo(value * scale, withinPercentage(1e-7));
              assertThat(group(outcome, name).values().max())
                  .isCloseTo(value * scale, withinPercentage(1e-7));
            });
    assertThat(Cases.flux(outcome, "right")).isCloseTo(6 * scale, withinPercentage(1e-6));
    assertThat(outcome.warnings()).isEmpty();
  }

  @Test
  void aFloatingFaceWorksWithAConductivityThatDependsOnU() {
    // u^2 / 2 falls by 4 over the length.
    Outcome outcome =
        Cases.solve(
            SLABS,
            """
    equation.diffusion = "(1 + y) * u"
    boundary = { left = { floating = true, supply = 3 }, right.dirichlet = 10 }
    """);
    assertThat(group(outcome, "left").values().min()).isCloseTo(Math.sqrt(108), within(1e-6));
    assertThat(group(outcome, "left").values().max()).isCloseTo(Math.sqrt(108), within(1e-6));
    Cases.refused(
        SLABS, "equation.diffusion = 1\nboundary.left.floating = true", "nothing fixes the level");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void aGluedGapHasNoWidth(int dimension) {
    String parts =
        List.of(
                "Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {1.05, 0, 0}; Point(4) = {2.05, 0, 0}; Line(1) = {1, 2}; Line(2) = {3, 4};",
                "Rectangle(1) = {0, 0, 0, 1, 1}; Rectangle(2) = {1.05, 0, 0, 1, 1}; Recombine Surface{2};",
                "Box(1) = {0, 0, 0, 1, 1, 1}; Box(2) = {1.05, 0, 0, 1, 1, 1};")
            .get(dimension - 1);
    String kind = List.of("Curve", "Surface", "Volume").get(dimension - 1);
    Path mesh =
        Meshes.mesh(
            """
     SetFactory("OpenCASCADE");
     %1$s
     MeshSize{PointsOf{%2$s{1};}} = 0.7; MeshSize{PointsOf{%2$s{2};}} = 0.45;
     Physical %2$s("a") = {1}; Physical %2$s("b") = {2};
     """
                .formatted(parts, kind));
    Outcome outcome =
        Cases.solve(
            mesh,
            """
     mesh.glue = 0.06
     equation.diffusion = 1
     region.b.diffusion = 2
     interface.gap = { between = ["a", "b"], resistance = "u1 / 700" }
     boundary.left = { where = "x < 1e-6", dirichlet = 400 }
     boundary.right = { where = "x > 2.05 - 1e-6", dirichlet = 300 }
     """,
            "method.degree=2");
    // 50 crosses, from 350 on the first side to 325 on the second.
    assertThat(Cases.flux(outcome, "right")).isCloseTo(50, within(1e-6));
    assertThat(outcome.solved().measurements().interfaces().get("gap").jump())
        .isCloseTo(25, within(1e-6));
  }
}
