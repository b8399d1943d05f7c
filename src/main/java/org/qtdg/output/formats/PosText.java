package org.qtdg.output.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.qtdg.base.Hot;
import org.qtdg.mesh.reference.Shape;

/** A text buffer for a .pos file. It formats numbers itself, since the JDK is much slower. */
final class PosText {
  /** Numbers below 10 to this power are written as 0, which keeps POWERS within range. */
  private static final int TINY = -290;

  private static final double[] POWERS =
      IntStream.rangeClosed(-308, 308).mapToDouble(k -> Double.parseDouble("1e" + k)).toArray();

  /** The four digits of each number below 10,000, the first in the lowest byte. */
  private static final int[] DIGITS = new int[10_000];

  static {
    for (int n = 1; n < DIGITS.length; n++) {
      DIGITS[n] = DIGITS[n / 10] >>> 8 | n % 10 << 24;
    }
  }

  /** Eight times the character 0. */
  private static final long ZEROS = 0x3030303030303030L;

  private byte[] bytes = new byte[1 << 12];
  private ByteBuffer words = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  private int size;

  PosText text(String text) {
    bytes(text.getBytes(UTF_8));
    return this;
  }

  void bytes(byte[] encoded) {
    reserve(encoded.length);
    System.arraycopy(encoded, 0, bytes, size, encoded.length);
    size += encoded.length;
  }

  int size() {
    return size;
  }

  /** A copy of the text from a position on. */
  byte[] since(int start) {
    return Arrays.copyOfRange(bytes, start, size);
  }

  /**
   * An element, such as {@code ST(x, y, z, ...){values};}. Both arrays are {@code
   * [component][node]}.
   */
  void element(Shape shape, double[][] coordinates, double[][] values, int digits) {
    startElement(shape, values);
    nodes(coordinates, 16);
    endElement(values, digits);
  }

  void startElement(Shape shape, double[][] values) {
    reserve(2);
    bytes[size++] = (byte) (values.length == 1 ? 'S' : values.length == 9 ? 'T' : 'V');
    bytes[size++] = (byte) letter(shape);
  }

  void nodes(double[][] coordinates, int digits) {
    list('(', coordinates, digits, ')');
  }

  void endElement(double[][] values, int digits) {
    list('{', values, digits, '}');
    bytes[size++] = ';';
    bytes[size++] = '\n';
  }

  static char letter(Shape shape) {
    return switch (shape) {
      case POINT -> 'P';
      case SEGMENT -> 'L';
      case TRIANGLE -> 'T';
      case QUADRANGLE -> 'Q';
      case TETRAHEDRON -> 'S';
      case HEXAHEDRON -> 'H';
      case PRISM -> 'I';
      case PYRAMID -> 'Y';
    };
  }

  /** A matrix, as a list of its rows. */
  void matrix(double[][] rows) {
    for (int i = 0; i < rows.length; i++) {
      text(i == 0 ? "{" : ",\n");
      list('{', new double[][] {rows[i]}, 17, '}');
    }
    text("}");
  }

  @Hot
  private void list(char open, double[][] components, int digits, char close) {
    reserve(26 * components.length * components[0].length + 16);
    bytes[size++] = (byte) open;
    for (int q = 0; q < components[0].length; q++) {
      for (double[] component : components) {
        number(component[q], digits);
        bytes[size++] = ',';
      }
    }
    bytes[size - 1] = (byte) close;
  }

  /** Writes a number as an integer of about {@code digits} digits times a power of ten. */
  @Hot
  private void number(double value, int digits) {
    int magnitude = (Math.getExponent(value) * 78913) >> 18; // 78913 / 2^18 is log10(2).
    if (magnitude < TINY || !Double.isFinite(value)) {
      bytes[size++] = '0';
      return;
    }
    bytes[size] = '-';
    size += (int) (Double.doubleToRawLongBits(value) >>> 63);
    int exponent = magnitude + 1 - digits;
    long whole = (long) Math.rint(Math.abs(value) * POWERS[308 - exponent]);
    long upper = whole / 100_000_000;
    if (upper == 0) {
      leading((int) whole);
    } else {
      if (upper < 100_000_000) {
        leading((int) upper);
      } else {
        leading((int) (upper / 100_000_000));
        word(eightDigits((int) (upper % 100_000_000)), 8);
      }
      word(eightDigits((int) (whole - upper * 100_000_000)), 8);
    }
    for (; bytes[size - 1] == '0'; size--) {
      exponent++;
    }
    if (exponent != 0) {
      bytes[size++] = 'e';
      bytes[size] = '-';
      size += exponent >>> 31;
      leading(Math.abs(exponent));
    }
  }

  /** Writes a positive number of at most eight digits, without leading zeros. */
  private void leading(int number) {
    long digits = eightDigits(number);
    int zeros = Long.numberOfTrailingZeros(digits) >> 3;
    word(digits >>> (8 * zeros), 8 - zeros);
  }

  private static long eightDigits(int number) {
    int upper = number / 10_000;
    return DIGITS[upper] | (long) DIGITS[number - 10_000 * upper] << 32;
  }

  /** Stores eight digits at once, and keeps the first {@code count}. */
  private void word(long digits, int count) {
    words.putLong(size, digits | ZEROS);
    size += count;
  }

  private void reserve(int more) {
    if (size + more > bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * (size + more));
      words = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }
  }

  /** Empties the buffer, and returns its text, which is valid until more is added. */
  ByteBuffer drain() {
    int length = size;
    size = 0;
    return ByteBuffer.wrap(bytes, 0, length);
  }

  /** Writes the buffer out and empties it. */
  void flush(OutputStream out) throws IOException {
    out.write(bytes, 0, size);
    size = 0;
  }

  /**
   * Ends a view, puts it in a group, and sets some of its options, each given as {@code Name =
   * value}.
   */
  void endView(String group, String... options) {
    text("};\nView[PostProcessing.NbViews - 1].Group = \"" + group + "\";\n");
    for (String option : options) {
      text("View[PostProcessing.NbViews - 1]." + option + ";\n");
    }
  }
}
