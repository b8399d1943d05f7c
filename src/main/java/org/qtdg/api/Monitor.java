package org.qtdg.api;

import java.util.Map;
import java.util.concurrent.CancellationException;
import org.qtdg.base.Warning;

/** Follows a run, and may cancel it. Calls can come from any thread, but never two at once. */
public interface Monitor {
  /** A monitor that ignores every call and never cancels. */
  Monitor SILENT = new Monitor() {};

  /** A stage begins. */
  default void begin(Stage stage) {}

  /** The current stage has done this share of its work, from 0 to 1. */
  default void progress(double fraction) {}

  /** The current stage has ended. */
  default void end(Stage stage, double seconds) {}

  /** Some lines of the run's report: the table of the inflow check, or a step of adaptivity. */
  default void report(String text) {}

  /**
   * A transient run has started, or has taken a step. The figures stand under their keys in the
   * summary, such as {@code "probes.A"}.
   */
  default void step(double time, Map<String, Double> figures) {}

  /** Something may make the result wrong. Throwing from here stops the run. */
  default void warning(Warning warning) {}

  /** A line on a choice that the run made, such as that of the solver. */
  default void note(String text) {}

  /** Is polled often. Once it is true, the run ends with a {@link CancellationException}. */
  default boolean isCancelled() {
    return false;
  }
}
