package org.qtdg.data.table;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.qtdg.base.InputException;

/** The columns of a table, and the rows of the file that are not in them. */
public final class Table {
  /** A remark names this many rows, which fill a line or two. */
  private static final int MAX_NAMED = 4;

  /** A row that is left out. The cause continues a sentence that starts with the row. */
  public record Omission(int line, String cause) {}

  private final Source source;
  private final List<Column> columns;
  private final int[] lines;
  private final List<Omission> omissions;

  Table(Source source, List<Column> columns, int[] lines, List<Omission> omissions) {
    this.source = source;
    this.columns = List.copyOf(columns);
    this.lines = lines;
    this.omissions = List.copyOf(omissions);
  }

  /** Reads a table from text. The {@code wanted} names help to tell its heading from its units. */
  public static Table ofText(Path file, String text, List<String> wanted) {
    Source source = new Source(file.toString(), TextRows.separator(text));
    return TableBuilder.read(source, new TextRows(source, text), wanted)
        .orElseThrow(() -> noRows(source.name()));
  }

  /** Reads the named sheet of a workbook, or else the one with the wanted columns. */
  public static Table ofWorkbook(
      Path file, Optional<String> sheet, List<String> wanted, Consumer<String> remarks) {
    return Workbook.read(file, sheet, wanted, remarks);
  }

  static InputException noRows(String name) {
    return new InputException(
        name
            + " has no rows of numbers in two or more columns. Give it columns such as x, y and k, and rows that do not start with #.");
  }

  /** The file, with the sheet if it is a workbook. */
  public String name() {
    return source.name();
  }

  public List<Column> columns() {
    return columns;
  }

  public int rows() {
    return lines.length;
  }

  /** The line of the file that holds a row. */
  public int line(int row) {
    return lines[row];
  }

  /** An omission as a clause, such as "line 7 has no value for 'k'". */
  public String describe(Omission omission) {
    return source.row(omission.line) + " " + omission.cause;
  }

  /** A sentence on the rows that are left out, with some more that the caller cannot use. */
  public Optional<String> account(List<Omission> more) {
    int count = omissions.size() + more.size();
    String named =
        Stream.concat(omissions.stream(), more.stream())
            .sorted(Comparator.comparingInt(Omission::line))
            .limit(MAX_NAMED)
            .map(this::describe)
            .collect(Collectors.joining(", "));
    return count == 0
        ? Optional.empty()
        : Optional.of(
            (count == 1 ? "1 row is" : count + " rows are")
                + " left out: "
                + named
                + (count > MAX_NAMED ? ", and so on." : "."));
  }
}
