package org.qtdg.nonlinear;

import org.qtdg.expr.Monomials;
import org.qtdg.field.Input;
import org.qtdg.geometry.Frame;
import org.qtdg.geometry.Points;
import org.qtdg.model.Term;
import org.qtdg.problem.Material;
import org.qtdg.problem.Problem;

/**
 * The initial value of a run in time, as the u about which its problem is linearised.
 *
 * @param elsewhere stands in where none is given, which is where the capacity is 0
 */
record InitialField(Problem problem, Input elsewhere) implements Input {
  @Override
  public double[] values(int cell, double[][] x) {
    Material material = problem.material(cell);
    return material.isGiven(Term.INITIAL)
        ? material.field(Term.INITIAL).values(cell, x)[0]
        : elsewhere.values(cell, x);
  }

  @Override
  public double[][] gradient(int cell, double[][] x) {
    return Points.zeros(x.length, x[0].length);
  }

  @Override
  public double[] series(int cell, Frame frame, Monomials monomials) {
    Material material = problem.material(cell);
    return material.isGiven(Term.INITIAL)
        ? material.field(Term.INITIAL).series(cell, frame, monomials)[0]
        : elsewhere.series(cell, frame, monomials);
  }
}
