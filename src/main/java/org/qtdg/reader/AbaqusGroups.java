package org.qtdg.reader;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qtdg.base.Text;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Label;
import org.qtdg.mesh.MeshFile;
import org.qtdg.mesh.MeshFile.Entry;
import org.qtdg.mesh.reference.Lattice;
import org.qtdg.mesh.reference.Shape;
import org.qtdg.reader.AbaqusDeck.Line;

/** Turns the sets and surfaces of Abaqus or CalculiX into groups of cells, faces and points. */
final class AbaqusGroups {
  /** The name of a set or surface, and of its instance, which is empty for the model's own. */
  record Name(String instance, String title) {
    private List<String> key() {
      return List.of(instance, AbaqusDeck.key(title));
    }
  }

  /** A face of an element, or the element itself if it has all the vertices. */
  private record Side(int element, List<Integer> corners) {}

  private final Consumer<String> lose;
  private final List<AbaqusType> types = new ArrayList<>();
  private final List<Entry> entries = new ArrayList<>();
  private final Map<Name, Set<Integer>> elementSets = new LinkedHashMap<>();
  private final Map<Name, Set<Integer>> nodeSets = new LinkedHashMap<>();
  private final Map<Name, Set<Side>> surfaces = new LinkedHashMap<>();

  /** The first spelling of each name. */
  private final Map<List<String>, Name> spellings = new HashMap<>();

  /** How many instances use each title. */
  private final Map<String, Integer> uses = new HashMap<>();

  private final LabelGroups labels = new LabelGroups();
  private int nextTag = 1;

  /** The listener is told what cannot be kept. */
  AbaqusGroups(Consumer<String> lose) {
    this.lose = lose;
  }

  /** Adds an element, and returns its index. */
  int add(AbaqusType type, Entry entry) {
    types.add(type);
    entries.add(entry);
    return entries.size() - 1;
  }

  boolean isEmpty() {
    return entries.isEmpty();
  }

  IntStream nodes(int element) {
    return Arrays.stream(entries.get(element).nodes());
  }

  /** The members of a set, to be added to. */
  Set<Integer> set(Name name, boolean ofNodes) {
    return (ofNodes ? nodeSets : elementSets)
        .computeIfAbsent(spelled(name), key -> new LinkedHashSet<>());
  }

  private Name spelled(Name name) {
    if (spellings.putIfAbsent(name.key(), name) == null) {
      uses.merge(AbaqusDeck.key(name.title), 1, Integer::sum);
    }
    return requireNonNull(spellings.get(name.key()));
  }

  /** Adds a face of each element to a surface. With no face named, they are those that are free. */
  void addFaces(Name name, List<Integer> elements, String face, Line line) {
    Set<Side> sides = surfaces.computeIfAbsent(spelled(name), key -> new LinkedHashSet<>());
    for (int element : elements) {
      Optional<int[]> corners =
          face.isEmpty() ? Optional.of(new int[0]) : types.get(element).face(face);
      if (corners.isEmpty()) {
        throw line.damaged(
            "element " + entries.get(element).tag() + " has no face " + Text.excerpt(face));
      }
      sides.add(new Side(element, Arrays.stream(corners.get()).boxed().toList()));
    }
  }

  MeshFile mesh(String file, double[][] points) {
    int dimension = LabelGroups.dimension(entries);
    boolean needsOuter =
        !nodeSets.isEmpty()
            || surfaces.values().stream().flatMap(Set::stream).anyMatch(s -> s.corners.isEmpty());
    List<Side> outer = needsOuter ? outerSides(dimension) : List.of();
    List<Entry> all = new ArrayList<>(entries);
    // The small sets come first, since a result shows a cell's first group as its region.
    elementSets.entrySet().stream()
        .sorted(Comparator.comparingInt(set -> set.getValue().size()))
        .forEach(
            set -> {
              IntFunction<Label> group = group(set.getKey());
              for (int element : set.getValue()) {
                Entry entry = all.get(element);
                Label label = group.apply(entry.shape().dimension());
                all.set(element, entry.labelled(entry.label().with(label.groups())));
              }
            });
    Map<Integer, List<Side>> byElement =
        outer.stream().collect(Collectors.groupingBy(Side::element));
    surfaces.forEach(
        (name, sides) ->
            addSides(name, sides.stream().flatMap(side -> named(side, byElement, dimension)), all));
    Map<Integer, List<Side>> byNode =
        outer.stream().collect(Collectors.groupingBy(side -> nodes(side)[0]));
    nodeSets.forEach((name, nodes) -> addNodeSet(name, nodes, byNode, dimension, all));
    return labels.mesh(file, points, all);
  }

  /** The sides that one stands for, which are the free ones if it names no face of a cell. */
  private Stream<Side> named(Side side, Map<Integer, List<Side>> outer, int dimension) {
    Shape shape = entries.get(side.element).shape();
    if (!side.corners.isEmpty()) {
      return Stream.of(side);
    }
    return shape.dimension() == dimension
        ? outer.getOrDefault(side.element, List.of()).stream()
        : Stream.of(
            new Side(side.element, IntStream.range(0, shape.vertexCount()).boxed().toList()));
  }

  /** A new group, in each dimension. It takes its instance's name where its own is not unique. */
  private IntFunction<Label> group(Name name) {
    int tag = nextTag++;
    boolean plain =
        name.instance.isEmpty() || uses.getOrDefault(AbaqusDeck.key(name.title), 1) == 1;
    String title = plain ? name.title : name.instance + "." + name.title;
    return dimension -> labels.named(dimension, tag, title);
  }

  private void addSides(Name name, Stream<Side> sides, List<Entry> all) {
    IntFunction<Label> group = group(name);
    sides.forEach(
        side -> {
          Entry element = all.get(side.element);
          if (side.corners.size() == element.shape().vertexCount()) {
            Label label = group.apply(element.shape().dimension());
            all.set(side.element, element.labelled(element.label().with(label.groups())));
          } else {
            int[] vertices = vertices(side);
            Shape shape =
                List.of(Shape.POINT, Shape.SEGMENT, Shape.TRIANGLE, Shape.QUADRANGLE)
                    .get(vertices.length - 1);
            // A side of a collapsed cell may have shrunk to an edge.
            if (shape.dimension() == element.shape().dimension() - 1) {
              all.add(new Entry(shape, 1, vertices, element.tag(), group.apply(shape.dimension())));
            }
          }
        });
  }

  /**
   * A set of nodes is a boundary if outer faces make up all of it, and a group of points if it has
   * no such face. One that repeats another group, or that holds cells, adds nothing.
   */
  private void addNodeSet(
      Name name,
      Set<Integer> nodes,
      Map<Integer, List<Side>> outer,
      int dimension,
      List<Entry> all) {
    Set<Integer> twin = elementSets.getOrDefault(name, Set.of());
    if (surfaces.containsKey(name) || (!twin.isEmpty() && twin.stream().allMatch(holds(nodes)))) {
      return;
    }
    List<Side> sides =
        nodes.stream()
            .flatMap(node -> outer.getOrDefault(node, List.of()).stream())
            .filter(side -> Arrays.stream(nodes(side)).allMatch(nodes::contains))
            .toList();
    long covered =
        sides.stream().flatMapToInt(side -> Arrays.stream(nodes(side))).distinct().count();
    if (sides.isEmpty()) {
      IntFunction<Label> group = group(name);
      nodes.forEach(
          node -> all.add(new Entry(Shape.POINT, 1, new int[] {node}, 0, group.apply(0))));
    } else if (covered == nodes.size()) {
      if (!cells(dimension).allMatch(holds(nodes)::test)) {
        addSides(name, sides.stream(), all);
      }
    } else if (sides.stream().map(Side::element).noneMatch(holds(nodes))) {
      lose.accept(
          "the set of nodes "
              + Text.excerpt(name.title)
              + " cannot be kept, since only a part of it makes up faces of the boundary. Define it as a *SURFACE, or with 'where'.");
    }
  }

  /** Whether some nodes include all those of an element. */
  private Predicate<Integer> holds(Set<Integer> nodes) {
    return element -> nodes(element).allMatch(nodes::contains);
  }

  private IntStream cells(int dimension) {
    return IntStream.range(0, entries.size())
        .filter(element -> entries.get(element).shape().dimension() == dimension);
  }

  /** The faces that belong to one cell only. */
  private List<Side> outerSides(int dimension) {
    Map<List<Integer>, Side> single = new LinkedHashMap<>();
    Map<AbaqusType, List<List<Integer>>> faces = new HashMap<>();
    for (int element : cells(dimension).toArray()) {
      for (List<Integer> corners :
          faces.computeIfAbsent(
              types.get(element),
              type ->
                  Arrays.stream(type.faces())
                      .map(f -> Arrays.stream(f).boxed().toList())
                      .toList())) {
        Side side = new Side(element, corners);
        List<Integer> key = Arrays.stream(vertices(side)).sorted().boxed().toList();
        if (key.size() >= dimension && single.remove(key) == null) {
          single.put(key, side);
        }
      }
    }
    return List.copyOf(single.values());
  }

  private int[] vertices(Side side) {
    int[] nodes = entries.get(side.element).nodes();
    return Face.distinct(side.corners.stream().mapToInt(corner -> nodes[corner]).toArray());
  }

  /** All nodes of a side. In a quadratic element each lies midway between two of its corners. */
  private int[] nodes(Side side) {
    Entry entry = entries.get(side.element);
    if (entry.order() == 1) {
      return vertices(side);
    }
    int[][] v = entry.shape().vertices();
    List<int[]> lattice = Lattice.of(entry.shape(), 2);
    BitSet own = new BitSet();
    for (int a : side.corners) {
      for (int b : side.corners) {
        int[] middle = IntStream.range(0, v[a].length).map(k -> v[a][k] + v[b][k]).toArray();
        IntStream.range(0, entry.nodes().length)
            .filter(i -> Arrays.equals(lattice.get(i), middle))
            .forEach(own::set);
      }
    }
    return own.stream().map(i -> entry.nodes()[i]).toArray();
  }
}
