package org.qtdg.data.table;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Splits text into rows of cells, and detects its separator. */
final class TextRows implements Iterator<Row> {
  /** Between spaces, a cell is a quotation or a word. */
  private static final Pattern WORD = Pattern.compile("\"([^\"]*+)\"(?![^ \t])|[^ \t]++");

  private final Source source;
  private final Iterator<String> lines;
  private final Iterator<CsvRecord> records;
  private int line;

  TextRows(Source source, String text) {
    this.source = source;
    lines = text.lines().iterator();
    records = records(source.separator() == Source.SPACES ? "" : text, source.separator());
  }

  // People type titles such as "North" field, which FastCSV otherwise refuses.
  @SuppressWarnings("removal")
  private static Iterator<CsvRecord> records(String text, char separator) {
    return CsvReader.builder()
        .fieldSeparator(separator)
        .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
        .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
        .allowExtraCharsAfterClosingQuote(true)
        .ofCsvRecord(unpadded(text, separator))
        .iterator();
  }

  /** Removes the spaces before an opening quote, which would make it part of the cell. */
  private static String unpadded(String text, char separator) {
    return text.contains(" \"")
        ? text.replaceAll("(?m)(^|" + Pattern.quote(String.valueOf(separator)) + ") ++\"", "$1\"")
        : text;
  }

  /** The separator that makes the most rows of numbers among the first lines. */
  static char separator(String text) {
    String head =
        text.lines()
            .filter(line -> !line.isBlank() && !new Row(0, List.of(), line).isComment())
            .limit(Heading.HEAD_ROWS)
            .collect(Collectors.joining("\n"));
    List<Row> byCommas = trial(head, ',');
    for (char candidate : new char[] {';', '\t', '|'}) {
      // Decimal commas make rows of numbers too, so commas win only if they make far more.
      if (2 * rowsOfValues(trial(head, candidate)) > rowsOfValues(byCommas)) {
        return candidate;
      }
    }
    return score(byCommas) >= score(trial(head, Source.SPACES)) ? ',' : Source.SPACES;
  }

  /** Splits with no regard to quotes, since a wrong separator would misplace them. */
  private static List<Row> trial(String head, char separator) {
    Pattern between =
        Pattern.compile(
            separator == Source.SPACES ? "[ \t]+" : Pattern.quote(String.valueOf(separator)));
    return head.replace("\"", "")
        .lines()
        .map(line -> Arrays.stream(between.split(line.strip(), -1)).map(Row::strip).toList())
        .map(cells -> new Row(0, cells, ""))
        .toList();
  }

  private static long rowsOfValues(List<Row> rows) {
    return rows.stream().filter(Row::hasValues).count();
  }

  /** Numbers count for a separator, words against, and rows of numbers most. */
  private static long score(List<Row> rows) {
    long score = 100 * rowsOfValues(rows);
    for (Row row : rows) {
      // Commas would find 5 100 in "0,5 100,5".
      long numbers = row.cells().stream().filter(c -> Row.isNumber(c) && !c.contains(" ")).count();
      score += numbers > 0 ? 2 * numbers - row.width() : 0;
    }
    return score;
  }

  @Override
  public boolean hasNext() {
    try {
      return source.separator() == Source.SPACES ? lines.hasNext() : records.hasNext();
    } catch (CsvParseException e) {
      throw source.mistake(
          line + 1, "the row is too long. Close its quotes, and end each row with a line break.");
    }
  }

  @Override
  public Row next() {
    if (source.separator() == Source.SPACES) {
      String text = lines.next();
      return new Row(++line, words(text), text);
    }
    CsvRecord next = records.next();
    String text = "";
    for (; line < next.getStartingLineNumber() && lines.hasNext(); line++) {
      text = lines.next();
    }
    List<String> cells = new ArrayList<>(next.getFieldCount());
    for (String cell : next.getFields()) {
      if (cell.indexOf('\n') >= 0 || cell.indexOf('\r') >= 0) {
        checkClosed(cell, next.getFieldCount());
      }
      cells.add(Row.strip(cell));
    }
    return new Row(line, cells, text);
  }

  /** A stray quote makes one cell of all the rows up to the next. */
  private void checkClosed(String cell, int cells) {
    if (trial(cell, source.separator()).stream()
        .anyMatch(row -> row.hasValues() && (row.width() >= cells || row.cell(0).isEmpty()))) {
      throw source.mistake(
          line, "a quote opens here and takes in rows of numbers. Close it, or remove it.");
    }
  }

  /** The cells between spaces, up to a comment that follows numbers. */
  static List<String> words(String text) {
    List<String> cells = new ArrayList<>();
    Matcher word = WORD.matcher(text);
    while (word.find()) {
      String cell = Row.strip(word.group(1) != null ? word.group(1) : word.group());
      if (cell.equals("#") && cells.stream().anyMatch(Row::isNumber)) {
        break;
      }
      if (!cell.isEmpty() || word.group(1) != null) {
        cells.add(cell);
      }
    }
    return cells;
  }
}
