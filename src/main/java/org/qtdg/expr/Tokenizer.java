package org.qtdg.expr;

import java.util.List;
import org.qtdg.base.InputException;
import org.qtdg.base.Place;
import org.qtdg.base.Text;

/** Splits an expression into numbers, names and operators, with one token of lookahead. */
final class Tokenizer {
  private static final List<String> PAIRS = List.of("**", "<=", ">=", "==", "!=");

  private final String text;
  private final Place place;
  private int start;
  private int end;
  private String token = "";

  Tokenizer(String text, Place place) {
    // Word processors and web pages supply these in place of the plain signs.
    this.text =
        text.replace('\u2212', '-')
            .replace('\u2013', '-')
            .replace('\u00D7', '*')
            .replace('\u00B7', '*')
            .replace("\u03C0", "pi");
    this.place = place;
    next();
  }

  /** The next token, which is empty at the end. */
  String peek() {
    return token;
  }

  String next() {
    String taken = token;
    start = end;
    while (Character.isWhitespace(at(start)) || Character.isSpaceChar(at(start))) {
      start++;
    }
    end = start;
    if (atNumber()) {
      skipDigits();
      end += at(end) == '.' ? 1 : 0;
      skipDigits();
      int sign = at(end + 1) == '+' || at(end + 1) == '-' ? 1 : 0;
      if (Character.toLowerCase(at(end)) == 'e' && isDigit(end + 1 + sign)) {
        end += 1 + sign;
        skipDigits();
      }
    } else if (atName()) {
      while (Character.isLetterOrDigit(at(end))
          || at(end) == '_'
          || (at(end) == '.' && Character.isLetter(at(end + 1)))) {
        end++;
      }
    } else if (start < text.length()) {
      end += PAIRS.contains("" + at(start) + at(start + 1)) ? 2 : 1;
    }
    token = text.substring(start, end);
    return taken;
  }

  boolean take(String expected) {
    boolean found = token.equals(expected);
    if (found) {
      next();
    }
    return found;
  }

  void expect(String expected) {
    if (!take(expected)) {
      throw unexpected("'" + expected + "'");
    }
  }

  void expectEnd() {
    if (!token.isEmpty()) {
      throw unexpected("an operator");
    }
  }

  boolean atNumber() {
    return isDigit(start) || (at(start) == '.' && isDigit(start + 1));
  }

  boolean atName() {
    return Character.isLetter(at(start)) || at(start) == '_';
  }

  double number() {
    return Double.parseDouble(next());
  }

  InputException unexpected(String expected) {
    String hint =
        switch (token) {
          case "," -> " Write decimals with a point.";
          case "=" -> " Write == to compare.";
          case "&", "|", "!" -> " Write and, or, not.";
          default ->
              token.matches("[dD]\\d*") && start > 0 && (isDigit(start - 1) || at(start - 1) == '.')
                  ? " Write exponents with e, as in 1e-3."
                  : atName() || atNumber() || token.equals("(")
                      ? " Write products with *, and leave out units."
                      : "";
        };
    String found =
        token.isEmpty() ? "the end" : Text.excerpt(token) + " at character " + (start + 1);
    return mistake("expected " + expected + " but found " + found + "." + hint);
  }

  InputException mistake(String message) {
    return place.mistake("in " + Text.excerpt(text) + ": " + message);
  }

  private void skipDigits() {
    while (isDigit(end)) {
      end++;
    }
  }

  private boolean isDigit(int i) {
    return at(i) >= '0' && at(i) <= '9';
  }

  private char at(int i) {
    return i < text.length() ? text.charAt(i) : '\0';
  }
}
