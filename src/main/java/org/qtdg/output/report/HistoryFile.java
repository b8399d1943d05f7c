package org.qtdg.output.report;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.qtdg.post.Figure;
import org.qtdg.post.History;

/** Writes the figures of a transient run as CSV, with a row for its start and for each step. */
public final class HistoryFile {
  private HistoryFile() {}

  public static String name(String caseName) {
    return caseName + "-history.csv";
  }

  public static void write(History history, Path file) throws IOException {
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write(
          line(Stream.concat(Stream.of("time"), history.figures().stream().map(Figure::key))));
      for (int i = 0; i < history.times().length; i++) {
        DoubleStream row =
            DoubleStream.concat(
                DoubleStream.of(history.times()[i]), Arrays.stream(history.rows().get(i)));
        out.write(line(row.mapToObj(Table::exact)));
      }
    }
  }

  private static String line(Stream<String> fields) {
    return new Table("", fields.toList(), List.of()).csv();
  }
}
