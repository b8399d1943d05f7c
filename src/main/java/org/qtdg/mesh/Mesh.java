package org.qtdg.mesh;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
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
 * @param symmetry the kind of solid that it is a section of
 * @param table the cells and their faces
 * @param groups all physical groups, of any dimension
 * @param marks for each group of points, and of curves in 3D, the user's three coordinates {@code
 *     [axis][point]} of its points, or of the two ends of one segment after another
 * @param motions the rigid motions of the file's periodic links
 * @param colours by the {@link Label#entity} of a face, its colour in a CAD file, as in {@code
 *     #ff8000}
 * @param warnings the warnings from building it
 */
public record Mesh(
    String name,
    Embedding embedding,
    Symmetry symmetry,
    FaceTable table,
    List<Group> groups,
    Map<Group, double[][]> marks,
    List<RigidMotion> motions,
    Map<Integer, String> colours,
    List<Warning> warnings) {

  public int dimension() {
    return embedding.dimension();
  }

  /** Whether one of its coordinates is a radius. */
  public boolean isRadial() {
    return symmetry != Symmetry.PLANE;
  }

  /** Which of its own coordinates runs along the radius, if it {@link #isRadial}. */
  public int radialAxis() {
    return symmetry == Symmetry.AXISYMMETRIC_ABOUT_X ? dimension() - 1 : 0;
  }

  /** The radius at a point in its own coordinates. */
  public double radius(double[] x) {
    return radiusAtOrigin() + x[radialAxis()];
  }

  private double radiusAtOrigin() {
    return Points.dot(embedding.origin(), embedding.axes()[radialAxis()]);
  }

  public int cellCount() {
    return table.cells.region.length;
  }

  public List<Cell> cells() {
    return new ListView<>(cellCount(), this::cell);
  }

  public Cell cell(int index) {
    return new Cell(table, index);
  }

  /** Whether some cell has several elements. */
  public boolean hasPolytope() {
    return IntStream.range(0, cellCount()).anyMatch(cell -> table.cells.elementCount(cell) > 1);
  }

  /**
   * One cell of each run of plain cells of one shape, and each other cell, with the number of cells
   * that it stands for.
   */
  public void forEachKind(ObjIntConsumer<Cell> action) {
    for (int first = 0, next = 1; first < cellCount(); next++) {
      if (next == cellCount() || !table.cells.areAlike(first, next)) {
        action.accept(cell(first), next - first);
        first = next;
      }
    }
  }

  /** The distinct sets of groups that cells are in, in the order of their first cells. */
  public List<List<Group>> regions() {
    return Collections.unmodifiableList(table.cells.regions);
  }

  /** The index of a cell's groups in {@link #regions}. */
  public int region(int cell) {
    return table.cells.region[cell];
  }

  /** The physical groups that a cell is in. */
  public List<Group> groups(int cell) {
    return table.cells.regions.get(region(cell));
  }

  public int faceCount(int cell) {
    return table.count(cell);
  }

  /** Face k of a cell. */
  public Face face(int cell, int k) {
    return table.get(cell, k);
  }

  /** The cell beyond face k of a cell, or -1 on the boundary. */
  public int neighbour(int cell, int k) {
    return table.neighbour(cell, k);
  }

  /** Whether face k of a cell {@link Face#leads}. */
  public boolean leads(int cell, int k) {
    return table.leads(cell, k);
  }

  /** The position of the twin of face k among the neighbour's faces, or -1 on the boundary. */
  public int twin(int cell, int k) {
    return table.twin(cell, k);
  }

  public Face twin(Face face) {
    return face(face.neighbour(), face.twin());
  }

  /** The position of a face among those of its cell. */
  public int position(Face face) {
    if (!face.isBoundary()) {
      return twin(face.neighbour(), face.twin());
    }
    return face.side() < faceCount(face.cell()) && face(face.cell(), face.side()).equals(face)
        ? face.side()
        : cell(face.cell()).faces().indexOf(face);
  }

  /** The faces without a neighbour. Like all lists of faces, it is in the order of their cells. */
  public List<Face> boundaryFaces() {
    return table.lists().boundary();
  }

  /** The boundary faces and the periodic ones. */
  public List<Face> outlineFaces() {
    return table.lists().outline();
  }

  /** The first face of the outline for each label object and region. */
  public List<Face> outlineSamples() {
    return table.lists().samples();
  }

  /** The faces that are in some group, from both sides. */
  public List<Face> labelledFaces() {
    return table.lists().labelled();
  }

  /**
   * The faces of the outline, and those inside that are in some group, from the side that leads.
   */
  public List<Face> outlineAndGroupFaces() {
    return table.lists().measured();
  }

  /** The faces between cells of different groups, from both sides. */
  public List<Face> facesBetweenRegions() {
    List<Face> found = new ArrayList<>();
    for (int cell = 0, count = regions().size() > 1 ? cellCount() : 0; cell < count; cell++) {
      for (int k = 0; k < faceCount(cell); k++) {
        if (neighbour(cell, k) >= 0 && region(neighbour(cell, k)) != region(cell)) {
          found.add(face(cell, k));
        }
      }
    }
    return found;
  }

  /** The faces that pass a test. It makes a view of every face, so prefer the lists above. */
  public List<Face> faces(Predicate<Face> test) {
    List<Face> found = new ArrayList<>();
    for (Cell cell : cells()) {
      for (Face face : cell.faces()) {
        if (test.test(face)) {
          found.add(face);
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

  /** The same on a face. Twins get matching points in the same order. */
  public Quadrature quadrature(Face face, int degree) {
    if (face.leads()) {
      return revolve(face.quadrature(degree));
    }
    Face twin = twin(face);
    return fromTwin(face, twin, quadrature(twin, degree));
  }

  /** The composite rule on some patches. */
  public Quadrature quadrature(List<QuadraturePatch> patches, int degree) {
    return revolve(
        Quadrature.join(patches.stream().map(patch -> patch.quadrature(degree)).toList()));
  }

  /**
   * The rule of a face, from that of its twin. The given normals are overwritten. Across a glued
   * gap, the points move onto the face itself.
   */
  public static Quadrature fromTwin(Face face, Face twin, Quadrature theirs) {
    for (double[] component : theirs.normals()) {
      for (int q = 0; q < component.length; q++) {
        component[q] = -component[q];
      }
    }
    RigidMotion motion = face.motion();
    FacePortion portion = (face.leads() ? face : twin).portion();
    if (motion == null && (theirs.x().length == 1 || (portion != null && portion.acrossGap()))) {
      return new Quadrature(GapProjection.onto(face, theirs), theirs.weights(), theirs.normals());
    }
    return motion == null
        ? theirs
        : new Quadrature(motion.move(theirs.x()), theirs.weights(), motion.turn(theirs.normals()));
  }

  /** The rule of a face as its twin sees it. The given one is left as it is. */
  public Quadrature onTwin(Face face, Quadrature rule) {
    double[][] normals = new double[rule.normals().length][];
    Arrays.setAll(normals, k -> rule.normals()[k].clone());
    return fromTwin(
        /* face= */ twin(face),
        /* twin= */ face,
        new Quadrature(rule.x(), rule.weights(), normals));
  }

  public double volume() {
    return cells().stream().mapToDouble(this::volume).sum();
  }

  /** The measure of a cell. One point gives it exactly on an affine element. */
  public double volume(Cell cell) {
    boolean affine = cell.elements().size() == 1 && cell.elements().get(0).isAffine();
    return quadrature(cell, affine && !isRadial() ? 0 : 2).measure();
  }

  /** The points of a cell's Gauss rule, without the weights. */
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
    return bounds(true);
  }

  /** The same in the mesh's own coordinates. */
  public double[][] ownBounds() {
    return bounds(false);
  }

  private double[][] bounds(boolean user) {
    double[][] bounds =
        table
            .lists()
            .bounds()
            .computeIfAbsent(
                user,
                key -> {
                  double[][] x =
                      Points.join(
                          outlineFaces().stream()
                              .map(face -> face.lattice(face.element().order()))
                              .toList());
                  return Points.bounds(user ? embedding.toUser(x) : x);
                });
    return new double[][] {bounds[0].clone(), bounds[1].clone()};
  }

  private Quadrature revolve(Quadrature plane) {
    for (int q = 0; isRadial() && q < plane.size(); q++) {
      plane.weights()[q] *=
          symmetry.angle
              * Math.pow(
                  Math.max(0, radiusAtOrigin() + plane.x()[radialAxis()][q]), symmetry.power);
    }
    return plane;
  }

  /** Whether a face of an axisymmetric mesh lies on the axis, where it has no area. */
  public boolean isOnAxis(Face face) {
    return isRadial() && radius(face.centre()) < 1e-8 * face.element().diameter();
  }

  /** The diameter of a face; in one dimension, the length of the shorter cell beside it. */
  public double diameter(Face face) {
    if (dimension() > 1) {
      return Points.diameter((face.leads() ? face : twin(face)).corners());
    }
    return Math.min(
        face.element().diameter(), (face.isBoundary() ? face : twin(face)).element().diameter());
  }

  /** For each cell, itself and its neighbours in ascending order. */
  public int[][] adjacency() {
    int[][] graph = new int[cellCount()][];
    for (int i = 0; i < graph.length; i++) {
      int[] all = new int[faceCount(i) + 1];
      for (int k = 0; k < all.length; k++) {
        all[k] = k == all.length - 1 || neighbour(i, k) < 0 ? i : neighbour(i, k);
      }
      graph[i] = Buckets.distinct(all);
    }
    return graph;
  }

  /** The connected components of the cells. */
  public UnionFind parts() {
    UnionFind parts = new UnionFind(cellCount());
    for (int cell = 0; cell < cellCount(); cell++) {
      for (int k = 0; k < faceCount(cell); k++) {
        if (neighbour(cell, k) >= 0 && leads(cell, k)) {
          parts.join(cell, neighbour(cell, k));
        }
      }
    }
    return parts;
  }

  /** One more than the greatest vertex number. */
  public int vertexBound() {
    return table.cells.vertexBound();
  }

  /** The centres of the cells, as {@code [axis][cell]}. */
  public double[][] centres() {
    double[][] x = new double[dimension()][cellCount()];
    for (int i = 0; i < cellCount(); i++) {
      double[] centre = cell(i).centre();
      for (int k = 0; k < x.length; k++) {
        x[k][i] = centre[k];
      }
    }
    return x;
  }

  /** This mesh as the section of a solid of revolution. Errors name the setting's place. */
  public Mesh revolved(Symmetry other, Place place) {
    boolean aboutX = other == Symmetry.AXISYMMETRIC_ABOUT_X;
    boolean alongX = embedding.axes()[0][0] == 1;
    if (dimension() + other.power > 3
        || (aboutX ? !embedding.aligned() || alongX != (dimension() == 2) : !alongX)) {
      throw place.mistake(
          (other == Symmetry.SPHERICAL
                  ? "needs a 1D mesh along x, which is the radius. For a 2D section use mesh.axisymmetric"
                  : aboutX
                      ? "needs a 2D mesh in the xy- or xz-plane, or a 1D mesh along y or z, since x is the axis"
                      : "needs a 2D mesh in the xy- or xz-plane, or a 1D mesh, with x as the radius")
              + ". Remove the key, or mesh a section.");
    }
    Mesh solid = new Mesh(name, embedding, other, table, groups, marks, motions, colours, warnings);
    String radius = !aboutX ? "x" : embedding.axes()[solid.radialAxis()][1] == 1 ? "y" : "z";
    for (Face face : boundaryFaces()) {
      double[][] corners = face.corners();
      for (int v = 0; v < corners[0].length; v++) {
        if (solid.radius(Points.column(corners, v)) < -1e-8 * face.element().diameter()) {
          throw place.mistake(
              radius
                  + " is the radius, but the mesh reaches "
                  + embedding.describe(corners, v)
                  + ". Mesh only the half with "
                  + radius
                  + " >= 0.");
        }
      }
    }
    return solid;
  }

  /** This mesh with a new group, which holds some of its faces. */
  public Mesh withGroup(Group group, List<Face> faces) {
    List<Group> all = Stream.concat(groups.stream(), Stream.of(group)).toList();
    Map<Label, Label> labels = new HashMap<>();
    Mesh marked =
        withFaces(
            faces,
            face ->
                face.labelled(
                    labels.computeIfAbsent(face.label(), label -> label.with(List.of(group)))));
    return new Mesh(
        name, embedding, symmetry, marked.table, all, marks, motions, colours, warnings);
  }

  /**
   * The mesh of some cells, given in ascending order. Faces to the others become boundary, and all
   * faces keep their positions.
   */
  public Mesh restricted(int[] kept) {
    if (kept.length == cellCount()) {
      return this;
    }
    List<Cell.Parts> some = new ArrayList<>();
    for (int cell : kept) {
      List<Face> faces = new ArrayList<>();
      for (Face face : cell(cell).faces()) {
        int other = Math.max(-1, Arrays.binarySearch(kept, face.neighbour()));
        Face moved = face.in(some.size());
        faces.add(
            face.isBoundary()
                ? moved
                : moved.joined(
                    other, other < 0 ? -1 : face.twin(), other < 0 || face.leads(), null));
      }
      some.add(cell(cell).with(faces));
    }
    return withCells(some);
  }

  /** This mesh with other warnings. */
  public Mesh warned(List<Warning> others) {
    return new Mesh(
        name, embedding, symmetry, table, groups, marks, motions, colours, List.copyOf(others));
  }

  /** This mesh with some of its faces changed. */
  public Mesh withFaces(Collection<Face> faces, UnaryOperator<Face> change) {
    FaceTable changed = new FaceTable(table);
    faces.forEach(face -> changed.set(position(face), change.apply(face)));
    return new Mesh(name, embedding, symmetry, changed, groups, marks, motions, colours, warnings);
  }

  /** This mesh with other cells. */
  public Mesh withCells(List<Cell.Parts> others) {
    int stride =
        others.stream().mapToInt(cell -> cell.elements().get(0).vertices.length).max().orElse(0);
    CellTable cells =
        new CellTable(table.cells.nodes, others.size(), stride, i -> others.get(i).groups());
    FaceTable faces = new FaceTable(cells, i -> others.get(i).faces().size());
    for (int i = 0; i < others.size(); i++) {
      cells.set(i, others.get(i).elements());
      for (int k = 0; k < faces.count(i); k++) {
        faces.set(k, others.get(i).faces().get(k));
      }
    }
    return new Mesh(name, embedding, symmetry, faces, groups, marks, motions, colours, warnings);
  }
}
