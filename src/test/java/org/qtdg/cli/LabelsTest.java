package org.qtdg.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.qtdg.base.Text;
import org.qtdg.testing.Meshes;

/** The units, the assumptions and the extremes, as the terminal and the page give them. */
class LabelsTest {
  private static final String UNITS =
      "output = { formats = ['html'], unit = 'K', units = { length = 'm', flux = 'W', time = 's' } }\n";

  /** A plug flow of 2 mm/s through the unit square, at 20 K throughout. */
  private static final String STREAM =
      """
      flow.boundary = { left.neumann = -2e-3, right.dirichlet = 0 }
      equation = { diffusion = 0.6, velocity = '4e6 * flow' }
      boundary = { left.dirichlet = 20, right.neumann = 0 }
      """;

  /** What the terminal shows, with single spaces, and then the page. */
  private static List<String> solve(Path mesh, String toml) {
    Path file = Cli.caseFile(mesh, toml);
    Cli run = Cli.run("solve", file);
    assertThat(run.status()).as(run.err()).isZero();
    return List.of(
        run.out().replaceAll(" +", " "), Text.read(file.resolveSibling("results/case.html")));
  }

  @Test
  void aFlowInAPlaneIsPerUnitDepthAndIsSaidToSlip() {
    List<String> shown = solve(Meshes.square(0.5), UNITS + STREAM);
    assertThat(shown.get(0))
        .containsOnlyOnce(" flow out")
        .containsSubsequence(
            "flow out [m²/s]",
            "right 0.002",
            "flux out [W/m]",
            "right 160000",
            "beta.n [W/(m K)]",
            "right 8000",
            "volume [m²]");
    assertThat(shown.get(1))
        .contains("speed in 0.002 m/s", "diffusion K [W/(m K)]", "held at 20 K");
    assertThat(shown)
        .allSatisfy(
            text ->
                assertThat(text)
                    .contains("is steady", "per unit depth", "slips along the walls")
                    .containsPattern("insulated: (top, bottom|bottom, top)\\.")
                    .doesNotContain("Radiation", "contact", "transient"));
  }

  @Test
  void withNoLabelsThereAreNoUnits() {
    assertThat(solve(Meshes.square(0.5), "output.formats = ['html']\n" + STREAM).get(0))
        .doesNotContain("[");
  }

  @Test
  void aSolidOfRevolutionInTimeHasWholeTotals() {
    // 3 W for 2 s.
    List<String> shown =
        solve(
            Meshes.square(0.5),
            UNITS
                + """
                mesh.axisymmetric = true
                equation = { diffusion = 1, capacity = 1, initial = 300 }
                boundary = { top.supply = 3, '*'.radiation = { emissivity = 0, ambient = 300 } }
                time = { end = 2, outputs = 1, step = 1 }
                method.degree = 1
                """);
    assertThat(shown.get(0))
        .contains("t = 2 s", "total out [J]", "volume [m³]", "peak [K]", "at t [s]")
        .containsPattern("stored 6\\b[^,]* J,");
    assertThat(shown.get(1)).contains("capacity c [J/(m³ K)]", "total that enters 3 W", "flux [W]");
    assertThat(shown)
        .allSatisfy(
            text ->
                assertThat(text)
                    .contains("transient", "whole revolution", "Radiation is grey")
                    .doesNotContain("insulated", "slips"));
  }

  @Test
  void anInteriorGroupIsListedOnceAndAnExtremeHasItsPlace() {
    String shown =
        solve(
                Meshes.mesh(
                    """
                    Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {2, 0, 0};
                    Line(1) = {1, 2}; Line(2) = {2, 3};
                    Physical Curve("a") = {1}; Physical Curve("b") = {2}; Physical Point("seam") = {2};
                    """),
                UNITS
                    + "equation = { diffusion = 1, source = 2 }\nboundary.'*'.dirichlet = 'x / 2'")
            .get(0);
    // u = x (2.5 - x), which is greatest at x = 1.25.
    assertThat(shown.substring(shown.indexOf("Boundaries"), shown.indexOf("\nRegions")))
        .containsOnlyOnce("seam")
        .contains("flux through [W/m²]");
    assertThat(shown)
        .contains("perfect contact")
        .containsPattern("in b 1.5625[^(]*\\(1.25, 0, 0\\) 1\\b[^(]*\\(2, 0, 0\\)");
  }

  @Test
  void mistakesInTheLabelsAreNamed() {
    Cli run =
        Cli.run(
            "check",
            Cli.caseFile(
                Meshes.square(0.5), STREAM + "output = { range = [80, 20], units.lenght = 'm' }"));
    assertThat(run.err()).contains("output.range", "the lower first", "Did you mean 'length'?");
  }
}
