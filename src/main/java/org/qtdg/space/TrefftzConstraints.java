package org.qtdg.space;

import java.util.Arrays;
import org.qtdg.linalg.Matrix;
import org.qtdg.linalg.batch.MatrixBatch;
import org.qtdg.linalg.dense.Dense;

/**
 * The linear constraints C a = r on monomial coefficients a, one for each monomial of degree up to
 * p - 2.
 *
 * @param r a single column
 */
record TrefftzConstraints(MatrixBatch c, MatrixBatch r) {
  /**
   * If C e_0 is below this share of the first row of C, it is rounding error and the space already
   * holds the constants.
   */
  private static final double NEGLIGIBLE = 1e-11;

  /**
   * The quasi-Trefftz constraints: row i is the coefficient of monomial i in the Taylor series of L
   * v - f, where L v = div(-K grad v + beta v) + sigma v.
   */
  static TrefftzConstraints taylor(FrameCoefficients series, TermMaps terms) {
    MatrixBatch c =
        terms
            .diffusion(series.diffusion())
            .plus(1, terms.advection(series.velocity()))
            .plus(1, terms.reaction(series.reaction()));
    return new TrefftzConstraints(c, series.source().columns(0, c.rows).transposed());
  }

  /**
   * The embedded Trefftz constraints: row i is the integral of (L v - f) times monomial i. It is
   * taken by parts, so that no coefficient is differentiated.
   */
  static TrefftzConstraints moments(CellBatch batch, MonomialForms forms, int count) {
    CellBoundary boundary = batch.boundary();
    MatrixBatch outflow =
        forms
            .fluxes()
            .scaledColumns(
                boundary.weights().scaled(-1),
                forms.values(),
                boundary.weighted(boundary.across()));
    return new TrefftzConstraints(
        forms
            .values()
            .rows(0, count)
            .timesTransposed(outflow)
            .plus(1, forms.diffusion().rows(0, count))
            .plus(1, forms.transport().rows(0, count)),
        forms.load().columns(0, count).transposed());
  }

  /**
   * With one more unknown t, as C a = r + t C e_0, so that a = e_0 and t = 1 meet it: the constants
   * are in the space. Where they are already, the direction is that of a constant source, the row
   * {@code one}.
   */
  TrefftzConstraints relaxed(MatrixBatch one) {
    double[] sizes = c.row(0).largest();
    double[] ofConstants = c.columns(0, 1).largest();
    MatrixBatch direction =
        MatrixBatch.of(
            c.lanes,
            lane ->
                (ofConstants[lane] > NEGLIGIBLE * sizes[lane]
                        ? c.columns(0, 1)
                        : one.columns(0, c.rows).transposed())
                    .lane(lane));
    double[] factors = direction.largest();
    Arrays.setAll(factors, lane -> -sizes[lane] / factors[lane]);
    return new TrefftzConstraints(c.beside(direction.scaled(factors)), r);
  }

  /**
   * In one lane, rows that span the null space, followed by a particular solution. QR is safe for
   * any coefficients.
   */
  Matrix solveByQr(int lane) {
    return Dense.solveUnderdetermined(c.lane(lane), r.lane(lane).copy().data);
  }
}
