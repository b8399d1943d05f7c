package org.qtdg.output.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.qtdg.base.Text;
import org.qtdg.model.TimeSpan;
import org.qtdg.outcome.Evolution;
import org.qtdg.outcome.Outcome;
import org.qtdg.outcome.Units;
import org.qtdg.post.Figure;
import org.qtdg.uncertainty.ErrorBar;

/** The sentences and tables that a transient run adds to the {@link Report}. */
record TimeReport(Outcome.Answer answer, Evolution evolution, Units units) {
  /** When and why the run stopped, and how it got there. */
  String opening() {
    String end = units.time().after(time(Figure.END, evolution.end()));
    String goal =
        answer.solution().problem().model().options().time().map(TimeSpan::end).stream()
            .map(time -> ", before its end at t = " + units.time().after(time(time)))
            .findFirst()
            .orElse("");
    String stop =
        switch (evolution.ending()) {
          case END -> "The run reached its end at t = " + end;
          case UNTIL -> "time.until stopped the run at t = " + end;
          case INTERRUPTED -> "Cut short: the run was interrupted at t = " + end + goal;
          case FAILED -> "Cut short: the run failed after t = " + end + goal;
        };
    return "%s. It took %s from t = %s, in the %s space.\nTotals and peaks cover the run, and the other figures are those of its last state."
        .formatted(
            stop,
            Report.count(evolution.steps(), "step"),
            units.time().after(time(start())),
            Text.label(answer.solution().method().space()));
  }

  /** A table of groups with their totals after its second column, which holds their fluxes. */
  Table withTotals(Table fluxes, Figure.Kind kind, String title) {
    return new Table(
        fluxes.title(),
        withThird(fluxes.header(), units.total().heading(title)),
        fluxes.rows().stream().map(row -> withThird(row, shown(kind.of(row.get(0))))).toList());
  }

  private static List<String> withThird(List<String> row, String cell) {
    List<String> longer = new ArrayList<>(row);
    longer.add(2, cell);
    return longer;
  }

  Table peaks() {
    List<List<String>> rows = new ArrayList<>();
    rows.add(peak("(anywhere)", Figure.PEAK, Figure.PEAK_TIME));
    for (String name : answer.readings().probes().keySet()) {
      rows.add(peak(name, Figure.Kind.PROBE_PEAK.of(name), Figure.Kind.PROBE_PEAK_TIME.of(name)));
    }
    return new Table(
        "Peaks over the run",
        List.of("where", units.value().heading("peak"), units.time().heading("at t")),
        rows);
  }

  private List<String> peak(String where, Figure height, Figure when) {
    return List.of(where, shown(height), time(when, value(when)));
  }

  String balance() {
    return "Over the run: stored %s, balance %s"
        .formatted(
            units.total().after(shown(Figure.STORED)),
            units
                .total()
                .after(Report.balance(answer, Set.of(Figure.Kind.TOTAL, Figure.Kind.STORED))));
  }

  private double value(Figure figure) {
    return evolution.figures().getOrDefault(figure, Double.NaN);
  }

  private String shown(Figure figure) {
    return Report.shown(answer, figure, value(figure));
  }

  private double start() {
    return evolution.history().times()[0];
  }

  private String time(Figure figure, double value) {
    ErrorBar bar = answer.bars().get(figure);
    return bar == null ? time(value) : bar.text(digits(value));
  }

  String time(double time) {
    return Double.isFinite(time) ? Text.number(time, digits(time)) : "-";
  }

  /** Enough for six digits of a time's distance from the start, which may be far from 0. */
  private int digits(double time) {
    double lost = time == start() ? 9 : Math.log10(Math.abs(time / (time - start())));
    return 6 + (int) Math.max(0, Math.min(9, lost));
  }

  /** Rising times, with more digits where that is needed to tell them apart. */
  List<String> times(double[] times) {
    List<String> brief = Arrays.stream(times).mapToObj(this::time).toList();
    return IntStream.range(0, times.length)
        .mapToObj(
            k ->
                brief.indexOf(brief.get(k)) == brief.lastIndexOf(brief.get(k))
                    ? brief.get(k)
                    : Text.number(times[k], 15))
        .toList();
  }
}
