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
    Frame frame = unscaled(cell);
    double[][] rows = frame.rows;
    // The extents are measured anew, since a thin cell's least eigenvalue is lost to rounding.
    double[] variances = frame.variances(cell);
    for (int k = 0; k < rows.length; k++) {
      rows[k] = Points.plus(new double[rows.length], 0.5 / Math.sqrt(variances[k]), rows[k]);
      if (variances[k] < variances[0]) {
        variances[0] = variances[k];
        Collections.swap(Arrays.asList(rows), 0, k);
      }
    }
    return frame;
  }

  /** The unit vector along which some weighted points spread the most. */
  public static double[] longestAxis(Quadrature points) {
    Frame frame = unscaled(points);
    double[] variances = frame.variances(points);
    int longest = 0;
    for (int k = 1; k < variances.length; k++) {
      longest = variances[k] > variances[longest] ? k : longest;
    }
    return frame.rows[longest];
  }

  private double[] variances(Quadrature cell) {
    double[][] along = toLocal(cell.x());
    double[] variances = new double[along.length];
    for (int k = 0; k < along.length; k++) {
      variances[k] = weighted(cell.weights(), along[k], along[k]) / cell.measure();
    }
    return variances;
  }

  private static Frame unscaled(Quadrature cell) {
    int d = cell.x().length;
    double measure = cell.measure();
    double[] shares = new double[cell.size()];
    Points.add(shares, 1 / measure, cell.weights(), 0);
    double[] centre = new double[d];
    double[][] offsets = Points.zeros(d, cell.size());
    double[][] covariance = Points.zeros(d, d);
    for (int i = 0; i < d; i++) {
      centre[i] = Points.blend(cell.x()[i], shares);
      Points.add(offsets[i], 1, cell.x()[i], -centre[i]);
      for (int j = 0; j <= i; j++) {
        covariance[i][j] = weighted(shares, offsets[i], offsets[j]);
        covariance[j][i] = covariance[i][j];
      }
    }
    return new Frame(centre, principalAxes(covariance));
  }

  private static double weighted(double[] w, double[] a, double[] b) {
    double sum = 0;
    for (int q = 0; q < w.length; q++) {
      sum += w[q] * a[q] * b[q];
    }
    return sum;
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
