package org.qtdg.solve;

import org.qtdg.model.Model;

/**
 * Why a problem is solved beside the one that the user asked for, and so what it means if that
 * solve fails.
 */
public enum Purpose {
  /** The same problem at another degree, for the error bars. */
  COMPANION("the solve at a second degree failed, so the error bars rest on the estimate alone"),

  /** The dual problem, which weights each cell's error by its influence on the targets. */
  DUAL("the dual problem was not solved, so the estimate alone marks the cells"),

  /** The problem linearised about a steady state, which shows whether that state would last. */
  STABILITY("it could not be checked whether this steady state is stable");

  /** What the user is told in place of an error. */
  private final String consequence;

  Purpose(String consequence) {
    this.consequence = consequence;
  }

  /** The line of the report on a failure. */
  public String note(RuntimeException failed) {
    return "Note: " + consequence + ": " + failed.getMessage();
  }

  /**
   * Whether a problem is iterated on, and not just solved as it is linearised. A companion's K must
   * follow its own u, or what an error in u does to K would go unseen.
   */
  boolean iterates(Model model) {
    return this == COMPANION && model.hasPicardTerms();
  }
}
