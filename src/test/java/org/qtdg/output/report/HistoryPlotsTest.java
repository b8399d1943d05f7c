package org.qtdg.output.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class HistoryPlotsTest {
  private static final double[] TIMES =
      IntStream.rangeClosed(0, 100_000).mapToDouble(i -> i / 1e5).toArray();

  @Test
  void aLongHistoryIsThinnedWithoutLosingItsPeaks() {
    double[] values = Arrays.stream(TIMES).map(t -> Math.sin(9000 * t)).toArray();
    values[12_345] = 7;
    values[12_346] = Double.NaN;
    values[77_777] = -3;
    assertThat(HistoryPlots.thinned(TIMES, values, 0))
        .hasSizeLessThan(2100)
        .isSorted()
        .contains(0, 12_345, 77_777, 100_000);
  }

  @Test
  void onlyASpikeAtTheStartIsLeftOffTheScale() {
    // A tenth of the integral of 1 / sqrt(t) has passed at t = 0.01.
    double[] sudden = Arrays.stream(TIMES).map(t -> -1 / Math.sqrt(t + 1e-9)).toArray();
    assertThat(TIMES[HistoryPlots.afterSpike(TIMES, sudden)]).isBetween(0.009, 0.012);
    double[] decay = Arrays.stream(TIMES).map(t -> Math.exp(-500 * t)).toArray();
    assertThat(HistoryPlots.afterSpike(TIMES, decay)).isZero();
    sudden[50_000] = sudden[0] / 2;
    assertThat(HistoryPlots.afterSpike(TIMES, sudden)).isZero();
  }
}
