package org.qtdg.data;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qtdg.base.Place;
import org.qtdg.base.Text;
import org.qtdg.geometry.BoxTree;
import org.qtdg.geometry.Embedding;
import org.qtdg.geometry.Points;
import org.qtdg.mesh.Mesh;
import org.qtdg.reader.FieldElement;
import org.qtdg.reader.FieldView;

/** A named scalar, vector or tensor field from a file, with a search tree over its cells. */
public final class DataField {
  /** A curved cell may bulge beyond its nodes. This share of its size is a generous guess. */
  private static final double BULGE = 0.1;

  /** The numbers of components that make a tensor. */
  static final List<Integer> TENSOR_SIZES = List.of(4, 6, 9);

  /** A row of a table that has a place but no value, and a clause that says so. */
  record Gap(double[] point, String cause) {}

  /** The rows of a table that were left out: those with a place, and a sentence on all. */
  record Gaps(List<Gap> rows, Optional<String> account) {
    static final Gaps NONE = new Gaps(List.of(), Optional.empty());

    /** What may explain that the data do not reach a point. */
    Optional<String> near(double[] point) {
      return rows.stream()
          .min(Comparator.comparingDouble(gap -> Points.distance(gap.point, point)))
          .map(
              gap ->
                  "The nearest row that is left out is at "
                      + Text.point(gap.point)
                      + ": "
                      + gap.cause
                      + ".")
          .or(() -> account);
    }
  }

  final Gaps gaps;
  final Place place;
  final Path file;
  final FieldView view;

  /** The line or plane that the data lie in, if they do. The field is constant across it. */
  final Optional<Embedding> subspace;

  /** The least and the greatest of each coordinate. */
  final double[][] box;

  /** Whether each axis is flat, or one cell thick. */
  final boolean[] thin = new boolean[3];

  /** Whether neighbouring cells may have different values where they meet. */
  final boolean discontinuous;

  /** Whether the nearest value holds beyond the data, however far. */
  final boolean extended;

  private final String name;
  private final Optional<FlowRateCorrection> correction;
  private final int[] cells;
  private final BoxTree tree;
  private final NearestSearch search;

  DataField(DataFile.Request request, FieldView view, Optional<Embedding> subspace, Gaps gaps) {
    this.gaps = gaps;
    name = request.name();
    place = request.place();
    file = request.file();
    extended = request.extended();
    correction = FlowRateCorrection.of(view);
    this.view = correction.map(FlowRateCorrection::view).orElse(view);
    this.subspace = subspace;
    int dimension = view.dimension();
    cells =
        IntStream.range(0, view.elements().length)
            .filter(cell -> view.elements()[cell].shape().dimension() == dimension)
            .filter(cell -> request.noData().isEmpty() || view.hasValues(cell))
            .toArray();
    if (cells.length == 0) {
      throw place.mistake(
          file + " has no cell with all its values. Check no_data, or fill in the data.");
    }
    tree =
        new BoxTree(
            3,
            cells.length,
            i -> Points.select(view.points(), view.cells().row(cells[i])),
            i -> isCurved(cells[i]) ? BULGE : 0);
    search = new NearestSearch(tree, i -> new DataCell(this.view, cells[i]));
    box = Points.bounds(view.points());
    for (int k = 0; k < 3; k++) {
      double low = box[0][k];
      double high = box[1][k];
      // The tolerance allows for coordinates in single precision.
      double rounding = 1e-6 * (Points.distance(box[0], box[1]) + Math.abs(low));
      thin[k] =
          Arrays.stream(view.points()[k]).allMatch(x -> Math.min(x - low, high - x) <= rounding);
    }
    discontinuous =
        view.starts().length > 0 || view.cells().values().length <= view.points()[0].length;
  }

  private boolean isCurved(int cell) {
    FieldElement element = view.elements()[cell];
    return element.geometry().count() > element.shape().vertexCount();
  }

  public String name() {
    return name;
  }

  /** A line for the report, if the values are not quite those of the file. */
  public Optional<String> remark() {
    return correction.map(
        made ->
            "The point values of %s were changed by %s%% to keep the flow rate of its cell values."
                .formatted(name, Text.number(100 * made.change(), 2)));
  }

  public boolean isVector() {
    return view.components() == 2 || view.components() == 3;
  }

  /**
   * For a tensor, the component at each of its entries, by rows; else an empty list. Six components
   * are in VTK's order: xx, yy, zz, xy, yz, xz.
   */
  public List<Integer> tensorEntries() {
    int count = view.components();
    return count == 6
        ? List.of(0, 3, 5, 3, 1, 4, 5, 4, 2)
        : IntStream.range(0, count > 3 ? count : 0).boxed().toList();
  }

  /** How many inputs of expressions it takes. */
  public int inputs() {
    return isVector() ? 3 : view.components();
  }

  /** The cells whose bounding boxes come within a distance of a point. */
  List<Integer> near(double[] point, double distance) {
    List<Integer> found = tree.near(point, distance);
    found.replaceAll(i -> cells[i]);
    return found;
  }

  /** The location in the cells that is nearest to a point, however far. */
  @Nullable CellLocation nearest(double[] point) {
    return search.find(point);
  }

  /** The field as an input of expressions on a mesh. */
  public DataInterpolant on(Mesh mesh) {
    return new DataInterpolant(this, mesh);
  }
}
