package org.qtdg.data;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.qtdg.base.InputException;
import org.qtdg.base.Text;

/** Reads columns of numbers from CSV-like text, and detects its separator and heading. */
final class Spreadsheet {
  private static final Pattern UNIT = Pattern.compile("\\s*(\\[[^]]*]|\\([^)]*\\))");
  private static final Pattern AXIS =
      Pattern.compile(
          "(?i)(?:coordinate.?)?([xyz])(?:.coord\\w*| ?/.*| in .*)?|(?:points|coordinates)[:_]([012])");
  private static final Pattern NO_VALUE = Pattern.compile("(?i)|-|nan|#?n/?a|#nv");
  private static final char SPACES = ' ';

  /** The lines searched for the separator and heading: more than any usual preamble. */
  private static final int HEAD_LINES = 500;

  /**
   * One column, with NaN where it has no number.
   *
   * @param name without its unit; empty if there is no heading
   * @param error the error for its first cell that is neither a number nor empty
   */
  record Column(String name, double[] values, Optional<InputException> error) {
    /** The coordinate that it gives, or -1. */
    int axis() {
      return Spreadsheet.axis(name);
    }

    double[] checked() {
      if (error.isPresent()) {
        throw error.get();
      }
      return values;
    }
  }

  private final String file;
  private final List<String> lines;
  private final char separator;

  /** The first lines with a decimal point and with a decimal comma. */
  private final int[] firstMarkLines = new int[2];

  private Spreadsheet(String file, String text) {
    this.file = file;
    lines = text.lines().toList();
    separator =
        rows(';') > 0 ? ';' : rows('\t') > 0 ? '\t' : score(',') >= score(SPACES) ? ',' : SPACES;
  }

  /** Reads the columns that hold a number or name a coordinate. */
  static List<Column> read(Path file) {
    return new Spreadsheet(file.toString(), Text.decode(Text.bytes(file))).columns();
  }

  private static int axis(String name) {
    Matcher axis = AXIS.matcher(name);
    return !axis.matches()
        ? -1
        : axis.group(1) != null
            ? "xyzXYZ".indexOf(axis.group(1)) % 3
            : Integer.parseInt(axis.group(2));
  }

  /** How many lines are rows with this separator, or 0 if commas make far more. */
  private long rows(char candidate) {
    long own =
        lines.stream()
            .limit(HEAD_LINES)
            .filter(line -> numbers(split(line, candidate)) > 1)
            .count();
    return 2 * own
            > lines.stream().limit(HEAD_LINES).filter(line -> numbers(split(line, ',')) > 1).count()
        ? own
        : 0;
  }

  /** Scores a separator: numbers count for it, words against, and rows of numbers most. */
  private long score(char candidate) {
    return lines.stream()
        .limit(HEAD_LINES)
        .map(line -> split(line, candidate))
        .mapToLong(
            cells ->
                2 * numbers(cells)
                    - (numbers(cells) > 0 ? cells.size() : 0)
                    + (numbers(cells) > 1 ? 100 : 0))
        .sum();
  }

  private static List<String> split(String line, char separator) {
    List<String> cells = new ArrayList<>();
    boolean quoted = false;
    for (int i = 0, start = 0; i <= line.length(); i++) {
      char c = i < line.length() ? line.charAt(i) : separator;
      quoted = i < line.length() && quoted != (c == '"');
      if (!quoted && (c == separator || (separator == SPACES && c == '\t'))) {
        if (separator != SPACES || i > start) {
          cells.add(line.substring(start, i).replace("\"", "").strip());
        }
        start = i + 1;
      }
    }
    while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
      cells.remove(cells.size() - 1);
    }
    return cells;
  }

  private static long numbers(List<String> cells) {
    return cells.stream().filter(cell -> !Double.isNaN(number(cell))).count();
  }

  /** Parses a number with either decimal mark, or returns NaN. */
  private static double number(String cell) {
    char last = cell.isEmpty() ? ' ' : cell.charAt(cell.length() - 1);
    try {
      double value =
          (last >= '0' && last <= '9') || last == '.'
              ? Double.parseDouble(cell.replace(',', '.').replace('\u2212', '-'))
              : Double.NaN;
      return Math.abs(value) < Text.MAX_NUMBER ? value : Double.NaN;
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }

  private static boolean isComment(String line) {
    return line.startsWith("#") || line.startsWith("%");
  }

  private List<String> names(int line) {
    return split(
        UNIT.matcher(lines.get(line).replaceFirst("^[#%]\\s*", "")).replaceAll(""), separator);
  }

  /**
   * The last line above the rows that names a coordinate, or else the last that may name them; -1
   * if there is none.
   */
  private int heading(int firstRow) {
    int[] above =
        IntStream.range(0, firstRow)
            .map(i -> firstRow - 1 - i)
            .filter(this::mayBeHeading)
            .toArray();
    int width = split(lines.get(firstRow), separator).size();
    return IntStream.concat(
            Arrays.stream(above).filter(this::namesCoordinate),
            Arrays.stream(above).filter(i -> separator != SPACES || names(i).size() == width))
        .findFirst()
        .orElse(-1);
  }

  private boolean mayBeHeading(int line) {
    return names(line).size() > 1 && numbers(names(line)) == 0;
  }

  private boolean namesCoordinate(int line) {
    return names(line).stream().anyMatch(name -> axis(name) >= 0);
  }

  private boolean isRow(int line, int width) {
    List<String> cells = split(lines.get(line), separator);
    return !isComment(lines.get(line)) && cells.size() == width && numbers(cells) > 0;
  }

  private List<Column> columns() {
    // A title may hold numbers too, so a heading with a coordinate counts for more.
    int named =
        IntStream.range(0, Math.min(HEAD_LINES, lines.size()))
            .filter(i -> mayBeHeading(i) && namesCoordinate(i))
            .findFirst()
            .orElse(0);
    int first =
        IntStream.range(named, lines.size())
            .filter(i -> !isComment(lines.get(i)) && numbers(split(lines.get(i), separator)) > 1)
            .findFirst()
            .orElseThrow(
                () ->
                    new InputException(
                        file
                            + " has no rows of numbers. Save it as CSV, with columns such as x, y and k."));
    int heading = heading(first);
    // Right below the heading, a row with an invalid cell is still a row.
    while (heading >= 0 && first - 1 > heading && isRow(first - 1, names(heading).size())) {
      first--;
    }
    List<String> names =
        heading < 0
            ? Collections.nCopies(split(lines.get(first), separator).size(), "")
            : names(heading);
    double[][] values = new double[names.size()][lines.size() - first];
    Arrays.stream(values).forEach(column -> Arrays.fill(column, Double.NaN));
    Map<Integer, InputException> errors = new HashMap<>();
    for (int i = first; i < lines.size(); i++) {
      List<String> cells = isComment(lines.get(i)) ? List.of() : split(lines.get(i), separator);
      double[] row = new double[cells.size()];
      boolean any = false;
      for (int k = 0; k < row.length; k++) {
        row[k] = number(cells.get(k));
        any |= !Double.isNaN(row[k]);
      }
      if (any && row.length > names.size()) {
        throw mistake(
            i,
            "there are "
                + row.length
                + " cells for "
                + names.size()
                + " columns. Name each column, and separate numbers with decimal commas by semicolons.");
      }
      for (int k = 0; any && k < row.length; k++) {
        values[k][i - first] = row[k];
        if (!Double.isNaN(row[k])) {
          checkDecimalMark(cells.get(k), i);
        } else if (!errors.containsKey(k) && !NO_VALUE.matcher(cells.get(k)).matches()) {
          String advice =
              "Correct it, without a unit or a thousands separator, or leave the cell empty.";
          errors.put(k, mistake(i, Text.excerpt(cells.get(k)) + " is not a number. " + advice));
        }
      }
    }
    return IntStream.range(0, names.size())
        .filter(k -> Arrays.stream(values[k]).anyMatch(Double::isFinite) || axis(names.get(k)) >= 0)
        .mapToObj(k -> new Column(names.get(k), values[k], Optional.ofNullable(errors.get(k))))
        .toList();
  }

  /** Refuses a file with both marks, since one of them may separate thousands. */
  private void checkDecimalMark(String cell, int line) {
    for (int k = 0; k < 2; k++) {
      firstMarkLines[k] =
          firstMarkLines[k] == 0 && cell.indexOf(".,".charAt(k)) >= 0
              ? line + 1
              : firstMarkLines[k];
    }
    if (firstMarkLines[0] > 0 && firstMarkLines[1] > 0) {
      throw mistake(
          line,
          "numbers have a point in line "
              + firstMarkLines[0]
              + " and a comma in line "
              + firstMarkLines[1]
              + ". Save them with one decimal mark, and no thousands separator.");
    }
  }

  private InputException mistake(int line, String message) {
    return new InputException(file + ", line " + (line + 1) + ": " + message);
  }
}
