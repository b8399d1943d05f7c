package org.qtdg.output.picture;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;

/** The values at the points of a picture at one time, as 16 bits each within their own range. */
record Snapshot(double time, double low, double high, char[] levels) {
  private static final char OUTSIDE = Character.MAX_VALUE;
  private static final int STEPS = OUTSIDE - 1;

  static Snapshot of(double time, double[] values) {
    DoubleSummaryStatistics range =
        Arrays.stream(values).filter(Double::isFinite).summaryStatistics();
    double span = range.getMax() - range.getMin();
    char[] levels = new char[values.length];
    for (int i = 0; i < levels.length; i++) {
      double share = span > 0 ? (values[i] - range.getMin()) / span : 0;
      levels[i] = Double.isFinite(values[i]) ? (char) Math.round(STEPS * share) : OUTSIDE;
    }
    return new Snapshot(time, range.getMin(), range.getMax(), levels);
  }

  double[] values() {
    double[] values = new double[levels.length];
    Arrays.setAll(
        values, i -> levels[i] == OUTSIDE ? Double.NaN : low + (high - low) * levels[i] / STEPS);
    return values;
  }
}
