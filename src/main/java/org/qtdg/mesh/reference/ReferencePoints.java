package org.qtdg.mesh.reference;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.qtdg.geometry.Points;

/** Points of a reference element, with weights if they are a rule, and cached shape functions. */
public final class ReferencePoints {
  private static final Map<Integer, ReferencePoints> KNOWN = new ConcurrentHashMap<>();

  /** Stands for the whole element, where a side is asked for. */
  public static final int INSIDE = -1;

  private final Shape shape;
  public final double[][] x;
  public final double[] weights;
  private final Map<Integer, double[][][]> tables = new ConcurrentHashMap<>(4);

  /** The points {@code x[axis][point]}. */
  public ReferencePoints(Shape shape, double[][] x) {
    this(shape, x, new double[x[0].length]);
  }

  ReferencePoints(Shape shape, double[][] x, double[] weights) {
    this.shape = shape;
    this.x = x;
    this.weights = weights;
  }

  /** A rule as exact as that of Gauss with n points in each direction, inside or on one side. */
  public static ReferencePoints gauss(Shape shape, int side, int n) {
    return known(shape, side, n);
  }

  /** The nodes of a lattice, inside or on one side. */
  public static ReferencePoints lattice(Shape shape, int side, int order) {
    return known(shape, side, -order);
  }

  private static ReferencePoints known(Shape shape, int side, int count) {
    Integer key = shape.key(count) * 8 + side + 1;
    ReferencePoints points = KNOWN.get(key);
    if (points == null) {
      Shape own = side == INSIDE ? shape : shape.sideShape(side);
      if (own == Shape.POINT) {
        points = new ReferencePoints(own, new double[0][], new double[] {1});
      } else {
        points =
            count > 0
                ? SymmetricRule.of(own, count).orElseGet(() -> collapsed(own, count))
                : new ReferencePoints(own, Lattice.coordinates(Lattice.of(own, -count), -count));
      }
      points = side == INSIDE ? points : points.onSide(shape, side);
      KNOWN.put(key, points);
    }
    return points;
  }

  /** The collapsed Gauss-Jacobi rule: each later coordinate t in a sum shrinks it by 1 - t. */
  private static ReferencePoints collapsed(Shape shape, int n) {
    int d = shape.dimension();
    double[][] x = new double[d][(int) Math.pow(n, d)];
    double[] weights = new double[x[0].length];
    Arrays.fill(weights, 1);
    for (int k = 0, period = 1; k < d; k++, period *= n) {
      int[] shrunk = shape.shrunkBy(k);
      GaussJacobi rule = GaussJacobi.of(n, shrunk.length);
      for (int q = 0; q < weights.length; q++) {
        x[k][q] = rule.points()[q / period % n];
        weights[q] *= rule.weights()[q / period % n];
        for (int j : shrunk) {
          x[j][q] *= 1 - x[k][q];
        }
      }
    }
    return new ReferencePoints(shape, x, weights);
  }

  /** A rule on a side, given in the side's own reference coordinates. */
  public static ReferencePoints onSide(Shape shape, int side, double[][] x, double[] weights) {
    return new ReferencePoints(shape.sideShape(side), x, weights).onSide(shape, side);
  }

  /**
   * The tensor product of a rule on [0, 1] in a box of the cube, collapsed onto the element or its
   * side.
   */
  public static ReferencePoints inBox(
      Shape shape, int side, double[] low, double[] high, ReferencePoints line) {
    Shape own = side == INSIDE ? shape : shape.sideShape(side);
    int n = line.size();
    double[][] x = Points.zeros(low.length, (int) Math.pow(n, low.length));
    double[] weights = new double[x[0].length];
    Arrays.fill(weights, 1);
    for (int k = 0, period = 1; k < x.length; k++, period *= n) {
      for (int q = 0; q < weights.length; q++) {
        x[k][q] = low[k] + (high[k] - low[k]) * line.x[0][q / period % n];
        weights[q] *= (high[k] - low[k]) * line.weights[q / period % n];
        for (int j : own.shrunkBy(k)) {
          x[j][q] *= 1 - x[k][q];
          weights[q] *= 1 - x[k][q];
        }
      }
    }
    ReferencePoints points = new ReferencePoints(own, x, weights);
    return side == INSIDE ? points : points.onSide(shape, side);
  }

  private ReferencePoints onSide(Shape whole, int side) {
    int[] corners = whole.sides()[side];
    double[][] y = new double[whole.dimension()][weights.length];
    for (int k = 0; k < y.length; k++) {
      int start = whole.vertices()[corners[0]][k];
      Arrays.fill(y[k], start);
      for (int j = 0; j < x.length; j++) {
        Points.add(
            y[k], whole.vertices()[corners[j == 0 ? 1 : corners.length - 1]][k] - start, x[j], 0);
      }
    }
    return new ReferencePoints(whole, y, weights);
  }

  public int size() {
    return weights.length;
  }

  /** The shape functions {@code [0][node][point]}, followed by their derivative along each axis. */
  public double[][][] table(int order) {
    double[][][] known = tables.get(order);
    return known != null ? known : tables.computeIfAbsent(order, this::tabulate);
  }

  private double[][][] tabulate(int order) {
    ShapeFunctions functions = ShapeFunctions.of(shape, order);
    double[][][] table = new double[1 + x.length][functions.count()][size()];
    for (int q = 0; q < size(); q++) {
      double[][] here = functions.at(Points.column(x, q));
      for (int k = 0; k < here.length; k++) {
        for (int i = 0; i < here[k].length; i++) {
          table[k][i][q] = here[k][i];
        }
      }
    }
    return table;
  }
}
