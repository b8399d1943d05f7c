package org.qtdg.mesh;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qtdg.base.Hot;
import org.qtdg.geometry.Points;
import org.qtdg.geometry.Quadrature;
import org.qtdg.mesh.reference.Lattice;
import org.qtdg.mesh.reference.ReferencePoints;
import org.qtdg.mesh.reference.Shape;
import org.qtdg.mesh.reference.ShapeFunctions;

/** An element: the image of a reference shape under a Lagrange map of either orientation. */
public final class Element {
  private final Shape shape;
  private final int order;
  private final boolean affine;

  /** The coordinates {@code [axis][node]}, in the order of the {@link Lattice}. */
  public final double[][] nodes;

  /** The numbers of its vertices in the mesh. */
  public final int[] vertices;

  /** The sign of the Jacobian determinant. */
  public final int orientation;

  private final long tag;

  /** A high-order element that is straight is reduced to first order, which is cheaper. */
  public Element(Shape shape, int order, double[][] nodes, int[] vertices, long tag) {
    this.shape = shape;
    this.vertices = vertices;
    this.tag = tag;
    double[][] corners =
        order == 1 ? nodes : Points.select(nodes, IntStream.range(0, vertices.length).toArray());
    boolean straight =
        order == 1
            || coincide(
                map(
                    corners,
                    ReferencePoints.lattice(shape, ReferencePoints.INSIDE, order).table(1)[0],
                    true),
                nodes);
    this.order = straight ? 1 : order;
    this.nodes = straight ? corners : nodes;
    affine = straight && (shape.isSimplex() || coincide(parallelotope(shape, corners), corners));
    orientation =
        jacobian(ReferencePoints.gauss(shape, ReferencePoints.INSIDE, 1)).determinant(0) < 0
            ? -1
            : 1;
  }

  /** A first-order element whose properties a {@link CellTable} has kept. */
  Element(
      Shape shape, double[][] nodes, int[] vertices, long tag, boolean affine, int orientation) {
    this.shape = shape;
    this.nodes = nodes;
    this.vertices = vertices;
    this.tag = tag;
    this.affine = affine;
    this.orientation = orientation;
    order = 1;
  }

  /** Where the vertices would be if the map were affine. */
  private static double[][] parallelotope(Shape shape, double[][] corners) {
    double[][] x = Points.zeros(corners.length, shape.vertexCount());
    for (int i = 0; i < x.length; i++) {
      for (int v = 0; v < x[i].length; v++) {
        x[i][v] = corners[i][0];
        for (int k = 0; k < x.length; k++) {
          x[i][v] += shape.vertices()[v][k] * (corners[i][shape.axisVertex(k)] - corners[i][0]);
        }
      }
    }
    return x;
  }

  /** Whether two sets of points differ by rounding alone. */
  private static boolean coincide(double[][] a, double[][] b) {
    for (int k = 0; k < a.length; k++) {
      double largest = 0;
      double gap = 0;
      for (int i = 0; i < a[k].length; i++) {
        largest = Math.max(largest, Math.abs(b[k][i]));
        gap = Math.max(gap, Math.abs(a[k][i] - b[k][i]));
      }
      if (gap > 8 * Math.ulp(largest)) {
        return false;
      }
    }
    return true;
  }

  public Shape shape() {
    return shape;
  }

  public int order() {
    return order;
  }

  /** Whether the map turns the reference element inside out. */
  public boolean isMirrored() {
    return orientation < 0;
  }

  public boolean isAffine() {
    return affine;
  }

  /** Its number in the mesh file. */
  public long tag() {
    return tag;
  }

  /** The image of the middle of the reference element. */
  public double[] centre() {
    return order == 1
        ? Points.mean(nodes)
        : Points.column(map(ReferencePoints.gauss(shape, ReferencePoints.INSIDE, 1)), 0);
  }

  /** The points {@code [axis][point]}, each moved by this share of its way to the centre. */
  public double[][] towardsCentre(double[][] x, double share) {
    double[] centre = centre();
    double[][] moved = new double[x.length][];
    Arrays.setAll(moved, k -> Arrays.stream(x[k]).map(c -> c + share * (centre[k] - c)).toArray());
    return moved;
  }

  public double diameter() {
    return Points.diameter(nodes);
  }

  /** The images {@code [axis][point]} of reference points. */
  public double[][] map(ReferencePoints points) {
    return affine && shape.isSimplex()
        ? mapSimplex(points.x)
        : map(nodes, points.table(order)[0], true);
  }

  /** The shape functions of a straight simplex are its reference coordinates. */
  private double[][] mapSimplex(double[][] reference) {
    int d = nodes.length;
    double[][] x = new double[d][];
    for (int k = 0; k < d; k++) {
      double[] v = nodes[k];
      x[k] =
          combination(
              v[0],
              v[1] - v[0],
              reference[0],
              d > 1 ? v[2] - v[0] : 0,
              reference[d / 2],
              d > 2 ? v[3] - v[0] : 0,
              reference[d - 1]);
    }
    return x;
  }

  @Hot
  private static double[] combination(
      double constant, double a, double[] r, double b, double[] s, double c, double[] t) {
    double[] sum = new double[r.length];
    for (int q = 0; q < sum.length; q++) {
      sum[q] = a * r[q] + b * s[q] + c * t[q] + constant;
    }
    return sum;
  }

  /** Sums about the first node, so that a small element far from the origin keeps its digits. */
  private static double[][] map(double[][] nodes, double[][] functions, boolean position) {
    double[][] x = Points.zeros(nodes.length, functions[0].length);
    int last = functions.length - 1;
    for (int k = 0; k < x.length; k++) {
      for (int i = 1; i <= last; i++) {
        Points.add(
            x[k], nodes[k][i] - nodes[k][0], functions[i], position && i == last ? nodes[k][0] : 0);
      }
    }
    return x;
  }

  Jacobian jacobian(ReferencePoints points) {
    if (affine) {
      return constantJacobian();
    }
    int d = nodes.length;
    double[] entries = new double[points.size() * d * d];
    for (int j = 0; j < d; j++) {
      double[][] column = map(nodes, points.table(order)[1 + j], false);
      for (int i = 0; i < d; i++) {
        for (int q = 0; q < column[i].length; q++) {
          entries[(q * d + j) * d + i] = column[i][q];
        }
      }
    }
    return new Jacobian(d, entries);
  }

  private Jacobian constantJacobian() {
    int d = nodes.length;
    double[] entries = new double[d * d];
    for (int j = 0; j < d; j++) {
      int end = shape.axisVertex(j);
      for (int i = 0; i < d; i++) {
        entries[j * d + i] = nodes[i][end] - nodes[i][0];
      }
    }
    return new Jacobian(d, entries);
  }

  /**
   * The number of Gauss points per direction for products of two polynomials of this degree. The
   * rule is exact on straight elements. On curved ones it neglects the map's highest powers.
   */
  int ruleSize(int degree) {
    int exact = degree * order + (shape.dimension() * order + 1) / 2;
    return affine ? degree + 1 : Math.min(Math.max(exact, degree + 1), degree + 2 * order);
  }

  /** The least Jacobian determinant at these points, times the element's orientation. */
  public double leastDeterminant(ReferencePoints points) {
    Jacobian jacobian = jacobian(points);
    double least = Double.POSITIVE_INFINITY;
    for (int q = 0; q < jacobian.size(); q++) {
      least = Math.min(least, orientation * jacobian.determinant(q));
    }
    return least;
  }

  Quadrature quadrature(int degree) {
    ReferencePoints rule = ReferencePoints.gauss(shape, ReferencePoints.INSIDE, ruleSize(degree));
    return new Quadrature(map(rule), weights(rule), new double[0][]);
  }

  /** Maps points that are used only once. An affine map tabulates no shape functions for them. */
  public double[][] mapOnce(ReferencePoints points) {
    if (affine) {
      double[][] edges = Points.zeros(nodes.length, nodes.length);
      for (int i = 0; i < nodes.length; i++) {
        for (int j = 0; j < nodes.length; j++) {
          edges[i][j] = nodes[i][shape.axisVertex(j)] - nodes[i][0];
        }
      }
      return Points.transform(edges, Points.column(nodes, 0), points.x);
    }
    return map(points);
  }

  /** Maps a rule that is used only once. */
  Quadrature image(int side, ReferencePoints rule) {
    double[][] x = mapOnce(rule);
    return side == ReferencePoints.INSIDE
        ? new Quadrature(x, weights(rule), new double[0][])
        : onSide(side, rule, x);
  }

  private double[] weights(ReferencePoints rule) {
    Jacobian jacobian = jacobian(rule);
    double[] weights = new double[rule.size()];
    if (affine) {
      Points.add(weights, orientation * jacobian.determinant(0), rule.weights, 0);
    } else {
      Arrays.setAll(weights, q -> orientation * jacobian.determinant(q) * rule.weights[q]);
    }
    return weights;
  }

  Quadrature quadrature(int side, int degree) {
    return onSide(side, ReferencePoints.gauss(shape, side, ruleSize(degree)));
  }

  Quadrature onSide(int side, ReferencePoints points) {
    return onSide(side, points, map(points));
  }

  private Quadrature onSide(int side, ReferencePoints points, double[][] x) {
    Jacobian jacobian = jacobian(points);
    double[] weights = new double[points.size()];
    double[][] normals = Points.zeros(nodes.length, weights.length);
    double[] normal = new double[nodes.length];
    double area = 0;
    for (int q = 0; q < weights.length; q++) {
      area = q == 0 || !affine ? findNormal(side, jacobian, q, normal) : area;
      weights[q] = area * points.weights[q];
      for (int i = 0; i < normal.length; i++) {
        normals[i][q] = normal[i];
      }
    }
    return new Quadrature(x, weights, normals);
  }

  /**
   * Sets the unit normal at point q, and returns the ratio of areas there. By Nanson's formula, the
   * area vector is the cofactor matrix times that of the reference side.
   */
  private double findNormal(int side, Jacobian jacobian, int q, double[] normal) {
    double[] reference = shape.areaVector(side);
    double square = 0;
    for (int i = 0; i < normal.length; i++) {
      double sum = 0;
      for (int j = 0; j < normal.length; j++) {
        sum += reference[j] == 0 ? 0 : orientation * jacobian.cofactor(j, i, q) * reference[j];
      }
      normal[i] = sum;
      square += sum * sum;
    }
    double length = Math.sqrt(square);
    for (int i = 0; i < normal.length; i++) {
      normal[i] /= length;
    }
    return length;
  }

  /** The numbers of a side's vertices in the mesh. */
  public int[] sideVertices(int side) {
    int[] numbers = new int[shape.sides()[side].length];
    for (int i = 0; i < numbers.length; i++) {
      numbers[i] = vertices[shape.sides()[side][i]];
    }
    return numbers;
  }

  /** Whether a side has not collapsed to an edge or a point, as it may where vertices repeat. */
  public boolean hasArea(int side) {
    return shape.isSimplex() || Face.distinct(sideVertices(side)).length >= shape.dimension();
  }

  /** Finds the reference point of x by Newton's method, which may fail if x is far away. */
  Optional<double[]> invert(double[] x) {
    if (affine) {
      return Optional.of(constantJacobian().solve(Points.plus(x, -1, Points.column(nodes, 0))));
    }
    ShapeFunctions functions = ShapeFunctions.of(shape, order);
    int d = x.length;
    double[] reference = shape.centre();
    double before = Double.POSITIVE_INFINITY;
    for (int step = 0; step < 30; step++) {
      double[][] table = functions.at(reference);
      double[] entries = new double[d * d];
      double[] miss = new double[d];
      for (int i = 0; i < d; i++) {
        miss[i] = x[i] - nodes[i][0];
        for (int n = 1; n < nodes[i].length; n++) {
          double offset = nodes[i][n] - nodes[i][0];
          miss[i] -= table[0][n] * offset;
          for (int j = 0; j < d; j++) {
            entries[j * d + i] += table[1 + j][n] * offset;
          }
        }
      }
      double[] change = new Jacobian(d, entries).solve(miss);
      double size = Math.sqrt(Points.dot(change, change));
      reference = Points.plus(reference, Math.min(1, 0.5 / size), change);
      if (size < 1e-12 || (size < 1e-7 && size > before / 2)) {
        return Optional.of(reference);
      }
      before = size;
    }
    return Optional.empty();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof Element element
            && tag == element.tag
            && Arrays.equals(vertices, element.vertices)
            && Arrays.deepEquals(nodes, element.nodes));
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(vertices);
  }
}
