package org.qtdg.mesh;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.qtdg.base.Buckets;
import org.qtdg.base.Place;
import org.qtdg.base.UnionFind;
import org.qtdg.base.Warning;
import org.qtdg.geometry.Embedding;
import org.qtdg.geometry.Points;
import org.qtdg.geometry.Quadrature;
import org.qtdg.mesh.reference.ReferencePoints;

/**
 * The cells of the domain, ordered so that neighbours are near each other in the list. Its
 * coordinates are its own, one for each dimension; the embedding relates them to the user's.
 *
 * @param name the file, for messages
 * @param symmetry what solid it is a section of
 * @param groups all physical groups, of any dimension
 * @param marks for each group of points, and of curves in 3D, the user's three coordinates {@code
 *     [axis][point]} of its points, or of the two ends of one segment after another
 * @param motions those of the file's periodic links
 * @param warnings the doubts that arose while it was made
 */
public record Mesh(
    String name,
    Embedding embedding,
    Symmetry symmetry,
    List<Cell> cells,
    List<Group> groups,
    Map<Group, double[][]> marks,
    List<RigidMotion> motions,
    List<Warning> warnings) {

  public int dimension() {
    return embedding.dimension();
  }

  /** Whether x is a radius. */
  public boolean isRadial() {
    return symmetry != Symmetry.PLANE;
  }

  public Cell cell(int index) {
    return cells.get(index);
  }

  public Face twin(Face face) {
    return cell(face.neighbour()).faces().get(face.twin());
  }

  /** The faces that pass a test, in the order of their cells. */
  public List<Face> faces(Predicate<Face> test) {
    List<Face> found = new ArrayList<>();
    for (Cell cell : cells) {
      for (int k = 0; k < cell.faces().size(); k++) {
        if (test.test(cell.faces().get(k))) {
          found.add(cell.faces().get(k));
        }
      }
    }
    return found;
  }

  /** A rule for products of two polynomials of this degree. */
  public Quadrature quadrature(Cell cell, int degree) {
    List<Quadrature> parts = new ArrayList<>(cell.elements().size());
    for (Element element : cell.elements()) {
      parts.add(element.quadrature(degree + symmetry.power / 2));
    }
    return revolve(Quadrature.join(parts));
  }

  /**
   * A rule for products of two polynomials of this degree. Twins get the same points in the same
   * order.
   */
  public Quadrature quadrature(Face face, int degree) {
    if (face.leads()) {
      return revolve(face.quadrature(degree));
    }
    return fromTwin(face, quadrature(twin(face), degree));
  }

  /** The rule on some patches together. */
  public Quadrature quadrature(List<QuadraturePatch> patches, int degree) {
    return revolve(
        Quadrature.join(patches.stream().map(patch -> patch.quadrature(degree)).toList()));
  }

  /** The rule of a face that does not lead, made of that of its twin, which is used up. */
  public static Quadrature fromTwin(Face face, Quadrature theirs) {
    for (double[] component : theirs.normals()) {
      for (int q = 0; q < component.length; q++) {
        component[q] = -component[q];
      }
    }
    RigidMotion motion = face.motion();
    return motion == null
        ? theirs
        : new Quadrature(motion.move(theirs.x()), theirs.weights(), motion.turn(theirs.normals()));
  }

  public double volume() {
    return cells.stream().mapToDouble(cell -> quadrature(cell, 2).measure()).sum();
  }

  /** The points alone of a cell's rule. */
  public double[][] points(Cell cell, int degree) {
    List<double[][]> parts = new ArrayList<>(cell.elements().size());
    for (Element element : cell.elements()) {
      parts.add(
          element.map(ReferencePoints.gauss(element.shape(), ReferencePoints.INSIDE, degree + 1)));
    }
    return parts.size() == 1 ? parts.get(0) : Points.join(parts);
  }

  /** The least and the greatest of each of the user's three coordinates. */
  public double[][] bounds() {
    return Points.bounds(embedding.toUser(outline()));
  }

  /** The same in the mesh's own coordinates. */
  public double[][] ownBounds() {
    return Points.bounds(outline());
  }

  private double[][] outline() {
    return Points.join(
        faces(Face::isOutline).stream().map(face -> face.lattice(face.element().order())).toList());
  }

  private Quadrature revolve(Quadrature plane) {
    for (int q = 0; isRadial() && q < plane.size(); q++) {
      plane.weights()[q] *=
          symmetry.angle
              * Math.pow(Math.max(0, embedding.origin()[0] + plane.x()[0][q]), symmetry.power);
    }
    return plane;
  }

  /** Whether a face of an axisymmetric mesh lies on the axis, where it has no area. */
  public boolean isOnAxis(Face face) {
    return isRadial()
        && embedding.origin()[0] + face.centre()[0] < 1e-8 * face.element().diameter();
  }

  /** The diameter of a face; in one dimension, the length of the shorter cell beside it. */
  public double diameter(Face face) {
    if (dimension() > 1) {
      return Points.diameter((face.leads() ? face : twin(face)).corners());
    }
    return Math.min(
        face.element().diameter(), (face.isBoundary() ? face : twin(face)).element().diameter());
  }

  /** For each cell, itself and its neighbours, rising. */
  public int[][] adjacency() {
    int[][] graph = new int[cells.size()][];
    for (int i = 0; i < graph.length; i++) {
      List<Face> faces = cell(i).faces();
      int[] all = new int[faces.size() + 1];
      for (int k = 0; k < all.length; k++) {
        all[k] = k == faces.size() || faces.get(k).isBoundary() ? i : faces.get(k).neighbour();
      }
      graph[i] = Buckets.distinct(all);
    }
    return graph;
  }

  /** Which cells are connected through faces. */
  public UnionFind parts() {
    UnionFind parts = new UnionFind(cells.size());
    faces(face -> !face.isBoundary() && face.leads())
        .forEach(face -> parts.join(face.cell(), face.neighbour()));
    return parts;
  }

  /** A bound on the numbers of the vertices. */
  public int vertexBound() {
    int bound = 0;
    for (Cell cell : cells) {
      for (Element element : cell.elements()) {
        for (int vertex : element.vertices) {
          bound = Math.max(bound, vertex + 1);
        }
      }
    }
    return bound;
  }

  /** The centres of the cells, as {@code [axis][cell]}. */
  public double[][] centres() {
    double[][] x = new double[dimension()][cells.size()];
    for (int i = 0; i < cells.size(); i++) {
      double[] centre = cell(i).centre();
      for (int k = 0; k < x.length; k++) {
        x[k][i] = centre[k];
      }
    }
    return x;
  }

  /**
   * This mesh as the section of a solid of revolution; {@code place} is the setting that asks for
   * it.
   */
  public Mesh revolved(Symmetry other, Place place) {
    if (dimension() + other.power > 3 || embedding.axes()[0][0] != 1) {
      throw place.mistake(
          (other == Symmetry.SPHERICAL
                  ? "needs a 1D mesh along x, which is the radius. For a 2D section use mesh.axisymmetric"
                  : "needs a 2D mesh in the xy- or xz-plane, or a 1D mesh, with x as the radius")
              + ". Remove the key, or mesh a section.");
    }
    for (Face face : faces(Face::isBoundary)) {
      double[][] corners = face.corners();
      for (int v = 0; v < corners[0].length; v++) {
        if (embedding.origin()[0] + corners[0][v] < -1e-8 * face.element().diameter()) {
          throw place.mistake(
              "x is the radius, but the mesh reaches "
                  + embedding.describe(corners, v)
                  + ". Mesh only the half with x >= 0.");
        }
      }
    }
    return new Mesh(name, embedding, other, cells, groups, marks, motions, warnings);
  }

  /** This mesh with a new group, of the faces on its outline that pass a test. */
  public Mesh withGroup(Group group, Predicate<Face> test) {
    List<Group> all = Stream.concat(groups.stream(), Stream.of(group)).toList();
    Mesh marked =
        withFaces(
            face ->
                face.isOutline() && test.test(face)
                    ? face.labelled(face.label().with(List.of(group)))
                    : face);
    return new Mesh(name, embedding, symmetry, marked.cells, all, marks, motions, warnings);
  }

  /** This mesh with a new group, of the faces inside it that pass a test. */
  public Mesh withInnerGroup(Group group, Predicate<Face> test) {
    return withCells(
            cells.stream()
                .map(
                    cell ->
                        cell.faces().stream().noneMatch(test)
                            ? cell
                            : cell.with(
                                cell.faces().stream()
                                    .map(
                                        face ->
                                            test.test(face)
                                                ? face.labelled(face.label().with(List.of(group)))
                                                : face)
                                    .toList()))
                .toList())
        .withGroup(group, face -> false);
  }

  /**
   * Some of its cells, given rising. Faces to the others become boundary, and all keep their
   * positions.
   */
  public Mesh restricted(int[] kept) {
    List<Cell> some = new ArrayList<>();
    for (int cell : kept) {
      int index = some.size();
      some.add(
          cell(cell)
              .with(
                  cell(cell).faces().stream()
                      .map(
                          face -> {
                            int other =
                                face.isBoundary()
                                    ? -1
                                    : Arrays.binarySearch(kept, face.neighbour());
                            return face.isBoundary()
                                ? face.in(index)
                                : face.in(index)
                                    .joined(
                                        Math.max(-1, other),
                                        other < 0 ? -1 : face.twin(),
                                        other < 0 || face.leads(),
                                        null);
                          })
                      .toList()));
    }
    return kept.length == cells.size() ? this : withCells(some);
  }

  public Mesh warned(List<Warning> others) {
    return new Mesh(name, embedding, symmetry, cells, groups, marks, motions, List.copyOf(others));
  }

  public Mesh withFaces(UnaryOperator<Face> change) {
    List<Cell> changed = new ArrayList<>(cells.size());
    for (Cell cell : cells) {
      boolean outline = false;
      for (Face face : cell.faces()) {
        outline |= face.isOutline();
      }
      changed.add(outline ? cell.with(cell.faces().stream().map(change).toList()) : cell);
    }
    return withCells(changed);
  }

  public Mesh withCells(List<Cell> others) {
    return new Mesh(
        name, embedding, symmetry, List.copyOf(others), groups, marks, motions, warnings);
  }
}
