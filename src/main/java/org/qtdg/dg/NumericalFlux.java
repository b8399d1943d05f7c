package org.qtdg.dg;

import org.jspecify.annotations.Nullable;
import org.qtdg.linalg.Vectors;
import org.qtdg.model.Advection;
import org.qtdg.model.BoundaryLaw;
import org.qtdg.model.InterfaceLaw;
import org.qtdg.velocity.DiscreteVelocity;

/**
 * What the scheme takes at each point of a face, as one cell sees it: the flux out of the cell, and
 * the jump that {@code weight} K grad v . n meets.
 *
 * @param stableGamma with a given penalty, the least that would be sure to be stable here
 */
record NumericalFlux(Form flux, Form jump, double[] weight, double stableGamma) {
  /**
   * own u + ownFlux K grad u . n + other u' + otherFlux K' grad u' . n' + datum. A prime marks the
   * neighbour, and n' = -n.
   */
  record Form(double[] own, double[] ownFlux, double[] other, double[] otherFlux, double[] datum) {
    Form(int points) {
      this(
          new double[points],
          new double[points],
          new double[points],
          new double[points],
          new double[points]);
    }

    private double[][] terms() {
      return new double[][] {own, ownFlux, other, otherFlux, datum};
    }

    Form beyond(double[] ownSource, double[] otherSource) {
      double[] shifted = datum.clone();
      Vectors.addProduct(shifted, -1, ownFlux, ownSource);
      Vectors.addProduct(shifted, -1, otherFlux, otherSource);
      return new Form(own, ownFlux, other, otherFlux, shifted);
    }

    Form shifted(double[] shift) {
      double[] shifted = datum.clone();
      Vectors.addProduct(shifted, 1, other, shift);
      return new Form(own, ownFlux, other, otherFlux, shifted);
    }

    double at(int q, Solution.Trace mine, Solution.Trace theirs) {
      return own[q] * mine.u()[q]
          + ownFlux[q] * mine.diffusive()[q]
          + other[q] * theirs.u()[q]
          + otherFlux[q] * theirs.diffusive()[q]
          + datum[q];
    }
  }

  /**
   * Q + eta J + b u_upwind, with the mean flux Q = -{K grad u} . n and the jump J = u - u'.
   *
   * <p>A resistance R makes that (Q + eta J) / (1 + eta R), and the jump (J - R Q) / (1 + eta R),
   * which is stable from R = 0 to infinity.
   */
  static NumericalFlux interior(
      FaceSide own, FaceSide other, @Nullable InterfaceLaw joint, Advection form, Penalty penalty) {
    int n = own.size();
    Form flux = new Form(n);
    Form jump = new Form(n);
    double[] weight = new double[n];
    double needed = 0;

    for (int q = 0; q < n; q++) {
      double s = joint == null ? 1 : joint.own()[q];
      double t = joint == null ? 1 : joint.other()[q];
      double resistance = joint == null ? 0 : joint.resistance()[q];

      double mine = own.advection()[q];
      double theirs = -other.advection()[q];
      // Where b u jumps, only the sum of both fluxes is continuous: take all of it from upwind.
      double least = DiscreteVelocity.CONTINUOUS * (own.speed()[q] + other.speed()[q]);
      boolean jumps =
          Math.abs(form.unbalanced(mine - theirs)) > least
              || ((s != t || resistance > 0) && Math.abs(mine) > least);
      double ownLeast = own.leastPenalty()[q] / s;
      double otherLeast = other.leastPenalty()[q] / t;
      double w =
          jumps ? (1 + Math.signum(mine + theirs)) / 2 : penalty.weight(ownLeast, otherLeast);
      double b = form.upwindVelocity(mine, w * mine + (1 - w) * theirs);
      double bound = w * w * ownLeast + (1 - w) * (1 - w) * otherLeast;
      double eta = penalty.eta(q, bound);
      double open = resistance == Double.POSITIVE_INFINITY ? 0 : 1 / (1 + eta * resistance);
      double shut = resistance == 0 || eta == 0 ? 0 : 1 / (eta + 1 / resistance);
      flux.own[q] = open * eta * s + Math.max(b, 0);
      flux.other[q] = -open * eta * t + Math.min(b, 0);
      flux.ownFlux[q] = -open * w;
      flux.otherFlux[q] = open * (1 - w);

      jump.own[q] = open * s;
      jump.other[q] = -open * t;
      jump.ownFlux[q] = shut * w;
      jump.otherFlux[q] = -shut * (1 - w);
      if (joint != null) {
        flux.datum[q] = -open * eta * joint.offset()[q];
        jump.datum[q] = -open * joint.offset()[q];
        addSource(joint, q, w, open * (w - 0.5) - 0.5, -shut * (w - 0.5), flux, jump);
      }
      weight[q] = w / s;
      needed = Math.max(needed, penalty.stableGamma(q, bound, b));
    }
    return new NumericalFlux(flux, jump, weight, needed);
  }

  /**
   * Adds multiples of an interface's source to the flux and the jump at one point. A source that
   * depends on u is taken at the numerical traces u - w jump / own and u' + (1 - w) jump / other,
   * which keeps the form coercive however strong the exchange is.
   */
  private static void addSource(
      InterfaceLaw joint, int q, double w, double toFlux, double toJump, Form flux, Form jump) {
    double ofJump =
        joint.otherSlope()[q] * (1 - w) / joint.other()[q]
            - joint.ownSlope()[q] * w / joint.own()[q];
    // The jump holds the source too. It vanishes for the true u, so its factor may be reduced to
    // keep the divisor above 1/2.
    ofJump /= 1 + 2 * Math.max(0, ofJump * toJump);
    double divisor = 1 - ofJump * toJump;
    double[] direct = {joint.ownSlope()[q], 0, joint.otherSlope()[q], 0, joint.intercept()[q]};
    double[][] fluxTerms = flux.terms();
    double[][] jumpTerms = jump.terms();
    for (int k = 0; k < direct.length; k++) {
      double source = (direct[k] + ofJump * jumpTerms[k][q]) / divisor;
      fluxTerms[k][q] += toFlux * source;
      jumpTerms[k][q] += toJump * source;
    }
  }

  /** A given value takes the place of the neighbour, and a given flux is the flux. */
  static NumericalFlux boundary(FaceSide own, BoundaryLaw law, Penalty penalty) {
    int n = own.size();
    Form flux = new Form(n);
    Form jump = new Form(n);
    double[] weight = new double[n];
    double needed = 0;

    for (int q = 0; q < n; q++) {
      double b = own.advection()[q];
      if (law.holdsValue()) {
        double bound = own.leastPenalty()[q];
        double eta = penalty.eta(q, bound);
        // The upwind term b+ u is kept where the flow leaves. The thesis drops it, and then blows
        // up.
        flux.own[q] = eta + Math.max(b, 0);
        flux.ownFlux[q] = -1;
        flux.datum[q] = (-eta + Math.min(b, 0)) * law.datum()[q];
        jump.own[q] = 1;
        jump.datum[q] = -law.datum()[q];
        weight[q] = 1;
        needed = Math.max(needed, penalty.stableGamma(q, bound, b));
      } else {
        flux.own[q] =
            law.coefficient()[q] + (law.subject() == BoundaryLaw.Subject.TOTAL_FLUX ? 0 : b);
        flux.datum[q] = law.datum()[q];
      }
    }
    return new NumericalFlux(flux, jump, weight, needed);
  }

  /**
   * The flux between the two cells' shares of a source on the face. Each share is part of its
   * cell's load, so it is taken off that side's K grad u . n.
   */
  NumericalFlux beyond(double[] ownSource, double[] otherSource) {
    return new NumericalFlux(
        flux.beyond(ownSource, otherSource),
        jump.beyond(ownSource, otherSource),
        weight,
        stableGamma);
  }

  /** The flux with u' + shift in place of u', as across a periodic jump. */
  NumericalFlux shifted(double[] shift) {
    return new NumericalFlux(flux.shifted(shift), jump.shifted(shift), weight, stableGamma);
  }

  /**
   * Returns whether this lane's face fixes the additive constant in u, because the flux's
   * coefficient of u differs from beta . n.
   */
  boolean fixesConstant(FaceSide own, int lane, int lanes) {
    for (int q = lane; q < weight.length; q += lanes) {
      if (flux.own[q] != own.advection()[q]) {
        return true;
      }
    }
    return false;
  }

  /**
   * How far the neighbour of one lane is upwind: 1 if pure advection enters, -1 if it leaves, and 0
   * for pure diffusion.
   */
  double upwindShare(int lane, int lanes) {
    double net = 0;
    double total = Double.MIN_NORMAL;
    for (int q = lane; q < weight.length; q += lanes) {
      net -= flux.own[q] + flux.other[q];
      total += flux.own[q] - flux.other[q];
    }
    return net / total;
  }
}
