package org.qtdg.base;

/** Every code that a {@link Warning} of qtdg's own can have. The manual explains each. */
public enum WarningCode {
  NEUMANN_ON_INFLOW,
  DIRICHLET_ON_OUTFLOW,
  TOTAL_FLUX_ON_OUTFLOW,
  NOT_COERCIVE,
  UNRESOLVED_DATA,
  NO_DATA_MARK,
  REPEATED_POINTS,
  UNRESOLVED_SOLUTION,
  INCOMPLETE_MESH,
  UNMERGED_INTERFACE,
  LOW_PENALTY,
  NO_ABSOLUTE_ZERO,
  TOLERANCE_NOT_REACHED,
  UNUSED_OPTION,
  DIVERGENT_FLOW,
  UNCERTAIN_RESULT,
  OUT_OF_BOUNDS,
  UNBALANCED,
  DECIMAL_COMMA,
  CUT_SHORT,
  UNTIL_NOT_REACHED,
  RAGGED_GROUP;

  /** A warning with this code. The message gives the place, the cause and the remedy. */
  public Warning warning(String message) {
    return new Warning(Text.label(this), message);
  }

  public boolean is(Warning warning) {
    return warning.code().equals(Text.label(this));
  }
}
