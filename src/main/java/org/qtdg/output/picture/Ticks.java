package org.qtdg.output.picture;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.LongStream;
import org.qtdg.base.Text;

/**
 * A range with round marks inside it: the multiples of 1, 2 or 5 times a power of ten.
 *
 * @param plateaus the levels that get no contour
 */
public record Ticks(double low, double high, double step, Set<Double> plateaus) {
  /** Within this share of the range from a level, a flat field would show its noise as contours. */
  private static final double NEAR = 0.01;

  private Ticks(double low, double high, double step) {
    this(low, high, step, Set.of());
  }

  /** A range with about this many steps. One that is only rounding noise is widened. */
  public static Ticks over(double low, double high, double steps) {
    double size = Math.max(Math.abs(low), Math.abs(high));
    if (!(high - low > 1e-9 * size)) {
      double half = size > 0 ? size / 100 : 1;
      return new Ticks(low - half, low + half, round(2 * half / steps));
    }
    Ticks ticks = new Ticks(low, high, round((high - low) / steps));
    // One mark alone would give no scale.
    return ticks.marks().length > 1 || steps > 10 ? ticks : over(low, high, 1.5 * steps);
  }

  private static double round(double step) {
    double power = Math.pow(10, Math.floor(Math.log10(step)));
    return power * (step > 7.1 * power ? 10 : step > 3.2 * power ? 5 : step > 1.42 * power ? 2 : 1);
  }

  /** The ticks, including one that lies only just beyond an end of the range. */
  double[] marks() {
    return marksWithin(-0.002);
  }

  /** The contour levels: the ticks away from the ends, where a flat field would show noise. */
  double[] levels() {
    return marksWithin(NEAR);
  }

  /** The levels without the plateaus. */
  double[] contours() {
    return Arrays.stream(levels()).filter(level -> !plateaus.contains(level)).toArray();
  }

  /** The same ticks, with no contour at a level on which part of a picture rests. */
  Ticks sparing(double[][] pixels) {
    return sparing(pixels, NEAR);
  }

  /**
   * The same ticks without the plateaus: the levels near which lie more than a share of the values,
   * and most of those within half a step. A ramp has at most a quarter there.
   */
  Ticks sparing(double[][] values, double share) {
    double[] inside =
        Arrays.stream(values).flatMapToDouble(Arrays::stream).filter(Double::isFinite).toArray();
    Set<Double> level = new HashSet<>(plateaus);
    for (double mark : levels()) {
      long near = count(inside, mark, Math.min(NEAR * (high - low), step / 8));
      if (near > share * inside.length && 2 * near > count(inside, mark, step / 2)) {
        level.add(mark);
      }
    }
    return new Ticks(low, high, step, level);
  }

  private static long count(double[] values, double level, double distance) {
    return Arrays.stream(values).filter(u -> Math.abs(u - level) < distance).count();
  }

  private double[] marksWithin(double margin) {
    double gap = margin * (high - low);
    return LongStream.rangeClosed(
            (long) Math.ceil((low + gap) / step), (long) Math.floor((high - gap) / step))
        .mapToDouble(k -> k * step)
        .toArray();
  }

  /** A coordinate, to a thousandth of the extent along its axis or better. */
  public static String coordinate(double value, double extent) {
    double step = Math.pow(10, Math.floor(Math.log10(extent)) - 3);
    return Text.number(step > 0 ? step * Math.rint(value / step) : value);
  }

  static String label(double mark) {
    // Few digits allow an exponent, which keeps large numbers short.
    String brief = Text.number(mark, 5);
    return Math.abs(Double.parseDouble(brief) - mark) <= 1e-13 * Math.abs(mark)
        ? brief
        : Text.number(mark, 12);
  }

  double share(double value) {
    return (value - low) / (high - low);
  }
}
