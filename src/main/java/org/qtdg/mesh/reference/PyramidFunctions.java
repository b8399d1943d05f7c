package org.qtdg.mesh.reference;

import java.util.Arrays;
import java.util.List;

/**
 * Lagrange functions on the pyramid, in the rational space of Bergot, Cohen and Durufle (2010).
 * With a = x / (1 - z) and b = y / (1 - z) it is spanned by a^i b^j (1 - z)^max(i, j) z^k, for
 * max(i, j) + k <= p.
 */
final class PyramidFunctions implements ShapeFunctions {
  /** The lattice nodes (i, j, k) serve as the exponents too. */
  private final List<int[]> modes;

  private final Interpolation nodal;

  PyramidFunctions(int order) {
    modes = Lattice.of(Shape.PYRAMID, order);
    nodal = new Interpolation(Lattice.coordinates(modes, order), node -> modesAt(node)[0]);
  }

  @Override
  public int count() {
    return modes.size();
  }

  @Override
  public double[][] at(double[] point) {
    return Arrays.stream(modesAt(point)).map(nodal::weights).toArray(double[][]::new);
  }

  /** The modes, with a, b and z centred for the sake of conditioning, and their derivatives. */
  private double[][] modesAt(double[] point) {
    double s = 1 - point[2];
    double a = Math.abs(s) < 1e-14 ? 0 : 2 * point[0] / s - 1;
    double b = Math.abs(s) < 1e-14 ? 0 : 2 * point[1] / s - 1;
    double c = 2 * point[2] - 1;
    double[][] table = new double[4][modes.size()];
    for (int n = 0; n < modes.size(); n++) {
      int i = modes.get(n)[0];
      int j = modes.get(n)[1];
      int k = modes.get(n)[2];
      int m = Math.max(i, j);
      double ab = Math.pow(a, i) * Math.pow(b, j);
      double da = slope(a, i) * Math.pow(b, j);
      double db = Math.pow(a, i) * slope(b, j);
      double lower = m == 0 ? 0 : Math.pow(s, m - 1) * Math.pow(c, k);
      table[0][n] = ab * Math.pow(s, m) * Math.pow(c, k);
      table[1][n] = 2 * da * lower;
      table[2][n] = 2 * db * lower;
      table[3][n] =
          (da * (a + 1) + db * (b + 1) - m * ab) * lower + 2 * ab * Math.pow(s, m) * slope(c, k);
    }
    return table;
  }

  private static double slope(double t, int power) {
    return power == 0 ? 0 : power * Math.pow(t, power - 1);
  }
}
