package org.qtdg.output.formats;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import org.qtdg.base.Text;
import org.qtdg.base.Workers;
import org.qtdg.dg.Solution;
import org.qtdg.geometry.Points;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.Element;
import org.qtdg.mesh.reference.Lattice;
import org.qtdg.mesh.reference.Shape;
import org.qtdg.outcome.Outcome;

/** Writes a solution as high-order Gmsh views, with the options needed to draw polynomials. */
public final class PosFile {
  /** The folder of the views in Gmsh's tree. */
  public static final String GROUP = "qtdg";

  /** How many sub-elements Gmsh may draw for a view. It limits Gmsh's time and memory. */
  private static final double MOST_PIECES = 4e5;

  /** Coordinates and u keep nearly all their digits, and the other fields enough for any plot. */
  private static final int FULL_DIGITS = 16;

  private static final int FIELD_DIGITS = 12;
  private static final int CELL_DIGITS = 9;

  /** The digits of all fields but u in an oversized file. u may have a large offset. */
  private static final int FEW_DIGITS = 6;

  /** An oversized file places nodes to this share of the element's shortest edge: below a pixel. */
  private static final double NODE_PRECISION = 1e-3;

  /** What a number takes beyond its digits, as a rule: a sign or a digit, "e-18" and a comma. */
  private static final int NUMBER_OVERHEAD = 6;

  /** Every view repeats the nodes, so the text of this many is kept: about 30 MB for a shape. */
  private static final int KEPT_NODES = 500_000;

  /**
   * The time steps of the views of a transient run.
   *
   * @param least the least u of all steps
   */
  record Steps(List<Double> times, double least, double greatest) {
    static final Steps NONE = new Steps(List.of(), 0, 0);
  }

  /** Gives the values {@code [element][component][step and node]} of some elements of a shape. */
  @FunctionalInterface
  private interface Values {
    double[][][] of(Shape shape, int from, int to);
  }

  private final PosCells cells;
  private final FileDetail detail;
  private final Workers workers;
  private final OrderedWriter out;
  private final Map<Shape, byte[][]> nodeTexts = new EnumMap<>(Shape.class);
  private final int levels;

  private PosFile(PosCells cells, Workers workers, OrderedWriter out) {
    this.cells = cells;
    this.workers = workers;
    this.out = out;
    detail = cells.detail;
    int order = detail.degree();
    int count = 0;
    for (List<OutputCell.Entry> entries : cells.byShape.values()) {
      count += entries.size();
      for (OutputCell.Entry entry : entries) {
        order = Math.max(order, entry.order());
      }
    }
    int dimension = cells.mesh.dimension();

    double affordable = Math.log(MOST_PIECES / count) / Math.log(1 << dimension);
    double needed = Math.ceil(Math.log(order) / Math.log(2)) + (dimension < 3 ? 1 : 0);
    levels = (int) Math.max(0, Math.min(affordable, needed));
  }

  /** About how many bytes of the file an element takes, with all digits. */
  static ToLongFunction<Element> elementBytes(
      Outcome outcome, int cellFields, int states, Set<Element> samples, int degree) {
    Set<Shape> cut = PosCells.cut(samples, degree);
    List<PointField> fields = PointField.of(outcome.solved().solution());
    int axes = outcome.mesh().embedding().aligned() ? outcome.mesh().dimension() : 3;
    // Each view repeats the nodes. A coordinate that is 0 takes two bytes.
    long perNode =
        (fields.size() + cellFields)
            * ((long) axes * (FULL_DIGITS + NUMBER_OVERHEAD) + 2L * (3 - axes));
    long perValue =
        fields.stream()
            .mapToLong(f -> (long) f.components * (digits(f, false) + NUMBER_OVERHEAD))
            .sum();
    return element ->
        OutputCell.of(element, cut).stream()
            .mapToLong(
                piece ->
                    perNode * Lattice.of(piece.shape(), geometryOrder(piece, degree)).size()
                        + states * perValue * Lattice.of(piece.shape(), degree).size()
                        + (long) cellFields * (CELL_DIGITS + NUMBER_OVERHEAD))
            .sum();
  }

  private static int digits(PointField field, boolean oversized) {
    if (field == PointField.U) {
      return oversized ? FIELD_DIGITS : FULL_DIGITS;
    }
    return oversized ? FEW_DIGITS : FIELD_DIGITS;
  }

  public static void write(Outcome outcome, Path file, Workers workers) throws IOException {
    write(outcome, FileDetail.of("pos", outcome, 1, FileDetail.LIMIT), file, workers);
  }

  static void write(Outcome outcome, FileDetail detail, Path file, Workers workers)
      throws IOException {
    Solution solution = outcome.solved().solution();
    PosCells cells = new PosCells(solution, detail);
    write(
        outcome,
        cells,
        Steps.NONE,
        field -> (shape, from, to) -> cells.values(field, solution, cells.of(shape, from, to)),
        file,
        workers);
  }

  /** Writes the spooled states of a transient run, and the cell fields of its last. */
  static void write(
      Outcome last, Steps steps, PosSpool spool, Path scratch, Path file, Workers workers)
      throws IOException {
    try (FileChannel in = FileChannel.open(scratch)) {
      write(
          last,
          spool.cells,
          steps,
          field -> (shape, from, to) -> spool.read(in, field, shape, from, to),
          file,
          workers);
    }
  }

  private static void write(
      Outcome outcome,
      PosCells cells,
      Steps steps,
      Function<PointField, Values> values,
      Path file,
      Workers workers)
      throws IOException {
    try (FileChannel channel = FileChannel.open(file, CREATE, WRITE, TRUNCATE_EXISTING)) {
      new PosFile(cells, workers, new OrderedWriter(channel)).views(outcome, steps, values);
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  private void views(Outcome outcome, Steps steps, Function<PointField, Values> values) {
    // Gmsh's views share one table of subdivisions, which it remakes for a new level but not for a
    // new step. It crashes on playing a view whose level is not that of the view that it read last.
    boolean played = !steps.times.isEmpty();
    for (PointField field : PointField.of(outcome.solved().solution())) {
      view(
          Text.label(field),
          detail.degree(),
          digits(field, detail.oversized()),
          field.components > 1 && !played ? Math.min(1, levels) : levels,
          steps,
          values.apply(field));
    }
    for (CellField field : CellField.of(outcome)) {
      view(
          field.name(),
          0,
          CELL_DIGITS,
          played ? levels : Math.min(2, levels),
          Steps.NONE,
          (shape, from, to) ->
              cells.of(shape, from, to).stream()
                  .map(entry -> new double[][] {{field.value().applyAsDouble(entry.cell())}})
                  .toArray(double[][][]::new));
    }
  }

  private void view(String name, int order, int digits, int level, Steps steps, Values values) {
    PosText frame = new PosText().text("View \"" + name + "\" {\n");
    if (!steps.times.isEmpty()) {
      frame.text(
          steps.times.stream()
              .map(String::valueOf)
              .collect(Collectors.joining(",", "TIME{", "};\n")));
    }
    for (Map.Entry<Shape, List<OutputCell.Entry>> ofShape : cells.byShape.entrySet()) {
      out.append(frame);
      List<OutputCell.Entry> list = ofShape.getValue();

      int geometry =
          list.stream().mapToInt(piece -> geometryOrder(piece, detail.degree())).max().orElse(1);
      int most = KEPT_NODES / Lattice.of(ofShape.getKey(), geometry).size();
      byte[][] kept =
          nodeTexts.computeIfAbsent(
              ofShape.getKey(), shape -> new byte[Math.min(list.size(), most)][0]);
      out.append(
          list.size(),
          PosCells.batch(
              Math.max(1, steps.times.size())
                  * Lattice.of(ofShape.getKey(), Math.max(order, geometry)).size()),
          workers,
          (from, to, text) -> {
            double[][][] all = values.of(ofShape.getKey(), from, to);
            for (int i = from; i < to; i++) {
              double[][] own = all[i - from];
              text.startElement(ofShape.getKey(), own);
              if (i < kept.length && kept[i].length > 0) {
                text.bytes(kept[i]);
              } else {
                int start = text.size();
                writeNodes(list.get(i), geometry, text);
                if (i < kept.length) {
                  kept[i] = text.since(start);
                }
              }
              text.endElement(own, digits);
            }
          });
      frame.text("INTERPOLATION_SCHEME");
      PosScheme.write(ofShape.getKey(), order, frame);
      if (geometry > 1) {
        PosScheme.write(ofShape.getKey(), geometry, frame);
      }
      frame.text(";\n");
    }
    List<String> options =
        new ArrayList<>(
            List.of(
                "Visible = " + (name.equals("u") ? 1 : 0),
                "MaxRecursionLevel = " + level,
                "TargetError = -1",
                "AdaptVisualizationGrid = 1"));
    // By default the legend shows the number of the step, and calls two steps real and imaginary.
    if (!steps.times.isEmpty()) {
      options.add("ShowTime = 1");
    }
    // Gmsh would scale the colours of a high-order view anew at each step, which hides the change.
    if (name.equals("u") && steps.least < steps.greatest) {
      options.addAll(
          List.of(
              "RangeType = 2",
              "CustomMin = " + steps.least,
              "CustomMax = " + steps.greatest,
              "SaturateValues = 1"));
    }
    frame.endView(GROUP, options.toArray(String[]::new));
    out.append(frame);
  }

  private void writeNodes(OutputCell.Entry entry, int order, PosText text) {
    double[][] x = cells.nodes(entry, order);
    text.nodes(x, detail.oversized() ? nodeDigits(entry.shape(), x) : FULL_DIGITS);
  }

  /** The digits that place the nodes {@code [axis][node]} to {@link #NODE_PRECISION}. */
  private static int nodeDigits(Shape shape, double[][] x) {
    double shortest = Double.POSITIVE_INFINITY;
    for (int[] edge : shape.edges()) {
      shortest =
          Math.min(shortest, Points.distance(Points.column(x, edge[0]), Points.column(x, edge[1])));
    }
    double largest = 0;
    for (double[] axis : x) {
      largest = Math.max(largest, Vectors.largest(axis));
    }
    // Rounding to n digits errs by at most 5 / 10^n of the number.
    double needed = Math.ceil(Math.log10(5 * largest / (NODE_PRECISION * shortest)));
    return (int) Math.min(FULL_DIGITS, needed);
  }

  private static int geometryOrder(OutputCell.Entry outputCell, int degree) {
    return Math.max(outputCell.order(), outputCell.bent() ? degree : 0);
  }
}
