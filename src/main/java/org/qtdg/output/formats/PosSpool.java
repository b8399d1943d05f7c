package org.qtdg.output.formats;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.util.Objects.requireNonNull;

import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.qtdg.base.Workers;
import org.qtdg.dg.Solution;
import org.qtdg.mesh.reference.Lattice;
import org.qtdg.mesh.reference.Shape;

/**
 * The values of a transient .pos, in a scratch file. They come one state after another, but Gmsh
 * wants all time steps of an element together. Each state takes the same room in the file.
 */
final class PosSpool {
  private record Key(PointField field, Shape shape) {}

  /** Where a state has the values of one field on the elements of one shape. */
  private record Block(long start, int components, int nodes) {
    int elementBytes() {
      return Double.BYTES * components * nodes;
    }

    ByteBuffer buffer(int elements) {
      return ByteBuffer.allocate(elements * elementBytes()).order(ByteOrder.nativeOrder());
    }
  }

  final PosCells cells;
  private final Map<Key, Block> blocks = new LinkedHashMap<>();
  private final long stateBytes;
  private int states;

  PosSpool(Solution first, FileDetail detail) {
    cells = new PosCells(first, detail);
    long size = 0;
    for (PointField field : PointField.of(first)) {
      for (Shape shape : cells.byShape.keySet()) {
        Block block = new Block(size, field.components, Lattice.of(shape, detail.degree()).size());
        blocks.put(new Key(field, shape), block);
        size += (long) cells.count(shape) * block.elementBytes();
      }
    }
    stateBytes = size;
  }

  /** Appends a state to the scratch file. */
  void add(Solution state, Path scratch, Workers workers) throws IOException {
    try (FileChannel channel = FileChannel.open(scratch, CREATE, WRITE)) {
      blocks.forEach(
          (key, block) ->
              workers.forRanges(
                  cells.count(key.shape),
                  PosCells.batch(block.nodes),
                  (from, to) ->
                      write(
                          channel,
                          block,
                          from,
                          cells.values(key.field, state, cells.of(key.shape, from, to)))));
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
    states++;
  }

  private void write(FileChannel channel, Block block, int from, double[][][] values) {
    ByteBuffer bytes = block.buffer(values.length);
    DoubleBuffer numbers = bytes.asDoubleBuffer();
    for (double[][] element : values) {
      for (double[] component : element) {
        numbers.put(component);
      }
    }
    Base64Block.write(channel, bytes, position(states, block, from));
  }

  /** The values {@code [element][component][state and node]} of some elements of a shape. */
  double[][][] read(FileChannel channel, PointField field, Shape shape, int from, int to) {
    Block block = requireNonNull(blocks.get(new Key(field, shape)));
    int nodes = block.nodes;
    double[][][] values = new double[to - from][field.components][states * nodes];
    ByteBuffer bytes = block.buffer(to - from);
    for (int state = 0; state < states; state++) {
      fill(channel, bytes.clear(), position(state, block, from));
      DoubleBuffer numbers = bytes.flip().asDoubleBuffer();
      for (double[][] element : values) {
        for (double[] component : element) {
          numbers.get(component, state * nodes, nodes);
        }
      }
    }
    return values;
  }

  private static void fill(FileChannel channel, ByteBuffer bytes, long position) {
    try {
      while (bytes.hasRemaining()) {
        if (channel.read(bytes, position + bytes.position()) < 0) {
          throw new EOFException("its scratch file was cut short");
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private long position(int state, Block block, int element) {
    return state * stateBytes + block.start + (long) element * block.elementBytes();
  }
}
