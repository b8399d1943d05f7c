package org.qtdg.data;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.qtdg.data.table.Column;

/** Finds the columns of a table that are the components of a vector. */
final class VectorColumns {
  /** Matches a name such as Ux, U_y or U.z. */
  private static final Pattern BY_AXIS = Pattern.compile("(?i)(.+?)[:_. -]?([xyz])");

  /** Matches a name such as x-velocity, as Fluent writes them. */
  private static final Pattern AXIS_FIRST = Pattern.compile("(?i)([xyz])[ _-](.+)");

  /** Matches a name such as U:0, U_1 or U2. */
  private static final Pattern BY_NUMBER = Pattern.compile("(.+?)([:_]?)(\\d)");

  private VectorColumns() {}

  /**
   * The three components of each vector, given the table's coordinates. Names such as U1 and U2 are
   * often no vector's, so they make one only if U is {@code wanted}.
   */
  static Map<String, List<Column>> of(
      List<Column> columns, List<Column> coordinates, String wanted) {
    Map<String, NavigableMap<Integer, Column>> byAxis = new LinkedHashMap<>();
    Map<String, NavigableMap<Integer, Column>> byNumber = new LinkedHashMap<>();
    for (Column column : columns) {
      String name = column.name();
      Matcher first = AXIS_FIRST.matcher(name);
      Matcher last = BY_AXIS.matcher(name);
      Matcher number = BY_NUMBER.matcher(name);
      if (first.matches()) {
        put(byAxis, first.group(2), "xyzXYZ".indexOf(first.group(1)) % 3, column);
      } else if (last.matches()) {
        put(byAxis, last.group(1), "xyzXYZ".indexOf(last.group(2)) % 3, column);
      } else if (name.matches(".+ [uvw]")) {
        // CFX writes Velocity u.
        int end = name.length() - 1;
        put(byAxis, name.substring(0, end - 1), "uvw".indexOf(name.charAt(end)), column);
      } else if (name.matches("[uvwUVW]")) {
        put(byAxis, name.matches("[uvw]") ? "u" : "U", "uvwUVW".indexOf(name) % 3, column);
      } else if (number.matches()
          && (!number.group(2).isEmpty() || number.group(1).equals(wanted))) {
        put(byNumber, number.group(1), Integer.parseInt(number.group(3)), column);
      }
    }
    byNumber.forEach((name, parts) -> byAxis.putIfAbsent(name, onAxes(parts, coordinates)));
    Map<String, List<Column>> vectors = new LinkedHashMap<>();
    byAxis.forEach(
        (name, parts) -> {
          if (parts.size() > 1 && parts.lastKey() < 3) {
            Column zero = Column.zeros(columns.get(0).values().length);
            List<Column> components = new ArrayList<>(Collections.nCopies(3, zero));
            parts.forEach(components::set);
            vectors.put(name, components);
          }
        });
    return vectors;
  }

  private static void put(
      Map<String, NavigableMap<Integer, Column>> vectors, String name, int index, Column column) {
    vectors.computeIfAbsent(name, key -> new TreeMap<>()).put(index, column);
  }

  /**
   * Numbered components by their axes. They count from 1 if neither they nor the coordinates have a
   * number 0. The two of a table with two coordinates lie along those.
   */
  private static NavigableMap<Integer, Column> onAxes(
      NavigableMap<Integer, Column> parts, List<Column> coordinates) {
    int[] axes = coordinates.stream().mapToInt(Column::axis).sorted().toArray();
    boolean fromZero =
        parts.firstKey() == 0
            || (parts.lastKey() < 3
                && coordinates.stream().anyMatch(column -> column.name().matches(".*[:_]0")));
    int start = fromZero ? 0 : 1;
    boolean planar = axes.length == 2 && parts.lastKey() - start == 1;
    NavigableMap<Integer, Column> moved = new TreeMap<>();
    parts.forEach(
        (number, column) -> moved.put(planar ? axes[number - start] : number - start, column));
    return moved;
  }
}
