package org.qtdg.data.table;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.AccessDeniedException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;
import org.qtdg.base.InputException;
import org.qtdg.base.Spelling;
import org.qtdg.base.Text;

/** Finds the table in an .xlsx file. Its cells are read as they would be saved in a CSV file. */
final class Workbook {
  /** The rows that a sheet has in Excel. */
  private static final int MAX_ROWS = 1 << 20;

  /** The days up to the year 10000, where dates end. */
  private static final int MAX_DAYS = 2_958_466;

  /** The text, the colours and the escaped characters in a format of numbers. */
  private static final Pattern LITERAL =
      Pattern.compile("\"[^\"]*+\"|\\[[^\\]]*+]|[\\\\_*].|(?i)general");

  private static final Pattern DATE_PART = Pattern.compile("[dmyhsDMYHS]");

  /** A sheet that has a table, or else the mistake in it. */
  private record Found(
      String sheet, Optional<Table> table, Optional<InputException> mistake, int hiddenRows) {
    boolean has(List<String> wanted) {
      return table.stream()
          .anyMatch(own -> own.columns().stream().map(Column::name).toList().containsAll(wanted));
    }
  }

  private final Path file;
  private final WorkbookArchive archive;
  private final List<String> wanted;
  private int hiddenRows;

  private Workbook(Path file, List<String> wanted) throws IOException {
    this.file = file;
    this.wanted = wanted;
    archive = WorkbookArchive.check(file);
  }

  static Table read(
      Path file, Optional<String> sheet, List<String> wanted, Consumer<String> remarks) {
    try {
      return new Workbook(file, wanted).table(sheet, remarks);
    } catch (InputException e) {
      throw e;
    } catch (AccessDeniedException e) {
      throw InputException.cannot("read", file, e);
    } catch (IOException | RuntimeException e) {
      // fastexcel reports damage by unchecked exceptions of many kinds.
      throw new InputException(
          file
              + " is damaged, has a password, or is no workbook of Excel 2007 or later ("
              + Text.excerpt(String.valueOf(e.getMessage()))
              + "). Save it again as .xlsx, not in the strict form, or as CSV.");
    }
  }

  private Table table(Optional<String> asked, Consumer<String> remarks) throws IOException {
    List<Found> found = new ArrayList<>();
    try (ReadableWorkbook book =
        new ReadableWorkbook(file.toFile(), new ReadingOptions(true, true))) {
      List<Sheet> sheets =
          book.getSheets()
              .filter(
                  sheet ->
                      asked
                          .map(name -> Text.fold(name).equals(Text.fold(sheet.getName())))
                          .orElse(sheet.getVisibility() == SheetVisibility.VISIBLE))
              .toList();
      if (sheets.isEmpty() && asked.isPresent()) {
        throw new InputException(
            file
                + " has no sheet "
                + Text.excerpt(asked.get())
                + ". "
                + Text.printable(
                    Spelling.advice(
                        asked.get(), book.getSheets().map(Sheet::getName).toList(), "sheets")));
      }
      for (Sheet sheet : sheets) {
        search(sheet).ifPresent(found::add);
      }
    }
    Found chosen = choose(found);
    Table table = chosen.table.orElseThrow(chosen.mistake::orElseThrow);
    if (found.size() > 1) {
      remarks.accept("the sheet " + Text.excerpt(chosen.sheet) + " is read.");
    }
    if (chosen.hiddenRows > 0) {
      remarks.accept(
          (chosen.hiddenRows == 1 ? "1 hidden row is" : chosen.hiddenRows + " hidden rows are")
              + " read like the others.");
    }
    return table;
  }

  /** The only sheet with a table, or the only one with the wanted columns. */
  private Found choose(List<Found> found) {
    if (found.isEmpty()) {
      throw Table.noRows(file.toString());
    }
    List<Found> likely =
        found.size() == 1
            ? found
            : found.stream()
                .filter(sheet -> sheet.has(wanted) || sheet.mistake.isPresent())
                .toList();
    if (likely.size() != 1) {
      throw new InputException(
          "%s has tables in the sheets %s. Choose one, as in sheet = \"%s\"."
              .formatted(
                  file,
                  found.stream()
                      .limit(Spelling.MAX_LISTED)
                      .map(sheet -> Text.excerpt(sheet.sheet))
                      .collect(Collectors.joining(", ")),
                  Text.printable(found.get(0).sheet)));
    }
    return likely.get(0);
  }

  private Optional<Found> search(Sheet sheet) throws IOException {
    Source source = new Source(file + ", sheet " + Text.excerpt(sheet.getName()), Source.CELLS);
    hiddenRows = 0;
    try (Stream<Row> rows = sheet.openStream().map(row -> row(source, row))) {
      return TableBuilder.read(source, rows.iterator(), wanted)
          .map(
              table ->
                  new Found(sheet.getName(), Optional.of(table), Optional.empty(), hiddenRows));
    } catch (InputException mistake) {
      return Optional.of(new Found(sheet.getName(), Optional.empty(), Optional.of(mistake), 0));
    }
  }

  private Row row(Source source, org.dhatim.fastexcel.reader.Row row) {
    if (row.getRowNum() > MAX_ROWS) {
      throw source.mistake(
          row.getRowNum(), "a sheet has at most " + MAX_ROWS + " rows. Save the file again.");
    }
    List<String> cells = new ArrayList<>();
    for (Cell cell : row) {
      cells.add(text(cell));
    }
    Row own = new Row(row.getRowNum(), cells, "");
    hiddenRows += row.isHidden() && own.hasValues() ? 1 : 0;
    return new Row(own.line(), List.copyOf(cells.subList(0, own.width())), "");
  }

  private String text(@Nullable Cell cell) {
    if (cell == null) {
      return "";
    }
    String raw = cell.getRawValue();
    // Libraries that write formulas save no value with them, or 0.
    if (cell.getFormula() != null
        && (raw == null || (archive.uncalculated() && (raw.isEmpty() || raw.equals("0"))))) {
      return "=" + cell.getFormula();
    }
    if (cell.getValue() instanceof BigDecimal number) {
      // With an exponent and no mark, 1.125 cannot be taken for thousands.
      return isDate(cell) && number.signum() >= 0 && number.doubleValue() < MAX_DAYS
          ? date(number)
          : number.scale() == 0
              ? number.toString()
              : number.unscaledValue() + "e" + -number.scale();
    }
    return cell.getValue() instanceof Boolean truth
        ? truth.toString()
        : raw == null ? "" : Row.strip(raw);
  }

  /** A date is only ever a label or part of a message, so the system of 1904 is not told apart. */
  private static String date(BigDecimal days) {
    return LocalDate.of(1899, 12, 30).plusDays(days.longValue()).toString();
  }

  private static boolean isDate(Cell cell) {
    Integer id = cell.getDataFormatId();
    if (id == null || id == 0) {
      return false;
    }
    // These are the numbers of the built-in formats of dates and times.
    String format = cell.getDataFormatString();
    return (id >= 14 && id <= 22)
        || (id >= 27 && id <= 36)
        || (id >= 45 && id <= 47)
        || (id >= 50 && id <= 58)
        || (format != null && DATE_PART.matcher(LITERAL.matcher(format).replaceAll("")).find());
  }
}
