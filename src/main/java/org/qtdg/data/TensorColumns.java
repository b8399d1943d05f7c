package org.qtdg.data;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.qtdg.data.table.Column;

/** Finds the columns of a spreadsheet that are the components of a tensor. */
final class TensorColumns {
  /** Matches a name such as Kxy or K_xy. */
  private static final Pattern BY_AXES = Pattern.compile("(?i)(.+?)[:_. -]?([xyz])([xyz])");

  /** Matches a name such as K:5 or K_5, as ParaView writes them. */
  private static final Pattern BY_NUMBER = Pattern.compile("(.+)[:_]([0-8])");

  private TensorColumns() {}

  /** The components of each tensor, in an order that {@link DataField#tensorEntries} knows. */
  static Map<String, List<Column>> of(List<Column> columns) {
    Map<String, Map<Integer, Column>> byAxes = new HashMap<>();
    Map<String, Map<Integer, Column>> byNumber = new HashMap<>();
    for (Column column : columns) {
      Matcher axes = BY_AXES.matcher(column.name());
      Matcher number = BY_NUMBER.matcher(column.name());
      if (axes.matches()) {
        byAxes
            .computeIfAbsent(axes.group(1), name -> new HashMap<>())
            .put(3 * axis(axes.group(2)) + axis(axes.group(3)), column);
      } else if (number.matches()) {
        byNumber
            .computeIfAbsent(number.group(1), name -> new HashMap<>())
            .put(Integer.parseInt(number.group(2)), column);
      }
    }
    Map<String, List<Column>> tensors = new LinkedHashMap<>();
    byNumber.forEach(
        (name, parts) -> {
          if (DataField.TENSOR_SIZES.contains(parts.size())
              && parts.keySet().stream().allMatch(k -> k < parts.size())) {
            tensors.put(
                name,
                IntStream.range(0, parts.size())
                    .mapToObj(k -> requireNonNull(parts.get(k)))
                    .toList());
          }
        });
    byAxes.forEach(
        (name, parts) -> {
          if (IntStream.of(0, 4, 8).filter(parts::containsKey).count() > 1) {
            tensors.put(name, byRows(parts));
          }
        });
    return tensors;
  }

  private static int axis(String letter) {
    return "xyzXYZ".indexOf(letter) % 3;
  }

  /** A missing entry equals its mirror image, or else 0. Without z the tensor is 2 by 2. */
  private static List<Column> byRows(Map<Integer, Column> parts) {
    int rows = parts.values().iterator().next().values().length;
    Column zero = Column.zeros(rows);
    int n = parts.keySet().stream().anyMatch(k -> k / 3 == 2 || k % 3 == 2) ? 3 : 2;
    return IntStream.range(0, n * n)
        .mapToObj(
            k ->
                parts.getOrDefault(
                    3 * (k / n) + k % n, parts.getOrDefault(3 * (k % n) + k / n, zero)))
        .toList();
  }
}
