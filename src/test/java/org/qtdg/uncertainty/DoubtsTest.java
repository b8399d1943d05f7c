package org.qtdg.uncertainty;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qtdg.Case;
import org.qtdg.api.Result;
import org.qtdg.outcome.Outcome;
import org.qtdg.post.Figure;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;

class DoubtsTest {
  private static Outcome solve(double h, String toml) {
    return Cases.solve(Meshes.square(h), toml, "output.estimate=true");
  }

  @Test
  void aFinInKelvinOnCoarseCellsNamesItsFlux() {
    Outcome outcome =
        solve(
            0.125,
            "equation = { diffusion = 1, reaction = 9e4, source = '9e4 * 293.15' }\nboundary.left.dirichlet = 303.15");
    assertThat(outcome.warnings())
        .anySatisfy(
            warning ->
                assertThat(warning.code() + warning.message())
                    .contains("uncertain-result", "the flux through 'left'", "±", "[adapt]"));
    assertThat(outcome.warnings())
        .anySatisfy(
            warning ->
                assertThat(warning.code() + warning.message())
                    .contains("out-of-bounds", "above 293.15"));
  }

  @Test
  void anOvershootBesideAJumpInTheBoundaryValuesIsToBeExpected() {
    Outcome outcome =
        solve(
            0.125,
            "equation.diffusion = 1\nboundary = { top.dirichlet = 'if(0.27 < x < 0.6, 100, 0)', '*'.dirichlet = 0 }\nmethod.degree = 6");
    assertThat(outcome.solved().measurements().domain().min()).isLessThan(-5);
    assertThat(Cases.codes(outcome)).doesNotContain("out-of-bounds");
  }

  @Test
  void aSourceLiftsOnlyOneBound() {
    Outcome outcome =
        solve(
            0.25,
            "equation = { diffusion = 1, source = 1000 }\nboundary = { left.dirichlet = 0, right.robin = { coefficient = 1, ambient = 1 } }");
    assertThat(outcome.solved().measurements().domain().max()).isGreaterThan(100);
    assertThat(outcome.warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "300", "-1e-200"})
  void aConstantSolutionRaisesNoAlarm(String value) {
    Outcome outcome =
        Cases.solve(
            Meshes.mesh(Meshes.TWO_SQUARES),
            "equation.diffusion = 1e-3\nregion.b.diffusion = 400\noutput.estimate = true\nboundary.left.dirichlet = "
                + value);
    assertThat(outcome.warnings()).isEmpty();
    assertThat(outcome.solved().bars().get(Figure.Kind.FLUX.of("left")).text()).isEqualTo("0");
  }

  @ParameterizedTest
  @ValueSource(strings = {"nafems-t4", "iso-10211-2", "iso-10211-4"})
  void theBenchmarksRaiseNone(String sample) {
    assertThat(Cases.sample(sample, "output.formats=[]", "output.estimate=true").warnings())
        .isEmpty();
  }

  @Test
  void barsReachTheLibraryAndCanBeSkipped() {
    Case plate = Case.load(Path.of("samples/nafems-t4.toml"));
    Result result = plate.solve();
    assertThat(result.uncertainty("probes.E").orElseThrow())
        .isLessThan(1e-3)
        .isGreaterThan(Math.abs(result.probe("E") - 18.25376) / 2);
    assertThatThrownBy(() -> result.uncertainty("probes.F")).hasMessageContaining("probes.E");
    assertThat(plate.set("output.estimate", "false").solve().uncertainty("probes.E")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 300})
  void aWallValueThatTheSolutionSkipsIsWarnedOfAtAnyLevel(int level) {
    Outcome outcome =
        solve(
            0.25,
            "equation = { diffusion = 1e-12, reaction = 1, source = %d }\nboundary.left.dirichlet = %d"
                .formatted(level, level + 1));
    assertThat(Cases.codes(outcome)).contains("unresolved-solution", "uncertain-result");
  }

  @Test
  void theExtremesOfGivenValuesMayLieAtCorners() {
    assertThat(
            solve(2, "equation.diffusion = 1\nboundary.'*'.dirichlet = 'x^3 - 3*x*y^2'").warnings())
        .isEmpty();
  }

  @Test
  void aPeakOfTheSourceThatClipsTheMaximumIsWarnedOfUntilItIsResolved() {
    String toml =
        "equation = { diffusion = 1, source = 'exp(-1500 * ((x - 0.45)^2 + (y - 0.52)^2))' }\nboundary.'*'.dirichlet = 0";
    assertThat(Cases.codes(solve(0.125, toml))).contains("unresolved-data");
    assertThat(solve(1.0 / 32, toml).warnings()).isEmpty();
  }

  /** However fast the shaft turns, its mean is 300 + Q (log 2 + 1 / 4) / (2 pi K). */
  @ParameterizedTest
  @ValueSource(ints = {1, 4})
  void aShaftThatSpinsInsideFacetsIsWarnedOfAndARoundOneIsRight(int order) {
    Path mesh =
        Meshes.mesh(
            """
        SetFactory("OpenCASCADE");
        Disk(1) = {0, 0, 0, 1}; Disk(2) = {0, 0, 0, 2}; BooleanFragments{ Surface{1, 2}; Delete; }{}
        Physical Surface("shaft") = {1}; Physical Surface("sleeve") = {2};
        MeshSize{:} = 0.3; Mesh.ElementOrder = %d;
        """
                .formatted(order));
    Outcome outcome =
        Cases.solve(
            mesh,
            "equation.diffusion = 1\nregion.shaft = { velocity = ['-3e5 * y', '3e5 * x'], supply = '2 * pi' }\nboundary.'*'.dirichlet = 300\noutput.estimate = true");
    if (order == 1) {
      assertThat(Cases.codes(outcome)).contains("uncertain-result");
    } else {
      assertThat(outcome.warnings()).isEmpty();
      assertThat(outcome.solved().measurements().regions().get("shaft").mean())
          .isCloseTo(300 + Math.log(2) + 0.25, within(1e-3));
    }
  }

  /** What the wall fails to absorb leaves by the outlet, whose own bar shows nothing of it. */
  @Test
  void aLayerThatIsPassedOverStaysInItsFluxsBar() {
    Outcome outcome =
        Cases.solve(
            Meshes.square(0.1),
            "equation = { diffusion = 1e-9, velocity = ['y', 0] }\nboundary = { left.total_flux = '-y', bottom.dirichlet = 0 }\noutput.estimate = true");
    ErrorBar bar = outcome.solved().bars().get(Figure.Kind.FLUX.of("bottom"));
    assertThat(bar.value()).isLessThan(4e-7).isCloseTo(0.807549e-6, within(2 * bar.width()));
  }

  @Test
  void flatFacetsAreNamedAsTheCauseOfAWideBar() {
    Outcome outcome =
        Cases.solve(
            Meshes.mesh(
                "SetFactory(\"OpenCASCADE\"); Disk(1) = {0, 0, 0, 1}; Mesh.MeshSizeMin = 0.7; Mesh.MeshSizeMax = 0.7;"),
            "equation = { diffusion = 1, source = 1 }\nboundary.'*'.robin = { coefficient = 1, ambient = 300 }",
            "output.estimate=true");
    assertThat(outcome.warnings())
        .anyMatch(warning -> warning.message().contains("follow curved walls roughly"));
  }
}
