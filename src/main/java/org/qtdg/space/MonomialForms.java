package org.qtdg.space;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.qtdg.expr.Monomials;
import org.qtdg.linalg.Vectors;
import org.qtdg.linalg.batch.Interleaving;
import org.qtdg.linalg.batch.MatrixBatch;
import org.qtdg.polynomial.Moments;
import org.qtdg.polynomial.MonomialTable;
import org.qtdg.problem.Coefficients;

/**
 * The integrals and traces of some cells in their monomials, from which those in any basis follow
 * by matrix products. Rows are test functions v and columns are trial functions u.
 *
 * @param mass the mean of u v
 * @param diffusion the integral of K grad u . grad v
 * @param transport the integral of -beta u . grad v + sigma u v
 * @param load one row, the integral of f v
 * @param values a row for each monomial, at the points of the faces
 * @param fluxes K grad u . n there
 */
public record MonomialForms(
    MatrixBatch mass,
    MatrixBatch diffusion,
    MatrixBatch transport,
    MatrixBatch load,
    MatrixBatch values,
    MatrixBatch fluxes) {

  static MonomialForms of(
      CellBatch batch, MatrixBatch xi, Monomials monomials, Moments moments, TermMaps terms) {
    Coefficients c = batch.inside();
    int[] cells = batch.cells();
    boolean remainder = batch.velocity().hasRemainder(cells[0]);
    double[] divergence =
        !remainder
            ? c.reaction()
            : Interleaving.merge(
                cells.length,
                lane ->
                    batch
                        .problem()
                        .material(cells[lane])
                        .divergence(
                            cells[lane],
                            Interleaving.lane(batch.volume().x(), lane, cells.length)));
    List<double[]> fields = new ArrayList<>(List.of(c.reaction(), c.source(), divergence));
    fields.addAll(List.of(c.diffusion()));
    fields.addAll(List.of(c.velocity()));
    // The moments of a constant are those of 1, which come first.
    List<double[]> varying =
        fields.stream().filter(field -> !isConstant(field)).distinct().toList();
    double[][] weighted = new double[varying.size() + 1][];
    Arrays.setAll(
        weighted,
        k ->
            k == 0
                ? batch.volume().weights()
                : Vectors.product(batch.volume().weights(), varying.get(k - 1)));
    MatrixBatch all = moments.of(batch.rows(weighted), xi);
    Function<double[], MatrixBatch> momentsOf =
        field ->
            varying.contains(field)
                ? all.row(1 + varying.indexOf(field))
                : all.row(0).scaled(field[0]);
    FrameCoefficients local = FrameCoefficients.of(c, momentsOf, batch.frames());

    double[] reciprocals = all.block(0, 0, 1, 1).values(0);
    Arrays.setAll(reciprocals, lane -> 1 / reciprocals[lane]);
    MatrixBatch mass = terms.reaction(all.row(0).scaled(reciprocals));
    MatrixBatch onFaces = batch.frames().toLocal(batch.boundary().rule().points().x());
    MatrixBatch values = MonomialTable.values(monomials, onFaces);
    MatrixBatch conormals = batch.boundary().conormals(batch.frames());
    MatrixBatch advection = terms.advection(local.velocity());
    if (remainder) {
      advection =
          AdvectionCorrection.apply(
              advection, momentsOf.apply(divergence), terms, mass, values, batch);
    }
    return new MonomialForms(
        mass,
        terms.diffusion(local.diffusion()),
        advection.plus(1, terms.reaction(local.reaction())),
        local.source().columns(0, monomials.size()),
        values,
        MonomialTable.derivatives(monomials, onFaces, values, conormals));
  }

  private static boolean isConstant(double[] field) {
    for (double value : field) {
      if (value != field[0]) {
        return false;
      }
    }
    return true;
  }
}
