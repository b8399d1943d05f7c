package org.qtdg.dg;

import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Mesh;

/**
 * The weights of the flux average and the penalty eta on some faces. With the weights w_i, the form
 * is coercive for eta above the sum over both sides of w_i^2 times {@link FaceSide#leastPenalty}.
 *
 * @param given the eta that the user's gamma makes on the face of each lane; empty for the
 *     automatic penalty
 */
record Penalty(Method method, double[] given) {
  /**
   * How far above that bound the automatic penalty is. At the bound itself the form may be
   * singular, and far above it the iteration slows.
   */
  private static final double MARGIN = 1.25;

  static Penalty on(int lanes, IntFunction<Face> faceOfLane, Mesh mesh, Method method) {
    return new Penalty(
        method,
        method.penalty().isEmpty()
            ? new double[0]
            : IntStream.range(0, lanes)
                .mapToObj(faceOfLane)
                .mapToDouble(face -> method.penalty().getAsDouble() / mesh.diameter(face))
                .toArray());
  }

  /**
   * The weight of the own side's flux, given the least penalty of each side. It makes the bound
   * their harmonic sum, so neither a jump in K nor a sliver stiffens the face.
   */
  double weight(double own, double other) {
    return given.length > 0 || own + other == 0 ? 0.5 : other / (own + other);
  }

  /** The penalty at point q. */
  double eta(int q, double bound) {
    return given.length > 0 ? given[q % given.length] : MARGIN * bound;
  }

  /**
   * If a gamma is given, the least that is sure to be stable at point q. Upwinding does a part of
   * the work.
   */
  double stableGamma(int q, double bound, double b) {
    double share = (1 - method.scheme().epsilon) / 2.0;
    return given.length == 0
        ? 0
        : method.penalty().orElse(0) * (share * share * bound - Math.abs(b) / 2) / eta(q, bound);
  }
}
