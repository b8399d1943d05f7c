package org.qtdg.space;

import java.util.Arrays;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qtdg.expr.Monomials;
import org.qtdg.geometry.Frame;
import org.qtdg.linalg.Matrix;
import org.qtdg.linalg.Vectors;
import org.qtdg.linalg.batch.MatrixBatch;
import org.qtdg.mesh.Mesh;
import org.qtdg.polynomial.Moments;
import org.qtdg.problem.Coefficients;

/**
 * Builds the {@link LocalBases} of one kind and degree. Different batches may be built on different
 * threads.
 */
public final class BasisBuilder {
  private final Mesh mesh;

  private final SpaceKind kind;
  private final boolean withConstant;
  private final Monomials monomials;
  private final Moments moments;
  private final TermMaps weak;
  private final TermMaps strong;
  private final Recurrence recurrence;
  private final TaylorExpansion expansion;

  /**
   * {@code withConstant} adds one function to a Trefftz space, after which it holds the constants.
   */
  public BasisBuilder(Mesh mesh, SpaceKind kind, int degree, boolean withConstant) {
    this.mesh = mesh;
    this.kind = degree < 2 ? SpaceKind.POLYNOMIAL : kind;
    this.withConstant = withConstant;
    monomials = Monomials.of(mesh.dimension(), degree);
    moments = new Moments(mesh.dimension(), 2 * degree);
    weak = TermMaps.weak(monomials, moments.monomials());
    strong = TermMaps.strong(monomials);
    recurrence = new Recurrence(monomials);
    expansion = new TaylorExpansion(mesh.dimension(), degree);
  }

  public Monomials monomials() {
    return monomials;
  }

  /**
   * The cells in {@code withoutSeries} take the moment constraints, whether or not their data have
   * a series.
   */
  public LocalBases build(CellBatch batch, Set<Integer> withoutSeries) {
    MatrixBatch xi = batch.frames().toLocal(batch.volume().x());
    MonomialForms forms = MonomialForms.of(batch, xi, monomials, moments, weak);
    return switch (kind) {
      case QUASI_TREFFTZ ->
          quasiTrefftz(
              batch, forms, expansion.series(batch, xi, cell -> !withoutSeries.contains(cell)));
      case EMBEDDED_TREFFTZ -> orthonormal(forms, embedded(batch, forms), new int[0]);
      case POLYNOMIAL -> {
        Matrix rows = new Matrix(monomials.size() + 1, monomials.size());
        IntStream.range(0, monomials.size()).forEach(a -> rows.set(a, a, 1));
        yield orthonormal(forms, MatrixBatch.repeat(batch.lanes(), rows), new int[0]);
      }
    };
  }

  private LocalBases quasiTrefftz(
      CellBatch batch, MonomialForms forms, TaylorExpansion.@Nullable Series series) {
    if (series == null) {
      return orthonormal(forms, embedded(batch, forms), batch.cells());
    }
    MatrixBatch taylor = taylor(batch, series.coefficients());
    if (series.lacks().isEmpty()) {
      return orthonormal(forms, taylor, new int[0]);
    }
    MatrixBatch embedded = embedded(batch, forms);
    return orthonormal(
        forms,
        MatrixBatch.of(
            batch.lanes(), lane -> (series.lacks().get(lane) ? embedded : taylor).lane(lane)),
        series.lacks().stream().map(lane -> batch.cells()[lane]).toArray());
  }

  private MatrixBatch taylor(CellBatch batch, Coefficients series) {
    Function<double[], MatrixBatch> row =
        values -> timesMeasure(batch.rows(values), batch.frames());
    TrefftzConstraints plain =
        TrefftzConstraints.taylor(FrameCoefficients.of(series, row, batch.frames()), strong);
    double[] one = new double[monomials.size() * batch.lanes()];
    Arrays.fill(one, 0, batch.lanes(), 1);
    return recurrence.solve(withConstant ? plain.relaxed(row.apply(one)) : plain);
  }

  /**
   * In radial coordinates, r^k L v has the plane form, with the series of every coefficient times
   * r^k.
   */
  private MatrixBatch timesMeasure(MatrixBatch series, FrameBatch frames) {
    MatrixBatch product = series;
    for (int k = 0; k < mesh.symmetry().power; k++) {
      MatrixBatch before = product;
      product =
          MatrixBatch.of(
              series.lanes,
              lane -> timesRadius(before.lane(lane).copy().data, frames.each()[lane]));
    }
    return product;
  }

  private Matrix timesRadius(double[] series, Frame frame) {
    double[] product = Vectors.scaled(mesh.radius(frame.centre()), series);
    for (int k = 0; k < monomials.dimension(); k++) {
      int[] raised = monomials.products(monomials.linear(k));
      for (int a = 0; a < monomials.size(monomials.degree() - 2); a++) {
        product[raised[a]] += frame.slope(mesh.radialAxis(), k) * series[a];
      }
    }
    return new Matrix(product, 1, product.length);
  }

  private MatrixBatch embedded(CellBatch batch, MonomialForms forms) {
    TrefftzConstraints plain =
        TrefftzConstraints.moments(batch, forms, monomials.size(monomials.degree() - 2));
    return recurrence.eliminate(withConstant ? plain.relaxed(forms.mass().row(0)) : plain);
  }

  /**
   * Orthonormalises rows that span the space by Cholesky's method. A particular solution is below
   * them.
   */
  private LocalBases orthonormal(MonomialForms forms, MatrixBatch rows, int[] withoutSeries) {
    MatrixBatch spanning = rows.block(0, 0, rows.rows - 1, monomials.size());
    MatrixBatch particular = rows.block(rows.rows - 1, 0, 1, monomials.size());
    MatrixBatch functions =
        spanning.times(forms.mass()).symmetricProduct(spanning).cholesky(0).solveLower(spanning);
    MatrixBatch overlaps = particular.times(forms.mass()).timesTransposed(functions);
    return new LocalBases(
        forms, functions, particular.plus(-1, overlaps.times(functions)), withoutSeries);
  }
}
