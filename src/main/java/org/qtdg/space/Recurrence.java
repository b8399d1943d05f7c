package org.qtdg.space;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.qtdg.expr.Monomials;
import org.qtdg.linalg.Matrix;
import org.qtdg.linalg.dense.Dense;
import org.qtdg.linalg.dense.Lu;
import org.qtdg.linalg.dense.Scratch;

/**
 * The recurrence of Perinati's thesis (sections 5.4 and 5.5). The coefficients with a power of at
 * most 1 in the first variable are free. Taylor condition i then gives coefficient i + 2 e_1 from
 * earlier ones, so all the steps together are one forward substitution. Each divides by K_11, and
 * the coefficients explode where advection or reaction dominates.
 */
final class Recurrence {
  private final int[] undetermined;
  private final int[] determined;

  /** Harmonic polynomials reach about 2^p, which is harmless. */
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
   * As {@link TrefftzConstraints#solveByQr}, but cheaper; empty if the coefficients grow enough to
   * cost digits.
   */
  Optional<Matrix> solve(TrefftzConstraints taylor, Scratch scratch) {
    return solve(taylor, Dense::solveLower, scratch);
  }

  /** The same for the moment conditions, which determine the same coefficients, but all at once. */
  Optional<Matrix> eliminate(TrefftzConstraints moments, Scratch scratch) {
    return solve(moments, (square, steps) -> new Lu(square).solve(steps), scratch);
  }

  private Optional<Matrix> solve(
      TrefftzConstraints conditions, BiConsumer<Matrix, Matrix> solver, Scratch scratch) {
    Matrix c = conditions.c();
    // A relaxed system has one more column, which is free.
    int[] free = Arrays.copyOf(undetermined, c.columns - c.rows);
    int n = free.length;
    Matrix square = scratch.matrix(c.rows, c.rows);
    Matrix steps = scratch.matrix(c.rows, n + 1);
    for (int i = 0; i < c.rows; i++) {
      copy(c, i, determined, 1, square);
      copy(c, i, free, -1, steps);
      steps.set(i, n, conditions.r()[i]);
    }
    solver.accept(square, steps);
    Matrix solutions = scratch.zeros(n + 1, c.columns);
    for (int j = 0; j <= n; j++) {
      double largest = 0;
      for (int i = 0; i < c.rows; i++) {
        solutions.set(j, determined[i], steps.get(i, j));
        largest = Math.max(largest, Math.abs(steps.get(i, j)));
      }
      if (j < n) {
        solutions.set(j, free[j], 1);
        if (!(largest <= greatestSafe)) {
          return Optional.empty();
        }
      }
    }
    return Optional.of(solutions);
  }

  private static void copy(Matrix c, int row, int[] columns, double sign, Matrix target) {
    for (int j = 0; j < columns.length; j++) {
      target.set(row, j, sign * c.get(row, columns[j]));
    }
  }
}
