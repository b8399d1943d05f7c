package org.qtdg.mesh;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.qtdg.geometry.Points;
import org.qtdg.mesh.reference.ReferencePoints;
import org.qtdg.mesh.reference.Shape;

/**
 * A part of an element's side, given in flat coordinates (a chart) through the side's corners.
 *
 * @param corners the side's corners in the chart, as {@code [corner][axis]}
 * @param simplices segments or triangles in the chart, each as {@code [vertex][axis]}
 * @param acrossGap whether it is glued to a face that may lie some way off
 */
public record FacePortion(double[][] corners, List<double[][]> simplices, boolean acrossGap) {
  public FacePortion(double[][] corners, List<double[][]> simplices) {
    this(corners, simplices, false);
  }

  /** A Gauss rule with n points in each direction of each simplex. */
  ReferencePoints rule(Face face, int n) {
    int d = corners[0].length;
    ReferencePoints unit =
        ReferencePoints.gauss(d == 1 ? Shape.SEGMENT : Shape.TRIANGLE, ReferencePoints.INSIDE, n);
    double[][] x = Points.zeros(d, unit.size() * simplices.size());
    double[] weights = new double[x[0].length];
    for (int i = 0; i < weights.length; i++) {
      double[][] simplex = simplices.get(i / unit.size());
      double[] point = simplex[0];
      for (int k = 0; k < d; k++) {
        point =
            Points.plus(
                point, unit.x[k][i % unit.size()], Points.plus(simplex[k + 1], -1, simplex[0]));
      }
      double[] lifted = reference(point);
      for (int k = 0; k < d; k++) {
        x[k][i] = lifted[k];
      }
      weights[i] = unit.weights[i % unit.size()] * size(simplex) / lifted[d];
    }
    return ReferencePoints.onSide(face.element().shape(), face.side(), x, weights);
  }

  /** A one-point rule: the middle of the largest simplex, with the weight of the whole portion. */
  ReferencePoints middle(Face face) {
    double[][] largest = Collections.max(simplices, Comparator.comparingDouble(FacePortion::size));
    ReferencePoints middle = new FacePortion(corners, List.<double[][]>of(largest)).rule(face, 1);
    middle.weights[0] *= simplices.stream().mapToDouble(FacePortion::size).sum() / size(largest);
    return middle;
  }

  /** The point of a face, which may be curved, that lies over a point of a chart of its corners. */
  public static double[] lift(Face face, double[][] corners, double[] point) {
    double[] own =
        Arrays.copyOf(new FacePortion(corners, List.of()).reference(point), point.length);
    return Points.column(
        face.element()
            .map(
                ReferencePoints.onSide(
                    face.element().shape(), face.side(), Points.single(own), new double[1])),
        0);
  }

  /** The length of a segment, or twice the area of a triangle. */
  public static double size(double[][] simplex) {
    double[] a = Points.plus(simplex[1], -1, simplex[0]);
    return Math.abs(a.length == 1 ? a[0] : cross(a, Points.plus(simplex[2], -1, simplex[0])));
  }

  public static double cross(double[] a, double[] b) {
    return a[0] * b[1] - a[1] * b[0];
  }

  /** The reference coordinates of a point of the chart, followed by the Jacobian there. */
  private double[] reference(double[] point) {
    double[] a = Points.plus(corners[1], -1, corners[0]);
    double[] offset = Points.plus(point, -1, corners[0]);
    if (point.length == 1) {
      return new double[] {offset[0] / a[0], Math.abs(a[0])};
    }
    double[] b = Points.plus(corners[corners.length - 1], -1, corners[0]);
    double[] twist =
        corners.length == 3
            ? new double[2]
            : Points.plus(Points.plus(corners[2], -1, corners[1]), -1, b);
    // Newton's method for offset = s a + t b + s t twist. It starts in the middle, since a corner
    // may be collapsed.
    double[] st = {0.5, 0.5, 0};
    for (int step = 0; step < (corners.length == 3 ? 1 : 8); step++) {
      double[] alongS = Points.plus(a, st[1], twist);
      double[] alongT = Points.plus(b, st[0], twist);
      double[] miss = Points.plus(Points.plus(offset, -st[0], alongS), -st[1], b);
      double jacobian = cross(alongS, alongT);
      st =
          new double[] {
            st[0] + cross(miss, alongT) / jacobian,
            st[1] + cross(alongS, miss) / jacobian,
            Math.abs(jacobian)
          };
    }
    return st;
  }
}
