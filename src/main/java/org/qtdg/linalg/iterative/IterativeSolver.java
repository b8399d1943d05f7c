package org.qtdg.linalg.iterative;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.qtdg.base.Hot;
import org.qtdg.base.Progress;
import org.qtdg.base.SolverException;
import org.qtdg.base.Text;
import org.qtdg.base.Workers;
import org.qtdg.geometry.Points;
import org.qtdg.linalg.BlockSparseMatrix;
import org.qtdg.linalg.Layout;
import org.qtdg.linalg.LinearSystem;
import org.qtdg.linalg.Precision;
import org.qtdg.linalg.PreparedSolver;
import org.qtdg.linalg.Solved;
import org.qtdg.linalg.StoppingRule;
import org.qtdg.linalg.Vectors;

/**
 * Conjugate gradients with the {@link GaussSeidelCycle} for a symmetric matrix of small blocks on
 * well-shaped cells, and restarted GMRES with the {@link IluCycle} for any other. Both read a copy
 * of the matrix in single precision while that makes progress, and the true residual is taken in
 * double precision after each cycle: mixed-precision iterative refinement (Carson and Higham,
 * 2017). Each row of it is also divided by the size of its diagonal block, which gives it the units
 * of u in every region.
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

  /**
   * Relative to the change in x, single precision leaves a weighted residual of about this, as
   * measured on the benchmarks.
   */
  private static final double SINGLE_ROUNDING = 1e-7;

  /** Single precision is given up if a cycle cannot cut the residual to this share. */
  private static final double USEFUL_GAIN = 0.05;

  /**
   * Diagonal blocks within this factor of each other leave room in a float for a residual that
   * falls by 1e-20.
   */
  private static final double SINGLE_RANGE = 1e15;

  /**
   * A matrix is about half of what a solve holds. If it takes more than this share of the heap, a
   * copy in single precision would crowd the rest.
   */
  private static final double ROOMY = 0.25;

  /** Even a good guess has its residual cut to this share, for its smooth error hardly shows. */
  private static final double FROM_A_GUESS = 0.05;

  private final BlockSparseMatrix a;
  private final Function<Precision, Preconditioner> preconditioners;

  private final double[] weights;
  private final double contrast;

  /** Vectors that every cycle of every solve uses again, since new memory is dear. */
  private final double[][] work;

  private final int mostIterations;
  private final Workers workers;
  private final Progress progress;
  private final EarlierCorrections earlier;
  private int solves;
  private boolean positiveDefinite;
  private Precision precision;
  private Preconditioner preconditioner;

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
    earlier = new EarlierCorrections(a.blockRows() * a.blockSize(), a.isSymmetric(), workers);
    boolean anisotropic =
        IntStream.range(0, a.blockRows())
                .filter(i -> anisotropy.applyAsDouble(i) > PatchSmoother.THIN)
                .count()
            > MANY_THIN * a.blockRows();
    positiveDefinite = takesGradients(layout, a.isSymmetric()) && !anisotropic;
    weights = new double[a.blockRows()];
    Arrays.setAll(weights, i -> a.blockSize() / Math.abs(a.trace(i)));
    DoubleSummaryStatistics sizes = Arrays.stream(weights).summaryStatistics();
    contrast = sizes.getMax() / sizes.getMin();
    boolean gradients = positiveDefinite;
    work = new double[gradients ? ConjugateGradients.VECTORS : 1][];
    workers.forEach(work.length, k -> work[k] = new double[a.blockRows() * a.blockSize()]);
    preconditioners =
        digits ->
            workers.both(
                () -> new CoarseSpace(a, guidance.coarse(), layout, anisotropic, workers),
                () -> {
                  LduSplitting split =
                      new LduSplitting(
                          a,
                          guidance.upwind(),
                          digits,
                          copies(layout, a.isSymmetric()) ? digits : Precision.DOUBLE,
                          workers);
                  return gradients ? GaussSeidelCycle.of(split) : IluCycle.of(split);
                },
                (coarse, cycle) ->
                    PatchSmoother.around(cycle.apply(coarse), a, anisotropy, layout, workers));
    precision = !anisotropic && contrast < SINGLE_RANGE ? Precision.SINGLE : Precision.DOUBLE;
    preconditioner = preconditioners.apply(precision);
  }

  private static boolean takesGradients(Layout layout, boolean symmetric) {
    return symmetric && layout.blockSize() <= SMALL_BLOCK;
  }

  /**
   * Whether the sweeps get a copy of the matrix in single precision. That goes by the size of the
   * heap and not by what is free in it, so that a run can be repeated to the last digit.
   */
  private static boolean copies(Layout layout, boolean symmetric) {
    return BlockSparseMatrix.bytes(layout, symmetric) < ROOMY * Runtime.getRuntime().maxMemory();
  }

  /**
   * The memory of the preconditioner in single precision and of the iteration's vectors, in bytes.
   */
  public static double bytes(Layout layout, boolean symmetric) {
    boolean gradients = takesGradients(layout, symmetric);
    double rows = (double) layout.graph().length * layout.blockSize();
    double diagonal = 4 * rows * layout.blockSize();
    double edges = (4 * layout.entries() - diagonal) / (symmetric ? 2 : 1);
    double copy = copies(layout, symmetric) ? edges + (gradients ? 0 : diagonal) : 0;
    // GMRES restarts where single precision gives out, which is after about half of its usual
    // steps.
    double vectors = 12 + (gradients ? 0 : RESTART / 2);
    // The coarse space and the order of the sweeps take some hundred bytes for each cell.
    return (gradients ? diagonal / 2 + 2 * rows : diagonal)
        + copy
        + 8 * rows * vectors
        + 300.0 * layout.graph().length;
  }

  @Override
  public Solved solve(double[] b, Supplier<double[]> guess, StoppingRule rule) {
    // A matrix that is solved with only once keeps no vectors for later.
    return solves++ > 0 && rule.ofGuess() > 0 && Vectors.largest(b) > 0
        ? recycling(b, guess.get(), rule)
        : iterate(b, guess, rule, FROM_A_GUESS, new double[b.length]);
  }

  /**
   * Projects on the earlier corrections, iterates for the rest, and keeps that as a further one.
   */
  private Solved recycling(double[] b, double[] guess, StoppingRule rule) {
    double[] x = guess.length == 0 ? new double[b.length] : guess;
    double[] r = a.residual(b, x, workers);
    double aim = rule.ofGuess() * Vectors.norm(r);
    double weightedAim = rule.ofGuess() * weightedNorm(r);
    if (!earlier.isEmpty()) {
      earlier.improve(x, r);
      a.residual(b, x, r, workers);
    }
    double share = Math.min(aim / Vectors.norm(r), weightedAim / weightedNorm(r));

    double wanted = Math.max(share, rule.tightest() * Vectors.norm(b) / Vectors.norm(r));
    if (!(wanted < 1)) {
      return new Solved(x, "iterative", 0, Vectors.norm(r) / Vectors.norm(b));
    }
    // The correction is a solve of its own, which needs no product with the matrix to start.
    double[] left = new double[r.length];
    Solved correction = iterate(r, () -> new double[0], StoppingRule.fixed(wanted), 1, left);
    Vectors.add(x, 1, correction.x());
    Vectors.add(r, -1, left);
    earlier.add(correction.x(), r);
    return new Solved(
        x, "iterative", correction.iterations(), Vectors.norm(left) / Vectors.norm(b));
  }

  /**
   * Solves, and cuts the residual of the start at least to the share {@code leastGain}. It leaves
   * the last residual in r.
   */
  private Solved iterate(
      double[] b, Supplier<double[]> guess, StoppingRule rule, double leastGain, double[] r) {
    StoppingRule stop = rule;
    double[] x = new double[b.length];
    if (Vectors.largest(b) == 0) {
      return new Solved(x, "iterative", 0, 0);
    }

    double start = weightedNorm(b);

    double scaled = 1;
    double residual = 1;
    double[] guessed = guess.get();
    if (guessed.length > 0) {
      a.residual(b, guessed, r, workers);
      double gain = weightedNorm(r) / start;
      // A guess whose residual is no smaller than that of 0 is of no use, unless the rule trusts
      // it.
      if ((gain < 1 || rule.ofGuess() > 0) && gain > 0) {
        x = guessed;

        scaled = gain;
        residual = Vectors.norm(r) / Vectors.norm(b);
        stop = rule.from(residual);
      }
    }
    if (x != guessed) {
      System.arraycopy(b, 0, r, 0, b.length);
    }
    double tolerance = stop.loosest();
    boolean atRounding = false;
    boolean judged = false;
    double improved = leastGain * scaled;
    for (int iterations = 0; ; ) {
      boolean wasDefinite = positiveDefinite;
      Gauge gauge = new Gauge();
      KrylovMethod cycle =
          positiveDefinite
              ? new ConjugateGradients(
                  gauge, r, work, weights, Math.max(1, mostIterations - iterations), workers)
              : new WeightedGmres(gauge, r, work[0]);
      Progress residuals =
          now -> progress.report(Math.log(now / start) / Math.log(rule.tightest()));
      double floor = (atRounding ? 1e-4 : 1e-13) * scaled;
      if (precision == Precision.SINGLE) {
        cycle.step();
        floor = Math.max(floor, SINGLE_ROUNDING * gauge.amplification * scaled);
      }
      if (!judged) {
        double rough = Math.min(improved, aim(tolerance, contrast, scaled / residual));
        cycle.iterate(Math.max(floor, rough) * start, residuals);
        judged = floor <= rough || precision == Precision.DOUBLE;
        if (judged) {
          double[] first = x;
          tolerance = stop.tolerance(() -> Points.plus(first, 1, cycle.solution()));
        }
      }
      double wanted = tightened(tolerance, contrast);
      double aim = aim(tolerance, contrast, scaled / residual);
      cycle.iterate(Math.max(floor, aim) * start, residuals);
      positiveDefinite = cycle instanceof ConjugateGradients gradients && !gradients.isIndefinite();
      iterations += cycle.steps();
      double[] change = cycle.solution();
      Vectors.add(x, 1, change);
      a.residual(b, x, r, workers);
      double trueBefore = residual;
      double before = scaled;
      residual = Vectors.norm(r) / Vectors.norm(b);
      scaled = weightedNorm(r) / start;

      // Once there, the residual is noise, which may rise again.
      atRounding |= scaled * start < NEAR_ROUNDING * Vectors.norm(x);
      boolean settled = Solved.hasSettled(residual, Vectors.norm(change) / Vectors.norm(x));
      if ((judged && residual <= tolerance && scaled <= wanted)
          || (atRounding && settled && scaled > before / 4)) {
        return new Solved(x, "iterative", iterations, residual);
      }
      double needed = cycle.steps() * Math.log(aim / scaled) / Math.log(scaled / before);
      boolean hopeless =
          !(scaled < before || residual < trueBefore / 2)
              || iterations + (atRounding ? 0 : Math.max(0, needed)) > mostIterations;
      if (precision == Precision.SINGLE && (hopeless || floor > USEFUL_GAIN * before)) {
        precision = Precision.DOUBLE;
        preconditioner = preconditioners.apply(precision);
        positiveDefinite = wasDefinite;
        if (!(scaled < before)) {
          return iterate(b, guess, rule, leastGain, r);
        }
      } else if (hopeless && wasDefinite == positiveDefinite) {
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

  /**
   * The preconditioner M^-1 for one cycle. It notes how much it amplifies the first residual, which
   * is about as much as A^-1 does.
   */
  private final class Gauge implements Preconditioner {
    private double amplification = Double.NaN;

    @Override
    public void apply(double[] r, double[] x, double[] product) {
      preconditioner.apply(r, x, product);
      if (Double.isNaN(amplification)) {
        amplification = Vectors.norm(x) / weightedNorm(r);
      }
    }
  }

  /**
   * GMRES on W A M^-1 W^-1, where W holds the weights and M^-1 is the preconditioner. It overwrites
   * r and z.
   */
  private final class WeightedGmres extends Gmres {
    private final double[] unweighted;
    private final double[] z;

    WeightedGmres(Preconditioner inverse, double[] r, double[] z) {
      super(
          v -> {
            double[] product = new double[v.length];
            inverse.apply(weighted(v, -1, r), z, product);
            return weighted(product, 1, product);
          },
          weighted(r, 1, z),
          RESTART,
          workers);
      unweighted = r;
      this.z = z;
    }

    @Override
    public double[] solution() {
      double[] v = super.solution();
      preconditioner.apply(weighted(v, -1, unweighted), z, v);
      return z;
    }
  }

  /**
   * Fills {@code scaled}, which may be r, with each block row of r times its weight if {@code
   * power} is 1, or over it if -1.
   */
  private double[] weighted(double[] r, int power, double[] scaled) {
    workers.forRanges(
        weights.length, 16 * a.rowsATask(), (from, to) -> weigh(r, power, scaled, from, to));
    return scaled;
  }

  @Hot
  private void weigh(double[] r, int power, double[] scaled, int from, int to) {
    int n = a.blockSize();
    for (int i = from; i < to; i++) {
      double factor = power > 0 ? weights[i] : 1 / weights[i];
      for (int k = i * n; k < i * n + n; k++) {
        scaled[k] = factor * r[k];
      }
    }
  }

  private double weightedNorm(double[] r) {
    int n = a.blockSize();
    double[] rows = new double[weights.length];
    workers.forRanges(
        rows.length,
        16 * a.rowsATask(),
        (from, to) -> {
          for (int i = from; i < to; i++) {
            rows[i] = Math.sqrt(Vectors.scaledSquare(weights[i], r, i * n, i * n + n));
          }
        });
    return Vectors.norm(rows);
  }

  /**
   * The goal for the weighted residual, given the ratio of the largest diagonal block to the
   * smallest.
   */
  public static double tightened(double tolerance, double contrast) {
    return Math.max(ROUNDING, tolerance * Math.min(1, HARMLESS_CONTRAST / contrast));
  }
}
