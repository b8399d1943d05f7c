package org.qtdg.data;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qtdg.base.Memory;
import org.qtdg.base.Place;
import org.qtdg.base.Spelling;
import org.qtdg.base.Text;
import org.qtdg.base.Warning;
import org.qtdg.base.WarningCode;
import org.qtdg.data.table.Table;
import org.qtdg.geometry.Embedding;
import org.qtdg.geometry.Points;
import org.qtdg.reader.FieldView;

/**
 * The contents of a data file: a field, a function of one argument, or both if it has one
 * coordinate and one value.
 *
 * @param field for use as {@code k}
 * @param function for use as {@code k(u)}
 * @param warnings on values that may not be what they seem
 * @param remarks lines for the report, such as on the rows that were left out
 */
public record DataFile(
    Optional<DataField> field,
    Optional<LookupTable> function,
    List<Warning> warnings,
    List<String> remarks) {
  private static final List<String> WORKBOOKS = List.of("xlsx", "xlsm");
  private static final List<String> TEXTS = List.of("csv", "tsv", "txt", "dat", "xyz", "asc");

  /** The extensions of the files that data can be read from. */
  public static final List<String> EXTENSIONS =
      Stream.of(FieldView.EXTENSIONS, TEXTS, WORKBOOKS).flatMap(List::stream).toList();

  /** A cell of a raster keeps 200 bytes, as measured, and takes more while its tree is built. */
  private static final int RASTER_BYTES = 350;

  /**
   * One entry of {@code [data]}.
   *
   * @param array which of the file's fields is meant
   * @param argument the column of a spreadsheet that it is a function of
   * @param sheet which sheet of a workbook is meant
   * @param time which time of a .pvd is meant, if not the last
   * @param scale what multiplies its coordinates
   * @param noData the marks of missing values, if the case says which there are
   * @param extended whether the nearest value holds beyond the data, however far
   */
  public record Request(
      String name,
      Path file,
      Optional<String> array,
      Optional<String> argument,
      Optional<String> sheet,
      Optional<Double> time,
      double scale,
      Optional<NoDataMarks> noData,
      boolean extended,
      Place place) {
    /** The name of the array that is meant, if the file has it. */
    String wanted() {
      return array.orElse(name);
    }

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

  /** A function that the case file itself lists. */
  public static DataFile of(LookupTable function) {
    return new DataFile(Optional.empty(), Optional.of(function), List.of(), List.of());
  }

  public static DataFile read(Request request) {
    String extension = Text.extension(request.file);
    Notes notes = new Notes(request.file);
    if (!EXTENSIONS.contains(extension)) {
      throw request.place.mistake(
          "data cannot be read from "
              + request.file
              + ". Save them as one of ."
              + String.join(", .", EXTENSIONS)
              + ".");
    }
    if (!extension.equals("pvd")) {
      refuse(request, request.time, "'time' chooses among the states of a .pvd, but %s is none");
    }
    List<String> wanted =
        Stream.concat(Stream.of(request.wanted()), request.argument.stream()).toList();
    if (WORKBOOKS.contains(extension)) {
      return TableData.of(
          request, Table.ofWorkbook(request.file, request.sheet, wanted, notes::remark), notes);
    }
    refuse(request, request.sheet, "'sheet' names a sheet of a workbook, but %s is none");
    String text = TEXTS.contains(extension) ? Text.decode(Text.bytes(request.file)) : "";
    if (text.startsWith("PK")) {
      throw request.place.mistake(
          request.file
              + " is a workbook or an archive, and not text. Give a workbook the ending .xlsx, or unpack the archive.");
    }
    if (TEXTS.contains(extension) && !Raster.starts(text)) {
      return TableData.of(request, Table.ofText(request.file, text, wanted), notes);
    }
    refuse(
        request,
        request.argument,
        "'argument' names a column of a spreadsheet, but %s holds a field");
    DataField field =
        TEXTS.contains(extension) ? ofRaster(request, text, notes) : ofView(request, notes);
    return notes.file(Optional.of(field), Optional.empty());
  }

  private static void refuse(Request request, Optional<?> key, String cause) {
    if (key.isPresent()) {
      throw request.place.mistake(cause.formatted(request.file) + ". Remove it.");
    }
  }

  private static DataField ofRaster(Request request, String text, Notes notes) {
    refuse(request, request.array, "'array' chooses among arrays, but the raster %s has one");
    Raster raster = Raster.read(request.file.toString(), text);
    if (!Memory.fits((double) RASTER_BYTES * raster.values().length)) {
      throw Memory.shortage(
          "The raster " + request.file,
          (double) RASTER_BYTES * raster.values().length,
          "Clip it to the site, or resample it. ");
    }
    double[] values = request.marks().blanked(raster.values());
    request.warning(values).ifPresent(notes::warn);
    FieldView view = RasterCells.of(raster.with(values)).scaled(request.scale);
    Embedding plane = new Embedding(new double[3], Arrays.copyOf(Points.identity(3), 2), true);
    return new DataField(request, view, Optional.of(plane), DataField.Gaps.NONE);
  }

  private static DataField ofView(Request request, Notes notes) {
    FieldView view =
        FieldView.read(request.file, request.time, request::choose)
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
    request.warning(view.values()).ifPresent(notes::warn);
    return view.dimension() > 0
        ? new DataField(request, view, Optional.empty(), DataField.Gaps.NONE)
        : cloud(request, view).merged(notes).toField(request, DataField.Gaps.NONE);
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
}
