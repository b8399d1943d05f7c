package org.qtdg.data.table;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One row of cells.
 *
 * @param line where it starts, counted from 1
 * @param cells without their quotes and outer spaces
 * @param text its first line as it stands in the file, which is empty in a workbook
 */
record Row(int line, List<String> cells, String text) {
  private static final Pattern NO_VALUE =
      Pattern.compile("(?i)|--?|[\u2013\u2014]|[+-]?nan|#?n/?a|<na>|#nv|null|none");

  private static final Pattern QUANTITY =
      Pattern.compile("[+-]?\\d[\\d.,]*+(?:[eE][+-]?\\d++)?[ \u00A0]?([\\p{L}%°]\\S*)");

  /** Strips spaces of every kind, and the marks that a copy from the web or from DOS leaves. */
  static String strip(String cell) {
    int from = 0;
    int to = cell.length();
    while (from < to && isBlank(cell.charAt(from))) {
      from++;
    }
    while (from < to && isBlank(cell.charAt(to - 1))) {
      to--;
    }
    return cell.substring(from, to);
  }

  private static boolean isBlank(char c) {
    return c <= ' ' || (c > '~' && (Character.isSpaceChar(c) || c == '\uFEFF' || c == '\u200B'));
  }

  /** Whether a cell is empty, or says that it has no value. */
  static boolean isMissing(String cell) {
    return NO_VALUE.matcher(cell).matches();
  }

  static boolean isNumber(String cell) {
    return Numeral.of(cell) != null;
  }

  static boolean isWord(String cell) {
    return !isNumber(cell) && !isMissing(cell);
  }

  /** The unit in a cell such as "12 m/d", "=" for a formula, or else an empty string. */
  static String unit(String cell) {
    if (cell.startsWith("=") && !cell.startsWith("==")) {
      return "=";
    }
    Matcher quantity = QUANTITY.matcher(cell);
    return quantity.matches() && !isNumber(cell) ? quantity.group(1) : "";
  }

  /** A cell, which is empty beyond the row's end. */
  String cell(int column) {
    return column < cells.size() ? cells.get(column) : "";
  }

  /** The number of cells up to the last that is not empty. */
  int width() {
    int width = cells.size();
    while (width > 0 && cells.get(width - 1).isEmpty()) {
      width--;
    }
    return width;
  }

  int numbers() {
    return (int) cells.stream().filter(Row::isNumber).count();
  }

  /** Whether it has two numbers, or is all numbers of which some have a unit. */
  boolean hasValues() {
    return numbers() > 1
        || (cells.stream().filter(cell -> !cell.isEmpty()).count() > 1
            && cells.stream()
                .allMatch(cell -> cell.isEmpty() || isNumber(cell) || !unit(cell).isEmpty()));
  }

  boolean isComment() {
    String start = text.stripLeading();
    return start.startsWith("#") || start.startsWith("%");
  }
}
