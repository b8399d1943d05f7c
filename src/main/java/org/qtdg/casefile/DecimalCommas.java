package org.qtdg.casefile;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.qtdg.base.Text;
import org.qtdg.base.Warning;
import org.qtdg.base.WarningCode;

/** Warns of likely decimal commas, as in {@code max(0,5, 1)}, which is valid syntax. */
final class DecimalCommas {
  private static final Pattern LIST = Pattern.compile("[(\\[][^()\\[\\]]*+[)\\]]");
  private static final Pattern NUMBER = Pattern.compile("(?<![\\w.])\\d++,\\d++(?![.,]\\d)");

  private DecimalCommas() {}

  /**
   * A list is suspect if a space follows some of its commas, but not one between two whole numbers.
   */
  static List<Warning> in(String text, IntFunction<String> placeOfLine) {
    List<Warning> warnings = new ArrayList<>();
    List<String> lines = text.lines().toList();
    for (int line = 0; line < lines.size(); line++) {
      for (Matcher list = LIST.matcher(lines.get(line).split("#", 2)[0]); list.find(); ) {
        Matcher number = NUMBER.matcher(list.group());
        if (list.group().contains(", ") && number.find()) {
          warnings.add(
              WarningCode.DECIMAL_COMMA.warning(
                  placeOfLine.apply(line + 1)
                      + ": in "
                      + Text.excerpt(list.group())
                      + ", "
                      + number.group()
                      + " is read as two numbers. Write "
                      + number.group().replace(',', '.')
                      + " for one, or put a space after the comma."));
        }
      }
    }
    return warnings;
  }
}
