package org.qtdg.space;

import org.qtdg.expr.Monomials;
import org.qtdg.geometry.Frame;
import org.qtdg.linalg.Matrix;
import org.qtdg.linalg.dense.Lu;
import org.qtdg.linalg.dense.Scratch;
import org.qtdg.mesh.HatFunctions;
import org.qtdg.polynomial.MonomialTable;

/**
 * The {@link HatFunctions} of a cell as polynomials in its frame. On affine cells the fit is exact.
 */
public final class HatPolynomials {
  private HatPolynomials() {}

  /** A row of monomial coefficients for each function, by least squares. */
  public static Matrix fit(HatFunctions.Samples samples, Frame frame, Scratch scratch) {
    Monomials monomials = Monomials.of(frame.dimension(), samples.degree());
    int m = monomials.size();
    int points = samples.x()[0].length;
    Matrix table =
        MonomialTable.values(monomials, frame.toLocal(samples.x()), scratch.matrix(m, points));
    Matrix normal = scratch.zeros(m, m);
    Matrix fitted = scratch.zeros(samples.values().length, m);
    for (int a = 0; a < m; a++) {
      table.multiplyAdd(1, table.data, table.row(a), normal.data, normal.row(a));
    }
    Lu lu = new Lu(normal);
    for (int v = 0; v < fitted.rows; v++) {
      table.multiplyAdd(1, samples.values()[v], 0, fitted.data, fitted.row(v));
      lu.solve(fitted.data, fitted.row(v));
    }
    return fitted;
  }
}
