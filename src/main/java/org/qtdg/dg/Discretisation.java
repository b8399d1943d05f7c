package org.qtdg.dg;
import org.qtdg.base.Ranks;

import java.util.List;
import org.qtdg.base.Warning;
import org.qtdg.linalg.LinearSystem;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.Frame;
import org.qtdg.problem.Problem;
import org.qtdg.space.LocalBasis;

/**
 * The linear system of a problem, and what turns its unknowns back into a function.
 * @param owned the cells whose block rows and right-hand side the system holds
 * @param sinks for each cell, the integral of sigma u - f as a linear function of its unknowns and
 *     1
 */
public record Discretisation(
    Problem problem,
    Method method,
    Ranks.Share owned, LinearSystem system,
    LocalBasis[] bases,
    double[][] sinks,
    double[] traceConstants,
    List<Warning> warnings) {

  /** Given the unknowns of the owned cells and their neighbours, in the order of the cells. */
  public Solution solution(double[] unknowns) {
    int n = system.matrix().blockSize();
    Frame[] frames = new Frame[bases.length];
    double[][] polynomials = new double[bases.length][];
    double[] absorbed = new double[bases.length];
    int start = 0;
    for (int i : owned.withNeighbours(system.layout().graph())) {
      frames[i] = bases[i].frame();
      polynomials[i] = bases[i].combine(unknowns, start);
      absorbed[i] = Vectors.dot(sinks[i], 0, unknowns, start, n) + sinks[i][n];
      start += n;
    }
    return new Solution(problem, method, owned, frames, polynomials, absorbed, traceConstants);
  }
}
