package org.qtdg.base;

/** Receives the progress of a long computation. It may cancel the computation by throwing. */
@FunctionalInterface
public interface Progress {
  Progress NONE = fraction -> {};

  /** Called from any thread with the share that is done, from 0 to 1. */
  void report(double fraction);
}
