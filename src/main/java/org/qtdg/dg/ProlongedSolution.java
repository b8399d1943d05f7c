package org.qtdg.dg;

import java.util.function.IntUnaryOperator;
import org.qtdg.expr.Monomials;
import org.qtdg.field.Input;
import org.qtdg.geometry.Frame;

/**
 * A solution as an input on a refinement of its mesh.
 *
 * @param origin for each cell, the solution's cell that holds it
 */
public record ProlongedSolution(Solution solution, IntUnaryOperator origin) implements Input {
  /** A solution as an input on its own mesh. */
  public static ProlongedSolution of(Solution solution) {
    return new ProlongedSolution(solution, cell -> cell);
  }

  @Override
  public double[] values(int cell, double[][] x) {
    return solution.values(origin.applyAsInt(cell), x);
  }

  @Override
  public double[][] gradient(int cell, double[][] x) {
    return solution.withGradient(origin.applyAsInt(cell), x).gradient();
  }

  @Override
  public double[] series(int cell, Frame frame, Monomials monomials) {
    return solution.series(origin.applyAsInt(cell), frame, monomials);
  }
}
