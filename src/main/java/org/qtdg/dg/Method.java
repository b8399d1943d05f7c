package org.qtdg.dg;

import java.util.OptionalDouble;
import org.qtdg.base.Workers;
import org.qtdg.problem.Problem;
import org.qtdg.space.Conservation;
import org.qtdg.space.SpaceKind;

/**
 * The discretisation.
 *
 * @param penalty the gamma of eta = gamma / h; empty for the automatic penalty
 */
public record Method(
    int degree, SpaceKind space, Scheme scheme, OptionalDouble penalty, Conservation conservation) {
  public static final int MAX_DEGREE = 12;

  /** Returns this method with its conservation setting resolved for a problem. */
  public Method on(Problem problem, Workers workers) {
    return new Method(
        degree,
        space,
        scheme,
        penalty,
        space == SpaceKind.POLYNOMIAL ? Conservation.NEVER : conservation.on(problem, workers));
  }

  /**
   * Returns this method at another degree, with the automatic penalty, since a given one may not
   * suit that degree.
   */
  public Method atDegree(int other) {
    return new Method(other, space, scheme, OptionalDouble.empty(), conservation);
  }

  /** Whether the constant is added to the space. At degree 1 that holds all polynomials anyway. */
  public boolean addsConstant() {
    return conservation == Conservation.ALWAYS && space != SpaceKind.POLYNOMIAL && degree > 1;
  }

  /** The number of unknowns in a cell. */
  public int size(int dimension) {
    return space.size(dimension, degree) + (addsConstant() ? 1 : 0);
  }
}
