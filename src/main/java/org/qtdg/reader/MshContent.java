package org.qtdg.reader;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.qtdg.base.Text;
import org.qtdg.mesh.Group;
import org.qtdg.mesh.Label;
import org.qtdg.mesh.MeshFile;
import org.qtdg.mesh.MeshFile.Entry;
import org.qtdg.mesh.MeshFile.Link;

/** Collects the nodes, elements and groups of an MSH file, in any version of the format. */
final class MshContent {
  /** An element before its groups' names are known, which may come later in the file. */
  record Element(ElementType type, int[] nodes, long tag, EntityTags owner) {}

  /** An entity and the tags of its physical groups. */
  record EntityTags(int dimension, int entity, Set<Integer> physical) {}

  private static final Pattern TAG_AND_NAME = Pattern.compile("(?s)([-+]?\\d{1,18})([\\s\"].*|)");

  private final MshInput in;
  private final IntConsumer afterNode;
  private final Map<List<Integer>, String> names = new HashMap<>();

  /** MSH 2.0 gives names without a dimension. */
  private final Map<Integer, String> namesInAnyDimension = new HashMap<>();

  private final Map<List<Integer>, Group> groups = new HashMap<>();
  private final List<Entry> entries = new ArrayList<>();
  private final IdentityHashMap<EntityTags, Label> labels = new IdentityHashMap<>();

  /** Whether names came after some elements, whose labels are then out of date. */
  private boolean namedLate;

  private final List<Link> links = new ArrayList<>();
  private final Map<Integer, String> colours = new HashMap<>();
  private final double[][] x = new double[3][0];
  private int nodeCount;

  /** One more than the index of each node with a small tag; the other tags are in the map. */
  private int[] denseTags = new int[0];

  private final Map<Long, Integer> sparseTags = new HashMap<>();
  private int modelDimension;

  MshContent(MshInput in) {
    this(in, node -> {});
  }

  /** The listener gets a node's index each time that its coordinates have just been read. */
  MshContent(MshInput in, IntConsumer afterNode) {
    this.in = in;
    this.afterNode = afterNode;
  }

  void readNames() {
    namedLate |= !entries.isEmpty();
    for (int i = in.count(in.textInteger(), 2); i > 0; i--) {
      // A quoted name needs no space before it.
      Matcher line = TAG_AND_NAME.matcher(in.hasMore() ? in.line() : "");
      if (!line.matches()) {
        throw in.damaged("expected the number and the name of a group");
      }
      long first = Long.parseLong(line.group(1));
      String rest = line.group(2).strip();
      Matcher tagged = TAG_AND_NAME.matcher(rest);
      if (tagged.matches()) {
        int tag = Math.abs(in.tag(Long.parseLong(tagged.group(1))));
        names.put(List.of(dimension(first), tag), unquoted(tagged.group(2).strip()));
      } else {
        namesInAnyDimension.put(Math.abs(in.tag(first)), unquoted(rest));
      }
    }
  }

  void readColours() {
    for (int i = in.count(in.textInteger(), 2); i > 0; i--) {
      int face = in.tag(in.textInteger());
      String colour = in.line().strip();
      if (!colour.matches("#[0-9a-f]{6}")) {
        throw in.damaged(Text.excerpt(colour) + " is not a colour");
      }
      colours.put(face, colour);
    }
  }

  private static String unquoted(String name) {
    boolean quoted = name.length() > 1 && name.startsWith("\"") && name.endsWith("\"");
    return quoted ? name.substring(1, name.length() - 1) : name;
  }

  int dimension(long given) {
    if (given < 0 || given > 3) {
      throw in.damaged(given + " is not a dimension");
    }
    return (int) given;
  }

  void sawEntity(int dimension) {
    modelDimension = Math.max(modelDimension, dimension);
  }

  /** Makes room for more nodes. */
  void expectNodes(int count) {
    if (nodeCount + count > x[0].length) {
      int room = Math.max(nodeCount + count, nodeCount + nodeCount / 2);
      Arrays.setAll(x, k -> Arrays.copyOf(x[k], room));
      denseTags = Arrays.copyOf(denseTags, 2 * room + 1);
    }
  }

  /** Reads the coordinates of the node with this tag. */
  void readNode(long tag) {
    if (find(tag) >= 0) {
      skipRepeated(tag);
      afterNode.accept(find(tag));
      return;
    }
    for (double[] axis : x) {
      axis[nodeCount] = in.real();
      if (!(Math.abs(axis[nodeCount]) < Text.MAX_NUMBER)) {
        throw in.damaged("node " + tag + " has the coordinate " + axis[nodeCount]);
      }
    }
    afterNode.accept(nodeCount);
    if (tag >= 0 && tag < denseTags.length) {
      denseTags[(int) tag] = ++nodeCount;
    } else {
      sparseTags.put(tag, nodeCount++);
    }
  }

  /** Partitions may each list a node that they share. */
  private void skipRepeated(long tag) {
    for (double[] axis : x) {
      if (in.real() != axis[find(tag)]) {
        throw in.damaged("node " + tag + " is given twice, in different places");
      }
    }
  }

  /** The index of the node with this tag, or -1. */
  int find(long tag) {
    int dense = tag >= 0 && tag < denseTags.length ? denseTags[(int) tag] - 1 : -1;
    return dense >= 0 || sparseTags.isEmpty() ? dense : sparseTags.getOrDefault(tag, -1);
  }

  int node(long tag, long element) {
    int index = find(tag);
    if (index < 0) {
      throw in.damaged("element " + element + " uses node " + tag + ", which $Nodes does not list");
    }
    return index;
  }

  ElementType type(long number) {
    Optional<ElementType> type = ElementType.of(number);
    if (type.isEmpty()) {
      throw in.mistake(
          "elements of type "
              + number
              + " cannot be read. Use Gmsh's ordinary elements, of order 1 to 9.");
    }
    return type.get();
  }

  void addElement(Element element) {
    Label label = labels.get(element.owner);
    if (label == null) {
      label = label(element.owner);
      labels.put(element.owner, label);
    }
    entries.add(
        new Entry(element.type.shape(), element.type.order(), element.nodes, element.tag, label));
  }

  /** Reads the node pairs of a periodic link; those that were not saved are left out. */
  void readLink(int count, Supplier<Long> tags, double[] affine) {
    IntStream.Builder images = IntStream.builder();
    IntStream.Builder sources = IntStream.builder();
    for (int i = 0; i < count; i++) {
      int image = find(tags.get());
      int source = find(tags.get());
      if (image >= 0 && source >= 0) {
        images.add(image);
        sources.add(source);
      }
    }
    links.add(new Link(sources.build().toArray(), images.build().toArray(), affine));
  }

  MeshFile finish(String file) {
    if (namedLate) {
      groups.clear();
      IdentityHashMap<Label, Label> named = new IdentityHashMap<>();
      labels.forEach((owner, old) -> named.put(old, label(owner)));
      entries.replaceAll(entry -> entry.labelled(requireNonNull(named.get(entry.label()))));
    }
    names.keySet().forEach(key -> group(key.get(0), key.get(1)));
    Arrays.setAll(x, k -> Arrays.copyOf(x[k], nodeCount));
    List<Group> sorted = new ArrayList<>(groups.values());
    sorted.sort(Comparator.comparingInt(Group::dimension).thenComparingInt(Group::tag));
    return new MeshFile(
        file,
        x,
        entries,
        List.copyOf(sorted),
        modelDimension,
        List.copyOf(links),
        Map.copyOf(colours));
  }

  private Label label(EntityTags owner) {
    return new Label(
        owner.physical.stream().sorted().map(tag -> group(owner.dimension, tag)).toList(),
        owner.entity);
  }

  private Group group(int dimension, int tag) {
    return groups.computeIfAbsent(
        List.of(dimension, tag),
        key -> {
          String name = names.getOrDefault(key, namesInAnyDimension.getOrDefault(tag, ""));
          return new Group(dimension, tag, name.isBlank() ? Integer.toString(tag) : name);
        });
  }
}
