package org.qtdg.data.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the titles of columns, such as "X (m)", "k, m/d" and "Velocity[i]". */
final class Titles {
  private static final Pattern BRACKETS =
      Pattern.compile("\\s*+(?:\\[[^\\[\\]]*+]|\\([^()]*+\\)|（[^（）]*+）)");

  /** Brackets right after a name that hold a component. With a space, (k) might be a unit. */
  private static final Pattern COMPONENT =
      Pattern.compile("(?<=\\S)(?:[\\[(]([ijk0-9])[\\])]| ?[\\[(]([xyzXYZ]{1,2})[\\])])");

  private static final Pattern AXIS =
      Pattern.compile("(?i)(?:coordinate.?)?([xyz])(?:.coord\\w*| ?/.*| in .*)?");

  private static final Pattern NUMBERED_AXIS =
      Pattern.compile("(?i)(points|coordinates)[:_]([0-3])");

  private static final Pattern OTHER_AXIS =
      Pattern.compile(
          "(?i)(?:(?:position|centroid|coords?|points?|utm)[ :_.-]?)?([xyz])(?:[ _.]+(?:[kcm]?m|ft|position)\\.?)?"
              + "|(easting|northing)(?:[ _.]+(?:m|ft))?");

  private static final Pattern UNIT =
      Pattern.compile(
          "|-+|1|[\\[(].*[\\])]|.*[/°^%·²³℃].*|[kcmµμun]?m[23]?|ft|in|[KCF]|deg ?[CFK]?|m?s|sec|min|hr?|d|days?|yr|years?"
              + "|[kM]?(?:Pa|W|J)|bar|kg|mol|mD|ppm|(?i:kelvin|celsius|met(?:er|re)s?|seconds?|units?)");

  private Titles() {}

  /** A title without its unit. A component in brackets becomes a suffix, as in Velocity_x. */
  static String name(String title) {
    String name =
        COMPONENT
            .matcher(title)
            .replaceAll(
                part ->
                    "_"
                        + (part.group(1) == null
                            ? part.group(2)
                            : part.group(1).replace('i', 'x').replace('j', 'y').replace('k', 'z')));
    // Twice, for a unit such as (W/(m K)).
    name = BRACKETS.matcher(BRACKETS.matcher(name).replaceAll("")).replaceAll("");
    int comma = name.lastIndexOf(',');
    return Row.strip(
        comma > 0 && isUnit(name.substring(comma + 1).strip()) ? name.substring(0, comma) : name);
  }

  static boolean isUnit(String cell) {
    return UNIT.matcher(cell).matches();
  }

  /** The coordinate that each name gives, or -1. Names such as Easting serve if none is plainer. */
  static int[] axes(List<String> names) {
    List<String> plain =
        names.stream().map(name -> Numeral.ascii(name).replaceFirst(",.*", "")).toList();
    List<String> numbered =
        plain.stream().filter(name -> NUMBERED_AXIS.matcher(name).matches()).toList();
    // ParaView's Points count from 0, even if the first of them was deleted.
    boolean fromOne =
        numbered.stream().noneMatch(name -> name.endsWith("0"))
            && numbered.stream().anyMatch(name -> name.matches("(?i).*3|c.*"));
    int[] axes = new int[names.size()];
    for (int k = 0; k < axes.length; k++) {
      Matcher letter = AXIS.matcher(plain.get(k));
      Matcher number = NUMBERED_AXIS.matcher(plain.get(k));
      int axis = number.matches() ? Integer.parseInt(number.group(2)) - (fromOne ? 1 : 0) : -1;
      axes[k] = letter.matches() ? axis(letter.group(1)) : axis < 3 ? axis : -1;
    }
    if (Arrays.stream(axes).allMatch(axis -> axis < 0 || axis == 2)) {
      for (int k = 0; k < axes.length; k++) {
        Matcher other = OTHER_AXIS.matcher(plain.get(k));
        if (axes[k] < 0 && other.matches()) {
          axes[k] =
              other.group(1) != null
                  ? axis(other.group(1))
                  : other.group(2).equalsIgnoreCase("easting") ? 0 : 1;
        }
      }
    }
    return axes;
  }

  private static int axis(String letter) {
    return "xyzXYZ".indexOf(letter) % 3;
  }

  /**
   * The titles in a row. A title may hold the separator without quotes, so the first way to split
   * the row that gives {@code width} titles is taken.
   */
  static List<String> of(Row row, char separator, int width) {
    List<String> cells = new ArrayList<>(row.cells().subList(0, row.width()));
    String text = row.text().replaceFirst("^\\s*[#%]+\\s*", "").strip();
    if (separator == Source.CELLS || cells.isEmpty()) {
      return cells;
    }
    List<List<String>> ways = new ArrayList<>();
    if (separator == Source.SPACES) {
      List<String> words =
          joined(
              TextRows.words(text),
              " ",
              (a, b) -> isOpen(a) || b.startsWith("(") || b.startsWith("["));
      ways.add(words.stream().map(word -> word.replaceFirst(",$", "")).toList());
      ways.add(joined(words, " ", (a, b) -> a.endsWith(",")));
      ways.add(List.of(text.split("\\s{2,}|\t", -1)));
      ways.add(List.of(text.split("\\s*+[,;]\\s*+", -1)));
    } else {
      // A # alone is the title of the rows' numbers.
      if (row.isComment() && !(cells.get(0).equals("#") && cells.size() == width)) {
        cells.set(0, cells.get(0).replaceFirst("^[#%]+\\s*", ""));
      }
      ways.add(joined(cells, String.valueOf(separator), (a, b) -> isOpen(a)));
      ways.add(cells);
      if (separator == ',') {
        ways.add(
            joined(
                cells,
                ", ",
                (a, b) ->
                    !b.isEmpty() && !a.contains(", ") && isUnit(b) && text.contains(a + ", " + b)));
      }
      if (row.isComment() && cells.size() == 1) {
        ways.add(of(row, Source.SPACES, width));
      }
    }
    return ways.stream().filter(way -> way.size() == width).findFirst().orElse(ways.get(0));
  }

  private static boolean isOpen(String title) {
    return title.lastIndexOf('(') > title.lastIndexOf(')')
        || title.lastIndexOf('[') > title.lastIndexOf(']');
  }

  private static List<String> joined(
      List<String> cells, String glue, BiPredicate<String, String> belongTogether) {
    List<String> titles = new ArrayList<>();
    for (String cell : cells) {
      int last = titles.size() - 1;
      if (last >= 0 && belongTogether.test(titles.get(last), cell)) {
        titles.set(last, titles.get(last) + glue + cell);
      } else {
        titles.add(cell);
      }
    }
    return titles;
  }
}
