package org.qtdg.output.formats;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntToLongFunction;
import java.util.function.ToLongFunction;
import org.qtdg.mesh.Element;
import org.qtdg.mesh.Mesh;
import org.qtdg.outcome.Outcome;

/**
 * How much of the solution a .vtu or .pos holds. Sizes are those for the whole mesh, so that all
 * MPI ranks choose as one process would.
 *
 * @param degree that of the polynomials in the file
 * @param oversized whether the file would pass the limit even at degree 1. A .pos then has fewer
 *     digits
 */
public record FileDetail(int degree, boolean oversized) {
  /** The size in bytes above which the default degree is lowered. Viewers get slow near it. */
  static final long LIMIT = 500_000_000;

  /**
   * The case's {@code output.degree}, or else the highest at which the file is within a limit.
   *
   * @param states how many the run may write; 1 for a steady case
   */
  static FileDetail of(String format, Outcome outcome, int states, long limit) {
    OptionalInt given = outcome.caseCheck().outputDegree();
    if (given.isPresent()) {
      return new FileDetail(given.getAsInt(), false);
    }
    IntToLongFunction size = sizes(format, outcome, states);
    for (int degree = outcome.method().degree(); degree > 0; degree--) {
      if (size.applyAsLong(degree) <= limit) {
        return new FileDetail(degree, false);
      }
    }
    return new FileDetail(1, true);
  }

  /** A line for the report on each of these formats that holds less than the solution does. */
  public static List<String> notes(List<String> formats, Outcome outcome, int states) {
    return notes(formats, outcome, states, LIMIT);
  }

  static List<String> notes(List<String> formats, Outcome outcome, int states, long limit) {
    List<String> notes = new ArrayList<>();
    int full = outcome.method().degree();
    if (outcome.caseCheck().outputDegree().isPresent()) {
      return notes;
    }
    for (String format : formats.stream().filter(PartitionedOutput.FORMATS::contains).toList()) {
      FileDetail detail = of(format, outcome, states, limit);
      boolean rounded = detail.oversized && format.equals("pos");
      if (detail.degree < full || rounded) {
        notes.add(
            "Note: the .%s holds polynomials of degree %s%s, since in full it would pass %s MB. The figures are not affected. Set output.degree = %s to write it in full."
                .formatted(
                    format,
                    detail.degree,
                    rounded ? " with fewer digits" : "",
                    limit / 1_000_000,
                    full));
      }
    }
    return notes;
  }

  /** The size of a file in bytes at each degree, without its headers. */
  static IntToLongFunction sizes(String format, Outcome outcome, int states) {
    // Only the last of several states has an estimate. All leave room for it, and so choose alike.
    List<CellField> cellFields =
        states == 1 ? CellField.of(outcome) : CellField.of(outcome.mesh(), Optional.of(cell -> 0));
    IdentityHashMap<Element, Long> census = census(outcome.mesh());
    return degree -> {
      ToLongFunction<Element> bytes =
          format.equals("pos")
              ? PosFile.elementBytes(outcome, cellFields.size(), states, census.keySet(), degree)
              : VtuFile.elementBytes(outcome, cellFields, degree);
      return census.entrySet().stream()
          .mapToLong(kind -> kind.getValue() * bytes.applyAsLong(kind.getKey()))
          .sum();
    };
  }

  /** One element of each shape and order, affine or not, with the number of those like it. */
  static IdentityHashMap<Element, Long> census(Mesh mesh) {
    Map<Integer, Kind> kinds = new HashMap<>();
    mesh.forEachKind(
        (cell, count) -> {
          for (Element element : cell.elements()) {
            int key = 2 * element.shape().key(element.order()) + (element.isAffine() ? 1 : 0);
            kinds.computeIfAbsent(key, k -> new Kind(element)).count += count;
          }
        });
    IdentityHashMap<Element, Long> census = new IdentityHashMap<>();
    kinds.values().forEach(kind -> census.put(kind.sample, kind.count));
    return census;
  }

  /** A count of the elements that take the same room as a sample. */
  private static final class Kind {
    private final Element sample;
    private long count;

    Kind(Element sample) {
      this.sample = sample;
    }
  }
}
