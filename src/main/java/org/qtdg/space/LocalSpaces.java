package org.qtdg.space;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.qtdg.expr.Monomials;
import org.qtdg.geometry.Frame;
import org.qtdg.linalg.Matrix;
import org.qtdg.linalg.Vectors;
import org.qtdg.linalg.dense.Scratch;
import org.qtdg.linalg.dense.Slabs;
import org.qtdg.problem.Coefficients;
import org.qtdg.problem.Problem;

/**
 * Builds the basis of each cell of a problem. Different cells may be built on different threads.
 */
public final class LocalSpaces {
  private final Problem problem;
  private final SpaceKind kind;
  private final Monomials monomials;
  private final Moments moments;
  private final Recurrence recurrence;
  private final boolean withConstant;
  private final TaylorExpansion taylorData;
  private final Set<Integer> withoutSeries = ConcurrentHashMap.newKeySet();

  /**
   * {@code withConstant} adds one function to a Trefftz space, after which it holds the constants.
   */
  public LocalSpaces(
      Problem problem,
      SpaceKind kind,
      int degree,
      boolean withConstant,
      Set<Integer> withoutSeries) {
    this.withoutSeries.addAll(withoutSeries);
    this.withConstant = withConstant;
    this.problem = problem;
    this.kind = degree < 2 ? SpaceKind.POLYNOMIAL : kind;
    monomials = Monomials.of(problem.mesh().dimension(), degree);
    moments = new Moments(monomials.dimension(), degree);
    recurrence = new Recurrence(monomials);
    taylorData = new TaylorExpansion(problem, degree);
  }

  public int degree() {
    return monomials.degree();
  }

  public MonomialForms forms(CellData cell, Scratch scratch) {
    return MonomialForms.of(cell, monomials, moments, scratch);
  }

  public LocalBasis basis(
      int index, CellData cell, MonomialForms forms, Scratch scratch, Slabs slabs) {
    Matrix rows =
        switch (kind) {
          case QUASI_TREFFTZ ->
              taylorData
                  .series(index, cell)
                  .filter(series -> !withoutSeries.contains(index))
                  .map(series -> quasiTrefftz(series, cell, scratch))
                  .orElseGet(
                      () -> {
                        withoutSeries.add(index);
                        return embedded(cell, forms, scratch);
                      });
          case EMBEDDED_TREFFTZ -> embedded(cell, forms, scratch);
          case POLYNOMIAL -> everything(scratch);
        };
    return LocalBasis.orthonormal(
        cell.frame(),
        slabs.matrix(1, rows.rows, monomials.size()).assign(rows),
        forms.mass(),
        scratch);
  }

  /** The cells that took the moment conditions in place of the Taylor ones. */
  public Set<Integer> withoutSeries() {
    return withoutSeries;
  }

  private Matrix quasiTrefftz(Coefficients series, CellData cell, Scratch scratch) {
    Coefficients data =
        problem.mesh().isRadial() ? series.map(s -> timesMeasure(s, cell.frame())) : series;
    TrefftzConstraints plain = TrefftzConstraints.taylor(data, cell.frame(), monomials, scratch);
    double[] one = new double[monomials.size()];
    one[0] = 1;
    TrefftzConstraints taylor =
        withConstant ? plain.relaxed(timesMeasure(one, cell.frame()), scratch) : plain;
    return recurrence.solve(taylor, scratch).orElseGet(() -> taylor.solveByQr(scratch));
  }

  /** Where x is a radius, r^k L v has the plane form, with every coefficient times r^k. */
  private double[] timesMeasure(double[] series, Frame frame) {
    for (int k = 0; k < problem.mesh().symmetry().power; k++) {
      series = timesRadius(series, frame);
    }
    return series;
  }

  private double[] timesRadius(double[] series, Frame frame) {
    double[] product =
        Vectors.scaled(problem.mesh().embedding().origin()[0] + frame.centre()[0], series);
    for (int k = 0; k < monomials.dimension(); k++) {
      int[] raised = monomials.products(monomials.linear(k));
      for (int a = 0; a < monomials.size(monomials.degree() - 2); a++) {
        product[raised[a]] += frame.slope(0, k) * series[a];
      }
    }
    return product;
  }

  private Matrix embedded(CellData cell, MonomialForms forms, Scratch scratch) {
    TrefftzConstraints plain = TrefftzConstraints.moments(cell, forms, monomials, scratch);
    TrefftzConstraints all =
        withConstant ? plain.relaxed(forms.mass().rows(0, 1).copy().data, scratch) : plain;
    return recurrence.eliminate(all, scratch).orElseGet(() -> all.solveByQr(scratch));
  }

  private Matrix everything(Scratch scratch) {
    Matrix rows = scratch.zeros(monomials.size() + 1, monomials.size());
    for (int a = 0; a < monomials.size(); a++) {
      rows.set(a, a, 1);
    }
    return rows;
  }
}
