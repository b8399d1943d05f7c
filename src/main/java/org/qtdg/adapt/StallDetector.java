package org.qtdg.adapt;

import java.util.Optional;

/** Tells when refining has stopped helping. */
public final class StallDetector {
  /** So many steps without progress mean that rounding has the last word, if the error is small. */
  private static final int PATIENCE = 3;

  private static final double SMALL = 1e-5;

  /** A large error stands still until the cells are as thin as a layer. */
  private static final int PATIENCE_FOR_A_LAYER = 12;

  private static final double LARGE = 0.1;

  private static final double LEAP = 30;

  private double last = Double.POSITIVE_INFINITY;
  private double least = Double.POSITIVE_INFINITY;
  private int idle;

  /**
   * The cause, if it is time to give up.
   *
   * @param excess by what factor the error is too large
   * @param curable the share of the error in cells that can still be cut
   * @param estimate the relative error in the energy norm
   */
  public Optional<String> after(double excess, double curable, double estimate) {
    // A leap shows that a forecast was wrong, and progress counts from there.
    least = excess > LEAP * last ? Double.POSITIVE_INFINITY : least;
    last = excess;
    idle = excess * curable < 0.9 * least ? 0 : idle + 1;
    least = Math.min(least, excess * curable);
    if ((excess * curable < 1 && excess * (1 - curable) > 1)
        || idle > (estimate > LARGE ? PATIENCE_FOR_A_LAYER : 2 * PATIENCE)) {
      return Optional.of(
          "refining no longer helps, as at a jump in the boundary values: see the 'estimate' field.");
    }
    return idle > PATIENCE && estimate < SMALL
        ? Optional.of(
            "refining no longer helps. Rounding, solver.tolerance or the shape of the cells sets a limit: ask for less, or raise mesh.order.")
        : Optional.empty();
  }
}
