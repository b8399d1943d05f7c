package org.qtdg.uncertainty;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qtdg.base.Workers;
import org.qtdg.outcome.Outcome;
import org.qtdg.post.Figure;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;

/** Errors that a figure's change between two degrees does not show. */
class HiddenErrorTest {
  private static Outcome solve(Path mesh, String toml) {
    return Cases.solve(mesh, toml, "output.estimate=true");
  }

  private static void assertCovers(Outcome outcome, Figure figure, double truth, double widest) {
    ErrorBar bar = outcome.solved().bars().get(figure);
    assertThat(bar.value()).as(figure.key()).isCloseTo(truth, within(2 * bar.width()));
    assertThat(bar.width()).as(figure.key()).isLessThan(widest);
  }

  @Test
  void aProbeInAnOutflowLayerIsCoveredAndOneOutsideStaysSharp() {
    Outcome outcome =
        solve(
            Meshes.square(0.25),
            """
        equation = { diffusion = 1e-6, velocity = [2, 0] }
        boundary = { left.dirichlet = 350, right.dirichlet = 290 }
        output.probes = { inside = [0.9999995, 0.5], outside = [0.999, 0.4] }
        """);
    assertCovers(outcome, Figure.Kind.PROBE.of("inside"), 350 - 60 / Math.E, 30);
    assertCovers(outcome, Figure.Kind.PROBE.of("outside"), 350, 0.5);
    assertCovers(outcome, Figure.MEAN, 350 - 60 * 5e-7, 0.01);
    assertThat(Cases.codes(outcome)).contains("uncertain-result");
  }

  @Test
  void aReactionLayerUnderAGivenFluxCountsInTheValuesOnItsWall() {
    Outcome outcome =
        solve(
            Meshes.square(0.25),
            """
        equation = { diffusion = 1e-8, reaction = 1 }
        boundary.left.total_flux = -1e-4
        output.probes.wall = [0, 0.4]
        """);
    assertCovers(outcome, Figure.Kind.PROBE.of("wall"), 1, 2);
    assertCovers(outcome, Figure.Kind.BOUNDARY_MEAN.of("left"), 1, 2);
  }

  /** By Keller's duality a checkerboard conducts as the geometric mean of its two values. */
  private static Outcome throughACheckerboard(String transport) {
    return solve(
        Meshes.mesh(
            """
        SetFactory("OpenCASCADE");
        Rectangle(1) = {0, 0, 0, 1, 1}; Rectangle(2) = {1, 0, 0, 1, 1};
        Rectangle(3) = {0, 1, 0, 1, 1}; Rectangle(4) = {1, 1, 0, 1, 1};
        Coherence;
        Physical Surface("open") = {1, 4}; Physical Surface("tight") = {2, 3};
        Mesh.MeshSizeMax = 0.3;
        """),
        """
        equation = { diffusion = 0.01, velocity = 'flow' }
        flow.region = { open.diffusion = 64, tight.diffusion = 1 }
        flow.boundary = { west.dirichlet = 1, east.dirichlet = 0 }
        boundary.east = { where = 'x > 1.999999', neumann = 0 }
        boundary.west.where = 'x < 1e-6'
        """
            + transport);
  }

  @Test
  void aValueConvergesNoFasterThanTheFlowThatCarriesIt() {
    Outcome outcome = throughACheckerboard("boundary.west.total_flux = 0\nregion.open.source = 4");
    assertCovers(outcome, Figure.Kind.BULK.of("east"), 1, 2);
  }

  @Test
  void aConstantIsCarriedWithTheErrorOfItsFlow() {
    Outcome outcome = throughACheckerboard("boundary.west.dirichlet = 3");
    assertCovers(outcome, Figure.Kind.FLUX.of("east"), 24, 24);
    assertThat(outcome.solved().estimate().orElseThrow().relative()).isGreaterThan(0.05);
    assertThat(outcome.warnings())
        .anySatisfy(warning -> assertThat(warning.message()).contains("the computed flow"));
  }

  @Test
  void aProbeDownstreamOfCoarseCellsIsNotTrustedForTheirSake() {
    System.setProperty("qtdg.companion", "lower");
    try {
      Outcome outcome =
          solve(
              Meshes.square(0.25),
              """
          equation = { diffusion = 1e-9, velocity = [1, 0] }
          boundary.left.dirichlet = 'tanh(30 * (y - 0.4))'
          output.probes = { a = [1, 0.3], b = [1, 0.45], c = [0.9, 0.6] }
          """);
      assertCovers(outcome, Figure.Kind.PROBE.of("a"), Math.tanh(-3), 1);
      assertCovers(outcome, Figure.Kind.PROBE.of("b"), Math.tanh(1.5), 1);
      assertCovers(outcome, Figure.Kind.PROBE.of("c"), Math.tanh(6), 1);
    } finally {
      System.clearProperty("qtdg.companion");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "equation = { diffusion = 1, reaction = 2, source = '2 - 2 * (x - 0.37)^2 - 2 * (y - 0.58)^2' }",
        "equation.diffusion = 1\nboundary.left.dirichlet = '1 - (y - 0.37)^2'",
        "equation.diffusion = 1\nboundary.left.robin = { coefficient = 3, ambient = '1 - (y - 0.37)^2' }"
      })
  void theBoundsReachAPeakOfTheDataBetweenTheirSamples(String toml) {
    Outcome outcome = Cases.solve(Meshes.square(0.5), toml);
    try (Workers workers = new Workers(1)) {
      assertThat(MaximumPrinciple.of(outcome.solved().solution().velocity(), workers).high())
          .isCloseTo(1, within(1e-4));
    }
  }

  @Test
  void dispersionThatVanishesWhereTheFlowStandsStillRaisesNoAlarm() {
    Outcome outcome =
        solve(
            Meshes.square(0.25),
            """
        parameters.speed = 'hypot(flow.x, flow.y) + 1e-30'
        equation.diffusion = [['1e-6 + 0.01 * speed + 0.1 * flow.x^2 / speed', '0.1 * flow.x * flow.y / speed'],
          ['0.1 * flow.x * flow.y / speed', '1e-6 + 0.01 * speed + 0.1 * flow.y^2 / speed']]
        equation.velocity = 'flow'
        equation.source = 10
        flow.equation = { diffusion = 1, source = 2 }
        flow.boundary = { left.dirichlet = 0, right.dirichlet = 0.1 }
        output.probes.a = [0.3, 0.3]
        """);
    assertThat(Cases.probe(outcome, "a")).isCloseTo(5, within(1e-8));
    assertThat(outcome.warnings()).isEmpty();
  }

  @Test
  void aFluxThatIsExactlyZeroHasNoBar() {
    Outcome outcome =
        solve(Meshes.square(0.5), "equation.diffusion = 1\nboundary.left.dirichlet = 0");
    assertThat(outcome.solved().bars().get(Figure.Kind.FLUX.of("right")).width()).isZero();
  }
}
