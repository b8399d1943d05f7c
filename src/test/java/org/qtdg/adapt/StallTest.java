package org.qtdg.adapt;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.junit.jupiter.api.Test;

class StallTest {
  private static boolean givesUp(double... excesses) {
    StallDetector stall = new StallDetector();
    return Arrays.stream(excesses).anyMatch(excess -> stall.after(excess, 1, 0.01).isPresent());
  }

  @Test
  void progressCountsFromALeap() {
    assertThat(givesUp(100, 14, 1e7, 1e6, 1e5, 1e4, 2000, 260, 40, 20)).isFalse();
    assertThat(givesUp(100, 14, 15, 14, 16, 14, 15, 14, 15, 14)).isTrue();
  }
}
