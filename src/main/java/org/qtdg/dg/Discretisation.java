package org.qtdg.dg;

import java.util.List;
import org.qtdg.base.Warning;
import org.qtdg.linalg.LinearSystem;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.Frame;
import org.qtdg.problem.Problem;
import org.qtdg.space.LocalBasis;

/**
 * The linear system of a problem, and what turns its unknowns back into a function.
 *
 * @param sinks for each cell, the integral of sigma u - f as a linear function of its unknowns and
 *     1
 */
public record Discretisation(
    Problem problem,
    Method method,
    LinearSystem system,
    LocalBasis[] bases,
    double[][] sinks,
    double[] traceConstants,
    List<Warning> warnings) {

  public Solution solution(double[] unknowns) {
    int n = system.matrix().blockSize();
    Frame[] frames = new Frame[bases.length];
    double[][] polynomials = new double[bases.length][];
    double[] absorbed = new double[bases.length];
    for (int i = 0; i < bases.length; i++) {
      frames[i] = bases[i].frame();
      polynomials[i] = bases[i].combine(unknowns, i * n);
      absorbed[i] = Vectors.dot(sinks[i], 0, unknowns, i * n, n) + sinks[i][n];
    }
    return new Solution(problem, method, frames, polynomials, absorbed, traceConstants);
  }
}
