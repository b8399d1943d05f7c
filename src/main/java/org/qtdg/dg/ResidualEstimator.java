package org.qtdg.dg;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.qtdg.geometry.Frame;
import org.qtdg.geometry.Points;
import org.qtdg.geometry.Quadrature;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.Face;
import org.qtdg.model.BoundaryLaw;
import org.qtdg.model.InterfaceLaw;
import org.qtdg.model.Term;
import org.qtdg.polynomial.Projection;
import org.qtdg.problem.Coefficients;
import org.qtdg.problem.InterfaceCondition;
import org.qtdg.problem.Material;

/**
 * How far a solution is from meeting the equation, the conditions and continuity, cell by cell.
 * Each residual is weighted so that its square estimates that of the error in the energy norm,
 *
 * <pre>
 *   integral of K grad e . grad e + mu e^2  +  integral over the faces of |beta . n| / 2 [e]^2,
 * </pre>
 *
 * with mu = max(0, sigma + div(beta) / 2). The weights are the usual powers of h / p, in which
 * diffusion, advection and reaction each damp a residual. With these constants the estimate is near
 * the true error.
 */
public final class ResidualEstimator {
  private static final double CELL = 1.5;
  private static final double FLUX_JUMP = 2;

  /** Rough data count up to so many degrees beyond p. Diffusion smooths out what is finer. */
  private static final int BEYOND = 2;

  /**
   * One cell's share of some squared norms, of v = (u - level) / unit.
   *
   * @param error that of the error, as estimated
   * @param rough the part of that which comes from loads that the cell's polynomials cannot follow
   * @param smeared the part which comes from a K that they cannot follow
   * @param norm that of v
   * @param overlap the scalar product of v with 1
   * @param one that of 1
   * @param stiffness that of a function which varies by 1 in the cell
   */
  public record Share(
      double error,
      double rough,
      double smeared,
      double norm,
      double overlap,
      double one,
      double stiffness) {}

  private final Solution solution;
  private final int cell;
  private final Material material;
  private final Frame frame;
  private final int p;
  private final double level;
  private final double unit;
  private double error;
  private double rough;
  private double smeared;
  private double norm;
  private double overlap;
  private double one;
  private double stiff;

  /** The greatest sqrt(mu) in the cell. */
  private double reactivity;

  private ResidualEstimator(Solution solution, int cell, double level, double unit) {
    this.unit = unit;
    this.level = level;
    this.solution = solution;
    this.cell = cell;
    material = solution.problem().material(cell);
    frame = solution.frame(cell);
    p = solution.method().degree();
  }

  /**
   * For a run of cells, which share the traces on their faces. The level and the unit only keep the
   * sums accurate.
   */
  public static List<Share> of(Solution solution, int from, int to, double level, double unit) {
    Map<Face, Solution.Trace> traces = new HashMap<>(8 * (to - from));
    Function<Face, Solution.Trace> trace = face -> traces.computeIfAbsent(face, solution::trace);
    return IntStream.range(from, to)
        .mapToObj(cell -> of(solution, cell, trace, level, unit))
        .toList();
  }

  private static Share of(
      Solution solution,
      int cell,
      Function<Face, Solution.Trace> trace,
      double level,
      double unit) {
    ResidualEstimator r = new ResidualEstimator(solution, cell, level, unit);
    r.addCell();
    solution.mesh().cell(cell).faces().forEach(face -> r.addFace(face, trace));
    double w = solution.problem().points().weight(cell);
    return new Share(
        w * (r.error + r.smeared),
        w * r.rough,
        w * r.smeared,
        w * r.norm,
        w * r.overlap,
        w * r.one,
        w * r.stiff);
  }

  /** f - L u, with L u = -K : hess u + (beta - div K) . grad u + (sigma + div beta) u. */
  private void addCell() {
    Quadrature rule = solution.problem().rules().of(cell, p);
    Coefficients c = material.inside(cell, rule.x());
    double[][] divergences = material.divergences(cell, rule.x());
    Solution.Values values = solution.withGradient(cell, rule.x());
    int d = frame.dimension();
    double[] residual = c.source().clone();
    Vectors.addProduct(residual, -1, Points.plus(c.reaction(), 1, divergences[d]), values.u());
    double[][] gradient =
        Arrays.stream(values.gradient())
            .map(slope -> Vectors.scaled(1 / unit, slope))
            .toArray(double[][]::new);
    double[][] diffused = c.diffuse(gradient);
    double[][][] hessian = solution.hessian(cell, rule.x());
    for (int k = 0; k < d; k++) {
      Vectors.add(residual, 1, c.diffuse(hessian[k])[k]);
      Vectors.addProduct(
          residual, -1, Points.plus(c.velocity()[k], -1, divergences[k]), values.gradient()[k]);
      norm += rule.integral(Vectors.product(diffused[k], gradient[k]));
    }
    double[] stiffness = c.stiffness(frame);
    stiff = rule.integral(stiffness);
    double[] sweep = Points.lengths(frame.push(c.velocity()));
    double[] damping = new double[residual.length];
    for (int q = 0; q < residual.length; q++) {
      // A derivative may have no value where the coefficient has one.
      residual[q] = Double.isFinite(residual[q]) ? residual[q] / unit : 0;
      double margin = c.reaction()[q] + divergences[d][q] / 2;
      double mu = margin > 0 ? margin : 0;
      reactivity = Math.max(reactivity, Math.sqrt(mu));
      damping[q] = CELL * (p + 1) * (p + 1) * stiffness[q] + 2 * (p + 1) * sweep[q] + mu;
      addToNorm(rule.weights()[q] * mu, values.u()[q]);
    }
    if (solution.problem().rules().isComposite(cell)) {
      Arrays.fill(damping, rule.integral(damping) / rule.measure());
      Projection own = new Projection(frame, rule, p);
      residual = new Projection(frame, rule, p + BEYOND).of(residual);
      // A solution of degree p follows a load to degree p - 2.
      rough +=
          weighted(rule, new Projection(frame, rule, Math.max(0, p - 2)).rest(residual), damping);
      addSmeared(rule, c, Arrays.stream(diffused).map(own::rest).toArray(double[][]::new));
    }
    error += weighted(rule, residual, damping);
  }

  private static double weighted(Quadrature rule, double[] residual, double[] damping) {
    double sum = 0;
    for (int q = 0; q < residual.length; q++) {
      sum += rule.weights()[q] * residual[q] * (residual[q] / damping[q]);
    }
    return sum;
  }

  /**
   * The true flux is smoother than K is. What no polynomial has of ours, r, costs about r . K^-1 r.
   */
  private void addSmeared(Quadrature rule, Coefficients c, double[][] rest) {
    double[] length = Points.lengths(rest);
    double[][] direction = Points.zeros(rest.length, length.length);
    for (int k = 0; k < rest.length; k++) {
      for (int q = 0; q < length.length; q++) {
        direction[k][q] = length[q] > 0 ? rest[k][q] / length[q] : 1;
      }
    }
    double[] along =
        new Quadrature(rule.x(), rule.weights(), direction).normalPart(c.diffuse(direction));
    smeared = material.field(Term.DIFFUSION).isPolynomial(p) ? 0 : weighted(rule, length, along);
  }

  private void addToNorm(double weight, double u) {
    double v = (u - level) / unit;
    norm += weight * v * v;
    overlap += weight * v;
    one += weight;
  }

  private void addFace(Face face, Function<Face, Solution.Trace> trace) {
    Solution.Trace own = trace.apply(face);
    BoundaryLaw law = solution.problem().law(face, own.rule());
    if (law == null) {
      addInterior(face, own, trace.apply(solution.mesh().twin(face)));
    } else {
      addBounding(face, own, law);
    }
  }

  private void addInterior(Face face, Solution.Trace own, Solution.Trace other) {
    FaceSide side = own.side();
    InterfaceCondition joint = solution.problem().joint(face);
    InterfaceLaw law = joint == null ? null : joint.law(face, own.rule());
    NumericalFlux.Form jump =
        joint == null ? null : solution.numericalFlux(face, own, other).jump();
    for (int q = 0; q < side.size(); q++) {
      double theirs =
          other.side().steepness()[q] * (law == null ? 1 : law.own()[q] / law.other()[q]);
      double steep = side.steepness()[q] + theirs;
      double b = side.advection()[q];
      double mean = (own.u()[q] + other.u()[q]) / 2;
      double carried =
          law == null
              ? solution.velocity().advection().unbalanced((b + other.side().advection()[q]) * mean)
              : b * own.u()[q] + other.side().advection()[q] * other.u()[q] + law.source()[q];
      // Each cell takes half. The harmonic mean for the values and the sum for the fluxes make a
      // jump in K harmless.
      error +=
          0.5
              * jumps(
                  side,
                  q,
                  jump == null || law == null
                      ? own.u()[q] - other.u()[q]
                      : jump.at(q, own, other) / law.own()[q],
                  steep == 0 ? 0 : side.steepness()[q] * (theirs / steep),
                  own.diffusive()[q] + other.diffusive()[q] - carried,
                  steep);
    }
  }

  private void addBounding(Face face, Solution.Trace own, BoundaryLaw law) {
    FaceSide side = own.side();
    double[] mismatch = new double[side.size()];
    Arrays.setAll(
        mismatch,
        q -> {
          double given = law.coefficient()[q] * own.u()[q] + law.datum()[q];
          return switch (law.subject()) {
            case VALUE -> own.u()[q] - law.datum()[q];
            case DIFFUSIVE_FLUX -> own.diffusive()[q] + given;
            case TOTAL_FLUX -> own.diffusive()[q] - side.advection()[q] * own.u()[q] + given;
          };
        });
    if (law.holdsValue() || !solution.problem().rules().isComposite(face)) {
      error += onBoundary(side, law, mismatch);
    } else {
      double[] smoothed = new Projection(frame, own.rule(), p + BEYOND).of(mismatch);
      error += onBoundary(side, law, smoothed);
      rough += onBoundary(side, law, new Projection(frame, own.rule(), p).rest(smoothed));
    }
    for (int q = 0; q < side.size(); q++) {
      addToNorm(side.weights()[q] * Math.abs(side.advection()[q]) / 2, own.u()[q]);
    }
  }

  private double onBoundary(FaceSide side, BoundaryLaw law, double[] mismatch) {
    double sum = 0;
    for (int q = 0; q < side.size(); q++) {
      sum +=
          jumps(
              side,
              q,
              law.holdsValue() ? mismatch[q] : 0,
              side.steepness()[q],
              law.holdsValue() ? 0 : mismatch[q],
              side.steepness()[q] + Math.abs(law.coefficient()[q]) / (p + 1));
    }
    return sum;
  }

  private double jumps(
      FaceSide side,
      int q,
      double ofValue,
      double valueSteepness,
      double ofFlux,
      double fluxSteepness) {
    double value = ofValue / unit;
    double flux = ofFlux / unit;
    double beyondDiffusion =
        Math.abs(side.advection()[q]) / 2 + reactivity * Math.sqrt(side.diffusivity()[q]);
    double damping = FLUX_JUMP * (p + 1) * fluxSteepness + beyondDiffusion;
    return side.weights()[q]
        * (((p + 1) * valueSteepness + beyondDiffusion) * value * value
            + (damping > 0 ? flux * (flux / damping) : 0));
  }
}
