package org.qtdg.problem;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.qtdg.base.InputErrors;
import org.qtdg.base.Text;
import org.qtdg.field.Inputs;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Group;
import org.qtdg.mesh.Mesh;
import org.qtdg.model.Model;

/** Matches interface tables to faces, and adds the groups that are given by two regions. */
final class InterfaceMap {
  private final boolean glued;
  private Mesh mesh;

  /** The tables, with the names that their groups and regions have in the mesh. */
  private final List<Model.Interface> tables = new ArrayList<>();

  InterfaceMap(Mesh plain, Model model, InputErrors mistakes) {
    mesh = plain;
    glued = model.options().glue().isPresent();
    model
        .interfaces()
        .forEach(table -> mistakes.attempt(() -> resolve(table)).ifPresent(tables::add));
  }

  Mesh mesh() {
    return mesh;
  }

  private Model.Interface resolve(Model.Interface table) {
    List<String> between =
        table.between().stream()
            .map(region -> GroupNames.find(mesh, mesh.dimension(), region, table.place()))
            .toList();
    Mesh given = mesh;
    Predicate<Face> isBetween =
        face ->
            !face.isOutline()
                && (between.isEmpty()
                    || separates(given, face, between)
                    || separates(given, given.twin(face), between));
    boolean known =
        between.isEmpty()
            || mesh.groups().stream()
                .anyMatch(
                    group ->
                        group.dimension() == given.dimension() - 1
                            && Text.fold(group.name()).equals(Text.fold(table.name())));
    String name =
        known
            ? GroupNames.find(mesh, mesh.dimension() - 1, table.name(), table.place())
            : table.name();
    mesh =
        known
            ? mesh
            : mesh.withGroup(
                new Group(mesh.dimension() - 1, 0, name),
                mesh.facesBetweenRegions().stream().filter(isBetween).toList());
    List<Face> faces = faces(mesh, name);
    if (faces.isEmpty()) {
      throw table
          .place()
          .mistake(
              (known
                      ? Text.excerpt(name)
                          + " has no face with cells on both sides. A condition on the boundary goes under [boundary]."
                      : "the regions "
                          + Text.excerpt(between.get(0))
                          + " and "
                          + Text.excerpt(between.get(1))
                          + " share no face.")
                  + (glued
                      ? " If a gap lies between the parts, raise mesh.glue to a little more than its width."
                      : " If the parts were meshed apart, mesh.glue must be true, or the width of their gap."));
    }
    for (Face face : faces) {
      if (!isBetween.test(face)) {
        throw table
            .place()
            .mistake(
                "the face at "
                    + mesh.embedding().describe(face.centre())
                    + " does not lie between these regions. Remove 'between', or give the table a name that is no group.");
      }
      if (face.cell() == face.neighbour() && !table.data().isEmpty()) {
        throw table
            .place()
            .mistake(
                "a polytope wraps round the end of this interface, near "
                    + mesh.embedding().describe(face.centre())
                    + ". Raise or remove mesh.agglomerate.");
      }
    }
    return new Model.Interface(name, between, table.data(), table.radiation(), table.place());
  }

  private static boolean separates(Mesh mesh, Face face, List<String> regions) {
    List<Group> own = mesh.groups(face.cell());
    List<Group> other = mesh.groups(face.neighbour());
    return GroupNames.holds(own, regions.get(0))
        && GroupNames.holds(other, regions.get(1))
        && !own.equals(other);
  }

  private static List<Face> faces(Mesh mesh, String name) {
    return GroupNames.faces(mesh, name).stream()
        .filter(face -> !face.isOutline() && face.leads())
        .toList();
  }

  /** The sides of every group that has faces inside the finished mesh. */
  Map<String, InterfaceSides> sides(Mesh finished) {
    Map<String, List<Face>> faces = new LinkedHashMap<>();
    for (Face face :
        finished.labelledFaces().stream()
            .filter(face -> !face.isOutline() && face.leads())
            .toList()) {
      Group.names(face.label().groups())
          .forEach(name -> faces.computeIfAbsent(name, key -> new ArrayList<>()).add(face));
    }
    Map<String, InterfaceSides> sides = new LinkedHashMap<>();
    faces.forEach(
        (name, own) ->
            sides.put(
                name,
                new InterfaceSides(
                    finished,
                    own,
                    tables.stream()
                        .filter(table -> table.name().equals(name))
                        .flatMap(table -> table.between().stream())
                        .findFirst()
                        .orElse(""))));
    return sides;
  }

  /** The condition on each face that has one, from both sides. */
  Map<Face, InterfaceCondition> joints(
      Mesh finished, Map<String, InterfaceSides> sides, Inputs inputs, double time) {
    Map<Face, InterfaceCondition> joints = new HashMap<>();
    for (Model.Interface table :
        tables.stream().filter(table -> !table.data().isEmpty()).toList()) {
      InterfaceCondition joint =
          new InterfaceCondition(
              table, finished, requireNonNull(sides.get(table.name())), inputs, time);
      for (Face face : faces(finished, table.name())) {
        if (joints.put(face, joint) != null) {
          throw table
              .place()
              .mistake(
                  "the face at "
                      + finished.embedding().describe(face.centre())
                      + " is in another interface too. Give all its keys in one table.");
        }
        joints.put(finished.twin(face), joint);
      }
    }
    return joints;
  }
}
