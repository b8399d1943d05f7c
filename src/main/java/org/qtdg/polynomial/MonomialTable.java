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

  /** The values, given a row of coordinates for each variable. */
  public static MatrixBatch values(Monomials monomials, MatrixBatch xi) {
    double[] ones = new double[xi.columns * xi.lanes];
    Arrays.fill(ones, 1);
    return multiples(monomials, xi, MatrixBatch.ofRows(xi.lanes, ones));
  }

  /** The values times one row of factors. Each monomial is an earlier one times a coordinate. */
  static MatrixBatch multiples(Monomials monomials, MatrixBatch xi, MatrixBatch factors) {
    return factors.rowsByRecurrence(
        monomials.size(), a -> lower(monomials, a), monomials::variableOf, xi, null, null);
  }

  /** The derivatives along the vectors c, by the product rule, given the values. */
  public static MatrixBatch derivatives(
      Monomials monomials, MatrixBatch xi, MatrixBatch values, MatrixBatch c) {
    return MatrixBatch.zeros(xi.lanes, 1, xi.columns)
        .rowsByRecurrence(
            monomials.size(), a -> lower(monomials, a), monomials::variableOf, xi, values, c);
  }

  private static int lower(Monomials monomials, int a) {
    return monomials.lowered(monomials.variableOf(a))[a];
  }
}
