package org.qtdg.outcome;

import java.util.Map;
import org.qtdg.post.Figure;
import org.qtdg.post.History;

/**
 * What a transient run found beside its last state.
 *
 * @param figures the totals, the stored amount, the peaks with their times, and the time of the
 *     stop
 * @param steps those taken, with the rejected ones
 * @param cause why it was cut short; otherwise empty
 */
public record Evolution(
    History history, Map<Figure, Double> figures, int steps, Ending ending, String cause) {
  /** Why a run stopped. */
  public enum Ending {
    END,
    UNTIL,
    INTERRUPTED,
    FAILED;

    public boolean isCutShort() {
      return this == INTERRUPTED || this == FAILED;
    }
  }

  /** The time of the last state. */
  public double end() {
    return history.times()[history.times().length - 1];
  }
}
