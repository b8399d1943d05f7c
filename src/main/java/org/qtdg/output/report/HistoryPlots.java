package org.qtdg.output.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.qtdg.base.Text;
import org.qtdg.outcome.Units;
import org.qtdg.output.picture.FaceGroups;
import org.qtdg.output.picture.Plot;
import org.qtdg.post.Figure;
import org.qtdg.post.History;

/** Plots of the values and the fluxes of a transient run over time. */
final class HistoryPlots {
  /** A curve keeps up to four points in each of so many intervals, about one for each pixel. */
  private static final int INTERVALS = 500;

  /**
   * A flux that starts this many times higher than it is once 1 / SPIKE of its total has passed
   * would flatten all the rest. A judgement by eye, on which only the plot's scale depends.
   */
  private static final double SPIKE = 10;

  /** A plot with the words under it. */
  record Captioned(Plot plot, String caption) {}

  private final History history;
  private final double[] times;
  private final String timeLabel;
  private final String fluxLabel;

  HistoryPlots(History history, Units units) {
    this.history = history;
    fluxLabel = units.flux().heading("flux");
    double start = history.times()[0];
    double span = history.times()[history.times().length - 1] - start;
    // An axis could not resolve a short run that starts far from 0.
    double origin = span < 1e-3 * Math.abs(start) ? start : 0;
    times = Arrays.stream(history.times()).map(time -> time - origin).toArray();
    timeLabel =
        units.time().heading(origin == 0 ? "t" : "time since t = " + Text.number(origin, 15));
  }

  /** The plots that have any curve. */
  List<Captioned> all(String label) {
    return List.of(values(label), fluxes()).stream()
        .filter(shown -> times.length > 1 && !shown.plot.curves().isEmpty())
        .toList();
  }

  private Captioned values(String label) {
    List<Plot.Curve> curves = new ArrayList<>();
    for (Figure figure : history.figures()) {
      if (figure.kind() == Figure.Kind.PROBE) {
        curves.add(curve(figure.name(), history.column(figure), 0, curves.size(), false));
      }
    }
    String probes = curves.isEmpty() ? "" : "Solid lines are probes. ";
    for (Figure figure : List.of(Figure.MAX, Figure.MEAN, Figure.MIN)) {
      curves.add(curve(figure.key(), history.column(figure), 0, curves.size(), true));
    }
    return new Captioned(
        new Plot("Values over time", timeLabel, label, false, curves),
        probes + "Dashed lines are the extremes and the mean of the whole domain.");
  }

  private Captioned fluxes() {
    List<Plot.Curve> curves = new ArrayList<>();
    StringBuilder notes = new StringBuilder();
    for (Figure figure : history.figures()) {
      double[] flux = history.column(figure);
      if (figure.kind().isFlux() && Arrays.stream(flux).anyMatch(value -> Math.abs(value) > 0)) {
        String name = FaceGroups.displayName(figure.name());
        int first = afterSpike(times, flux);
        if (first > 0) {
          notes.append(
              " That through %s starts off the scale, at %s."
                  .formatted(name, Text.number(flux[0], 3)));
        }
        curves.add(curve(name, flux, first, curves.size(), figure.kind() != Figure.Kind.FLUX));
      }
    }
    boolean inner = curves.stream().anyMatch(Plot.Curve::dashed);
    return new Captioned(
        new Plot("Fluxes over time", timeLabel, fluxLabel, false, curves),
        "The flux out through each group that has one."
            + notes
            + (inner ? " Dashed lines are fluxes through interfaces." : ""));
  }

  private Plot.Curve curve(String name, double[] values, int first, int colour, boolean dashed) {
    int[] kept = thinned(times, values, first);
    return new Plot.Curve(
        name,
        Arrays.stream(kept).mapToDouble(i -> times[i]).toArray(),
        Arrays.stream(kept).mapToDouble(i -> values[i]).toArray(),
        colour,
        dashed);
  }

  /**
   * The first row to draw. It is 0 unless the flux falls from a spike at the start, as it does from
   * infinity where a given value differs from the initial one.
   */
  static int afterSpike(double[] times, double[] flux) {
    double[] passed = new double[times.length];
    for (int i = 1; i < times.length; i++) {
      passed[i] = passed[i - 1] + Math.abs(flux[i]) * (times[i] - times[i - 1]);
    }
    int first = 0;
    while (SPIKE * passed[first] < passed[times.length - 1]) {
      first++;
    }
    double later = Arrays.stream(flux, first, flux.length).map(Math::abs).max().orElseThrow();
    return first < times.length - 1 && Math.abs(flux[0]) > SPIKE * later ? first : 0;
  }

  /** The rows from the given one that are first, last, least or greatest in their interval. */
  static int[] thinned(double[] times, double[] values, int first) {
    double width = (times[times.length - 1] - times[0]) / INTERVALS;
    Comparator<Integer> byValue = Comparator.comparingDouble(i -> values[i]);
    NavigableSet<Integer> kept = new TreeSet<>();
    int from = first;
    while (from < times.length) {
      int to = from + 1;
      while (to < times.length && times[to] < times[from] + width) {
        to++;
      }
      kept.addAll(List.of(from, to - 1));
      List<Integer> rows =
          IntStream.range(from, to).filter(i -> Double.isFinite(values[i])).boxed().toList();
      rows.stream().min(byValue).ifPresent(kept::add);
      rows.stream().max(byValue).ifPresent(kept::add);
      from = to;
    }
    return kept.stream().mapToInt(Integer::intValue).toArray();
  }
}
