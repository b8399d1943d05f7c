package org.qtdg.reader;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.qtdg.base.Text;
import org.qtdg.reader.VtkGrid.Data;
import org.qtdg.reader.VtkGrid.Rows;

/** Reads VTK's legacy format up to version 5.1, as text or binary. */
final class LegacyVtkReader {
  /** The lists of polygonal data in the order of its cells, with the type of each. */
  private static final List<String> LISTS =
      List.of("VERTICES", "LINES", "POLYGONS", "TRIANGLE_STRIPS");

  private static final List<String> STRUCTURED =
      List.of("STRUCTURED_POINTS", "RECTILINEAR_GRID", "STRUCTURED_GRID");

  private final FileCursor in;
  private final VtkPiece piece;
  private final ExpansionLimit limit;
  private final List<Rows> lists = new ArrayList<>(Collections.nCopies(LISTS.size(), Rows.NONE));
  private String kind = "";

  // What a structured grid says of its points.
  private final int[] extent = {0, -1, 0, -1, 0, -1};
  private final double[] origin = {0, 0, 0};
  private final double[] spacing = {1, 1, 1};
  private final double[] direction = VtkExtent.UNTURNED.clone();
  private final double[][] ticks = new double[3][0];

  /** The list that arrays are added to. Those before POINT_DATA or CELL_DATA are dropped. */
  private List<Data> target = new ArrayList<>();

  private long tuples;

  private LegacyVtkReader(String name, FileCursor in) {
    this.in = in;
    piece = new VtkPiece(name);
    limit = new ExpansionLimit(name, in.bytes.length);
  }

  static VtkPiece read(String name, FileCursor in) {
    LegacyVtkReader reader = new LegacyVtkReader(name, in);
    reader.header();
    while (in.hasMore()) {
      in.part = "";
      reader.section(in.word());
    }
    if (reader.kind.equals("POLYDATA")) {
      reader.piece.setPolygonal(reader.lists);
    } else if (STRUCTURED.contains(reader.kind)) {
      reader.expand();
    }
    return reader.piece;
  }

  private void header() {
    if (!in.line().matches("(?i)#\\s*vtk\\s+DataFile.*")) {
      throw in.damaged("this is no VTK file, which starts with '# vtk DataFile Version' or is XML");
    }
    in.endLine();
    in.binary = in.takeWord("BINARY");
    in.buffer.order(ByteOrder.BIG_ENDIAN);
    if (!(in.binary || in.takeWord("ASCII")) || !in.takeWord("DATASET")) {
      throw in.damaged("expected a title, ASCII or BINARY, and DATASET, each on a line");
    }
    kind = in.word().toUpperCase(Locale.ROOT);
    if (!kind.equals("UNSTRUCTURED_GRID")
        && !kind.equals("POLYDATA")
        && !STRUCTURED.contains(kind)) {
      throw in.mistake(VtkXmlReader.otherKind(kind));
    }
  }

  private void section(String word) {
    String key = word.toUpperCase(Locale.ROOT);
    in.part = key.matches("[A-Z_6]+") ? key : "";
    switch (key) {
      case "POINTS" -> {
        long count = count();
        piece.points = numbers(type(in.word()), 3 * count, 3);
      }
      case "CELLS" -> piece.cells = cells();
      case "VERTICES", "LINES", "POLYGONS", "TRIANGLE_STRIPS" ->
          lists.set(LISTS.indexOf(key), cells());
      case "DIMENSIONS" ->
          Arrays.setAll(extent, k -> k % 2 == 0 ? 0 : in.tag(in.textInteger() - 1));
      case "EXTENT" -> Arrays.setAll(extent, k -> in.tag(in.textInteger()));
      case "ORIGIN" -> Arrays.setAll(origin, k -> in.textReal());
      case "SPACING", "ASPECT_RATIO" -> Arrays.setAll(spacing, k -> in.textReal());
      case "DIRECTION" -> Arrays.setAll(direction, k -> in.textReal());
      case "X_COORDINATES", "Y_COORDINATES", "Z_COORDINATES" -> {
        int count = count();
        ticks[key.charAt(0) - 'X'] = numbers(type(in.word()), count, 1);
      }
      case "CELL_TYPES" -> piece.types = piece.indices(numbers(VtkNumber.INT32, count(), 1));
      case "POINT_DATA", "CELL_DATA" -> {
        tuples = count();
        target = key.equals("CELL_DATA") ? piece.cellData : piece.pointData;
      }
      case "SCALARS" -> scalars();
      case "VECTORS", "NORMALS" -> array(in.word(), 3, tuples, in.word());
      case "TENSORS" -> array(in.word(), 9, tuples, in.word());
      case "TENSORS6" -> array(in.word(), 6, tuples, in.word());
      case "GLOBAL_IDS", "PEDIGREE_IDS", "EDGE_FLAGS" -> array(in.word(), 1, tuples, in.word());
      case "TEXTURE_COORDINATES" -> array(in.word(), count(), tuples, in.word());
      case "COLOR_SCALARS" -> {
        String name = unescaped(in.word());
        int components = count();
        target.add(new Data(name, components, true, colours(tuples, components)));
      }
      case "LOOKUP_TABLE" -> {
        in.word();
        colours(count(), 4);
      }
      case "FIELD" -> field();
      default ->
          throw in.damaged(
              "expected a keyword but found " + Text.excerpt(word) + ", so a count may be wrong");
    }
  }

  private int count() {
    long count = in.textInteger();
    if (count < 0 || count > 8L * in.bytes.length) {
      in.count(count, 1);
    }
    return in.tag(count);
  }

  /** VTK looks only at how a name starts, and so reads FreeFEM's int1. */
  private VtkNumber type(String name) {
    return VtkNumber.named(name)
        .or(() -> VtkNumber.named(name.replaceFirst("(?i)^(int|float|double).*", "$1")))
        .orElseThrow(() -> in.damaged(Text.excerpt(name) + " is no type of number"));
  }

  private Rows cells() {
    int count = count();
    int size = count();
    if (!in.takeWord("OFFSETS")) {
      return piece.lengthPrefixed(piece.indices(numbers(VtkNumber.INT32, size, 1)), 0, count);
    }
    int[] offsets = piece.indices(numbers(type(in.word()), count, 1));
    if (!in.takeWord("CONNECTIVITY")) {
      throw in.damaged("expected CONNECTIVITY, so the count of the offsets is wrong");
    }
    return piece.rows(
        count == 0 ? new int[1] : offsets, piece.indices(numbers(type(in.word()), size, 1)));
  }

  /** Makes the points and cells of a structured grid. */
  private void expand() {
    VtkExtent grid = VtkExtent.of(extent, piece::damaged);
    if (grid.points() == 0) {
      throw piece.damaged("the DIMENSIONS of the grid are missing, or leave it no points");
    }
    grid.setCells(piece, limit);
    if (kind.equals("STRUCTURED_POINTS")) {
      piece.points = grid.image(origin, spacing, direction);
    } else if (kind.equals("RECTILINEAR_GRID")
        && IntStream.range(0, 3).allMatch(k -> ticks[k].length == grid.size()[k])) {
      piece.points = grid.product(ticks);
    }
    if (piece.points.length != 3 * grid.points()) {
      throw piece.damaged("the coordinates do not fit the DIMENSIONS of the grid");
    }
  }

  private void scalars() {
    String name = in.word();
    String type = in.word();
    String rest = in.line();
    if (!rest.matches("\\d{0,4}")) {
      throw in.damaged(Text.excerpt(rest) + " is no number of components");
    }
    if (in.takeWord("LOOKUP_TABLE")) {
      in.word();
    } else if (in.binary) {
      throw in.damaged("expected LOOKUP_TABLE");
    }
    array(name, rest.isEmpty() ? 1 : Integer.parseInt(rest), tuples, type);
  }

  private void field() {
    in.word();
    for (int i = count(); i > 0; i--) {
      if (!in.takeWord("NULL_ARRAY")) {
        array(in.word(), count(), count(), in.word());
      }
    }
  }

  private void array(String name, int components, long count, String type) {
    if (type.matches("(?i)(utf8_)?string")) {
      skipStrings(components * count);
      skipMetadata(components);
      if (isOnCells()) {
        piece.stringArrays.add(unescaped(name));
      }
    } else {
      VtkNumber number = type(type);
      double[] values = numbers(number, components * count, components);
      target.add(new Data(unescaped(name), components, number.isInteger(), values));
    }
  }

  @SuppressWarnings("ReferenceEquality") // Two lists may be alike.
  private boolean isOnCells() {
    return target == piece.cellData;
  }

  /** VTK writes any scalars of unsigned bytes as colours, which in text go from 0 to 1. */
  private double[] colours(long count, int components) {
    double[] values =
        numbers(in.binary ? VtkNumber.UINT8 : VtkNumber.FLOAT32, count * components, components);
    return in.binary
        ? values
        : Arrays.stream(values).map(value -> Math.rint(255 * value)).toArray();
  }

  private double[] numbers(VtkNumber type, long count, int components) {
    double[] values;
    if (in.binary) {
      in.endLine();
      values = type.decode(in.buffer, in.take(type.bytes(in.tag(count))), (int) count);
    } else {
      values = type.parse(in, count);
    }
    skipMetadata(components);
    return values;
  }

  private void skipStrings(long count) {
    in.endLine();
    for (long i = 0; i < count; i++) {
      int first = Byte.toUnsignedInt(in.bytes[in.take(1)]);
      if (in.binary) {
        // The first two bits say how many bytes the length has.
        long length = first & 63;
        for (int k = 1; k < 8 >> (first >> 6); k++) {
          length = (length << 8) | Byte.toUnsignedInt(in.bytes[in.take(1)]);
        }
        in.take(length);
      } else {
        in.at--;
        in.endLine();
      }
    }
  }

  private void skipMetadata(int components) {
    if (in.takeWord("METADATA")) {
      in.endLine();
      for (String line = in.line(); !line.isEmpty(); line = in.line()) {
        for (int k = 0; line.equals("COMPONENT_NAMES") && k < components; k++) {
          in.endLine();
        }
      }
    }
  }

  private static String unescaped(String name) {
    try {
      return URLDecoder.decode(name.replace("+", "%2B"), UTF_8);
    } catch (IllegalArgumentException plainPercent) {
      return name;
    }
  }
}
