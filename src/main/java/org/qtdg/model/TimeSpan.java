package org.qtdg.model;

import java.util.stream.IntStream;

/**
 * The times of a transient problem.
 *
 * @param startsSteady whether u starts from the steady state for the data at the start
 */
public record TimeSpan(double start, double end, boolean startsSteady) {
  /**
   * So many times after the start are checked. They catch whatever lasts for a sixth of the span.
   */
  private static final int SAMPLES = 8;

  /**
   * Rising times after the start at which data are checked. Their shares of the span are multiples
   * of the golden ratio, so that no period hides a change.
   */
  public double[] samples() {
    return IntStream.rangeClosed(1, SAMPLES)
        .mapToDouble(k -> start + (end - start) * ((k * (Math.sqrt(5) - 1) / 2) % 1))
        .sorted()
        .toArray();
  }
}
