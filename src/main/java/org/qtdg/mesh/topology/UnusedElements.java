package org.qtdg.mesh.topology;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qtdg.base.Text;
import org.qtdg.base.Warning;
import org.qtdg.base.WarningCode;
import org.qtdg.geometry.Points;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Group;
import org.qtdg.mesh.Mesh;
import org.qtdg.mesh.MeshFile;
import org.qtdg.mesh.MeshFile.Entry;
import org.qtdg.mesh.PointLocator;

/** Handles elements that are neither cells nor faces: keeps marked points, warns of the rest. */
final class UnusedElements {
  private static final int MOST_NAMED = 5;

  private final MeshFile file;
  private final List<Entry> domain;
  private final Mesh mesh;
  private @Nullable PointLocator locator;

  UnusedElements(MeshFile file, List<Entry> domain, Mesh mesh) {
    this.file = file;
    this.domain = domain;
    this.mesh = mesh;
  }

  /** Whether it is a point of a group, or a segment of one in 3D. */
  private static boolean isMark(Entry entry, int dimension) {
    return entry.shape().dimension() < Math.max(1, dimension - 1)
        && !entry.label().groups().isEmpty();
  }

  /** See {@link Mesh#marks}. */
  static Map<Group, double[][]> marks(MeshFile file, int dimension) {
    Map<Group, IntStream.Builder> nodes = new LinkedHashMap<>();
    for (Entry entry : file.entries()) {
      if (isMark(entry, dimension)) {
        for (Group group : entry.label().groups()) {
          Arrays.stream(entry.vertices())
              .forEach(nodes.computeIfAbsent(group, key -> IntStream.builder()));
        }
      }
    }
    Map<Group, double[][]> marks = new LinkedHashMap<>();
    nodes.forEach(
        (group, list) -> marks.put(group, Points.select(file.nodes(), list.build().toArray())));
    return Collections.unmodifiableMap(marks);
  }

  /** The warnings on elements that are left out, given the sides of the cells. */
  List<Warning> warnings(SideTable sides) {
    int dimension = mesh.dimension();
    SideTable shared = sharedWithCells();
    List<Entry> cells = new ArrayList<>();
    List<Entry> faces = new ArrayList<>();
    List<Entry> marks = new ArrayList<>();
    for (Entry entry : file.entries()) {
      boolean grouped = !entry.label().groups().isEmpty();
      if (entry.shape().dimension() == dimension) {
        if (!grouped && !domain.get(0).label().groups().isEmpty()) {
          cells.add(entry);
        }
      } else if (isMark(entry, dimension)) {
        if (shared.get(entry.vertices()) < 0 && !isWithin(entry)) {
          marks.add(entry);
        }
      } else if (grouped && sides.get(Face.distinct(entry.vertices())) < 0) {
        faces.add(entry);
      }
    }
    List<Warning> warnings = new ArrayList<>();
    if (!cells.isEmpty()) {
      warnings.add(
          warning(
              cells.size()
                  + " of its "
                  + (cells.size() + domain.size())
                  + " cells, as at "
                  + place(cells.get(0))
                  + ", are in no physical group, so they are left out. If they belong to the model, add them to a "
                  + Group.keyword(dimension)
                  + "."));
    }
    if (!faces.isEmpty()) {
      warnings.add(
          warning(
              describe(faces)
                  + " are no faces of the domain, so they are left out."
                  + " Give such a part cells of its own, embed it in the cells around it, or take it out of the group."));
    }
    if (!marks.isEmpty()) {
      warnings.add(
          warning(
              describe(marks)
                  + " lie outside the domain, so they are left out."
                  + " Give such a part cells of its own, or take it out of the group."));
    }
    return warnings;
  }

  /** The marked nodes of the cells, singly and in pairs. Such marks are known to be inside. */
  private SideTable sharedWithCells() {
    BitSet marked = new BitSet();
    file.entries().stream()
        .filter(entry -> isMark(entry, mesh.dimension()))
        .forEach(entry -> Arrays.stream(entry.vertices()).forEach(marked::set));
    SideTable shared = new SideTable(marked.length());
    for (Entry cell : marked.isEmpty() ? List.<Entry>of() : domain) {
      for (int a : cell.nodes()) {
        if (marked.get(a)) {
          for (int b : cell.nodes()) {
            if (marked.get(b)) {
              shared.putIfAbsent(a == b ? new int[] {a} : new int[] {a, b}, 0);
            }
          }
        }
      }
    }
    return shared;
  }

  private boolean isWithin(Entry mark) {
    PointLocator cells = locator == null ? new PointLocator(mesh) : locator;
    locator = cells;
    double[][] x = Points.select(file.nodes(), mark.nodes());
    return Stream.concat(
            Arrays.stream(Points.transpose(x)),
            mark.order() == 1 ? Stream.of(Points.mean(x)) : Stream.empty())
        .noneMatch(point -> cells.cellsAt(point).isEmpty());
  }

  private String describe(List<Entry> lost) {
    List<String> names =
        lost.stream()
            .flatMap(entry -> entry.label().groups().stream())
            .map(Group::name)
            .distinct()
            .toList();
    return "elements of "
        + (names.size() == 1 ? "the group " : "the groups ")
        + names.stream().limit(MOST_NAMED).map(Text::excerpt).collect(Collectors.joining(", "))
        + (names.size() > MOST_NAMED ? " and more (" : " (")
        + lost.size()
        + " in all, as at "
        + place(lost.get(0))
        + ")";
  }

  private String place(Entry entry) {
    return Text.point(Points.mean(Points.select(file.nodes(), entry.vertices())));
  }

  private Warning warning(String message) {
    return WarningCode.INCOMPLETE_MESH.warning(file.name() + ": " + message);
  }
}
