package org.qtdg.mesh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.qtdg.geometry.Points;
import org.qtdg.mesh.reference.Lattice;
import org.qtdg.mesh.reference.ReferencePoints;
import org.qtdg.mesh.reference.Serendipity;
import org.qtdg.mesh.reference.Shape;
import org.qtdg.mesh.topology.MeshBuilder;
import org.qtdg.outcome.Outcome;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;

@Tag("current")
class GeometryTest {
  @ParameterizedTest
  @CsvSource({
    "SEGMENT, 1",
    "TRIANGLE, 2",
    "QUADRANGLE, 1",
    "TETRAHEDRON, 3",
    "HEXAHEDRON, 1",
    "PRISM, 2",
    "PYRAMID, 0"
  })
  void gaussRulesAreExactToTheirDegree(Shape shape, int simplexDimension) {
    for (int n = 1; n <= 16; n++) {
      ReferencePoints rule = ReferencePoints.gauss(shape, ReferencePoints.INSIDE, n);
      int power = 2 * n - 1;
      // The integral of x^k is k! / (k + d)! on a simplex, and 1 / ((k + 1) (k + 3)) on the
      // pyramid.
      double exact =
          shape == Shape.PYRAMID
              ? 1.0 / (power + 1) / (power + 3)
              : IntStream.rangeClosed(1, simplexDimension)
                  .mapToDouble(k -> 1.0 / (power + k))
                  .reduce(1, (a, b) -> a * b);
      assertThat(
              Points.dot(
                  rule.weights, Arrays.stream(rule.x[0]).map(x -> Math.pow(x, power)).toArray()))
          .isCloseTo(exact, withinPercentage(1e-11));
    }
  }

  static Stream<Arguments> curved() {
    return Meshes.curvedShapes()
        .flatMap(
            constants ->
                Stream.of(2, 3, 4)
                    .flatMap(
                        order ->
                            Stream.of(0, 1)
                                .map(incomplete -> Arguments.of(constants, order, incomplete))));
  }

  /** Gmsh's own integral of the Jacobian is no reference: its rule for pyramids is wrong in 4.8. */
  @ParameterizedTest
  @MethodSource("curved")
  void curvedCellsFillTheRingAndReproduceACubic(String constants, int order, int incomplete) {
    Path file =
        Meshes.of(
            "ring",
            constants
                + "Mesh.ElementOrder = "
                + order
                + "; Mesh.SecondOrderIncomplete = "
                + incomplete
                + ";");
    double degrees =
        constants.contains("angle")
            ? Double.parseDouble(constants.replaceAll(".*angle = (\\d+).*", "$1"))
            : 90;
    Outcome outcome = Cases.solve(file, Cases.CUBIC);
    // Straight cells would miss by several per cent; faces with nodes on their edges alone, by a
    // little.
    assertThat(outcome.mesh().volume())
        .isCloseTo(
            1.5 * Math.toRadians(degrees),
            withinPercentage(order < 4 || incomplete == 1 ? 0.3 : 2e-3));
    assertThat(Cases.l2(outcome)).isLessThan(1e-7);
  }

  @Test
  void serendipityCellsOfSecondOrderHaveTheTextbookMap() {
    double[][] skeleton = Lattice.coordinates(Lattice.of(Shape.QUADRANGLE, 2).subList(0, 8), 2);
    skeleton[1][4] = -0.2;
    // The function of a mid-side node is 1/2 at the centre.
    assertThat(Points.column(Serendipity.complete(Shape.QUADRANGLE, 2, skeleton), 8))
        .containsExactly(new double[] {0.5, 0.4}, within(1e-14));
  }

  @Test
  void theLocatorFindsPointsInsideOnVerticesAndOnTheTrueWall() {
    PointLocator locator =
        new PointLocator(MeshBuilder.build(Meshes.read(Meshes.of("ring", "h = 0.25;"))));
    for (int degrees = 0; degrees <= 90; degrees++) {
      double c = Math.cos(Math.toRadians(degrees));
      double s = Math.sin(Math.toRadians(degrees));
      for (double r : new double[] {1, 1.37, 2}) {
        assertThat(locator.cellsAt(new double[] {r * c, r * s, 0})).isNotEmpty();
      }
      assertThat(locator.cellsAt(new double[] {2.03 * c, 2.03 * s, 0})).isEmpty();
    }
    assertThat(locator.cellsAt(new double[] {1.5, -0.002, 0})).isEmpty();
    assertThat(locator.cellsAt(new double[] {1.2, 0.5, 0.1})).isEmpty();
    assertThat(locator.cellsAt(new double[] {1.5, 0, 0})).hasSizeGreaterThan(1);
  }
}
