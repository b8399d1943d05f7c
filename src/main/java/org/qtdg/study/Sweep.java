package org.qtdg.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.qtdg.base.Text;
import org.qtdg.outcome.Caption;
import org.qtdg.outcome.Units;
import org.qtdg.output.picture.Plot;
import org.qtdg.output.report.Table;
import org.qtdg.post.Figure;
import org.qtdg.uncertainty.ErrorBar;

/** A parameter sweep: the figures of a case, with their bars, against one numeric key. */
record Sweep(String key, double[] values) {
  private static final ErrorBar MISSING = new ErrorBar(Double.NaN, Double.NaN, 0, 0);

  /** The keys that change the discretisation or the solver, and not the problem. */
  private static final String NUMERICAL =
      "(method|solver|adapt)\\..*|mesh\\.(refine|size|order|agglomerate)";

  /**
   * Present if the study follows numbers that change the problem, and {@code mesh.refine} has one
   * value.
   */
  static Optional<Sweep> of(Study.Axis along, List<Study.Axis> axes) {
    boolean sweeps =
        along.values().size() > 1
            && !along.key().matches(NUMERICAL)
            && along.values().stream()
                .allMatch(value -> value.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?"))
            && axes.stream()
                .anyMatch(axis -> axis.key().equals("mesh.refine") && axis.values().size() == 1);
    return sweeps
        ? Optional.of(
            new Sweep(
                along.key(), along.values().stream().mapToDouble(Double::parseDouble).toArray()))
        : Optional.empty();
  }

  /**
   * The probes, the peaks, the time of the stop, the fluxes and totals that are not zero, and the
   * other figures that change.
   */
  static List<Figure> figures(List<RunSeries> sequences) {
    List<StudyRun> runs = sequences.stream().flatMap(sequence -> sequence.runs().stream()).toList();
    return runs.stream()
        .flatMap(run -> run.figures().keySet().stream())
        .distinct()
        .filter(
            figure ->
                switch (figure.kind()) {
                  case PROBE, PROBE_PEAK, PEAK, END -> true;
                  case FLUX, INTERFACE_FLUX, TOTAL, INTERFACE_TOTAL, STORED ->
                      differs(runs, figure, new ErrorBar(0, 0, 0, 0));
                  default -> differs(runs, figure, bar(runs.get(0), figure));
                })
        .toList();
  }

  private static boolean differs(List<StudyRun> runs, Figure figure, ErrorBar from) {
    return runs.stream()
        .map(run -> bar(run, figure))
        .anyMatch(
            bar ->
                !(Math.abs(bar.value() - from.value())
                    <= bar.width() + from.width() + 1e-10 * Math.abs(from.value())));
  }

  static ErrorBar bar(StudyRun run, Figure figure) {
    return run.figures().getOrDefault(figure, MISSING);
  }

  /** A row for each figure, and a column for each value. */
  Table table(RunSeries sequence) {
    List<String> header = new ArrayList<>(List.of(key));
    Arrays.stream(values).forEach(value -> header.add(Text.number(value, 10)));
    List<List<String>> rows = new ArrayList<>();
    for (Figure figure : figures(List.of(sequence))) {
      List<String> row =
          new ArrayList<>(
              List.of(sequence.runs().get(0).units().of(figure.kind()).heading(figure.key())));
      for (StudyRun run : sequence.runs()) {
        ErrorBar bar = bar(run, figure);
        row.add(
            Double.isNaN(bar.value())
                ? "-"
                : bar.width() > 0 ? bar.text() : Text.number(bar.value()));
      }
      rows.add(row);
    }
    return new Table(sequence.name(), header, rows);
  }

  /** A plot for each figure, with a curve for each sequence. */
  String svg(List<RunSeries> sequences, Caption caption) {
    int[] rising =
        IntStream.range(0, values.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> values[i]))
            .mapToInt(i -> i)
            .toArray();
    boolean decades =
        values[rising[0]] > 0 && values[rising[rising.length - 1]] >= 100 * values[rising[0]];
    double[] x =
        Arrays.stream(rising)
            .mapToDouble(i -> decades ? Math.log10(values[i]) : values[i])
            .toArray();
    List<Plot> plots = new ArrayList<>();
    Units units = sequences.get(0).runs().get(0).units();
    for (Figure figure : figures(sequences)) {
      List<Plot.Curve> curves = new ArrayList<>();
      for (RunSeries sequence : sequences) {
        List<ErrorBar> bars =
            Arrays.stream(rising).mapToObj(i -> bar(sequence.runs().get(i), figure)).toList();
        curves.add(
            new Plot.Curve(
                sequences.size() > 1 ? sequence.name() : "",
                x,
                bars.stream().mapToDouble(ErrorBar::value).toArray(),
                bars.stream().mapToDouble(ErrorBar::width).toArray(),
                curves.size(),
                false));
      }
      plots.add(
          new Plot(
              figure.key(),
              decades ? "log10(" + key + ")" : key,
              units
                  .of(figure.kind())
                  .heading(
                      switch (figure.kind()) {
                        case FLUX, INTERFACE_FLUX -> "flux";
                        case TOTAL, INTERFACE_TOTAL -> "total";
                        case INTEGRAL, STORED -> figure.key();
                        case END, PEAK_TIME, PROBE_PEAK_TIME -> "t";
                        default -> caption.quantity();
                      }),
              false,
              curves));
    }
    return Plot.svg(caption.title(), plots);
  }
}
