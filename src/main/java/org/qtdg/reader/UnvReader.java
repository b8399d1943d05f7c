package org.qtdg.reader;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.qtdg.base.Text;
import org.qtdg.base.Warning;
import org.qtdg.base.WarningCode;
import org.qtdg.geometry.Points;
import org.qtdg.mesh.Label;
import org.qtdg.mesh.MeshFile;
import org.qtdg.mesh.reference.Shape;

/** Reads the nodes, elements and groups of an I-DEAS universal file. */
public final class UnvReader {
  private static final int NODE = 7;
  private static final int ELEMENT = 8;

  /** The descriptors of rods, beams and pipes, which have a further line. */
  private static final Set<Integer> BEAMS = Set.of(11, 21, 22, 23, 24, 31, 32);

  /** The supported elements. Within one dimension, the number of nodes tells them apart. */
  private static final List<NodeOrder> ORDERS =
      Stream.concat(
              Arrays.stream(Shape.values()).map(NodeOrder::linear),
              Stream.of(
                  NodeOrder.of(Shape.SEGMENT, "0 01 1"),
                  NodeOrder.of(Shape.TRIANGLE, "0 01 1 12 2 20"),
                  NodeOrder.of(Shape.QUADRANGLE, "0 01 1 12 2 23 3 30"),
                  NodeOrder.of(Shape.QUADRANGLE, "0 01 1 12 2 23 3 30 0123"),
                  NodeOrder.of(Shape.TETRAHEDRON, "0 01 1 12 2 20 03 13 23 3"),
                  NodeOrder.of(Shape.PYRAMID, "0 01 1 12 2 23 3 30 04 14 24 34 4"),
                  NodeOrder.of(Shape.PRISM, "0 01 1 12 2 20 03 14 25 3 34 4 45 5 53"),
                  NodeOrder.of(
                      Shape.HEXAHEDRON, "0 01 1 12 2 23 3 30 04 15 26 37 4 45 5 56 6 67 7 74")))
          .toList();

  private final String name;
  private final FileCursor in;
  private final Consumer<Warning> warn;
  private final LabelGroups labels = new LabelGroups();
  private final Map<Long, Integer> nodes = new HashMap<>();
  private final List<double[]> points = new ArrayList<>();
  private final Map<Long, Integer> elements = new HashMap<>();
  private final List<MeshFile.Entry> entries = new ArrayList<>();
  private final List<Long> materials = new ArrayList<>();

  /** The dimensions that have groups. If the cells have none, their materials are the regions. */
  private final Set<Integer> grouped = new HashSet<>();

  private UnvReader(String name, byte[] bytes, Consumer<Warning> warn) {
    this.name = name;
    this.warn = warn;
    in = new FileCursor(name, bytes);
  }

  public static MeshFile read(String name, byte[] bytes, Consumer<Warning> warn) {
    return new UnvReader(name, bytes, warn).read();
  }

  private MeshFile read() {
    while (in.hasMore()) {
      if (in.line().equals("-1") && in.hasMore()) {
        dataset(in.word());
        in.part = "";
      }
    }
    if (points.isEmpty()) {
      throw in.damaged(
          "there is no dataset 2411 of nodes, so this is no universal file with a mesh");
    }
    int top = LabelGroups.dimension(entries);
    for (int i = 0; i < materials.size(); i++) {
      int dimension = entries.get(i).shape().dimension();
      if (materials.get(i) > 0
          && (grouped.isEmpty() || (dimension == top && !grouped.contains(top)))) {
        label(i, materials.get(i), "");
      }
    }
    return labels.mesh(name, Points.transpose(points.toArray(double[][]::new)), entries);
  }

  private void dataset(String number) {
    in.part = "dataset " + number;
    in.endLine();
    switch (number) {
      case "15", "781", "2411" -> records(this::node);
      case "2412" -> records(this::element);
      case "2435", "2452", "2467", "2477" -> records(() -> group(8, 4));
      case "2429", "2430", "2432" -> records(() -> group(8, 2));
      case "752", "2417" -> records(() -> group(6, 2));
      case "71", "780" ->
          throw in.mistake(
              "this old kind of elements cannot be read. Export the mesh with dataset 2412.");
      default -> {
        while (!in.takeWord("-1") || !in.line().isEmpty()) {
          in.word();
          in.endLine();
        }
      }
    }
  }

  private void records(Runnable reader) {
    while (!in.takeWord("-1")) {
      reader.run();
    }
  }

  private long[] integers(int count) {
    long[] numbers = new long[count];
    Arrays.setAll(numbers, k -> in.textInteger());
    return numbers;
  }

  private void node() {
    long tag = integers(4)[0];
    if (nodes.put(tag, points.size()) != null) {
      throw in.damaged("node " + tag + " is given twice");
    }
    double[] point = new double[3];
    Arrays.setAll(point, k -> in.coordinate(in.textReal()));
    points.add(point);
  }

  private void element() {
    long[] head = integers(6);
    int type = in.tag(head[1]);
    int dimension = dimension(type);
    NodeOrder order =
        ORDERS.stream()
            .filter(o -> o.shape().dimension() == dimension && o.count() == head[5])
            .findFirst()
            .orElseThrow(
                () ->
                    in.mistake(
                        "element "
                            + head[0]
                            + ", of type "
                            + type
                            + " with "
                            + head[5]
                            + " nodes, cannot be read. Export only linear or parabolic rods, shells and solids."));
    integers(BEAMS.contains(type) ? 3 : 0);
    int[] listed = new int[order.count()];
    Arrays.setAll(listed, k -> find(nodes, "node", in.textInteger()));
    if (elements.put(head[0], entries.size()) != null) {
      throw in.damaged("element " + head[0] + " is given twice");
    }
    entries.add(order.entry(listed, head[0], Label.NONE));
    materials.add(head[3]);
  }

  /** The dimension of an element type, or -1 if it is unsupported, as cubic ones are. */
  private static int dimension(int type) {
    // Each ten from 40 to 90 is a family of plane elements: two triangles and two quadrangles.
    if (type > 40 && type < 100 && Set.of(1, 2, 4, 5).contains(type % 10)) {
      return 2;
    }
    return switch (type) {
      case 161 -> 0;
      case 111, 112, 113, 114, 115, 116, 118, 312 -> 3;
      default -> BEAMS.contains(type) ? 1 : -1;
    };
  }

  private void group(int headLength, int memberLength) {
    long[] head = integers(headLength);
    in.endLine();
    String title = in.line();
    Set<Integer> nodesInGroup = new LinkedHashSet<>();
    boolean hasElements = false;
    int count = in.count(head[headLength - 1], memberLength);
    for (int i = 0; i < count; i++) {
      long[] member = integers(memberLength);
      if (member[0] == ELEMENT) {
        int index = find(elements, "element", member[1]);
        label(index, head[0], title);
        grouped.add(entries.get(index).shape().dimension());
        hasElements = true;
      } else if (member[0] == NODE) {
        nodesInGroup.add(find(nodes, "node", member[1]));
      }
    }

    for (int p : hasElements ? Set.<Integer>of() : nodesInGroup) {
      Label label = labels.named(0, head[0], title);
      entries.add(new MeshFile.Entry(Shape.POINT, 1, new int[] {p}, 0, label));
    }
    if (!hasElements && nodesInGroup.isEmpty() && count > 0) {
      warn.accept(
          WarningCode.INCOMPLETE_MESH.warning(
              name
                  + ": the group "
                  + Text.excerpt(title)
                  + " holds neither elements nor nodes, so it cannot be kept. Make it a group of elements, and export again."));
    }
  }

  private void label(int index, long number, String title) {
    MeshFile.Entry entry = entries.get(index);
    Label label = labels.named(entry.shape().dimension(), number, title);
    boolean first = entry.label().groups().isEmpty();
    entries.set(index, entry.labelled(first ? label : entry.label().with(label.groups())));
  }

  private int find(Map<Long, Integer> indices, String kind, long tag) {
    Integer index = indices.get(tag);
    if (index == null) {
      throw in.damaged(kind + " " + tag + " is used, but has not been listed");
    }
    return index;
  }
}
