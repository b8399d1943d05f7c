package org.qtdg.mesh;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;

class BadMeshTest {
  /**
   * An MSH 2.2 file of planar nodes "x y" and elements "type node node ...", each list split by
   * commas.
   */
  private static Path msh(String nodes, String elements) {
    StringBuilder text = new StringBuilder("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n");
    String[] points = nodes.split(", ", -1);
    text.append(points.length).append('\n');
    IntStream.range(0, points.length)
        .forEach(i -> text.append(i + 1).append(' ').append(points[i]).append(" 0\n"));
    String[] cells = elements.split(", ", -1);
    text.append("$EndNodes\n$Elements\n").append(cells.length).append('\n');
    IntStream.range(0, cells.length)
        .forEach(
            i ->
                text.append(70 + i)
                    .append(' ')
                    .append(cells[i].replaceFirst(" ", " 0 "))
                    .append('\n'));
    return Meshes.file("bad.msh", text + "$EndElements\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      0 0, 1 0, 0 1, 2 0 | 2 1 2 3, 2 1 2 4 | element 71 (a triangle at (1, 0)) is degenerate
      0 0, 1 0, 0 1, 1.2 1 | 3 1 2 3 4 | is tangled
      0 0, 1 0, 0 1, 0.5 0.9, 0.5 0.5, 0 0.5 | 9 1 2 3 4 5 6 | HighOrderOptimize
      0 0, 1 0, 0 1, 0.5 0.2 | 2 1 2 3, 2 2 1 4 | overlaps its neighbour
      0 0, 1 0, 0 1, 0 -1, 1 -2 | 2 1 2 3, 2 1 2 4, 2 1 2 5 | overlap
      0 0, 1 0, 0 1 | 1 1 2, 1 2 3, 1 3 1 | Physical Surface
      0 0, 1 0, 0 1 | 2 1 2 4 | uses node 4
      0 0, 1 0, nan 1 | 2 1 2 3 | line 8
      0 0 | 15 1 | no cells
      """)
  void isRefusedWithItsCauseAndPlace(String nodes, String elements, String message) {
    Cases.refused(msh(nodes, elements), Cases.CUBIC, "bad.msh", message);
  }

  @Test
  void aFaceOfThreeCellsIsNamedAsSuch() {
    Cases.refused(
        msh("0 0, 1 0, 0 1, 0 -1, 1 2", "2 1 2 3, 2 1 2 4, 2 1 2 5"),
        Cases.CUBIC,
        "shared by three cells",
        "(0.5, 0)");
    Cases.refused(
        msh("0 0, 1 0, 0 1, 0 -1, 1 2", "2 1 2 3, 2 1 2 5, 2 1 2 4"),
        Cases.CUBIC,
        "shared by three cells");
  }

  @Test
  void anOutlineOrASurfaceInSpaceIsNotSolvedOn() {
    Cases.refused(
        Meshes.mesh(Meshes.script("square", "") + "Delete Physicals; Physical Curve(1) = {1};"),
        Cases.CUBIC,
        "Physical Surface");
    Cases.refused(
        Meshes.mesh("SetFactory(\"OpenCASCADE\"); Sphere(1) = {0, 0, 0, 1}; Delete { Volume{1}; }"),
        Cases.CUBIC,
        "not planar");
  }

  @Test
  void saveAllInTheOldFormatIsExplained() {
    Cases.refused(
        Meshes.mesh(Meshes.script("square", "h = 0.5;"), "-format", "msh22", "-save_all"),
        Cases.RAMP,
        "SaveAll",
        "left");
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.25, 0.1})
  void partsThatTouchWithoutSharingNodesAreReported(double secondSize) {
    Path mesh =
        Meshes.mesh(
            "SetFactory(\"OpenCASCADE\"); Rectangle(1) = {0, 0, 0, 1, 1}; Rectangle(2) = {1, 0, 0, 1, 1}; MeshSize{1:4} = 0.25; MeshSize{5:8} = "
                + secondSize
                + ";");
    assertThat(Cases.codes(Cases.solve(mesh, Cases.CUBIC))).containsExactly("unmerged-interface");
    Cases.refused(
        mesh,
        "equation.diffusion = 1\nboundary.left = { where = 'x < 1e-9', dirichlet = 1 }",
        "separate part",
        "Coherence");
  }
}
