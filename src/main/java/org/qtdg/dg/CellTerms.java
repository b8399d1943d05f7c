package org.qtdg.dg;

import java.util.Arrays;
import org.qtdg.expr.Monomials;
import org.qtdg.geometry.Points;
import org.qtdg.linalg.Matrix;
import org.qtdg.linalg.batch.MatrixBatch;
import org.qtdg.polynomial.MonomialTable;
import org.qtdg.problem.PointSources;
import org.qtdg.space.CellBatch;
import org.qtdg.space.CellBoundary;
import org.qtdg.space.LocalBases;

/**
 * The integrals of the weak form over some cells,
 *
 * <pre>  K grad u . grad v - beta u . grad v + sigma u v - f v,</pre>
 *
 * for the test functions v of a basis. The trial function u is one of them, or the particular
 * solution.
 */
record CellTerms(CellBatch batch, LocalBases spaces, MatrixBatch basis) {
  /** The diffusion term alone. */
  MatrixBatch energy() {

    return basis.times(spaces.forms().diffusion()).symmetricProduct(basis);
  }

  /** The terms of advection and reaction, with a row for each test function. */
  MatrixBatch transport() {
    return basis.times(spaces.forms().transport()).timesTransposed(basis);
  }

  /**
   * The integral of sigma u for each row of coefficients. The first monomial is 1, so the form
   * holds it.
   */
  MatrixBatch absorbed(MatrixBatch trial) {
    return spaces.forms().transport().row(0).timesTransposed(trial);
  }

  /**
   * For each cell, about the ratio of the greatest to the least stiffness of a linear function: the
   * square of its aspect ratio, if K is a scalar.
   */
  double[] anisotropy() {
    int d = batch.volume().x().length;
    MatrixBatch linear = spaces.forms().diffusion().block(1, 1, d, d);
    MatrixBatch factor = linear.cholesky(0);
    double[] traces = linear.traces();
    double[] ratios = new double[batch.lanes()];
    for (int lane = 0; lane < ratios.length; lane++) {
      for (int k = 0; k < d; k++) {
        ratios[lane] =
            Math.max(
                ratios[lane], traces[lane] / (factor.get(k, k, lane) * factor.get(k, k, lane)));
      }
    }
    return ratios;
  }

  double[] traceConstants(MatrixBatch energy) {
    CellBoundary faces = batch.boundary();
    double[] steepness =
        FaceSide.of(faces.rule().samples(), faces.coefficients(), faces.across(), batch.frames(), 0)
            .steepness();
    double[] reciprocals = new double[steepness.length];
    for (int q = 0; q < steepness.length; q++) {
      reciprocals[q] = steepness[q] >= Double.MIN_NORMAL ? 1 / steepness[q] : 0;
    }
    return TraceConstant.of(
        energy, basis.times(spaces.forms().fluxes()), faces.weighted(reciprocals));
  }

  /**
   * Returns the right-hand side as one row: the source integrals minus the cell terms of the
   * particular solution.
   */
  MatrixBatch rightHandSide(MatrixBatch sources) {
    return sources
        .plus(-1, spaces.particular().timesTransposed(spaces.forms().diffusion()))
        .plus(-1, spaces.particular().timesTransposed(spaces.forms().transport()))
        .timesTransposed(basis);
  }

  /**
   * The integral of f times each monomial, with the point sources, for which no polynomial can be a
   * particular solution.
   */
  MatrixBatch sources(Monomials monomials) {
    MatrixBatch load = spaces.forms().load();
    PointSources points = batch.problem().points();
    return Arrays.stream(batch.cells()).allMatch(cell -> points.in(cell).isEmpty())
        ? load
        : load.plus(1, MatrixBatch.of(batch.lanes(), lane -> atPoints(lane, monomials)));
  }

  private Matrix atPoints(int lane, Monomials monomials) {
    int cell = batch.cells()[lane];
    Matrix sum = new Matrix(1, monomials.size());
    // The fluid of an injecting well appears evenly over the cell, and so must what it brings.
    boolean even = batch.problem().velocities().wells(cell) > 0;
    for (PointSources.Source source : batch.problem().points().in(cell)) {
      MatrixBatch xi =
          MatrixBatch.ofRows(1, batch.frames().each()[lane].toLocal(Points.single(source.x())));
      sum.add(
          source.strength(),
          even
              ? spaces.forms().mass().row(0).lane(lane)
              : MonomialTable.values(monomials, xi).transposed().lane(0));
    }
    return sum;
  }
}
