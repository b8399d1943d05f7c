package org.qtdg.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.api.Test;

class ExtrapolationTest {
  @Test
  void findsTheLimitAndRateForUnevenSteps() {
    double[] h = {1, 0.3, 0.2, 0.05};
    Extrapolation found =
        Extrapolation.of(h, Arrays.stream(h).map(size -> 7 - 3 * Math.pow(size, 2.5)).toArray());
    assertThat(found.limit()).isCloseTo(7, within(1e-9));
    assertThat(found.rate()).isCloseTo(2.5, within(1e-7));
  }

  @Test
  void givesNoLimitForValuesThatOscillateOrDrift() {
    assertThat(Extrapolation.of(new double[] {1, 0.5, 0.25}, new double[] {1, 2, 1.9}).limit())
        .isNaN();
    assertThat(Extrapolation.of(new double[] {1, 0.5, 0.25}, new double[] {1, 2, 3}).limit())
        .isNaN();
  }
}
