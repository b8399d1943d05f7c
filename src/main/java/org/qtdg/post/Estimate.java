package org.qtdg.post;

import java.util.Arrays;
import org.qtdg.base.Ranks;
import org.qtdg.base.Workers;
import org.qtdg.dg.Residuals;
import org.qtdg.dg.Solution;
import org.qtdg.linalg.Vectors;

/**
 * The estimated error in the energy norm, relative to that norm of the solution.
 *
 * @param cells each cell's part; their squares add up to the square of the whole
 */
public record Estimate(double relative, double[] cells) {
  /** A solution that varies by less than this share of its size is constant but for rounding. */
  private static final double CONSTANT = 1e-10;

  /** Only the parts of this rank's own cells are filled in. */
  public static Estimate of(Solution solution, Statistics range, Ranks ranks, Workers workers) {
    Ranks.Share owned = solution.owned();
    double[] squares = new double[solution.mesh().cells().size()];
    double[] norms = new double[squares.length];
    workers.forRanges(
        owned.size(),
        16,
        (from, to) -> {
          for (int i = owned.first() + from; i < owned.first() + to; i++) {
            Residuals.Share share = Residuals.of(solution, i);
            squares[i] = share.error();
            norms[i] = share.norm();
          }
        });
    double[] sums = new double[2];
    ranks
        .gather(new double[] {Arrays.stream(squares).sum(), Arrays.stream(norms).sum()})
        .forEach(part -> Vectors.add(sums, 1, part));

    boolean constant = range.max() - range.min() <= CONSTANT * Math.abs(range.max());
    double scale = constant ? 0 : 1 / Math.max(sums[0], sums[1]);
    return new Estimate(
        Math.sqrt(sums[0] * scale),
        Arrays.stream(squares).map(square -> Math.sqrt(square * scale)).toArray());
  }
}
