package org.qtdg.mesh;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.qtdg.geometry.Points;
import org.qtdg.geometry.Quadrature;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.reference.ReferencePoints;

/**
 * Carries points across a glued gap onto the face on its other side, so that the gap has no width.
 */
final class GapProjection {
  /** A flat face takes one step, and a curved one gains a digit or so with each. */
  private static final int MOST_STEPS = 20;

  /** A step below this share of the face is rounding error. */
  private static final double SETTLED = 1e-12;

  private GapProjection() {}

  /** Where the lines through a rule's points, along its normals, meet the side of a face. */
  static double[][] onto(Face face, Quadrature rule) {
    int d = rule.x().length;
    if (d == 1) {
      return face.corners();
    }
    // The chord method, with the side's tangents at a point that lies inside any shape.
    double[] start = new double[d - 1];
    Arrays.fill(start, 1.0 / d);
    DMatrixRMaj directions = new DMatrixRMaj(d, d);
    for (int k = 0; k < d - 1; k++) {
      double[] step = Vectors.scaled(1.0 / d, Points.identity(d - 1)[k]);
      double[] chord =
          Points.plus(
              at(face, Points.plus(start, 1, step)), -1, at(face, Points.plus(start, -1, step)));
      for (int i = 0; i < d; i++) {
        directions.set(i, k, chord[i] * d / 2);
      }
    }
    double[][] x = Points.zeros(d, rule.size());
    for (int q = 0; q < rule.size(); q++) {
      double[] point = Points.column(rule.x(), q);
      for (int i = 0; i < d; i++) {
        directions.set(i, d - 1, rule.normals()[i][q]);
      }
      DMatrixRMaj change = new DMatrixRMaj(d, 1);
      double[] position = start;
      for (int step = 0; step < MOST_STEPS; step++) {
        CommonOps_DDRM.solve(
            directions, DMatrixRMaj.wrap(d, 1, Points.plus(point, -1, at(face, position))), change);
        double[] along = Arrays.copyOf(change.data, d - 1);
        position = Points.plus(position, 1, along);
        if (face.element().isAffine() || Vectors.largest(along) < SETTLED) {
          break;
        }
      }
      for (int i = 0; i < d; i++) {
        x[i][q] = point[i] - change.get(d - 1) * rule.normals()[i][q];
      }
    }
    return x;
  }

  /** The point of a face's side that has these reference coordinates. */
  private static double[] at(Face face, double[] position) {
    Element element = face.element();
    return Points.column(
        element.map(
            ReferencePoints.onSide(
                element.shape(), face.side(), Points.single(position), new double[1])),
        0);
  }
}
