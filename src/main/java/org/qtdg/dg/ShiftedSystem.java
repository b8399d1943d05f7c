package org.qtdg.dg;

import java.util.Arrays;
import java.util.Collections;
import org.qtdg.base.Ranks;
import org.qtdg.base.SolverException;
import org.qtdg.base.Workers;
import org.qtdg.geometry.Points;
import org.qtdg.linalg.Blocks;
import org.qtdg.linalg.Equations;
import org.qtdg.linalg.Vectors;

/**
 * A system for the unknowns of (u - level) / unit, with the constant level that best meets the
 * equations and a unit that makes the right-hand side as large as the matrix. A solver's tolerance
 * then means the same in kelvin as in degrees Celsius, and no number is too small for it.
 */
public record ShiftedSystem(
    Discretisation discrete, Equations equations, double level, double unit) {
  private static final double ROUNDING = 1e-12;

  public static ShiftedSystem of(Discretisation discrete, Ranks ranks, Workers workers) {
    Equations given = discrete.equations();
    Blocks a = given.matrix();
    Ranks.Share owned = discrete.owned();
    int n = a.size();
    double[] ofOne = new double[given.rightHandSide().length];
    double[] diagonal = new double[owned.size()];
    workers.forRanges(
        owned.size(),
        a.rowsATask(),
        (from, to) -> {
          for (int row = from; row < to; row++) {
            int i = owned.first() + row;
            diagonal[row] = a.diagonal(i).trace();
            for (int k = 0; k < a.columns()[i].length; k++) {
              a.multiplyAdd(i, k, 1, discrete.means()[a.columns()[i][k]], 0, ofOne, row * n);
            }
            // In a good conductor that floats, this rounding would outweigh what does hold its
            // level.
            if (!discrete.anchored()[i]
                && Vectors.largest(Arrays.copyOfRange(ofOne, row * n, row * n + n))
                    < ROUNDING * Math.abs(diagonal[row])) {
              Arrays.fill(ofOne, row * n, row * n + n, 0);
            }
          }
        });
    double size = largest(diagonal, ranks);
    double[] direction = Vectors.scaled(1 / size, ofOne);
    double[] sums =
        ranks.sum(Vectors.dot(direction, given.rightHandSide()), Vectors.dot(direction, ofOne));
    // Where nearly nothing holds the level, this would be a ratio of rounding errors.
    double level = largest(direction, ranks) > 1e-10 ? sums[0] / sums[1] : 0;
    double[] b = Points.plus(given.rightHandSide(), -level, ofOne);
    double unit = Math.scalb(1.0, Math.max(-1000, Math.getExponent(largest(b, ranks) / size)));
    double[] start = given.start().clone();
    for (int i = 0; i < start.length / n; i++) {
      Vectors.add(start, i * n, -level, discrete.means()[i], 0, n);
    }
    return new ShiftedSystem(
        discrete,
        new Equations(
            a,
            Vectors.scaled(1 / unit, b),
            given.layout(),
            given.guidance(),
            Vectors.scaled(1 / unit, start)),
        level,
        unit);
  }

  private static double largest(double[] own, Ranks ranks) {
    return Collections.max(ranks.gather(Vectors.largest(own)));
  }

  /** Given this system's unknowns in the owned cells and their neighbours. */
  public Solution solution(double[] x) {
    double[] unknowns = Vectors.scaled(unit, x);
    int n = equations.matrix().size();
    int[] cells = discrete.owned().withNeighbours(equations.layout().graph());
    for (int k = 0; k < cells.length; k++) {
      Vectors.add(unknowns, k * n, level, discrete.means()[cells[k]], 0, n);
    }
    if (!(Vectors.largest(unknowns) < 1e300)) {
      throw new SolverException(
          "the solution overflows. Check the size of the data, or choose other units.");
    }
    return discrete.solution(unknowns);
  }
}
