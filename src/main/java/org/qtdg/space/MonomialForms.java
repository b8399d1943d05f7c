package org.qtdg.space;

import java.util.Arrays;
import java.util.List;
import org.qtdg.base.Hot;
import org.qtdg.expr.Monomials;
import org.qtdg.geometry.Frame;
import org.qtdg.geometry.Quadrature;
import org.qtdg.linalg.Matrix;
import org.qtdg.linalg.dense.Scratch;
import org.qtdg.polynomial.MonomialTable;
import org.qtdg.problem.Coefficients;

/**
 * A cell's integrals and traces in its monomials, from which those in any basis follow by matrix
 * products. Rows are test functions v and columns are trial functions u. The matrices are scratch.
 *
 * @param mass the mean of u v
 * @param diffusion the integral of K grad u . grad v
 * @param transport the integral of -beta u . grad v + sigma u v
 * @param load the integral of f v
 * @param traces a row for each monomial: its values at the points of the faces, then K grad u . n
 *     there
 */
public record MonomialForms(
    Matrix mass, Matrix diffusion, Matrix transport, double[] load, Matrix traces) {

  /** A product of monomials is a monomial, so each entry is a moment of a coefficient. */
  static MonomialForms of(CellData cell, Monomials monomials, Moments moments, Scratch scratch) {
    Frame frame = cell.frame();
    Coefficients c = cell.inside();
    List<TensorEntry> tensor = TensorEntry.of(c.diffusion(), frame);
    double[][] velocity = frame.push(c.velocity());
    FieldMoments of = new FieldMoments(cell.volume().size());
    tensor.forEach(entry -> of.want(entry.field()));
    for (double[] component : velocity) {
      of.want(component);
    }
    of.want(c.reaction());
    of.want(c.source());
    boolean remainder = cell.divergence().length > 0;
    if (remainder) {
      of.want(cell.divergence());
    }
    of.compute(moments, frame.toLocal(cell.volume().x()), cell.volume().weights(), scratch);

    int m = monomials.size();
    Gather gather = new Gather(monomials, moments.monomials());
    Matrix mass = scratch.zeros(m, m);
    gather.add(mass, Gather.VALUE, Gather.VALUE, 1 / cell.volume().measure(), of.unit());
    Matrix diffusion = scratch.zeros(m, m);
    for (TensorEntry entry : tensor) {
      gather.add(diffusion, entry.i(), entry.j(), entry.factor(), of.get(entry.field()));
    }
    Matrix transport = scratch.zeros(m, m);
    for (int k = 0; k < velocity.length; k++) {
      gather.add(transport, k, Gather.VALUE, -1, of.get(velocity[k]));
    }
    Matrix traces = traces(cell, monomials, scratch);
    if (remainder) {
      Matrix divergence = scratch.zeros(m, m);
      gather.add(divergence, Gather.VALUE, Gather.VALUE, 1, of.get(cell.divergence()));
      AdvectionCorrection.remove(transport, divergence, mass, cell, traces, scratch);
    }
    gather.add(transport, Gather.VALUE, Gather.VALUE, 1, of.get(c.reaction()));
    return new MonomialForms(
        mass, diffusion, transport, Arrays.copyOf(of.get(c.source()), m), traces);
  }

  /** The {@link #traces()} alone. */
  public static Matrix traces(CellData cell, Monomials monomials, Scratch scratch) {
    Quadrature boundary = cell.boundary();
    int points = boundary.size();
    Matrix traces = scratch.matrix(monomials.size(), 2 * points);
    Matrix values =
        MonomialTable.values(
            monomials, cell.frame().toLocal(boundary.x()), traces.columns(0, points));
    double[][] conormal = cell.frame().push(cell.onBoundary().diffuse(boundary.normals()));
    MonomialTable.derivatives(monomials, values, conormal, traces.columns(points, points));
    return traces;
  }

  /** Fills matrices from moments. */
  private record Gather(Monomials basis, Monomials products) {
    /** In place of an axis: the function itself, and not a derivative. */
    static final int VALUE = -1;

    /** Adds factor times the integral of the field, the i-th derivative of v, and the j-th of u. */
    void add(Matrix form, int i, int j, double factor, double[] moments) {
      for (int a = 0; a < basis.size() && moments.length > 0; a++) {
        double test = i == VALUE ? 1 : basis.exponents(i)[a];
        if (test != 0) {
          int[] product = products.products(i == VALUE ? a : basis.lowered(i)[a]);
          if (j == VALUE) {
            addValues(form.data, form.row(a), factor * test, moments, product, basis.size());
          } else {
            addSlopes(
                form.data,
                form.row(a),
                factor * test,
                moments,
                product,
                basis.products(basis.linear(j)),
                basis.exponents(j));
          }
        }
      }
    }

    @Hot
    private static void addValues(
        double[] form, int row, double factor, double[] moments, int[] product, int count) {
      for (int b = 0; b < count; b++) {
        form[row + b] += factor * moments[product[b]];
      }
    }

    @Hot
    private static void addSlopes(
        double[] form,
        int row,
        double factor,
        double[] moments,
        int[] product,
        int[] raised,
        int[] power) {
      for (int b = 0; b < raised.length; b++) {
        form[row + raised[b]] += factor * (power[b] + 1) * moments[product[b]];
      }
    }
  }
}
