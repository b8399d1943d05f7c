package org.qtdg.nonlinear;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import org.qtdg.base.Workers;
import org.qtdg.field.Input;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.Mesh;
import org.qtdg.problem.Problem;

/** Linearises a problem for an iteration that is not the steady one. */
public final class Linearisation {
  private Linearisation() {}

  /**
   * The problem about a function, which is first made admissible where it overshoots. The problem's
   * own u must be admissible.
   */
  public static Problem about(Problem problem, Input u, int degree, Workers workers) {

    return problem.at(
        new ClampedIterate(
            u,
            new AdmissibleRange(problem).limits(u, workers),
            spreadsSteps(problem)
                ? Optional.of(stepWidths(problem.mesh(), u, degree))
                : Optional.empty(),
            Map.of(),
            0));
  }

  /**
   * Whether K may step with u. Such steps are spread, which leaves an error that falls as 1 / (p +
   * 1).
   */
  public static boolean spreadsSteps(Problem problem) {
    return problem.model().hasPicardTerms()
        && problem.hasMaterial(material -> material.nonlinear().inDiffusion() && material.jumps());
  }

  /**
   * In each cell, the distance in u between its quadrature points. A step in K that is spread so
   * far moves through them smoothly, where a sharp one would flip each to and fro.
   */
  private static Input stepWidths(Mesh mesh, Input u, int degree) {
    double[] widths = new double[mesh.cellCount()];
    Arrays.setAll(
        widths, cell -> Vectors.spread(u.values(cell, mesh.cell(cell).outline())) / (degree + 1));
    return Input.byCell(cell -> widths[cell]);
  }
}
