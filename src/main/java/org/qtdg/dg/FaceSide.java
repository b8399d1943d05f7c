package org.qtdg.dg;

import java.util.Arrays;
import org.qtdg.geometry.Points;
import org.qtdg.geometry.Quadrature;
import org.qtdg.linalg.Vectors;
import org.qtdg.linalg.batch.Interleaving;
import org.qtdg.linalg.batch.MatrixBatch;
import org.qtdg.problem.Coefficients;
import org.qtdg.space.FrameBatch;

/**
 * What the numerical flux needs to know of one side of some faces, at each quadrature point.
 *
 * @param diffusivity d = n . K n
 * @param advection b = beta . n, with n pointing out of this side
 * @param speed |beta|
 * @param steepness d over the cell's thickness across the face
 * @param leastPenalty that times the cell's {@link TraceConstant}: the penalty that this side alone
 *     would need
 */
record FaceSide(
    double[] weights,
    double[] diffusivity,
    double[] advection,
    double[] speed,
    double[] steepness,
    double[] leastPenalty) {
  /** Given the normals in the cells' own coordinates, and the trace constant of each lane. */
  static FaceSide of(
      Quadrature rule,
      Coefficients c,
      double[] across,
      double[][] localNormals,
      double... traceConstants) {
    double[] diffusivity = rule.normalPart(c.diffuse(rule.normals()));
    double[] steepness = Vectors.product(diffusivity, Points.lengths(localNormals));
    return new FaceSide(
        rule.weights(),
        diffusivity,
        across,
        c.speed(),
        steepness,
        Vectors.product(steepness, Interleaving.spread(traceConstants, steepness.length)));
  }

  /** The same for a batch. */
  static FaceSide of(
      Quadrature rule,
      Coefficients c,
      double[] across,
      FrameBatch frames,
      double... traceConstants) {
    MatrixBatch pushed = frames.push(rule.normals());
    double[][] localNormals = new double[pushed.rows][];
    Arrays.setAll(localNormals, pushed::values);
    return of(rule, c, across, localNormals, traceConstants);
  }

  int size() {
    return weights.length;
  }
}
