package org.qtdg.space;

import java.util.Optional;
import org.qtdg.expr.Horner;
import org.qtdg.expr.Monomials;
import org.qtdg.geometry.Points;
import org.qtdg.linalg.Vectors;
import org.qtdg.model.Term;
import org.qtdg.problem.Coefficients;
import org.qtdg.problem.Material;
import org.qtdg.problem.Problem;

/**
 * Supplies the Taylor series of a cell's data, where they describe it. A kink, a jump, a peak or a
 * quick wave shows as a gap between the series and the values at the quadrature points.
 */
final class TaylorExpansion {
  /** Series of a lower order cannot tell smooth data from a kink. */
  private static final int LEAST_ORDER = 4;

  /** A gap counts if it is this share of the data's variation in the cell. */
  private static final double OF_VARIATION = 0.1;

  /**
   * Above the least order, series lose a factor of two or so to the moments with each degree. So
   * the data must be gentler, as the series of that order shows.
   */
  private static final double AT_HIGH_DEGREE = 0.01;

  private final Problem problem;
  private final Monomials least;
  private final Monomials monomials;
  private final double allowed;

  TaylorExpansion(Problem problem, int degree) {
    this.problem = problem;
    monomials = Monomials.of(problem.mesh().dimension(), Math.max(LEAST_ORDER, degree - 1));
    least = Monomials.of(problem.mesh().dimension(), LEAST_ORDER);
    allowed = degree > LEAST_ORDER ? AT_HIGH_DEGREE : OF_VARIATION;
  }

  /** The series in the cell's frame, to order p - 1 at least. */
  Optional<Coefficients> series(int index, CellData cell) {
    if (problem.rules().isComposite(index)) {
      return Optional.empty();
    }
    Optional<Coefficients> first = fitting(index, cell, least);
    return monomials.equals(least) ? first : first.flatMap(any -> fitting(index, cell, monomials));
  }

  private Optional<Coefficients> fitting(int index, CellData cell, Monomials order) {
    Material material = problem.material(index);
    Coefficients series = material.series(index, cell.frame(), order);
    Horner horner = null;
    for (Term term : Material.DATA) {
      for (int k = 0;
          k < series.of(term).length && !material.field(term).isPolynomial(monomials.degree());
          k++) {
        horner =
            horner != null ? horner : new Horner(order, cell.frame().toLocal(cell.volume().x()));
        double[] values = cell.inside().of(term)[k];
        double gap = Vectors.largest(Points.plus(values, -1, horner.values(series.of(term)[k])));
        if (!(gap <= allowed * Vectors.spread(values)
            || gap
                <= 1e-8
                    * Vectors.largest(
                        material.field(term).magnitude().values(index, cell.volume().x())[k]))) {
          return Optional.empty();
        }
      }
    }
    return Optional.of(series);
  }
}
