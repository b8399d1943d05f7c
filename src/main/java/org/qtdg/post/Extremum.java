package org.qtdg.post;

import java.io.Serializable;

/**
 * The least or the greatest value of a function, and its place.
 *
 * @param point in the user's three coordinates
 * @param infinite whether the true one is infinite, as at a point source. The value is then the
 *     mesh's
 */
public record Extremum(double value, double[] point, int cell, boolean infinite)
    implements Serializable {
  /** That of an empty set, or of one that was not searched. */
  static final Extremum NONE =
      new Extremum(Double.NaN, new double[] {Double.NaN, Double.NaN, Double.NaN}, -1, false);

  /** The greater of two for a sign of 1, and the less for -1. In a tie it is this one. */
  Extremum or(Extremum other, int sign) {
    if (other.cell < 0) {
      return this;
    }
    Extremum best = cell < 0 || sign * other.value > sign * value ? other : this;
    return new Extremum(best.value, best.point, best.cell, infinite || other.infinite);
  }
}
