package org.qtdg.uncertainty;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.Face;
import org.qtdg.post.Measurements;
import org.qtdg.problem.Problem;

/**
 * The relative error of the figures that comes from approximating curved walls. A face of order k
 * that turns by an angle t lies, on average, about t^(2 floor(k / 2) + 2) of its radius off the
 * true wall. A figure is off by about the same share, averaged over the walls by their measure or
 * by their flux.
 */
final class GeometryError {
  private GeometryError() {}

  static double of(Problem problem, Measurements measured) {
    // The sums of offset times measure, of measure, of offset times flux, and of flux.
    double[] sums = new double[4];
    problem
        .faceGroups()
        .forEach(
            (name, faces) -> {
              double measure = 0;
              double off = 0;
              for (Face face : faces) {
                if (face.isBoundary() && problem.mesh().dimension() > 1) {
                  double own = face.middle().measure();
                  measure += own;
                  off += own * offset(face);
                }
              }
              double flux = requireNonNull(measured.boundaries().get(name)).outflow().diffusive();
              Vectors.add(
                  sums,
                  1,
                  new double[] {off, measure, measure > 0 ? flux * (off / measure) : 0, flux});
            });
    // A curved interface adds to the offset but not to the measure, so it cannot lower the mean.
    boolean hasInterfaces =
        problem.mesh().regions().size() > 1 || problem.hasInterface(any -> true);
    List<Face> bent =
        hasInterfaces
            ? problem
                .mesh()
                .faces(face -> !face.isBoundary() && face.leads() && face.normalError() > 1e-6)
            : List.of();
    for (Face face : bent) {
      if (!problem.material(face.cell()).equals(problem.material(face.neighbour()))
          || problem.joint(face) != null) {
        sums[0] += face.middle().measure() * offset(face);
      }
    }
    return Math.max(
        sums[1] > 0 ? sums[0] / sums[1] : 0,
        sums[3] > 0 && measured.domain().varies() ? sums[2] / sums[3] : 0);
  }

  /** A face's mean distance from the true wall, over the wall's radius. */
  private static double offset(Face face) {
    int order = face.order();
    // The bend, which refinement does not lessen, is 3t/4 on a flat facet, and else t^k/5.
    return order == 1
        ? Math.pow(face.normalError() / 0.75, 2) / 8
        : Math.pow(face.normalError() / 0.2, (order - order % 2 + 2.0) / order)
            / (order == 2 ? 120 : order == 3 ? 400 : 2e4);
  }
}
