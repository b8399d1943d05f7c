package org.qtdg.mesh.reference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.qtdg.base.Hot;

/**
 * Lagrange functions on a product of simplices, which every shape but the pyramid is. By the
 * formula of Silvester (1969), each is the product, over the barycentric coordinates l, of
 * binomial(p l(x), p l(node)).
 */
final class SimplexProductFunctions implements ShapeFunctions {
  private final int order;
  private final int dimension;

  /** Each barycentric coordinate as its slopes, followed by its value at the origin. */
  private final List<int[]> forms = new ArrayList<>();

  /** p l(node), as {@code [node][form]}. */
  private final int[][] levels;

  SimplexProductFunctions(Shape shape, int order) {
    this.order = order;
    dimension = shape.dimension();
    for (int[] axes : shape.sums()) {
      int[] rest = new int[dimension + 1];
      rest[dimension] = 1;
      for (int k : axes) {
        int[] own = new int[dimension + 1];
        own[k] = 1;
        forms.add(own);
        rest[k] = -1;
      }
      forms.add(rest);
    }
    List<int[]> nodes = Lattice.of(shape, order);
    levels = new int[nodes.size()][forms.size()];
    for (int i = 0; i < levels.length; i++) {
      for (int f = 0; f < forms.size(); f++) {
        levels[i][f] = order * forms.get(f)[dimension];
        for (int k = 0; k < dimension; k++) {
          levels[i][f] += forms.get(f)[k] * nodes.get(i)[k];
        }
      }
    }
  }

  @Override
  public int count() {
    return levels.length;
  }

  @Override
  @Hot
  public double[][] at(double[] point) {
    double[][] table = new double[1 + dimension][levels.length];
    Arrays.fill(table[0], 1);
    double[] binomial = new double[order + 1];
    double[] slope = new double[order + 1];
    binomial[0] = 1;
    for (int f = 0; f < forms.size(); f++) {
      int[] form = forms.get(f);
      double t = order * form[dimension];
      for (int k = 0; k < dimension; k++) {
        t += order * form[k] * point[k];
      }
      for (int j = 1; j <= order; j++) {
        slope[j] = (slope[j - 1] * (t - j + 1) + order * binomial[j - 1]) / j;
        binomial[j] = binomial[j - 1] * (t - j + 1) / j;
      }
      for (int i = 0; i < levels.length; i++) {
        int j = levels[i][f];
        for (int k = 0; k < dimension; k++) {
          table[1 + k][i] = table[1 + k][i] * binomial[j] + table[0][i] * slope[j] * form[k];
        }
        table[0][i] *= binomial[j];
      }
    }
    return table;
  }
}
