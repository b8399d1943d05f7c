package org.qtdg.time;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.DoubleFunction;
import org.hipparchus.analysis.solvers.BrentSolver;
import org.qtdg.base.Spelling;
import org.qtdg.base.Text;
import org.qtdg.base.Warning;
import org.qtdg.base.WarningCode;
import org.qtdg.casefile.TimeSettings;
import org.qtdg.post.Figure;

/** Finds the moment at which a figure passes a value, by taking the last step again. */
final class Until {
  /** The search ends within this share of the figure's change in the step, or of the step. */
  private static final double CLOSE = 1e-7;

  /** Brent's method halves the bracket at the worst every few trials. */
  private static final int MOST_TRIALS = 100;

  private final TimeSettings.Until given;
  private final Figure figure;

  /** The key must be that of a figure of the first reading. */
  Until(TimeSettings.Until given, Reading first) {
    this.given = given;
    Map<String, Figure> known = new LinkedHashMap<>();
    first.figures().keySet().forEach(each -> known.put(each.key(), each));
    Figure found = known.get(given.key());
    if (found == null) {
      throw given
          .place()
          .mistake(
              "there is no figure "
                  + Text.excerpt(given.key())
                  + ". "
                  + Spelling.advice(given.key(), known.keySet(), "figures"));
    }
    figure = found;
  }

  Figure figure() {
    return figure;
  }

  boolean holds(Reading reading) {
    return excess(reading) > 0;
  }

  private double excess(Reading reading) {
    return (given.rising() ? 1 : -1) * (reading.get(figure) - given.value());
  }

  /** The moment between a time at which it does not hold and one at which it does. */
  double moment(
      double from, Reading before, double to, Reading after, DoubleFunction<Reading> readingAt) {
    double close = CLOSE * (excess(after) - excess(before));
    double least = Math.max(CLOSE * (to - from), StepControl.shortest(from));
    double offset =
        new BrentSolver(0, least, close)
            .solve(
                MOST_TRIALS,
                length ->
                    length == 0
                        ? excess(before)
                        : length == to - from
                            ? excess(after)
                            : excess(readingAt.apply(from + Math.max(least, length))),
                0,
                to - from,
                (to - from)
                    * Math.max(
                        CLOSE,
                        Math.min(1 - CLOSE, excess(before) / (excess(before) - excess(after)))));
    return Math.min(to, from + Math.max(least, offset));
  }

  Warning notReached(Reading last) {
    return WarningCode.UNTIL_NOT_REACHED.warning(
        given.place()
            + ": "
            + figure.describe()
            + " does not "
            + (given.rising() ? "rise above " : "fall below ")
            + Text.number(given.value())
            + " before time.end, where it is "
            + Text.number(last.get(figure))
            + ". So time.end is not the moment that was asked for. Raise it, or check that the figure can get there.");
  }
}
