package org.qtdg.reader;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;
import org.qtdg.base.InputException;
import org.qtdg.base.Text;

/** Reads words, lines and numbers from a text or binary file. Errors give the position. */
class FileCursor {
  private final String name;
  private final String remedy;
  final byte[] bytes;
  final ByteBuffer buffer;
  int at;
  boolean binary;

  /** The part of the file that is being read, for messages. */
  String part = "";

  FileCursor(String name, byte[] content) {
    this(name, content, "Export the mesh again.");
  }

  FileCursor(String name, byte[] content, String remedy) {
    this.name = name;
    this.remedy = remedy;
    bytes = Text.wideCharset(content).isPresent() ? Text.decode(content).getBytes(UTF_8) : content;
    buffer = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    at = bytes.length > 2 && bytes[0] == (byte) 0xEF && bytes[1] == (byte) 0xBB ? 3 : 0;
  }

  boolean hasMore() {
    while (at < bytes.length && isBlank(bytes[at])) {
      at++;
    }
    return at < bytes.length;
  }

  private static boolean isBlank(byte b) {
    return b >= 0 && b <= ' ';
  }

  /** Moves past the next word, and returns where it starts. */
  private int skipWord() {
    if (!hasMore()) {
      take(1);
    }
    int start = at;
    while (at < bytes.length && !isBlank(bytes[at])) {
      at++;
    }
    return start;
  }

  String word() {
    int start = skipWord();
    return new String(bytes, start, Math.min(at - start, 200), UTF_8);
  }

  /** Consumes the next word if it is this one, in any letter case. */
  boolean takeWord(String expected) {
    int start = at;
    boolean found = hasMore() && word().equalsIgnoreCase(expected);
    at = found ? at : start;
    return found;
  }

  /** Consumes the rest of the line, and returns it without the line end. */
  byte[] endLine() {
    int start = at;
    while (at < bytes.length && bytes[at] != '\n' && bytes[at] != '\r') {
      at++;
    }
    byte[] line = Arrays.copyOfRange(bytes, start, at);
    at +=
        at + 1 < bytes.length && bytes[at] == '\r' && bytes[at + 1] == '\n'
            ? 2
            : at < bytes.length ? 1 : 0;
    return line;
  }

  /** The rest of the line, without its outer spaces. */
  String line() {
    return Text.decode(endLine()).strip();
  }

  /** The first byte of the next word, or 0 at the end of the file. */
  int peek() {
    return hasMore() ? bytes[at] : 0;
  }

  /** Checks that a coordinate is small enough for volumes not to overflow. */
  double coordinate(double value) {
    if (!(Math.abs(value) < Text.MAX_NUMBER)) {
      throw damaged("a node has the coordinate " + value);
    }
    return value;
  }

  byte[] rest() {
    return Arrays.copyOfRange(bytes, at, bytes.length);
  }

  long textInteger() {
    int start = skipWord();
    int first = bytes[start] == '-' || bytes[start] == '+' ? start + 1 : start;
    long value = 0;
    boolean valid = first < at && at - first <= 18;
    for (int i = first; i < at; i++) {
      valid &= bytes[i] >= '0' && bytes[i] <= '9';
      value = 10 * value + bytes[i] - '0';
    }
    if (!valid) {
      throw unexpected("a whole number", start);
    }
    return bytes[start] == '-' ? -value : value;
  }

  double textReal() {
    int start = skipWord();
    try {
      // Fortran programs write exponents with D.
      return Double.parseDouble(
          new String(bytes, start, Math.min(at - start, 400), UTF_8)
              .replace('D', 'e')
              .replace('d', 'e'));
    } catch (NumberFormatException e) {
      at = start;
      return switch (word().toLowerCase(Locale.ROOT)) {
        case "nan", "-nan", "-nan(ind)" -> Double.NaN;
        case "inf" -> Double.POSITIVE_INFINITY;
        case "-inf" -> Double.NEGATIVE_INFINITY;
        default -> throw unexpected("a number with a decimal point", start);
      };
    }
  }

  int tag(long value) {
    if (value != (int) value) {
      throw damaged("the tag " + value + " is too large");
    }
    return (int) value;
  }

  /** Checks a count of items against the bytes that are left, before they are allocated. */
  int count(long count, int numbersEach) {
    if (count < 0 || count > (bytes.length - at + 1) / (2L * numbersEach)) {
      throw damaged(
          "the count "
              + count
              + " is more than the rest of the file can hold, so it is wrong or the file is cut short");
    }
    return (int) count;
  }

  /** Consumes a number of bytes, and returns where they start. */
  int take(long count) {
    if (count < 0 || count > bytes.length - at) {
      throw damaged("the file ends too early");
    }
    at += (int) count;
    return at - (int) count;
  }

  private InputException unexpected(String expected, int start) {
    at = start;
    return damaged("expected " + expected + " but found " + Text.excerpt(word()));
  }

  InputException damaged(String cause) {
    return mistake(cause + ". " + remedy);
  }

  InputException mistake(String message) {
    long line =
        1 + IntStream.range(0, Math.min(at, bytes.length)).filter(i -> bytes[i] == '\n').count();
    String where = binary ? "byte " + at : "line " + line;
    return new InputException(
        name
            + ", "
            + where
            + (part.isEmpty() ? "" : " (in " + Text.printable(part) + ")")
            + ": "
            + message);
  }
}
