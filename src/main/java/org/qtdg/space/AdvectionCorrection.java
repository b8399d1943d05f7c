package org.qtdg.space;

import java.util.Arrays;
import org.qtdg.linalg.Matrix;
import org.qtdg.linalg.Vectors;
import org.qtdg.linalg.dense.Dense;
import org.qtdg.linalg.dense.Scratch;
import org.qtdg.polynomial.MonomialTable;

/**
 * By the scheme's rules and fluxes, integration by parts leaves the remainder
 *
 * <pre>  R(w) = integral over the faces of b w  -  integral of beta . grad w + w div beta.</pre>
 *
 * The velocity is balanced, so R(1) = 0. With a bar for the mean over the cell, the advection form
 * gets
 *
 * <pre>  ( R(u) bar v  -  bar u R(v)  -  R(u v) ) / 2.</pre>
 *
 * For u = 1 that is -R(v), which keeps constants. For v = 1 it is 0, which keeps the balance. For u
 * = v it is -R(u^2) / 2, which keeps the form stable.
 */
final class AdvectionCorrection {
  private AdvectionCorrection() {}

  /** Mends the form of -beta u . grad v, given those of u v div beta and of the mean of u v. */
  static void remove(
      Matrix advection,
      Matrix divergence,
      Matrix mass,
      CellData cell,
      Matrix traces,
      Scratch scratch) {
    int m = mass.rows;
    Matrix values = traces.columns(0, cell.boundary().size());
    double[] carried = Vectors.product(cell.boundary().weights(), cell.across());
    if (isRounding(advection, divergence, values, carried)) {
      return;
    }
    Matrix weighted = scratch.zeros(m, values.columns);
    for (int a = 0; a < m; a++) {
      MonomialTable.add(weighted.data, weighted.row(a), 1, carried, values.data, values.row(a));
    }
    Matrix r = Dense.abT(values, weighted, scratch.matrix(m, m));
    r.add(1, advection);
    r.add(1, scratch.matrix(m, m).assignTransposed(advection));
    r.add(-1, divergence);
    // What is left of R(1) counts as an even divergence.
    advection.add(cell.drains() ? -r.get(0, 0) : 0, mass);
    r.add(-r.get(0, 0), mass);
    for (int v = 0; v < m; v++) {
      for (int u = 0; u < m; u++) {
        advection.add(
            v, u, (r.get(0, u) * mass.get(0, v) - mass.get(0, u) * r.get(0, v) - r.get(v, u)) / 2);
      }
    }
  }

  /**
   * Whether R(v) vanishes for all v of the space, as it does for a smooth velocity at a high
   * degree.
   */
  private static boolean isRounding(
      Matrix advection, Matrix divergence, Matrix values, double[] carried) {
    double[] r = new double[values.rows];
    values.multiplyAdd(1, carried, 0, r, 0);
    Arrays.setAll(r, v -> r[v] + advection.get(v, 0) - divergence.get(v, 0));
    return Vectors.largest(r) < 4e-15 * Math.sqrt(carried.length) * Vectors.norm(carried);
  }
}
