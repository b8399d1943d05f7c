package org.qtdg.dg;

import java.util.Arrays;
import org.qtdg.geometry.Points;
import org.qtdg.geometry.Quadrature;
import org.qtdg.linalg.Vectors;
import org.qtdg.problem.Coefficients;

/**
 * How far apart two solutions on one mesh are, in a cell.
 *
 * @param energy the square of the energy norm of their difference, in a unit of u. The jumps that a
 *     flow would meet are put in terms of the difference inside, as in an inverse inequality
 * @param integral that of their difference
 * @param typical its root mean square
 */
public record SolutionDifference(double energy, double integral, double typical) {
  public static SolutionDifference of(Solution first, Solution second, int cell, double unit) {
    int p = Math.max(first.method().degree(), second.method().degree());
    Quadrature rule = first.mesh().quadrature(first.mesh().cell(cell), p);
    Coefficients c = first.problem().material(cell).inside(cell, rule.x());
    Solution.Values a = first.withGradient(cell, rule.x());
    Solution.Values b = second.withGradient(cell, rule.x());
    double[] gap = Vectors.scaled(1 / unit, Points.plus(a.u(), -1, b.u()));
    double[][] slope = new double[a.gradient().length][];
    Arrays.setAll(
        slope, k -> Vectors.scaled(1 / unit, Points.plus(a.gradient()[k], -1, b.gradient()[k])));
    double[][] diffused = c.diffuse(slope);
    double[] density = Points.lengths(first.frame(cell).push(c.velocity()));
    for (int q = 0; q < gap.length; q++) {
      density[q] = (p * density[q] / 2 + Math.max(0, c.reaction()[q])) * gap[q] * gap[q];
      for (int k = 0; k < slope.length; k++) {
        density[q] += diffused[k][q] * slope[k][q];
      }
    }
    return new SolutionDifference(
        first.problem().points().weight(cell) * rule.integral(density),
        unit * rule.integral(gap),
        unit * rule.norm(gap) / Math.sqrt(rule.measure()));
  }
}
