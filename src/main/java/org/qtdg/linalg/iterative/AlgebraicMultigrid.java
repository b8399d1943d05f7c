package org.qtdg.linalg.iterative;

import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.qtdg.base.Progress;
import org.qtdg.base.Workers;
import org.qtdg.linalg.BlockSparseMatrix;
import org.qtdg.linalg.Dissection;
import org.qtdg.linalg.direct.MultifrontalLu;

/**
 * An approximate inverse of a coarse matrix at a cost in proportion to its size: a W-cycle of
 * algebraic multigrid, which ends in a factorisation once the matrix is small. It also ends at a
 * level on which advection dominates, where smoothing fails; the size of that level does not grow
 * with the mesh.
 */
final class AlgebraicMultigrid implements UnaryOperator<double[]> {
  private static final int SMALL = 500;

  /**
   * A level is advective if upwinding would add this share to the diagonal, in one row of a
   * hundred.
   */
  private static final double ADVECTIVE = 0.05;

  /**
   * This relative diagonal shift keeps the matrix nonsingular when projected hat functions are
   * linearly dependent. P maps the resulting null components to zero.
   */
  private static final double SHIFT = 1e-13;

  private final SparseMatrix a;
  private final SparseMatrix prolongation;
  private final SparseMatrix restriction;
  private final double[] relaxation;
  private final UnaryOperator<double[]> next;

  /**
   * For a matrix whose unknown i lies at {@code x[axis][i]}. A factorisation may take {@code
   * budget} operations.
   */
  static UnaryOperator<double[]> of(SparseMatrix a, double[][] x, double budget, Workers workers) {
    if (a.height() == 0) {
      return r -> r;
    }
    if (a.height() > SMALL) {
      SparseMatrix upwinded = a.upwinded();
      if (!isAdvective(a, upwinded)) {
        return new AlgebraicMultigrid(a, x, budget, workers);
      }
      if (27 * Math.pow(a.height(), 3 - 3.0 / x.length) > budget) {
        return new AlgebraicMultigrid(upwinded, x, budget, workers);
      }
    }
    return factored(a, x, Double.POSITIVE_INFINITY, workers).orElseThrow();
  }

  /** The exact inverse, unless factoring would take more than {@code budget} operations. */
  static Optional<UnaryOperator<double[]>> factored(
      SparseMatrix a, double[][] x, double budget, Workers workers) {
    BlockSparseMatrix blocks = a.blocks(SHIFT, workers);
    Dissection tree = new Dissection(blocks.graph(), x, 1);
    return tree.work() > budget
        ? Optional.empty()
        : Optional.of(new MultifrontalLu(blocks, tree, workers, Progress.NONE)::solve);
  }

  private static boolean isAdvective(SparseMatrix a, SparseMatrix upwinded) {
    double[] plain = a.diagonal();
    double[] raised = upwinded.diagonal();
    return 100
            * IntStream.range(0, plain.length)
                .filter(i -> raised[i] > (1 + ADVECTIVE) * plain[i])
                .count()
        > plain.length;
  }

  private AlgebraicMultigrid(SparseMatrix a, double[][] x, double budget, Workers workers) {
    this.a = a;
    SmoothedAggregation aggregation = new SmoothedAggregation(a);
    prolongation = aggregation.prolongation();
    restriction = prolongation.transposed();
    next =
        of(
            restriction.times(a.times(prolongation, workers), workers),
            aggregation.place(x),
            budget,
            workers);
    // Advection makes rows that are far from dominant, on which plain Gauss-Seidel would diverge.
    relaxation = a.diagonal();
    for (int i = 0; i < relaxation.length; i++) {
      double sum = 0;
      for (int k = a.starts()[i]; k < a.starts()[i + 1]; k++) {
        sum += Math.abs(a.values()[k]);
      }
      relaxation[i] = sum == 0 ? 0 : 1 / Math.max(relaxation[i], 0.6 * (sum - relaxation[i]));
    }
  }

  @Override
  public double[] apply(double[] r) {
    double[] x = new double[r.length];
    for (int cycle = 0; cycle < 2; cycle++) {
      sweep(r, x, true);
      double[] coarse =
          restriction.multiplyAdd(
              1, a.multiplyAdd(-1, x, r.clone()), new double[restriction.height()]);
      prolongation.multiplyAdd(1, next.apply(coarse), x);
      sweep(r, x, false);
    }
    return x;
  }

  private void sweep(double[] r, double[] x, boolean forwards) {
    for (int step = 0; step < x.length; step++) {
      int i = forwards ? step : x.length - 1 - step;
      x[i] += relaxation[i] * (r[i] - a.rowTimes(i, x));
    }
  }
}
