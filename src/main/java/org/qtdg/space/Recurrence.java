package org.qtdg.space;

import java.util.Arrays;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;
import org.qtdg.expr.Monomials;
import org.qtdg.linalg.Matrix;
import org.qtdg.linalg.Vectors;
import org.qtdg.linalg.batch.MatrixBatch;
import org.qtdg.linalg.dense.Lu;
import org.qtdg.linalg.dense.Workspace;

/**
 * The recurrence of Perinati's thesis (sections 5.4 and 5.5). The coefficients with a power of at
 * most 1 in the first variable are free. Taylor constraint i then gives coefficient i + 2 e_1 from
 * earlier ones, so all the steps together are one forward substitution. Each divides by K_11, and
 * the coefficients explode where advection or reaction dominates.
 */
final class Recurrence {
  private final int[] undetermined;
  private final int[] determined;

  /**
   * QR replaces the recurrence where coefficients grow beyond this. Harmonic polynomials reach
   * about 2^p, which is harmless.
   */
  private final double greatestSafe;

  Recurrence(Monomials monomials) {
    int[] power = monomials.exponents(0);
    undetermined =
        IntStream.rangeClosed(0, power.length)
            .filter(a -> a == power.length || power[a] < 2)
            .toArray();
    determined = IntStream.range(0, power.length).filter(a -> power[a] >= 2).toArray();
    greatestSafe = 4 * Math.pow(monomials.dimension(), monomials.degree());
  }

  /**
   * As {@link TrefftzConstraints#solveByQr} in every lane, but cheaper. QR takes over where the
   * coefficients grow enough to cost digits.
   */
  MatrixBatch solve(TrefftzConstraints taylor) {
    return solve(taylor, MatrixBatch::solveLower);
  }

  /**
   * The same for the moment constraints, which determine the same coefficients, but all at once.
   */
  MatrixBatch eliminate(TrefftzConstraints moments) {
    return solve(
        moments,
        (square, right) ->
            MatrixBatch.of(
                square.lanes,
                lane -> {
                  Matrix x = Workspace.take(right.rows, right.columns).assign(right.lane(lane));
                  new Lu(Workspace.take(square.rows, square.rows).assign(square.lane(lane)))
                      .solve(x);
                  return x;
                }));
  }

  private MatrixBatch solve(TrefftzConstraints constraints, BinaryOperator<MatrixBatch> solver) {
    MatrixBatch c = constraints.c();
    // A relaxed system has one more column, which is free.
    int n = c.columns - c.rows;
    int[] free = Arrays.copyOf(undetermined, n);
    MatrixBatch steps =
        solver.apply(
            c.selectColumns(determined), c.selectColumns(free).scaled(-1).beside(constraints.r()));
    Matrix identity = new Matrix(n + 1, n);
    int[] places = new int[c.columns];
    for (int j = 0; j < n; j++) {
      identity.set(j, j, 1);
      places[free[j]] = j;
    }
    for (int i = 0; i < c.rows; i++) {
      places[determined[i]] = n + i;
    }
    MatrixBatch solutions =
        MatrixBatch.repeat(c.lanes, identity).beside(steps.transposed()).selectColumns(places);
    double[] growth = steps.columns(0, n).largest();
    return Vectors.largest(growth) <= greatestSafe
        ? solutions
        : MatrixBatch.of(
            c.lanes,
            lane ->
                growth[lane] <= greatestSafe ? solutions.lane(lane) : constraints.solveByQr(lane));
  }
}
