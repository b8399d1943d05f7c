package org.qtdg.model;

/**
 * The data of c du/dt + div(-K grad u + beta u) + sigma u = f, and its solution where that is
 * known.
 */
public enum Term {
  DIFFUSION,
  VELOCITY,
  REACTION,
  SOURCE,
  EXACT,
  /** c, which is dH/du for the stored amount H. */
  CAPACITY,
  /** u at the start of a run in time. */
  INITIAL
}
