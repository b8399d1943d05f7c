package org.qtdg.casefile;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.qtdg.base.Place;

/**
 * How a transient case is stepped. Its start and end are in its model.
 *
 * @param outputs the times after the start at which the field is written, rising, with the end last
 * @param tolerance for the error that stepping accumulates, as a share of the range of u
 * @param step a fixed step, if one is given
 */
public record TimeSettings(
    List<Double> outputs,
    double tolerance,
    OptionalDouble step,
    Optional<Until> until,
    Place place) {
  /**
   * Stops the run when a figure passes a value.
   *
   * @param key that of a figure, as in {@link org.qtdg.post.Figure#key}
   * @param rising whether the figure must be above the value, and not below it
   */
  public record Until(String key, boolean rising, double value, Place place) {}
}
