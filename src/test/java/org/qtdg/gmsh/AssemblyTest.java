package org.qtdg.gmsh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qtdg.api.Monitor;
import org.qtdg.base.Warning;
import org.qtdg.mesh.Group;
import org.qtdg.mesh.Mesh;
import org.qtdg.outcome.Outcome;
import org.qtdg.testing.Cases;
import org.qtdg.testing.StepFiles;
import org.qtdg.workflow.Workflow;

@Tag("current")
class AssemblyTest {
  /** A bar that is 1 wide and 2 high across the top of a slab, which it cuts in two, and a cap. */
  private static final String BRIDGE =
      "Box(1) = {0, 0, 0, 5, 2, 1}; Box(2) = {2, 0, 1, 1, 2, 2}; Box(3) = {2, 0, 3, 1, 2, 1};";

  private static final String STACK =
      "Box(1) = {0, 0, 0, 4, 4, 1}; Box(2) = {0, 0, 1, 4, 4, 1}; Box(3) = {0, 0, 2, 4, 4, 1};";

  private static final String ANY = "equation.diffusion = 1\nboundary.'*'.dirichlet = 0\n";

  private static Mesh mesh(Path file, String... overrides) {
    try (Workflow workflow = new Workflow(Monitor.SILENT, 1)) {
      return workflow.mesh(Cases.settings(file, ANY, overrides));
    }
  }

  private static double volume(Mesh mesh, String region) {
    return mesh.cells().stream()
        .filter(cell -> Group.names(cell.groups()).equals(List.of(region)))
        .mapToDouble(mesh::volume)
        .sum();
  }

  /** The area of each outer face, in millionths. */
  private static Map<Integer, Long> areas(Mesh mesh) {
    return mesh.boundaryFaces().stream()
        .collect(
            Collectors.groupingBy(
                face -> face.label().entity(),
                Collectors.collectingAndThen(
                    Collectors.summingDouble(face -> mesh.quadrature(face, 1).measure()),
                    area -> Math.round(1e6 * area))));
  }

  @Test
  void joinedSolidsConductInSeriesAndANumberMeansOneSolid() {
    Outcome outcome =
        Cases.solve(
            StepFiles.of(STACK, "base", "shim", "shim"),
            """
        method.degree = 1
        region = { plate = { parts = "B*", diffusion = 1 }, shim.diffusion = 2, 3.diffusion = 4 }
        boundary = { hot = { where = "z < 1e-9", dirichlet = 1 }, cold = { where = "z > 3 - 1e-9", dirichlet = 0 } }
        """);
    assertThat(Cases.flux(outcome, "cold")).isCloseTo(16 / 1.75, within(1e-8));
    assertThat(outcome.warnings()).isEmpty();
  }

  @Test
  void namesColoursAndNumbersSurviveJoiningAtAnySize() {
    Path file = StepFiles.coloured(StepFiles.of(BRIDGE, "slab", "bar"), 5, "1.,0.5019608,0.2");
    Mesh mesh = mesh(file);
    assertThat(mesh.parts().isConnected()).isTrue();
    assertThat(volume(mesh, "slab")).isCloseTo(10, within(1e-9));
    assertThat(volume(mesh, "bar")).isCloseTo(4, within(1e-9));
    assertThat(volume(mesh, "3")).isCloseTo(2, within(1e-9));
    Map<Integer, Long> areas = areas(mesh);
    assertThat(mesh.colours().values()).containsOnly("#ff8033");
    assertThat(mesh.colours().keySet().stream().filter(areas::containsKey).map(areas::get))
        .containsExactly(4_000_000L, 4_000_000L);
    assertThat(areas(mesh(file, "mesh.size=0.4"))).isEqualTo(areas);
  }

  @ParameterizedTest
  @ValueSource(strings = {"mesh.join=false", "mesh.glue=true"})
  void joiningCanBeTurnedOff(String key) {
    assertThat(mesh(StepFiles.of(STACK), key).parts().isConnected()).isFalse();
  }

  @Test
  void eachMistakeInPartsIsNamed() {
    Cases.refused(
        StepFiles.of(STACK, "base", "shim", "cap"),
        ANY
            + "region = { a.parts = ['s*', 'bolt*'], b.parts = ['shim', 'bsae', 'cap'], cap.source = 1 }",
        "'shim' is claimed by both 'a' and 'b'",
        "matches 'bolt*'",
        "Did you mean 'base'? The parts are: base, shim, cap.");
  }

  @Test
  void overlapsAndGapsAreNamedInTheScaledUnit() {
    Mesh mesh =
        mesh(
            StepFiles.of(
                "Box(1) = {0, 0, 0, 4, 4, 2}; Box(2) = {1, 1, 1, 1, 1, 2}; Box(3) = {0, 0, -1.02, 3, 3, 1}; Box(4) = {4.5, 0, 0, 1, 4, 2};",
                "block",
                "pin",
                "pad",
                "far"),
            "mesh.scale=1e-3");
    assertThat(volume(mesh, "pin")).isCloseTo(2e-9, within(1e-18));
    assertThat(volume(mesh, "block")).isCloseTo(31e-9, within(1e-18));
    assertThat(mesh.warnings().stream().map(Warning::message))
        .satisfiesExactly(
            text ->
                assertThat(text)
                    .contains("'pin' (part 2) overlaps 'block' (part 1) by a volume of 1e-9"),
            text ->
                assertThat(text)
                    .contains(
                        "'block' (part 1) and 'pad' (part 3) are 2e-5 apart. ",
                        "mesh.glue = 2.2e-5"));
  }

  @Test
  void aThinPipeMeshesWithNoSize() {
    Mesh mesh =
        mesh(
            StepFiles.of(
                "Cylinder(1) = {0, 0, 0, 0, 0, 10, 20}; Cylinder(2) = {0.2, 0, 0, 0, 0, 10, 19.4}; BooleanDifference(3) = { Volume{1}; Delete; }{ Volume{2}; Delete; };"));
    assertThat(mesh.volume()).isCloseTo(10 * Math.PI * (400 - 19.4 * 19.4), withinPercentage(0.01));
    assertThat(mesh.cellCount()).isLessThan(10_000);
    assertThat(mesh.warnings()).isEmpty();
  }

  @Test
  void looseFacesAreSewnIntoASolid() {
    assertThat(mesh(StepFiles.of("Box(1) = {0, 0, 0, 1, 2, 3}; Delete { Volume{1}; }")).volume())
        .isCloseTo(6, within(1e-9));
  }

  @Test
  void aSizeThatIsRefusedIsQuotedAsItWasGiven() {
    Cases.refused(
        StepFiles.of(STACK),
        ANY + "mesh.scale = 1e-3\nmesh.size = 2e-7",
        "is 0.004 across",
        "mesh.size = 2e-7");
  }
}
