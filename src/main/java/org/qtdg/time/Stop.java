package org.qtdg.time;

import java.util.List;
import java.util.TreeMap;
import org.qtdg.model.TimeSpan;

/**
 * A time on which a step ends.
 *
 * @param dataTime where the step's last stage takes its data, which is just before a switch
 * @param switches whether the data jump or bend there
 */
record Stop(double time, double dataTime, boolean switches, boolean isOutput) {
  /**
   * Data are taken so many rounding units before a switch, which is beyond the error of its place.
   */
  private static final int BEFORE = 64;

  /** A time that is neither a switch nor an output. */
  static Stop at(double time) {
    return new Stop(time, time, false, false);
  }

  /** The outputs and the switches after the start, in order. */
  static List<Stop> all(TimeSpan span, List<Double> outputs, double[] switches) {
    double ulp = Math.ulp(Math.max(Math.abs(span.start()), Math.abs(span.end())));
    TreeMap<Double, Stop> stops = new TreeMap<>();
    // The end counts as a switch, since one that falls on it is not listed.
    outputs.forEach(
        time ->
            stops.put(
                time,
                new Stop(time, time == span.end() ? time - BEFORE * ulp : time, false, true)));
    for (double time : switches) {
      Stop near =
          stops.subMap(time - 2 * BEFORE * ulp, time + 2 * BEFORE * ulp).values().stream()
              .findFirst()
              .orElse(at(time));
      if (time > span.start() + 2 * BEFORE * ulp) {
        stops.put(
            near.time,
            new Stop(near.time, Math.min(near.dataTime, time - BEFORE * ulp), true, near.isOutput));
      }
    }
    return List.copyOf(stops.values());
  }
}
