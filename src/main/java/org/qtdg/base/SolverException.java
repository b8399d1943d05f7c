package org.qtdg.base;

/** The linear system is singular, did not converge, or does not fit in memory. */
public final class SolverException extends RuntimeException {
  public SolverException(String message) {
    super(message);
  }
}
