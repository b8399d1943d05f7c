package org.qtdg.post;

import java.util.Arrays;
import org.qtdg.base.Workers;
import org.qtdg.dg.Residuals;
import org.qtdg.dg.Solution;

/**
 * The estimated error in the energy norm, relative to that norm of the solution.
 *
 * @param cells each cell's part; their squares add up to the square of the whole
 */
public record Estimate(double relative, double[] cells) {
  /** A solution that varies by less than this share of its size is constant but for rounding. */
  private static final double CONSTANT = 1e-10;

  /** From the squared errors of the cells, and the squared norm. */
  public static Estimate of(double[] squares, double total, double norm) {
    double scale = norm > 0 ? 1 / Math.max(norm, total) : 0;
    return new Estimate(
        Math.sqrt(total * scale),
        Arrays.stream(squares).map(square -> Math.sqrt(square * scale)).toArray());
  }

  public static Estimate of(Solution solution, Statistics range, Workers workers) {
    double[] squares = new double[solution.mesh().cells().size()];
    double[] norms = new double[squares.length];
    workers.forRanges(
        squares.length,
        16,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            Residuals.Share share = Residuals.of(solution, i);
            squares[i] = share.error();
            norms[i] = share.norm();
          }
        });
    boolean constant = range.max() - range.min() <= CONSTANT * Math.abs(range.max());
    return of(squares, Arrays.stream(squares).sum(), constant ? 0 : Arrays.stream(norms).sum());
  }
}
