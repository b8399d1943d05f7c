package org.qtdg.problem;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.qtdg.geometry.Frame;
import org.qtdg.geometry.Points;
import org.qtdg.linalg.Vectors;
import org.qtdg.model.Term;

/**
 * The data of the equation in the mesh's own coordinates. Each array holds either the values at
 * some points or the coefficients of a Taylor series.
 *
 * @param diffusion one array where K is a scalar, else its entries by rows
 */
public record Coefficients(
    double[][] diffusion, double[][] velocity, double[] reaction, double[] source) {

  /** The arrays of one term. */
  public double[][] of(Term term) {
    return switch (term) {
      case DIFFUSION -> diffusion;
      case VELOCITY -> velocity;
      case REACTION -> new double[][] {reaction};
      case SOURCE -> new double[][] {source};
      case EXACT, CAPACITY, INITIAL -> new double[0][];
    };
  }

  /** K v for the vectors {@code [axis][point]}. */
  public double[][] diffuse(double[][] v) {
    int d = v.length;
    double[][] product = Points.zeros(d, v[0].length);
    for (int i = 0; i < d; i++) {
      if (diffusion.length == 1) {
        Vectors.addProduct(product[i], 1, diffusion[0], v[i]);
      } else {
        for (int j = 0; j < d; j++) {
          Vectors.addProduct(product[i], 1, diffusion[i * d + j], v[j]);
        }
      }
    }
    return product;
  }

  /** -K grad u + beta u. */
  public double[][] flux(double[] u, double[][] gradient) {
    double[][] flux = diffuse(gradient);
    for (int i = 0; i < flux.length; i++) {
      flux[i] = Vectors.scaled(-1, flux[i]);
      Vectors.addProduct(flux[i], 1, velocity[i], u);
    }
    return flux;
  }

  /** The trace of F K F^T in a cell's frame, which generalises K / h^2 to anisotropy. */
  public double[] stiffness(Frame frame) {
    int d = frame.dimension();
    double[] sum = new double[diffusion[0].length];
    for (double[] row : frame.rows()) {
      for (int k = 0; k < diffusion.length; k++) {
        Vectors.add(
            sum,
            diffusion.length == 1 ? Points.dot(row, row) : row[k / d] * row[k % d],
            diffusion[k]);
      }
    }
    return sum;
  }

  /** |beta| at each point. */
  public double[] speed() {
    return Points.lengths(velocity);
  }

  public Coefficients map(UnaryOperator<double[]> change) {
    return new Coefficients(
        Arrays.stream(diffusion).map(change).toArray(double[][]::new),
        Arrays.stream(velocity).map(change).toArray(double[][]::new),
        change.apply(reaction),
        change.apply(source));
  }
}
