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
   * Beyond this ratio of sigma + div beta to K / h^2, the imbalance shows in a flux's fifth digit.
   * At degree 3 it was 5e-5 of the flux on a rod with a ratio of 0.026, and 4e-6 on a cube with
   * 0.017.
   */
  private static final double SMALL = 0.02;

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
