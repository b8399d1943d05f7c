package org.qtdg.space;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.qtdg.expr.Horner;
import org.qtdg.expr.Monomials;
import org.qtdg.geometry.Points;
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
   * This stricter bound replaces {@link #OF_VARIATION} above {@link #LEAST_ORDER}, where Taylor
   * constraints lose about a factor of two per degree against moment constraints.
   */
  private static final double AT_HIGH_DEGREE = 0.01;

  /** A gap below this share of the terms of a formula is its rounding error, with a wide margin. */
  private static final double ROUNDING = 1e-8;

  /** At a high degree most cells fail, which this many of their points are enough to show. */
  private static final int SAMPLE_POINTS = 8;

  /** Allows for a formula's terms being larger at the other points than at those of the sample. */
  private static final double SAMPLE_MARGIN = 1e3;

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
    if (order.equals(least) && allowed == AT_HIGH_DEGREE && !doubtful.isEmpty()) {
      for (int lane = 0; lane < series.length; lane++) {
        Coefficients own = series[lane];
        if (own != null && missesSample(own, batch, lane, doubtful)) {
          series[lane] = null;
        }
      }
    }
    if (last != null && !doubtful.isEmpty() && Arrays.stream(series).anyMatch(Objects::nonNull)) {
      MatrixBatch table = MonomialTable.values(order, xi);
      Coefficients all = interleave(series, last);
      for (Term term : doubtful) {
        dropMisfits(series, batch, term, batch.rows(all.of(term)).times(table));
      }
    }
    return series;
  }

  /**
   * Whether a series of the least order is far from the data at one of a few of a cell's points.
   */
  private boolean missesSample(Coefficients series, CellBatch batch, int lane, List<Term> terms) {
    int lanes = batch.lanes();
    int cell = batch.cells()[lane];
    int points = batch.volume().x()[0].length / lanes;
    int[] sample = new int[SAMPLE_POINTS];
    Arrays.setAll(sample, i -> i * (points - 1) / (SAMPLE_POINTS - 1) * lanes + lane);
    double[][] x = Points.select(batch.volume().x(), sample);
    Horner horner = new Horner(least, batch.frames().each()[lane].toLocal(x));
    for (Term term : terms) {
      double[][] values = batch.inside().of(term);
      double[][] sampled = Points.select(values, sample);
      for (int k = 0; k < values.length; k++) {
        double gap =
            Vectors.largest(Points.plus(horner.values(series.of(term)[k]), -1, sampled[k]));
        if (gap > allowed * spread(values[k], lane, lanes)
            && gap > SAMPLE_MARGIN * rounding(batch, cell, term, k, x)) {
          return true;
        }
      }
    }
    return false;
  }

  /** The greatest minus the least of one lane's values. */
  private static double spread(double[] values, int lane, int lanes) {
    double low = values[lane];
    double high = low;
    for (int at = lane; at < values.length; at += lanes) {
      low = Math.min(low, values[at]);
      high = Math.max(high, values[at]);
    }
    return high - low;
  }

  /** The gap that rounding may explain in component k of a term, at the points x. */
  private static double rounding(CellBatch batch, int cell, Term term, int k, double[][] x) {
    return ROUNDING
        * Vectors.largest(
            batch.problem().material(cell).field(term).magnitude().values(cell, x)[k]);
  }

  /** The series of all lanes. Those that have none take a stand-in. */
  static Coefficients interleave(@Nullable Coefficients[] series, Coefficients standIn) {
    return BatchSampling.laneByLane(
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
            && !(gaps[lane] <= allowed * spread(values, lane, lanes)
                || gaps[lane]
                    <= rounding(
                        batch,
                        cell,
                        term,
                        k,
                        Interleaving.lane(batch.volume().x(), lane, lanes)))) {
          series[lane] = null;
        }
      }
    }
  }
}
