package org.qtdg.dg;

import org.qtdg.geometry.Points;
import org.qtdg.space.DiscreteSpace;
import org.qtdg.velocity.DiscreteVelocity;

/**
 * What the sources and the given values of a problem add to the equations of a {@link
 * DiscreteOperator}.
 *
 * @param velocity the problem that it belongs to
 * @param vector the right-hand side
 * @param particular the particular solution, as a vector of polynomials
 * @param absorbed for each cell, the integral of sigma u - f for that solution
 */
public record Load(
    DiscreteVelocity velocity, double[] vector, double[] particular, double[] absorbed) {
  static Load zero(DiscreteVelocity velocity, DiscreteSpace space) {
    int cells = velocity.problem().mesh().cells().size();
    return new Load(
        velocity,
        new double[cells * space.size()],
        new double[cells * space.monomials().size()],
        new double[cells]);
  }

  /** With a multiple of a vector added to the right-hand side. */
  public Load plus(double factor, double[] more) {
    return withVector(Points.plus(vector, factor, more));
  }

  /** With another right-hand side. */
  public Load withVector(double[] other) {
    return new Load(velocity, other, particular, absorbed);
  }

  /** As the load of another problem, which has the same sources and given values. */
  public Load of(DiscreteVelocity other) {
    return new Load(other, vector, particular, absorbed);
  }
}
