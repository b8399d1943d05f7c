package org.qtdg.post;

import org.qtdg.dg.Solution;
import org.qtdg.geometry.Quadrature;
import org.qtdg.linalg.Vectors;

/**
 * The distance from the exact solution.
 *
 * @param h1 the L2 norm of the cell-wise gradient of the error
 * @param max the greatest sampled error
 */
public record ErrorNorms(double l2, double h1, double max) implements java.io.Serializable {
  static final ErrorNorms NONE = new ErrorNorms(0, 0, 0);

  /** On one cell, given both solutions at the points of its rule and of its outline. */
  static ErrorNorms of(
      double[][] exact,
      Quadrature rule,
      Solution.Values values,
      double[] outline,
      double[] exactOutline) {

    Vectors.add(exact[0], -1, values.u());
    double h1 = 0;
    for (int k = 1; k < exact.length; k++) {
      Vectors.add(exact[k], -1, values.gradient()[k - 1]);
      h1 = Math.hypot(h1, rule.norm(exact[k]));
    }
    double max = Vectors.largest(exact[0]);
    for (int q = 0; q < outline.length; q++) {
      // An exact solution may have no value at a corner.
      max =
          Double.isFinite(exactOutline[q])
              ? Math.max(max, Math.abs(outline[q] - exactOutline[q]))
              : max;
    }
    return new ErrorNorms(rule.norm(exact[0]), h1, max);
  }

  /** Over the union of two sets of cells. */
  public ErrorNorms plus(ErrorNorms other) {
    return new ErrorNorms(
        Math.hypot(l2, other.l2), Math.hypot(h1, other.h1), Math.max(max, other.max));
  }
}
