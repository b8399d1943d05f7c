package org.qtdg.space;

import java.util.Arrays;
import org.qtdg.expr.Monomials;
import org.qtdg.geometry.Frame;
import org.qtdg.geometry.Quadrature;
import org.qtdg.linalg.Matrix;
import org.qtdg.linalg.Vectors;
import org.qtdg.linalg.dense.Dense;
import org.qtdg.linalg.dense.Scratch;
import org.qtdg.polynomial.MonomialTable;
import org.qtdg.problem.Coefficients;

/**
 * The linear conditions C a = r on monomial coefficients a, one for each monomial of degree up to p
 * - 2.
 */
record TrefftzConstraints(Matrix c, double[] r) {

  /**
   * The quasi-Trefftz conditions: row i is the coefficient of monomial i in the Taylor series of L
   * v - f, where L v = div(-K grad v + beta v) + sigma v.
   */
  static TrefftzConstraints taylor(
      Coefficients series, Frame frame, Monomials monomials, Scratch scratch) {
    Matrix c = scratch.zeros(monomials.size(monomials.degree() - 2), monomials.size());
    for (TensorEntry entry : TensorEntry.of(series.diffusion(), frame)) {
      addTerm(c, monomials, entry.i(), -entry.factor(), entry.field(), entry.j());
    }
    double[][] velocity = frame.push(series.velocity());
    for (int k = 0; k < velocity.length; k++) {
      addTerm(c, monomials, k, 1, velocity[k], -1);
    }
    addTerm(c, monomials, -1, 1, series.reaction(), -1);
    return new TrefftzConstraints(c, Arrays.copyOf(series.source(), c.rows));
  }

  /** Adds d_outer (factor field d_inner v), where an axis of -1 means no derivative. */
  private static void addTerm(
      Matrix c, Monomials monomials, int outer, double factor, double[] field, int inner) {
    int highest = monomials.degree() - (outer < 0 ? 2 : 1);
    for (int s = 0, terms = monomials.size(highest); s < terms; s++) {
      if (field[s] == 0) {
        continue;
      }
      int[] times = monomials.products(s);
      // The monomial b is the one that d_inner v holds.
      for (int b = 0, end = monomials.size(highest - monomials.degreeOf(s)); b < end; b++) {
        int row = outer < 0 ? times[b] : monomials.lowered(outer)[times[b]];
        int column = inner < 0 ? b : monomials.products(monomials.linear(inner))[b];
        int powers =
            (outer < 0 ? 1 : monomials.exponents(outer)[times[b]])
                * (inner < 0 ? 1 : monomials.exponents(inner)[column]);
        c.add(row, column, powers * factor * field[s]);
      }
    }
  }

  /**
   * The embedded Trefftz conditions: row i is the integral of (L v - f) times monomial i. It is
   * taken by parts, so that no coefficient is differentiated.
   */
  static TrefftzConstraints moments(
      CellData cell, MonomialForms forms, Monomials monomials, Scratch scratch) {
    int count = monomials.size(monomials.degree() - 2);
    Quadrature boundary = cell.boundary();
    int points = boundary.size();
    Matrix values = forms.traces().columns(0, points);
    Matrix diffusive = forms.traces().columns(points, points);
    double[] advected = Vectors.product(boundary.weights(), cell.across());
    Matrix outflow = scratch.zeros(monomials.size(), points);
    for (int a = 0; a < outflow.rows; a++) {
      MonomialTable.add(
          outflow.data, outflow.row(a), -1, boundary.weights(), diffusive.data, diffusive.row(a));
      MonomialTable.add(outflow.data, outflow.row(a), 1, advected, values.data, values.row(a));
    }
    Matrix c = Dense.abT(values.rows(0, count), outflow, scratch.matrix(count, monomials.size()));
    c.add(1, forms.diffusion().rows(0, count));
    c.add(1, forms.transport().rows(0, count));
    return new TrefftzConstraints(c, Arrays.copyOf(forms.load(), count));
  }

  /**
   * With one more unknown t, as C a = r + t C e_0, so that a = e_0 and t = 1 meet it: the constants
   * are in the space. Where they are already, the direction is that of a constant source, {@code
   * one}.
   */
  TrefftzConstraints relaxed(double[] one, Scratch scratch) {
    double[] direction = new double[c.rows];
    Arrays.setAll(direction, i -> c.get(i, 0));
    double size = Vectors.largest(c.rows(0, 1).copy().data);
    direction = Vectors.largest(direction) > 1e-11 * size ? direction : Arrays.copyOf(one, c.rows);
    Matrix wider = scratch.matrix(c.rows, c.columns + 1);
    wider.columns(0, c.columns).assign(c);
    wider
        .columns(c.columns, 1)
        .assign(
            new Matrix(Vectors.scaled(-size / Vectors.largest(direction), direction), c.rows, 1));
    return new TrefftzConstraints(wider, r);
  }

  /**
   * Rows that span the null space, followed by a particular solution. QR is safe for any
   * coefficients.
   */
  Matrix solveByQr(Scratch scratch) {
    return Dense.solveUnderdetermined(c, r, scratch);
  }
}
