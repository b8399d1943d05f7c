package org.qtdg.base;

/** Hears how far a long computation has come. It cancels the computation by throwing. */
@FunctionalInterface
public interface Progress {
  Progress NONE = fraction -> {};

  /** Called from any thread with the share that is done, from 0 to 1. */
  void report(double fraction);
}
