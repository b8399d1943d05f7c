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
  /** A face whose normal is off by less than this angle is flat but for its nodes' rounding. */
  private static final double FLAT = 1e-6;

  /** The error of the normal, which refinement does not lessen, over t on a flat facet. */
  private static final double FACET_BEND = 0.75;

  /** The same over t^k on a face of order k. */
  private static final double CURVED_BEND = 0.2;

  /** What the power of t is divided by to give the offset, for orders 1, 2, 3 and above. */
  private static final double[] DIVISORS = {8, 120, 400, 2e4};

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
                .faces(face -> !face.isBoundary() && face.leads() && face.normalError() > FLAT)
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
    double power =
        order == 1
            ? Math.pow(face.normalError() / FACET_BEND, 2)
            : Math.pow(face.normalError() / CURVED_BEND, (order - order % 2 + 2.0) / order);
    return power / DIVISORS[Math.min(order, DIVISORS.length) - 1];
  }
}
