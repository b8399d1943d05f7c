package org.qtdg.mesh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.qtdg.geometry.Points;
import org.qtdg.geometry.Quadrature;
import org.qtdg.linalg.batch.Interleaving;
import org.qtdg.mesh.reference.Shape;

/**
 * The rules of many elements at once against those that each element maps through its shape
 * functions.
 */
class AffineRulesTest {
  private static final int COUNT = 8;
  private final Random random = new Random(3);

  /**
   * An image under a map with whole entries, so that no rounding bends it. Every other one is
   * mirrored.
   */
  private Element element(Shape shape, int index) {
    int d = shape.dimension();
    double[][] map = Points.zeros(d, d);
    for (int i = 0; i < d; i++) {
      Arrays.setAll(map[i], j -> random.nextInt(-1, 2));
      map[i][i] = i == 0 && index % 2 == 1 ? -4 : 3;
    }
    double[][] corners =
        Points.transpose(
            Arrays.stream(shape.vertices())
                .map(v -> Arrays.stream(v).asDoubleStream().toArray())
                .toArray(double[][]::new));
    double[] shift = random.ints(d, -9, 9).asDoubleStream().toArray();
    return new Element(
        shape,
        1,
        Points.transform(map, shift, corners),
        IntStream.range(0, shape.vertexCount()).toArray(),
        index);
  }

  private static void assertLane(Quadrature all, int lane, Quadrature expected) {
    assertThat(Interleaving.lane(all.weights(), lane, COUNT))
        .containsExactly(expected.weights(), within(1e-12));
    for (int k = 0; k < expected.x().length; k++) {
      assertThat(Interleaving.lane(all.x()[k], lane, COUNT))
          .containsExactly(expected.x()[k], within(1e-12));
    }
    for (int k = 0; k < expected.normals().length; k++) {
      assertThat(Interleaving.lane(all.normals()[k], lane, COUNT))
          .containsExactly(expected.normals()[k], within(1e-12));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"TRIANGLE", "QUADRANGLE", "TETRAHEDRON", "HEXAHEDRON", "PRISM", "PYRAMID"})
  void theyAreTheRulesOfEachElement(Shape shape) {
    Element[] elements =
        IntStream.range(0, COUNT).mapToObj(k -> element(shape, k)).toArray(Element[]::new);
    assertThat(elements).allMatch(Element::isAffine).anyMatch(Element::isMirrored);
    AffineRules rules = new AffineRules(elements);
    for (int degree = 1; degree < 6; degree++) {
      Quadrature inside = rules.inside(degree);
      List<Quadrature> sides = rules.onEachSide(degree);
      for (int lane = 0; lane < COUNT; lane++) {
        assertLane(inside, lane, elements[lane].quadrature(degree));
        for (int side = 0; side < shape.sides().length; side++) {
          assertLane(sides.get(side), lane, elements[lane].quadrature(side, degree));
        }
      }
    }
  }
}
