package org.qtdg.nonlinear;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.function.DoubleUnaryOperator;
import org.qtdg.dg.Solution;
import org.qtdg.geometry.Points;
import org.qtdg.mesh.Mesh;
import org.qtdg.problem.Material;
import org.qtdg.problem.Problem;

/**
 * Finds how widely a step in K(u) must be spread. A K that jumps at single quadrature points leaves
 * the discrete problem without a solution, so the step must span a few of them.
 */
final class StepSmoothing {
  /** A smooth K changes by far less than {@link #LEAST_STEP} over 2^-30 of a cell's range of u. */
  private static final int HALVINGS = 30;

  private static final double LEAST_STEP = 1e-4;

  private StepSmoothing() {}

  /** The mean range of u in the cells where K steps, over the degree; or 0 if there are none. */
  static double width(Problem problem, Solution solution) {
    Mesh mesh = problem.mesh();
    double sum = 0;
    int count = 0;
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      Material material = problem.material(cell);
      if (material.jumps() && material.nonlinear().inDiffusion()) {
        double[][] x = mesh.cell(cell).outline();
        DoubleSummaryStatistics u = Arrays.stream(solution.values(cell, x)).summaryStatistics();
        double range = u.getMax() - u.getMin();
        // The margin finds a step that lies on a face.
        if (steps(problem, cell, u.getMin() - (range / 4), u.getMax() + (range / 4))) {
          sum += range;
          count++;
        }
      }
    }
    return count == 0 ? 0 : sum / count / solution.method().degree();
  }

  private static boolean steps(Problem problem, int cell, double least, double greatest) {
    double[][] x = Points.single(problem.mesh().cell(cell).elements().get(0).centre());
    DoubleUnaryOperator k =
        u -> Math.log(problem.material(cell).nonlinear().diffusion(cell, x, new double[] {u})[0]);
    double low = least;
    double high = greatest;
    for (int halving = 0; halving < HALVINGS; halving++) {
      double middle = (low + high) / 2;
      double below = Math.abs(k.applyAsDouble(middle) - k.applyAsDouble(low));
      double above = Math.abs(k.applyAsDouble(high) - k.applyAsDouble(middle));
      if (!(below + above > LEAST_STEP)) {
        return false;
      }
      low = below > above ? low : middle;
      high = below > above ? middle : high;
    }
    return true;
  }
}
