package org.qtdg.mesh;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import org.qtdg.geometry.BoxTree;
import org.qtdg.geometry.Embedding;
import org.qtdg.geometry.Points;
import org.qtdg.geometry.Quadrature;

/** Finds the cells that hold a point. */
public final class PointLocator {
  /** In reference coordinates, how near a face counts as on it. */
  private static final double ON_FACE = 1e-8;

  /** A point in the user's three coordinates, and the cells at it. */
  public record Located(double[] point, List<Integer> cells) {}

  private record Piece(int cell, Element element, double slack) {}

  private final Mesh mesh;
  private final Embedding embedding;
  private final List<Piece> pieces = new ArrayList<>();
  private final BoxTree tree;

  public PointLocator(Mesh mesh) {
    this(mesh, cell -> true);
  }

  /** For the cells that pass a test alone. */
  public PointLocator(Mesh mesh, IntPredicate test) {
    this.mesh = mesh;
    embedding = mesh.embedding();
    for (int i = 0; i < mesh.cells().size(); i++) {
      Cell cell = mesh.cell(i);
      if (test.test(i)) {
        // So far beyond a cell, in reference coordinates, its polynomial still holds.
        double slack = Face.TYPED;
        for (Face face : cell.faces()) {
          slack = Math.max(slack, Face.TYPED + (face.isBoundary() ? face.bend() / 3 : 0));
        }
        for (Element element : cell.elements()) {
          pieces.add(new Piece(i, element, slack));
        }
      }
    }
    tree =
        new BoxTree(
            mesh.dimension(),
            pieces.size(),
            i -> pieces.get(i).element.nodes,
            i -> pieces.get(i).slack + (pieces.get(i).element.order() > 1 ? 0.2 : 0));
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
      Piece piece = pieces.get(i);
      double excess =
          offPlane > Face.TYPED * piece.element.diameter() ? Double.NaN : excess(piece, x);
      if (excess <= ON_FACE) {
        holding.add(piece.cell);
      } else if (excess <= piece.slack && excess < least) {
        least = excess;
        nearest = List.of(piece.cell);
      }
    }
    return holding.isEmpty() ? nearest : List.copyOf(holding);
  }

  /**
   * As {@link #cellsAt}, but a point that may be on a true wall is moved to its foot on the face if
   * the cells, being thin or refined, do not reach out to it.
   */
  public Located locate(double[] user) {
    List<Integer> cells = cellsAt(user);
    if (!cells.isEmpty()) {
      return new Located(user, cells);
    }
    double[] foot = foot(user);
    return new Located(foot, cellsAt(foot));
  }

  /** The nearest such foot, or else the point itself. */
  private double[] foot(double[] user) {
    double[] x = Points.column(embedding.toOwn(Points.single(user)), 0);
    List<double[]> feet = new ArrayList<>();
    for (Face face : mesh.faces(Face::isBoundary)) {
      Quadrature middle = face.middle();
      double[] normal = Points.column(middle.normals(), 0);
      double[] offset = Points.plus(x, -1, Points.column(middle.x(), 0));
      double[] own = Points.plus(x, -Points.dot(offset, normal), normal);
      double[] foot = Points.column(embedding.toUser(Points.single(own)), 0);
      if (Points.distance(foot, user) <= face.bulge() && cellsAt(foot).contains(face.cell())) {
        feet.add(foot);
      }
    }
    return feet.stream()
        .min(Comparator.comparingDouble(foot -> Points.distance(foot, user)))
        .orElse(user);
  }

  /** Whether a point in the mesh's own coordinates is in an element that passes a test. */
  public boolean isCovered(double[] x, Predicate<Element> test) {
    for (int i : tree.near(x)) {
      if (test.test(pieces.get(i).element) && excess(pieces.get(i), x) <= ON_FACE) {
        return true;
      }
    }
    return false;
  }

  private static double excess(Piece piece, double[] x) {
    Optional<double[]> reference = piece.element.invert(x);
    return reference.isPresent() ? piece.element.shape().excess(reference.get()) : Double.NaN;
  }
}
