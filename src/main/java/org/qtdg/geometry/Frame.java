package org.qtdg.geometry;

import java.util.Arrays;
import java.util.Collections;
import org.qtdg.base.Hot;

/**
 * A cell's local coordinates xi = F (x - centre), about its barycentre and along its principal
 * axes, each scaled by the cell's extent. In them even a stretched cell is round and of unit size.
 */
public record Frame(double[] centre, double[][] rows) {
  public static Frame of(Quadrature cell) {
    return of(cell, 0, 1);
  }

  /** The frame of the cell whose points lie a step apart in a rule, from the first on. */
  public static Frame of(Quadrature cells, int first, int step) {
    Frame frame = unscaled(cells, first, step);
    double[][] rows = frame.rows;
    // The extents are measured anew, since a thin cell's least eigenvalue is lost to rounding.
    double[] variances = frame.variances(cells, first, step);
    for (int k = 0; k < rows.length; k++) {
      double scale = 0.5 / Math.sqrt(variances[k]);
      for (int i = 0; i < rows.length; i++) {
        rows[k][i] *= scale;
      }
      if (variances[k] < variances[0]) {
        variances[0] = variances[k];
        Collections.swap(Arrays.asList(rows), 0, k);
      }
    }
    return frame;
  }

  /** The unit vector along which some weighted points spread the most. */
  public static double[] longestAxis(Quadrature points) {
    Frame frame = unscaled(points, 0, 1);
    double[] variances = frame.variances(points, 0, 1);
    int longest = 0;
    for (int k = 1; k < variances.length; k++) {
      longest = variances[k] > variances[longest] ? k : longest;
    }
    return frame.rows[longest];
  }

  private double[] variances(Quadrature cells, int first, int step) {
    double[] variances = new double[rows.length];
    for (int k = 0; k < rows.length; k++) {
      variances[k] = variance(rows[k], cells, first, step);
    }
    return variances;
  }

  @Hot
  private double variance(double[] axis, Quadrature cells, int first, int step) {
    double[] w = cells.weights();
    double[][] x = cells.x();
    double sum = 0;
    double measure = 0;
    for (int q = first; q < w.length; q += step) {
      double along = axis[0] * (x[0][q] - centre[0]);
      along += x.length > 1 ? axis[1] * (x[1][q] - centre[1]) : 0;
      along += x.length > 2 ? axis[2] * (x[2][q] - centre[2]) : 0;
      sum += w[q] * along * along;
      measure += w[q];
    }
    return sum / measure;
  }

  private static Frame unscaled(Quadrature cells, int first, int step) {
    double[][] x = cells.x();
    double[] centre = new double[x.length];
    double[][] covariance = Points.zeros(x.length, x.length);
    for (int i = 0; i < x.length; i++) {
      centre[i] = mean(cells.weights(), x[i], first, step);
      for (int j = 0; j <= i; j++) {
        covariance[i][j] =
            covariance(cells.weights(), x[i], centre[i], x[j], centre[j], first, step);
        covariance[j][i] = covariance[i][j];
      }
    }
    return new Frame(centre, principalAxes(covariance));
  }

  /** It is summed about the first value, to avoid cancellation. */
  @Hot
  private static double mean(double[] w, double[] a, int first, int step) {
    double sum = 0;
    double measure = 0;
    for (int q = first; q < w.length; q += step) {
      sum += w[q] * (a[q] - a[first]);
      measure += w[q];
    }
    return a[first] + sum / measure;
  }

  @Hot
  private static double covariance(
      double[] w, double[] a, double meanA, double[] b, double meanB, int first, int step) {
    double sum = 0;
    double measure = 0;
    for (int q = first; q < w.length; q += step) {
      sum += w[q] * (a[q] - meanA) * (b[q] - meanB);
      measure += w[q];
    }
    return sum / measure;
  }

  /** The eigenvectors of a small symmetric matrix, as rows, by Jacobi's rotations. */
  private static double[][] principalAxes(double[][] a) {
    int d = a.length;
    double[][] vectors = Points.identity(d);
    for (int sweep = 0; sweep < (d < 3 ? 1 : 5); sweep++) {
      for (int i = 0; i < d; i++) {
        for (int j = 0; j < i; j++) {
          if (Math.abs(a[i][j]) > 1e-14 * Math.min(a[i][i], a[j][j])) {
            double ratio = (a[i][i] - a[j][j]) / (2 * a[i][j]);
            double t = Math.copySign(1, ratio) / (Math.abs(ratio) + Math.sqrt(1 + ratio * ratio));
            double c = 1 / Math.sqrt(1 + t * t);
            rotate(vectors, i, j, c, t * c);
            rotate(a, i, j, c, t * c);
            for (double[] row : a) {
              double first = row[i];
              row[i] = c * first + t * c * row[j];
              row[j] = c * row[j] - t * c * first;
            }
          }
        }
      }
    }
    return vectors;
  }

  private static void rotate(double[][] a, int i, int j, double c, double s) {
    for (int k = 0; k < a.length; k++) {
      double first = a[i][k];
      a[i][k] = c * first + s * a[j][k];
      a[j][k] = c * a[j][k] - s * first;
    }
  }

  public int dimension() {
    return centre.length;
  }

  /** The local coordinates of the points {@code [axis][point]}. */
  public double[][] toLocal(double[][] x) {
    double[][] xi = Points.zeros(x.length, x[0].length);
    for (int i = 0; i < x.length; i++) {
      for (int k = 0; k < x.length; k++) {
        addOffsets(xi[i], rows[i][k], x[k], centre[k]);
      }
    }
    return xi;
  }

  @Hot
  private static void addOffsets(double[] sum, double factor, double[] x, double from) {
    for (int q = 0; q < sum.length; q++) {
      sum[q] += factor * (x[q] - from);
    }
  }

  /** F v for the vectors {@code [axis][point]}, so that v . grad is (F v) . grad_xi. */
  public double[][] push(double[][] vectors) {
    return Points.transform(rows, new double[rows.length], vectors);
  }

  /** F^T g: the gradients in x, given those in xi. */
  public double[][] gradients(double[][] local) {
    return Points.transform(Points.transpose(rows), new double[rows.length], local);
  }

  /** dx_i / dxi_k. */
  public double slope(int i, int k) {
    return rows[k][i] / Points.dot(rows[k], rows[k]);
  }
}
