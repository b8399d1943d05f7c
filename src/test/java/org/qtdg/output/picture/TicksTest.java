package org.qtdg.output.picture;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TicksTest {
  @Test
  void aLevelAtWhichPartOfTheFieldRestsGetsNoContour() {
    Ticks scale = Ticks.over(14, 55, 4);
    double[] ramp = IntStream.range(0, 1000).mapToDouble(i -> 14 + 0.041 * i).toArray();
    double[] water = IntStream.range(0, 400).mapToDouble(i -> 20 + 0.01 * Math.sin(i)).toArray();
    double[] steam = Arrays.stream(water).map(u -> u + 20).toArray();
    assertThat(scale.sparing(new double[][] {ramp, {Double.NaN}}).contours())
        .containsExactly(20, 30, 40, 50);
    assertThat(scale.sparing(new double[][] {ramp, water, steam}).contours())
        .containsExactly(30, 50);
  }
}
