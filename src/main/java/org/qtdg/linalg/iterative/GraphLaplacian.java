package org.qtdg.linalg.iterative;

import java.util.function.UnaryOperator;
import org.qtdg.base.Buckets;
import org.qtdg.base.Progress;
import org.qtdg.base.Workers;
import org.qtdg.linalg.Vectors;

/** The currents in a network of conductors: a graph Laplacian, solved by multigrid. */
public final class GraphLaplacian {
  private static final int STEPS = 40;
  private static final int CYCLES = 5;

  private GraphLaplacian() {}

  /**
   * The current along each link, such that each node gives off its {@code supply}, to within {@code
   * tolerance} in norm. A link whose {@code to} is -1 leads to the ground. Each connected part must
   * have one.
   */
  public static double[] currents(
      int[] from,
      int[] to,
      double[] conductance,
      double[] supply,
      double[][] x,
      double tolerance,
      Workers workers) {
    int[][] leaving = Buckets.of(from, supply.length);
    int[][] arriving = Buckets.of(to, supply.length);
    SparseMatrix.Builder builder = new SparseMatrix.Builder(supply.length, supply.length);
    for (int i = 0; i < supply.length; i++) {
      builder.add(i, leaving[i].length + arriving[i].length == 0 ? 1 : 0);
      for (int[] links : new int[][] {leaving[i], arriving[i]}) {
        for (int link : links) {
          builder.add(i, conductance[link]);
          if (to[link] >= 0) {
            builder.add(from[link] + to[link] - i, -conductance[link]);
          }
        }
      }
      builder.endRow();
    }
    SparseMatrix laplacian = builder.build();
    UnaryOperator<double[]> inverse = AlgebraicMultigrid.of(laplacian, x, 0, workers);
    double[] currents = new double[from.length];
    double[] rest = supply.clone();
    // The rest is kept from the currents, which have more digits than differences of potentials.
    for (int cycle = 0; cycle < CYCLES && Vectors.norm(rest) > tolerance; cycle++) {
      Gmres gmres =
          new Gmres(
              v -> laplacian.multiplyAdd(1, inverse.apply(v), new double[v.length]),
              rest,
              STEPS,
              workers);
      double aim = Math.max(tolerance / 2, 1e-9 * Vectors.norm(rest));
      gmres.iterate(aim, Progress.NONE);
      double[] potential = inverse.apply(gmres.solution());
      for (int link = 0; link < from.length; link++) {
        double current =
            conductance[link] * (potential[from[link]] - (to[link] < 0 ? 0 : potential[to[link]]));
        currents[link] += current;
        rest[from[link]] -= current;
        if (to[link] >= 0) {
          rest[to[link]] += current;
        }
      }
    }
    return currents;
  }
}
