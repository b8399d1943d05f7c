package org.qtdg.space;

import org.qtdg.expr.Monomials;

/** The conditions that L v = f puts on the polynomials v of degree p in a cell. */
public enum SpaceKind {
  /** The Taylor polynomial of order p - 2 of L v - f vanishes at the barycentre. */
  QUASI_TREFFTZ,
  /** L v - f is orthogonal to the polynomials of degree p - 2. */
  EMBEDDED_TREFFTZ,
  /** There are no constraints, so the space holds all polynomials of degree p. */
  POLYNOMIAL;

  /** The number of unknowns in a cell. */
  public int size(int dimension, int degree) {
    return Monomials.count(dimension, degree)
        - (this == POLYNOMIAL ? 0 : Monomials.count(dimension, degree - 2));
  }
}
