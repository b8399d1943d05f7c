package org.qtdg.solve;

import java.util.DoubleSummaryStatistics;
import java.util.stream.DoubleStream;
import org.qtdg.dg.Solution;
import org.qtdg.geometry.Quadrature;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Mesh;

/**
 * A quick measure of the discretisation error, for the solver to stop by. The true u is continuous,
 * so the jumps between cells are about as large as the error.
 */
final class JumpSample {
  /**
   * At most this many cells are sampled. Missing a large jump, as at a corner, only tightens the
   * solver's tolerance.
   */
  private static final int CELLS = 500;

  private JumpSample() {}

  /** The root mean square of the jumps, as a share of the range of u. */
  static double relativeError(Solution solution) {
    Mesh mesh = solution.mesh();
    DoubleSummaryStatistics values = new DoubleSummaryStatistics();
    DoubleStream.Builder jumps = DoubleStream.builder();
    for (int cell = 0; cell < mesh.cells().size(); cell += mesh.cells().size() / CELLS + 1) {
      for (Face face : mesh.cell(cell).faces()) {
        if (!face.isOutline() && solution.problem().joint(face) == null) {
          Quadrature rule = mesh.quadrature(face, 1);
          double u = solution.values(cell, rule.x())[0];
          values.accept(u);
          jumps.add(u - solution.values(face.neighbour(), mesh.onTwin(face, rule).x())[0]);
        }
      }
    }
    double range = values.getMax() - values.getMin();
    return range > 0
        ? Vectors.norm(jumps.build().toArray()) / range / Math.sqrt((double) values.getCount())
        : 0;
  }
}
