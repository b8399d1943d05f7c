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
import java.util.stream.Stream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.qtdg.base.Hot;
import org.qtdg.base.InputException;
import org.qtdg.base.Text;

/** The elements of one of VTK's XML files. No entity is expanded, and no other file is opened. */
final class VtkXml {
  /** The limit on nested XML elements, about three times the depth of a real file. */
  private static final int MAX_DEPTH = 20;

  /** An element, with the text that stands directly in it. */
  record Tag(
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

  final String name;
  final byte[] bytes;
  final Tag root;

  /** Where the appended data start. They need not be XML, so the parser never sees them. */
  final int appended;

  VtkXml(String name, byte[] bytes) {
    this.name = name;
    this.bytes = bytes;
    int open = find("<AppendedData", 0);
    appended = Math.min(bytes.length, find("_", find(">", open)) + 1);
    root = parse(appended, open < bytes.length);
  }

  /** The document that a cursor stands before, if it is XML. */
  static Optional<VtkXml> at(String name, FileCursor in) {
    return in.peek() == '<'
        ? Optional.of(new VtkXml(name, in.at == 0 ? in.bytes : in.rest()))
        : Optional.empty();
  }

  /** What the file holds, such as UnstructuredGrid or Collection. */
  String kind() {
    return root.name.equals("VTKFile") ? root.get("type") : root.name;
  }

  /** The element that holds the pieces, or the list of files. */
  Tag body() {
    return root.all(kind())
        .findFirst()
        .orElseThrow(() -> damaged(root, "there is no element " + Text.excerpt(kind())));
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

  /** The numbers of an attribute, which must be as many as its default has. */
  double[] numbers(Tag tag, String attribute, double... byDefault) {
    if (tag.get(attribute).isEmpty()) {
      return byDefault;
    }
    FileCursor in =
        new FileCursor(
            place(tag) + ", and in its " + attribute, tag.get(attribute).getBytes(UTF_8));
    double[] numbers = new double[byDefault.length];
    Arrays.setAll(numbers, k -> in.textReal());
    if (in.hasMore() || !Arrays.stream(numbers).allMatch(Double::isFinite)) {
      throw damaged(tag, attribute + " cannot be " + Text.excerpt(tag.get(attribute)));
    }
    return numbers;
  }

  int count(Tag tag, String attribute) {
    String text = tag.get(attribute);
    if (!text.matches("\\d{1,10}") || Long.parseLong(text) > Integer.MAX_VALUE) {
      throw damaged(
          tag,
          attribute + " is " + Text.excerpt(text) + ", which is no count that a file can hold");
    }
    return Integer.parseInt(text);
  }

  String place(Tag tag) {
    return name
        + ", line "
        + tag.line
        + " (in "
        + Text.excerpt(tag.get("Name").isEmpty() ? tag.name : tag.get("Name"))
        + ")";
  }

  InputException damaged(Tag tag, String cause) {
    return new InputException(place(tag) + ": " + cause + ". Export the file again.");
  }
}
