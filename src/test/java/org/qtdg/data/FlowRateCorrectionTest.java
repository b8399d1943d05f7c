package org.qtdg.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qtdg.casefile.Keys;
import org.qtdg.outcome.Outcome;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;

class FlowRateCorrectionTest {
  /**
   * A parabolic flow of rate 1 in 2 by 8 cells, with point values as a finite-volume code exports
   * them.
   */
  private static String duct(String type) {
    double[] means = new double[8];
    Arrays.setAll(means, j -> (3 * (2 * j + 1) - (3 * j * j + 3 * j + 1) / 4.0) / 8);
    StringBuilder points = new StringBuilder();
    StringBuilder onPoints = new StringBuilder();
    for (int node = 0; node < 27; node++) {
      int j = node / 3;
      points.append(node % 3 / 2.0 + " " + j / 8.0 + " 0\n");
      onPoints.append((j % 8 == 0 ? 0 : (means[j - 1] + means[j]) / 2) + " 0 0\n");
    }
    StringBuilder cells = new StringBuilder();
    StringBuilder onCells = new StringBuilder();
    for (int cell = 0; cell < 16; cell++) {
      int first = cell / 2 * 3 + cell % 2;
      cells.append("4 %s %s %s %s\n".formatted(first, first + 1, first + 4, first + 3));
      onCells.append(means[cell / 2] + " 0 0\n");
    }
    return "# vtk DataFile Version 2.0\nduct\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 27 double\n%sCELLS 16 80\n%sCELL_TYPES 16\n%s\nCELL_DATA 16\nVECTORS U double\n%sPOINT_DATA 27\nVECTORS U double\n%s"
        .formatted(points, cells, type.repeat(16), onCells, onPoints);
  }

  @ParameterizedTest
  @ValueSource(strings = {"9 ", "7 "})
  void theFlowRateOfTheCellsIsKeptInQuadrilateralsAndPolygons(String type) {
    Path file = Meshes.file("duct.vtk", duct(type));
    Outcome outcome =
        Cases.solve(
            Meshes.square(0.25),
            "equation = { diffusion = 1, velocity = 'U' }\nboundary.left.dirichlet = 1",
            "data.U.file=" + Keys.string(file.toString()));
    assertThat(Cases.flux(outcome, "right")).isCloseTo(1, within(2e-3));
    assertThat(outcome.remarks())
        .anyMatch(line -> line.contains("to keep the flow rate of its cell values"));
  }
}
