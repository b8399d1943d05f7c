package org.qtdg.adapt;

import java.util.Optional;

/** Detects that adaptive refinement no longer reduces the error. Its limits are heuristics. */
public final class StallDetector {
  /** After this many idle steps, an estimate below SMALL is taken to be limited by rounding. */
  private static final int PATIENCE = 3;

  private static final double SMALL = 1e-5;

  /** An estimate above LARGE gets more steps, since it falls only once a layer is resolved. */
  private static final int PATIENCE_FOR_A_LAYER = 12;

  private static final double LARGE = 0.1;

  /** A rise by this factor shows that the earlier estimates were too low. */
  private static final double LEAP = 30;

  /** A step is idle unless it brings the error below this share of the least so far. */
  private static final double PROGRESS = 0.9;

  private double last = Double.POSITIVE_INFINITY;
  private double least = Double.POSITIVE_INFINITY;
  private int idle;

  /**
   * Records a step, and returns the reason to stop if there is one.
   *
   * @param excess by what factor the error is too large
   * @param refinableShare the share of the error in cells that can still be cut
   * @param estimate the relative error in the energy norm
   */
  public Optional<String> after(double excess, double refinableShare, double estimate) {

    least = excess > LEAP * last ? Double.POSITIVE_INFINITY : least;
    last = excess;
    idle = excess * refinableShare < PROGRESS * least ? 0 : idle + 1;
    least = Math.min(least, excess * refinableShare);
    if ((excess * refinableShare < 1 && excess * (1 - refinableShare) > 1)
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
