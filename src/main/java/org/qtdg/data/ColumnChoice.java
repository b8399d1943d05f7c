package org.qtdg.data;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.qtdg.base.InputException;
import org.qtdg.base.Spelling;
import org.qtdg.base.Text;
import org.qtdg.data.DataFile.Request;
import org.qtdg.data.table.Column;
import org.qtdg.data.table.Table;

/**
 * The columns of a table that an entry of {@code [data]} means.
 *
 * @param places the coordinates, or the argument of a function
 * @param axes the axis of each place; empty if the values are no field
 * @param values the components
 */
record ColumnChoice(List<Column> places, List<Integer> axes, List<Column> values) {
  static final String NO_COORDINATES =
      " has no column x, y or z. Name its coordinates so, or save them too: in ParaView, apply Cell Centers to data on cells.";

  /** The titles of whole numbers that only identify a row. */
  private static final Pattern INDEX =
      Pattern.compile(
          "(?i)#|№|index|idx|id|fid|objectid|no\\.?|nr\\.?|number|row|unnamed: \\d+|\\.\\.\\.\\d|cell ?type|vtk\\w+"
              + "|(?:row|point|node|cell|sample|borehole|well|station)[ _.]?(?:id|no\\.?|number)?");

  static ColumnChoice of(Request request, Table table) {
    return new Search(request, table).choice();
  }

  private record Search(Request request, Table table) {
    ColumnChoice choice() {
      Optional<Column> argument =
          request.argument().map(name -> named(name).orElseThrow(() -> unknown(name)));
      Optional<Column> wanted =
          named(request.wanted())
              .filter(column -> !argument.equals(Optional.of(column)))
              // An entry may share its name with a column of labels, as well does in well, x, y,
              // rate.
              .filter(
                  column ->
                      request.array().isPresent() || column.numeric() || column.error().isEmpty());
      List<Column> all = candidates(argument, wanted);
      if (argument.isPresent()) {
        Column place = argument.get();
        List<Column> values = values(all, List.of(place), wanted);
        if (values.size() > 1) {
          throw request
              .place()
              .mistake("a function has one column of values. Choose one with 'array'.");
        }
        return new ColumnChoice(
            List.of(place), place.axis() < 0 ? List.of() : List.of(place.axis()), values);
      }
      if (all.size() > 2 && all.stream().allMatch(column -> column.title().isEmpty())) {
        if (all.size() > 3 || !Text.extension(request.file()).equals("xyz")) {
          throw mistake(
              " has "
                  + all.size()
                  + " columns and no heading. Name them in a line above the numbers, as in x,y,k.");
        }
        return new ColumnChoice(all.subList(0, 2), List.of(0, 1), all.subList(2, 3));
      }
      List<Column> axes = all.stream().filter(column -> column.axis() >= 0).toList();
      if (axes.stream().map(Column::axis).distinct().count() < axes.size()) {
        throw mistake(" has two columns for one coordinate. Rename one.");
      }
      // With no other values, z is a height over the plane.
      Optional<Column> value =
          wanted.or(
              () ->
                  axes.stream()
                      .filter(
                          column ->
                              all.size() == 3
                                  && axes.size() == 3
                                  && column.axis() == 2
                                  && request.array().isEmpty())
                      .findFirst());
      List<Column> places =
          axes.stream().filter(column -> !value.equals(Optional.of(column))).toList();
      if (places.isEmpty() || (places.size() == 2 && all.size() == 2)) {
        List<Column> first = List.of(argument(all, wanted));
        return new ColumnChoice(first, List.of(), values(all, first, wanted));
      }
      return new ColumnChoice(
          places, places.stream().map(Column::axis).toList(), values(all, places, value));
    }

    /** The column with a name or a title. The case counts in a single letter, as in t and T. */
    Optional<Column> named(String name) {
      List<Column> exact =
          table.columns().stream()
              .filter(column -> column.name().equals(name) || column.title().equals(name))
              .toList();
      List<Column> found =
          exact.isEmpty() && name.length() > 1
              ? table.columns().stream()
                  .filter(column -> loose(column.name()).equals(loose(name)))
                  .toList()
              : exact;
      return found.size() == 1 ? Optional.of(found.get(0)) : Optional.empty();
    }

    static String loose(String name) {
      return Text.fold(name).replaceAll("[\\s_]+", " ");
    }

    /** The columns that may be places or values: neither labels nor the numbers of the rows. */
    List<Column> candidates(Optional<Column> argument, Optional<Column> wanted) {
      List<Column> all = new ArrayList<>();
      for (Column column : table.columns()) {
        boolean asked = argument.equals(Optional.of(column)) || wanted.equals(Optional.of(column));
        if (asked || ((column.numeric() || column.axis() >= 0) && !isIndex(column))) {
          all.add(column);
        }
      }
      return all;
    }

    boolean isIndex(Column column) {
      if (!Arrays.stream(column.values())
          .allMatch(value -> Double.isNaN(value) || value == Math.rint(value))) {
        return false;
      }
      List<Column> others =
          table.columns().stream()
              .filter(other -> other.numeric() && !other.equals(column))
              .toList();
      if (column.title().isEmpty()) {
        boolean first =
            table.columns().stream()
                .takeWhile(other -> !other.equals(column))
                .noneMatch(Column::numeric);
        return first
            && others.stream().anyMatch(other -> !other.title().isEmpty())
            && ((isCount(column) && others.size() > 1)
                || others.stream().anyMatch(other -> other.axis() >= 0));
      }
      // R gives the title X to the row names of a file that it reads again.
      return column.title().equals("X")
          ? isCount(column) && others.stream().anyMatch(other -> other.axis() == 0)
          : INDEX.matcher(column.title()).matches()
              && (others.size() > 1 || column.title().matches("(?i)cell.*|vtk.*"));
    }

    /** Whether a column numbers the rows from 0 or 1, in any order. */
    static boolean isCount(Column column) {
      double[] sorted = Arrays.stream(column.values()).sorted().toArray();
      return IntStream.range(0, sorted.length)
          .allMatch(i -> (sorted[0] == 0 || sorted[0] == 1) && sorted[i] == sorted[0] + i);
    }

    /** The argument of a function: the first column that is not its value. */
    Column argument(List<Column> all, Optional<Column> wanted) {
      if (all.size() < 2) {
        throw mistake(NO_COORDINATES);
      }
      Column first = all.get(wanted.equals(Optional.of(all.get(0))) ? 1 : 0);
      if (all.size() > 2
          && request.array().isEmpty()
          && !(first.title().isEmpty() && isWhole(first))) {
        throw mistake(
            NO_COORDINATES
                + " For a function of "
                + Text.excerpt(first.name())
                + ", choose its values with array = \""
                + Text.printable(wanted.orElse(all.get(1)).name())
                + "\". For one of another column, name that as 'argument'.");
      }
      // Untitled whole numbers may be those of the rows that a filter left, and K may be meant by
      // k.
      if ((all.size() > 2 && first.title().isEmpty() && isWhole(first))
          || (wanted.isEmpty()
              && first.name().equalsIgnoreCase(request.name())
              && !first.name().equals("t"))) {
        throw mistake(
            " does not show whether "
                + Text.excerpt(first.name())
                + " is the argument of the function. Name the column that is, as in argument = \""
                + Text.printable(all.get(1).name())
                + "\".");
      }
      return first;
    }

    static boolean isWhole(Column column) {
      return Arrays.stream(column.values()).allMatch(value -> value == Math.rint(value));
    }

    /** The components of the array that is meant. A column of a vector or a tensor may be. */
    List<Column> values(List<Column> all, List<Column> places, Optional<Column> wanted) {
      List<Column> rest = new ArrayList<>(all);
      rest.removeAll(places);
      Map<String, List<Column>> arrays =
          new LinkedHashMap<>(TensorColumns.of(rest.stream().filter(Column::numeric).toList()));
      arrays.values().forEach(rest::removeAll);
      Map<String, List<Column>> vectors =
          VectorColumns.of(
              rest.stream().filter(Column::numeric).toList(),
              places.stream().filter(column -> column.axis() >= 0).toList(),
              request.wanted());
      vectors.values().forEach(rest::removeAll);
      arrays.putAll(vectors);
      // The name v is that of a whole velocity more often than of its second component.
      boolean whole =
          arrays.containsKey(request.wanted())
              || (request.array().isEmpty()
                  && request.name().matches("[vwVW]")
                  && wanted.filter(rest::contains).isEmpty());
      if (wanted.isPresent() && !whole) {
        return List.of(wanted.get());
      }
      for (Column column : rest) {
        List<Column> parts = arrays.get(column.name());
        // Of a vector and a scalar with one name, the later keeps it.
        if (parts != null
            && parts.stream().anyMatch(part -> all.indexOf(part) > all.indexOf(column))) {
          arrays.put(column.name() + " (scalar)", List.of(column));
        } else {
          arrays.put(column.name(), List.of(column));
          Optional.ofNullable(parts)
              .ifPresent(own -> arrays.put(column.name() + " (components)", own));
        }
      }
      return requireNonNull(arrays.get(request.choose(List.copyOf(arrays.keySet()))));
    }

    InputException unknown(String name) {
      List<String> names =
          table.columns().stream().filter(Column::numeric).map(Column::name).toList();
      return mistake(
          " has no column " + Text.excerpt(name) + ". " + Spelling.advice(name, names, "columns"));
    }

    InputException mistake(String message) {
      return request.place().mistake(table.name() + message);
    }
  }
}
