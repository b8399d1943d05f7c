package org.qtdg.space;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qtdg.base.Hot;
import org.qtdg.expr.Monomials;
import org.qtdg.field.Field;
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

  private final int highestOrder;

  /** The orders at which a series must fit, the least first. */
  private final List<Monomials> orders;

  private final double allowed;

  TaylorExpansion(int dimension, int degree) {
    highestOrder = Math.max(LEAST_ORDER, degree - 1);
    orders =
        IntStream.of(LEAST_ORDER, highestOrder)
            .distinct()
            .mapToObj(order -> Monomials.of(dimension, order))
            .toList();
    allowed = degree > LEAST_ORDER ? AT_HIGH_DEGREE : OF_VARIATION;
  }

  /**
   * The interleaved series of a batch, to order p - 1 at least. A lane that {@code lacks} one holds
   * that of another lane.
   */
  record Series(Coefficients coefficients, BitSet lacks) {}

  /**
   * The cells' series in their frames, or null if no cell has one.
   *
   * @param xi the cells' own coordinates of their quadrature points
   * @param wanted tells the cells for which a series is of use
   */
  @Nullable Series series(CellBatch batch, MatrixBatch xi, IntPredicate wanted) {
    int[] cells = batch.cells();
    BitSet fitting = new BitSet();
    for (int lane = 0; lane < cells.length; lane++) {
      fitting.set(
          lane, wanted.test(cells[lane]) && !batch.problem().rules().isComposite(cells[lane]));
    }
    Material material = batch.problem().material(cells[0]);
    Coefficients series = null;
    for (Monomials order : orders) {
      if (!fitting.isEmpty()) {
        series = material.series(cells, batch.frames().each(), order);
        dropMisfits(fitting, series, order, batch, xi);
      }
    }
    if (series == null || fitting.isEmpty()) {
      return null;
    }
    BitSet lacks = new BitSet();
    lacks.set(0, cells.length);
    lacks.andNot(fitting);
    return new Series(
        lacks.isEmpty() ? series : series.map(all -> withStandIns(all, lacks, cells.length)),
        lacks);
  }

  private static double[] withStandIns(double[] all, BitSet lacks, int lanes) {
    double[] standIn = Interleaving.lane(all, lacks.nextClearBit(0), lanes);
    double[] filled = all.clone();
    lacks.stream().forEach(lane -> Interleaving.put(standIn, filled, lane, lanes));
    return filled;
  }

  /**
   * Clears the lanes whose series are far from the data. At a high degree it looks at a few points
   * first.
   */
  private void dropMisfits(
      BitSet fitting, Coefficients series, Monomials order, CellBatch batch, MatrixBatch xi) {
    Material material = batch.problem().material(batch.cells()[0]);
    // The source comes first, since it is the term that fails most often.
    List<Term> doubtful =
        Stream.of(Term.SOURCE, Term.REACTION, Term.VELOCITY, Term.DIFFUSION)
            .filter(term -> !material.field(term).isPolynomial(highestOrder))
            .toList();
    for (boolean sampled : allowed == AT_HIGH_DEGREE ? List.of(true, false) : List.of(false)) {
      if (doubtful.isEmpty() || fitting.isEmpty()) {
        return;
      }
      int[] points = new int[sampled ? SAMPLE_POINTS : xi.columns];
      Arrays.setAll(points, i -> sampled ? i * (xi.columns - 1) / (SAMPLE_POINTS - 1) : i);
      MatrixBatch table = MonomialTable.values(order, xi.selectColumns(points));
      for (Term term : doubtful) {
        double[][] values = batch.inside().of(term);
        for (int k = 0; k < values.length && !fitting.isEmpty(); k++) {
          double[] gaps =
              batch
                  .rows(series.of(term)[k])
                  .times(table)
                  .plus(-1, batch.rows(values[k]).selectColumns(points))
                  .largest();
          for (int lane = fitting.nextSetBit(0); lane >= 0; lane = fitting.nextSetBit(lane + 1)) {
            fitting.set(
                lane,
                gaps[lane] <= allowed * spread(values[k], lane, batch.lanes())
                    || gaps[lane]
                        <= (sampled ? SAMPLE_MARGIN : 1) * rounding(batch, lane, term, k, points));
          }
        }
      }
    }
  }

  /** The greatest minus the least of one lane's values. */
  @Hot
  private static double spread(double[] values, int lane, int lanes) {
    double low = values[lane];
    double high = low;
    for (int at = lane; at < values.length; at += lanes) {
      low = values[at] < low ? values[at] : low;
      high = values[at] > high ? values[at] : high;
    }
    return high - low;
  }

  /** The gap that rounding may explain in component k of a term, at some of a lane's points. */
  private static double rounding(CellBatch batch, int lane, Term term, int k, int[] points) {
    int cell = batch.cells()[lane];
    int[] places = new int[points.length];
    Arrays.setAll(places, i -> points[i] * batch.lanes() + lane);
    Field magnitude = batch.problem().material(cell).field(term).magnitude();
    return ROUNDING
        * Vectors.largest(magnitude.values(cell, Points.select(batch.volume().x(), places))[k]);
  }
}
