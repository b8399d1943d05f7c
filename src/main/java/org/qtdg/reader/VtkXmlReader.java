package org.qtdg.reader;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.qtdg.base.InputException;
import org.qtdg.base.Text;
import org.qtdg.reader.VtkGrid.Data;
import org.qtdg.reader.VtkGrid.Rows;
import org.qtdg.reader.VtkXml.Tag;

/** Reads the pieces in one XML file of VTK: a .vtu, .vtp, .vti, .vtr or .vts. */
final class VtkXmlReader {
  private static final List<String> STRUCTURED =
      List.of("ImageData", "RectilinearGrid", "StructuredGrid");

  /** The lists of polygonal data, in the order of its cells. */
  private static final List<String> LISTS = List.of("Verts", "Lines", "Polys", "Strips");

  private final VtkXml xml;
  private final ExpansionLimit limit;
  private final VtkXmlDecoder decoder;

  private VtkXmlReader(VtkXml xml) {
    this.xml = xml;
    limit = new ExpansionLimit(xml.name, xml.bytes.length);
    decoder = new VtkXmlDecoder(xml.name, limit, xml.root::get);
  }

  static boolean reads(String kind) {
    return kind.equals("UnstructuredGrid") || kind.equals("PolyData") || STRUCTURED.contains(kind);
  }

  static List<VtkPiece> read(VtkXml xml) {
    if (!reads(xml.kind())) {
      throw new InputException(xml.name + ": " + otherKind(xml.kind()));
    }
    if (xml.body().get("TimeValues").matches("(?s)\\S+\\s.*")) {
      throw new InputException(
          xml.name + ": it holds several times. Save each as a file of its own, with a .pvd.");
    }
    return xml.body().all("Piece").map(new VtkXmlReader(xml)::piece).toList();
  }

  static String otherKind(String kind) {
    return "it holds "
        + Text.excerpt(kind)
        + ", and not a single grid. In ParaView, apply Merge Blocks or Append Datasets, and save as .vtu.";
  }

  private VtkPiece piece(Tag tag) {
    VtkPiece piece = new VtkPiece(xml.name);
    if (STRUCTURED.contains(xml.kind())) {
      structured(tag, piece);
      return piece;
    }
    int points = xml.count(tag, "NumberOfPoints");
    piece.points = points(tag, points);
    if (xml.kind().equals("PolyData")) {
      piece.setPolygonal(LISTS.stream().map(list -> polygonal(tag, piece, list)).toList());
    } else {
      unstructured(tag, piece);
    }
    arrays(tag, piece, points, piece.types.length);
    return piece;
  }

  private double[] points(Tag tag, long count) {
    if (count == 0) {
      return new double[0];
    }
    Optional<Tag> array = tag.arrays("Points").findFirst();
    return values(array.orElseThrow(() -> xml.damaged(tag, "there are no Points")), 3 * count);
  }

  private void arrays(Tag tag, VtkPiece piece, long points, long cells) {
    tag.arrays("PointData")
        .filter(array -> !isText(array))
        .forEach(array -> piece.pointData.add(data(array, points)));
    tag.arrays("CellData")
        .filter(array -> !isText(array))
        .forEach(array -> piece.cellData.add(data(array, cells)));
    tag.arrays("CellData")
        .filter(VtkXmlReader::isText)
        .forEach(array -> piece.stringArrays.add(array.get("Name")));
  }

  private void structured(Tag tag, VtkPiece piece) {
    int[] extent = piece.indices(xml.numbers(tag, "Extent", new double[6]));
    if (tag.get("Extent").isEmpty()) {
      throw xml.damaged(tag, "there is no Extent");
    }
    VtkExtent grid = VtkExtent.of(extent, cause -> xml.damaged(tag, cause));
    if (grid.points() == 0) {
      return;
    }
    arrays(tag, piece, grid.points(), grid.cells());
    grid.setCells(piece, limit);
    Tag body = xml.body();
    piece.points =
        switch (xml.kind()) {
          case "ImageData" ->
              grid.image(
                  xml.numbers(body, "Origin", 0, 0, 0),
                  xml.numbers(body, "Spacing", 1, 1, 1),
                  xml.numbers(body, "Direction", VtkExtent.UNTURNED));
          case "RectilinearGrid" -> {
            List<Tag> axes = tag.arrays("Coordinates").toList();
            if (axes.size() != 3) {
              throw xml.damaged(tag, "there are not three arrays of Coordinates");
            }
            double[][] ticks = new double[3][];
            Arrays.setAll(ticks, k -> values(axes.get(k), grid.size()[k]));
            yield grid.product(ticks);
          }
          default -> points(tag, grid.points());
        };
  }

  private Rows polygonal(Tag tag, VtkPiece piece, String list) {
    int count = tag.get("NumberOf" + list).isEmpty() ? 0 : xml.count(tag, "NumberOf" + list);
    return count == 0 ? Rows.NONE : rows(child(tag, list), piece, "offsets", "connectivity", count);
  }

  private void unstructured(Tag tag, VtkPiece piece) {
    int count = xml.count(tag, "NumberOfCells");
    if (count > 0) {
      Tag cells = child(tag, "Cells");
      piece.types = list(cells, piece, "types", count);
      piece.cells = rows(cells, piece, "offsets", "connectivity", count);
      if (Arrays.stream(piece.types).anyMatch(type -> type == VtkGrid.POLYHEDRON)) {
        piece.polyhedra = polyhedra(cells, piece, count);
      }
    }
  }

  private Tag child(Tag tag, String name) {
    return tag.all(name).findFirst().orElseThrow(() -> xml.damaged(tag, "there are no " + name));
  }

  private IntFunction<int[]> polyhedra(Tag tag, VtkPiece piece, int cells) {
    if (cellList(tag, "faceoffsets").isPresent()) {
      return rows(tag, piece, "faceoffsets", "faces", cells)::row;
    }
    // Version 2.3 lists the faces apart from the cells that have them.
    Rows owned = rows(tag, piece, "polyhedron_offsets", "polyhedron_to_faces", cells);
    long faceCount = Arrays.stream(owned.values()).max().orElse(-1) + 1L;
    Rows faces = rows(tag, piece, "face_offsets", "face_connectivity", faceCount);
    int[] uses = new int[faces.count()];
    for (int face : owned.values()) {
      if (face < 0 || ++uses[face] > 2) {
        throw xml.damaged(
            tag, "face " + face + " does not exist, or is in more than two polyhedra");
      }
    }
    return cell -> {
      IntStream.Builder list = IntStream.builder().add(owned.row(cell).length);
      for (int face : owned.row(cell)) {
        list.add(faces.row(face).length);
        Arrays.stream(faces.row(face)).forEach(list);
      }
      return list.build().toArray();
    };
  }

  /** The file gives the end of each row, or -1 for a cell without faces. */
  private Rows rows(Tag tag, VtkPiece piece, String ends, String values, long count) {
    int[] given = list(tag, piece, ends, count);
    int[] offsets = new int[given.length + 1];
    for (int i = 0; i < given.length; i++) {
      offsets[i + 1] = given[i] == -1 ? offsets[i] : given[i];
    }
    return piece.rows(offsets, list(tag, piece, values, offsets[given.length]));
  }

  private static Optional<Tag> cellList(Tag tag, String list) {
    return tag.children().stream().filter(array -> array.get("Name").equals(list)).findFirst();
  }

  private int[] list(Tag tag, VtkPiece piece, String list, long count) {
    return piece.indices(
        values(
            cellList(tag, list)
                .orElseThrow(() -> xml.damaged(tag, "there is no array '" + list + "'")),
            count));
  }

  private static boolean isText(Tag array) {
    return array.get("type").equals("String");
  }

  private Data data(Tag array, long tuples) {
    int components =
        array.get("NumberOfComponents").isEmpty() ? 1 : xml.count(array, "NumberOfComponents");
    return new Data(
        array.get("Name"), components, type(array).isInteger(), values(array, tuples * components));
  }

  private VtkNumber type(Tag array) {
    return VtkNumber.named(array.get("type"))
        .orElseThrow(
            () -> xml.damaged(array, Text.excerpt(array.get("type")) + " is no type of number"));
  }

  private double[] values(Tag array, long count) {
    if (count == 0) {
      return new double[0];
    }
    VtkNumber type = type(array);
    Function<String, InputException> damaged = cause -> xml.damaged(array, cause);
    return switch (array.get("format")) {
      case "ascii" -> {
        FileCursor in =
            new FileCursor(xml.place(array) + ", and in its text", array.text().toByteArray());
        double[] values = type.parse(in, count);
        if (in.hasMore()) {
          throw xml.damaged(
              array, "there are more than the " + count + " numbers that the counts ask for");
        }
        yield values;
      }
      case "binary" ->
          decoder.decode(
              new VtkXmlDecoder.Source(array.text().toByteArray(), 0, true, damaged), type, count);
      case "appended" -> {
        Tag data =
            xml.root
                .all("AppendedData")
                .findFirst()
                .orElseThrow(() -> xml.damaged(array, "there is no AppendedData"));
        int start =
            (int) Math.min(xml.bytes.length, (long) xml.appended + xml.count(array, "offset"));
        yield decoder.decode(
            new VtkXmlDecoder.Source(
                xml.bytes, start, !data.get("encoding").equals("raw"), damaged),
            type,
            count);
      }
      default ->
          throw xml.damaged(
              array,
              "the format "
                  + Text.excerpt(array.get("format"))
                  + " is not ascii, binary or appended");
    };
  }
}
