package org.qtdg.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qtdg.base.SolverException;
import org.qtdg.base.Warning;
import org.qtdg.mesh.MeshFile;
import org.qtdg.model.BoundaryLaw;
import org.qtdg.outcome.Outcome;
import org.qtdg.problem.check.InflowCheck;
import org.qtdg.space.SpaceKind;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;

class ConditionsTest {
  private static final Path SQUARE = Meshes.square(0.25);
  private static final Path TWO = Meshes.mesh(Meshes.TWO_SQUARES);

  @Test
  void fluxConditionsHaveTheirStatedSigns() {
    // -2 u'' = 0 with u(0) = 1. A flux of 3 leaves at x = 1; or 4 (u - 7) does, which gives u(1) =
    // 5.
    String held =
        "equation.diffusion = 2\nboundary.left.dirichlet = 1\noutput.probes.P = [1, 0.3]\n";
    assertThat(Cases.probe(Cases.solve(SQUARE, held + "boundary.right.neumann = 3"), "P"))
        .isCloseTo(-0.5, within(1e-11));
    Outcome robin =
        Cases.solve(SQUARE, held + "boundary.right.robin = { coefficient = 4, ambient = 7 }");
    assertThat(Cases.probe(robin, "P")).isCloseTo(5, within(1e-11));
    assertThat(Cases.flux(robin, "right")).isCloseTo(-8, within(1e-10));
  }

  @Test
  void danckwertsConditionsGiveTheClosedFormOfAReactor() {
    double a = Math.sqrt(1 + 4 * 1.5 / 20);
    double outlet =
        4
            * a
            * Math.exp(10)
            / (Math.pow(1 + a, 2) * Math.exp(10 * a) - Math.pow(1 - a, 2) * Math.exp(-10 * a));
    Outcome outcome = Cases.sample("reactor");
    assertThat(Cases.probe(outcome, "outlet")).isCloseTo(outlet, within(1e-6));
    assertThat(outcome.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"Disk(1), 1, 0.53, 0", "Disk(1), 1, 0.53, 2", "Sphere(1), 1, 0.5, 0"})
  void theRimOfARoundInletTakesTheInflowValue(String shape, int radius, double h, int refine) {
    Path round =
        Meshes.mesh(
            "SetFactory(\"OpenCASCADE\"); %s = {0, 0, 0, %d}; Mesh.MeshSizeMin = %s; Mesh.MeshSizeMax = %s;"
                .formatted(shape, radius, h, h));
    Outcome outcome =
        Cases.solve(
            round,
            "equation = { diffusion = 1e-9, exact = 'y', velocity = [1, 0, 0] }\nboundary.'*' = { inflow = 'y', outflow = 0 }\n",
            "mesh.refine=" + refine);
    assertThat(Cases.l2(outcome)).isLessThan(1e-6);
  }

  @Test
  void aFacetedPipeWallIsNoInlet() {
    Path pipe =
        Meshes.mesh(
            "SetFactory(\"OpenCASCADE\"); Cylinder(1) = {0, 0, 0, 3, 0, 0, 1}; Mesh.MeshSizeMax = 0.5;");
    Outcome outcome =
        Cases.solve(
            pipe,
            "equation = { diffusion = 1, velocity = [1, 0, 0] }\nboundary.'*' = { inflow = 1, outflow = 0 }\nmethod.degree = 1");
    assertThat(outcome.caseCheck().inflow().faces())
        .allMatch(
            verdict ->
                (verdict.subject() == BoundaryLaw.Subject.VALUE)
                    == (verdict.face().centre()[0] < 1e-9));
  }

  @Test
  void aPatchThatFallsBetweenThePointsGetsAWarning() {
    String heated =
        "equation.diffusion = 1\nboundary.left.dirichlet = 0\nboundary.right.neumann = ";
    assertThat(Cases.solve(SQUARE, heated + "'if(abs(y - 0.375) < 0.01, -100, 0)'").warnings())
        .singleElement()
        .satisfies(warning -> assertThat(warning.code()).isEqualTo("unresolved-data"))
        .satisfies(
            warning -> assertThat(warning.message()).contains("right.neumann", "(1, 0.375)"));
    for (String resolved : List.of("'if(y < 0.5, -100, 0)'", "'sin(9*y)'", "'sqrt(y)'")) {
      assertThat(Cases.solve(SQUARE, heated + resolved).warnings()).as(resolved).isEmpty();
    }
  }

  @Test
  void aSourceThatFallsBetweenThePointsGetsAWarning() {
    Path line = Meshes.of("segment", "h = 0.25;");
    String held = "equation.diffusion = 1\nboundary.'*'.dirichlet = 0\nequation.source = ";
    assertThat(Cases.codes(Cases.solve(line, held + "'if(abs(x - 0.39) < 0.005, 100, 0)'")))
        .containsExactly("unresolved-data");
    assertThat(Cases.codes(Cases.solve(line, held + "'if(x < 0.5, 100, 0)'"))).isEmpty();
  }

  @Test
  void aPartDeepInsideAnotherIsAnUnmergedInterface() {
    Path nested =
        Meshes.mesh(
            "SetFactory(\"OpenCASCADE\"); Rectangle(1) = {0, 0, 0, 2, 2}; Disk(2) = {1, 1, 0, 0.3}; Mesh.MeshSizeMax = 0.2;");
    assertThat(Cases.codes(Cases.solve(nested, Cases.CUBIC))).containsExactly("unmerged-interface");
  }

  @Test
  void aProbeOnTheTrueWallOutlastsRefinement() {
    Path ring = Meshes.of("ring", "h = 0.5;");
    String held =
        "equation.diffusion = 1\nboundary = { inner.dirichlet = 0, outer.dirichlet = 1 }\n";
    double middle = Math.sqrt(2);
    assertThat(
            Cases.probe(
                Cases.solve(
                    ring,
                    held,
                    "mesh.refine=4",
                    "method.degree=2",
                    "output.probes.P=[" + middle + ", " + middle + "]"),
                "P"))
        .isCloseTo(1, within(1e-4));
    Cases.refused(ring, held + "mesh.refine = 2\noutput.probes.P = [1.5, 1.5]", "outside the mesh");
  }

  @Test
  void aNearlySingularSystemGetsAWarning() {
    String loose =
        "equation = { diffusion = 1, source = 1 }\nboundary.left.robin = { ambient = 0, coefficient = ";
    Outcome outcome = Cases.solve(SQUARE, loose + "1e-8 }");
    assertThat(Cases.integral(outcome)).isCloseTo(1e8, within(1e5));
    assertThat(Cases.codes(outcome)).containsExactly("tolerance-not-reached");
    assertThat(Cases.solve(SQUARE, loose + "1e-3 }").warnings()).isEmpty();
  }

  @Test
  void theSchemesFluxesBalanceToRoundOff() {
    Outcome outcome =
        Cases.solve(
            SQUARE,
            Cases.RAMP,
            "equation.velocity=['y', '-x']",
            "equation.source=exp(x)",
            "equation.diffusion=0.01 + x*y",
            "boundary.top.total_flux=x");
    assertThat(outcome.solved().measurements().balance()).isCloseTo(0, within(1e-12));
    assertThat(
            Stream.of("left", "right", "top", "bottom")
                .mapToDouble(side -> Cases.flux(outcome, side))
                .sum())
        .isCloseTo(Math.E - 1, within(1e-8));
  }

  @ParameterizedTest
  @CsvSource({"1, -format, msh41", "1, -format, msh22", "0.125, -format, msh41"})
  void periodicityHoldsInTwoDirectionsAtOnce(double h, String option, String format) {
    Outcome outcome =
        Cases.solve(
            Meshes.mesh(
                Meshes.script("square", "periodic = 1; quads = (" + h + " == 1); h = " + h + ";"),
                option,
                format),
            """
        equation = { diffusion = 0.3, velocity = [1, 2], reaction = 1, source = "from-exact", exact = "sin(2*pi*x + 1) * cos(2*pi*y)" }
        boundary = { right.periodic = "left", top.periodic = "bottom", bottom.periodic = "top" }
        method = { degree = 10, space = "embedded-trefftz" }
        """);
    assertThat(Cases.l2(outcome)).isLessThan(h == 1 ? 1e-2 : 1e-9);
    assertThat(Cases.flux(outcome, "left") + Cases.flux(outcome, "right"))
        .isCloseTo(0, within(1e-10));
    assertThat(outcome.warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void rotatedPeriodicityHoldsWithOrWithoutTheLinksMatrix(boolean matrix) {
    MeshFile file = Meshes.read(Meshes.of("ring", "h = 0.2; Mesh.ElementOrder = 3;"));
    List<MeshFile.Link> links =
        file.links().stream()
            .map(
                link ->
                    matrix ? link : new MeshFile.Link(link.sources(), link.images(), new double[0]))
            .toList();
    Outcome outcome =
        Cases.solve(
            new MeshFile("ring", file.nodes(), file.entries(), file.groups(), 2, links),
            """
        equation = { diffusion = 1, velocity = ["-y", "x"], source = "from-exact", exact = "x^3*y - x*y^3 + x^2 + y^2" }
        boundary = { start.periodic = "end", "*".dirichlet = "from-exact" }
        method.degree = 4
        """);
    assertThat(Cases.l2(outcome)).isLessThan(1e-9);
    assertThat(outcome.warnings()).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(SpaceKind.class)
  void aSolidOfRevolutionIncludesItsAxis(SpaceKind space) {
    // A heated rod of radius 1: u = (1 - r^2) / 4, and all pi of the heat leaves through its wall.
    Outcome outcome =
        Cases.solve(
            SQUARE,
            "equation = { diffusion = 1, source = 1, exact = '(1 - x^2) / 4' }\nboundary.right.dirichlet = 0",
            "mesh.axisymmetric=true",
            "method.space=" + space);
    assertThat(Cases.errors(outcome).max()).isLessThan(1e-11);
    assertThat(Cases.flux(outcome, "right")).isCloseTo(Math.PI, within(1e-10));
    assertThat(outcome.solved().measurements().domain().measure())
        .isCloseTo(Math.PI, within(1e-12));
    Outcome flow =
        Cases.solve(
            SQUARE,
            Cases.CUBIC,
            "mesh.axisymmetric=true",
            "method.space=" + space,
            "method.degree=7",
            "equation.exact=cos(x) * exp(y)",
            "equation.velocity=['x', '-2*y']",
            "equation.source=from-exact");
    assertThat(Cases.l2(flow)).isLessThan(1e-9);
    assertThat(Cases.codes(flow)).doesNotContain("not-coercive", "unresolved-data");
  }

  @Test
  void whereDefinesAGroupByItsFacesCentres() {
    Outcome outcome = Cases.solve(TWO, Cases.RAMP + "boundary.lid.where = 'ny > 0.5 and x < 1'");
    InflowCheck.Row lid =
        outcome.caseCheck().inflow().rows().stream()
            .filter(row -> row.name().equals("lid"))
            .findFirst()
            .orElseThrow();
    assertThat(lid.measure()).isCloseTo(1, within(1e-10));
    assertThat(outcome.solved().measurements().boundaries().get("lid").values().mean())
        .isCloseTo(0.25, within(1e-10));
    assertThat(outcome.solved().measurements().regions().get("b").mean())
        .isCloseTo(0.75, within(1e-10));
  }

  @Test
  void aPlaneAnywhereInSpaceKeepsTheUsersCoordinates() {
    // The square's axes become (0.6, 0, 0.8) and (0, 1, 0).
    MeshFile tilted =
        Meshes.moved(
            Meshes.read(SQUARE), new double[][] {{0.6, 0, 0}, {0, 1, 0}, {0.8, 0, 0}}, 5, 6, 7);
    String drift =
        "equation = { diffusion = [1, 7, 1], velocity = [0.6, 0, 0.8], exact = 'exp(0.6 * (x - 5) + 0.8 * (z - 7))' }\nboundary.left.dirichlet = 1\nboundary.right.neumann = '-exp(1)'\nmethod.degree = 7\n";
    Outcome outcome = Cases.solve(tilted, drift, "output.probes.P=[5.3, 6.5, 7.4]");
    assertThat(Cases.l2(outcome)).isLessThan(1e-10);
    assertThat(outcome.solved().readings().probes().get("P").gradient())
        .containsExactly(new double[] {0.6 * Math.exp(0.5), 0, 0.8 * Math.exp(0.5)}, within(1e-8));
    assertThatThrownBy(() -> Cases.solve(tilted, drift, "equation.velocity=[1, 0]"))
        .hasMessageContaining("needs 3");
    assertThatThrownBy(() -> Cases.solve(tilted, drift, "equation.velocity=[1, 0, 0]"))
        .hasMessageContaining("does not lie along");
  }

  @Test
  void theInflowCheckSeesASignChangeWithinAFace() {
    Outcome outcome =
        Cases.solve(
            Meshes.square(1),
            "equation = { diffusion = 1, velocity = ['y - 0.2', 0] }\nboundary.bottom.dirichlet = 1\nmethod.degree = 8");
    assertThat(outcome.warnings())
        .extracting(Warning::message)
        .hasSize(2)
        .anyMatch(text -> text.contains("'right'") && text.contains("at (1, 0.0"))
        .anyMatch(text -> text.contains("'left'"));
    assertThat(outcome.caseCheck().inflow().rows().get(1).inflow()).isCloseTo(0.2, within(0.1));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void flowAlongAFacetedWallIsTangentialButFlowThroughItIsNot(int order) {
    Path ring = Meshes.of("ring", "h = 0.3; Mesh.ElementOrder = " + order + ";");
    String swirl =
        "equation = { diffusion = 1, velocity = ['-y', 'x'] }\nboundary.start.dirichlet = 1\nboundary.outer.dirichlet = 0\n";
    assertThat(Cases.solve(ring, swirl).warnings()).isEmpty();
    assertThat(
            Cases.codes(Cases.solve(ring, swirl, "equation.velocity=['x / 2 - y', 'x + y / 2']")))
        .containsExactlyInAnyOrder("neumann-on-inflow", "dirichlet-on-outflow");
  }

  @Test
  void aNegativeMarginOfCoercivityIsReportedButRoundingIsNot() {
    assertThat(Cases.codes(Cases.solve(SQUARE, Cases.RAMP, "equation.reaction=x - 0.5")))
        .containsExactly("not-coercive");
    assertThat(
            Cases.codes(
                Cases.solve(
                    SQUARE,
                    Cases.RAMP,
                    "equation.velocity=['0.3 * sin(pi*x) * cos(pi*y)', '-cos(pi*x) * sin(pi*y) * 0.1 * 3']")))
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      boundary.lfet.neumann = 0 | Did you mean 'left'?
      boundary.a.neumann = 0 | is a Physical Surface
      boundary.middle.neumann = 0 | interior
      boundary.all = { where = '1 < 2', neumann = 0 } | two conditions
      boundary.none.where = 'x > 5' | no boundary face
      boundary.lid.where = 'x - 1' | must be a comparison
      boundary.lid = { where = 'ny > 0', periodic = 'side' }\\nboundary.side.where = 'ny < 0 and x < 1' | do not match
      boundary.'*'.neumann = 'from-exact' | needs the exact solution
      boundary.'*'.neumann = '1 / (y * (y - 1))' | no finite value
      region.c.source = 1 | The regions (Physical Surface) are: a, b
      region.a.exact = 1 | not for 'b'
      region.a.diffusion = 'x - 0.3' | must be positive
      region.a.diffusion = [[1, 2], [2, 1]] | positive definite
      region.a.diffusion = [[1, 0.1], [0.2, 1]] | symmetric
      equation.source = 'log(x - 0.5)' | equation.source: has no finite value
      equation.velocity = [1] | needs 2
      output.probes.P = [2.1, 0.5] | outside the mesh
      output.lines.L = { from = [5, 5], to = [6, 6] } | outside the mesh
      mesh.axisymmetric = true | lies on the axis
      """)
  void aCaseThatDoesNotFitItsMeshIsRefused(String line, String message) {
    Cases.refused(TWO, Cases.RAMP + line.replace("\\n", "\n"), "case.toml, line", message);
  }

  @Test
  void regionsMustGiveEachCellOneDiffusion() {
    Cases.refused(
        TWO,
        "region.a.diffusion = 1\nboundary.left.dirichlet = 0",
        "no 'diffusion' is given for 'b'");
    Path overlapping =
        Meshes.mesh(Meshes.TWO_SQUARES + "Physical Surface(\"all\") = {1, 2};", "-format", "msh22");
    Cases.refused(
        overlapping,
        Cases.RAMP + "region.a.source = 1\nregion.all.source = 2",
        "region.a.source",
        "region.all.source");
    assertThat(
            Cases.flux(
                Cases.solve(
                    overlapping, Cases.RAMP + "region.a.diffusion = 3\nregion.all.reaction = 0"),
                "left"))
        .isCloseTo(0.75, within(1e-10));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "equation.source = 1",
        "equation.velocity = [1, 0]",
        "equation.velocity = ['x', 0]\nboundary.right.total_flux = 1",
        "boundary.left.robin = { coefficient = 0, ambient = 1 }"
      })
  void aProblemWithNothingToFixItsLevelIsRefused(String lines) {
    Cases.refused(SQUARE, "equation.diffusion = 1\n" + lines, "nothing fixes the level");
  }

  @Test
  void aResonantProblemIsAFailureOfTheSolver() {
    assertThatThrownBy(
            () ->
                Cases.solve(
                    Meshes.of("segment", ""),
                    Cases.RAMP,
                    "equation.reaction=-pi^2",
                    "method.degree=12"))
        .isInstanceOf(SolverException.class);
  }
}
