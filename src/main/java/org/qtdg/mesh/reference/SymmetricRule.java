package org.qtdg.mesh.reference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.qtdg.geometry.Points;

/**
 * Rules for triangles and tetrahedra that are exact to degree 2n - 1, as the collapsed Gauss rule
 * is with n points a direction, but need a quarter to a half fewer. Each row is an orbit: its
 * weight, then the barycentric coordinates of one point. They solve the moment equations, with
 * positive weights and all points inside.
 */
final class SymmetricRule {
  /** The rules from n = 3 on. The one for n = 4 is symmetric only under rotations. */
  private static final double[][][] TRIANGLE = {
    {
      {0.225, 1.0 / 3, 1.0 / 3, 1.0 / 3},
      {0.12593918054482717, 0.10128650732345636, 0.10128650732345636, 0.7974269853530873},
      {0.13239415278850622, 0.4701420641051151, 0.4701420641051151, 0.05971587178976978}
    },
    {
      {0.053034056314872534, 0.06238226509440212, 0.06751786707391613, 0.8700998678316817},
      {0.057550085569962925, 0.30472650086816716, 0.034324302945096925, 0.6609491961867359},
      {0.0877628174288921, 0.32150249385198193, 0.6232720494910915, 0.055225456656926575},
      {0.13498637401960578, 0.20644149867001615, 0.515842334353592, 0.2777161669763919}
    },
    {
      {0.09713579628279952, 1.0 / 3, 1.0 / 3, 1.0 / 3},
      {0.02557767565869802, 0.044729513394452705, 0.044729513394452705, 0.9105409732110946},
      {0.031334700227138634, 0.48968251919873784, 0.48968251919873784, 0.020634961602524315},
      {0.07964773892721028, 0.18820353561903286, 0.18820353561903286, 0.6235929287619343},
      {0.0778275410047744, 0.437089591492937, 0.437089591492937, 0.12582081701412595},
      {0.04328353937728942, 0.03683841205473633, 0.22196298916076562, 0.741198598784498}
    }
  };

  private static final double[][][] TETRAHEDRON = {
    {
      orbit(0.11268792571801593, 0.3108859192633006, 0.3108859192633006, 0.06734224221009821),
      orbit(0.07349304311636197, 0.09273525031089123, 0.09273525031089123, 0.7217942490673264),
      orbit(0.0425460207770814, 0.04550370412564957, 0.4544962958743504, 0.4544962958743504)
    },
    {
      orbit(0.09548528946413096, 0.25, 0.25, 0.25),
      orbit(0.042329581209966896, 0.31570114977820285, 0.31570114977820285, 0.05289655066539145),
      orbit(0.031896927832857566, 0.050489822598396364, 0.44951017740160365, 0.44951017740160365),
      orbit(0.008110770829903366, 0.021265472541483327, 0.146638813818485, 0.8108302410985484),
      orbit(0.03720713072833464, 0.18883383102600115, 0.5751716375869997, 0.047160700360997954)
    }
  };

  private SymmetricRule() {}

  /** In each orbit of the tetrahedron, the first two barycentric coordinates are equal. */
  private static double[] orbit(double weight, double a, double b, double c) {
    return new double[] {weight, a, a, b, c};
  }

  /** The rule of degree 2n - 1, or empty if none is tabulated. */
  static Optional<ReferencePoints> of(Shape shape, int n) {
    double[][][] known =
        shape == Shape.TRIANGLE
            ? TRIANGLE
            : shape == Shape.TETRAHEDRON ? TETRAHEDRON : new double[0][][];
    if (n < 3 || n - 3 >= known.length) {
      return Optional.empty();
    }
    int d = shape.dimension();
    List<double[]> points = new ArrayList<>();
    for (double[] orbit : known[n - 3]) {
      for (int turn = 0; turn <= d && d == 2 && n == 4; turn++) {
        points.add(new double[] {orbit[0], orbit[1 + turn], orbit[1 + (turn + 1) % 3]});
      }
      if (d != 2 || n != 4) {
        permute(orbit, 1, points);
      }
    }
    double[][] columns = Points.transpose(points.toArray(double[][]::new));
    return Optional.of(
        new ReferencePoints(
            shape,
            Points.range(columns, 1, d + 1),
            Points.plus(new double[points.size()], d == 2 ? 1.0 / 2 : 1.0 / 6, columns[0])));
  }

  /** Adds each distinct permutation of a row's entries from index {@code first} on. */
  private static void permute(double[] row, int first, List<double[]> found) {
    if (first == row.length && found.stream().noneMatch(other -> Arrays.equals(other, row))) {
      found.add(row);
    }
    for (int k = first; k < row.length; k++) {
      double[] swapped = row.clone();
      swapped[first] = row[k];
      swapped[k] = row[first];
      permute(swapped, first + 1, found);
    }
  }
}
