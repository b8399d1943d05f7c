package org.qtdg.workflow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qtdg.base.Text;
import org.qtdg.geometry.Points;
import org.qtdg.linalg.Vectors;
import org.qtdg.outcome.Outcome;
import org.qtdg.post.PointValue;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;

class AdaptationTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void theLShapeConvergesAtTheOptimalRateInUnknowns(int degree) {
    List<Outcome> runs =
        DoubleStream.of(degree == 1 ? 4e-2 : 5e-4, degree == 1 ? 8e-3 : 1e-5)
            .mapToObj(
                tolerance ->
                    Cases.sample(
                        "l-shape",
                        "method.degree=" + degree,
                        "adapt.tolerance=" + tolerance,
                        "output.formats=[]"))
            .toList();
    double rate =
        Math.log(Cases.errors(runs.get(0)).h1() / Cases.errors(runs.get(1)).h1())
            / Math.log((double) runs.get(1).unknowns() / runs.get(0).unknowns());
    // Uniform refinement gives 1/3 at any degree.
    assertThat(rate).isGreaterThan(0.9 * degree / 2);
    assertThat(runs.get(1).warnings()).isEmpty();
  }

  @Test
  void theInternalLayerNeedsATenthOfTheUnknownsOfAUniformMesh() {
    String layer = Text.read(Path.of("samples/thesis-internal-layer.toml"));
    String line = "output.lines.cut={ from = [0.3, 0.3], to = [0.9, 0.3], points = 600 }";
    // The reference is uniform too, at a high degree. The mesh has a vertex at the jump, which
    // favours uniform refinement.
    Path mesh = Meshes.square(1 / 15.0);
    List<Outcome> runs =
        List.of(
            Cases.solve(mesh, layer, line, "mesh.refine=3", "method.degree=6"),
            Cases.solve(mesh, layer, line, "mesh.refine=3"),
            Cases.solve(mesh, layer, line, "adapt={ tolerance = 1e-9, max_unknowns = 23000 }"));
    List<double[]> profiles =
        runs.stream()
            .map(
                run ->
                    run.solved().readings().lines().get("cut").stream()
                        .mapToDouble(PointValue::u)
                        .toArray())
            .toList();
    assertThat(10 * runs.get(2).unknowns()).isLessThan(runs.get(1).unknowns());
    assertThat(Vectors.largest(Points.plus(profiles.get(2), -1, profiles.get(0))))
        .isLessThan(Vectors.largest(Points.plus(profiles.get(1), -1, profiles.get(0))))
        .isLessThan(1e-2);
  }

  @Test
  void aSolidIsRefinedAndStopsShortWithAWarning() {
    String corner = Text.read(Path.of("samples/l-shape.toml"));
    Path mesh = Meshes.of("l-shape", "height = 0.5; h = 0.7;");
    Outcome first = Cases.solve(mesh, corner, "adapt.tolerance=0.9", "method.degree=2");
    Outcome last = Cases.solve(mesh, corner, "adapt.max_unknowns=15000", "method.degree=2");
    assertThat(last.unknowns()).isBetween(8000L, 15_000L);
    assertThat(Cases.codes(last)).containsExactly("tolerance-not-reached");
    assertThat(Cases.errors(last).h1()).isLessThan(Cases.errors(first).h1() / 3);
  }

  @Test
  void curvedBoundariesGroupsAndPeriodicPairsAreKept() {
    Outcome outcome =
        Cases.solve(
            Path.of("gmsh-scripts/ring.geo"),
            """
        equation = { diffusion = 1, exact = "log(x^2 + y^2) / 2" }
        boundary = { inner.dirichlet = 0, outer.dirichlet = "log(2)", start.periodic = "end" }
        method.degree = 3
        adapt.tolerance = 1e-5
        """);
    assertThat(outcome.mesh().cells().size()).isGreaterThan(200);
    assertThat(Cases.flux(outcome, "inner")).isCloseTo(Math.PI / 2, within(1e-6));
    assertThat(Cases.errors(outcome).h1()).isLessThan(3e-5);
    assertThat(outcome.warnings()).isEmpty();
  }

  @Test
  void aLayerFarThinnerThanTheCellsIsReached() {
    // u = exp(-x / sqrt(K)), so sqrt(K) enters.
    Outcome outcome =
        Cases.solve(
            Meshes.of("segment", "h = 0.25;"),
            "equation = { diffusion = 1e-10, reaction = 1 }\nboundary.'*' = { dirichlet = '1 - x' }\nadapt.tolerance = 1e-5");
    assertThat(outcome.warnings()).isEmpty();
    assertThat(Cases.integral(outcome)).isCloseTo(1e-5, within(1e-9));
  }

  @Test
  void aConstantSolutionAndAnUnreachableToleranceBothEnd() {
    assertThat(
            Cases.solve(Meshes.square(0.5), Cases.CUBIC, "equation.exact=7", "adapt.tolerance=1e-6")
                .warnings())
        .isEmpty();
    assertThat(Cases.codes(Cases.solve(Meshes.square(0.5), Cases.CUBIC, "adapt.tolerance=1e-18")))
        .containsExactly("tolerance-not-reached");
  }
}
