package org.qtdg.reader;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qtdg.base.Text;
import org.qtdg.linalg.Vectors;
import org.qtdg.reader.VtkGrid.Rows;

/**
 * A field read from a file, with the cells on which it is defined. Gmsh calls it a view.
 *
 * @param points the coordinates, as {@code [axis][point]} with three axes
 * @param cells the points of each cell
 * @param faces the faces of the polyhedra, as in {@link VtkGrid}
 * @param values one tuple of components after another
 * @param starts the first tuple of each cell; empty if each point has a tuple
 * @param cellMeans a tuple for each cell, if the file has these beside the values on its points
 */
public record FieldView(
    double[][] points,
    FieldElement[] elements,
    Rows cells,
    Rows faces,
    int components,
    double[] values,
    int[] starts,
    double[] cellMeans) {
  public static final Rows NO_FACES = Rows.NONE;

  /** The extensions of the files that it can be read from. */
  public static final List<String> EXTENSIONS =
      Stream.concat(VtkGrid.EXTENSIONS.stream(), Stream.of("pos", "msh")).toList();

  /** Reads the field that {@code choose} picks from the names of those in the file. */
  public static FieldView read(Path file, Function<List<String>, String> choose) {
    return read(file, Optional.empty(), choose);
  }

  /** The same at one of the times of a .pvd, or else at its last. */
  public static FieldView read(
      Path file, Optional<Double> time, Function<List<String>, String> choose) {
    String name = file.toString();
    byte[] bytes = Text.bytes(file);
    if (VtkGrid.EXTENSIONS.contains(Text.extension(file))) {
      return VtkFieldReader.of(VtkGrid.read(name, bytes, time), choose);
    }
    // Gmsh may save a view in the format of a mesh under either ending.
    return Text.extension(file).equals("msh") || new FileCursor(name, bytes).takeWord("$MeshFormat")
        ? MshFieldReader.read(name, bytes, choose)
        : PosFieldReader.read(name, bytes, choose);
  }

  public int dimension() {
    return Arrays.stream(elements).mapToInt(element -> element.shape().dimension()).max().orElse(0);
  }

  /** The same field with its coordinates multiplied by a factor. */
  public FieldView scaled(double factor) {
    double[][] x = points.clone();
    Arrays.setAll(x, k -> factor == 1 ? points[k] : Vectors.scaled(factor, points[k]));
    return new FieldView(x, elements, cells, faces, components, values, starts, cellMeans);
  }

  /** The same cells, with a change made to the values and to the cell means. */
  public FieldView map(UnaryOperator<double[]> change) {
    return new FieldView(
        points,
        elements,
        cells,
        faces,
        components,
        change.apply(values),
        starts,
        change.apply(cellMeans));
  }

  /** Whether none of a cell's values is NaN. */
  public boolean hasValues(int cell) {
    IntStream tuples =
        starts.length == 0
            ? Arrays.stream(cells.row(cell))
            : IntStream.range(starts[cell], starts[cell] + elements[cell].values().count());
    return tuples.allMatch(
        i -> Arrays.stream(values, i * components, (i + 1) * components).noneMatch(Double::isNaN));
  }

  /** The same cells with other values. */
  public FieldView with(double[] others) {
    return new FieldView(points, elements, cells, faces, components, others, starts, cellMeans);
  }

  /** Builds a field that is discontinuous: each cell has its own values. */
  static final class Builder {
    private final List<FieldElement> elements = new ArrayList<>();
    private final Rows.Builder cells = new Rows.Builder();
    private final IntStream.Builder starts = IntStream.builder();
    private final DoubleStream.Builder values = DoubleStream.builder();
    private int tuples;

    void add(FieldElement element, int[] points, double[] own) {
      elements.add(element);
      cells.endRow(points);
      starts.add(tuples);
      tuples += element.values().count();
      for (double value : own) {
        values.add(value);
      }
    }

    FieldView build(double[][] points, int components) {
      return new FieldView(
          points,
          elements.toArray(FieldElement[]::new),
          cells.build(),
          NO_FACES,
          components,
          values.build().toArray(),
          starts.build().toArray(),
          new double[0]);
    }
  }
}
