package org.qtdg.linalg;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import org.qtdg.base.Progress;
import org.qtdg.base.SolverException;
import org.qtdg.base.Text;
import org.qtdg.base.Workers;

/**
 * Restarted GMRES with the {@link TwoLevel} preconditioner on the right. Each block row is scaled
 * by its diagonal, so that a region of small K counts as much as one of large K.
 */
public final class IterativeSolver {
  private static final int RESTART = 60;

  /**
   * Beyond this contrast between rows the tolerance is tightened in proportion, for the sake of
   * small fluxes.
   */
  private static final double HARMLESS_CONTRAST = 1e3;

  /** No scaled residual can be relied on to fall below this. */
  private static final double ROUNDING = 2e-15;

  /** At that level the true residual may stay above the tolerance, but not above this. */
  private static final double UNTRUSTWORTHY = 1e-3;

  private final BlockMatrix a;
  private final double[] b;
  private final Workers workers;
  private final TwoLevel preconditioner;
  private final double[] rowSizes;
  private final double[] work;

  private IterativeSolver(LinearSystem system, Workers workers) {
    this.workers = workers;
    a = system.matrix();
    b = system.rightHandSide();
    preconditioner = new TwoLevel(system, workers);
    rowSizes = new double[a.blockRows()];
    Arrays.setAll(rowSizes, i -> Math.sqrt(a.block(i, a.position(i, i)).squaredNorm()));
    work = new double[b.length];
  }

  /** The memory of the preconditioner and of a full Krylov basis. */
  public static double bytes(int[][] graph, int blockSize) {
    double blocks = Arrays.stream(graph).mapToLong(row -> row.length).sum();
    return 8.0 * blockSize * (blocks * (blockSize + 4) + graph.length * (RESTART + 6.0));
  }

  /** Throws a {@link SolverException} once it is clear that so many iterations will not do. */
  public static Solved solve(
      LinearSystem system,
      double tolerance,
      int mostIterations,
      Workers workers,
      Progress progress) {
    double[] b = system.rightHandSide();
    return Vectors.largest(b) == 0
        ? new Solved(new double[b.length], "iterative", 0, 0)
        : new IterativeSolver(system, workers).iterate(tolerance, mostIterations, progress);
  }

  private Solved iterate(double tolerance, int mostIterations, Progress progress) {
    DoubleSummaryStatistics sizes = Arrays.stream(rowSizes).summaryStatistics();
    double wanted =
        Math.max(
            ROUNDING, tolerance * Math.min(1, HARMLESS_CONTRAST * sizes.getMin() / sizes.getMax()));
    double[] x = new double[b.length];
    double[] r = scale(b, -1, new double[b.length]);
    double start = Vectors.norm(r);
    double scaled = 1;
    double residual = 1;
    for (int iterations = 0; ; ) {
      // Aim a little below both goals, since a restart costs more than a step.
      double aim = 0.7 * Math.min(wanted, iterations == 0 ? 1 : scaled * tolerance / residual);
      Gmres cycle = new Gmres(this::operator, r, RESTART, workers);
      while (cycle.steps() < RESTART && cycle.residual() > Math.max(aim, 1e-13 * scaled) * start) {
        cycle.step();
        progress.report(Math.log(cycle.residual() / start) / Math.log(wanted));
      }
      iterations += cycle.steps();
      Vectors.add(x, 1, precondition(cycle.solution()));
      r = a.residual(b, x, workers);
      residual = Vectors.norm(r) / Vectors.norm(b);
      double before = scaled;
      scaled = Vectors.norm(scale(r, -1, r)) / start;
      boolean atRounding =
          scaled * start < 10 * ROUNDING * Vectors.norm(x)
              && (scaled > before / 4 || scaled < ROUNDING);
      if ((residual <= tolerance && scaled <= wanted)
          || (atRounding && Math.max(residual, scaled * 1e3) < UNTRUSTWORTHY)) {
        return new Solved(x, "iterative", iterations, residual);
      }
      double needed = cycle.steps() * Math.log(aim / scaled) / Math.log(scaled / before);
      if (!(scaled < before) || iterations + Math.max(0, needed) > mostIterations) {
        throw new SolverException(
            "the iterative solver did not converge: after "
                + iterations
                + " iterations the relative residual is "
                + Text.number(residual, 2)
                + ".");
      }
    }
  }

  private double[] operator(double[] v) {
    double[] product = new double[v.length];
    a.multiplyAdd(1, precondition(v), product, workers);
    return scale(product, -1, product);
  }

  private double[] precondition(double[] scaled) {
    preconditioner.apply(scale(scaled, 1, work));
    return work;
  }

  /** Multiplies each block of v by its row's size to the power 1 or -1. */
  private double[] scale(double[] v, int power, double[] result) {
    int n = a.blockSize();
    workers.forRanges(
        rowSizes.length,
        4 * a.rowsATask(),
        (from, to) -> {
          for (int i = from; i < to; i++) {
            double factor = power > 0 ? rowSizes[i] : 1 / rowSizes[i];
            for (int k = i * n; k < (i + 1) * n; k++) {
              result[k] = factor * v[k];
            }
          }
        });
    return result;
  }
}
