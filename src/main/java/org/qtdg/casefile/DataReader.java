package org.qtdg.casefile;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.qtdg.base.InputErrors;
import org.qtdg.base.Text;
import org.qtdg.data.DataFile;
import org.qtdg.data.LookupTable;
import org.qtdg.data.NoDataMarks;

/**
 * Reads one entry of {@code [data]}. Its numbers cannot use parameters, since those may use data.
 */
final class DataReader {
  private static final String ROWS = "rows of two numbers, as in [[20, 54], [800, 27]]";

  /** What a point beyond the data gets. */
  enum Outside {
    ERROR,
    NEAREST
  }

  private DataReader() {}

  static DataFile read(String name, Node node, Consumer<Path> opened) {
    if (!(node instanceof Node.Table entry)) {
      throw node.mustBe("a table, as in { file = \"k.csv\" }");
    }
    InputErrors mistakes = new InputErrors();
    Section section = new Section(entry, mistakes);
    if (section.has("table")) {
      Optional<LookupTable> table =
          section.allowing(List.of("table")).get("table", DataReader::table);
      mistakes.throwIfAny();
      return DataFile.of(table.orElseThrow());
    }
    section.allowing(CaseKeys.DATUM.names());
    Optional<Path> file =
        section.require(
            "file",
            "file = \"k.csv\"",
            given ->
                SettingsReader.existingFile(
                    given, String.join("|", DataFile.EXTENSIONS), "data files there"));
    Optional<String> array = section.get("array", Values::text);
    Optional<String> argument = section.get("argument", Values::text);
    Optional<String> sheet = section.get("sheet", Values::text);
    Optional<Double> time = section.get("time", DataReader::number);
    Optional<NoDataMarks> noData =
        section.get(
            "no_data",
            marks -> new NoDataMarks(marks.asList().stream().map(DataReader::number).toList()));
    boolean extended =
        section
            .get("outside", word -> Values.choice(word, Outside.values()) == Outside.NEAREST)
            .orElse(false);
    double scale = section.get("scale", DataReader::scale).orElse(1.0);
    mistakes.throwIfAny();
    file.ifPresent(opened);
    return DataFile.read(
        new DataFile.Request(
            name,
            file.orElseThrow(),
            array,
            argument,
            sheet,
            time,
            scale,
            noData,
            extended,
            entry.place()));
  }

  private static double scale(Node node) {
    if (number(node) <= 0) {
      throw node.mustBe("positive");
    }
    return number(node);
  }

  private static double number(Node node) {
    if (node instanceof Node.Numeral number && Math.abs(number.value()) < Text.MAX_NUMBER) {
      return number.value();
    }
    throw node.mustBe("a finite number, without quotes");
  }

  private static LookupTable table(Node node) {
    if (!(node instanceof Node.Array rows)) {
      throw node.mustBe(ROWS);
    }
    if (rows.items().size() < 2
        || !rows.items().stream()
            .allMatch(row -> row instanceof Node.Array pair && pair.items().size() == 2)) {
      throw node.mistake("must be two or more " + ROWS + ".");
    }
    double[][] columns = new double[2][rows.items().size()];
    for (int i = 0; i < 2 * columns[0].length; i++) {
      columns[i % 2][i / 2] = number(rows.items().get(i / 2).asList().get(i % 2));
    }
    return new LookupTable(node.place().toString(), columns[0], columns[1]);
  }
}
