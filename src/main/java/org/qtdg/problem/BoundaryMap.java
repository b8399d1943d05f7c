package org.qtdg.problem;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.qtdg.base.InputErrors;
import org.qtdg.base.Place;
import org.qtdg.base.Text;
import org.qtdg.expr.Expr;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Group;
import org.qtdg.mesh.Label;
import org.qtdg.mesh.Mesh;
import org.qtdg.mesh.topology.NonconformingJoin;
import org.qtdg.mesh.topology.Periodicity;
import org.qtdg.model.Floating;
import org.qtdg.model.FluxSum;
import org.qtdg.model.InflowOutflow;
import org.qtdg.model.Model;
import org.qtdg.model.Model.Boundary;
import org.qtdg.model.Neumann;
import org.qtdg.model.Periodic;
import org.qtdg.model.Selection;
import org.qtdg.model.Supply;
import org.qtdg.model.Value;

/** Matches boundary tables to faces, adds the groups that they select and joins periodic ones. */
final class BoundaryMap {
  private Mesh mesh;
  private final InputErrors mistakes;

  /** The tables with a condition, under the names that their groups have in the mesh. */
  private final List<Boundary> tables = new ArrayList<>();

  private Boundary others;

  private final IdentityHashMap<Boundary, Double> measures = new IdentityHashMap<>();

  BoundaryMap(Mesh plain, Model model, InputErrors mistakes) {
    mesh = plain;
    this.mistakes = mistakes;
    others =
        new Boundary(
            Model.OTHERS, new Neumann(Value.of(Expr.ZERO, model.place())), null, model.place());
    for (Boundary table : model.boundaries()) {
      Selection selection = table.selection();
      if (selection != null) {
        mesh = mistakes.attempt(() -> define(table.name(), selection, table.place())).orElse(mesh);
      }
    }
    for (Boundary table : model.boundaries()) {
      if (table.name().equals(Model.OTHERS)) {
        others = table;
      } else if (table.condition() != null
          && (table.selection() == null || GroupNames.holds(mesh.groups(), table.name()))) {
        mistakes.attempt(() -> resolve(table)).ifPresent(tables::add);
      }
    }
    for (Boundary table : List.copyOf(tables)) {
      if (table.condition() instanceof Periodic periodic) {
        mesh = mistakes.attempt(() -> join(table, periodic)).orElse(mesh);
      }
    }

    reportConflicts();
  }

  /** Glues the mesh if the model says so. A boundary group keeps only its uncovered faces. */
  static Mesh glued(Mesh mesh, Model model) {
    return model.options().glue().isEmpty()
        ? mesh
        : NonconformingJoin.join(
            mesh,
            model.options().glue().getAsDouble(),
            group ->
                model.boundaries().stream()
                    .anyMatch(
                        table ->
                            Text.fold(table.name()).equals(Text.fold(group.name()))
                                || table.name().equals("" + group.tag())));
  }

  /** The measure of a table's faces if its condition gives a total, and otherwise 1. */
  synchronized double measure(Boundary table) {
    return measures.computeIfAbsent(table, this::addUpFaces);
  }

  private double addUpFaces(Boundary table) {
    if (!(table.condition() instanceof Supply
        || table.condition() instanceof FluxSum
        || table.condition() instanceof Floating)) {
      return 1;
    }
    IdentityHashMap<Label, Boolean> holds = new IdentityHashMap<>();
    return mesh.boundaryFaces().stream()
        .filter(face -> holds.computeIfAbsent(face.label(), label -> tableOf(label).equals(table)))
        .mapToDouble(face -> mesh.quadrature(face, 2).measure())
        .sum();
  }

  Mesh mesh() {
    return mesh;
  }

  /** The table that holds on a face of the outline. */
  Boundary tableOf(Label label) {
    return covering(label).stream().findFirst().orElse(others);
  }

  private List<Boundary> covering(Label label) {
    return tables.stream().filter(table -> GroupNames.holds(label.groups(), table.name())).toList();
  }

  /** The boundary faces whose condition depends on where the flow enters. */
  List<Face> inflowOutflowFaces() {
    Predicate<Boundary> follows = table -> table.condition() instanceof InflowOutflow;
    return follows.test(others) || tables.stream().anyMatch(follows)
        ? mesh.boundaryFaces().stream().filter(face -> follows.test(tableOf(face.label()))).toList()
        : List.of();
  }

  private List<Face> faces(String name) {
    return GroupNames.faces(mesh, name);
  }

  private Mesh define(String name, Selection selection, Place place) {
    Value where = selection.where();
    if (!faces(name).isEmpty()) {
      throw (where == null ? place : where.place())
          .mistake(
              mesh.name()
                  + " already has a group "
                  + Text.excerpt(name)
                  + ". Remove "
                  + (where == null ? "the keys that pick its faces" : "'where'")
                  + ", or give this group another name.");
    }
    List<Face> picked = FacePicker.pick(mesh, selection);
    if (where == null) {
      return mesh.withGroup(new Group(mesh.dimension() - 1, 0, name), picked);
    }
    CutGroup cut = new CutGroup(mesh, picked, where);
    return mesh.withGroup(new Group(mesh.dimension() - 1, 0, name, cut.doubtful), cut.faces)
        .warned(Stream.concat(mesh.warnings().stream(), cut.warning(name).stream()).toList());
  }

  private Boundary resolve(Boundary table) {
    String name = outlineGroup(table.name(), table.place());
    if (!(table.condition() instanceof Neumann) && faces(name).stream().allMatch(mesh::isOnAxis)) {
      throw table
          .place()
          .mistake(
              Text.excerpt(name)
                  + " lies on the axis, which has no area and takes no condition. Remove this table.");
    }
    return new Boundary(
        name,
        table.condition() instanceof Periodic periodic
            ? new Periodic(outlineGroup(periodic.partner(), table.place()), periodic.jump())
            : table.condition(),
        null,
        table.place());
  }

  private String outlineGroup(String given, Place place) {
    String name = GroupNames.find(mesh, mesh.dimension() - 1, given, place);
    List<Face> faces = faces(name);
    if (faces.isEmpty()) {
      throw GroupNames.empty(mesh, name, "faces", place);
    }
    for (Face face : faces) {
      if (!face.isOutline()) {
        throw place.mistake(
            Text.excerpt(name)
                + " has interior faces, as at "
                + mesh.embedding().describe(face.centre())
                + ", with cells on both sides. Conditions hold on the boundary only. For a value, a supply or a resistance there, write [interface."
                + given
                + "]. Or take those faces out of the group.");
      }
    }
    return name;
  }

  private Mesh join(Boundary table, Periodic periodic) {
    String partner = periodic.partner();
    if (table.name().equals(partner)) {
      throw table
          .place()
          .mistake(
              "a group cannot be periodic with itself. Make a group of each side, and name the other one here.");
    }
    Optional<Value> back =
        tables.stream()
            .filter(other -> other.name().equals(partner))
            .flatMap(
                other ->
                    other.condition() instanceof Periodic theirs
                            && theirs.partner().equals(table.name())
                        ? Stream.of(theirs.jump())
                        : Stream.empty())
            .findFirst();
    Expr jump = periodic.jump().entries().get(0);
    if (back.isEmpty()) {
      tables.add(
          new Boundary(
              partner,
              new Periodic(table.name(), Value.of(Expr.ZERO, table.place())),
              null,
              table.place()));
    } else if (!periodic.jump().is(0)
        && !back.get().is(0)
        && !(jump.isConstant() && back.get().is(-jump.value()))) {
      throw periodic
          .jump()
          .place()
          .mistake(
              Text.excerpt(partner)
                  + " has a jump too, which is not the opposite number. Give it on one side only.");
    }
    List<Face> these = faces(table.name());
    return these.stream().anyMatch(Face::isBoundary)
        ? Periodicity.join(mesh, these, faces(partner), table.place())
        : mesh;
  }

  private void reportConflicts() {
    Set<Label> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    Set<List<Boundary>> reported = new HashSet<>();
    for (Face face : mesh.outlineSamples()) {
      List<Boundary> both = seen.add(face.label()) ? covering(face.label()) : List.of();
      if (both.size() > 1 && reported.add(both)) {
        mistakes.add(
            both.get(1).place(),
            "the face at "
                + mesh.embedding().describe(face.centre())
                + (face.label().entity() == 0 ? "" : " (number " + face.label().entity() + ")")
                + " has two conditions: from "
                + Text.excerpt(both.get(1).name())
                + " here, and from "
                + Text.excerpt(both.get(0).name())
                + " ("
                + both.get(0).place()
                + "). Keep one, or pick fewer faces; [boundary.\"*\"] covers the faces that no other table does.");
      }
    }
  }
}
