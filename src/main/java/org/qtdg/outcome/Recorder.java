package org.qtdg.outcome;

/** Hears the states of a transient run as it goes, so that they need not be kept. */
public interface Recorder {
  /** A recorder that keeps nothing. */
  Recorder NONE = (time, state) -> {};

  /**
   * The state at the start, at each output time, and at the stop, each once. It has no estimate and
   * no error bars.
   */
  void output(double time, Outcome state);
}
