package org.qtdg.data.table;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A number as it is written in a cell.
 *
 * @param value with a lone point or comma taken as the decimal mark
 * @param decimal the decimal mark, or {@link #NONE}
 * @param group the separator of thousands, or {@link #NONE}
 * @param ambiguous whether the decimal mark could separate thousands, as in 1,125
 */
public record Numeral(double value, char decimal, char group, boolean ambiguous) {
  static final char NONE = 0;

  private static final Pattern GROUPED =
      Pattern.compile("[+-]?[1-9]\\d{0,2}([., '])\\d{3}(?:\\1\\d{3}){0,9}(?:(?!\\1)[.,]\\d*)?");

  /** Fortran drops the E before an exponent of three digits. */
  private static final Pattern BARE_EXPONENT = Pattern.compile("([+-]?\\d?\\.\\d{4,})([+-]\\d{3})");

  /** Parses a cell, or returns null if it holds anything but a number. */
  public static @Nullable Numeral of(String cell) {
    Numeral plain = plain(cell);
    if (plain != null || cell.isEmpty() || Character.isLetter(cell.charAt(0))) {
      return plain;
    }
    String text = ascii(cell);
    Matcher bare = BARE_EXPONENT.matcher(text);
    plain = plain(bare.matches() ? bare.group(1) + "e" + bare.group(2) : text);
    Matcher grouped = GROUPED.matcher(text);
    if (plain != null || !grouped.matches()) {
      return plain;
    }
    plain = plain(text.replace(grouped.group(1), ""));
    return plain == null
        ? null
        : new Numeral(plain.value, plain.decimal, grouped.group(1).charAt(0), false);
  }

  /** Parses digits with at most one mark, and an exponent after E or Fortran's D. */
  private static @Nullable Numeral plain(String text) {
    int start = afterSign(text, 0);
    int point = afterDigits(text, start);
    char mark = isOneOf(text, point, ".,") ? text.charAt(point) : NONE;
    int end = mark == NONE ? point : afterDigits(text, point + 1);
    if (end - start == (mark == NONE ? 0 : 1) || (mark == ',' && end == point + 1)) {
      return null;
    }
    String standard = text.replace(',', '.');
    if (end < text.length()) {
      int digits = afterSign(text, end + 1);
      // A label such as 3D1 has neither a mark nor a sign.
      if (!isOneOf(text, end, mark == NONE && digits == end + 1 ? "eE" : "eEdD")
          || digits == text.length()
          || afterDigits(text, digits) < text.length()) {
        return null;
      }
      standard = standard.replace('D', 'e').replace('d', 'e');
    }
    boolean ambiguous =
        end == text.length()
            && end - point == 4
            && point > start
            && point - start <= 3
            && text.charAt(start) != '0';
    return new Numeral(Double.parseDouble(standard), mark, NONE, ambiguous);
  }

  private static boolean isOneOf(String text, int at, String characters) {
    return at < text.length() && characters.indexOf(text.charAt(at)) >= 0;
  }

  private static int afterSign(String text, int at) {
    return isOneOf(text, at, "+-") ? at + 1 : at;
  }

  private static int afterDigits(String text, int from) {
    int at = from;
    while (at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9') {
      at++;
    }
    return at;
  }

  /**
   * Replaces typographic and full-width characters. Unicode's own folding would make 102 of 10².
   */
  static String ascii(String text) {
    char[] characters = text.toCharArray();
    for (int i = 0; i < characters.length; i++) {
      char c = characters[i];
      characters[i] =
          switch (c) {
            case '\u2212', '\u2013' -> '-';
            case '\u00A0', '\u2009', '\u202F' -> ' ';
            case '\u2019' -> '\'';
            default -> c >= '\uFF01' && c <= '\uFF5E' ? (char) (c - '\uFF01' + '!') : c;
          };
    }
    return new String(characters);
  }
}
