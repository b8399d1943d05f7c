package org.qtdg.linalg.dense;

import org.qtdg.linalg.Matrix;

/**
 * C = op(A) B, where each entry is summed in the order of its terms. So all implementations agree
 * to the last bit.
 */
interface Product {
  /** Returns the least number of columns that C may have. */
  int width();

  void multiply(Matrix a, boolean transposeA, Matrix b, Matrix c);
}
