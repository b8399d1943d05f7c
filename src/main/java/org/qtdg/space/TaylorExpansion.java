package org.qtdg.space;

import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.qtdg.expr.Monomials;
import org.qtdg.linalg.Vectors;
import org.qtdg.linalg.batch.Interleaving;
import org.qtdg.linalg.batch.MatrixBatch;
import org.qtdg.model.Term;
import org.qtdg.polynomial.MonomialTable;
import org.qtdg.problem.Coefficients;
import org.qtdg.problem.Material;

/**
 * Supplies the Taylor series of a cell's data, where they describe it. A kink, a jump, a peak or a
 * quick wave shows as a gap between the series and the values at the quadrature points.
 */
final class TaylorExpansion {
  /** Series of a lower order cannot tell smooth data from a kink. */
  private static final int LEAST_ORDER = 4;

  /** A gap counts if it is this share of the data's variation in the cell. */
  private static final double OF_VARIATION = 0.1;

  /**
   * Above the least order, series lose a factor of two or so to the moments with each degree. So
   * the data must be gentler, as the series of that order shows.
   */
  private static final double AT_HIGH_DEGREE = 0.01;

  /** A gap below this share of the terms of a formula is its rounding error, with a wide margin. */
  private static final double ROUNDING = 1e-8;

  private final Monomials least;
  private final Monomials monomials;
  private final double allowed;

  TaylorExpansion(int dimension, int degree) {
    monomials = Monomials.of(dimension, Math.max(LEAST_ORDER, degree - 1));
    least = Monomials.of(dimension, LEAST_ORDER);
    allowed = degree > LEAST_ORDER ? AT_HIGH_DEGREE : OF_VARIATION;
  }

  /**
   * Each cell's series in its frame, to order p - 1 at least, or null where there is none.
   *
   * @param xi the cells' own coordinates of their quadrature points
   * @param wanted tells the cells for which a series is of use
   */
  @Nullable Coefficients[] series(CellBatch batch, MatrixBatch xi, IntPredicate wanted) {
    int[] cells = batch.cells();
    @Nullable Coefficients[] first =
        fitting(
            batch,
            xi,
            least,
            lane -> wanted.test(cells[lane]) && !batch.problem().rules().isComposite(cells[lane]));
    return monomials.equals(least)
        ? first
        : fitting(batch, xi, monomials, lane -> first[lane] != null);
  }

  private @Nullable Coefficients[] fitting(
      CellBatch batch, MatrixBatch xi, Monomials order, IntPredicate wanted) {
    Material material = batch.problem().material(batch.cells()[0]);
    boolean constant =
        Material.DATA.stream().allMatch(term -> material.field(term).isPolynomial(0));
    @Nullable Coefficients[] series = new Coefficients[batch.lanes()];
    Coefficients last = null;
    for (int lane = 0; lane < series.length; lane++) {
      if (wanted.test(lane)) {
        last =
            constant && last != null
                ? last
                : material.series(batch.cells()[lane], batch.frames().each()[lane], order);
        series[lane] = last;
      }
    }
    List<Term> doubtful =
        Material.DATA.stream()
            .filter(term -> !material.field(term).isPolynomial(monomials.degree()))
            .toList();
    if (last != null && !doubtful.isEmpty()) {
      MatrixBatch table = MonomialTable.values(order, xi);
      Coefficients all = interleave(series, last);
      for (Term term : doubtful) {
        dropMisfits(series, batch, term, batch.rows(all.of(term)).times(table));
      }
    }
    return series;
  }

  /** The series of all lanes. Those that have none take a stand-in. */
  static Coefficients interleave(@Nullable Coefficients[] series, Coefficients standIn) {
    return Sampling.laneByLane(
        series.length, lane -> Objects.requireNonNullElse(series[lane], standIn));
  }

  /** Drops the series whose sums for one term are far from its values. */
  private void dropMisfits(
      @Nullable Coefficients[] series, CellBatch batch, Term term, MatrixBatch sums) {
    int lanes = series.length;
    for (int k = 0; k < sums.rows; k++) {
      double[] values = batch.inside().of(term)[k];
      double[] gaps = sums.row(k).plus(-1, batch.rows(values)).largest();
      for (int lane = 0; lane < lanes; lane++) {
        int cell = batch.cells()[lane];
        if (series[lane] != null
            && !(gaps[lane] <= allowed * Vectors.spread(Interleaving.lane(values, lane, lanes))
                || gaps[lane]
                    <= ROUNDING
                        * Vectors.largest(
                            batch
                                .problem()
                                .material(cell)
                                .field(term)
                                .magnitude()
                                .values(cell, Interleaving.lane(batch.volume().x(), lane, lanes))[
                                k]))) {
          series[lane] = null;
        }
      }
    }
  }
}
