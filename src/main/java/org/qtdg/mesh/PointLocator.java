package org.qtdg.mesh;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.qtdg.geometry.BoxTree;
import org.qtdg.geometry.Embedding;
import org.qtdg.geometry.Points;
import org.qtdg.geometry.Quadrature;

/** Finds the cells that hold a point. */
public final class PointLocator {
  /** A point this near a face, in reference coordinates, is on it: well above rounding error. */
  private static final double ON_FACE = 1e-8;

  /**
   * A cell that reaches less than this share of the way to a point cannot hold it. The rest of the
   * way is room for {@link #ON_FACE}.
   */
  private static final double BEHIND = 0.01;

  /** A point in the user's three coordinates, and the cells at it. */
  public record Located(double[] point, List<Integer> cells) {}

  private final Mesh mesh;
  private final Embedding embedding;

  /** For each box of the tree: its cell, and the position of its element in that cell. */
  private final int[] cells;

  private final int[] positions;

  /** For each cell, how far beyond it its polynomial still holds, in reference coordinates. */
  private final double[] slack;

  private final BoxTree tree;

  public PointLocator(Mesh mesh) {
    this(mesh, cell -> true);
  }

  /** Searches only the cells that pass a test. */
  public PointLocator(Mesh mesh, IntPredicate test) {
    this.mesh = mesh;
    embedding = mesh.embedding();
    slack = new double[mesh.cellCount()];
    Arrays.fill(slack, Face.TYPED);
    for (Face face : mesh.boundaryFaces()) {
      slack[face.cell()] = Math.max(slack[face.cell()], Face.TYPED + face.normalError() / 3);
    }
    CellTable table = mesh.table().cells;
    IntStream.Builder boxes = IntStream.builder();
    for (int cell = 0; cell < slack.length; cell++) {
      for (int k = test.test(cell) ? table.elementCount(cell) : 0; k > 0; k--) {
        boxes.add(cell);
      }
    }
    cells = boxes.build().toArray();
    positions = new int[cells.length];
    Arrays.setAll(positions, i -> i > 0 && cells[i] == cells[i - 1] ? positions[i - 1] + 1 : 0);
    tree =
        new BoxTree(
            mesh.dimension(),
            cells.length,
            i -> element(i).nodes,
            i -> slack[cells[i]] + (table.order(cells[i], positions[i]) > 1 ? 0.2 : 0));
  }

  private Element element(int box) {
    return mesh.table().cells.elements(cells[box]).get(positions[box]);
  }

  /**
   * The cells at a point in the user's three coordinates: several on a face or vertex, and none
   * outside. A point between a curved wall and its facets belongs to the nearest cell.
   */
  public List<Integer> cellsAt(double[] user) {
    double[][] own = embedding.toOwn(Points.single(user));
    double offPlane = Points.distance(user, Points.column(embedding.toUser(own), 0));
    double[] x = Points.column(own, 0);
    Set<Integer> holding = new TreeSet<>();
    List<Integer> nearest = List.of();
    double least = Double.POSITIVE_INFINITY;
    for (int i : tree.near(x)) {
      Element element = element(i);
      double excess = offPlane > Face.TYPED * element.diameter() ? Double.NaN : excess(element, x);
      if (excess <= ON_FACE) {
        holding.add(cells[i]);
      } else if (excess <= slack[cells[i]] && excess < least) {
        least = excess;
        nearest = List.of(cells[i]);
      }
    }
    return holding.isEmpty() ? nearest : List.copyOf(holding);
  }

  /**
   * As {@link #cellsAt}, but a point between a curved wall and its facets is projected onto the
   * facet if the cells there are too thin to reach it.
   */
  public Located locate(double[] user) {
    List<Integer> found = cellsAt(user);
    if (!found.isEmpty()) {
      return new Located(user, found);
    }
    double[] projection = projection(user);
    return new Located(projection, cellsAt(projection));
  }

  /** The nearest projection onto a boundary face within its bulge, or else the point itself. */
  private double[] projection(double[] user) {
    double[] x = Points.column(embedding.toOwn(Points.single(user)), 0);
    List<double[]> projections = new ArrayList<>();
    for (Face face : mesh.boundaryFaces()) {
      Quadrature middle = face.middle();
      double[] normal = Points.column(middle.normals(), 0);
      double[] offset = Points.plus(x, -1, Points.column(middle.x(), 0));
      double[] own = Points.plus(x, -Points.dot(offset, normal), normal);
      double[] projection = Points.column(embedding.toUser(Points.single(own)), 0);
      if (Points.distance(projection, user) <= face.wallDistance()
          && cellsAt(projection).contains(face.cell())) {
        projections.add(projection);
      }
    }
    return projections.stream()
        .min(Comparator.comparingDouble(projection -> Points.distance(projection, user)))
        .orElse(user);
  }

  /**
   * The elements that may meet a ray between two distances from its start, in the mesh's own
   * coordinates. The direction is a unit vector.
   */
  public List<Element> along(double[] start, double[] direction, double near, double far) {
    List<Element> found = new ArrayList<>();
    for (int i :
        tree.meeting(Points.plus(start, near, direction), Points.plus(start, far, direction))) {
      if (!mesh.table().cells.liesBehind(cells[i], start, direction, BEHIND * near)) {
        found.add(element(i));
      }
    }
    return found;
  }

  /** Whether a point in the mesh's own coordinates is in an element or on its faces. */
  public static boolean holds(Element element, double[] x) {
    return excess(element, x) <= ON_FACE;
  }

  private static double excess(Element element, double[] x) {
    Optional<double[]> reference = element.invert(x);
    return reference.isPresent() ? element.shape().excess(reference.get()) : Double.NaN;
  }
}
