package org.qtdg.space;

import java.util.stream.IntStream;
import org.qtdg.linalg.batch.MatrixBatch;

/**
 * By the scheme's rules and fluxes, integration by parts leaves the remainder
 *
 * <pre>  R(w) = integral over the faces of b w  -  integral of beta . grad w + w div beta.</pre>
 *
 * The velocity is balanced, so R(1) = 0. With a bar for the mean over the cell, the advection form
 * gets
 *
 * <pre>  ( R(u) bar v  -  bar u R(v)  -  R(u v) ) / 2.</pre>
 *
 * For u = 1 that is -R(v), which keeps constants. For v = 1 it is 0, which keeps the balance. For u
 * = v it is -R(u^2) / 2, which keeps the form stable.
 */
final class AdvectionCorrection {
  /**
   * The rounding error of a sum over the faces, relative to its terms: some twenty units in the
   * last place.
   */
  private static final double ROUNDING = 4e-15;

  private AdvectionCorrection() {}

  /**
   * The corrected form of -beta u . grad v, given the moments of div beta, the form of the mean of
   * u v, and the monomials on the faces.
   */
  static MatrixBatch apply(
      MatrixBatch advection,
      MatrixBatch divergence,
      TermMaps terms,
      MatrixBatch mass,
      MatrixBatch values,
      CellBatch batch) {
    MatrixBatch carried = batch.boundary().weighted(batch.boundary().across());
    MatrixBatch ofTests =
        values
            .timesTransposed(carried)
            .plus(1, advection.columns(0, 1))
            .plus(-1, divergence.columns(0, values.rows).transposed());
    if (isRounding(ofTests, carried)) {
      return advection;
    }
    MatrixBatch raw =
        values
            .symmetricProduct(values.scaledColumns(carried))
            .plus(1, advection)
            .plus(1, advection.transposed())
            .plus(-1, terms.reaction(divergence));
    // What is left of R(1) counts as an even divergence.
    MatrixBatch even = mass.scaled(raw.block(0, 0, 1, 1).values(0));
    MatrixBatch r = raw.plus(-1, even);
    MatrixBatch skew = mass.row(0).transposed().times(r.row(0));
    return advection
        .plus(batch.velocity().drains(batch.cells()[0]) ? -1 : 0, even)
        .plus(0.5, skew)
        .plus(-0.5, skew.transposed())
        .plus(-0.5, r);
  }

  /**
   * Whether R(v) vanishes for all v in every cell, as it does for a smooth velocity at a high
   * degree.
   */
  private static boolean isRounding(MatrixBatch remainders, MatrixBatch carried) {
    double[] largest = remainders.largest();
    double[] squares = carried.squaredNorms();
    return IntStream.range(0, largest.length)
        .allMatch(lane -> largest[lane] < ROUNDING * Math.sqrt(carried.columns * squares[lane]));
  }
}
