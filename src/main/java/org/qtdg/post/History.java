package org.qtdg.post;

import java.util.List;

/**
 * The figures of a transient run at its start and after each step.
 *
 * @param rows for each time the values of the figures, with NaN where one does not exist then
 */
public record History(List<Figure> figures, double[] times, List<double[]> rows) {
  /** The values of one figure at all times. */
  public double[] column(Figure figure) {
    int k = figures.indexOf(figure);
    return rows.stream().mapToDouble(row -> row[k]).toArray();
  }
}
