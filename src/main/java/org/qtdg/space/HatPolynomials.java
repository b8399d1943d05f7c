package org.qtdg.space;

import java.util.Arrays;
import org.qtdg.expr.Monomials;
import org.qtdg.linalg.Vectors;
import org.qtdg.linalg.batch.Interleaving;
import org.qtdg.linalg.batch.MatrixBatch;
import org.qtdg.mesh.HatFunctions;
import org.qtdg.polynomial.MonomialTable;

/** The {@link HatFunctions} of some cells in their own bases. */
public final class HatPolynomials {
  /**
   * A hat is of size 1. Leaving out coefficients below this changed no count of iterations on the
   * benchmarks, and halves the cost of one.
   */
  private static final double NEGLIGIBLE = 0.03;

  private HatPolynomials() {}

  /**
   * The L2 projections of the hats, with a column for each. Small rows at the end are left out. The
   * hats are first fitted by polynomials, which is exact on affine cells.
   */
  public static MatrixBatch project(HatFunctions hats, CellBatch batch, LocalBases spaces) {
    HatFunctions.Samples[] samples = new HatFunctions.Samples[batch.lanes()];
    Arrays.setAll(samples, lane -> hats.sample(batch.cells()[lane], batch.velocity().degree()));
    MatrixBatch table =
        MonomialTable.values(
            Monomials.of(samples[0].x().length, samples[0].degree()),
            batch
                .frames()
                .toLocal(Interleaving.mergeAll(samples.length, lane -> samples[lane].x())));
    MatrixBatch values =
        MatrixBatch.repeat(samples.length, MatrixBatch.ofRows(1, samples[0].values()).lane(0));
    // With the normal matrix L L^T, the fit is L^-T L^-1 (table values^T).
    MatrixBatch normal = table.symmetricProduct(table).cholesky(0);
    MatrixBatch overlaps =
        normal.solveLower(
            spaces.forms().mass().rows(0, table.rows).timesTransposed(spaces.functions()));
    MatrixBatch projections =
        overlaps.transposed().times(normal.solveLower(table.timesTransposed(values)));
    int rows = projections.rows;
    while (rows > table.rows && Vectors.largest(projections.row(rows - 1).largest()) < NEGLIGIBLE) {
      rows--;
    }
    return projections.rows(0, rows);
  }
}
