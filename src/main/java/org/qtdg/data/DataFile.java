package org.qtdg.data;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qtdg.base.Place;
import org.qtdg.base.Spelling;
import org.qtdg.base.Text;
import org.qtdg.base.Warning;
import org.qtdg.base.WarningCode;
import org.qtdg.data.Spreadsheet.Column;
import org.qtdg.geometry.Embedding;
import org.qtdg.geometry.Points;
import org.qtdg.linalg.Vectors;
import org.qtdg.reader.FieldView;

/**
 * The contents of a data file: a field, a function of one argument, or both if it has one
 * coordinate and one value.
 *
 * @param field for use as {@code k}
 * @param function for use as {@code k(u)}
 * @param warning on a value that looks like a mark for missing data
 */
public record DataFile(
    Optional<DataField> field, Optional<LookupTable> function, Optional<Warning> warning) {
  private static final List<String> SHEETS = List.of("csv", "tsv", "txt", "dat");

  /** Matches the name of a vector's component, such as Ux, U_y, U.z or U:0. */
  private static final Pattern COMPONENT =
      Pattern.compile("(?i)(.+?)(?:[:_. -]?([xyz])|[:_]([012]))");

  /**
   * One entry of {@code [data]}.
   *
   * @param array which of the file's fields is meant
   * @param argument the column of a spreadsheet that it is a function of
   * @param scale what multiplies its coordinates
   * @param noData the marks of missing values, if the case says which there are
   * @param extended whether the nearest value holds beyond the data, however far
   */
  public record Request(
      String name,
      Path file,
      Optional<String> array,
      Optional<String> argument,
      double scale,
      Optional<NoDataMarks> noData,
      boolean extended,
      Place place) {
    NoDataMarks marks() {
      return noData.orElse(new NoDataMarks(List.of()));
    }

    /** The warning on a likely mark among the values that are kept, unless the case denies any. */
    Optional<Warning> warning(double[] values) {
      if (noData.isPresent() && marks().marks().isEmpty()) {
        return Optional.empty();
      }
      return NoDataMarks.likely(values).stream()
          .mapToObj(NoDataMarks::text)
          .findFirst()
          .map(
              mark ->
                  WarningCode.NO_DATA_MARK.warning(
                      place
                          + ": "
                          + file
                          + " holds "
                          + mark
                          + ", which looks like a mark for missing data, but is taken as a value. To leave it out, "
                          + (noData.isPresent()
                              ? "list it in no_data too"
                              : "add no_data = "
                                  + mark
                                  + ". If it is a true value, add no_data = []")
                          + "."));
    }

    /** Picks the array that was asked for, the only one, or the one named as this entry. */
    String choose(List<String> names) {
      String wanted = array.orElse(names.size() == 1 ? names.get(0) : name);
      if (names.contains(wanted)) {
        return wanted;
      }
      if (names.isEmpty()) {
        throw place.mistake(
            file + " holds no values. Save it with its arrays, views or columns of values.");
      }
      if (array.isPresent()) {
        String advice = Spelling.advice(wanted, names, "arrays");
        throw place.mistake(file + " has no array " + Text.excerpt(wanted) + ". " + advice);
      }
      String listed =
          names.stream()
              .limit(Spelling.MAX_LISTED)
              .map(Text::excerpt)
              .collect(Collectors.joining(", "));
      String example = "array = \"" + Text.printable(names.get(0)) + "\"";
      throw place.mistake(file + " holds " + listed + ". Choose one, as in " + example + ".");
    }
  }

  public static DataFile read(Request request) {
    String extension = Text.extension(request.file);
    if (SHEETS.contains(extension)) {
      return ofSheet(request, Spreadsheet.read(request.file));
    }
    if (!FieldView.EXTENSIONS.contains(extension)) {
      throw request.place.mistake(
          "data cannot be read from "
              + request.file
              + ". Save them as .vtu, .vtk, .pos, .msh or .csv.");
    }
    if (request.argument.isPresent()) {
      throw request.place.mistake(
          "'argument' names a column of a spreadsheet, but "
              + request.file
              + " holds a field. Remove it.");
    }
    FieldView view =
        FieldView.read(request.file, request::choose)
            .scaled(request.scale)
            .map(request.marks()::blanked);
    if (view.components() > 3 && !DataField.TENSOR_SIZES.contains(view.components())) {
      throw request.place.mistake(
          "the field in "
              + request.file
              + " has "
              + view.components()
              + " components, but data are scalars, vectors, or tensors of 4, 6 or 9. Save each component as an array of its own.");
    }
    return new DataFile(
        Optional.of(
            view.dimension() > 0
                ? new DataField(request, view, Optional.empty())
                : field(request, cloud(request, view))),
        Optional.empty(),
        request.warning(view.values()));
  }

  /** The point cloud of a field that has points but no cells. */
  private static PointCloud cloud(Request request, FieldView view) {
    int[] offsets = view.cells().offsets();
    if (view.starts().length > 0
        && IntStream.range(0, offsets.length).anyMatch(i -> offsets[i] != i)) {
      throw request.place.mistake(
          "the cells of " + request.file + " have no extent. Save the values on its points.");
    }
    PointCloud all =
        new PointCloud(
            request.file.toString(),
            view.starts().length == 0
                ? view.points()
                : Points.select(view.points(), view.cells().values()),
            view.components(),
            view.values());
    return request.noData.isPresent() ? all.withoutGaps() : all;
  }

  private static DataField field(Request request, PointCloud cloud) {
    Embedding span = cloud.span();
    Optional<Embedding> subspace = span.dimension() < 3 ? Optional.of(span) : Optional.empty();
    return new DataField(request, cloud.toCells(span), subspace);
  }

  private static DataFile ofSheet(Request request, List<Column> all) {
    Optional<Column> argument = request.argument.map(name -> column(request, name, all));
    List<Column> axes =
        argument.map(List::of).orElse(all).stream().filter(column -> column.axis() >= 0).toList();
    if (axes.stream().map(Column::axis).distinct().count() < axes.size()) {
      throw request.place.mistake(
          request.file + " has two columns for one coordinate. Rename one.");
    }
    // Two columns are a function of the first, whatever they are called.
    List<Column> places =
        argument
            .map(List::of)
            .orElse(
                axes.isEmpty() || (axes.size() == 2 && all.size() == 2) ? all.subList(0, 1) : axes);
    if (axes.isEmpty() && all.size() > 2 && all.get(1).name().isEmpty()) {
      throw request.place.mistake(
          request.file
              + " has "
              + all.size()
              + " columns and no heading. Name them in a line above the numbers, as in x,y,k.");
    }
    Map<String, List<Column>> arrays =
        arrays(all.stream().filter(column -> !places.contains(column)).toList(), request);
    if (axes.isEmpty() && all.size() > 2 && request.array.isEmpty() && argument.isEmpty()) {
      throw request.place.mistake(
          request.file
              + " has no column x, y or z. Name its coordinates so. For a function of its first column, choose another with array = \""
              + Text.printable(all.get(1).name())
              + "\". For one of another column, name that as 'argument'.");
    }
    List<Column> chosen = requireNonNull(arrays.get(request.choose(List.copyOf(arrays.keySet()))));
    if (argument.isPresent() && chosen.size() > 1) {
      throw request.place.mistake("a function has one column of values. Choose one with 'array'.");
    }
    double[][] used =
        Stream.concat(
                places.stream().map(column -> coordinates(column, request.marks())),
                chosen.stream()
                    .map(
                        column ->
                            chosen.size() > 1 && column.name().isEmpty()
                                ? column.values()
                                : request.marks().blanked(column.checked())))
            .toArray(double[][]::new);
    int[] rows =
        IntStream.range(0, used[0].length)
            .filter(i -> Double.isFinite(Vectors.largest(Points.column(used, i))))
            .toArray();
    if (rows.length < 2) {
      throw request.place.mistake(
          request.file + " has fewer than two full rows. Fill in its coordinates and values.");
    }
    double[][] full = Points.select(used, rows);
    double[][] x = Points.zeros(3, rows.length);
    for (int k = 0; k < places.size(); k++) {
      full[k] = Vectors.scaled(request.scale, full[k]);
      x[Math.max(0, places.get(k).axis())] = full[k];
    }
    double[] values = new double[rows.length * chosen.size()];
    Arrays.setAll(values, i -> full[places.size() + i % chosen.size()][i / chosen.size()]);
    String file = request.file.toString();
    return new DataFile(
        axes.isEmpty() || axes.size() == all.size()
            ? Optional.empty()
            : Optional.of(field(request, new PointCloud(file, x, chosen.size(), values))),
        full.length == 2 ? Optional.of(new LookupTable(file, full[0], full[1])) : Optional.empty(),
        request.warning(values));
  }

  private static Column column(Request request, String name, List<Column> all) {
    List<String> names = all.stream().map(Column::name).filter(own -> !own.isEmpty()).toList();
    if (!names.contains(name)) {
      throw request.place.mistake(
          request.file
              + " has no column "
              + Text.excerpt(name)
              + ". "
              + Spelling.advice(name, names, "columns"));
    }
    return all.stream().filter(column -> column.name().equals(name)).findFirst().orElseThrow();
  }

  /** A coordinate is missing only if it also looks like a mark, since 0 may mark values. */
  private static double[] coordinates(Column column, NoDataMarks marks) {
    double[] given = column.checked();
    return NoDataMarks.likely(given).stream().anyMatch(marks::matches)
        ? marks.blanked(given)
        : given;
  }

  /**
   * The columns by name, with the components of each vector or tensor together unless one of them
   * is asked for.
   */
  private static Map<String, List<Column>> arrays(List<Column> all, Request request) {
    Optional<String> asked = request.array;
    Map<String, List<Column>> tensors = TensorColumns.of(all);
    // One entry of a tensor may be meant, such as Kxx of K.
    String wanted = asked.orElse(request.name);
    tensors.values().removeIf(parts -> parts.stream().anyMatch(part -> part.name().equals(wanted)));
    List<Column> columns =
        all.stream()
            .filter(column -> tensors.values().stream().noneMatch(parts -> parts.contains(column)))
            .toList();
    Map<String, Map<Integer, Column>> vectors = new HashMap<>();
    for (Column column : columns) {
      Matcher part = COMPONENT.matcher(column.name());
      if (part.matches()) {
        vectors
            .computeIfAbsent(part.group(1), name -> new TreeMap<>())
            .put("xyzXYZ012".indexOf(part.group(part.group(2) != null ? 2 : 3)) % 3, column);
      } else if (column.name().matches("[uvwUVW]")) {
        vectors
            .computeIfAbsent(column.name().matches("[uvw]") ? "u" : "U", name -> new TreeMap<>())
            .put("uvwUVW".indexOf(column.name()) % 3, column);
      }
    }
    vectors.values().removeIf(parts -> parts.size() < 2);
    Map<String, List<Column>> arrays = new LinkedHashMap<>(tensors);
    for (Column column : columns) {
      Optional<String> vector =
          vectors.keySet().stream()
              .filter(name -> requireNonNull(vectors.get(name)).containsValue(column))
              .findFirst();
      if (vector.isEmpty() || (asked.equals(Optional.of(column.name())) && !asked.equals(vector))) {
        arrays.put(column.name(), List.of(column));
      } else {
        Column none = new Column("", new double[column.values().length], Optional.empty());
        Map<Integer, Column> parts = requireNonNull(vectors.get(vector.get()));
        arrays.put(
            vector.get(),
            IntStream.range(0, 3).mapToObj(k -> parts.getOrDefault(k, none)).toList());
      }
    }
    return arrays;
  }
}
