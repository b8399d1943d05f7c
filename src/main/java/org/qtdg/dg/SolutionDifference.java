package org.qtdg.dg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.qtdg.geometry.Points;
import org.qtdg.geometry.Quadrature;
import org.qtdg.linalg.Vectors;
import org.qtdg.problem.Coefficients;
import org.qtdg.problem.Problem;
import org.qtdg.space.BatchSampling;

/**
 * The difference of two solutions on one mesh, in some cells of one region.
 *
 * @param energy the square of its energy norm, in a unit of u. The jumps that a flow would meet are
 *     put in terms of the difference inside the cells, as in an inverse inequality
 * @param integrals its integral over each cell
 * @param values those of the first solution at the interleaved points of the rule
 */
public record SolutionDifference(int[] cells, double energy, double[] integrals, double[] values) {
  /** The difference on a range of cells, batch by batch. */
  public static List<SolutionDifference> of(
      Solution first, Solution second, int from, int to, double unit) {
    Problem problem = first.problem();
    int p = Math.max(first.method().degree(), second.method().degree());
    List<SolutionDifference> all = new ArrayList<>();
    CellRules.forEach(
        problem,
        from,
        to,
        cell -> CellRules.forEnergy(problem, cell, p),
        batch -> all.add(of(first, second, batch.cells(), batch.rule(), p, unit)));
    return all;
  }

  private static SolutionDifference of(
      Solution first, Solution second, int[] cells, Quadrature rule, int p, double unit) {
    Problem problem = first.problem();
    Coefficients c = BatchSampling.inside(problem, cells, rule.x());
    SolutionBatch a = first.at(cells, rule.x());
    SolutionBatch b = second.at(cells, rule.x());
    double[] own = a.values();
    double[] difference = Points.plus(own, -1, b.values());
    double[][] gradient = new double[rule.x().length][];
    Arrays.setAll(
        gradient,
        k ->
            Vectors.scaled(
                1 / unit, Points.plus(a.derivative(k).values(), -1, b.derivative(k).values())));
    double[][] diffused = c.diffuse(gradient);
    double[] density = new double[rule.size()];
    if (CellRules.transports(problem.material(cells[0]))) {
      double[] rate = a.crossingRate(c);
      for (int q = 0; q < density.length; q++) {
        double scaled = difference[q] / unit;
        density[q] = (p * rate[q] / 2 + Math.max(0, c.reaction()[q])) * scaled * scaled;
      }
    }
    for (int k = 0; k < gradient.length; k++) {
      Vectors.addProduct(density, 1, diffused[k], gradient[k]);
    }
    double[] weights = new double[cells.length];
    Arrays.setAll(weights, lane -> problem.points().weight(cells[lane]));
    return new SolutionDifference(
        cells,
        Vectors.dot(weights, CellRules.integrals(rule.weights(), density, cells.length)),
        CellRules.integrals(rule.weights(), difference, cells.length),
        own);
  }

  /** The root mean square of the difference in one cell. */
  public static double rootMeanSquare(Solution first, Solution second, int cell) {
    int p = Math.max(first.method().degree(), second.method().degree());
    Quadrature rule = first.mesh().quadrature(first.mesh().cell(cell), p);
    return rule.norm(Points.plus(first.values(cell, rule.x()), -1, second.values(cell, rule.x())))
        / Math.sqrt(rule.measure());
  }
}
