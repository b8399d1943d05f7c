package org.qtdg.output.formats;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToLongFunction;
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

  /** Above this degree the interpolation matrix of a hexahedron or prism grows too large. */
  private static final int HIGHEST_TENSOR_DEGREE = 6;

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

  /** The nodes in a batch. Its text, of about 0.5 MB, stays in the cache until it is written. */
  private static final int BATCH_NODES = 8000;

  /** Every view repeats the nodes, so the text of this many is kept: about 30 MB for a shape. */
  private static final int KEPT_NODES = 500_000;

  private final Solution solution;
  private final FileDetail detail;
  private final Workers workers;
  private final OrderedWriter out;
  private final OutputCell.Nodes nodes = new OutputCell.Nodes(Lattice::of);

  /**
   * Gmsh assigns an interpolation scheme to the first shape in the order PLTQSYIH that has elements
   * so far, so the shapes are written in the reverse order.
   */
  private final Map<Shape, List<OutputCell.Entry>> outputCells =
      new TreeMap<>(Comparator.comparingInt(shape -> -"PLTQSYIH".indexOf(PosText.letter(shape))));

  private final Map<Shape, byte[][]> nodeTexts = new EnumMap<>(Shape.class);
  private final int levels;

  private PosFile(Solution solution, FileDetail detail, Workers workers, OrderedWriter out) {
    this.solution = solution;
    this.detail = detail;
    this.workers = workers;
    this.out = out;
    List<OutputCell.Entry> all =
        OutputCell.of(solution, cut(FileDetail.census(solution.mesh()).keySet(), detail.degree()));
    int order = detail.degree();
    for (OutputCell.Entry outputCell : all) {
      outputCells.computeIfAbsent(outputCell.shape(), shape -> new ArrayList<>()).add(outputCell);
      order = Math.max(order, outputCell.order());
    }
    int dimension = solution.mesh().dimension();

    double affordable = Math.log(MOST_PIECES / all.size()) / Math.log(1 << dimension);
    double needed = Math.ceil(Math.log(order) / Math.log(2)) + (dimension < 3 ? 1 : 0);
    levels = (int) Math.max(0, Math.min(affordable, needed));
  }

  /** The shapes that are split into tetrahedra, given an element of each kind in the mesh. */
  private static Set<Shape> cut(Set<Element> samples, int degree) {
    Set<Shape> cut = EnumSet.of(Shape.PYRAMID);
    if (degree > HIGHEST_TENSOR_DEGREE) {
      cut.addAll(List.of(Shape.PRISM, Shape.HEXAHEDRON));
    }
    // Gmsh's parser has no scheme for the geometry of a prism.
    if (samples.stream()
        .anyMatch(element -> element.shape() == Shape.PRISM && element.order() > 1)) {
      cut.add(Shape.PRISM);
    }
    return cut;
  }

  /** About how many bytes of the file an element takes, with all digits. */
  static ToLongFunction<Element> elementBytes(Outcome outcome, Set<Element> samples, int degree) {
    Set<Shape> cut = cut(samples, degree);
    List<PointField> fields = PointField.of(outcome.solved().solution());
    int cellFields = CellField.of(outcome).size();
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
                        + perValue * Lattice.of(piece.shape(), degree).size()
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
    write(outcome, FileDetail.of("pos", outcome, FileDetail.LIMIT), file, workers);
  }

  static void write(Outcome outcome, FileDetail detail, Path file, Workers workers)
      throws IOException {
    try (FileChannel channel = FileChannel.open(file, CREATE, WRITE, TRUNCATE_EXISTING)) {
      new PosFile(outcome.solved().solution(), detail, workers, new OrderedWriter(channel))
          .write(CellField.of(outcome));
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  private void write(List<CellField> cellFields) {
    int degree = detail.degree();
    for (PointField field : PointField.of(solution)) {
      view(
          Text.label(field),
          degree,
          digits(field, detail.oversized()),
          field.components > 1 ? Math.min(1, levels) : levels,
          entries -> values(field, entries));
    }
    for (CellField field : cellFields) {
      view(
          field.name(),
          0,
          CELL_DIGITS,
          Math.min(2, levels),
          entries ->
              entries.stream()
                  .map(entry -> new double[][] {{field.value().applyAsDouble(entry.cell())}})
                  .toArray(double[][][]::new));
    }
  }

  private double[][][] values(PointField field, List<OutputCell.Entry> entries) {
    OutputCell[] cells = new OutputCell[entries.size()];
    Arrays.setAll(cells, i -> entries.get(i).in(solution.mesh()));
    double[][][] x = new double[cells.length][][];
    Arrays.setAll(x, i -> nodes.of(cells[i], detail.degree()));
    return field.at(solution, cells, x);
  }

  private void view(
      String name,
      int order,
      int digits,
      int level,
      Function<List<OutputCell.Entry>, double[][][]> values) {
    PosText frame = new PosText().text("View \"" + name + "\" {\n");
    for (Map.Entry<Shape, List<OutputCell.Entry>> ofShape : outputCells.entrySet()) {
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
          Math.max(1, BATCH_NODES / Lattice.of(ofShape.getKey(), Math.max(order, geometry)).size()),
          workers,
          (from, to, text) -> {
            double[][][] all = values.apply(list.subList(from, to));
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
    frame.endView(
        GROUP,
        "Visible = " + (name.equals("u") ? 1 : 0),
        "MaxRecursionLevel = " + level,
        "TargetError = -1",
        "AdaptVisualizationGrid = 1");
    out.append(frame);
  }

  private void writeNodes(OutputCell.Entry entry, int order, PosText text) {
    double[][] x = solution.mesh().embedding().toUser(nodes.of(entry.in(solution.mesh()), order));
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
