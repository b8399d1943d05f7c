package org.qtdg.output.picture;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class TicksTest {
  @Test
  void aLevelAtWhichMostOfTheFieldRestsGetsNoContour() {
    Ticks scale = Ticks.over(14, 55, 4);
    assertThat(scale.sparing(new double[] {20, 20.01, 50, Double.NaN}).contours())
        .containsExactly(30, 40, 50);
    assertThat(scale.sparing(new double[] {20, 25, 50}).contours()).containsExactly(20, 30, 40, 50);
  }
}
