package org.qtdg.time;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.qtdg.post.Figure;
import org.qtdg.post.History;

/**
 * Collects the rows of a {@link History}. A figure may first exist at a later time, as a bulk value
 * does.
 */
final class HistoryBuilder {
  private final Map<Figure, Integer> columns = new LinkedHashMap<>();
  private final List<Double> times = new ArrayList<>();
  private final List<double[]> rows = new ArrayList<>();

  void add(double time, Map<Figure, Double> figures) {
    figures.keySet().forEach(figure -> columns.putIfAbsent(figure, columns.size()));
    times.add(time);
    rows.add(
        columns.keySet().stream()
            .mapToDouble(figure -> figures.getOrDefault(figure, Double.NaN))
            .toArray());
  }

  History build() {
    return new History(
        List.copyOf(columns.keySet()),
        times.stream().mapToDouble(time -> time).toArray(),
        rows.stream().map(this::padded).toList());
  }

  private double[] padded(double[] row) {
    double[] whole = Arrays.copyOf(row, columns.size());
    Arrays.fill(whole, row.length, whole.length, Double.NaN);
    return whole;
  }
}
