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
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.qtdg.base.Text;
import org.qtdg.base.Workers;
import org.qtdg.dg.Solution;
import org.qtdg.geometry.Points;
import org.qtdg.mesh.Element;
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

  private static final Set<Shape> CUT = Set.of(Shape.PYRAMID);

  private final Outcome outcome;
  private final Solution solution;
  private final int degree;
  private final List<PointField> fields;
  private final List<CellField> cellFields;
  private final List<OutputCell.Entry> outputCells;
  private final OutputCell.Nodes nodes = new OutputCell.Nodes(VtkLattice::of);
  private final int[] firstPoint;
  private final FileChannel channel;
  private final Map<String, Array> arrays = new HashMap<>();

  /** The number of bytes laid out so far. */
  private long size;

  private VtuFile(Outcome outcome, int degree, FileChannel channel) {
    this.outcome = outcome;
    this.degree = degree;
    this.channel = channel;
    solution = outcome.solved().solution();
    cellFields = CellField.of(outcome);
    fields = PointField.of(solution);
    outputCells = new ArrayList<>(OutputCell.of(solution, CUT));
    // meshio makes a block of each run of like cells.
    outputCells.sort(Comparator.comparing(OutputCell.Entry::shape).thenComparingInt(this::order));
    firstPoint = new int[outputCells.size() + 1];
    Map<Integer, Integer> counts = new HashMap<>();
    for (int t = 0; t < outputCells.size(); t++) {
      OutputCell.Entry outputCell = outputCells.get(t);
      firstPoint[t + 1] =
          Math.addExact(
              firstPoint[t],
              counts.computeIfAbsent(
                  outputCell.shape().key(order(outputCell)),
                  key -> Lattice.of(outputCell.shape(), order(outputCell)).size()));
    }
  }

  public static void write(Outcome outcome, Path file, Workers workers) throws IOException {
    write(
        outcome,
        FileDetail.of("vtu", outcome, 1, FileDetail.LIMIT),
        OptionalDouble.empty(),
        file,
        workers);
  }

  static void write(
      Outcome outcome, FileDetail detail, OptionalDouble time, Path file, Workers workers)
      throws IOException {
    try (FileChannel channel = FileChannel.open(file, CREATE, WRITE, TRUNCATE_EXISTING)) {
      new VtuFile(outcome, detail.degree(), channel).write(time, workers);
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  /** How many bytes of the file an element takes. */
  static ToLongFunction<Element> elementBytes(
      Outcome outcome, List<CellField> cellFields, int degree) {
    // A point has coordinates and an index, and a cell an offset and a type.
    long perPoint =
        28
            + 8L
                * PointField.of(outcome.solved().solution()).stream()
                    .mapToInt(field -> field.components)
                    .sum();
    long perCell = 5 + cellFields.stream().mapToLong(field -> field.whole() ? 4 : 8).sum();
    return element -> {
      List<OutputCell.Entry> pieces = OutputCell.of(element, CUT);
      int points = Lattice.of(pieces.get(0).shape(), Math.max(degree, element.order())).size();
      return (pieces.size() * (perCell + points * perPoint) * 4 + 2) / 3;
    };
  }

  private int order(OutputCell.Entry outputCell) {
    return Math.max(degree, outputCell.order());
  }

  private Array array(String name) {
    return requireNonNull(arrays.get(name));
  }

  /** meshio takes no later version. This one tells VTK that hexahedra have its older node order. */
  static String opening(String type) {
    return "<?xml version=\"1.0\"?>\n<VTKFile type=\""
        + type
        + "\" version=\"1.0\" byte_order=\"LittleEndian\" header_type=\"UInt64\">\n";
  }

  /** Writes numbers of the whole grid, on one line as {@code ResultRecognizer} expects. */
  private void fieldData(String name, double... numbers) {
    ByteBuffer block = ByteBuffer.allocate(8 + 8 * numbers.length).order(ByteOrder.LITTLE_ENDIAN);
    block.putLong(8L * numbers.length).asDoubleBuffer().put(numbers);
    markup(
        "<DataArray "
            + attributes(name, "Float64", numbers.length)
            + " NumberOfTuples=\"1\" format=\"binary\">"
            + Base64.getEncoder().encodeToString(block.array())
            + "</DataArray>");
  }

  /** Writes the markup, and leaves room for the data. */
  private void layOut(OptionalDouble time) {
    markup(opening("UnstructuredGrid") + "<UnstructuredGrid>\n");
    markup("<FieldData>");
    time.ifPresent(value -> fieldData("TimeValue", value));
    fieldData("ColourRange", outcome.colours().low(), outcome.colours().high());
    outcome
        .hotSpot()
        .ifPresent(
            max -> {
              fieldData("HotSpot", max.point());
              if (!max.infinite()) {
                fieldData("Maximum", max.value());
              }
            });
    markup("</FieldData>\n");
    markup(
        "<Piece NumberOfPoints=\""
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

  private void write(OptionalDouble time, Workers workers) {
    layOut(time);
    int count = outputCells.size();
    workers.forRanges(
        count, (int) Math.max(1, 8000L * count / firstPoint[count]), this::writeCells);
    arrays.values().forEach(array -> array.block.finish());
  }

  @SuppressWarnings("ByteBufferBackingArray") // Each buffer is allocated here, whole.
  private void writeCells(int from, int to) {
    Map<String, ByteBuffer> buffers = new HashMap<>();
    arrays
        .keySet()
        .forEach(
            name ->
                buffers.put(name, buffer(Math.toIntExact(offset(name, to) - offset(name, from)))));
    Function<String, ByteBuffer> out = name -> requireNonNull(buffers.get(name));
    OutputCell[] cells = new OutputCell[to - from];
    Arrays.setAll(cells, i -> outputCells.get(from + i).in(solution.mesh()));
    double[][][] x = new double[cells.length][][];
    Arrays.setAll(x, i -> nodes.of(cells[i], order(outputCells.get(from + i))));
    interleave(
        out.apply("Points"), 1, all -> solution.mesh().embedding().toUser(Points.join(List.of(x))));
    for (PointField field : fields) {
      double[][][] values = field.at(solution, cells, x);
      interleave(out.apply(Text.label(field)), cells.length, i -> values[i]);
    }
    for (CellField field : cellFields) {
      ByteBuffer bytes = out.apply(field.name());
      for (OutputCell outputCell : cells) {
        double value = field.value().applyAsDouble(outputCell.cell());
        if (field.whole()) {
          bytes.putInt((int) value);
        } else {
          bytes.putDouble(value);
        }
      }
    }
    out.apply("offsets").asIntBuffer().put(firstPoint, from + 1, to - from);
    ByteBuffer types = out.apply("types");
    outputCells
        .subList(from, to)
        .forEach(outputCell -> types.put((byte) VtkLattice.cellType(outputCell.shape())));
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

  /** Fills a buffer with the values {@code [component][point]} of some cells, point by point. */
  private static void interleave(ByteBuffer out, int cells, IntFunction<double[][]> values) {
    double[] all = new double[out.capacity() / Double.BYTES];
    for (int i = 0, at = 0; i < cells; i++) {
      at = interleave(values.apply(i), all, at);
    }
    out.asDoubleBuffer().put(all);
  }

  private static int interleave(double[][] components, double[] out, int at) {
    for (int q = 0; q < components[0].length; q++) {
      for (double[] component : components) {
        out[at++] = component[q];
      }
    }
    return at;
  }

  private static ByteBuffer buffer(int bytes) {
    return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
