package org.qtdg.post;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.qtdg.dg.CellRules;
import org.qtdg.expr.Expr;
import org.qtdg.field.Formula;
import org.qtdg.geometry.Points;
import org.qtdg.linalg.Vectors;
import org.qtdg.model.Term;
import org.qtdg.problem.Material;
import org.qtdg.problem.Problem;

/**
 * The distance from the exact solution.
 *
 * @param h1 the L2 norm of the cell-wise gradient of the error
 * @param max the greatest sampled error
 */
public record ErrorNorms(double l2, double h1, double max) implements java.io.Serializable {
  static final ErrorNorms NONE = new ErrorNorms(0, 0, 0);

  /**
   * The errors on a batch of cells, given the solution at the points of their rules and of their
   * outlines.
   *
   * @param byCell whether the exact solution must be evaluated cell by cell
   */
  static ErrorNorms of(
      Problem problem,
      CellRules batch,
      double[] values,
      double[][] gradient,
      double[][][] outlines,
      double[][] onOutlines,
      boolean byCell) {
    int[] cells = batch.cells();
    Material material = problem.material(cells[0]);
    double[][] exact = batch.evaluate(material::exactInside, byCell);
    double[] error = Points.plus(exact[0], -1, values);
    double h1 = 0;
    for (int k = 0; k < gradient.length; k++) {
      h1 = Math.hypot(h1, batch.rule().norm(Points.plus(exact[k + 1], -1, gradient[k])));
    }
    double max = Vectors.largest(error);
    double[] sampled = Arrays.stream(onOutlines).flatMapToDouble(Arrays::stream).toArray();
    List<double[][]> sets =
        byCell ? List.of(outlines) : List.<double[][]>of(Points.join(List.of(outlines)));
    int q = 0;
    for (int k = 0; k < sets.size(); k++) {
      for (double u :
          material.exact(cells[k], sets.get(k), problem.mesh().cell(cells[k]).elements().get(0))) {
        // An exact solution may have no value at a corner.
        max = Double.isFinite(u) ? Math.max(max, Math.abs(sampled[q] - u)) : max;
        q++;
      }
    }
    return new ErrorNorms(batch.rule().norm(error), h1, max);
  }

  /**
   * Whether an exact solution or its gradient jumps or uses cell data, so that its value at a point
   * depends on the cell.
   */
  static boolean dependsOnTheCell(Problem problem) {
    return problem.hasExact()
        && problem.hasMaterial(
            material -> {
              List<Expr> components = new ArrayList<>(material.formula(Term.EXACT));
              for (int k = 0; k < problem.mesh().dimension(); k++) {
                components.add(components.get(0).derivative(k));
              }
              Formula exact = new Formula(components, problem.inputs());
              return exact.jumps() || exact.dependsOnTheCell();
            });
  }

  /** The errors over the union of two sets of cells. */
  public ErrorNorms plus(ErrorNorms other) {
    return new ErrorNorms(
        Math.hypot(l2, other.l2), Math.hypot(h1, other.h1), Math.max(max, other.max));
  }
}
