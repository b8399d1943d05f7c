package org.qtdg.linalg.iterative;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.qtdg.base.Workers;
import org.qtdg.linalg.Matrix;
import org.qtdg.linalg.Vectors;

/**
 * One cycle of GMRES (Saad and Schultz, 1986): the x in a Krylov space that makes |r - B x| least.
 */
class Gmres implements KrylovMethod {
  /** Vectors are treated in pieces of this length, so that a piece of each stays in the cache. */
  private static final int CHUNK = 2048;

  private final List<double[]> basis = new ArrayList<>();

  /** The columns of the Hessenberg matrix, made triangular by the rotations (cosine, sine). */
  private final List<double[]> triangle = new ArrayList<>();

  private final List<double[]> rotations = new ArrayList<>();
  private final double[] rotated;
  private final UnaryOperator<double[]> operator;
  private final Workers workers;

  /** The operator returns B v as a new array. */
  Gmres(UnaryOperator<double[]> operator, double[] r, int mostSteps, Workers workers) {
    this.operator = operator;
    this.workers = workers;
    rotated = new double[mostSteps + 1];
    rotated[0] = Vectors.norm(r);
    basis.add(Vectors.scaled(1 / rotated[0], r));
  }

  @Override
  public int steps() {
    return triangle.size();
  }

  @Override
  public double residual() {
    return Math.abs(rotated[steps()]);
  }

  @Override
  public boolean step() {
    int k = steps();
    if (k == rotated.length - 1) {
      return false;
    }
    double[] w = operator.apply(basis.get(k));
    double[] h = new double[k + 2];
    // Classical Gram-Schmidt, once more if nearly all of w cancels.
    for (int pass = 0; pass < 2; pass++) {
      double[] overlaps = overlaps(w);
      h[k + 1] = Math.sqrt(add(w, -1, overlaps));
      Vectors.add(h, 0, 1, overlaps, 0, k + 1);
      if (h[k + 1] > 0.05 * Vectors.norm(overlaps)) {
        break;
      }
    }
    workers.forRanges(
        w.length,
        16 * CHUNK,
        (from, to) -> new Matrix(w, from, 1, to - from, to - from).scale(1 / h[k + 1]));
    basis.add(w);
    for (int i = 0; i < k; i++) {
      rotate(h, i);
    }
    double length = Math.hypot(h[k], h[k + 1]);
    rotations.add(new double[] {h[k] / length, h[k + 1] / length});
    rotate(h, k);
    rotate(rotated, k);
    triangle.add(h);
    return true;
  }

  private void rotate(double[] v, int i) {
    double c = rotations.get(i)[0];
    double s = rotations.get(i)[1];
    double first = v[i];
    v[i] = c * first + s * v[i + 1];
    v[i + 1] = c * v[i + 1] - s * first;
  }

  private double[] overlaps(double[] w) {
    double[] sum = new double[basis.size()];
    for (double[] part :
        workers.mapRanges(
            w.length,
            CHUNK,
            (from, to) -> {
              double[] dots = new double[sum.length];
              for (int j = 0; j < dots.length; j++) {
                dots[j] = Vectors.dot(basis.get(j), from, w, from, to - from);
              }
              return dots;
            })) {
      Vectors.add(sum, 1, part);
    }
    return sum;
  }

  /** Adds a combination of the basis to w, and returns its squared length. */
  private double add(double[] w, double sign, double[] weights) {
    double square = 0;
    for (double part :
        workers.mapRanges(
            w.length,
            CHUNK,
            (from, to) -> {
              for (int j = 0; j < weights.length; j++) {
                Vectors.add(w, sign * weights[j], basis.get(j), from, to);
              }
              return Vectors.dot(w, from, w, from, to - from);
            })) {
      square += part;
    }
    return square;
  }

  @Override
  public double[] solution() {
    double[] y = Arrays.copyOf(rotated, steps());
    for (int j = y.length - 1; j >= 0; j--) {
      y[j] /= triangle.get(j)[j];
      Vectors.add(y, -y[j], triangle.get(j), 0, j);
    }
    double[] x = new double[basis.get(0).length];
    add(x, 1, y);
    return x;
  }
}
