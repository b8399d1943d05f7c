package org.qtdg.dg;

import java.util.Arrays;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Mesh;

/**
 * The weights of the flux average and the penalty eta. With the weights w_i, the form is coercive
 * for eta above the sum over both sides of w_i^2 C_i steepness_i, where C is the {@link
 * TraceConstant}.
 */
final class Penalty {
  /** How far above that bound the automatic penalty is. */
  private static final double MARGIN = 1.25;

  private final Mesh mesh;
  private final Method method;
  private final double[] traceConstants;

  Penalty(Mesh mesh, Method method, double[] traceConstants) {
    this.mesh = mesh;
    this.method = method;
    this.traceConstants = traceConstants;
  }

  /** The weight of the own side's flux. Harmonic weights keep a jump in K from mattering. */
  double weight(double own, double other) {
    return method.penalty().isPresent() || own + other == 0 ? 0.5 : other / (own + other);
  }

  /**
   * The least eta that is sure to be stable for SIPG, at each point. On the boundary the other side
   * has no weight.
   */
  double[] bound(Face face, FaceSide own, FaceSide other, double[] weight) {
    double mine = traceConstants[face.cell()];
    double theirs = face.isBoundary() ? 0 : traceConstants[face.neighbour()];
    double[] bound = new double[weight.length];
    for (int q = 0; q < bound.length; q++) {
      double w = weight[q];
      bound[q] =
          w * w * mine * own.steepness()[q] + (1 - w) * (1 - w) * theirs * other.steepness()[q];
    }
    return bound;
  }

  double[] eta(Face face, double[] bound) {
    if (method.penalty().isEmpty()) {
      return Vectors.scaled(MARGIN, bound);
    }
    double[] eta = new double[bound.length];
    Arrays.fill(eta, method.penalty().getAsDouble() / mesh.diameter(face));
    return eta;
  }

  /** The least gamma that is sure to be stable on a face. Upwinding does a part of the work. */
  double stableGamma(Face face, FaceSide own, double[] bound) {
    double share = Math.pow((1 - method.scheme().epsilon) / 2.0, 2);
    double needed = 0;
    for (int q = 0; q < bound.length && method.penalty().isPresent(); q++) {
      needed = Math.max(needed, share * bound[q] - Math.abs(own.advection()[q]) / 2);
    }
    return needed == 0 ? 0 : needed * mesh.diameter(face);
  }
}
