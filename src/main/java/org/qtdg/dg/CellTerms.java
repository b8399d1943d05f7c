package org.qtdg.dg;

import org.jspecify.annotations.Nullable;
import org.qtdg.expr.Monomials;
import org.qtdg.geometry.Points;
import org.qtdg.geometry.Quadrature;
import org.qtdg.linalg.Matrix;
import org.qtdg.linalg.Vectors;
import org.qtdg.linalg.dense.Dense;
import org.qtdg.linalg.dense.Scratch;
import org.qtdg.linalg.dense.Slabs;
import org.qtdg.mesh.HatFunctions;
import org.qtdg.polynomial.MonomialTable;
import org.qtdg.problem.PointSources;
import org.qtdg.space.CellData;
import org.qtdg.space.HatPolynomials;
import org.qtdg.space.LocalBasis;
import org.qtdg.space.LocalSpaces;
import org.qtdg.space.MonomialForms;

/**
 * All that one cell adds to the form by itself. Matrices have a column for each basis function, and
 * a last one for the particular solution.
 *
 * @param volume the cell term, with a row for each test function; its last column has the load
 *     taken off
 * @param hats the cell's part of the coarse space, if one is wanted
 * @param means the mean of each function, and so the unknowns of the projection of 1
 * @param sink the integral of sigma u for each column, with that of f taken off the last
 * @param withoutSeries whether it took the moment conditions in place of the Taylor ones
 */
record CellTerms(
    LocalBasis basis,
    Matrix volume,
    double[] means,
    double[] sink,
    double traceConstant,
    boolean withoutSeries,
    @Nullable Matrix hats) {

  /** Also fills in the traces. */
  static CellTerms of(
      int index,
      CellData cell,
      LocalSpaces spaces,
      @Nullable HatFunctions hats,
      Slabs slabs,
      Traces traces) {
    Scratch scratch = Scratch.reset();
    MonomialForms forms = spaces.forms(cell, scratch);
    LocalBasis basis = spaces.basis(index, cell, forms, scratch, slabs);
    int n = basis.size();
    // Only now, since no polynomial can be a particular solution for them.
    for (PointSources.Source source : cell.sources()) {
      if (cell.injects()) {
        // The fluid appears evenly over the cell, and so must what it brings.
        Vectors.add(
            forms.load(),
            0,
            source.strength(),
            forms.mass().data,
            forms.mass().row(0),
            forms.load().length);
        continue;
      }
      Matrix values =
          MonomialTable.values(
              Monomials.of(source.x().length, spaces.degree()),
              cell.frame().toLocal(Points.single(source.x())),
              scratch.matrix(forms.load().length, 1));
      Vectors.add(forms.load(), 0, source.strength(), values.data, 0, values.rows);
    }

    // K grad u . grad v - beta u . grad v + sigma u v - f v
    Matrix columns =
        scratch.matrix(forms.load().length, n + 1).assignTransposed(basis.coefficients());
    Matrix energy = project(forms.diffusion(), basis, columns, scratch);
    Matrix volume =
        cell.inside().transports() || cell.divergence().length > 0
            ? project(forms.transport(), basis, columns, scratch).copy()
            : new Matrix(n, n + 1);
    volume.add(1, energy);
    double[] load = new double[n];
    basis.functions().multiplyAdd(1, forms.load(), 0, load, 0);
    volume.columns(n, 1).add(-1, new Matrix(load, n, 1));

    // The first monomial is 1, so the first row of the transport form holds the integral of sigma
    // u.
    double[] sink = new double[n + 1];
    basis.coefficients().multiplyAdd(1, forms.transport().data, forms.transport().row(0), sink, 0);
    sink[n] -= forms.load()[0];

    double[] means = new double[n];
    basis.functions().multiplyAdd(1, forms.mass().data, forms.mass().row(0), means, 0);
    double constant =
        TraceConstant.of(
            energy.columns(0, n),
            traces.fill(forms.traces(), columns).columns(0, n),
            traces.all(),
            scratch);
    return new CellTerms(
        basis,
        volume,
        means,
        sink,
        constant,
        spaces.withoutSeries().contains(index),
        hats == null
            ? null
            : basis.project(
                HatPolynomials.fit(hats.sample(index, spaces.degree()), cell.frame(), scratch),
                forms.mass(),
                scratch));
  }

  /**
   * A form on monomials, as one on the test functions and the trial functions, which are the {@code
   * columns}.
   */
  private static Matrix project(Matrix form, LocalBasis basis, Matrix columns, Scratch scratch) {
    Matrix tried = Dense.ab(form, columns, scratch.matrix(form.rows, columns.columns));
    return Dense.ab(basis.functions(), tried, scratch.matrix(basis.size(), columns.columns));
  }

  /** The unknowns of the function nearest to u, in the mean. */
  double[] unknowns(double[] u, Quadrature rule, Monomials monomials) {
    Matrix table =
        MonomialTable.values(
            monomials,
            basis.frame().toLocal(rule.x()),
            Scratch.reset().matrix(monomials.size(), rule.size()));
    double[] moments = new double[table.rows];
    table.multiplyAdd(1 / rule.measure(), Vectors.product(rule.weights(), u), 0, moments, 0);
    double[] unknowns = new double[basis.size()];
    basis.functions().multiplyAdd(1, moments, 0, unknowns, 0);
    return unknowns;
  }
}
