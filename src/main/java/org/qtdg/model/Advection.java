package org.qtdg.model;

import java.util.function.Supplier;
import org.qtdg.expr.Expr;

/**
 * The form of the advection term. The scheme always discretises div(beta u), and the forms differ
 * only where fluid appears or vanishes.
 */
public enum Advection {
  /** div(beta u): fluid that appears carries no u, and so dilutes what is there. */
  CONSERVATIVE,
  /** beta . grad u: fluid that appears or vanishes carries the local u. */
  CONVECTIVE;

  /** Whether the flux beta u is conserved where the flow itself is not. */
  public boolean conservesFlux() {
    return this == CONSERVATIVE;
  }

  /** The reaction to go with div(beta u), since beta . grad u = div(beta u) - u div beta. */
  public Expr reaction(Expr sigma, Supplier<Expr> divergence) {
    return conservesFlux() ? sigma : sigma.minus(divergence.get());
  }

  /**
   * The part of a jump across a face, in beta . n or in beta u . n, that diffusion must balance.
   */
  public double unbalanced(double jump) {
    return conservesFlux() ? jump : 0;
  }

  /** The beta . n in a cell's upwind flux, given its own value and the mean of both sides. */
  public double upwindVelocity(double own, double mean) {
    return conservesFlux() ? mean : own;
  }

  /**
   * What is added to the {@link #reaction} to give a margin of stability. Half of div beta gives
   * coercivity. The convective form also has a maximum principle wherever the user's sigma is not
   * negative.
   */
  public double stabilisingPart(double divergence) {
    return conservesFlux() ? divergence / 2 : Math.max(divergence, divergence / 2);
  }

  /** How the equation goes on in a report, after "div(-K grad u". */
  public String notation() {
    return conservesFlux() ? " + \u03B2u)" : ") + \u03B2\u00B7\u2207u";
  }
}
