package org.qtdg.output.formats;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.qtdg.base.Text;
import org.qtdg.base.Workers;
import org.qtdg.dg.Solution;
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

  private final Solution solution;
  private final Workers workers;
  private final OutputStream out;
  private final OutputCell.Nodes nodes = new OutputCell.Nodes(Lattice::of);

  /**
   * Gmsh assigns an interpolation scheme to the first shape in the order PLTQSYIH that has elements
   * so far, so the shapes are written in the reverse order.
   */
  private final Map<Shape, List<OutputCell>> outputCells =
      new TreeMap<>(Comparator.comparingInt(shape -> -"PLTQSYIH".indexOf(PosText.letter(shape))));

  private final List<PosText> texts;
  private final int levels;

  private PosFile(Solution solution, Workers workers, OutputStream out) {
    this.solution = solution;
    this.workers = workers;
    this.out = out;
    int degree = solution.method().degree();
    Set<Shape> cut = EnumSet.of(Shape.PYRAMID);
    if (degree > HIGHEST_TENSOR_DEGREE) {
      cut.addAll(List.of(Shape.PRISM, Shape.HEXAHEDRON));
    }
    // Gmsh's parser has no scheme for the geometry of a prism.
    if (solution.mesh().cells().stream()
        .flatMap(cell -> cell.elements().stream())
        .anyMatch(element -> element.shape() == Shape.PRISM && element.order() > 1)) {
      cut.add(Shape.PRISM);
    }
    List<OutputCell> all = OutputCell.of(solution, cut);
    outputCells.putAll(all.stream().collect(Collectors.groupingBy(OutputCell::shape)));
    texts = Stream.generate(PosText::new).limit(8L * workers.threads()).toList();
    int dimension = solution.mesh().dimension();
    int order =
        Math.max(
            degree,
            all.stream().mapToInt(outputCell -> outputCell.element().order()).max().orElse(1));
    double affordable = Math.log(MOST_PIECES / all.size()) / Math.log(1 << dimension);
    double needed = Math.ceil(Math.log(order) / Math.log(2)) + (dimension < 3 ? 1 : 0);
    levels = (int) Math.max(0, Math.min(affordable, needed));
  }

  public static void write(Outcome outcome, Path file, Workers workers) throws IOException {
    try (OutputStream out = Files.newOutputStream(file)) {
      new PosFile(outcome.solved().solution(), workers, out).write(CellField.of(outcome));
    }
  }

  private void write(List<CellField> cellFields) throws IOException {
    int degree = solution.method().degree();
    for (PointField field : PointField.of(solution)) {
      view(
          Text.label(field),
          degree,
          field == PointField.U ? 16 : 12,
          field.components > 1 ? Math.min(1, levels) : levels,
          outputCell ->
              field.at(
                  solution, outputCell.cell(), outputCell.element(), nodes.of(outputCell, degree)));
    }
    for (CellField field : cellFields) {
      view(
          field.name(),
          0,
          9,
          Math.min(2, levels),
          outputCell -> new double[][] {{field.value().applyAsDouble(outputCell.cell())}});
    }
  }

  private void view(
      String name, int order, int digits, int level, Function<OutputCell, double[][]> values)
      throws IOException {
    PosText frame = new PosText().text("View \"" + name + "\" {\n");
    for (Map.Entry<Shape, List<OutputCell>> ofShape : outputCells.entrySet()) {
      frame.flush(out);
      List<OutputCell> list = ofShape.getValue();

      int geometry = list.stream().mapToInt(this::geometryOrder).max().orElse(1);
      elements(
          list,
          Math.max(1, 2000 / Lattice.of(ofShape.getKey(), Math.max(order, geometry)).size()),
          (outputCell, text) ->
              text.element(
                  outputCell.shape(),
                  solution.mesh().embedding().toUser(nodes.of(outputCell, geometry)),
                  values.apply(outputCell),
                  digits));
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
    frame.flush(out);
  }

  /** Formats batches of cells on all threads, and writes them in order. */
  private void elements(List<OutputCell> list, int batch, BiConsumer<OutputCell, PosText> format)
      throws IOException {
    for (int first = 0; first < list.size(); first += batch * texts.size()) {
      List<OutputCell> wave =
          list.subList(first, Math.min(list.size(), first + batch * texts.size()));
      workers.forRanges(
          wave.size(),
          batch,
          (from, to) ->
              wave.subList(from, to)
                  .forEach(outputCell -> format.accept(outputCell, texts.get(from / batch))));
      for (PosText text : texts) {
        text.flush(out);
      }
    }
  }

  /** The tetrahedra of a split element that is not affine are curved. */
  private int geometryOrder(OutputCell outputCell) {
    boolean curved =
        outputCell.corners().length > 0 && !outputCell.element().isAffine() && !outputCell.isFlat();
    return Math.max(outputCell.element().order(), curved ? solution.method().degree() : 0);
  }
}
