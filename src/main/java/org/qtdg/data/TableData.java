package org.qtdg.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qtdg.base.Text;
import org.qtdg.data.DataFile.Request;
import org.qtdg.data.table.Column;
import org.qtdg.data.table.Table;
import org.qtdg.data.table.Table.Omission;
import org.qtdg.geometry.Points;
import org.qtdg.linalg.Vectors;

/** Makes a field, a function or both from the full rows of a table. */
final class TableData {
  private TableData() {}

  static DataFile of(Request request, Table table, Notes notes) {
    ColumnChoice choice = ColumnChoice.of(request, table);
    int places = choice.places().size();
    int components = choice.values().size();
    List<Column> columns =
        Stream.concat(choice.places().stream(), choice.values().stream()).toList();
    double[][] used = new double[columns.size()][];
    for (int k = 0; k < used.length; k++) {
      Column column = columns.get(k);
      used[k] =
          k < places
              ? Vectors.scaled(request.scale(), coordinates(column, request.marks()))
              : column.name().isEmpty()
                  ? column.values()
                  : request.marks().blanked(column.checked());
      column.remark().ifPresent(notes::remark);
    }
    double[][] x = Points.zeros(3, table.rows());
    for (int k = 0; k < choice.axes().size(); k++) {
      x[choice.axes().get(k)] = used[k];
    }

    IntStream.Builder full = IntStream.builder();
    List<Omission> omissions = new ArrayList<>();
    List<DataField.Gap> gaps = new ArrayList<>();
    for (int i = 0; i < table.rows(); i++) {
      int k = 0;
      while (k < used.length && !Double.isNaN(used[k][i])) {
        k++;
      }
      if (k == used.length) {
        full.add(i);
        continue;
      }
      Omission omission =
          new Omission(table.line(i), "has no value for " + Text.excerpt(columns.get(k).name()));
      omissions.add(omission);
      if (k >= places) {
        gaps.add(new DataField.Gap(Points.column(x, i), table.describe(omission)));
      }
    }
    int[] rows = full.build().toArray();
    Optional<String> account = table.account(omissions);
    if (rows.length < 2) {
      throw request
          .place()
          .mistake(
              table.name()
                  + " has fewer than two full rows. "
                  + account.map(text -> text + " ").orElse("")
                  + "Fill in its coordinates and values.");
    }
    account.ifPresent(notes::remark);
    if (table.columns().stream()
        .anyMatch(column -> !column.numeric() && column.name().equals(request.wanted()))) {
      notes.remark(
          "the column %s has no numbers, so %s is read."
              .formatted(
                  Text.excerpt(request.wanted()), Text.excerpt(choice.values().get(0).name())));
    }

    double[] values = new double[rows.length * components];
    Arrays.setAll(values, i -> used[places + i % components][rows[i / components]]);
    request.warning(values).ifPresent(notes::warn);
    if (choice.axes().isEmpty()) {
      return function(
          request,
          table,
          choice,
          new LookupTable(table.name(), Points.select(used, rows)[0], values),
          notes);
    }
    PointCloud cloud =
        new PointCloud(table.name(), Points.select(x, rows), components, values).merged(notes);
    return notes.file(
        Optional.of(cloud.toField(request, new DataField.Gaps(gaps, account))),
        used.length == 2
            ? Optional.of(
                new LookupTable(table.name(), cloud.points()[choice.axes().get(0)], cloud.values()))
            : Optional.empty());
  }

  private static DataFile function(
      Request request, Table table, ColumnChoice choice, LookupTable function, Notes notes) {
    if (choice.values().size() > 1) {
      throw request.place().mistake(table.name() + ColumnChoice.NO_COORDINATES);
    }
    if (request.argument().isEmpty()) {
      notes.remark(
          "%s is %s as a function of %s."
              .formatted(
                  request.name(),
                  Text.excerpt(choice.values().get(0).name()),
                  Text.excerpt(choice.places().get(0).name())));
    }
    return notes.file(Optional.empty(), Optional.of(function));
  }

  /** A coordinate is missing only if it also looks like a mark, since 0 may mark values. */
  private static double[] coordinates(Column column, NoDataMarks marks) {
    double[] given = column.checked();
    return NoDataMarks.likely(given).stream().anyMatch(marks::matches)
        ? marks.blanked(given)
        : given;
  }
}
