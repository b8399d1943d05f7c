package org.qtdg.dg;

import java.io.Serializable;
import java.util.Arrays;
import org.qtdg.geometry.Quadrature;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.Face;
import org.qtdg.model.BoundaryLaw;
import org.qtdg.problem.Coefficients;
import org.qtdg.problem.InterfaceCondition;

/**
 * What leaves through some faces by the scheme's own flux, with what is needed to judge it. None
 * but the total and its rounding changes if a constant is added to u.
 *
 * @param diffusive the integral of the absolute value of its diffusive part
 * @param carrier the integral of |beta . n|
 * @param flow the integral of beta . n
 * @param carried that of beta . n u
 * @param conductance by how much it changes with u on the faces
 * @param rounding the rounding error of its data
 * @param held the measure on which u is given
 * @param slip there, the integral of u less that value
 * @param skipped the square of that difference, times the conductance of the layer that would
 *     bridge it
 */
public record FluxIntegrals(
    double total,
    double diffusive,
    double carrier,
    double flow,
    double carried,
    double conductance,
    double rounding,
    double held,
    double slip,
    double skipped)
    implements Serializable {
  public static final FluxIntegrals NONE = new FluxIntegrals(0, 0, 0, 0, 0, 0, 0, 0, 0, 0);

  /** That of faces inside the domain. */
  public static final FluxIntegrals UNDEFINED =
      new FluxIntegrals(Double.NaN, 0, 0, 0, 0, 0, 0, 0, 0, 0);

  /**
   * Out of a face's cell. Unlike -K grad u . n, it is conserved. {@code unit} is a size of u's
   * variation.
   */
  public static FluxIntegrals of(Solution solution, Face face, double unit) {
    Solution.Trace own = solution.trace(face);
    FaceSide side = own.side();
    Solution.Trace other = face.isBoundary() ? own : solution.trace(solution.mesh().twin(face));
    NumericalFlux.Form flux = solution.numericalFlux(face, own, other).flux();
    BoundaryLaw law = solution.problem().law(face, own.rule());
    boolean held = law != null && law.holdsValue();
    double[] beyond = law == null ? other.u() : held ? law.datum() : own.u();
    double[] density = new double[side.size()];
    Arrays.setAll(density, q -> flux.at(q, own, other));
    double rate = held ? rate(solution, face) : 0;
    FluxIntegrals sum = NONE;
    for (int q = 0; q < density.length; q++) {
      double w = side.weights()[q];
      double b = side.advection()[q];
      double u = own.u()[q];
      double slip = held ? u - beyond[q] : 0;
      double carried = b * (b < 0 ? beyond[q] : u);
      boolean crosses = Math.abs(b) > 1e-9 * side.speed()[q];
      // A layer is sqrt(K / rate) thick. What enters makes none.
      double layer = b < 0 ? 0 : Math.sqrt(side.diffusivity()[q]) * Math.sqrt(rate);
      sum =
          sum.plus(
              new FluxIntegrals(
                  w * density[q],
                  w * Math.abs(density[q] - carried),
                  w * Math.abs(b),
                  crosses ? w * b : 0,
                  crosses ? w * carried : 0,
                  w * Math.abs(flux.own()[q]),
                  w * Math.ulp(flux.datum()[q]),
                  held ? w : 0,
                  w * slip,
                  w * layer * slip * (slip / unit)));
    }
    return sum;
  }

  /** The mean of u weighted by beta . n; NaN unless the flow crosses mostly one way. */
  public double bulk() {
    return Math.abs(flow) > 0.01 * carrier ? carried / flow : Double.NaN;
  }

  /** The size of the total's rounding error, where u is of this size. */
  public double noise(double size) {
    return rounding + conductance * Math.ulp(size);
  }

  /**
   * The integral of u less u' over an interior face, without the jump that the scheme merely
   * tolerates.
   */
  public static double jump(Solution solution, Face face) {
    Solution.Trace own = solution.trace(face);
    Solution.Trace other = solution.trace(solution.mesh().twin(face));
    InterfaceCondition joint = solution.problem().joint(face);
    if (joint == null || joint.holdsValue()) {
      return 0;
    }
    NumericalFlux.Form tolerated = solution.numericalFlux(face, own, other).jump();
    double[] scale = joint.law(face, own.rule()).own();
    double[] jump = new double[scale.length];
    Arrays.setAll(jump, q -> own.u()[q] - other.u()[q] - tolerated.at(q, own, other) / scale[q]);
    return own.rule().integral(jump);
  }

  /** How fast reaction and advection renew what is in the face's cell. */
  private static double rate(Solution solution, Face face) {
    Quadrature rule = solution.mesh().quadrature(solution.mesh().cell(face.cell()), 1);
    Coefficients c = solution.problem().material(face.cell()).inside(face.cell(), rule.x());
    return Vectors.largest(c.reaction()) + Vectors.largest(c.speed()) / face.element().diameter();
  }

  public FluxIntegrals plus(FluxIntegrals other) {
    return new FluxIntegrals(
        total + other.total,
        diffusive + other.diffusive,
        carrier + other.carrier,
        flow + other.flow,
        carried + other.carried,
        conductance + other.conductance,
        rounding + other.rounding,
        held + other.held,
        slip + other.slip,
        skipped + other.skipped);
  }
}
