package org.qtdg.geometry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Points and weights on a cell or a face. In an axisymmetric mesh the weights include 2 pi r.
 *
 * @param x the coordinates, as {@code [axis][point]}
 * @param normals on a face the outward unit normals, as {@code [axis][point]}; else empty
 */
public record Quadrature(double[][] x, double[] weights, double[][] normals) {
  public int size() {
    return weights.length;
  }

  public double measure() {
    double sum = 0;
    for (double weight : weights) {
      sum += weight;
    }
    return sum;
  }

  public double integral(double[] values) {
    return Points.dot(weights, values);
  }

  /** The normal component of the vectors {@code [axis][point]}. */
  public double[] normalPart(double[][] vectors) {
    double[] part = new double[size()];
    for (int k = 0; k < normals.length; k++) {
      Points.addProduct(part, vectors[k], normals[k]);
    }
    return part;
  }

  /** The first points alone. */
  public Quadrature first(int count) {
    return new Quadrature(first(x, count), Arrays.copyOf(weights, count), first(normals, count));
  }

  private static double[][] first(double[][] arrays, int count) {
    double[][] some = new double[arrays.length][];
    Arrays.setAll(some, k -> Arrays.copyOf(arrays[k], count));
    return some;
  }

  public static Quadrature join(List<Quadrature> parts) {
    if (parts.size() == 1) {
      return parts.get(0);
    }
    List<double[][]> x = new ArrayList<>();
    List<double[][]> weights = new ArrayList<>();
    List<double[][]> normals = new ArrayList<>();
    for (Quadrature part : parts) {
      x.add(part.x);
      weights.add(new double[][] {part.weights});
      normals.add(part.normals);
    }
    return new Quadrature(
        Points.join(x),
        Points.join(weights)[0],
        normals.get(0).length == 0 ? normals.get(0) : Points.join(normals));
  }

  /** The L2 norm, scaled so that the squares neither overflow nor underflow. */
  public double norm(double[] values) {
    double unit = 0;
    for (double value : values) {
      unit = Math.max(unit, Math.abs(value));
    }
    double sum = 0;
    for (int q = 0; q < values.length && unit != 0; q++) {
      sum += weights[q] * (values[q] / unit) * (values[q] / unit);
    }
    return unit * Math.sqrt(sum);
  }
}
