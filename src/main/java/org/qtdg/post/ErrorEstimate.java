package org.qtdg.post;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.qtdg.base.Ranks;
import org.qtdg.base.Text;
import org.qtdg.base.Warning;
import org.qtdg.base.WarningCode;
import org.qtdg.base.Workers;
import org.qtdg.dg.ResidualEstimator;
import org.qtdg.dg.ResidualEstimator.Sum;
import org.qtdg.dg.Solution;
import org.qtdg.linalg.Vectors;

/**
 * The estimated error in the energy norm, relative to that norm of the solution. The constant that
 * minimises the solution's norm is subtracted first, so the estimate is the same for a u + c as for
 * u.
 *
 * @param cells each cell's part; their squares add up to the square of the whole
 * @param squared the square of the absolute error, with u in the {@link Statistics#unit} of its
 *     range
 * @param rough the part that comes from loads which the cells cannot resolve
 * @param smeared the part that comes from a K which they cannot resolve
 */
public record ErrorEstimate(
    double relative, double[] cells, double squared, double rough, double smeared) {
  /** An error above half the solution's norm gives a warning. The limit is a judgement. */
  private static final double UNRESOLVED = 0.5;

  /** The relative noise of a solve, taken as the root of the rounding unit. */
  private static final double NOISE = 1e-8;

  /**
   * Rough loads that add less to the relative error are not warned of. The limit is a judgement.
   */
  private static final double HARMLESS = 0.03;

  /** Only the parts of this rank's own cells are filled in. */
  public static ErrorEstimate of(
      Solution solution, Statistics range, Ranks ranks, Workers workers) {
    ResidualEstimator estimator =
        new ResidualEstimator(solution, range.mean(), range.unit(), workers);
    ToDoubleFunction<Sum> total = sum -> ranks.sum(Arrays.stream(estimator.byCell(sum)).sum())[0];
    double error = total.applyAsDouble(Sum.ERROR);
    double product = total.applyAsDouble(Sum.PRODUCT_WITH_ONE);
    double one = total.applyAsDouble(Sum.ENERGY_OF_ONE);
    // A solution that is constant on each part of the domain has only the energy of the solver's
    // noise.
    double norm =
        Math.max(
            Math.max(error, NOISE * NOISE * total.applyAsDouble(Sum.STIFFNESS)),
            total.applyAsDouble(Sum.ENERGY) - (one > 0 ? product * (product / one) : 0));
    DoubleUnaryOperator relative =
        square -> range.varies() && norm > 0 ? Math.sqrt(square / norm) : 0;
    return new ErrorEstimate(
        relative.applyAsDouble(error),
        Arrays.stream(estimator.byCell(Sum.ERROR)).map(relative).toArray(),
        error,
        relative.applyAsDouble(total.applyAsDouble(Sum.ROUGH_LOADS)),
        relative.applyAsDouble(total.applyAsDouble(Sum.ROUGH_DIFFUSION)));
  }

  /** Adds the relative error of the flow, whose cell k is cell {@code where[k]} of this mesh. */
  public ErrorEstimate plus(ErrorEstimate flow, int[] where) {
    double[] both = cells.clone();
    for (int k = 0; k < where.length; k++) {
      both[where[k]] = Math.hypot(both[where[k]], flow.cells[k]);
    }
    return new ErrorEstimate(Math.hypot(relative, flow.relative), both, squared, rough, smeared);
  }

  /** This estimate with its relative figures times a factor. */
  public ErrorEstimate times(double factor) {
    return new ErrorEstimate(
        factor * relative,
        Vectors.scaled(factor, cells),
        squared,
        factor * rough,
        factor * smeared);
  }

  /** Whether the loads that the cells cannot resolve add much to the error. */
  public boolean feelsRoughLoads() {
    return rough > HARMLESS;
  }

  /** A warning if the error is about as large as the solution. */
  public Optional<Warning> warning() {
    return warning("Refine there, or add [adapt].");
  }

  /** The same with other advice. */
  public Optional<Warning> warning(String advice) {
    return relative > UNRESOLVED
        ? Optional.of(
            WarningCode.UNRESOLVED_SOLUTION.warning(
                "The estimated relative error is "
                    + Text.number(relative, 2)
                    + ": the cells are too coarse for the solution, as at a thin layer, and fluxes may be far off. The field 'estimate' shows where. "
                    + advice))
        : Optional.empty();
  }
}
