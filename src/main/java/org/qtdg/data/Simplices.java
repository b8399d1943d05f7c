package org.qtdg.data;

import java.util.Arrays;
import org.qtdg.base.Hot;
import org.qtdg.geometry.Points;
import org.qtdg.linalg.Vectors;

/**
 * The geometry of segments, triangles and tetrahedra in space. Corners are {@code [corner][axis]}.
 */
final class Simplices {
  private Simplices() {}

  /** The dual basis of one to three tangents. It is not finite if they are dependent. */
  static double[][] dualBasis(double[][] t) {
    if (t.length < 2) {
      return t.length == 0 ? t : new double[][] {Vectors.scaled(1 / Points.dot(t[0], t[0]), t[0])};
    }
    double[] normal = cross(t[0], t[1], 1);
    double[] third = t.length == 3 ? t[2] : normal;
    double factor = 1 / Points.dot(normal, third);
    double[] first = cross(t[1], third, factor);
    double[] second = cross(third, t[0], factor);
    return t.length == 2
        ? new double[][] {first, second}
        : new double[][] {first, second, cross(t[0], t[1], factor)};
  }

  private static double[] cross(double[] a, double[] b, double factor) {
    return new double[] {
      factor * (a[1] * b[2] - a[2] * b[1]),
      factor * (a[2] * b[0] - a[0] * b[2]),
      factor * (a[0] * b[1] - a[1] * b[0])
    };
  }

  /** The edge vectors from the first corner to the others. */
  static double[][] edges(double[][] corners) {
    double[][] edges = new double[corners.length - 1][];
    for (int k = 0; k < edges.length; k++) {
      edges[k] = Points.plus(corners[k + 1], -1, corners[0]);
    }
    return edges;
  }

  /** The barycentric coordinates of a point's projection. */
  @Hot
  static double[] weights(double[][] corners, double[] x) {
    double[][] dualBasis = dualBasis(edges(corners));
    double[] offset = Points.plus(x, -1, corners[0]);
    double[] weights = new double[corners.length];
    weights[0] = 1;
    for (int k = 0; k < dualBasis.length; k++) {
      weights[k + 1] = Points.dot(dualBasis[k], offset);
      weights[0] -= weights[k + 1];
    }
    return weights;
  }

  /** How far a point is beyond the plane of any side, which is at most its distance. */
  static double distanceBeyondSides(double[][] corners, double[] x) {
    double[] offset = Points.plus(x, -1, corners[0]);
    double[] sum = new double[3];
    double most = 0;
    for (double[] gradient : dualBasis(edges(corners))) {
      most =
          Math.max(most, -Points.dot(gradient, offset) / Math.sqrt(Points.dot(gradient, gradient)));
      Vectors.add(sum, 1, gradient);
    }
    return Math.max(most, (Points.dot(sum, offset) - 1) / Math.sqrt(Points.dot(sum, sum)));
  }

  /** The barycentric coordinates of the simplex's nearest point to x. */
  static double[] nearest(double[][] corners, double[] x) {
    double[] weights = weights(corners, x);
    double[] best = weights;
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < corners.length; i++) {
      if (!(weights[i] >= 0)) {
        double[][] side = Arrays.copyOf(corners, corners.length - 1);
        System.arraycopy(corners, i + 1, side, i, side.length - i);
        double[] own = nearest(side, x);
        double distance = Points.distance(blend(side, own), x);
        if (distance < least) {
          least = distance;
          best = Arrays.copyOf(own, corners.length);
          best[i] = 0;
          System.arraycopy(own, i, best, i + 1, own.length - i);
        }
      }
    }
    return best;
  }

  @Hot
  static double[] blend(double[][] corners, double[] weights) {
    double[] x = new double[corners[0].length];
    for (int i = 0; i < corners.length; i++) {
      for (int k = 0; k < x.length; k++) {
        x[k] += weights[i] * corners[i][k];
      }
    }
    return x;
  }
}
