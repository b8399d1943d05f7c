package org.qtdg.problem;

/** The kinds of boundary condition, with n pointing out of the domain. */
public enum ConditionKind {
  /** u = g. */
  DIRICHLET("dirichlet"),
  /** -K grad u . n = g. */
  NEUMANN("neumann"),
  /** -K grad u . n = coefficient (u - ambient). */
  ROBIN("robin"),
  /** (-K grad u + beta u) . n = g. */
  TOTAL_FLUX("total_flux"),
  /** Dirichlet on the faces where the flow enters, and Neumann on the others. */
  INFLOW_OUTFLOW("inflow/outflow"),
  /** Joined to another group. */
  PERIODIC("periodic");

  private final String key;

  ConditionKind(String key) {
    this.key = key;
  }

  /** Its name in case files and summaries. */
  public String key() {
    return key;
  }
}
