package org.qtdg.reader;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.qtdg.base.Text;
import org.qtdg.linalg.Vectors;
import org.qtdg.reader.VtkGrid.Rows;

/**
 * A field on cells of its own, as a file holds it.
 *
 * @param points the coordinates, as {@code [axis][point]} with three axes
 * @param cells the points of each cell
 * @param faces those of the polyhedra, as in {@link VtkGrid}
 * @param values tuple after tuple
 * @param starts the first tuple of each cell; empty if each point has a tuple
 */
public record FieldView(
    double[][] points,
    FieldElement[] elements,
    Rows cells,
    Rows faces,
    int components,
    double[] values,
    int[] starts) {
  public static final Rows NO_FACES = new Rows(new int[1], new int[0]);

  /** The endings of the files that it is read from. */
  public static final List<String> EXTENSIONS = List.of("vtu", "vtk", "pos", "msh");

  /** The field that a function chooses from the names of those in a file. */
  public static FieldView read(Path file, Function<List<String>, String> choose) {
    String name = file.toString();
    byte[] bytes = Text.bytes(file);
    if (Text.extension(file).startsWith("vt")) {
      return VtkFieldReader.of(VtkGrid.read(name, bytes), choose);
    }
    // Gmsh may save a view in the format of a mesh under either ending.
    return Text.extension(file).equals("msh") || new Cursor(name, bytes).takeWord("$MeshFormat")
        ? MshFieldReader.read(name, bytes, choose)
        : PosFieldReader.read(name, bytes, choose);
  }

  public int dimension() {
    return Arrays.stream(elements).mapToInt(element -> element.shape().dimension()).max().orElse(0);
  }

  /** With its coordinates multiplied. */
  public FieldView scaled(double factor) {
    double[][] x = points.clone();
    Arrays.setAll(x, k -> factor == 1 ? points[k] : Vectors.scaled(factor, points[k]));
    return new FieldView(x, elements, cells, faces, components, values, starts);
  }

  /** Gathers cells that each have values of their own. */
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
          starts.build().toArray());
    }
  }
}
