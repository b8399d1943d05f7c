package org.qtdg.data.table;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Recognises the rows of a table that sum up the others. */
final class Totals {
  private static final Pattern LABEL =
      Pattern.compile(
          "(?iu)(?:(?:.* )?(?:sub-?)?totals?(?: .*)?|sum(?: of .*)?|summe|gesamt|somme|totale|totaal|suma|итого|合计|合計"
              + "|mean|average|avg|median|min(?:imum)?|max(?:imum)?|std|st(?:d|andard)?\\.? ?dev(?:iation)?|count"
              + "|mittelwert|moyenne)[.:]?");

  /** A sum may be shown with fewer digits than its terms, but hardly with fewer than four. */
  private static final double ROUNDING = 5e-4;

  /** Fewer rows add up to the next by chance, as the corners of a square do. */
  private static final int MIN_TERMS = 4;

  private Totals() {}

  /** The first word in a row, if it is one such as Total or Mean. */
  static Optional<String> label(Row row) {
    return row.cells().stream()
        .filter(Row::isWord)
        .findFirst()
        .filter(word -> LABEL.matcher(word).matches())
        // After a number, "total depth 30 m" is a note.
        .filter(
            word ->
                !word.contains(" ")
                    || row.cells().stream()
                        .takeWhile(cell -> !cell.equals(word))
                        .noneMatch(Row::isNumber));
  }

  /** Whether the last row is the sum of the others, whatever its label. */
  static boolean endWithSum(List<Column> columns, int rows) {
    List<double[]> summed =
        columns.stream()
            .map(Column::values)
            .filter(values -> rows > MIN_TERMS && Double.isFinite(values[rows - 1]))
            .toList();
    // Two columns alone may be a line through the origin.
    int least =
        columns.stream().anyMatch(column -> !column.numeric() && column.error().isPresent())
            ? 2
            : 3;
    return summed.size() >= least
        && summed.stream().allMatch(Totals::endsWithSum)
        && summed.stream().filter(Totals::endsWithLargest).count() > 1;
  }

  private static boolean endsWithSum(double[] values) {
    int last = values.length - 1;
    double sum =
        IntStream.range(0, last).mapToDouble(i -> values[i]).filter(Double::isFinite).sum();
    return Math.abs(sum - values[last]) <= ROUNDING * Math.abs(sum);
  }

  private static boolean endsWithLargest(double[] values) {
    int last = values.length - 1;
    return IntStream.range(0, last)
        .noneMatch(i -> Math.abs(values[i]) >= (1 - 2 * ROUNDING) * Math.abs(values[last]));
  }
}
