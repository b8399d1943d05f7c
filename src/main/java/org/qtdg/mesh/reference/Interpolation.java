package org.qtdg.mesh.reference;

import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.qtdg.geometry.Points;

/** Converts a modal basis into the nodal one, through the inverse Vandermonde matrix. */
final class Interpolation {
  private final DMatrixRMaj inverse;

  /** Takes the {@code nodes[axis][node]}, and as many modes as there are nodes. */
  Interpolation(double[][] nodes, UnaryOperator<double[]> modes) {
    int n = nodes[0].length;
    inverse = new DMatrixRMaj(n, n);
    for (int i = 0; i < n; i++) {
      System.arraycopy(modes.apply(Points.column(nodes, i)), 0, inverse.data, i * n, n);
    }
    CommonOps_DDRM.invert(inverse);
  }

  /** The nodal functions at a point, given the modes there. */
  double[] weights(double[] modes) {
    return CommonOps_DDRM.mult(DMatrixRMaj.wrap(1, modes.length, modes), inverse, null).data;
  }
}
