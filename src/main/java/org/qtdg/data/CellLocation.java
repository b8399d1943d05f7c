package org.qtdg.data;

import java.util.Arrays;

/**
 * The location of a point in a cell of data.
 *
 * @param table the values of the shape functions, then their derivatives along each reference axis
 * @param dualBasis the gradients of the reference coordinates
 * @param excess how far outside the cell it is, in reference coordinates
 * @param distance how far this location is from the point that was asked for
 */
record CellLocation(
    DataCell cell, double[][] table, double[][] dualBasis, double excess, double distance) {
  /** Whether the point is in the cell, or outside it by no more than this share of it. */
  boolean isInside(double tolerance) {
    return excess <= tolerance && distance <= 10 * tolerance * cell.size();
  }

  double value(int component) {
    return cell.blend(table[0], component);
  }

  double[] gradient(int component) {
    double[] slopes = new double[dualBasis.length];
    Arrays.setAll(slopes, k -> cell.blend(table[1 + k], component));
    return Simplices.blend(dualBasis, slopes);
  }
}
