package org.qtdg.linalg.iterative;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.qtdg.base.Progress;
import org.qtdg.base.SolverException;
import org.qtdg.base.Text;
import org.qtdg.base.Workers;
import org.qtdg.geometry.Points;
import org.qtdg.linalg.BlockSparseMatrix;
import org.qtdg.linalg.Layout;
import org.qtdg.linalg.LinearSystem;
import org.qtdg.linalg.PreparedSolver;
import org.qtdg.linalg.Solved;
import org.qtdg.linalg.StoppingRule;
import org.qtdg.linalg.Vectors;

/**
 * Conjugate gradients with the {@link GaussSeidelCycle} for a symmetric matrix of small blocks on
 * well-shaped cells, and restarted GMRES with the {@link IluCycle} for any other. The true residual
 * is checked after each cycle. Each row of it is also divided by the size of its diagonal block,
 * which gives it the units of u in every region.
 */
public final class IterativeSolver implements PreparedSolver {
  /** The usual problems need 20 to 50 steps, so GMRES seldom restarts. */
  private static final int RESTART = 60;

  /**
   * Beyond this contrast between rows the tolerance is tightened in proportion, for the sake of
   * small fluxes.
   */
  private static final double HARMLESS_CONTRAST = 1e3;

  /** Relative to x, no weighted residual can be relied on to fall below this. */
  private static final double ROUNDING = 1e-16;

  /** Below this, relative to x, a residual that stops falling is put down to rounding. */
  private static final double NEAR_ROUNDING = 1e-11;

  /**
   * Up to this size of a block, the vectors of GMRES would take more memory and time than the
   * matrix does. It is that of degree 3 in a solid.
   */
  private static final int SMALL_BLOCK = 17;

  /**
   * Ordinary meshes have a few slivers. With a greater share of thin cells, they are there by
   * design.
   */
  private static final double MANY_THIN = 0.02;

  private final BlockSparseMatrix a;
  private final Preconditioner preconditioner;
  private final double[] weights;
  private final int mostIterations;
  private final Workers workers;
  private final Progress progress;
  private boolean positiveDefinite;

  /**
   * Sets up the preconditioner. A solve fails once it is clear that so many iterations will not do.
   *
   * @param anisotropy gives for each block row how many times stiffer its cell is in one direction
   *     than in another
   */
  public IterativeSolver(
      BlockSparseMatrix a,
      LinearSystem.Guidance guidance,
      IntToDoubleFunction anisotropy,
      Layout layout,
      int mostIterations,
      Workers workers,
      Progress progress) {
    this.a = a;
    this.mostIterations = mostIterations;
    this.workers = workers;
    this.progress = progress;
    boolean anisotropic =
        IntStream.range(0, a.blockRows())
                .filter(i -> anisotropy.applyAsDouble(i) > PatchSmoother.THIN)
                .count()
            > MANY_THIN * a.blockRows();
    positiveDefinite = takesGradients(layout, a.isSymmetric()) && !anisotropic;
    LduSplitting split = new LduSplitting(a, guidance.upwind(), workers);
    CoarseSpace coarse = new CoarseSpace(a, guidance.coarse(), layout, anisotropic, workers);
    Preconditioner cycle =
        positiveDefinite
            ? new GaussSeidelCycle(split, coarse, workers)
            : new IluCycle(split, coarse, workers);
    preconditioner = PatchSmoother.around(cycle, a, anisotropy, layout, workers);
    weights = new double[a.blockRows()];
    Arrays.setAll(weights, i -> a.blockSize() / Math.abs(a.diagonal(i).trace()));
  }

  private static boolean takesGradients(Layout layout, boolean symmetric) {
    return symmetric && layout.blockSize() <= SMALL_BLOCK;
  }

  /** The memory of the preconditioner and of the iteration's vectors, in bytes. */
  public static double bytes(Layout layout, boolean symmetric) {
    double n = layout.blockSize();
    return layout.graph().length
        * (8 * n * (n + 12 + (takesGradients(layout, symmetric) ? 0 : RESTART)) + 500);
  }

  @Override
  public Solved solve(double[] b, Supplier<double[]> guess, StoppingRule stop) {
    double[] x = new double[b.length];
    if (Vectors.largest(b) == 0) {
      return new Solved(x, "iterative", 0, 0);
    }
    DoubleSummaryStatistics sizes = Arrays.stream(weights).summaryStatistics();
    double contrast = sizes.getMax() / sizes.getMin();
    double tolerance = stop.loosest();
    double start = Vectors.norm(weighted(b, 1));
    double[] r = b.clone();
    double scaled = 1;
    double residual = 1;
    double[] guessed = guess.get();
    if (guessed.length > 0) {
      double[] left = a.residual(b, guessed, workers);
      double gain = Vectors.norm(weighted(left, 1)) / start;
      // A guess that is no better than 0 is of no use.
      if (gain < 1 && gain > 0) {
        x = guessed;
        r = left;
        scaled = gain;
        residual = Vectors.norm(left) / Vectors.norm(b);
      }
    }
    boolean atRounding = false;
    for (int iterations = 0; ; ) {
      boolean wasDefinite = positiveDefinite;
      KrylovMethod cycle =
          positiveDefinite
              ? new ConjugateGradients(
                  preconditioner, r, weights, Math.max(1, mostIterations - iterations), workers)
              : new WeightedGmres(r, new double[2][r.length]);
      Progress residuals =
          now -> progress.report(Math.log(now / start) / Math.log(stop.tightest()));
      double floor = (atRounding ? 1e-4 : 1e-13) * scaled;
      if (iterations == 0) {
        // Even a good guess is improved, for its smooth error hardly shows.
        cycle.iterate(
            Math.max(floor, Math.min(scaled / 20, aim(tolerance, contrast, scaled / residual)))
                * start,
            residuals);
        double[] first = x;
        tolerance = stop.tolerance(() -> Points.plus(first, 1, cycle.solution()));
      }
      double wanted = tightened(tolerance, contrast);
      double aim = aim(tolerance, contrast, scaled / residual);
      cycle.iterate(Math.max(floor, aim) * start, residuals);
      positiveDefinite = cycle instanceof ConjugateGradients gradients && !gradients.isIndefinite();
      iterations += cycle.steps();
      double[] change = cycle.solution();
      Vectors.add(x, 1, change);
      r = a.residual(b, x, workers);
      double trueBefore = residual;
      double before = scaled;
      residual = Vectors.norm(r) / Vectors.norm(b);
      scaled = Vectors.norm(weighted(r, 1)) / start;
      // Once there, the residual is noise, which may rise again.
      atRounding |= scaled * start < NEAR_ROUNDING * Vectors.norm(x);
      boolean settled = Solved.hasSettled(residual, Vectors.norm(change) / Vectors.norm(x));
      if ((residual <= tolerance && scaled <= wanted)
          || (atRounding && settled && scaled > before / 4)) {
        return new Solved(x, "iterative", iterations, residual);
      }
      double needed = cycle.steps() * Math.log(aim / scaled) / Math.log(scaled / before);
      boolean hopeless =
          !(scaled < before || residual < trueBefore / 2)
              || iterations + (atRounding ? 0 : Math.max(0, needed)) > mostIterations;
      if (hopeless && wasDefinite == positiveDefinite) {
        throw new SolverException(
            "the iterative solver did not converge: after "
                + iterations
                + " iterations the relative residual is "
                + Text.number(residual, 2)
                + ".");
      }
    }
  }

  /**
   * The weighted residual to aim at, given its ratio to the true one. It is below both goals, since
   * a restart costs more than a step.
   */
  private static double aim(double tolerance, double contrast, double ratio) {
    return 0.5 * Math.min(tightened(tolerance, contrast), ratio * tolerance);
  }

  /** GMRES on W A M^-1 W^-1, where W holds the weights and M^-1 is the preconditioner. */
  private final class WeightedGmres extends Gmres {
    private final double[][] work;

    WeightedGmres(double[] r, double[][] work) {
      super(v -> weighted(precondition(v, work)[1], 1), weighted(r, 1), RESTART, workers);
      this.work = work;
    }

    @Override
    public double[] solution() {
      return precondition(super.solution(), work)[0];
    }
  }

  /** Fills two arrays with M^-1 W^-1 v, and with A times that. */
  private double[][] precondition(double[] v, double[][] work) {
    preconditioner.apply(weighted(v, -1), work[0], work[1]);
    return work;
  }

  /**
   * Returns r with each block row multiplied by its weight if {@code power} is 1, or divided by it
   * if -1.
   */
  private double[] weighted(double[] r, int power) {
    int n = a.blockSize();
    double[] scaled = new double[r.length];
    workers.forRanges(
        weights.length,
        16 * a.rowsATask(),
        (from, to) -> {
          for (int i = from; i < to; i++) {
            Vectors.add(scaled, i * n, power > 0 ? weights[i] : 1 / weights[i], r, i * n, n);
          }
        });
    return scaled;
  }

  /**
   * The goal for the weighted residual, given the ratio of the largest diagonal block to the
   * smallest.
   */
  public static double tightened(double tolerance, double contrast) {
    return Math.max(ROUNDING, tolerance * Math.min(1, HARMLESS_CONTRAST / contrast));
  }
}
