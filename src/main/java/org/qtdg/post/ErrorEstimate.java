package org.qtdg.post;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.qtdg.base.Ranks;
import org.qtdg.base.Text;
import org.qtdg.base.Warning;
import org.qtdg.base.WarningCode;
import org.qtdg.base.Workers;
import org.qtdg.dg.ResidualEstimator;
import org.qtdg.dg.Solution;
import org.qtdg.linalg.Vectors;

/**
 * The estimated error in the energy norm, relative to that norm of the solution. The solution
 * counts from the level that makes its norm least, so nothing changes if a u + c takes the place of
 * u.
 *
 * @param cells each cell's part; their squares add up to the square of the whole
 * @param squared the square of the error itself, with u in the {@link Statistics#unit} of its range
 * @param rough the part that comes from loads which the cells cannot follow
 * @param smeared the part that comes from a K which they cannot follow
 */
public record ErrorEstimate(
    double relative, double[] cells, double squared, double rough, double smeared) {
  private static final double UNRESOLVED = 0.5;
  private static final double NOISE = 1e-8;

  /** Rough loads with a smaller part do no harm. */
  private static final double HARMLESS = 0.03;

  /** Only the parts of this rank's own cells are filled in. */
  public static ErrorEstimate of(
      Solution solution, Statistics range, Ranks ranks, Workers workers) {
    Ranks.Share owned = solution.owned();
    double[] squares = new double[solution.mesh().cells().size()];
    double[] own = new double[7];
    workers
        .mapRanges(
            owned.size(),
            Math.max(16, Math.min(128, owned.size() / 32)),
            (from, to) -> {
              double[] part = new double[own.length];
              int i = owned.first() + from;
              for (ResidualEstimator.Share share :
                  ResidualEstimator.of(
                      solution, i, owned.first() + to, range.mean(), range.unit())) {
                squares[i++] = share.error();
                Vectors.add(
                    part,
                    1,
                    new double[] {
                      share.error(),
                      share.rough(),
                      share.smeared(),
                      share.norm(),
                      share.overlap(),
                      share.one(),
                      share.stiffness()
                    });
              }
              return part;
            })
        .forEach(part -> Vectors.add(own, 1, part));
    double[] sums = ranks.sum(own);
    // Parts that are each constant have only the energy of the solver's noise.
    double norm =
        Math.max(
            Math.max(sums[0], NOISE * NOISE * sums[6]),
            sums[3] - (sums[5] > 0 ? sums[4] * (sums[4] / sums[5]) : 0));
    DoubleUnaryOperator relative =
        square -> range.varies() && norm > 0 ? Math.sqrt(square / norm) : 0;
    return new ErrorEstimate(
        relative.applyAsDouble(sums[0]),
        Arrays.stream(squares).map(relative).toArray(),
        sums[0],
        relative.applyAsDouble(sums[1]),
        relative.applyAsDouble(sums[2]));
  }

  /** With the relative error of the flow, which is on some of the cells. */
  public ErrorEstimate plus(ErrorEstimate flow, int[] where) {
    double[] both = cells.clone();
    for (int k = 0; k < where.length; k++) {
      both[where[k]] = Math.hypot(both[where[k]], flow.cells[k]);
    }
    return new ErrorEstimate(Math.hypot(relative, flow.relative), both, squared, rough, smeared);
  }

  /** Whether the loads that the cells cannot follow matter. */
  public boolean feelsRoughLoads() {
    return rough > HARMLESS;
  }

  /** A warning if the error is about as large as the solution. */
  public Optional<Warning> warning() {
    return relative > UNRESOLVED
        ? Optional.of(
            WarningCode.UNRESOLVED_SOLUTION.warning(
                "The estimated relative error is "
                    + Text.number(relative, 2)
                    + ": the cells are too coarse for the solution, as at a thin layer, and fluxes may be far off. The field 'estimate' shows where. Refine there, or add [adapt]."))
        : Optional.empty();
  }
}
