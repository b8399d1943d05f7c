package org.qtdg.reader;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStreamReader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.qtdg.base.Hot;
import org.qtdg.base.InputException;
import org.qtdg.base.Text;
import org.qtdg.reader.VtkGrid.Data;
import org.qtdg.reader.VtkGrid.Rows;

/** Reads VTK's XML format for unstructured grids. */
final class VtuReader {
  /** The limit on nested XML elements, about three times the depth of a real file. */
  private static final int MAX_DEPTH = 20;

  /** An element, with the text that stands directly in it. */
  private record Tag(
      String name,
      Map<String, String> attributes,
      List<Tag> children,
      ByteArrayOutputStream text,
      int line) {
    String get(String attribute) {
      return attributes.getOrDefault(attribute, "").strip();
    }

    Stream<Tag> all(String child) {
      return children.stream().filter(tag -> tag.name.equals(child));
    }

    Stream<Tag> arrays(String child) {
      return all(child)
          .flatMap(tag -> tag.children.stream())
          .filter(tag -> tag.name.endsWith("Array"));
    }
  }

  private final String name;
  private final byte[] bytes;
  private final Tag root;
  private final VtuDecoder decoder;

  /** Where the appended data start. They need not be XML, so the parser never sees them. */
  private final int appended;

  private VtuReader(String name, byte[] bytes) {
    this.name = name;
    this.bytes = bytes;
    int open = find("<AppendedData", 0);
    appended = Math.min(bytes.length, find("_", find(">", open)) + 1);
    root = parse(appended, open < bytes.length);
    if (!root.name.equals("VTKFile") || !root.get("type").equals("UnstructuredGrid")) {
      throw new InputException(
          name + ": " + otherKind(root.name.equals("VTKFile") ? root.get("type") : root.name));
    }
    decoder = new VtuDecoder(name, bytes.length, root::get);
  }

  static VtkGrid read(String name, byte[] bytes) {
    VtuReader reader = new VtuReader(name, bytes);
    Stream<Tag> pieces = reader.root.all("UnstructuredGrid").flatMap(grid -> grid.all("Piece"));
    return VtkPiece.join(name, pieces.map(reader::piece).toList());
  }

  static String otherKind(String kind) {
    return "it holds "
        + Text.excerpt(kind)
        + ", and not an unstructured grid. In ParaView, apply Merge Blocks or Append Datasets, and save as .vtu.";
  }

  /** The position of a text, or else the end of the file. */
  @Hot
  private int find(String text, int from) {
    byte[] word = text.getBytes(UTF_8);
    for (int at = from; at + word.length <= bytes.length; at++) {
      if (bytes[at] == word[0]
          && Arrays.equals(bytes, at, at + word.length, word, 0, word.length)) {
        return at;
      }
    }
    return bytes.length;
  }

  private Tag parse(int length, boolean stopsAtAppended) {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    if (find("<!DOCTYPE", 0) < length) {
      throw new InputException(
          name
              + ": it has a DOCTYPE, whose entities are never expanded. Remove that, or export the file again.");
    }
    Deque<Tag> open = new ArrayDeque<>();
    try {
      XMLStreamReader xml =
          factory.createXMLStreamReader(
              new InputStreamReader(new ByteArrayInputStream(bytes, 0, length), UTF_8));
      while (true) {
        int event = xml.next();
        if (event == XMLStreamConstants.START_ELEMENT) {
          Tag tag = start(xml, open);
          if (stopsAtAppended && tag.name.equals("AppendedData")) {
            return open.getLast();
          }
        } else if (event == XMLStreamConstants.END_ELEMENT) {
          Tag tag = open.pop();
          if (open.isEmpty()) {
            return tag;
          }
        } else if (event == XMLStreamConstants.CHARACTERS && !open.isEmpty()) {
          open.getFirst().text.writeBytes(xml.getText().getBytes(UTF_8));
        }
      }
    } catch (XMLStreamException e) {
      String cause = String.valueOf(e.getMessage()).replaceFirst("(?s).*?Message: ", "");
      throw new InputException(
          name
              + (e.getLocation() == null ? "" : ", line " + e.getLocation().getLineNumber())
              + ": the XML is damaged or cut short: "
              + Text.printable(cause)
              + " Export the file again.");
    }
  }

  private Tag start(XMLStreamReader xml, Deque<Tag> open) {
    Tag tag =
        new Tag(
            xml.getLocalName(),
            new HashMap<>(),
            new ArrayList<>(),
            new ByteArrayOutputStream(),
            xml.getLocation().getLineNumber());
    for (int i = 0; i < xml.getAttributeCount(); i++) {
      tag.attributes.put(xml.getAttributeLocalName(i), xml.getAttributeValue(i));
    }
    if (open.size() > MAX_DEPTH) {
      throw damaged(tag, "the elements are nested deeper than in any VTK file");
    }
    if (!open.isEmpty()) {
      open.getFirst().children.add(tag);
    }
    open.push(tag);
    return tag;
  }

  private VtkPiece piece(Tag tag) {
    VtkPiece piece = new VtkPiece(name);
    int points = count(tag, "NumberOfPoints");
    int cells = count(tag, "NumberOfCells");
    if (points > 0) {
      Optional<Tag> array = tag.arrays("Points").findFirst();
      piece.points =
          values(array.orElseThrow(() -> damaged(tag, "there are no Points")), 3L * points);
    }
    if (cells > 0) {
      piece.types = list(tag, piece, "types", cells);
      piece.cells = rows(tag, piece, "offsets", "connectivity", cells);
      if (Arrays.stream(piece.types).anyMatch(type -> type == VtkGrid.POLYHEDRON)) {
        piece.polyhedra = polyhedra(tag, piece, cells);
      }
    }
    tag.arrays("PointData")
        .filter(array -> !isText(array))
        .forEach(array -> piece.pointData.add(data(array, points)));
    tag.arrays("CellData")
        .filter(array -> !isText(array))
        .forEach(array -> piece.cellData.add(data(array, cells)));
    tag.arrays("CellData")
        .filter(VtuReader::isText)
        .forEach(array -> piece.stringArrays.add(array.get("Name")));
    return piece;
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
        throw damaged(tag, "face " + face + " does not exist, or is in more than two polyhedra");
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
    return tag.arrays("Cells").filter(array -> array.get("Name").equals(list)).findFirst();
  }

  private int[] list(Tag tag, VtkPiece piece, String list, long count) {
    return piece.indices(
        values(
            cellList(tag, list)
                .orElseThrow(() -> damaged(tag, "the Cells lack the array '" + list + "'")),
            count));
  }

  private static boolean isText(Tag array) {
    return array.get("type").equals("String");
  }

  private Data data(Tag array, long tuples) {
    int components =
        array.get("NumberOfComponents").isEmpty() ? 1 : count(array, "NumberOfComponents");
    return new Data(
        array.get("Name"), components, type(array).isInteger(), values(array, tuples * components));
  }

  private VtkNumber type(Tag array) {
    return VtkNumber.named(array.get("type"))
        .orElseThrow(
            () -> damaged(array, Text.excerpt(array.get("type")) + " is no type of number"));
  }

  private double[] values(Tag array, long count) {
    if (count == 0) {
      return new double[0];
    }
    VtkNumber type = type(array);
    Function<String, InputException> damaged = cause -> damaged(array, cause);
    return switch (array.get("format")) {
      case "ascii" -> {
        FileCursor in =
            new FileCursor(place(array) + ", and in its text", array.text.toByteArray());
        double[] values = type.parse(in, count);
        if (in.hasMore()) {
          throw damaged(
              array, "there are more than the " + count + " numbers that the counts ask for");
        }
        yield values;
      }
      case "binary" ->
          decoder.decode(
              new VtuDecoder.Source(array.text.toByteArray(), 0, true, damaged), type, count);
      case "appended" -> {
        Tag data =
            root.all("AppendedData")
                .findFirst()
                .orElseThrow(() -> damaged(array, "there is no AppendedData"));
        int start = (int) Math.min(bytes.length, (long) appended + count(array, "offset"));
        yield decoder.decode(
            new VtuDecoder.Source(bytes, start, !data.get("encoding").equals("raw"), damaged),
            type,
            count);
      }
      default ->
          throw damaged(
              array,
              "the format "
                  + Text.excerpt(array.get("format"))
                  + " is not ascii, binary or appended");
    };
  }

  private int count(Tag tag, String attribute) {
    String text = tag.get(attribute);
    if (!text.matches("\\d{1,10}") || Long.parseLong(text) > Integer.MAX_VALUE) {
      throw damaged(
          tag,
          attribute + " is " + Text.excerpt(text) + ", which is no count that a file can hold");
    }
    return Integer.parseInt(text);
  }

  private String place(Tag tag) {
    return name
        + ", line "
        + tag.line
        + " (in "
        + Text.excerpt(tag.get("Name").isEmpty() ? tag.name : tag.get("Name"))
        + ")";
  }

  private InputException damaged(Tag tag, String cause) {
    return new InputException(place(tag) + ": " + cause + ". Export the file again.");
  }
}
