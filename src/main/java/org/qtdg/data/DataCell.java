package org.qtdg.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.qtdg.base.Hot;
import org.qtdg.geometry.Points;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.reference.ReferencePoints;
import org.qtdg.mesh.reference.Shape;
import org.qtdg.reader.FieldElement;
import org.qtdg.reader.FieldView;

/** One cell of a field from a file. It maps points to its reference coordinates. */
final class DataCell {
  /** Newton's method converges in a few steps inside a cell, so this is a generous limit. */
  private static final int MAX_NEWTON_STEPS = 15;

  /** A Newton step below this is rounding, since reference coordinates are of order 1. */
  private static final double CONVERGED = 1e-13;

  /** A last step below this is accepted: it is the precision of data in single precision. */
  private static final double ACCEPTABLE = 1e-6;

  /** The margin of the quick tests, relative to the cell. It exceeds that of the exact test. */
  private static final double ROUNDING = 1e-9;

  final int index;
  private final FieldView view;
  private final FieldElement element;
  private final int[] nodes;

  /** The nodes {@code [node][axis]} relative to the first, which avoids cancellation. */
  private final double[][] x;

  private final double[] origin;
  private final double[] low = new double[3];
  private final double[] high = new double[3];
  private final double size;

  DataCell(FieldView view, int index) {
    this.view = view;
    this.index = index;
    element = view.elements()[index];
    nodes = view.cells().row(index);
    origin = Points.column(view.points(), nodes[0]);
    x = new double[nodes.length][];
    for (int i = 0; i < nodes.length; i++) {
      x[i] = new double[3];
      for (int k = 0; k < 3; k++) {
        x[i][k] = view.points()[k][nodes[i]] - origin[k];
        low[k] = x[i][k] < low[k] ? x[i][k] : low[k];
        high[k] = x[i][k] > high[k] ? x[i][k] : high[k];
      }
    }
    size = Points.distance(low, high);
  }

  /** The diagonal of its bounding box. */
  double size() {
    return size;
  }

  double[] extent() {
    return Points.plus(high, -1, low);
  }

  boolean isConstant() {
    return view.starts().length > 0 && element.values().count() == 1;
  }

  /** Whether a point is in its bounding box, up to rounding. */
  boolean boxContains(double[] point) {
    for (int k = 0; k < 3; k++) {
      double own = point[k] - origin[k];
      if (own < low[k] - ROUNDING * size || own > high[k] + ROUNDING * size) {
        return false;
      }
    }
    return true;
  }

  private boolean isStraightSimplex() {
    return !element.polytope() && nodes.length == element.shape().dimension() + 1;
  }

  /** The distance to a point, or else any number above a bound that the distance exceeds. */
  double distance(double[] point, double bound) {
    if (!isStraightSimplex()) {
      return nearest(point).distance();
    }
    double[] own = Points.plus(point, -1, origin);
    double least = Simplices.distanceBeyondSides(x, own);
    return least > bound
        ? least
        : Points.distance(Simplices.blend(x, Simplices.nearest(x, own)), own);
  }

  /** A quick test of containment, which is exact for a straight simplex and else true. */
  boolean mayContain(double[] point) {
    if (!isStraightSimplex()) {
      return true;
    }
    for (double weight : Simplices.weights(x, Points.plus(point, -1, origin))) {
      if (weight < -ROUNDING) {
        return false;
      }
    }
    return true;
  }

  double blend(double[] weights, int component) {
    boolean shared = view.starts().length == 0;
    int first = shared ? 0 : view.starts()[index];
    double[] values = view.values();
    double sum = 0;
    for (int i = 0; i < weights.length; i++) {
      sum += weights[i] * values[(shared ? nodes[i] : first + i) * view.components() + component];
    }
    return sum;
  }

  /** The integral over the cell of each node's shape function. */
  double[] nodeMeasures() {
    double[] measures = new double[nodes.length];
    if (element.polytope()) {
      for (int[][] piece : pieces()) {
        double[] weights = new double[piece.length];
        Arrays.fill(weights, 1.0 / piece.length);
        double[][] edges =
            Simplices.edges(Arrays.stream(piece).map(this::mean).toArray(double[][]::new));
        Vectors.add(
            measures, measure(edges) / (edges.length == 2 ? 2 : 6), table(piece, weights)[0]);
      }
      return measures;
    }
    ReferencePoints rule = ReferencePoints.gauss(element.shape(), ReferencePoints.INSIDE, 2);
    for (int q = 0; q < rule.size(); q++) {
      double[][] table = element.geometry().at(Points.column(rule.x, q));
      Vectors.add(measures, rule.weights[q] * measure(tangents(table)), table[0]);
    }
    return measures;
  }

  /** The length, area or volume that some vectors span, by Gram-Schmidt. It overwrites them. */
  static double measure(double[][] edges) {
    double product = 1;
    for (int i = 0; i < edges.length && product > 0; i++) {
      double square = Points.dot(edges[i], edges[i]);
      product *= Math.sqrt(square);
      for (int j = i + 1; j < edges.length; j++) {
        Vectors.add(edges[j], -Points.dot(edges[i], edges[j]) / square, edges[i]);
      }
    }
    return product;
  }

  /** Locates a point, which may be outside the cell. */
  CellLocation at(double[] point) {
    double[] own = Points.plus(point, -1, origin);
    return element.polytope()
        ? locateInPolytope(own, false)
        : invert(own, element.shape().centre(), MAX_NEWTON_STEPS);
  }

  /** Locates the point of the cell that is nearest to a given one. */
  CellLocation nearest(double[] point) {
    double[] own = Points.plus(point, -1, origin);
    if (element.polytope()) {
      return locateInPolytope(own, true);
    }
    Shape shape = element.shape();
    if (isStraightSimplex()) {
      double[] weights = Simplices.nearest(x, own);
      double[] onSide = new double[shape.dimension()];
      for (int i = 0; i < weights.length; i++) {
        for (int k = 0; k < onSide.length; k++) {
          onSide[k] += weights[i] * shape.vertices()[i][k];
        }
      }
      return invert(own, onSide, 0);
    }
    double[] reference = shape.centre();
    CellLocation inside = invert(own, reference, MAX_NEWTON_STEPS);
    if (inside.excess() <= 0 && (shape.dimension() < 3 || inside.isInside(ACCEPTABLE))) {
      return inside;
    }
    // Each round linearises the cell's map about the last reference point.
    reference = shape.centre();
    for (int round = 0; round < 3; round++) {
      reference = nearestOnBoundary(own, reference);
    }
    return invert(own, reference, 0);
  }

  /** Inverts the cell's map by Newton's method, and updates {@code reference} in place. */
  @Hot
  private CellLocation invert(double[] point, double[] reference, int most) {
    for (int step = 0; ; step++) {
      double[][] table = element.geometry().at(reference);
      double[] gap = Points.plus(point, -1, Simplices.blend(x, table[0]));
      double[][] dualBasis = Simplices.dualBasis(tangents(table));
      double[] move = new double[dualBasis.length];
      double length = 0;
      for (int k = 0; k < move.length; k++) {
        move[k] = Points.dot(dualBasis[k], gap);
        length += Math.abs(move[k]);
      }
      if (step == most || !(length > CONVERGED && length < 1e3)) {
        double excess =
            length < ACCEPTABLE ? element.shape().excess(reference) : Double.POSITIVE_INFINITY;
        table =
            element.values().equals(element.geometry()) ? table : element.values().at(reference);
        return new CellLocation(
            this, table, dualBasis, most == 0 ? 0 : excess, Math.sqrt(Points.dot(gap, gap)));
      }
      for (int k = 0; k < move.length; k++) {
        reference[k] += move[k];
      }
    }
  }

  private double[][] tangents(double[][] table) {
    double[][] tangents = new double[element.shape().dimension()][];
    for (int k = 0; k < tangents.length; k++) {
      tangents[k] = Simplices.blend(x, table[1 + k]);
    }
    return tangents;
  }

  private double[] nearestOnBoundary(double[] point, double[] about) {
    Shape shape = element.shape();
    double[][] table = element.geometry().at(about);
    double[][] tangents = tangents(table);
    double[] target = Points.plus(point, -1, Simplices.blend(x, table[0]));
    double[] best = about;
    double least = Double.POSITIVE_INFINITY;
    for (int[] side : shape.sides()) {
      for (int half = 0; half < (side.length == 4 ? 2 : 1); half++) {
        double[][] steps = new double[shape.dimension()][shape.dimension()];
        double[][] corners = new double[shape.dimension()][];
        for (int i = 0; i < steps.length; i++) {
          int[] vertex = shape.vertices()[side[i == 0 ? 0 : i + half]];
          for (int k = 0; k < steps.length; k++) {
            steps[i][k] = vertex[k] - about[k];
          }
          corners[i] = Simplices.blend(tangents, steps[i]);
        }
        double[] weights = Simplices.nearest(corners, target);
        double distance = Points.distance(Simplices.blend(corners, weights), target);
        if (distance < least) {
          least = distance;
          // Stay just inside, since a pyramid's shape functions are singular at its apex.
          double[] onSide = Points.plus(about, 1, Simplices.blend(steps, weights));
          best =
              Simplices.blend(
                  new double[][] {onSide, shape.centre()}, new double[] {1 - 1e-12, 1e-12});
        }
      }
    }
    return best;
  }

  /**
   * The simplices of a polytope, which join each edge to the mean of its face and to that of the
   * cell. Each corner is the mean of some nodes.
   */
  private List<int[][]> pieces() {
    int[] all = IntStream.range(0, nodes.length).toArray();
    List<int[][]> pieces = new ArrayList<>();
    if (element.shape().dimension() == 2) {
      for (int i : all) {
        pieces.add(new int[][] {all, {i}, {(i + 1) % all.length}});
      }
      return pieces;
    }
    int[] faces = view.faces().row(index);
    for (int at = 0; at < faces.length; at += faces[at] + 1) {
      int[] face = new int[faces[at]];
      for (int i = 0; i < face.length; i++) {
        while (nodes[face[i]] != faces[at + 1 + i]) {
          face[i]++;
        }
      }
      for (int i = 0; i < face.length; i++) {
        pieces.add(new int[][] {all, face, {face[i]}, {face[(i + 1) % face.length]}});
      }
    }
    return pieces;
  }

  private double[] mean(int[] some) {
    double[] mean = new double[3];
    for (int i : some) {
      for (int k = 0; k < 3; k++) {
        mean[k] += x[i][k] / some.length;
      }
    }
    return mean;
  }

  private CellLocation locateInPolytope(double[] point, boolean nearest) {
    List<int[][]> pieces = pieces();
    double[] centre = mean(pieces.get(0)[0]);
    double far = Double.POSITIVE_INFINITY;
    CellLocation best = new CellLocation(this, new double[1][1], new double[0][], far, far);
    for (int[][] piece : pieces) {
      double[][] corners = new double[piece.length][];
      for (int i = 0; i < corners.length; i++) {
        corners[i] = i == 0 ? centre : mean(piece[i]);
      }
      double[] weights =
          nearest ? Simplices.nearest(corners, point) : Simplices.weights(corners, point);
      double excess = Double.NEGATIVE_INFINITY;
      for (double weight : weights) {
        excess = Math.max(excess, -weight);
      }
      double distance = Points.distance(Simplices.blend(corners, weights), point);
      if (nearest ? distance < best.distance() : excess < best.excess()) {
        double[][] table = isConstant() ? element.values().at(point) : table(piece, weights);
        best =
            new CellLocation(
                this, table, Simplices.dualBasis(Simplices.edges(corners)), excess, distance);
        if (best.isInside(1e-12)) {
          break;
        }
      }
    }
    return best;
  }

  private double[][] table(int[][] piece, double[] weights) {
    double[][] table = new double[piece.length][nodes.length];
    for (int corner = 0; corner < piece.length; corner++) {
      for (int node : piece[corner]) {
        table[0][node] += weights[corner] / piece[corner].length;
        for (int k = 1; k < piece.length; k++) {
          table[k][node] += (corner == k ? 1.0 : corner == 0 ? -1.0 : 0.0) / piece[corner].length;
        }
      }
    }
    return table;
  }
}
