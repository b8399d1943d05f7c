package org.qtdg.reader;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.qtdg.base.Text;
import org.qtdg.base.Warning;
import org.qtdg.mesh.MeshFile;
import org.qtdg.mesh.reference.Shape;

/** Reads Medit's text format. The reference of each element becomes its group. */
public final class MeditReader {
  private static final Map<String, NodeOrder> ELEMENTS =
      Map.ofEntries(
          Map.entry("edges", NodeOrder.linear(Shape.SEGMENT)),
          Map.entry("triangles", NodeOrder.linear(Shape.TRIANGLE)),
          Map.entry("quadrilaterals", NodeOrder.linear(Shape.QUADRANGLE)),
          Map.entry("quadrangles", NodeOrder.linear(Shape.QUADRANGLE)),
          Map.entry("tetrahedra", NodeOrder.linear(Shape.TETRAHEDRON)),
          Map.entry("hexahedra", NodeOrder.linear(Shape.HEXAHEDRON)),
          Map.entry("hexaedra", NodeOrder.linear(Shape.HEXAHEDRON)),
          Map.entry("prisms", NodeOrder.linear(Shape.PRISM)),
          Map.entry("pentahedra", NodeOrder.linear(Shape.PRISM)),
          Map.entry("pyramids", NodeOrder.linear(Shape.PYRAMID)),
          Map.entry("edgesp2", NodeOrder.quadratic(Shape.SEGMENT, "01")),
          Map.entry("trianglesp2", NodeOrder.quadratic(Shape.TRIANGLE, "01 12 20")),
          Map.entry("quadrilateralsq2", NodeOrder.quadratic(Shape.QUADRANGLE, "01 12 23 30 0123")),
          Map.entry("tetrahedrap2", NodeOrder.quadratic(Shape.TETRAHEDRON, "01 12 20 03 13 23")));

  /** Sections that say nothing of cells or labels. Any other unknown one is an error. */
  private static final Pattern IGNORED_SECTIONS =
      Pattern.compile(
          "required.*|corners|ridges|.*normal.*|tangent.*|.*geometr.*|identifier|subdomain.*|angleofcornerbound"
              + "|boundingbox|meshsupportofvertices|identityofmeshsupport|.*onsupport.*|parallel.*|solat.*|hvertices|time|iterations");

  private final FileCursor in;
  private final LabelGroups labels = new LabelGroups();
  private final List<MeshFile.Entry> entries = new ArrayList<>();
  private int axes = 3;
  private double[][] x = new double[3][0];
  private long[] references = new long[0];

  private MeditReader(FileCursor in) {
    this.in = in;
  }

  public static MeshFile read(String name, byte[] bytes, Consumer<Warning> warn) {
    MeditReader reader = new MeditReader(new FileCursor(name, bytes));
    reader.sections();
    if (LabelGroups.dimension(reader.entries) == 1) {
      reader.labelPoints();
    } else if (!LabelGroups.hasLabelledFaces(reader.entries)
        && Arrays.stream(reader.references).distinct().limit(2).count() > 1) {
      warn.accept(LabelGroups.nodeLabelWarning(name, "the references of the vertices"));
    }
    return reader.labels.mesh(name, reader.x, reader.entries);
  }

  private void sections() {
    if (!skipComments() || !in.takeWord("MeshVersionFormatted")) {
      throw in.mistake(
          "this is no Medit mesh, which starts with MeshVersionFormatted. Convert the mesh to .msh or .vtu.");
    }
    integer();
    while (skipComments()) {
      in.part = "";
      String word = in.word();
      String key = word.toLowerCase(Locale.ROOT);
      if (key.equals("end")) {
        return;
      } else if (!Character.isLetter(key.charAt(0))) {
        throw in.damaged(
            "expected a keyword but found "
                + Text.excerpt(word)
                + ", so a count or the dimension is wrong");
      }
      in.part = word;
      section(key);
    }
    if (in.bytes[in.bytes.length - 1] > ' ') {
      throw in.damaged("the file ends too early, in the middle of a line and without End");
    }
  }

  private void section(String key) {
    NodeOrder order = ELEMENTS.get(key);
    if (order != null) {
      elements(order);
    } else if (key.equals("vertices") && references.length == 0) {
      vertices();
    } else if (key.equals("dimension")) {
      axes = in.tag(integer());
      if (axes < 1 || axes > 3) {
        throw in.damaged(axes + " is not a dimension");
      }
    } else if (IGNORED_SECTIONS.matcher(key).matches()) {
      while (skipComments() && !Character.isLetter(in.peek())) {
        if (in.peek() == '"') {
          in.endLine();
        } else {
          in.word();
        }
      }
    } else {
      throw in.mistake(
          "this section cannot be read. Export linear cells, or convert the mesh to .msh.");
    }
  }

  private void vertices() {
    references = new long[in.count(integer(), axes + 1)];
    x = new double[3][references.length];
    for (int i = 0; i < references.length; i++) {
      skipComments();
      for (int k = 0; k < axes; k++) {
        x[k][i] = in.coordinate(in.textReal());
      }
      references[i] = integer();
    }
  }

  private void elements(NodeOrder order) {
    int[] nodes = new int[order.count()];
    for (int i = 1, count = in.count(integer(), nodes.length + 1); i <= count; i++) {
      for (int k = 0; k < nodes.length; k++) {
        long vertex = integer();
        if (vertex < 1 || vertex > references.length) {
          throw in.damaged(
              "element " + i + " uses vertex " + vertex + ", which Vertices has not listed");
        }
        nodes[k] = (int) vertex - 1;
      }
      entries.add(order.entry(nodes, i, labels.numbered(order.shape().dimension(), integer())));
    }
  }

  /** In one dimension the vertices are the faces. */
  private void labelPoints() {
    for (int i = 0; i < references.length; i++) {
      if (references[i] != 0) {
        entries.add(
            new MeshFile.Entry(
                Shape.POINT, 1, new int[] {i}, i + 1, labels.numbered(0, references[i])));
      }
    }
  }

  private long integer() {
    skipComments();
    return in.textInteger();
  }

  /** Skips comments, and returns whether anything follows them. */
  private boolean skipComments() {
    while (in.peek() == '#') {
      in.endLine();
    }
    return in.hasMore();
  }
}
