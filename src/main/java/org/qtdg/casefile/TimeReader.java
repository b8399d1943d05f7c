package org.qtdg.casefile;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qtdg.base.Text;
import org.qtdg.model.TimeSpan;

/** Reads the {@code [time]} table. The defaults are here. */
final class TimeReader {
  private static final int OUTPUTS = 20;
  private static final double TOLERANCE = 1e-4;

  /** These two limits only catch typing errors and wrong units. */
  private static final int MAX_OUTPUTS = 100_000;

  private static final int MAX_STEPS = 10_000_000;

  /** A span is at least this share of its times, which leaves seven digits for the steps. */
  private static final double SHORTEST = 1e-9;

  private static final Pattern COMPARISON = Pattern.compile("([^<>]*)([<>])=?([^<>=]*)");
  private static final Pattern LOGIC = Pattern.compile("\\b(and|or|not)\\b");

  private final Section time;
  private final Values values;
  private final double start;

  /** Empty after a mistake. */
  private final Optional<Double> end;

  TimeReader(Section time, Values values) {
    this.time = time.allowing(CaseKeys.TIME.names());
    this.values = values;
    start = time.get("start", values::number).orElse(0.0);
    end = time.require("end", "end = 3600 under [time]", this::end);
  }

  private double end(Node node) {
    double given = values.number(node);
    if (given <= start) {
      throw node.mustBe("after the start, which is " + Text.number(start));
    }
    if (given - start < SHORTEST * Math.abs(start)) {
      throw node.mistake(
          "is so near the start that rounding would blur the steps. Count the time from 0.");
    }
    return given;
  }

  TimeSpan span(boolean startsSteady) {
    return new TimeSpan(start, end.orElse(start + 1), startsSteady);
  }

  TimeSettings settings() {
    if (time.has("step") && time.has("tolerance")) {
      time.mistakes()
          .add(
              time.place("step"),
              "cannot go with time.tolerance, which chooses the steps. Keep one or the other.");
    }
    double last = end.orElse(Double.MAX_VALUE);
    OptionalDouble step =
        time.get("step", node -> OptionalDouble.of(step(node))).orElse(OptionalDouble.empty());
    return new TimeSettings(
        time.get("outputs", node -> outputs(node, last))
            .orElseGet(
                () -> step.isPresent() ? onSteps(step.getAsDouble(), last) : evenly(OUTPUTS, last)),
        time.get("tolerance", values::fraction).orElse(TOLERANCE),
        step,
        time.get("until", this::until),
        time.place());
  }

  /** The default outputs move to the nearest fixed step, which they would otherwise shorten. */
  private List<Double> onSteps(double step, double last) {
    Stream<Double> inside =
        evenly(OUTPUTS, last).stream()
            .map(at -> start + step * Math.rint((at - start) / step))
            .filter(at -> at > start && at < last - step / 2)
            .distinct();
    return Stream.concat(inside, Stream.of(last)).toList();
  }

  private List<Double> evenly(int intervals, double last) {
    return IntStream.rangeClosed(1, intervals)
        .mapToObj(k -> k == intervals ? last : start + (last - start) * k / intervals)
        .toList();
  }

  private List<Double> outputs(Node node, double last) {
    if (!(node instanceof Node.Array list)) {
      double count = values.number(node);
      if (count != Math.rint(count) || count < 1 || count > MAX_OUTPUTS) {
        throw node.mustBe(
            "a number of intervals from 1 to "
                + MAX_OUTPUTS
                + ", or a list of times such as [10, 60]");
      }
      return evenly((int) count, last);
    }
    if (list.items().size() > MAX_OUTPUTS) {
      throw node.mistake("has more than " + MAX_OUTPUTS + " times. Give fewer.");
    }
    List<Double> times = new ArrayList<>();
    double before = Double.NEGATIVE_INFINITY;
    for (Node item : list.items()) {
      double given = values.number(item);
      // A time that is computed, such as 3 * 0.1, may miss the end by rounding.
      double at = Math.abs(given - last) <= 4 * Math.ulp(last) ? last : given;
      if (at < start || at > last) {
        throw node.mistake(
            "the time %s is outside the run, which goes from %s to %s. Remove it, or change time.%s."
                .formatted(
                    Text.number(at),
                    Text.number(start),
                    Text.number(last),
                    at < start ? "start" : "end"));
      }
      if (at <= before) {
        throw node.mistake(
            "the time %s follows %s. Give each time once, in rising order."
                .formatted(Text.number(at), Text.number(before)));
      }
      if (at > start && at < last) {
        times.add(at);
      }
      before = at;
    }
    times.add(last);
    return List.copyOf(times);
  }

  private double step(Node node) {
    double step = values.positive(node);
    double count = end.map(last -> (last - start) / step).orElse(1.0);
    if (count > MAX_STEPS) {
      throw node.mistake(
          "would take "
              + Text.number(count, 3)
              + " steps. Check its unit, or remove it to have the steps chosen.");
    }
    return step;
  }

  private TimeSettings.Until until(Node node) {
    if (node instanceof Node.Word word) {
      Matcher parts = COMPARISON.matcher(word.text());
      if (parts.matches()
          && !parts.group(1).isBlank()
          && !parts.group(3).isBlank()
          && !LOGIC.matcher(parts.group(3)).find()) {
        return new TimeSettings.Until(
            parts.group(1).strip().replace("\"", ""),
            parts.group(2).equals(">"),
            values.number(new Node.Word(parts.group(3).strip(), word.folder(), word.place())),
            word.place());
      }
    }
    throw node.mustBe(
        "one key of the summary, then < or >, then a value, as in \"probes.core < 500\"");
  }
}
