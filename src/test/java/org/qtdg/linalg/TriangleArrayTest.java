package org.qtdg.linalg;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qtdg.base.Workers;

class TriangleArrayTest {
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void everyCornerActsAsThatOfTheWholeMatrix(boolean single) {
    Matrix whole = new Matrix(new double[] {1, 2, 3, 2, 5, 7, 3, 7, 11}, 3, 3);
    double[] x = {0, 1, 10, 100};
    try (Workers workers = new Workers(1)) {
      Blocks triangles =
          single ? new FloatTriangleArray(2, 3, 4, workers) : new TriangleArray(2, 3, workers);
      triangles.set(1, whole);
      assertThat(triangles.get(1).data).isEqualTo(whole.data);
      for (int height = 1; height <= 3; height++) {
        for (int width = 1; width <= 3; width++) {
          double[] expected = new double[5];
          double[] y = new double[5];
          whole.block(0, 0, height, width).multiplyAdd(2, x, 1, expected, 2);
          triangles.multiplyAdd(1, false, height, width, 2, x, 1, y, 2);
          assertThat(y).isEqualTo(expected);
        }
      }
    }
  }
}
