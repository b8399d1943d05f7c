package org.qtdg.dg;

import static java.util.Objects.requireNonNull;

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
 * The numerical flux out through some faces, with the integrals that its error bar needs. Unlike -K
 * grad u . n, this flux is conserved.
 *
 * @param diffusive the integral of the absolute value of its diffusive part
 * @param carrier the integral of |beta . n|
 * @param flow the integral of beta . n
 * @param carried the integral of beta . n times the upwind u
 * @param conductance the derivative of the flux by u on the faces
 * @param rounding the rounding error of its data
 * @param held the measure of the Dirichlet faces
 * @param slip the integral over those faces of u minus the given value
 * @param skipped the flux that an unresolved boundary layer would add: the integral of the square
 *     of that difference, over the unit of u, times the layer's conductance
 * @param jump on an interface, the integral of the jump in u, without the part that the penalty
 *     leaves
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

  /** The value for faces inside the domain, which have no outward side. */
  public static final FluxIntegrals UNDEFINED =
      new FluxIntegrals(Double.NaN, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);

  /** A normal velocity below this share of the speed is taken for rounding on a wall. */
  private static final double TANGENTIAL = 1e-9;

  /**
   * A bulk value needs a net flow of this share of the gross flow, or it would be a ratio of noise.
   */
  private static final double NET_FLOW = 0.01;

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
    Problem problem = solution.problem();
    for (Face face : problem.hasHeldRegion() ? List.copyOf(all.keySet()) : List.<Face>of()) {
      // What leaves a held region is what enters its neighbour.
      if (!face.isBoundary() && problem.isHeld(face.cell()) && !problem.isHeld(face.neighbour())) {
        all.put(face, requireNonNull(all.get(problem.mesh().twin(face))).reversed());
      }
    }
    return all;
  }

  private FluxIntegrals reversed() {
    return new FluxIntegrals(
        -total,
        diffusive,
        carrier,
        -flow,
        -carried,
        conductance,
        rounding,
        held,
        slip,
        skipped,
        -jump);
  }

  private static FluxIntegrals of(FaceTraces traces, NumericalFlux flux, int lane, double unit) {
    Solution.Trace own = traces.own();
    Solution.Trace other = traces.other();
    FaceSide side = own.batch().side();
    BoundaryLaw law = traces.sample(lane).boundary();
    InterfaceLaw joint = traces.sample(lane).joint();
    double[] jump = traces.sample(lane).jump();
    boolean held = law != null && law.holdsValue();
    double rate = held ? renewalRate(traces.solution().problem(), traces.sample(lane).face()) : 0;
    // The sums are in the order of the components.
    double[] s = new double[11];
    for (int k = 0, q = lane; q < side.size(); k++, q += traces.cells().length) {
      double w = side.weights()[q];
      double b = side.advection()[q];
      double u = own.u()[q];
      double beyond =
          law == null ? other.u()[q] + (jump == null ? 0 : jump[k]) : held ? law.datum()[k] : u;
      double density = flux.flux().at(q, own, other);
      double slip = held ? u - beyond : 0;
      double carried = b * (b < 0 ? beyond : u);
      boolean crosses = Math.abs(b) > TANGENTIAL * side.speed()[q];
      // A boundary layer is sqrt(K / rate) thick. There is none at an inlet.
      double layer = b < 0 || rate == 0 ? 0 : Math.sqrt(side.diffusivity()[q]) * Math.sqrt(rate);
      s[0] += w * density;
      s[1] += w * Math.abs(density - carried);
      s[2] += w * Math.abs(b);
      s[3] += crosses ? w * b : 0;
      s[4] += crosses ? w * carried : 0;
      s[5] += w * Math.abs(flux.flux().own()[q]);
      s[6] += w * Math.ulp(flux.flux().datum()[q]);
      s[7] += held ? w : 0;
      s[8] += w * slip;
      s[9] += w * layer * slip * (slip / unit);
      s[10] +=
          joint == null ? 0 : w * (u - beyond - flux.jump().at(q, own, other) / joint.own()[k]);
    }
    return new FluxIntegrals(s[0], s[1], s[2], s[3], s[4], s[5], s[6], s[7], s[8], s[9], s[10]);
  }

  /** The mean of u weighted by beta . n; NaN unless the flow crosses mostly one way. */
  public double bulk() {
    return Math.abs(flow) > NET_FLOW * carrier ? carried / flow : Double.NaN;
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
