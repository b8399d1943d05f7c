package org.qtdg.mesh.refine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qtdg.base.UnionFind;
import org.qtdg.mesh.Element;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Mesh;
import org.qtdg.mesh.topology.MeshBuilder;
import org.qtdg.outcome.Outcome;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;

class AgglomerationTest {
  @ParameterizedTest
  @CsvSource({
    "square, h = 0.03;, 1",
    "square, h = 0.03; quads = 1;, 37",
    "perforated, n = 3; radius = 0.1;, 50",
    "cube, h = 0.15;, 20",
    "cube, h = 0.2; cells = 3;, 9",
    "segment, h = 0.01;, 7"
  })
  void polytopesAreConnectedAndReproduceACubicWithBothSolvers(
      String script, String constants, int count) {
    Path file = Meshes.of(script, constants);
    Mesh fine = MeshBuilder.build(Meshes.read(file));
    Map<Element, Integer> index = new HashMap<>();
    fine.cells().forEach(cell -> index.put(cell.elements().get(0), index.size()));
    Mesh merged = Agglomeration.of(fine, count);
    assertThat(merged.cells())
        .hasSize(count)
        .allSatisfy(
            cell -> {
              Set<Integer> members =
                  cell.elements().stream().map(index::get).collect(Collectors.toSet());
              UnionFind parts = new UnionFind(index.size());
              members.forEach(
                  i ->
                      fine.cell(i).faces().stream()
                          .filter(face -> members.contains(face.neighbour()))
                          .forEach(face -> parts.join(i, face.neighbour())));
              assertThat(members.stream().map(parts::find).distinct()).hasSize(1);
            });
    assertThat(merged.faces(Face::isBoundary)).hasSameSizeAs(fine.faces(Face::isBoundary));
    for (String solver : List.of("direct", "iterative")) {
      Outcome outcome =
          Cases.solve(
              file,
              Cases.CUBIC,
              "mesh.agglomerate=" + count,
              "method.degree=5",
              "equation.source=from-exact",
              "solver.kind=" + solver);
      assertThat(Cases.l2(outcome)).isLessThan(1e-9);
      assertThat(outcome.solved().solver().iterations()).isLessThan(60);
    }
  }

  @Test
  void noPolytopeCrossesARegionsBorderAndGroupsAreKept() {
    Outcome outcome =
        Cases.solve(
            Meshes.mesh("h = 0.1;" + Meshes.TWO_SQUARES),
            Cases.RAMP,
            "region.a.diffusion=3",
            "mesh.agglomerate=1");
    assertThat(outcome.mesh().cells()).hasSize(2);
    assertThat(Cases.flux(outcome, "left")).isCloseTo(0.75, within(1e-10));
    assertThat(outcome.solved().measurements().boundaries().get("middle").values().mean())
        .isCloseTo(0.25, within(1e-10));
  }

  @Test
  void thePenaltyDoesNotGrowAsTheFacesShrink() {
    // An excessive penalty would lock the solution, and show in its error.
    double[] errors =
        DoubleStream.of(0.06, 0.015)
            .map(
                h ->
                    Cases.l2(
                        Cases.solve(
                            Meshes.square(h),
                            Cases.CUBIC,
                            "equation.exact=exp(3*x) * cos(3*y)",
                            "mesh.agglomerate=16",
                            "method.degree=4")))
            .toArray();
    assertThat(errors[1]).isLessThan(2 * errors[0]).isLessThan(2e-3);
  }

  @Test
  void periodicFacesAreJoinedBetweenPolytopes() {
    Outcome outcome =
        Cases.solve(
            Meshes.of("square", "periodic = 1;"),
            """
        equation = { diffusion = 1, source = "from-exact", exact = "sin(2*pi*x + 1) * y" }
        boundary = { right.periodic = "left", "*".dirichlet = "from-exact" }
        method = { degree = 9, space = "embedded-trefftz" }
        mesh.agglomerate = 9
        """);
    assertThat(Cases.l2(outcome)).isLessThan(1e-6);
  }
}
