package org.qtdg.mesh.refine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.qtdg.api.Monitor;
import org.qtdg.mesh.Mesh;
import org.qtdg.mesh.topology.MeshBuilder;
import org.qtdg.outcome.Outcome;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;
import org.qtdg.workflow.Workflow;

class SubdivisionTest {
  private static Outcome solveSplit(Path file) {
    Mesh mesh = MeshBuilder.build(Meshes.read(file));
    MeshRefiner subdivision = new MeshRefiner(mesh);
    Random random = new Random(6);
    subdivision.split(cell -> cell % 3 == 0 ? CellCut.HALVE : CellCut.NONE);
    // The second pass leaves sides that face pieces two levels finer.
    Mesh halved =
        subdivision.split(
            cell -> random.nextInt(12) == 0 || cell == 0 ? CellCut.HALVE : CellCut.NONE);
    // Slices in all directions leave sides that only overlap.
    Mesh split =
        subdivision.split(
            cell ->
                new CellCut(
                    random.nextBoolean() ? CellCut.Style.SLICE : CellCut.Style.PEEL,
                    Arrays.stream(halved.cell(cell).elements().get(0).vertices)
                        .filter(vertex -> random.nextBoolean())
                        .boxed()
                        .collect(Collectors.toSet()),
                    random.nextInt(3) / 2 * 2));
    assertThat(split.cells().size()).isGreaterThan(mesh.cells().size() + 1);
    assertThat(split.volume()).isCloseTo(mesh.volume(), withinPercentage(1e-5));
    try (Workflow workflow = new Workflow(Monitor.SILENT, 2)) {
      return workflow.solve(
          Cases.settings(file, Cases.CUBIC, "equation.source=from-exact", "solver.kind=direct"),
          split);
    }
  }

  @ParameterizedTest
  @MethodSource("org.qtdg.testing.Meshes#shapes")
  void hangingFacesKeepACubicAndTheGroups(String script, String constants) {
    Outcome outcome = solveSplit(Meshes.of(script, constants));
    assertThat(Cases.errors(outcome).max()).isLessThan(1e-10);
    assertThat(outcome.warnings()).isEmpty();
    assertThat(outcome.caseCheck().inflow().rows())
        .allSatisfy(
            row ->
                assertThat(row.measure())
                    .isCloseTo(row.name().equals("sides") ? 4 : 1, within(1e-10)));
  }

  @ParameterizedTest
  @MethodSource("org.qtdg.testing.Meshes#curvedShapes")
  void curvedCellsStayCurved(String constants) {
    assertThat(Cases.l2(solveSplit(Meshes.of("ring", constants + "Mesh.ElementOrder = 2;"))))
        .isLessThan(1e-7);
  }
}
