package org.qtdg.reader;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import org.qtdg.base.Hot;
import org.qtdg.base.InputException;
import org.qtdg.base.Memory;
import org.qtdg.base.Text;

/** Decodes the binary arrays of one XML file of VTK, within a cap on what they may expand to. */
final class VtuDecoder {
  /**
   * The cap is this many numbers for each byte, plus a fixed allowance. Both are generous guesses,
   * which keep a damaged or hostile file from filling the memory.
   */
  private static final long NUMBERS_PER_BYTE = 100;

  private static final long FREE_NUMBERS = 1 << 22;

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
  private long numbersLeft;

  /** {@code attribute} gives the attributes of the VTKFile element. */
  VtuDecoder(String name, int fileSize, UnaryOperator<String> attribute) {
    this.name = name;
    compressor = attribute.apply("compressor");
    boolean bigEndian = attribute.apply("byte_order").equals("BigEndian");
    order = bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    longHeaders = attribute.apply("header_type").endsWith("64");
    numbersLeft = FREE_NUMBERS + NUMBERS_PER_BYTE * fileSize;
  }

  double[] decode(Source source, VtkNumber type, long count) {
    numbersLeft -= count;
    if (count < 0 || numbersLeft < 0 || count > Integer.MAX_VALUE / 8 - 2) {
      throw source.damaged.apply(
          "the count "
              + count
              + " is more than a file of this size may expand to. If it is right, turn compression off");
    }
    if (!Memory.fits(8.0 * count + type.bytes(count))) {
      throw new InputException(name + ": its arrays do not fit in memory. " + Memory.ADVICE);
    }
    int size = (int) type.bytes(count);
    byte[] data;
    if (compressor.isEmpty()) {
      requireSize(source, header(source), size);
      data = source.take(size);
    } else if (compressor.equals("vtkZLibDataCompressor")) {
      data = inflate(source, size);
    } else {
      throw new InputException(
          name
              + ": data packed by "
              + Text.excerpt(compressor)
              + " cannot be read. Save the file with ZLib as the compressor, or with none.");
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
  private byte[] inflate(Source source, int size) {
    long blocks = header(source);
    long full = header(source);
    long last = header(source);
    requireSize(source, blocks == 0 ? 0 : (blocks - 1) * full + (last == 0 ? full : last), size);
    source.require(4 * blocks);
    long[] packed = new long[(int) blocks];
    Arrays.setAll(packed, b -> header(source));
    byte[] data = new byte[size];
    Inflater inflater = new Inflater();
    try {
      for (int b = 0, at = 0; b < blocks; b++) {
        int length = b == blocks - 1 ? size - at : (int) full;
        inflater.reset();
        inflater.setInput(source.take(packed[b]));
        // The checksum is verified only once the end of the block has been met.
        if (inflater.inflate(data, at, length) != length
            || inflater.inflate(new byte[1]) != 0
            || !inflater.finished()) {
          throw new DataFormatException();
        }
        at += length;
      }
    } catch (DataFormatException e) {
      throw source.damaged.apply("a compressed block is damaged");
    } finally {
      inflater.end();
    }
    return data;
  }
}
