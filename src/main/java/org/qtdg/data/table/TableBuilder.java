package org.qtdg.data.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qtdg.base.Text;
import org.qtdg.data.table.Table.Omission;

/** Sorts the rows below a heading into values, notes, and rows that are left out. */
final class TableBuilder {
  private final Source source;
  private final List<String> titles;
  private final List<ColumnBuilder> columns;
  private final IntStream.Builder lines = IntStream.builder();
  private final List<Omission> omissions = new ArrayList<>();

  /** The rows down to the heading, which may come again on each page. */
  private final Set<List<String>> preamble;

  /** A row with fewer cells lacks one, and nothing shows which. */
  private final int leastCells;

  /** The cells in each row of a file whose rows are all filled up with separators. */
  private final int paddedCells;

  /** The last rows, if they are labelled as totals. What follows them shows whether they are. */
  private final List<Row> totals = new ArrayList<>();

  private final Set<String> ordinaryLabels = new HashSet<>();
  private @Nullable Row secondHeading;
  private int count;

  private TableBuilder(Source source, List<Row> head, Heading heading) {
    this.source = source;
    titles = heading.titles();
    columns = titles.stream().map(title -> new ColumnBuilder(source)).toList();
    List<Row> above = head.subList(0, heading.first());
    preamble = above.stream().map(Row::cells).collect(Collectors.toSet());
    paddedCells = above.stream().mapToInt(row -> row.cells().size()).min().orElse(0);
    List<Row> body =
        head.subList(heading.first(), head.size()).stream().filter(Heading::isData).toList();
    int numbers =
        1
            + IntStream.range(0, titles.size())
                .filter(k -> body.stream().anyMatch(row -> Row.isNumber(row.cell(k))))
                .max()
                .orElse(-1);
    int[] sizes = body.stream().mapToInt(row -> row.cells().size()).sorted().toArray();
    leastCells =
        source.separator() == Source.CELLS || body.isEmpty()
            ? 0
            // Where most rows end early, their writer drops the last separators.
            : source.separator() == Source.SPACES
                ? numbers
                : Math.min(numbers, sizes[sizes.length / 2]);
  }

  /** The table in some rows, if any of them has values. */
  static Optional<Table> read(Source source, Iterator<Row> rows, List<String> wanted) {
    List<Row> head = new ArrayList<>();
    for (int seen = 0; seen < Heading.HEAD_ROWS && rows.hasNext(); ) {
      Row row = rows.next();
      if (row.width() > 0) {
        head.add(row);
        seen += seen > 0 || Heading.isData(row) ? 1 : 0;
      }
      if (seen == 0 && head.size() == 2 * Heading.HEAD_ROWS) {
        head.subList(0, Heading.HEAD_ROWS).clear();
      }
    }
    return Heading.find(source, head, wanted)
        .map(
            heading -> {
              TableBuilder builder = new TableBuilder(source, head, heading);
              head.subList(heading.first(), head.size()).forEach(builder::sort);
              rows.forEachRemaining(builder::sort);
              return builder.build();
            });
  }

  private void sort(Row row) {
    if (row.isComment()) {
      String text = row.text().strip();
      List<String> cells =
          source.separator() == Source.SPACES ? TextRows.words(text.substring(1)) : row.cells();
      if (cells.size() >= leastCells
          && cells.size() <= titles.size() + 1
          && cells.stream().filter(cell -> Row.isNumber(cell.replaceFirst("^[#%]\\s*", ""))).count()
              > 1) {
        omissions.add(new Omission(row.line(), "starts with " + text.charAt(0)));
      }
      return;
    }
    @Nullable Numeral[] numerals = numerals(row);
    int numbers = 0;
    for (Numeral numeral : numerals) {
      numbers += numeral == null ? 0 : 1;
    }
    if (numbers < numerals.length && preamble.contains(row.cells())) {
      return;
    }
    if (numbers == 0 && !row.hasValues()) {
      if (secondHeading == null && count > 0 && hasWordForEachTitle(row)) {
        secondHeading = row;
      }
      return;
    }
    if (numbers < numerals.length
        && Totals.label(row).filter(label -> !ordinaryLabels.contains(label)).isPresent()) {
      totals.add(row);
      return;
    }
    for (Row above : totals) {
      // In the middle of a table, only the first cell makes a total. Another may name a method.
      String label = Totals.label(above).orElseThrow();
      if (above.cells().stream().takeWhile(cell -> !cell.equals(label)).allMatch(String::isEmpty)) {
        omit(above);
      } else {
        ordinaryLabels.add(label);
        add(above, numerals(above));
      }
    }
    totals.clear();
    add(row, numerals);
  }

  private static @Nullable Numeral[] numerals(Row row) {
    @Nullable Numeral[] numerals = new Numeral[row.width()];
    for (int k = 0; k < numerals.length; k++) {
      numerals[k] = Numeral.of(row.cell(k));
    }
    return numerals;
  }

  private boolean hasWordForEachTitle(Row row) {
    long titled = titles.stream().filter(title -> !title.isEmpty()).count();
    return row.width() == titles.size()
        && row.cells().stream().filter(Row::isWord).distinct().count() >= Math.max(2, titled);
  }

  private void omit(Row total) {
    omissions.add(
        new Omission(
            total.line(), "is labelled " + Text.excerpt(Totals.label(total).orElseThrow())));
  }

  private void add(Row row, @Nullable Numeral[] numerals) {
    if (secondHeading != null) {
      throw source.mistake(
          secondHeading.line(), "a second table starts here. Keep one table in a file or a sheet.");
    }
    int cells = row.cells().size();
    if (row.width() > titles.size() && !hasRoomBeside(row)) {
      throw source.mistake(
          row.line(),
          "there are %d cells for %d columns. Name each column, %s."
              .formatted(
                  row.width(),
                  titles.size(),
                  source.separator() == ','
                      ? "and separate numbers with decimal commas by semicolons. Put a cell that has a comma in quotes"
                      : source.separator() == Source.SPACES
                          ? "and put a label that has a space in quotes"
                          : "and put one separator between two cells"));
    }
    if (cells < leastCells
        || (cells < titles.size()
            && leastCells > 0
            && source.separator() == Source.SPACES
            && Row.isWord(row.cell(leastCells - 1)))) {
      omissions.add(
          new Omission(row.line(), "has %d cells for %d columns".formatted(cells, titles.size())));
      return;
    }
    for (int k = 0; k < columns.size(); k++) {
      addCell(row, k, k < numerals.length ? numerals[k] : null);
    }
    lines.add(row.line());
    count++;
  }

  /** Whether the cells beyond the heading are notes beside the table, and not signs of a shift. */
  private boolean hasRoomBeside(Row row) {
    return source.separator() == Source.CELLS
        || (row.cells().size() == paddedCells && !Row.isNumber(row.cell(titles.size())));
  }

  /** Adds a cell, which may repeat the unit that its title gives. */
  private void addCell(Row row, int k, @Nullable Numeral numeral) {
    String cell = row.cell(k);
    String unit = numeral == null ? Row.unit(cell) : "";
    String title = titles.get(k);
    if (!unit.isEmpty() && (title.contains("(" + unit + ")") || title.contains("[" + unit + "]"))) {
      String bare = Row.strip(cell.substring(0, cell.length() - unit.length()));
      columns.get(k).add(row.line(), bare, Numeral.of(bare));
    } else {
      columns.get(k).add(row.line(), cell, numeral);
    }
  }

  private Table build() {
    // With no rows to sum up, such labels are those of the values themselves.
    boolean ordinary = count < 2 && totals.size() > 1;
    for (Row row : totals) {
      if (ordinary) {
        add(row, numerals(row));
      } else {
        omit(row);
      }
    }
    Set<Character> decimals =
        columns.stream()
            .flatMap(column -> column.decimalMarks().stream())
            .collect(Collectors.toSet());
    Set<Character> groups =
        columns.stream()
            .flatMap(column -> column.groupMarks().stream())
            .collect(Collectors.toSet());
    List<String> names = titles.stream().map(Titles::name).toList();
    int[] axes = Titles.axes(names);
    Map<String, Long> nameCounts = counts(names);
    Map<String, Long> titleCounts = counts(titles);
    List<Column> built = new ArrayList<>();
    for (int k = 0; k < axes.length; k++) {
      String title = titles.get(k);
      String name =
          !names.get(k).isEmpty() && nameCounts.getOrDefault(names.get(k), 0L) == 1
              ? names.get(k)
              : title.isEmpty()
                  ? "column " + (k + 1)
                  : titleCounts.getOrDefault(title, 0L) == 1
                      ? title
                      : title + " (column " + (k + 1) + ")";
      built.add(columns.get(k).build(name, title, axes[k], decimals, groups));
    }
    int[] numbers = lines.build().toArray();
    if (Totals.endWithSum(built, count)) {
      omissions.add(new Omission(numbers[count - 1], "is the sum of the others"));
      built.replaceAll(column -> column.first(count - 1));
      numbers = Arrays.copyOf(numbers, count - 1);
    }
    return new Table(source, built, numbers, omissions);
  }

  private static Map<String, Long> counts(List<String> words) {
    return words.stream()
        .collect(Collectors.groupingBy(Function.identity(), Collectors.counting()));
  }
}
