package org.qtdg.reader;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qtdg.base.Hot;
import org.qtdg.base.InputException;

/** Decodes the binary arrays of one XML file of VTK. */
final class VtkXmlDecoder {
  /** A stream of bytes, which are stored raw or in base64. */
  static final class Source {
    private static final int[] DIGITS =
        IntStream.range(0, 256)
            .map("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"::indexOf)
            .toArray();

    private final byte[] bytes;
    private final boolean base64;
    private final Function<String, InputException> damaged;
    private int at;
    private int pending;
    private int pendingBits;

    Source(byte[] bytes, int at, boolean base64, Function<String, InputException> damaged) {
      this.bytes = bytes;
      this.at = at;
      this.base64 = base64;
      this.damaged = damaged;
    }

    @Hot
    private byte[] take(long count) {
      require(count);
      byte[] taken = new byte[(int) count];
      for (int i = 0; i < count; i++) {
        taken[i] = base64 ? decoded() : bytes[at++];
      }
      return taken;
    }

    private void require(long count) {
      if (count < 0 || count > bytes.length - at) {
        throw damaged.apply("the data end too early, so a count is wrong or the file is cut short");
      }
    }

    /** Unlike Java's decoder, this goes on after padding, which may end the header. */
    private byte decoded() {
      while (pendingBits < 8) {
        require(1);
        int letter = Byte.toUnsignedInt(bytes[at++]);
        if (DIGITS[letter] >= 0) {
          pending = (pending << 6) | DIGITS[letter];
          pendingBits += 6;
        } else if (letter == '=') {
          pendingBits = 0;
        } else if (letter > ' ') {
          throw damaged.apply("the data end too early, or are not base64");
        }
      }
      pendingBits -= 8;
      return (byte) (pending >> pendingBits);
    }
  }

  private final String name;
  private final ByteOrder order;
  private final boolean longHeaders;
  private final String compressor;
  private final ExpansionLimit limit;
  private @Nullable Decompressor decompressor;

  /** {@code attribute} gives the attributes of the VTKFile element. */
  VtkXmlDecoder(String name, ExpansionLimit limit, UnaryOperator<String> attribute) {
    this.name = name;
    compressor = attribute.apply("compressor");
    boolean bigEndian = attribute.apply("byte_order").equals("BigEndian");
    order = bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    longHeaders = attribute.apply("header_type").endsWith("64");
    this.limit = limit;
  }

  double[] decode(Source source, VtkNumber type, long count) {
    limit.spend(count, 8.0 * count + type.bytes(count), source.damaged);
    int size = (int) type.bytes(count);
    byte[] data;
    if (compressor.isEmpty()) {
      requireSize(source, header(source), size);
      data = source.take(size);
    } else {
      data = unpack(source, size);
    }
    return type.decode(ByteBuffer.wrap(data).order(order), 0, (int) count);
  }

  private long header(Source source) {
    ByteBuffer number = ByteBuffer.wrap(source.take(longHeaders ? 8 : 4)).order(order);
    long value = longHeaders ? number.getLong() : number.getInt();
    if (value < 0 || value > Integer.MAX_VALUE) {
      throw source.damaged.apply("the header of the data has the size " + value);
    }
    return value;
  }

  private static void requireSize(Source source, long found, int size) {
    if (found != size) {
      throw source.damaged.apply(
          "the data have " + found + " bytes, but the counts ask for " + size);
    }
  }

  /**
   * The header has the number of blocks, their full size, that of the last or 0, and the packed
   * sizes.
   */
  private byte[] unpack(Source source, int size) {
    if (decompressor == null) {
      decompressor = Decompressor.named(compressor, name);
    }
    long blocks = header(source);
    long full = header(source);
    long last = header(source);
    requireSize(source, blocks == 0 ? 0 : (blocks - 1) * full + (last == 0 ? full : last), size);
    source.require(4 * blocks);
    long[] packed = new long[(int) blocks];
    Arrays.setAll(packed, b -> header(source));
    byte[] data = new byte[size];
    for (int b = 0, at = 0; b < blocks; b++) {
      int length = b == blocks - 1 ? size - at : (int) full;
      if (!decompressor.unpack(source.take(packed[b]), data, at, length)) {
        throw source.damaged.apply("a compressed block is damaged");
      }
      at += length;
    }
    return data;
  }
}
