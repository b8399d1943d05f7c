package org.qtdg.time;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.qtdg.linalg.Vectors;

class TableauTest {
  static Stream<Tableau> all() {
    return Stream.of(Tableau.ESDIRK, Tableau.SDIRK);
  }

  @ParameterizedTest
  @MethodSource("all")
  void meetsButchersConditions(Tableau tableau) {
    double[] c = IntStream.range(0, tableau.stages()).mapToDouble(tableau::node).toArray();
    double[] ac = Arrays.stream(tableau.a()).mapToDouble(row -> Vectors.dot(row, c)).toArray();
    for (double[] b : List.of(tableau.weights(), tableau.embedded())) {
      assertThat(Arrays.stream(b).sum()).isCloseTo(1, within(1e-14));
      assertThat(Vectors.dot(b, c)).isCloseTo(0.5, within(1e-14));
    }
    assertThat(Vectors.dot(tableau.weights(), Vectors.product(c, c)))
        .isCloseTo(1.0 / 3, within(1e-14));
    assertThat(Vectors.dot(tableau.weights(), ac)).isCloseTo(1.0 / 6, within(1e-14));
  }

  @ParameterizedTest
  @MethodSource("all")
  void dampsAStiffModeAtOnce(Tableau tableau) {
    double z = -1e8;
    double[] stages = new double[tableau.stages()];
    for (int i = 0; i < stages.length; i++) {
      stages[i] = (1 + z * Vectors.dot(tableau.a()[i], stages)) / (1 - z * tableau.a()[i][i]);
    }
    assertThat(stages[stages.length - 1]).isCloseTo(0, within(1e-6));
  }
}
