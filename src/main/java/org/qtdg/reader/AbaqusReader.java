package org.qtdg.reader;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qtdg.base.InputException;
import org.qtdg.base.Memory;
import org.qtdg.base.Text;
import org.qtdg.base.Warning;
import org.qtdg.base.WarningCode;
import org.qtdg.geometry.Points;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.Label;
import org.qtdg.mesh.MeshFile;
import org.qtdg.reader.AbaqusDeck.Card;
import org.qtdg.reader.AbaqusDeck.Line;

/** Reads the nodes, elements, sets and surfaces of an input file of Abaqus or CalculiX. */
public final class AbaqusReader {
  /** Keywords that make or move nodes and elements, and that would be wrong to pass over. */
  private static final Set<String> GENERATORS =
      Set.of(
          "NGEN",
          "NFILL",
          "NCOPY",
          "NMAP",
          "ELGEN",
          "ELCOPY",
          "IMPORT",
          "SYMMETRICMODELGENERATION");

  /** The index of an element that is left out, such as a spring. */
  private static final int LEFT_OUT = -1;

  /** A generous count of the bytes for a line of data, or for a member of a set. */
  private static final double ITEM_BYTES = 100;

  /** The numbers and the sets of nodes, or of elements, within the model or one instance. */
  private record Register(Map<Long, Integer> indices, Map<String, Set<Integer>> sets) {
    Register() {
      this(new LinkedHashMap<>(), new HashMap<>());
    }
  }

  /** The model itself, whose name is empty, or an instance of a part. */
  private record Scope(String name, Register nodes, Register elements) {
    Scope(String name) {
      this(name, new Register(), new Register());
    }

    Register of(boolean ofNodes) {
      return ofNodes ? nodes : elements;
    }
  }

  private final String name;
  private final Consumer<Warning> warn;
  private final Map<String, Scope> instances = new HashMap<>();
  private final List<double[]> points = new ArrayList<>();
  private final AbaqusGroups groups;

  /** What the mesh lacks, each as a sentence. */
  private final Set<String> losses = new LinkedHashSet<>();

  private AbaqusReader(String name, Consumer<Warning> warn) {
    this.name = name;
    this.warn = warn;
    groups = new AbaqusGroups(losses::add);
  }

  public static MeshFile read(String name, byte[] bytes, Consumer<Warning> warn) {
    return new AbaqusReader(name, warn).read(AbaqusDeck.cards(name, bytes));
  }

  private MeshFile read(List<Card> cards) {
    Map<String, List<Card>> parts = new HashMap<>();
    List<Card> model = new ArrayList<>();
    List<Card> open = model;
    Card instance = null;
    for (Card card : cards) {
      switch (card.keyword()) {
        case "PART" -> {
          open = new ArrayList<>();
          parts.put(AbaqusDeck.key(card.require("NAME")), open);
        }
        case "INSTANCE" -> {
          List<Card> part = parts.get(AbaqusDeck.key(card.require("PART")));
          if (part == null) {
            throw card.line().damaged("there is no part " + Text.excerpt(card.get("PART")));
          }
          requireEnded(instance);
          open = new ArrayList<>(part);
          instance = card;
        }
        case "ENDINSTANCE", "ENDPART" -> {
          if (instance != null) {
            place(instance, open);
          }
          instance = null;
          open = model;
        }
        default -> open.add(card);
      }
    }
    requireEnded(instance);
    // A file may hold a lone part, with no assembly.
    if (instances.isEmpty() && parts.size() == 1) {
      parts.values().forEach(part -> model.addAll(0, part));
    }
    add(new Scope(""), model);
    if (groups.isEmpty()) {
      throw new InputException(
          name
              + ": it has no *ELEMENT with cells, or none in an instance, so it is no mesh of Abaqus or CalculiX. Export the mesh again.");
    }
    MeshFile mesh = groups.mesh(name, Points.transpose(points.toArray(double[][]::new)));
    losses.forEach(loss -> warn.accept(WarningCode.INCOMPLETE_MESH.warning(name + ": " + loss)));
    return mesh;
  }

  private static void requireEnded(@Nullable Card instance) {
    if (instance != null) {
      throw instance.line().damaged("the instance has no *END INSTANCE");
    }
  }

  /** Adds an instance, which is first shifted, and then turned about an axis through two points. */
  private void place(Card instance, List<Card> cards) {
    Scope scope = new Scope(instance.require("NAME"));
    int first = points.size();
    add(scope, cards);
    instances.put(AbaqusDeck.key(scope.name), scope);
    List<double[]> own = points.subList(first, points.size());
    for (Line line : instance.data()) {
      List<String> fields = line.fields();
      double[] given = Arrays.copyOf(fields.stream().mapToDouble(line::real).toArray(), 7);
      double[] start = Arrays.copyOf(given, 3);
      if (fields.size() <= 3) {
        own.replaceAll(x -> Points.plus(x, 1, start));
      } else if (given[6] != 0) {
        double[] end = Arrays.copyOfRange(given, 3, 6);
        double length = Points.distance(start, end);
        if (length == 0) {
          throw line.damaged("the axis of the rotation has no length");
        }
        double[] axis = Vectors.scaled(1 / length, Points.plus(end, -1, start));
        double angle = Math.toRadians(given[6]);
        own.replaceAll(x -> Points.plus(start, 1, turned(Points.plus(x, -1, start), axis, angle)));
      }
    }
  }

  /** Rodrigues' formula. */
  private static double[] turned(double[] x, double[] axis, double angle) {
    double[] turned = new double[3];
    Arrays.setAll(
        turned,
        k ->
            Math.cos(angle) * x[k]
                + Math.sin(angle)
                    * (axis[(k + 1) % 3] * x[(k + 2) % 3] - axis[(k + 2) % 3] * x[(k + 1) % 3])
                + (1 - Math.cos(angle)) * Points.dot(axis, x) * axis[k]);
    return turned;
  }

  /** Takes the cards kind by kind, since a card may use what a later one defines. */
  private void add(Scope scope, List<Card> cards) {
    for (Card card : cards) {
      if (GENERATORS.contains(card.keyword())
          || (card.keyword().equals("SYSTEM") && !card.data().isEmpty())
          || (card.keyword().equals("NODE") && !AbaqusDeck.key(card.get("SYSTEM")).matches("R?"))) {
        throw card.line()
            .mistake(
                Text.excerpt(card.line().text())
                    + " makes or moves nodes or elements, which qtdg does not do. Export the mesh with each of them listed, in x, y and z.");
      }
      requireRoom(card.data().size());
    }
    each(cards, "NODE", card -> nodes(scope, card));
    each(cards, "ELEMENT", card -> elements(scope, card));
    each(cards, "ELSET", card -> set(scope, card, false));
    each(cards, "NSET", card -> set(scope, card, true));
    each(cards, "SURFACE", card -> surface(scope, card));
  }

  private static void each(List<Card> cards, String keyword, Consumer<Card> reader) {
    cards.stream().filter(card -> card.keyword().equals(keyword)).forEach(reader);
  }

  /** Instances and sets of sets can make much of a small file. */
  private void requireRoom(int items) {
    if (!Memory.fits(ITEM_BYTES * items)) {
      throw new InputException(name + ": its mesh does not fit in memory. " + Memory.ADVICE);
    }
  }

  /** The members of the set that a card makes or adds to. With no name, nothing keeps them. */
  private Set<Integer> members(Scope scope, Card card, boolean ofNodes) {
    String title = card.get(ofNodes ? "NSET" : "ELSET");
    return title.isEmpty()
        ? new HashSet<>()
        : scope
            .of(ofNodes)
            .sets
            .computeIfAbsent(
                AbaqusDeck.key(title),
                key ->
                    card.has("INTERNAL")
                        ? new LinkedHashSet<>()
                        : groups.set(new AbaqusGroups.Name(scope.name, title), ofNodes));
  }

  private void nodes(Scope scope, Card card) {
    Set<Integer> set = members(scope, card, true);
    for (Line line : card.data()) {
      List<String> fields = line.fields();
      long tag = line.integer(fields.isEmpty() ? "" : fields.get(0));
      double[] point = new double[3];
      Arrays.setAll(point, k -> k + 1 < fields.size() ? line.real(fields.get(k + 1)) : 0);
      int index = scope.nodes.indices.computeIfAbsent(tag, key -> points.size());
      if (index == points.size()) {
        points.add(point);
      } else if (Points.distance(point, points.get(index)) > 0) {
        throw line.damaged("node " + tag + " is given twice, in different places");
      }
      set.add(index);
    }
  }

  private void elements(Scope scope, Card card) {
    String title = AbaqusDeck.key(card.require("TYPE"));
    Set<Integer> set = members(scope, card, false);
    if (AbaqusType.DISCRETE.matcher(title).matches()) {
      losses.add(
          "the elements of type " + Text.excerpt(title) + " are no cells, so they are left out.");
      for (Line line : card.data()) {
        line.fields().stream()
            .limit(1)
            .forEach(tag -> scope.elements.indices.putIfAbsent(line.integer(tag), LEFT_OUT));
      }
      return;
    }
    AbaqusType type = type(card, title);
    int count = type.order().count();
    for (Iterator<Line> lines = card.data().iterator(); lines.hasNext(); ) {
      Line line = lines.next();
      List<String> fields = line.fields();
      boolean whole = fields.size() > count;
      // Only an element that is too long for one line may go on without a comma.
      for (Line last = line;
          fields.size() <= count
              && lines.hasNext()
              && (last.text().endsWith(",") || count >= 15); ) {
        last = lines.next();
        fields.addAll(last.fields());
      }
      if (!whole && fields.size() != 1 + count) {
        throw line.damaged(
            "an element of type %s has a number and %s nodes, but here are %s numbers"
                .formatted(title, count, fields.size()));
      }
      // A beam may have a further node, which turns its section.
      if (fields.size() > 1 + count && !title.startsWith("B")) {
        losses.add(
            "elements of type %s list more than their %s nodes. As in CalculiX, the rest are passed over."
                .formatted(title, count));
      }
      long tag = line.integer(fields.get(0));
      int[] listed = new int[count];
      for (int k = 0; k < count; k++) {
        List<Integer> found = find(scope, true, fields.get(k + 1), line);
        if (found.size() != 1) {
          throw line.damaged(
              "element "
                  + tag
                  + " uses node "
                  + Text.excerpt(fields.get(k + 1))
                  + ", which is not listed");
        }
        listed[k] = found.get(0);
      }
      int index = groups.add(type, type.order().entry(listed, tag, Label.NONE));
      if (scope.elements.indices.put(tag, index) != null) {
        throw line.damaged("element " + tag + " is given twice");
      }
      set.add(index);
    }
  }

  private static AbaqusType type(Card card, String title) {
    if (title.equals("C3D6")
        && card.data().stream().limit(1).anyMatch(line -> line.fields().size() == 16)) {
      return AbaqusType.GMSH_PRISM;
    }
    String refusal =
        " cannot be read. Export only linear or quadratic solids, shells and rods, such as C3D10.";
    return AbaqusType.named(title)
        .orElseThrow(
            () -> card.line().mistake("elements of type " + Text.excerpt(title) + refusal));
  }

  /**
   * The nodes or elements that a field stands for: a number, a set, or either after an instance and
   * a dot. It is empty for a number that is not listed.
   */
  private List<Integer> find(Scope scope, boolean ofNodes, String field, Line line) {
    if (Line.isInteger(field)) {
      Integer index = scope.of(ofNodes).indices.get(Long.parseLong(field));
      return index == null ? List.of() : List.of(index);
    }
    String key = AbaqusDeck.key(field);
    Set<Integer> set = scope.of(ofNodes).sets.get(key);
    if (set != null) {
      requireRoom(set.size());
      return List.copyOf(set);
    }
    int dot = key.indexOf('.');
    Scope inner = dot > 0 && scope.name.isEmpty() ? instances.get(key.substring(0, dot)) : null;
    if (inner == null) {
      throw line.damaged(
          Text.excerpt(field)
              + " is neither a number nor an earlier set of "
              + (ofNodes ? "nodes" : "elements"));
    }
    return find(inner, ofNodes, field.substring(field.indexOf('.') + 1), line);
  }

  /** The same for a member of a group, whose loss is told. */
  private List<Integer> listed(
      Scope scope, boolean ofNodes, String field, Line line, String group) {
    List<Integer> found = find(scope, ofNodes, field, line);
    if (found.isEmpty() && field.matches("(.*\\.)?\\d+")) {
      losses.add(
          Text.excerpt(group)
              + " lists "
              + (ofNodes ? "nodes" : "elements")
              + " that the file does not have, so they are left out. Export the mesh with all its elements.");
    }
    return found.stream().filter(index -> index != LEFT_OUT).toList();
  }

  private void set(Scope scope, Card card, boolean ofNodes) {
    String title = card.require(card.keyword());
    Scope owner =
        card.has("INSTANCE") ? instances.get(AbaqusDeck.key(card.get("INSTANCE"))) : scope;
    if (owner == null) {
      throw card.line().damaged("there is no instance " + Text.excerpt(card.get("INSTANCE")));
    }
    Set<Integer> set = members(scope, card, ofNodes);
    if (ofNodes && card.has("ELSET")) {
      listed(owner, false, card.get("ELSET"), card.line(), title)
          .forEach(element -> groups.nodes(element).forEach(set::add));
    }
    for (Line line : card.data()) {
      if (card.has("GENERATE")) {
        generate(line, owner.of(ofNodes).indices, set);
      } else {
        line.fields().stream()
            .filter(field -> !field.isEmpty())
            .forEach(field -> set.addAll(listed(owner, ofNodes, field, line, title)));
      }
    }
  }

  /** Adds those numbers of a range that exist. The range may be far longer than the file. */
  private void generate(Line line, Map<Long, Integer> indices, Set<Integer> set) {
    long[] range = line.fields().stream().mapToLong(line::integer).toArray();
    long step = range.length == 3 ? range[2] : 1;
    if (range.length < 2 || range.length > 3 || range[1] < range[0] || step < 1) {
      throw line.damaged("expected the first number, the last and a step");
    }
    long count = (range[1] - range[0]) / step + 1;
    requireRoom((int) Math.min(count, indices.size()));
    Stream<Long> tags =
        count < indices.size()
            ? LongStream.range(0, count).mapToObj(i -> range[0] + i * step)
            : indices.keySet().stream()
                .filter(tag -> tag >= range[0] && tag <= range[1] && (tag - range[0]) % step == 0);
    tags.map(tag -> indices.getOrDefault(tag, LEFT_OUT))
        .filter(index -> index != LEFT_OUT)
        .forEach(set::add);
  }

  private void surface(Scope scope, Card card) {
    String title = card.require("NAME");
    String type = AbaqusDeck.key(card.get("TYPE"));
    if (!type.matches("|ELEMENT|NODE") || card.has("COMBINE") || card.has("CROP")) {
      losses.add(
          "the surface "
              + Text.excerpt(title)
              + " cannot be kept. Define it by the faces of its elements.");
      return;
    }
    AbaqusGroups.Name own = new AbaqusGroups.Name(scope.name, title);
    for (Line line : card.data()) {
      List<String> fields = line.fields();
      if (fields.isEmpty()) {
        continue;
      }
      List<Integer> members = listed(scope, type.equals("NODE"), fields.get(0), line, title);
      if (type.equals("NODE")) {
        groups.set(own, true).addAll(members);
      } else {
        groups.addFaces(own, members, fields.size() > 1 ? AbaqusDeck.key(fields.get(1)) : "", line);
      }
    }
  }
}
