package org.qtdg.linalg.iterative;

/** An approximate inverse of a matrix A. */
interface Preconditioner {
  /** Fills in x, which is about A^-1 r, and A x, most of which is a by-product. */
  void apply(double[] r, double[] x, double[] product);
}
