package org.qtdg.linalg;

/**
 * The answer of a linear solver.
 *
 * @param kind the solver's name
 * @param iterations Krylov steps, or steps of refinement after a factorisation
 * @param residual the true |b - A x| / |b|
 */
public record Solved(double[] x, String kind, int iterations, double residual) {
  private static final double UNTRUSTWORTHY = 1e-3;

  /** How the solve went, without the unknowns, which are large. */
  public Solved withoutX() {
    return new Solved(new double[0], kind, iterations, residual);
  }

  /**
   * Whether an x whose residual will fall no further can be trusted. Rounding holds the residual up
   * where K varies hugely; the last correction, relative to x, is then the better measure of the
   * error.
   */
  public static boolean hasSettled(double residual, double correction) {
    return residual < UNTRUSTWORTHY && correction < UNTRUSTWORTHY;
  }
}
