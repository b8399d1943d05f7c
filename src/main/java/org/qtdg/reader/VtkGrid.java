package org.qtdg.reader;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qtdg.base.InputException;

/**
 * An unstructured grid of VTK, with cells of any type and their points in VTK's order. All its
 * indices are in range, and each array has a tuple for each point or cell.
 *
 * @param name the file, for messages
 * @param points the coordinates, as {@code [axis][point]} with three axes
 * @param types VTK's number for the type of each cell
 * @param cells the points of each cell; of a polyhedron, each once
 * @param faces for each polyhedron, face after face, the number of its points and then those; for
 *     other cells nothing
 * @param pieces the first point of each piece. Pieces do not share points
 * @param stringArrays the names of the arrays of strings on the cells
 */
public record VtkGrid(
    String name,
    double[][] points,
    byte[] types,
    Rows cells,
    Rows faces,
    List<Data> pointData,
    List<Data> cellData,
    int[] pieces,
    List<String> stringArrays) {
  public static final int POLYHEDRON = 42;

  /** Row i is the {@code values} from {@code offsets[i]} to before {@code offsets[i + 1]}. */
  public record Rows(int[] offsets, int[] values) {
    static final Rows NONE = new Rows(new int[1], new int[0]);

    public int count() {
      return offsets.length - 1;
    }

    public int[] row(int i) {
      return Arrays.copyOfRange(values, offsets[i], offsets[i + 1]);
    }

    /** Fills one row after another. */
    static final class Builder {
      private final IntStream.Builder offsets = IntStream.builder().add(0);
      private final IntStream.Builder values = IntStream.builder();
      private int size;

      void add(int value) {
        values.add(value);
        size++;
      }

      /** Adds these last values to the row, and starts the next. */
      void endRow(int... last) {
        for (int value : last) {
          add(value);
        }
        offsets.add(size);
      }

      Rows build() {
        return new Rows(offsets.build().toArray(), values.build().toArray());
      }
    }
  }

  /**
   * A named array.
   *
   * @param integer whether the file stores it as integers
   * @param values tuple after tuple; they need not be finite
   */
  public record Data(String name, int components, boolean integer, double[] values) {}

  /** The extensions of the files that a grid can be read from. */
  static final List<String> EXTENSIONS =
      Stream.concat(
              Stream.of("vtu", "vtk", "vtp", "vti", "vtr", "vts"), VtkIndex.EXTENSIONS.stream())
          .toList();

  /** Reads a legacy or an XML file, whichever the bytes are, and the files that it lists. */
  public static VtkGrid read(String name, byte[] bytes) {
    return read(name, bytes, Optional.empty());
  }

  static VtkGrid read(String name, byte[] bytes, Optional<Double> time) {
    return VtkPiece.join(name, VtkIndex.pieces(name, bytes, time));
  }

  /** The values of the array of this name and number of components, or else none. */
  static double[] values(List<Data> arrays, String name, int components) {
    for (Data data : arrays) {
      if (data.name.equals(name) && data.components == components) {
        return data.values;
      }
    }
    return new double[0];
  }

  public int pointCount() {
    return points[0].length;
  }

  public int cellCount() {
    return types.length;
  }

  public int type(int cell) {
    return Byte.toUnsignedInt(types[cell]);
  }

  InputException cellError(int cell, String message) {
    return new InputException(name + ": cell " + cell + " " + message);
  }
}
