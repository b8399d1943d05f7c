package org.qtdg.data;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.qtdg.base.Place;
import org.qtdg.base.Text;
import org.qtdg.geometry.BoxTree;
import org.qtdg.geometry.Embedding;
import org.qtdg.geometry.Points;
import org.qtdg.mesh.Mesh;
import org.qtdg.reader.FieldElement;
import org.qtdg.reader.FieldView;

/** A named scalar or vector field from a file, with a search tree over its cells. */
public final class DataField {
  /** A curved cell may bulge beyond its nodes. This share of its size is a generous guess. */
  private static final double BULGE = 0.1;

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

  private final String name;
  private final Optional<FlowRateCorrection> correction;
  private final int[] cells;
  private final BoxTree tree;

  DataField(DataFile.Request request, FieldView view, Optional<Embedding> subspace) {
    name = request.name();
    place = request.place();
    file = request.file();
    correction = FlowRateCorrection.of(view);
    this.view = correction.map(FlowRateCorrection::view).orElse(view);
    this.subspace = subspace;
    int dimension = view.dimension();
    cells =
        IntStream.range(0, view.elements().length)
            .filter(cell -> view.elements()[cell].shape().dimension() == dimension)
            .toArray();
    tree =
        new BoxTree(
            3,
            cells.length,
            i -> Points.select(view.points(), view.cells().row(cells[i])),
            i -> isCurved(cells[i]) ? BULGE : 0);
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
    return view.components() > 1;
  }

  /** How many inputs of expressions it takes. */
  public int inputs() {
    return isVector() ? 3 : 1;
  }

  /** The cells whose bounding boxes come within a distance of a point. */
  List<Integer> near(double[] point, double distance) {
    List<Integer> found = tree.near(point, distance);
    found.replaceAll(i -> cells[i]);
    return found;
  }

  /** The field as an input of expressions on a mesh. */
  public DataInterpolant on(Mesh mesh) {
    return new DataInterpolant(this, mesh);
  }
}
