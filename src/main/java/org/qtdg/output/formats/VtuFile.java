package org.qtdg.output.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.qtdg.base.Text;
import org.qtdg.base.Workers;
import org.qtdg.dg.Solution;
import org.qtdg.mesh.reference.Lattice;
import org.qtdg.mesh.reference.Shape;
import org.qtdg.outcome.Outcome;
import org.qtdg.reader.VtkLattice;

/**
 * Writes a solution as VTK Lagrange cells, in inline base64, since VTK before 9.3.1 cannot parse
 * appended data with expat 2.6. Each cell has its own points, since the solution is discontinuous.
 * Every array has a known place in the file, so threads write their cells at once.
 */
public final class VtuFile {
  /** One data array. Its block starts with its length, in 8 bytes. */
  private record Array(Base64Block block, int itemBytes, boolean perTile) {}

  private final Solution solution;
  private final List<PointField> fields;
  private final List<CellField> cellFields;
  private final List<Tile> tiles;
  private final Tile.Nodes nodes = new Tile.Nodes(VtkLattice::of);
  private final int[] firstPoint;
  private final FileChannel channel;
  private final Map<String, Array> arrays = new HashMap<>();

  /** The number of bytes laid out so far. */
  private long size;

  private VtuFile(Outcome outcome, FileChannel channel) {
    this.channel = channel;
    solution = outcome.solved().solution();
    cellFields = CellField.of(outcome);
    fields = PointField.of(solution);
    tiles = Tile.of(solution, Set.of(Shape.PYRAMID));
    firstPoint = new int[tiles.size() + 1];
    Map<Integer, Integer> counts = new HashMap<>();
    for (int t = 0; t < tiles.size(); t++) {
      Tile tile = tiles.get(t);
      firstPoint[t + 1] =
          Math.addExact(
              firstPoint[t],
              counts.computeIfAbsent(
                  tile.shape().key(order(tile)),
                  key -> Lattice.of(tile.shape(), order(tile)).size()));
    }
  }

  public static void write(Outcome outcome, Path file, Workers workers) throws IOException {
    try (FileChannel channel = FileChannel.open(file, CREATE, WRITE, TRUNCATE_EXISTING)) {
      new VtuFile(outcome, channel).write(workers);
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  private int order(Tile tile) {
    return Math.max(solution.method().degree(), tile.element().order());
  }

  private Array array(String name) {
    return requireNonNull(arrays.get(name));
  }

  /** Version 2.2 tells the reader that hexahedra have the node order of VTK 9. */
  static String opening(String type) {
    return "<?xml version=\"1.0\"?>\n<VTKFile type=\""
        + type
        + "\" version=\"2.2\" byte_order=\"LittleEndian\" header_type=\"UInt64\">\n";
  }

  /** Writes the markup, and leaves room for the data. */
  private void layOut() {
    markup(
        opening("UnstructuredGrid")
            + "<UnstructuredGrid>\n<Piece NumberOfPoints=\""
            + firstPoint[tiles.size()]
            + "\" NumberOfCells=\""
            + tiles.size()
            + "\">\n<PointData Scalars=\"u\" Vectors=\"flux\">\n");
    fields.forEach(field -> declare(Text.label(field), "Float64", field.components, 8, false));
    markup("</PointData>\n<CellData>\n");
    for (CellField field : cellFields) {
      declare(field.name(), field.vtkType(), 1, field.whole() ? 4 : 8, true);
    }
    markup("</CellData>\n<Points>\n");
    declare("Points", "Float64", 3, 8, false);
    markup("</Points>\n<Cells>\n");
    declare("connectivity", "Int32", 1, 4, false);
    declare("offsets", "Int32", 1, 4, true);
    declare("types", "UInt8", 1, 1, true);
    markup("</Cells>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n");
  }

  static String attributes(String name, String type, int components) {
    return "type=\"%s\" Name=\"%s\" NumberOfComponents=\"%s\""
        .formatted(type, Text.markup(name), components);
  }

  private void declare(String name, String type, int components, int bytes, boolean perTile) {
    markup("<DataArray " + attributes(name, type, components) + " format=\"binary\">\n");
    long length = (long) components * bytes * (perTile ? tiles.size() : firstPoint[tiles.size()]);
    Base64Block block = new Base64Block(channel, size, 8 + length);
    block.put(0, buffer(8).putLong(length).array());
    arrays.put(name, new Array(block, components * bytes, perTile));
    size = block.end();
    markup("\n</DataArray>\n");
  }

  private void markup(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    Base64Block.write(channel, ByteBuffer.wrap(bytes), size);
    size += bytes.length;
  }

  private void write(Workers workers) {
    layOut();
    workers.forRanges(tiles.size(), Math.max(1, 8000 / firstPoint[1]), this::writeTiles);
    arrays.values().forEach(array -> array.block.finish());
  }

  @SuppressWarnings("ByteBufferBackingArray") // Each buffer is allocated here, whole.
  private void writeTiles(int from, int to) {
    Map<String, ByteBuffer> buffers = new HashMap<>();
    Function<String, ByteBuffer> out =
        name ->
            buffers.computeIfAbsent(
                name, key -> buffer(Math.toIntExact(offset(name, to) - offset(name, from))));
    for (int t = from; t < to; t++) {
      Tile tile = tiles.get(t);
      double[][] x = nodes.of(tile, order(tile));
      interleave(solution.mesh().embedding().toUser(x), out.apply("Points"));
      for (PointField field : fields) {
        interleave(
            field.at(solution, tile.cell(), tile.element(), x), out.apply(Text.label(field)));
      }
      for (CellField field : cellFields) {
        double value = field.value().applyAsDouble(tile.cell());
        if (field.whole()) {
          out.apply(field.name()).putInt((int) value);
        } else {
          out.apply(field.name()).putDouble(value);
        }
      }
      out.apply("offsets").putInt(firstPoint[t + 1]);
      out.apply("types").put((byte) VtkLattice.cellType(tile.shape()));
    }
    out.apply("connectivity")
        .asIntBuffer()
        .put(IntStream.range(firstPoint[from], firstPoint[to]).toArray());
    buffers.forEach((name, bytes) -> array(name).block.put(offset(name, from), bytes.array()));
  }

  /** Where a cell's data start in the block of an array. */
  private long offset(String name, int tile) {
    return 8 + (long) array(name).itemBytes * (array(name).perTile ? tile : firstPoint[tile]);
  }

  private static void interleave(double[][] components, ByteBuffer out) {
    for (int q = 0; q < components[0].length; q++) {
      for (double[] component : components) {
        out.putDouble(component[q]);
      }
    }
  }

  private static ByteBuffer buffer(int bytes) {
    return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
