package org.qtdg.polynomial;

import java.util.Arrays;
import org.qtdg.expr.Monomials;
import org.qtdg.linalg.batch.MatrixBatch;

/**
 * The monomials and their derivatives at some points, with a row for each monomial and a column for
 * each point.
 */
public final class MonomialTable {
  private MonomialTable() {}

  /**
   * The values, given a row of coordinates for each variable. Each row is an earlier one times a
   * coordinate.
   */
  public static MatrixBatch values(Monomials monomials, MatrixBatch xi) {
    MatrixBatch[] rows = new MatrixBatch[monomials.size()];
    double[] ones = new double[xi.columns * xi.lanes];
    Arrays.fill(ones, 1);
    rows[0] = MatrixBatch.ofRows(xi.lanes, ones);
    for (int a = 1; a < rows.length; a++) {
      int k = monomials.variableOf(a);
      int lower = monomials.lowered(k)[a];
      rows[a] = lower == 0 ? xi.row(k) : rows[lower].scaledColumns(xi.row(k));
    }
    return MatrixBatch.stack(rows);
  }

  /** The derivatives along the vectors c, by the product rule, given the values. */
  public static MatrixBatch derivatives(
      Monomials monomials, MatrixBatch xi, MatrixBatch values, MatrixBatch c) {
    MatrixBatch[] rows = new MatrixBatch[monomials.size()];
    rows[0] = MatrixBatch.zeros(xi.lanes, 1, xi.columns);
    for (int a = 1; a < rows.length; a++) {
      int k = monomials.variableOf(a);
      int lower = monomials.lowered(k)[a];
      rows[a] =
          lower == 0 ? c.row(k) : rows[lower].scaledColumns(xi.row(k), values.row(lower), c.row(k));
    }
    return MatrixBatch.stack(rows);
  }
}
