package org.qtdg.mesh.topology;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.DoublePredicate;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.qtdg.base.UnionFind;
import org.qtdg.geometry.BoxTree;
import org.qtdg.geometry.Points;
import org.qtdg.mesh.Cell;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.FacePortion;
import org.qtdg.mesh.Group;
import org.qtdg.mesh.Label;
import org.qtdg.mesh.Mesh;
import org.qtdg.mesh.PointLocator;

/**
 * Joins parts that were meshed apart. Where two boundary faces lie on each other, what they share
 * becomes an interior face, with the points of one of them. What is left stays on the boundary.
 */
public final class NonconformingJoin {
  /** Faces this share of their size apart touch: more than rounding, far less than a cell. */
  private static final double TOUCHING = 1e-4;

  /** An overlap below this share of a face is rounding error. */
  private static final double SLIVER = 1e-10;

  /** Joined faces have a lower cosine between their normals. It allows 45 degrees for faceting. */
  private static final double OPPOSITE = -0.7;

  private record Contact(int leader, int follower, double[][] shared) {}

  private final Mesh mesh;
  private final double gap;
  private final List<Face> faces;
  private final List<FaceChart> charts;
  private final List<Contact> contacts = new ArrayList<>();

  /** For each face that is touched, the regions of it that are not covered. */
  private final Map<Integer, List<double[][]>> remainders = new TreeMap<>();

  private NonconformingJoin(Mesh mesh, double gap) {
    this.mesh = mesh;
    this.gap = gap;
    faces = mesh.boundaryFaces();
    charts = mesh.dimension() == 1 ? List.of() : faces.stream().map(FaceChart::of).toList();
  }

  /**
   * The mesh with those faces joined.
   *
   * @param gap the widest that is closed
   * @param staysOutside the groups that keep only their faces on the boundary, if they have any
   *     left
   */
  public static Mesh join(Mesh mesh, double gap, Predicate<Group> staysOutside) {
    NonconformingJoin glue = new NonconformingJoin(mesh, gap);
    glue.findContacts();
    return glue.connect(staysOutside);
  }

  private void findContacts() {
    UnionFind parts = mesh.parts();
    PointLocator locator = new PointLocator(mesh);
    BoxTree tree =
        new BoxTree(mesh.dimension(), faces.size(), i -> faces.get(i).corners(), i -> 0.25);
    for (int i = 0; i < faces.size(); i++) {
      Face face = faces.get(i);
      for (int j : tree.near(face.centre(), gap + face.element().diameter())) {
        Face other = faces.get(j);
        // One side leads all along a joint, so that its faces are covered exactly once.
        int order = Integer.compare(parts.find(face.cell()), parts.find(other.cell()));
        if ((order < 0 || (order == 0 && i < j))
            && face.cell() != other.cell()
            && !isSeparated(face, other, parts, locator)) {
          tryPair(i, j);
        }
      }
    }
  }

  /** Whether a third part lies between two faces, as a foil does that is thinner than the gap. */
  private boolean isSeparated(Face face, Face other, UnionFind parts, PointLocator locator) {
    Face small = mesh.diameter(face) < mesh.diameter(other) ? face : other;
    double[] normal = face.normal();
    double apart = Points.dot(normal, Points.plus(other.centre(), -1, face.centre()));
    if (apart > gap
        || apart <= TOUCHING * mesh.diameter(small)
        || Points.dot(normal, other.normal()) > OPPOSITE) {
      return false;
    }
    double[] between = Points.plus(small.centre(), apart / 2, small.normal());
    return locator
        .cellsAt(Points.column(mesh.embedding().toUser(Points.single(between)), 0))
        .stream()
        .map(parts::find)
        .anyMatch(part -> part != parts.find(face.cell()) && part != parts.find(other.cell()));
  }

  private void tryPair(int i, int j) {
    Face face = faces.get(i);
    Face other = faces.get(j);
    double[] normal = face.normal();
    if (Points.dot(normal, other.normal()) > OPPOSITE) {
      return;
    }
    double widest =
        Math.max(gap, TOUCHING * Math.min(face.element().diameter(), other.element().diameter()))
            + sagitta(face)
            + sagitta(other);
    // Faces that look away from each other are the two sides of a thin plate.
    double deepest = Math.min(widest, Math.max(depth(face), depth(other)));
    DoublePredicate closes = distance -> distance <= widest && -distance <= deepest;
    if (charts.isEmpty()) {
      if (closes.test(normal[0] * (other.centre()[0] - face.centre()[0]))) {
        contacts.add(new Contact(i, j, new double[0][]));
        remainders.put(i, List.of());
        remainders.put(j, List.of());
      }
      return;
    }
    FaceChart chart = charts.get(i);
    double[][] theirs = chart.project(other);
    double[][] shared = FaceChart.clip(chart.corners(), theirs, new ArrayList<>());
    // The gap is that between the curved faces, since their planes may cross deep inside the cells.
    ToDoubleFunction<double[]> apart =
        point ->
            Points.dot(
                normal,
                Points.plus(
                    FacePortion.lift(other, theirs, point),
                    -1,
                    FacePortion.lift(face, chart.corners(), point)));
    if (FaceChart.size(shared) > SLIVER * FaceChart.size(chart.corners())
        && Arrays.stream(shared).mapToDouble(apart).allMatch(closes)) {
      contacts.add(new Contact(i, j, shared));
      cover(i, other);
      cover(j, face);
    }
  }

  /** The distance from a face to the centre of its element. */
  private static double depth(Face face) {
    return Points.dot(face.normal(), Points.plus(face.centre(), -1, face.element().centre()));
  }

  /** How far the true wall may be from the plane through the corners. */
  private double sagitta(Face face) {
    return mesh.dimension() == 1 ? 0 : turning(face) * mesh.diameter(face) / 3;
  }

  /** The angle through which the wall turns over a face. */
  private static double turning(Face face) {
    return face.normalError() + Points.diameter(face.cornerNormals().normals());
  }

  private void cover(int i, Face by) {
    List<double[][]> left = new ArrayList<>();
    for (double[][] region :
        remainders.getOrDefault(i, List.<double[][]>of(charts.get(i).corners()))) {
      FaceChart.clip(region, charts.get(i).project(by), left);
    }
    remainders.put(i, left);
  }

  private Mesh connect(Predicate<Group> staysOutside) {
    Map<Integer, List<Face>> changed = new HashMap<>();
    Set<Integer> vacant = new HashSet<>();
    Set<Group> outside = new HashSet<>();
    for (int i = 0; i < faces.size(); i++) {
      Face face = faces.get(i);
      Optional<Face> remainder = remainders.containsKey(i) ? remainder(i) : Optional.of(face);
      remainder.ifPresent(left -> outside.addAll(face.label().groups()));
      if (remainder.isEmpty()) {
        vacant.add(i);
      } else if (remainders.containsKey(i)) {
        facesOf(face, changed).set(mesh.position(face), remainder.get());
      }
    }
    for (Contact contact : contacts) {
      Face leader = faces.get(contact.leader);
      Face follower = faces.get(contact.follower);
      // A face that is covered gives its place to its first piece, so that all others keep theirs.
      int mine = vacant.remove(contact.leader) ? mesh.position(leader) : append(leader, changed);
      int theirs =
          vacant.remove(contact.follower) ? mesh.position(follower) : append(follower, changed);
      Label label =
          new Label(
              leader.label().with(follower.label().groups()).groups().stream()
                  .filter(group -> !(outside.contains(group) && staysOutside.test(group)))
                  .toList(),
              0);
      Face piece =
          charts.isEmpty()
              ? leader
              : leader.cut(
                  new FacePortion(
                      charts.get(contact.leader).corners(),
                      FaceChart.simplices(contact.shared),
                      gap > 0));
      facesOf(leader, changed)
          .set(mine, piece.labelled(label).joined(follower.cell(), theirs, true, null));
      facesOf(follower, changed)
          .set(theirs, follower.labelled(label).joined(leader.cell(), mine, false, null));
    }
    List<Cell.Parts> cells = new ArrayList<>();
    for (Cell cell : mesh.cells()) {
      cells.add(cell.with(changed.getOrDefault(cells.size(), cell.faces())));
    }
    return mesh.withCells(cells);
  }

  /** The uncovered part of a face, unless it is a sliver between different facets of one wall. */
  private Optional<Face> remainder(int i) {
    List<double[][]> simplices =
        requireNonNull(remainders.get(i)).stream()
            .flatMap(region -> FaceChart.simplices(region).stream())
            .toList();
    double least = Math.max(1e3 * SLIVER, Math.min(0.3, Math.pow(turning(faces.get(i)), 2)));
    return simplices.isEmpty()
            || simplices.stream().mapToDouble(FacePortion::size).sum()
                <= least * FaceChart.size(charts.get(i).corners())
        ? Optional.empty()
        : Optional.of(faces.get(i).cut(new FacePortion(charts.get(i).corners(), simplices)));
  }

  private List<Face> facesOf(Face face, Map<Integer, List<Face>> changed) {
    return changed.computeIfAbsent(face.cell(), cell -> new ArrayList<>(mesh.cell(cell).faces()));
  }

  private int append(Face face, Map<Integer, List<Face>> changed) {
    facesOf(face, changed).add(face);
    return facesOf(face, changed).size() - 1;
  }
}
