package org.qtdg.post;

import java.util.List;
import org.qtdg.dg.Solution;
import org.qtdg.geometry.Embedding;
import org.qtdg.geometry.Points;
import org.qtdg.linalg.Vectors;
import org.qtdg.problem.Coefficients;

/**
 * The solution at one point. Everything is in the user's three coordinates, and NaN outside the
 * mesh.
 *
 * @param flux -K grad u + beta u
 */
public record PointValue(double[] point, double u, double[] gradient, double[] flux)
    implements java.io.Serializable {

  PointValue plus(PointValue other) {
    return new PointValue(
        point,
        u + other.u,
        Points.plus(gradient, 1, other.gradient),
        Points.plus(flux, 1, other.flux));
  }

  /**
   * This rank's part of the mean over the cells that hold a point. The solution jumps a little
   * between them.
   */
  public static PointValue at(Solution solution, double[] point, List<Integer> cells) {
    Embedding embedding = solution.mesh().embedding();
    double[][] x = embedding.toOwn(Points.single(point));
    double u = 0;
    double[] gradient = new double[3];
    double[] flux = new double[3];
    for (int cell : cells.stream().filter(solution.owned()::holds).toList()) {
      Solution.Values values = solution.withGradient(cell, x);
      Coefficients c =
          solution
              .problem()
              .material(cell)
              .unchecked(cell, x, solution.mesh().cell(cell).elements().get(0));
      u += values.u()[0];
      Vectors.add(gradient, 1, Points.column(embedding.vectorsToUser(values.gradient()), 0));
      Vectors.add(
          flux,
          1,
          Points.column(embedding.vectorsToUser(c.flux(values.u(), values.gradient())), 0));
    }
    double share = 1.0 / cells.size();
    return new PointValue(
        point, u * share, Vectors.scaled(share, gradient), Vectors.scaled(share, flux));
  }
}
