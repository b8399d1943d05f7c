package org.qtdg.linalg.batch;

import org.qtdg.base.Hot;
import org.qtdg.linalg.Matrix;

/**
 * The loops along rows that do the arithmetic of a {@link SingleMatrix}, apart from its matrix
 * products.
 */
@Hot
final class RowLoops {
  private RowLoops() {}

  /** Sets a row of C to A_i X_k, entry by entry. */
  static void setProduct(Matrix c, int row, Matrix a, int i, Matrix x, int k) {
    double[] to = c.data;
    double[] left = a.data;
    double[] right = x.data;
    int at = c.row(row);
    int inA = a.row(i);
    int inX = x.row(k);
    for (int j = 0; j < c.columns; j++) {
      to[at + j] = left[inA + j] * right[inX + j];
    }
  }

  /** Sets a row of C to A_i X_k + B_i Y_k, entry by entry. */
  static void setProducts(Matrix c, int row, Matrix a, Matrix b, int i, Matrix x, Matrix y, int k) {
    int at = c.row(row);
    int inA = a.row(i);
    int inB = b.row(i);
    int inX = x.row(k);
    int inY = y.row(k);
    for (int j = 0; j < c.columns; j++) {
      c.data[at + j] = a.data[inA + j] * x.data[inX + j] + b.data[inB + j] * y.data[inY + j];
    }
  }

  /** Sets row i of C to that of A + factor B. */
  static void setSum(Matrix c, int i, Matrix a, double factor, Matrix b) {
    int at = c.row(i);
    int inA = a.row(i);
    int inB = b.row(i);
    for (int j = 0; j < c.columns; j++) {
      c.data[at + j] = a.data[inA + j] + factor * b.data[inB + j];
    }
  }

  /** Sets row i of C to the entries of that of A which have these indices. */
  static void select(Matrix c, int i, Matrix a, int[] indices) {
    int at = c.row(i);
    int inA = a.row(i);
    for (int j = 0; j < indices.length; j++) {
      c.data[at + j] = a.data[inA + indices[j]];
    }
  }

  /** The greatest absolute value, which is NaN if any entry is. */
  static double largest(Matrix a) {
    double largest = 0;
    for (int i = 0; i < a.rows; i++) {
      for (int at = a.row(i), end = at + a.columns; at < end; at++) {
        double size = Math.abs(a.data[at]);
        largest = size <= largest ? largest : Math.max(largest, size);
      }
    }
    return largest;
  }
}
