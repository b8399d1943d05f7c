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
  private record Array(Base64Block block, int itemBytes, boolean perCell) {}

  private final Solution solution;
  private final List<PointField> fields;
  private final List<CellField> cellFields;
  private final List<OutputCell> outputCells;
  private final OutputCell.Nodes nodes = new OutputCell.Nodes(VtkLattice::of);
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
    outputCells = OutputCell.of(solution, Set.of(Shape.PYRAMID));
    firstPoint = new int[outputCells.size() + 1];
    Map<Integer, Integer> counts = new HashMap<>();
    for (int t = 0; t < outputCells.size(); t++) {
      OutputCell outputCell = outputCells.get(t);
      firstPoint[t + 1] =
          Math.addExact(
              firstPoint[t],
              counts.computeIfAbsent(
                  outputCell.shape().key(order(outputCell)),
                  key -> Lattice.of(outputCell.shape(), order(outputCell)).size()));
    }
  }

  public static void write(Outcome outcome, Path file, Workers workers) throws IOException {
    try (FileChannel channel = FileChannel.open(file, CREATE, WRITE, TRUNCATE_EXISTING)) {
      new VtuFile(outcome, channel).write(workers);
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  private int order(OutputCell outputCell) {
    return Math.max(solution.method().degree(), outputCell.element().order());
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
            + firstPoint[outputCells.size()]
            + "\" NumberOfCells=\""
            + outputCells.size()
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

  private void declare(String name, String type, int components, int bytes, boolean perCell) {
    markup("<DataArray " + attributes(name, type, components) + " format=\"binary\">\n");
    long length =
        (long) components * bytes * (perCell ? outputCells.size() : firstPoint[outputCells.size()]);
    Base64Block block = new Base64Block(channel, size, 8 + length);
    block.put(0, buffer(8).putLong(length).array());
    arrays.put(name, new Array(block, components * bytes, perCell));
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
    workers.forRanges(outputCells.size(), Math.max(1, 8000 / firstPoint[1]), this::writeCells);
    arrays.values().forEach(array -> array.block.finish());
  }

  @SuppressWarnings("ByteBufferBackingArray") // Each buffer is allocated here, whole.
  private void writeCells(int from, int to) {
    Map<String, ByteBuffer> buffers = new HashMap<>();
    Function<String, ByteBuffer> out =
        name ->
            buffers.computeIfAbsent(
                name, key -> buffer(Math.toIntExact(offset(name, to) - offset(name, from))));
    for (int t = from; t < to; t++) {
      OutputCell outputCell = outputCells.get(t);
      double[][] x = nodes.of(outputCell, order(outputCell));
      interleave(solution.mesh().embedding().toUser(x), out.apply("Points"));
      for (PointField field : fields) {
        interleave(
            field.at(solution, outputCell.cell(), outputCell.element(), x),
            out.apply(Text.label(field)));
      }
      for (CellField field : cellFields) {
        double value = field.value().applyAsDouble(outputCell.cell());
        if (field.whole()) {
          out.apply(field.name()).putInt((int) value);
        } else {
          out.apply(field.name()).putDouble(value);
        }
      }
      out.apply("offsets").putInt(firstPoint[t + 1]);
      out.apply("types").put((byte) VtkLattice.cellType(outputCell.shape()));
    }
    out.apply("connectivity")
        .asIntBuffer()
        .put(IntStream.range(firstPoint[from], firstPoint[to]).toArray());
    buffers.forEach((name, bytes) -> array(name).block.put(offset(name, from), bytes.array()));
  }

  /** Where a cell's data start in the block of an array. */
  private long offset(String name, int outputCell) {
    return 8
        + (long) array(name).itemBytes
            * (array(name).perCell ? outputCell : firstPoint[outputCell]);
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
