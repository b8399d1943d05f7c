package org.qtdg.space;

import java.util.stream.IntStream;
import org.qtdg.base.Workers;
import org.qtdg.geometry.Frame;
import org.qtdg.geometry.Quadrature;
import org.qtdg.model.Term;
import org.qtdg.problem.Material;
import org.qtdg.problem.Problem;

/** Whether a Trefftz space gets the constant function, which makes each cell conserve. */
public enum Conservation {
  AUTO,
  ALWAYS,
  NEVER;

  /**
   * Beyond this ratio of sigma + div beta to K / h^2, the imbalance shows in the six digits of a
   * flux. On a rod with a widening flow, at degrees 2 and 3, it was 1e-6 of the flux at a ratio of
   * 0.0016, and 2e-4 at 0.026.
   */
  private static final double SMALL = 1e-3;

  /** Resolves {@code AUTO} to {@code ALWAYS} or {@code NEVER} for a problem. */
  public Conservation on(Problem problem, Workers workers) {
    if (this != AUTO) {
      return this;
    }
    // What a nonlinear term will absorb is not known yet.
    boolean needed =
        problem.velocities().injects()
            || (problem.model().nonlinearity().isPresent()
                && problem.hasMaterial(material -> !material.lacks(Term.REACTION)))
            || (problem.hasMaterial(Material::mayAbsorb)
                && workers
                    .mapRanges(
                        problem.mesh().cells().size(),
                        256,
                        (from, to) ->
                            IntStream.range(from, to).anyMatch(cell -> absorbs(problem, cell)))
                    .contains(true));
    return needed ? ALWAYS : NEVER;
  }

  private static boolean absorbs(Problem problem, int cell) {
    Material material = problem.material(cell);
    Quadrature rule = problem.rules().of(cell, 1);
    double rate = 0;
    double[] rates = material.absorption(cell, rule.x());
    for (int q = 0; q < rates.length; q++) {
      rate += rule.weights()[q] * Math.abs(rates[q]);
    }
    return rate > 0
        && rate
            > SMALL
                * rule.integral(material.transportInside(cell, rule.x()).stiffness(Frame.of(rule)));
  }
}
