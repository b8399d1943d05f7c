package org.qtdg.data;

import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringTokenizer;
import java.util.regex.Pattern;
import org.qtdg.base.InputException;
import org.qtdg.base.Text;
import org.qtdg.data.table.Numeral;

/**
 * A raster in ESRI's ASCII format.
 *
 * @param corner the lower left corner of the lower left cell
 * @param step the width and the height of a cell
 * @param values by rows from the top, with NaN where there are no data
 */
record Raster(int columns, int rows, double[] corner, double[] step, double[] values) {
  private static final Pattern START = Pattern.compile("(?i)\\s*+n(?:cols|rows)\\s+\\d");

  private static final List<String> KEYS =
      List.of(
          "ncols",
          "nrows",
          "xllcorner",
          "yllcorner",
          "xllcenter",
          "yllcenter",
          "cellsize",
          "dx",
          "dy",
          "nodata_value");

  static boolean starts(String text) {
    return START.matcher(text).lookingAt();
  }

  static Raster read(String name, String text) {
    return new Parser(name, text).raster();
  }

  /** The value in a column and a row from the bottom, which is NaN beyond the raster. */
  double at(int column, int row) {
    return column < 0 || row < 0 || column >= columns || row >= rows
        ? Double.NaN
        : values[(rows - 1 - row) * columns + column];
  }

  Raster with(double[] others) {
    return new Raster(columns, rows, corner, step, others);
  }

  private static final class Parser {
    private final String name;
    private final int length;
    private final Iterator<String> lines;
    private final Map<String, Double> header = new HashMap<>();
    private int line;

    Parser(String name, String text) {
      this.name = name;
      length = text.length();
      lines = text.lines().iterator();
    }

    Raster raster() {
      String first = header();
      double[] step = {size("dx"), size("dy")};
      double[] corner = {corner("x", step[0]), corner("y", step[1])};
      double columns = count("ncols");
      double rows = count("nrows");
      // A value takes two characters, so a false claim is refused before any memory is taken.
      if (2 * columns * rows > length) {
        throw new InputException(
            "%s is too short for %s rows of %s values. Correct ncols and nrows, or save it again."
                .formatted(name, Text.number(rows, 10), Text.number(columns, 10)));
      }
      return new Raster(
          (int) columns, (int) rows, corner, step, values(first, (int) columns, (int) rows));
    }

    /** Reads the header, and returns the line after it. */
    private String header() {
      while (lines.hasNext()) {
        String text = lines.next();
        line++;
        String[] words = text.strip().split("\\s+", 3);
        String key = words[0].toLowerCase(Locale.ROOT).replace("centre", "center");
        if (key.matches("[a-z_]+") && !key.equals("nan")) {
          if (!KEYS.contains(key) || words.length != 2 || header.containsKey(key)) {
            throw mistake(
                line,
                Text.excerpt(text.strip())
                    + " does not belong in the header. Give each key once, with one number: "
                    + String.join(", ", KEYS)
                    + ".");
          }
          header.put(key, number(words[1]));
        } else if (!key.isEmpty()) {
          return text;
        }
      }
      return "";
    }

    private double get(String key) {
      Double value = header.get(key);
      if (value == null || !(Math.abs(value) < Text.MAX_NUMBER)) {
        throw new InputException(name + " has no number for " + key + ". Add it to the header.");
      }
      return value;
    }

    private double count(String key) {
      if (get(key) < 1 || get(key) != Math.rint(get(key))) {
        throw new InputException(name + ": " + key + " must be a whole number, 1 or more.");
      }
      return get(key);
    }

    private double size(String own) {
      String key = header.containsKey(own) ? own : "cellsize";
      if (get(key) <= 0) {
        throw new InputException(name + ": " + key + " must be positive.");
      }
      return get(key);
    }

    private double corner(String axis, double step) {
      return header.containsKey(axis + "llcenter")
          ? get(axis + "llcenter") - step / 2
          : get(axis + "llcorner");
    }

    private double[] values(String first, int columns, int rows) {
      Double mark = header.get("nodata_value");
      NoDataMarks marks = new NoDataMarks(mark == null ? List.of() : List.of(mark));
      double[] values = new double[columns * rows];
      int count = 0;
      // A row may be broken over lines. If there are as many lines as rows, each must be one.
      int filledLines = 0;
      InputException uneven = null;
      for (String text = first;
          text != null;
          text = lines.hasNext() ? lines.next() : null, line++) {
        int before = count;
        for (StringTokenizer words = new StringTokenizer(text); words.hasMoreTokens(); count++) {
          String word = words.nextToken();
          double value = number(word);
          value = marks.matches(value) ? Double.NaN : value;
          if (Math.abs(value) >= Text.MAX_NUMBER) {
            throw mistake(
                line,
                Text.excerpt(word) + " is too large. Correct it, or give it as NODATA_value.");
          }
          values[Math.min(count, values.length - 1)] = value;
        }
        filledLines += count > before ? 1 : 0;
        if (uneven == null && count > before && count - before != columns) {
          uneven =
              mistake(
                  line,
                  "there are %d values for %d columns. Correct the row, or ncols."
                      .formatted(count - before, columns));
        }
      }
      if (uneven != null && filledLines == rows) {
        throw uneven;
      }
      if (count != values.length) {
        throw new InputException(
            "%s has %d values for %d rows of %d. Correct ncols and nrows, or save it again."
                .formatted(name, count, rows, columns));
      }
      return values;
    }

    private double number(String word) {
      Numeral numeral = Numeral.of(word);
      if (numeral == null && !word.matches("(?i)[+-]?nan")) {
        throw mistake(line, Text.excerpt(word) + " is not a number. Correct it.");
      }
      return numeral == null ? Double.NaN : numeral.value();
    }

    private InputException mistake(int at, String message) {
      return new InputException(name + ", line " + at + ": " + message);
    }
  }
}
