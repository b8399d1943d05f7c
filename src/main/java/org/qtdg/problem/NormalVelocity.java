package org.qtdg.problem;

import org.qtdg.geometry.Quadrature;
import org.qtdg.linalg.Vectors;

/**
 * How the flow crosses a boundary face.
 *
 * @param across beta . n at each point of the rule
 * @param speed the greatest speed on the face and at the cell's centre
 * @param normalError the angle by which the faceting of a curved wall may have turned n
 */
public record NormalVelocity(Quadrature rule, double[] across, double speed, double normalError) {

  /** A normal component below this share of the speed is noise: about the root of rounding. */
  private static final double ROUNDING = 1e-8;

  /** -1 where the flow enters at point q, 1 where it leaves, and 0 where it is tangential. */
  public int sign(int q) {
    return Math.abs(across[q]) <= negligible() ? 0 : across[q] < 0 ? -1 : 1;
  }

  /** Up to this size, beta . n is rounding or comes from the faceting. */
  public double negligible() {
    return (ROUNDING + normalError) * speed;
  }

  /** Whether more enters than leaves, even if n is off by this angle. */
  boolean enters(double angle) {
    return rule.integral(across) < -(ROUNDING + angle) * speed * rule.measure();
  }

  /** Whether the flow may be running along the true wall. */
  public boolean isTangential() {
    return Vectors.largest(across) <= negligible();
  }

  boolean entersClearly() {
    return enters(normalError);
  }
}
