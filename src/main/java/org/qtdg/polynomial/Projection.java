package org.qtdg.polynomial;

import java.util.Arrays;
import java.util.function.Consumer;
import org.qtdg.expr.Horner;
import org.qtdg.expr.Monomials;
import org.qtdg.geometry.Frame;
import org.qtdg.geometry.Points;
import org.qtdg.geometry.Quadrature;
import org.qtdg.linalg.Matrix;
import org.qtdg.linalg.Vectors;
import org.qtdg.linalg.batch.MatrixBatch;
import org.qtdg.linalg.dense.Dense;
import org.qtdg.linalg.dense.Lu;

/** The L2 projection onto the polynomials of a degree, by one rule in a cell or on its face. */
public final class Projection {
  /** On a face the monomials depend on each other, and this keeps their Gram matrix regular. */
  private static final double SHIFT = 1e-14;

  /** The points are taken so many at a time, which keeps the tables small. */
  private static final int BATCH = 1024;

  private final Monomials monomials;
  private final double[][] xi;
  private final double[] weights;
  private final Lu gram;

  public Projection(Frame frame, Quadrature rule, int degree) {
    monomials = Monomials.of(frame.dimension(), degree);
    xi = frame.toLocal(rule.x());
    weights = Vectors.scaled(1 / rule.measure(), rule.weights());
    Matrix sum = new Matrix(monomials.size(), monomials.size());
    double[] roots = Arrays.stream(weights).map(Math::sqrt).toArray();
    forEachTable(roots, table -> Dense.multiply(1, table, false, table, true, 1, sum));
    for (int a = 0; a < sum.rows; a++) {
      sum.add(a, a, SHIFT * sum.get(a, a) + Double.MIN_NORMAL);
    }
    gram = new Lu(sum);
  }

  /** The projection of some values at the rule's points. */
  public double[] of(double[] values) {
    double[] moments = new double[monomials.size()];
    double[] ones = new double[BATCH];
    Arrays.fill(ones, 1);
    forEachTable(
        Vectors.product(weights, values), table -> table.multiplyAdd(1, ones, 0, moments, 0));
    gram.solve(moments, 0);
    return new Horner(monomials, xi).values(moments);
  }

  /** What the projection leaves out. */
  public double[] rest(double[] values) {
    return Points.plus(values, -1, of(values));
  }

  /** Calls the action on the monomials times a factor at each point. */
  private void forEachTable(double[] factor, Consumer<Matrix> action) {
    MatrixBatch points = MatrixBatch.ofRows(1, xi);
    MatrixBatch factors = MatrixBatch.ofRows(1, factor);
    for (int from = 0; from < factor.length; from += BATCH) {
      int count = Math.min(BATCH, factor.length - from);
      action.accept(
          MonomialTable.multiples(
                  monomials, points.columns(from, count), factors.columns(from, count))
              .lane(0));
    }
  }
}
