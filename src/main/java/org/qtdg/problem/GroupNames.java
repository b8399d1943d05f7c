package org.qtdg.problem;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.qtdg.base.InputException;
import org.qtdg.base.Place;
import org.qtdg.base.Spelling;
import org.qtdg.base.Text;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Group;
import org.qtdg.mesh.Label;
import org.qtdg.mesh.Mesh;

/** Finds the physical group that the user means by a name or a number. */
final class GroupNames {
  private GroupNames() {}

  /** Returns the group's name in the mesh. Letter case is ignored if only one group fits. */
  static String find(Mesh mesh, int dimension, String given, Place place) {
    List<Predicate<Group>> tests =
        List.of(
            group -> group.name().equals(given),
            group -> Integer.toString(group.tag()).equals(given),
            group -> Text.fold(group.name()).equals(Text.fold(given)));
    for (Predicate<Group> test : tests) {
      List<String> fitting = names(mesh, test.and(group -> group.dimension() == dimension));
      if (fitting.size() == 1) {
        return fitting.get(0);
      }
    }
    boolean faces = dimension < mesh.dimension();
    String kind = (faces ? "boundary groups (" : "regions (") + Group.keyword(dimension) + ")";
    Optional<Group> elsewhere =
        mesh.groups().stream()
            .filter(tests.get(2).and(group -> group.dimension() != dimension))
            .findFirst();
    String cause =
        elsewhere.isPresent()
            ? Text.excerpt(given)
                + " is a "
                + Group.keyword(elsewhere.get().dimension())
                + " in "
                + mesh.name()
                + ", but a "
                + Group.keyword(dimension)
                + " is needed here. "
                + tableFor(elsewhere.get(), mesh)
            : mesh.name() + " has no group " + Text.excerpt(given) + ". ";
    List<String> known = names(mesh, group -> group.dimension() == dimension);
    throw place.mistake(
        cause
            + Spelling.advice(given, known, kind)
            + (known.isEmpty()
                ? " Add a "
                    + Group.keyword(dimension)
                    + " in Gmsh"
                    + (faces ? ", or pick its faces with 'of', 'faces', 'color' or 'where'." : ".")
                : ""));
  }

  static List<String> names(Mesh mesh, Predicate<Group> test) {
    return mesh.groups().stream().filter(test).map(Group::name).distinct().toList();
  }

  static boolean holds(List<Group> groups, String name) {
    for (Group group : groups) {
      if (group.name().equals(name)) {
        return true;
      }
    }
    return false;
  }

  static InputException empty(Mesh mesh, String name, String things, Place place) {
    return place.mistake(
        "the group "
            + Text.excerpt(name)
            + " of "
            + mesh.name()
            + " has no "
            + things
            + " in the domain. Check what it lists in the geometry. If the mesh is MSH 2.2 written with Mesh.SaveAll, which drops"
            + " every element's group, save it without SaveAll or as version 4.1.");
  }

  /** Advice on the table that a group of this dimension belongs in. */
  private static String tableFor(Group group, Mesh mesh) {
    int below = mesh.dimension() - group.dimension();
    String key = group.name() + "]";
    return (below == 0
            ? "It goes under [region." + key
            : below == 1
                ? "It goes under [boundary." + key + " or [interface." + key
                : "For a source there, write [point." + key + " with a supply")
        + ". ";
  }

  /** The faces of a group, from both sides. */
  static List<Face> faces(Mesh mesh, String name) {
    IdentityHashMap<Label, Boolean> known = new IdentityHashMap<>();
    return mesh.labelledFaces().stream()
        .filter(face -> known.computeIfAbsent(face.label(), label -> holds(label.groups(), name)))
        .toList();
  }
}
