package org.qtdg.outcome;

/**
 * What reports and pictures call a case and its solution.
 *
 * @param unit that of u; empty if none is given
 */
public record Caption(String title, String quantity, String unit) {
  /** The quantity with its unit. */
  public String label() {
    return withUnit(quantity);
  }

  /** Appends the unit of u to a name, as in "mean [K]". */
  public String withUnit(String name) {
    return unit.isEmpty() ? name : name + " [" + unit + "]";
  }
}
