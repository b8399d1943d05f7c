package org.qtdg.problem;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qtdg.base.Place;
import org.qtdg.expr.Program;
import org.qtdg.geometry.Quadrature;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Group;
import org.qtdg.mesh.Mesh;
import org.qtdg.model.Model;
import org.qtdg.model.Value;

/**
 * The regions in which u is given. Their surfaces take a Dirichlet condition from both sides, which
 * parts them from the rest.
 */
final class HeldRegions {
  private final Mesh mesh;

  /** The value in each of the mesh's regions that has one. */
  private final Map<Integer, Value> values = new HashMap<>();

  private final Map<Integer, Program> programs = new HashMap<>();

  HeldRegions(Mesh mesh, Model model, double time) {
    this.mesh = mesh;
    for (int region = 0; region < mesh.regions().size(); region++) {
      Value value = value(mesh, model.regions(), mesh.regions().get(region));
      if (value != null) {
        Value now = value.atTime(time);
        values.put(region, now);
        programs.put(region, Program.of(new CoordinateTransform(mesh).scalar(now)));
      }
    }
  }

  /** The value at which the cells of these groups are held, or null. */
  static @Nullable Value value(Mesh mesh, List<Model.Region> tables, List<Group> groups) {
    List<Value> given =
        tables.stream()
            .filter(
                table ->
                    table.held() != null
                        && GroupNames.holds(
                            groups,
                            GroupNames.find(mesh, mesh.dimension(), table.name(), table.place())))
            .flatMap(table -> Stream.ofNullable(table.held()))
            .toList();
    if (given.size() > 1) {
      throw given
          .get(1)
          .place()
          .mistake(
              "some of its cells are also held by "
                  + given.get(0).place()
                  + ". Set it in one of the regions only.");
    }
    return given.isEmpty() ? null : given.get(0);
  }

  boolean isEmpty() {
    return values.isEmpty();
  }

  boolean holds(int cell) {
    return !isEmpty() && values.containsKey(mesh.region(cell));
  }

  /** Whether a face is on the surface of a held region. */
  boolean bounds(Face face) {
    if (isEmpty()) {
      return false;
    }
    return face.isBoundary()
        ? holds(face.cell()) && !mesh.isOnAxis(face)
        : (holds(face.cell()) || holds(face.neighbour()))
            && (face.isOutline() || mesh.region(face.cell()) != mesh.region(face.neighbour()));
  }

  /** The value of u on a face that {@link #bounds} a held region. */
  double[] on(Face face, Quadrature rule) {
    boolean own = holds(face.cell());
    int cell = own ? face.cell() : face.neighbour();
    double[][] x = (own ? rule : mesh.onTwin(face, rule)).x();
    double[] u = requireNonNull(programs.get(mesh.region(cell))).evaluate(x)[0];
    if (!Arrays.stream(u).allMatch(Double::isFinite)) {
      throw place(cell)
          .mistake("is not finite near " + mesh.embedding().describe(face.centre()) + ".");
    }
    return u;
  }

  /** Refuses something if it acts in a held cell. */
  void exclude(int cell, String what) {
    if (holds(cell)) {
      throw place(cell)
          .mistake(
              "a held region cannot have "
                  + what
                  + ", as it does near "
                  + mesh.embedding().describe(mesh.cell(cell).centre())
                  + ". Remove one of them, or leave the region out of the mesh and give its surface a boundary condition.");
    }
  }

  private Place place(int cell) {
    return requireNonNull(values.get(mesh.region(cell))).place();
  }
}
