package org.qtdg.reader;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;

/** A type of number in VTK's files. */
enum VtkNumber {
  BIT(1, "bit"),
  INT8(8, "char|signed_char"),
  UINT8(8, "unsigned_char"),
  INT16(16, "short"),
  UINT16(16, "unsigned_short"),
  INT32(32, "int|vtkidtype"),
  UINT32(32, "unsigned_int"),
  INT64(64, "long"),
  UINT64(64, "unsigned_long"),
  FLOAT32(32, "float"),
  FLOAT64(64, "double");

  private final int bits;
  private final String legacyNames;

  VtkNumber(int bits, String legacyNames) {
    this.bits = bits;
    this.legacyNames = legacyNames;
  }

  static Optional<VtkNumber> named(String name) {
    return Arrays.stream(values())
        .filter(type -> name.matches("(?i)(vtktype)?" + type.name() + "|" + type.legacyNames))
        .findFirst();
  }

  boolean isInteger() {
    return this != FLOAT32 && this != FLOAT64;
  }

  long bytes(long count) {
    return (count * bits + 7) / 8;
  }

  double[] parse(FileCursor in, long count) {
    double[] values = new double[in.count(count, 1)];
    for (int i = 0; i < values.length; i++) {
      // The largest unsigned numbers, which stand for "none", do not fit in a long.
      values[i] = isInteger() && this != UINT64 ? (double) in.textInteger() : in.textReal();
    }
    return values;
  }

  double[] decode(ByteBuffer data, int from, int count) {
    double[] values = new double[count];
    for (int i = 0; i < count; i++) {
      values[i] =
          switch (this) {
            case BIT -> (data.get(from + i / 8) >> (7 - i % 8)) & 1;
            case INT8 -> data.get(from + i);
            case UINT8 -> Byte.toUnsignedInt(data.get(from + i));
            case INT16 -> data.getShort(from + 2 * i);
            case UINT16 -> Short.toUnsignedInt(data.getShort(from + 2 * i));
            case INT32 -> data.getInt(from + 4 * i);
            case UINT32 -> (double) Integer.toUnsignedLong(data.getInt(from + 4 * i));
            case INT64 -> (double) data.getLong(from + 8 * i);
            case UINT64 ->
                data.getLong(from + 8 * i) + (data.getLong(from + 8 * i) < 0 ? 0x1p64 : 0);
            case FLOAT32 -> data.getFloat(from + 4 * i);
            case FLOAT64 -> data.getDouble(from + 8 * i);
          };
    }
    return values;
  }
}
