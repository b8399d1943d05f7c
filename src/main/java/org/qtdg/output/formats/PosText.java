package org.qtdg.output.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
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

  private byte[] bytes = new byte[1 << 12];
  private int size;

  PosText text(String text) {
    byte[] encoded = text.getBytes(UTF_8);
    reserve(encoded.length);
    System.arraycopy(encoded, 0, bytes, size, encoded.length);
    size += encoded.length;
    return this;
  }

  /**
   * An element, such as {@code ST(x, y, z, ...){values};}. Both arrays are {@code
   * [component][node]}.
   */
  void element(Shape shape, double[][] coordinates, double[][] values, int digits) {
    reserve(8);
    bytes[size++] = (byte) (values.length == 1 ? 'S' : 'V');
    bytes[size++] = (byte) letter(shape);
    list('(', coordinates, 16, ')');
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

  private void list(char open, double[][] components, int digits, char close) {
    reserve(26 * components.length * components[0].length + 8);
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
    int magnitude = (int) Math.floor(Math.getExponent(value) * 0.30102999566398120);
    if (magnitude < TINY || !Double.isFinite(value)) {
      bytes[size++] = '0';
      return;
    }
    if (value < 0) {
      bytes[size++] = '-';
    }
    int exponent = magnitude + 1 - digits;
    long whole = Math.round(Math.abs(value) * POWERS[308 - exponent]);
    for (; whole % 10 == 0; whole /= 10) {
      exponent++;
    }
    whole(whole);
    if (exponent != 0) {
      bytes[size++] = 'e';
      bytes[size] = '-';
      size += exponent < 0 ? 1 : 0;
      whole(Math.abs(exponent));
    }
  }

  private void whole(long number) {
    int length = 1;
    for (long bound = 10; length < 19 && number >= bound; bound *= 10) {
      length++;
    }
    size += length;
    for (int at = size - 1; at >= size - length; at--) {
      long rest = number / 10;
      bytes[at] = (byte) ('0' + number - 10 * rest);
      number = rest;
    }
  }

  private void reserve(int more) {
    if (size + more > bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * (size + more));
    }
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
