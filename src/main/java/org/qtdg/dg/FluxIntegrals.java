package org.qtdg.dg;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.Face;
import org.qtdg.model.BoundaryLaw;
import org.qtdg.model.InterfaceLaw;
import org.qtdg.problem.Coefficients;
import org.qtdg.problem.Material;
import org.qtdg.problem.Problem;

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
 * @param jump on an interface, the integral of u less u beyond it, without the jump that the scheme
 *     merely tolerates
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
    double skipped,
    double jump)
    implements Serializable {
  public static final FluxIntegrals NONE = new FluxIntegrals(0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);

  /** That of faces inside the domain. */
  public static final FluxIntegrals UNDEFINED =
      new FluxIntegrals(Double.NaN, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);

  /** A normal velocity below this share of the speed is taken for rounding on a wall. */
  private static final double TANGENTIAL = 1e-9;

  /**
   * The integrals out of the cell of each face and of its twin. {@code unit} is the scale of u's
   * variation.
   */
  public static Map<Face, FluxIntegrals> of(Solution solution, List<Face> faces, double unit) {
    Map<Face, FluxIntegrals> all = new HashMap<>(2 * faces.size());
    FaceTraces.forEach(
        solution,
        faces,
        /* forFluxOnly= */ true,
        batch -> {
          for (FaceTraces traces : batch.fromEachSide()) {
            NumericalFlux flux = traces.numericalFlux();
            for (int lane = 0; lane < traces.cells().length; lane++) {
              all.put(traces.sample(lane).face(), of(traces, flux, lane, unit));
            }
          }
        });
    return all;
  }

  private static FluxIntegrals of(FaceTraces traces, NumericalFlux flux, int lane, double unit) {
    Solution.Trace own = traces.own();
    Solution.Trace other = traces.other();
    FaceSide side = own.batch().side();
    BoundaryLaw law = traces.sample(lane).boundary();
    InterfaceLaw joint = traces.sample(lane).joint();
    boolean held = law != null && law.holdsValue();
    double rate = held ? renewalRate(traces.solution().problem(), traces.sample(lane).face()) : 0;
    FluxIntegrals sum = NONE;
    for (int k = 0, q = lane; q < side.size(); k++, q += traces.cells().length) {
      double w = side.weights()[q];
      double b = side.advection()[q];
      double u = own.u()[q];
      double beyond = law == null ? other.u()[q] : held ? law.datum()[k] : u;
      double density = flux.flux().at(q, own, other);
      double slip = held ? u - beyond : 0;
      double carried = b * (b < 0 ? beyond : u);
      boolean crosses = Math.abs(b) > TANGENTIAL * side.speed()[q];
      // A boundary layer is sqrt(K / rate) thick. There is none at an inlet.
      double layer = b < 0 || rate == 0 ? 0 : Math.sqrt(side.diffusivity()[q]) * Math.sqrt(rate);
      sum =
          sum.plus(
              new FluxIntegrals(
                  w * density,
                  w * Math.abs(density - carried),
                  w * Math.abs(b),
                  crosses ? w * b : 0,
                  crosses ? w * carried : 0,
                  w * Math.abs(flux.flux().own()[q]),
                  w * Math.ulp(flux.flux().datum()[q]),
                  held ? w : 0,
                  w * slip,
                  w * layer * slip * (slip / unit),
                  joint == null
                      ? 0
                      : w * (u - beyond - flux.jump().at(q, own, other) / joint.own()[k])));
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

  /** How fast reaction and advection renew what is in the face's cell. */
  private static double renewalRate(Problem problem, Face face) {
    Material material = problem.material(face.cell());
    if (!CellRules.transports(material)) {
      return 0;
    }
    Coefficients c =
        material.inside(
            face.cell(), problem.mesh().quadrature(problem.mesh().cell(face.cell()), 1).x());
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
        skipped + other.skipped,
        jump + other.jump);
  }
}
