package org.qtdg.reader;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Map;
import org.qtdg.base.Text;

/** A cursor that knows the sections of an MSH file, and its text or binary numbers. */
final class MshInput extends FileCursor {
  private int sizeBytes = 8;
  private String section = "";
  private boolean isMsh;

  MshInput(String name, byte[] content) {
    super(name, content, "Save the mesh again from Gmsh.");
  }

  /** Reads the binary 1 that shows the byte order; numbers are binary from here on. */
  void beginBinary(int sizeOfSize) {
    binary = true;
    sizeBytes = sizeOfSize;
    endLine();
    long one = integer();
    if (one == 1 << 24) {
      buffer.order(ByteOrder.BIG_ENDIAN);
    } else if (one != 1) {
      throw damaged(
          "the mark of the byte order is wrong, as when a binary file is saved by a text editor");
    }
  }

  /** Overwrites the binary point that was just read, in a copy of the file. */
  void replacePoint(byte[] copy, double[] point) {
    int length = point.length * Double.BYTES;
    ByteBuffer.wrap(copy, at - length, length).order(buffer.order()).asDoubleBuffer().put(point);
  }

  /** The name of the next section without its $, or empty at the end of the file. */
  String nextSection() {
    part = "";
    String word = "";
    while (word.isEmpty() && hasMore()) {
      word = word();
      if (word.startsWith("/*") && !isMsh) {
        while (!word.endsWith("*/")) {
          word = word();
        }
        word = "";
      } else if (word.startsWith("#")
          || word.startsWith("//")
          || (isMsh && !word.matches("\\$.+"))) {
        // Like Gmsh, pass over any text between sections.
        endLine();
        word = "";
      }
    }
    if (!word.isEmpty() && (word.length() < 2 || word.charAt(0) != '$')) {
      throw damaged(
          "this is not MSH data: expected a section such as $MeshFormat but found "
              + Text.excerpt(word)
              + ". A .msh is never run as a script; a geometry must be called .geo");
    }
    endLine();
    section = word.isEmpty() ? word : word.substring(1);
    part = word;
    isMsh |= section.equals("MeshFormat");
    return section;
  }

  /** Reads the remaining sections that either table has a reader for, and skips the others. */
  void readSections(Map<String, Runnable> ofVersion, Map<String, Runnable> more) {
    while (!nextSection().isEmpty()) {
      Runnable reader = ofVersion.getOrDefault(section, more.get(section));
      if (reader == null) {
        skipSection();
      } else {
        reader.run();
        endSection();
      }
    }
  }

  void endSection() {
    String word = word();
    if (!word.equals("$End" + section)) {
      throw damaged(
          "expected $End" + section + " but found " + Text.excerpt(word) + ", so a count is wrong");
    }
  }

  void skipSection() {
    byte[] end = ("$End" + section).getBytes(UTF_8);
    while (!Arrays.equals(bytes, at, Math.min(bytes.length, at + end.length), end, 0, end.length)) {
      take(1);
    }
    at += end.length;
  }

  /** A C int. */
  int integer() {
    return binary ? buffer.getInt(take(4)) : tag(textInteger());
  }

  /** The tag of a node or element in MSH 2 or in a view. In text it may be beyond an int. */
  long number() {
    return binary ? integer() : textInteger();
  }

  /** A C size_t. */
  long size() {
    return !binary
        ? textInteger()
        : sizeBytes == 8 ? buffer.getLong(take(8)) : Integer.toUnsignedLong(buffer.getInt(take(4)));
  }

  double real() {
    return binary ? buffer.getDouble(take(8)) : textReal();
  }
}
