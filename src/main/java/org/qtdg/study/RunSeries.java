package org.qtdg.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.qtdg.base.Text;
import org.qtdg.output.report.Table;

/**
 * The runs of one method on finer and finer meshes, or on one mesh with rising degrees.
 *
 * @param exact whether the quantities are errors
 */
record RunSeries(String name, List<StudyRun> runs, boolean exact) {

  /** The names of the quantities, without those that are zero or missing in every run. */
  List<String> quantities() {
    return runs.get(0).quantities().keySet().stream()
        .filter(name -> Arrays.stream(values(name)).anyMatch(value -> exact || Math.abs(value) > 0))
        .toList();
  }

  double[] sizes() {
    return runs.stream().mapToDouble(StudyRun::h).toArray();
  }

  double[] values(String quantity) {
    return runs.stream()
        .mapToDouble(run -> run.quantities().getOrDefault(quantity, Double.NaN))
        .toArray();
  }

  /** The observed order in h at run i, from two errors or else from three values. */
  double rate(String quantity, int i) {
    double[] h = Arrays.copyOf(sizes(), i + 1);
    double[] q = Arrays.copyOf(values(quantity), i + 1);
    if (!exact) {
      return isResolved(quantity, i) ? Extrapolation.of(h, q).rate() : Double.NaN;
    }
    return i == 0 || Math.abs(Math.log(h[i - 1] / h[i])) < 1e-3
        ? Double.NaN
        : Math.log(q[i - 1] / q[i]) / Math.log(h[i - 1] / h[i]);
  }

  /** Whether the mesh resolves the quantity in the three runs up to run i. */
  private boolean isResolved(String quantity, int i) {
    return runs.subList(Math.max(0, i - 2), i + 1).stream()
        .noneMatch(run -> run.unresolved().contains(quantity));
  }

  double limit(String quantity) {
    return exact || !isResolved(quantity, runs.size() - 1)
        ? Double.NaN
        : Extrapolation.of(sizes(), values(quantity)).limit();
  }

  /**
   * The errors; or else the relative distances from the limit, or failing that from the last value.
   */
  double[] errors(String quantity) {
    double[] values = values(quantity);
    double best = Double.isNaN(limit(quantity)) ? values[values.length - 1] : limit(quantity);
    return exact
        ? values
        : Arrays.stream(values).map(value -> Math.abs(value / best - 1)).toArray();
  }

  Table table() {
    List<String> header = new ArrayList<>(List.of("h", "degree", "unknowns", "seconds"));
    List<String> limits = new ArrayList<>(List.of("limit", "", "", ""));
    for (String quantity : quantities()) {
      header.addAll(List.of(quantity, "rate"));
      limits.addAll(List.of(shown(limit(quantity), 8), ""));
    }
    List<List<String>> rows = new ArrayList<>();
    for (int i = 0; i < runs.size(); i++) {
      StudyRun run = runs.get(i);
      List<String> row =
          new ArrayList<>(
              List.of(
                  shown(run.h(), 3),
                  "" + run.method().degree(),
                  "" + run.unknowns(),
                  shown(run.seconds(), 2)));
      for (String quantity : quantities()) {
        row.addAll(List.of(shown(values(quantity)[i], exact ? 4 : 8), shown(rate(quantity, i), 3)));
      }
      rows.add(row);
    }
    return new Table(
        name, header, exact ? rows : Stream.concat(rows.stream(), Stream.of(limits)).toList());
  }

  private static String shown(double value, int digits) {
    return Double.isFinite(value) ? Text.number(value, digits) : "-";
  }
}
