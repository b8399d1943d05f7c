package org.qtdg.outcome;

import java.util.List;

/**
 * What reports and pictures call a case and its solution, and how they colour it.
 *
 * @param unit that of u; empty if none is given
 * @param range the values at the two ends of the colours; empty if the solution is to give them
 */
public record Caption(
    String title, String quantity, String unit, Units.Labels units, List<Double> range) {
  /** The quantity with its unit. */
  public String label() {
    return Unit.of(unit).heading(quantity);
  }
}
