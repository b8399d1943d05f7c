package org.qtdg.mesh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qtdg.outcome.Outcome;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;

/** Sections that are revolved about the x axis. */
class AxisAlongXTest {
  private static Path rectangle(double inner, String more) {
    return Meshes.mesh(
        "SetFactory(\"OpenCASCADE\"); Mesh.MeshSizeMax = 0.4; Rectangle(1) = {-1, "
            + inner
            + ", 0, 2, 1};"
            + more);
  }

  /** In cylindrical coordinates r^2 - 2 x^2 is harmonic. The last mesh has an origin of its own. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"0 | ''", "1 | Rotate{{1, 0, 0}, {0, 0, 0}, Pi / 2}{Surface{1};}", "10 | ''"})
  void aHarmonicPolynomialIsExact(double inner, String more) {
    for (String source : List.of("0", "from-exact")) {
      Outcome outcome =
          Cases.solve(
              rectangle(inner, more),
              """
          mesh.axisymmetric = 'x'
          equation = { diffusion = 1, exact = 'y^2 + z^2 - 2 * x^2' }
          boundary.'*'.dirichlet = 'from-exact'
          """,
              "equation.source=" + source);
      assertThat(Cases.l2(outcome)).isLessThan(1e-7);
      assertThat(outcome.mesh().volume()).isCloseTo(2 * Math.PI * (2 * inner + 1), within(1e-10));
    }
  }

  @Test
  void aMeshAcrossTheAxisAndAnUnknownAxisAreRefused() {
    Cases.refused(rectangle(-0.5, ""), "mesh.axisymmetric = 'x'\n" + Cases.CUBIC, "y >= 0");
    Cases.refused(rectangle(0, ""), "mesh.axisymmetric = 'y'\n" + Cases.CUBIC, "x >= 0");
    Cases.refused(rectangle(0, ""), "mesh.axisymmetric = 'r'\n" + Cases.CUBIC, "the axis");
  }
}
