package org.qtdg.output.formats;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.reference.Lattice;
import org.qtdg.mesh.reference.Shape;

/** Gmsh's interpolation scheme for a shape: its Lagrange basis, expanded in monomials. */
final class PosScheme {
  private PosScheme() {}

  /**
   * Writes the matrix of coefficients, with a row for each node, and then that of the exponents.
   */
  static void write(Shape shape, int order, PosText out) {
    // The lattice nodes serve as the exponents too.
    List<int[]> nodes = Lattice.of(shape, order);
    double[][] coefficients = new double[nodes.size()][];
    Arrays.setAll(coefficients, i -> expand(shape, order, nodes.get(i), nodes));
    out.matrix(coefficients);
    out.matrix(
        nodes.stream()
            .map(power -> Arrays.stream(Arrays.copyOf(power, 3)).asDoubleStream().toArray())
            .toArray(double[][]::new));
  }

  /** Expands Silvester's (1969) product formula, which is more exact than inverting a matrix. */
  private static double[] expand(Shape shape, int order, int[] node, List<int[]> exponents) {
    int side = order + 2;
    double[] product = new double[(int) Math.pow(side, node.length)];
    product[0] = 1;
    for (int[] axes : shape.sums()) {
      // Gmsh's coordinate t runs over [0, 1] in a simplex, and over [-1, 1] in a segment.
      double slope = axes.length == 1 ? order / 2.0 : order;
      double start = axes.length == 1 ? order / 2.0 : 0;
      int rest = order;
      for (int k : axes) {
        product = timesBinomial(product, side, new int[] {k}, slope, start, node[k]);
        rest -= node[k];
      }
      product = timesBinomial(product, side, axes, -slope, order - start, rest);
    }
    double[] all = product;
    return exponents.stream()
        .mapToDouble(
            power ->
                all[
                    IntStream.range(0, power.length)
                        .map(k -> power[k] * (int) Math.pow(side, k))
                        .sum()])
        .toArray();
  }

  /** The polynomial times binomial(start + slope (the sum of t over the axes), count). */
  private static double[] timesBinomial(
      double[] polynomial, int side, int[] axes, double slope, double start, int count) {
    for (int j = 0; j < count; j++) {
      double[] next = Vectors.scaled((start - j) / (j + 1), polynomial);
      for (int k : axes) {
        int shift = (int) Math.pow(side, k);
        Vectors.add(next, shift, slope / (j + 1), polynomial, 0, next.length - shift);
      }
      polynomial = next;
    }
    return polynomial;
  }
}
