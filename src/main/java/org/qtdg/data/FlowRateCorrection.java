package org.qtdg.data;

import java.util.Arrays;
import java.util.Optional;
import org.qtdg.linalg.Vectors;
import org.qtdg.reader.FieldView;

/**
 * Corrects the point values of a vector field so that they carry the flow of its cell values. A
 * finite-volume code conserves the cell values. The point values that it exports are averages of
 * them, and 0 on walls, so their interpolant carries less.
 *
 * <p>What the interpolant lacks of a cell's integral is shared among the cell's nodes. A component
 * that is 0 at a node stays 0, so walls and planes of symmetry stay closed.
 *
 * @param view the corrected field
 * @param change the integral of the correction's size, relative to that of the cell values
 */
record FlowRateCorrection(FieldView view, double change) {
  /** A value below this share of the greatest counts as 0: it is rounding in single precision. */
  private static final double ZERO = 1e-7;

  /** It is empty unless the field is a finite vector with both kinds of value, on linear cells. */
  static Optional<FlowRateCorrection> of(FieldView view) {
    int components = view.components();
    double[] values = view.values();
    if (components == 1
        || components > 3
        || view.cellMeans().length == 0
        || !Double.isFinite(Vectors.largest(values) + Vectors.largest(view.cellMeans()))
        || Arrays.stream(view.elements())
            .anyMatch(element -> element.geometry().count() > element.shape().vertexCount())) {
      return Optional.empty();
    }
    double zero = ZERO * Vectors.largest(values);
    double[] lacking = new double[values.length];
    double[] nodeMeasures = new double[values.length / components];
    double total = 0;
    int dimension = view.dimension();
    for (int cell = 0; cell < view.elements().length; cell++) {
      if (view.elements()[cell].shape().dimension() < dimension) {
        continue;
      }
      int[] nodes = view.cells().row(cell);
      double[] measures = new DataCell(view, cell).nodeMeasures();
      for (int i = 0; i < nodes.length; i++) {
        nodeMeasures[nodes[i]] += measures[i];
      }
      for (int k = 0; k < components; k++) {
        double mean = view.cellMeans()[cell * components + k];
        double deficit = 0;
        double free = 0;
        for (int i = 0; i < nodes.length; i++) {
          double value = values[nodes[i] * components + k];
          deficit += measures[i] * (mean - value);
          free += Math.abs(value) > zero ? measures[i] : 0;
          total += measures[i] * Math.abs(mean);
        }
        for (int i = 0; i < nodes.length && free > 0; i++) {
          int at = nodes[i] * components + k;
          lacking[at] += Math.abs(values[at]) > zero ? deficit * measures[i] / free : 0;
        }
      }
    }
    double[] corrected = new double[values.length];
    Arrays.setAll(
        corrected,
        at ->
            lacking[at] == 0
                ? values[at]
                : values[at] + lacking[at] / nodeMeasures[at / components]);
    double change = Arrays.stream(lacking).map(Math::abs).sum() / total;
    return total > 0 && change > ZERO
        ? Optional.of(new FlowRateCorrection(view.with(corrected), change))
        : Optional.empty();
  }
}
