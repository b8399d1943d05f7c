package org.qtdg.geometry;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import org.qtdg.base.Place;
import org.qtdg.base.Text;

/**
 * How the mesh's own coordinates sit in the user's space: x = origin + sum of own[k] axes[k]. A
 * planar or straight mesh may lie anywhere. One far from the user's origin gets its own, to keep
 * its digits.
 *
 * @param axes orthonormal vectors of three components, one for each dimension of the mesh
 * @param aligned whether they are axes of the user's, in their order
 */
public record Embedding(double[] origin, double[][] axes, boolean aligned) {
  /** How far from flat a mesh may be, relative to its size. Single-precision files must pass. */
  private static final double FLAT = 1e-6;

  /** The line, plane or space that holds the points {@code [axis][point]}, if there is one. */
  public static Optional<Embedding> fit(int dimension, double[][] x) {
    double[] low = new double[3];
    double[] extent = new double[3];
    for (int k = 0; k < 3; k++) {
      DoubleSummaryStatistics range = Arrays.stream(x[k]).summaryStatistics();
      low[k] = range.getMin();
      extent[k] = range.getMax() - low[k];
    }
    double[] sorted = extent.clone();
    Arrays.sort(sorted);
    double thickness = dimension == 3 ? -1 : sorted[2 - dimension];
    if (thickness > FLAT * sorted[2]
        || (dimension < 3 && thickness >= 1e-3 * sorted[3 - dimension])) {
      return oblique(dimension, x, sorted[2]);
    }
    double[][] axes = new double[dimension][3];
    for (int k = 0, own = 0; k < 3; k++) {
      if (extent[k] > thickness) {
        axes[own++][k] = 1;
        low[k] = Math.abs(low[k]) > 4 * extent[k] ? low[k] : 0;
      }
    }
    return Optional.of(new Embedding(low, axes, true));
  }

  /** Finds axes by Gram-Schmidt: each points to the node farthest from the span of the others. */
  private static Optional<Embedding> oblique(int dimension, double[][] x, double size) {
    double[] origin = Points.column(x, 0);
    double[][] axes = new double[dimension][];
    for (int k = 0; ; k++) {
      double[] farthest = new double[3];
      for (int i = 0; i < x[0].length; i++) {
        double[] rest = Points.plus(Points.column(x, i), -1, origin);
        for (int j = 0; j < 2 * k; j++) {
          rest = Points.plus(rest, -Points.dot(rest, axes[j % k]), axes[j % k]);
        }
        farthest = Points.dot(rest, rest) > Points.dot(farthest, farthest) ? rest : farthest;
      }
      double length = Math.sqrt(Points.dot(farthest, farthest));
      if (k == dimension) {
        return length <= FLAT * size
            ? Optional.of(new Embedding(origin, axes, false))
            : Optional.empty();
      }
      axes[k] = Points.plus(new double[3], length == 0 ? 0 : 1 / length, farthest);
    }
  }

  public int dimension() {
    return axes.length;
  }

  /** The user's three coordinates of the points {@code [axis][point]}. */
  public double[][] toUser(double[][] own) {
    return Points.transform(Points.transpose(axes), origin, own);
  }

  /** The user's three components of the vectors {@code [axis][point]}. */
  public double[][] vectorsToUser(double[][] own) {
    return Points.transform(Points.transpose(axes), new double[3], own);
  }

  /** Projects the user's points into the mesh's own coordinates. */
  public double[][] toOwn(double[][] user) {
    double[][] shifted = new double[3][user[0].length];
    for (int k = 0; k < 3; k++) {
      Points.add(shifted[k], 1, user[k], -origin[k]);
    }
    return Points.transform(axes, new double[axes.length], shifted);
  }

  /** Whether the user may give a point or vector with so many components. */
  public boolean accepts(int components) {
    return components == 3 || (aligned && components == dimension());
  }

  /** The numbers of components that {@link #accepts} takes, for messages. */
  public String accepted() {
    return aligned && dimension() < 3 ? dimension() + " (or 3, for x, y and z)" : "3";
  }

  /** The three coordinates of a point that the user gave at this place. */
  public double[] complete(double[] given, Place place) {
    if (!accepts(given.length)) {
      throw place.mistake(
          "a point of this "
              + dimension()
              + "D mesh needs "
              + accepted()
              + " coordinates, not "
              + given.length
              + ".");
    }
    if (given.length == 3) {
      return given;
    }
    double[] point = origin.clone();
    for (int k = 0; k < given.length; k++) {
      for (int i = 0; i < 3; i++) {
        point[i] = axes[k][i] == 1 ? given[k] : point[i];
      }
    }
    return point;
  }

  /** One of the points {@code [axis][point]} in the user's coordinates, for messages. */
  public String describe(double[][] own, int point) {
    return describe(Points.column(own, point));
  }

  public String describe(double[] own) {
    double[] user = Points.column(toUser(Points.single(own)), 0);
    int shown = 3;
    while (shown > dimension() && user[shown - 1] == 0) {
      shown--;
    }
    return Text.point(Arrays.copyOf(user, shown));
  }
}
