package org.qtdg.reader;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.qtdg.base.Warning;
import org.qtdg.base.WarningCode;
import org.qtdg.mesh.Group;
import org.qtdg.mesh.Label;
import org.qtdg.mesh.MeshFile;

/** Turns the labels of another format into physical groups. */
final class LabelGroups {
  /** The region of the cells that have no label where others have one. */
  static final String UNLABELLED = "unlabelled";

  private record Key(int dimension, long number, String name) {}

  private final Map<Key, Label> known = new HashMap<>();
  private final Set<List<Integer>> tags = new HashSet<>();

  /** The next tag for a label that cannot be one, such as 0. It is far above typed tags. */
  private int spareTag = 1_000_000;

  Label numbered(int dimension, long number) {
    return named(dimension, number, "");
  }

  /** The label of a group. If the name is empty, the number serves as its name. */
  Label named(int dimension, long number, String name) {
    return known.computeIfAbsent(new Key(dimension, number, name), this::create);
  }

  private Label create(Key key) {
    int tag = key.number > 0 && key.number <= Integer.MAX_VALUE ? (int) key.number : spareTag++;
    while (!tags.add(List.of(key.dimension, tag))) {
      tag = spareTag++;
    }
    String name = key.name.isEmpty() ? Long.toString(key.number) : key.name;
    return new Label(List.of(new Group(key.dimension, tag, name)), 0);
  }

  static int dimension(List<MeshFile.Entry> entries) {
    return entries.stream().mapToInt(entry -> entry.shape().dimension()).max().orElse(0);
  }

  /** Whether there are labelled faces, which make labels on nodes needless. */
  static boolean hasLabelledFaces(List<MeshFile.Entry> entries) {
    int faces = dimension(entries) - 1;
    return entries.stream()
        .anyMatch(e -> e.shape().dimension() == faces && !e.label().groups().isEmpty());
  }

  static Warning nodeLabelWarning(String file, String what) {
    return WarningCode.INCOMPLETE_MESH.warning(
        file
            + ": "
            + what
            + " cannot be kept, since a boundary is a group of faces and not of nodes."
            + " Export the boundary faces with their labels, or define the boundaries with 'where'.");
  }

  /** Builds the mesh. If some cells have labels, the others get a group, so that they stay. */
  MeshFile mesh(String file, double[][] nodes, List<MeshFile.Entry> entries) {
    int dimension = dimension(entries);
    boolean grouped = known.keySet().stream().anyMatch(key -> key.dimension == dimension);
    List<MeshFile.Entry> all = new ArrayList<>(entries.size());
    for (MeshFile.Entry e : entries) {
      boolean rest = grouped && e.shape().dimension() == dimension && e.label().groups().isEmpty();
      all.add(rest ? e.labelled(named(dimension, 0, UNLABELLED)) : e);
    }
    List<Group> groups =
        known.values().stream()
            .map(label -> label.groups().get(0))
            .sorted(Comparator.comparingInt(Group::dimension).thenComparingInt(Group::tag))
            .toList();
    return new MeshFile(file, nodes, all, groups, 0, List.of());
  }
}
