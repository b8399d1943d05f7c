package org.qtdg.linalg.iterative;

import java.util.Arrays;
import java.util.function.BiFunction;
import org.qtdg.base.Hot;
import org.qtdg.base.Workers;
import org.qtdg.linalg.Vectors;

/**
 * Preconditioned conjugate gradients (Hestenes and Stiefel, 1952), which keep six vectors however
 * many steps they take.
 */
final class ConjugateGradients implements KrylovMethod {
  /**
   * Vectors are shared among threads in pieces of this length, which is some tens of microseconds
   * of work.
   */
  private static final int CHUNK = 1 << 14;

  /** The vectors that it needs beside the residual. */
  static final int VECTORS = 5;

  private final Preconditioner preconditioner;
  private final double[] weights;
  private final int mostSteps;
  private final Workers workers;
  private final double[] x;
  private final double[] r;
  private final double[] z;
  private final double[] imageOfZ;
  private final double[] direction;
  private final double[] image;
  private double rho = Double.POSITIVE_INFINITY;
  private double residual;
  private int steps;
  private boolean indefinite;

  /**
   * Starts from the residual r. The residual norm has a weight for each block row. It overwrites r
   * and the {@link #VECTORS} arrays of {@code work}.
   */
  ConjugateGradients(
      Preconditioner preconditioner,
      double[] r,
      double[][] work,
      double[] weights,
      int mostSteps,
      Workers workers) {
    this.preconditioner = preconditioner;
    this.weights = weights;
    this.mostSteps = mostSteps;
    this.workers = workers;
    this.r = r;
    x = work[0];
    z = work[1];
    imageOfZ = work[2];
    direction = work[3];
    image = work[4];
    workers.forEach(VECTORS, k -> Arrays.fill(work[k], 0));
    residual = Math.sqrt(sum(this::weightedSquare));
  }

  @Override
  public boolean step() {
    if (steps == mostSteps) {
      return false;
    }
    preconditioner.apply(r, z, imageOfZ);
    double next = sum((from, to) -> Vectors.dot(r, from, z, from, to - from));
    double beta = next / rho;
    double curvature =
        sum(
            (from, to) -> {
              turn(direction, beta, z, from, to);
              turn(image, beta, imageOfZ, from, to);
              return Vectors.dot(direction, from, image, from, to - from);
            });
    indefinite = !(next > 0 && curvature > 0);
    if (indefinite) {
      return false;
    }
    rho = next;
    residual =
        Math.sqrt(
            sum(
                (from, to) -> {
                  Vectors.add(x, next / curvature, direction, from, to);
                  Vectors.add(r, -next / curvature, image, from, to);
                  return weightedSquare(from, to);
                }));
    steps++;
    return true;
  }

  /** y = z + beta y. */
  @Hot
  private static void turn(double[] y, double beta, double[] z, int from, int to) {
    for (int k = from; k < to; k++) {
      y[k] = z[k] + beta * y[k];
    }
  }

  @Hot
  private double weightedSquare(int from, int to) {
    int n = r.length / weights.length;
    double square = 0;
    for (int i = from / n; i < to / n; i++) {
      square += Vectors.scaledSquare(weights[i], r, i * n, i * n + n);
    }
    return square;
  }

  /** The sum of a function over fixed ranges of whole block rows. */
  private double sum(BiFunction<Integer, Integer, Double> part) {
    int n = r.length / weights.length;
    double sum = 0;
    for (double value : workers.mapRanges(r.length, (CHUNK / n + 1) * n, part)) {
      sum += value;
    }
    return sum;
  }

  /**
   * Whether the matrix has turned out not to be positive definite, as a negative reaction can make
   * it.
   */
  boolean isIndefinite() {
    return indefinite;
  }

  @Override
  public int steps() {
    return steps;
  }

  @Override
  public double residual() {
    return residual;
  }

  @Override
  public double[] solution() {
    return x;
  }
}
