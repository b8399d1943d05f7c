package org.qtdg.data.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The titles of a table's columns, and where its rows start.
 *
 * @param titles one for each column; all are empty if the table has no heading
 * @param first the index of the first row of values
 */
record Heading(List<String> titles, int first) {
  /** The rows that are searched for the separator and the heading: more than any usual preamble. */
  static final int HEAD_ROWS = 500;

  /** Finds the heading in the first rows, if any has values. It may hold a {@code wanted} name. */
  static Optional<Heading> find(Source source, List<Row> head, List<String> wanted) {
    int[] widths = head.stream().filter(Heading::isData).mapToInt(Row::width).sorted().toArray();
    return widths.length == 0
        ? Optional.empty()
        : Optional.of(new Search(source, head, widths[widths.length / 2]).heading(wanted));
  }

  /** A heading may have numbers too, as in x, y, 2023, 2024. */
  static boolean isData(Row row) {
    return !row.isComment() && row.hasValues() && coordinates(row.cells()) < 2;
  }

  private static long coordinates(List<String> titles) {
    List<String> names =
        titles.stream().filter(title -> !Row.isNumber(title)).map(Titles::name).toList();
    return Arrays.stream(Titles.axes(names)).filter(axis -> axis >= 0).distinct().count();
  }

  /** A search in the first rows, most of which have {@code width} cells. */
  private static final class Search {
    private final Source source;
    private final List<Row> rows;
    private final int width;
    private final BitSet data = new BitSet();

    /** The titles in each row, if it may be a heading; else none. */
    private final List<List<String>> headings = new ArrayList<>();

    Search(Source source, List<Row> rows, int width) {
      this.source = source;
      this.rows = rows;
      this.width = width;
      for (int i = 0; i < rows.size(); i++) {
        data.set(i, isData(rows.get(i)));
        List<String> titles =
            data.get(i) ? List.of() : Titles.of(rows.get(i), source.separator(), width);
        boolean words = titles.stream().noneMatch(Row::isNumber) || coordinates(titles) > 1;
        headings.add(titles.size() > 1 && words ? titles : List.of());
      }
    }

    List<String> titles(int i) {
      return headings.get(i);
    }

    Heading heading(List<String> wanted) {
      int values = data.nextSetBit(start());
      int at = choose(values, wanted);
      if (at < 0) {
        return new Heading(
            Collections.nCopies(Math.max(width, rows.get(values).width()), ""), values);
      }
      boolean second = continuesHeading(at + 1);
      List<String> titles = completed(at, second);
      int first = at + (second ? 2 : 1);
      while (first < values && isNote(rows.get(first))) {
        first++;
      }
      List<Row> body =
          data.stream().skip(data.get(0, first).cardinality()).mapToObj(rows::get).toList();
      if (hasRowNames(rows.get(at), titles.size(), body)) {
        titles.add(0, "row");
      }
      checkSurplus(rows.get(at), titles, body);
      return new Heading(titles, first);
    }

    /** Tells a note below the heading from a row of values that has an invalid cell. */
    boolean isNote(Row row) {
      return row.numbers() == 0 || (row.width() < width && Row.isWord(row.cell(0)));
    }

    /**
     * The row at which the table may start. Details above it may hold numbers, so the first heading
     * that names a coordinate counts, or else the first that is wide enough.
     */
    int start() {
      int bare =
          data.stream()
              .filter(i -> !Row.isWord(rows.get(i).cell(0)))
              .findFirst()
              .orElse(rows.size());
      OptionalInt wide =
          IntStream.range(0, Math.min(bare, data.length()))
              .filter(i -> titles(i).size() >= width)
              .findFirst();
      // Once a heading has a row below it that starts with a number, a later one is another
      // table's.
      int end = Math.min(wide.isPresent() ? bare : rows.size(), data.length());
      return IntStream.range(0, end)
          .filter(i -> coordinates(titles(i)) > 0)
          .findFirst()
          .orElse(wide.orElse(0));
    }

    /**
     * The row of titles above the values, or -1: that with coordinates, with a wanted name, or the
     * last.
     */
    int choose(int values, List<String> wanted) {
      List<Integer> above =
          IntStream.range(0, values)
              .map(i -> values - 1 - i)
              .filter(i -> !titles(i).isEmpty() && !isUnderTitles(i))
              .boxed()
              .toList();
      Predicate<Integer> located = i -> coordinates(titles(i)) > 0;
      Predicate<Integer> named =
          i -> titles(i).stream().map(Titles::name).anyMatch(wanted::contains);
      // Between spaces any sentence is a row of words, so the count must fit.
      Predicate<Integer> fitting =
          i -> source.separator() != Source.SPACES || titles(i).size() == width;
      Stream<Predicate<Integer>> tests =
          Stream.of(
              // Below a merged title, x and y are its components.
              located.and(i -> i == 0 || !titles(i).get(0).isEmpty() || !located.test(i - 1)),
              named.and(fitting).and(i -> titles(i).size() >= width),
              fitting,
              // R gives no title to the names of the rows.
              named
                  .or(i -> rows.get(i).text().startsWith("\""))
                  .and(i -> titles(i).size() == width - 1));
      return tests.flatMap(test -> above.stream().filter(test)).findFirst().orElse(-1);
    }

    /** Whether a row holds the units of titles above it. */
    boolean isUnderTitles(int i) {
      return i > 0 && isUnits(i) && titles(i - 1).size() >= titles(i).size();
    }

    boolean isUnits(int i) {
      return rows.get(i).cells().stream().allMatch(Titles::isUnit);
    }

    /** Whether a row holds units, of which some may be 1, or other words above the numbers. */
    boolean continuesHeading(int i) {
      Row row = rows.get(i);
      int next = data.nextSetBit(i + 1);
      return next >= 0
          && (row.numbers() == 0 || isUnits(i))
          && row.cells().stream().allMatch(cell -> Row.unit(cell).isEmpty())
          && IntStream.range(0, row.width())
              .anyMatch(k -> Row.isWord(row.cell(k)) && Row.isNumber(rows.get(next).cell(k)));
    }

    /** Whether a row may hold titles of groups of columns, and not that of the whole table. */
    static boolean hasGroups(Row row) {
      return !row.isComment()
          && row.numbers() == 0
          && row.cells().stream().filter(Row::isWord).count() > 1;
    }

    /** The titles, with what the rows above and below add to them where cells are merged. */
    List<String> completed(int at, boolean second) {
      List<String> own = titles(at);
      Row none = new Row(0, List.of(), "");
      boolean placed = source.separator() != Source.SPACES;
      Row below = second && placed ? rows.get(at + 1) : none;
      boolean adjoins = at > 0 && rows.get(at - 1).line() == rows.get(at).line() - 1;
      Row above = placed && adjoins && hasGroups(rows.get(at - 1)) ? rows.get(at - 1) : none;
      List<String> titles = new ArrayList<>();
      String left = "";
      for (int k = 0;
          k < Math.max(own.size(), Math.min(width, Math.max(below.width(), above.width())));
          k++) {
        String title = k < own.size() ? own.get(k) : "";
        title = title.isEmpty() && k > 0 ? above.cell(k) : title;
        String more = below.cell(k).replaceFirst("^[\\[(](.*)[\\])]$", "$1");
        left = title.isEmpty() && !more.isEmpty() ? left : title;
        titles.add(more.isEmpty() ? title : left.isEmpty() ? more : left + " (" + more + ")");
      }
      return titles;
    }

    /**
     * Whether each row starts with a name that has no title, as R writes it. A decimal comma also
     * makes a cell too many, so the names must be quoted, be words, or count the rows.
     */
    boolean hasRowNames(Row heading, int count, List<Row> body) {
      if (source.separator() == Source.CELLS
          || body.isEmpty()
          || !body.stream().allMatch(row -> row.cells().size() == count + 1)
          || heading.cells().size() > heading.width()) {
        return false;
      }
      int from = heading.text().startsWith(" ") && body.get(0).cell(0).equals("0") ? 0 : 1;
      boolean counted =
          IntStream.range(0, body.size())
                  .allMatch(i -> body.get(i).cell(0).equals(String.valueOf(i + from)))
              && (source.separator() != ','
                  || body.stream().anyMatch(row -> row.text().contains(".")));
      return body.stream().allMatch(row -> row.text().startsWith("\"") && row.width() > count)
          || (body.stream().allMatch(row -> Row.isNumber(row.cell(count)))
              && (counted
                  || body.stream()
                      .allMatch(
                          row ->
                              Row.isWord(row.cell(0))
                                  && Row.isNumber(row.cell(1))
                                  && coordinates(List.of(heading.cell(0))) > 0)));
    }

    /** Refuses more titles than any row has cells, where that may put them over the wrong ones. */
    void checkSurplus(Row heading, List<String> titles, List<Row> body) {
      int cells = body.stream().mapToInt(row -> row.cells().size()).max().orElse(titles.size());
      if (cells >= titles.size() || source.separator() == Source.CELLS) {
        return;
      }
      boolean harmless =
          source.separator() == Source.SPACES
              ? coordinates(titles.subList(0, cells - 1)) == cells - 1
              : Set.copyOf(titles).size() == titles.size();
      if (!harmless) {
        throw source.mistake(
            heading.line(),
            "there are %d names for %d columns. Give each column one name, in quotes if it has a space or a comma."
                .formatted(titles.size(), cells));
      }
    }
  }
}
