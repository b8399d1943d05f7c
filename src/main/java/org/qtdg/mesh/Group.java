package org.qtdg.mesh;

import java.util.List;

/**
 * A physical group, known by its dimension and tag.
 *
 * @param name its name, or its number where it has none
 * @param doubtful for a group that a formula cuts out, the measure that it has or lacks only
 *     because it is made of whole faces of cells
 */
public record Group(int dimension, int tag, String name, double doubtful) {
  public Group(int dimension, int tag, String name) {
    this(dimension, tag, name, 0);
  }

  /** The distinct names of some groups. Groups that share a name count as one. */
  public static List<String> names(List<Group> groups) {
    return groups.size() == 1
        ? List.of(groups.get(0).name)
        : groups.stream().map(Group::name).distinct().toList();
  }

  /** What Gmsh calls a group of this dimension. */
  public static String keyword(int dimension) {
    return "Physical " + List.of("Point", "Curve", "Surface", "Volume").get(dimension);
  }
}
