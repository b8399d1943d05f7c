package org.qtdg.dg;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import org.qtdg.base.Ranks;
import org.qtdg.base.Workers;
import org.qtdg.geometry.Frame;
import org.qtdg.geometry.Points;
import org.qtdg.geometry.Quadrature;
import org.qtdg.linalg.Vectors;
import org.qtdg.linalg.batch.Interleaving;
import org.qtdg.linalg.batch.MatrixBatch;
import org.qtdg.model.BoundaryLaw;
import org.qtdg.model.InterfaceLaw;
import org.qtdg.model.Term;
import org.qtdg.polynomial.Projection;
import org.qtdg.problem.Coefficients;
import org.qtdg.problem.Material;
import org.qtdg.problem.Problem;
import org.qtdg.space.BatchSampling;
import org.qtdg.space.FrameBatch;

/**
 * The residual error estimator: how far a solution is from meeting the equation, the boundary
 * conditions and continuity. Each residual is weighted so that its square estimates that of the
 * error in the energy norm,
 *
 * <pre>
 *   integral of K grad e . grad e + mu e^2  +  integral over the faces of |beta . n| / 2 [e]^2,
 * </pre>
 *
 * with mu = max(0, sigma + div(beta) / 2). The weights are the usual powers of h / p, in which
 * diffusion, advection and reaction each damp a residual.
 */
public final class ResidualEstimator {
  /**
   * The factors by which diffusion damps the residuals in a cell and of the flux on a face. They
   * bring the estimate near the true error.
   */
  private static final double CELL_DAMPING = 1.5;

  private static final double FLUX_DAMPING = 2;

  /** Rough data count up to so many degrees beyond p. Diffusion smooths out what is finer. */
  private static final int EXTRA_DEGREES = 2;

  /** The squared norms that are summed for each cell, with v = (u - level) / unit in place of u. */
  public enum Sum {
    /** The estimated error. */
    ERROR,
    /** The part of the error from loads that the cell's polynomials cannot resolve. */
    ROUGH_LOADS,
    /** The part of the error from a K that they cannot resolve. */
    ROUGH_DIFFUSION,
    /** The energy of v. */
    ENERGY,
    /** The energy product of v and 1. */
    PRODUCT_WITH_ONE,
    /** The energy of 1. */
    ENERGY_OF_ONE,
    /** The energy of a function that varies by 1 in the cell. */
    STIFFNESS
  }

  private final Solution solution;
  private final Problem problem;
  private final int p;
  private final double level;
  private final double unit;
  private final Map<Sum, double[]> sums = new EnumMap<>(Sum.class);

  /** The greatest sqrt(mu) in each cell. */
  private final double[] reactivity;

  /**
   * Sums over the owned cells and their faces. The level and the unit only keep the sums accurate.
   */
  public ResidualEstimator(Solution solution, double level, double unit, Workers workers) {
    this.solution = solution;
    this.level = level;
    this.unit = unit;
    problem = solution.problem();
    p = solution.method().degree();
    reactivity = new double[problem.mesh().cellCount()];
    for (Sum sum : Sum.values()) {
      sums.put(sum, new double[reactivity.length]);
    }
    Ranks.Share owned = solution.owned();
    int length = Solution.rangeLength(owned.size());
    workers.forRanges(
        owned.size(),
        length,
        (from, to) ->
            CellRules.forEach(
                problem, owned.first() + from, owned.first() + to, this::rule, this::addCells));
    FaceSchedule.run(
        problem.mesh(),
        owned,
        length,
        workers,
        done -> {},
        faces ->
            FaceTraces.forEach(
                solution,
                faces,
                /* forFluxOnly= */ false,
                batch -> batch.fromEachSide().forEach(this::addFaces)));
  }

  /** Each owned cell's part of a sum, and 0 for the other cells. */
  public double[] byCell(Sum sum) {
    double[] weighted = new double[reactivity.length];
    for (int cell = solution.owned().first(); cell < solution.owned().end(); cell++) {
      weighted[cell] = problem.points().weight(cell) * parts(sum)[cell];
    }
    return weighted;
  }

  private double[] parts(Sum sum) {
    return requireNonNull(sums.get(sum));
  }

  private Quadrature rule(int cell) {
    return problem.rules().isComposite(cell)
        ? problem.rules().of(cell, p)
        : CellRules.forEnergy(problem, cell, p);
  }

  /** Adds the integral of a density in each lane to the sum of its cell. */
  private void add(Sum sum, int[] cells, double[] weights, double[] density) {
    double[] integrals = CellRules.integrals(weights, density, cells.length);
    for (int lane = 0; lane < cells.length; lane++) {
      parts(sum)[cells[lane]] += integrals[lane];
    }
  }

  /**
   * The residual f - L u, with L u = -K : hess u + (beta - div K) . grad u + (sigma + div beta) u.
   */
  private void addCells(CellRules batch) {
    int[] cells = batch.cells();
    Quadrature rule = batch.rule();
    Material material = problem.material(cells[0]);
    Coefficients c = BatchSampling.inside(problem, cells, rule.x());
    SolutionBatch u = solution.at(cells, rule.x());
    int d = rule.x().length;
    double[] residual = c.source().clone();
    double[][] gradient = new double[d][];
    for (int i = 0; i < d; i++) {
      SolutionBatch slope = u.derivative(i);
      gradient[i] = Vectors.scaled(1 / unit, slope.values());
      for (int j = 0; j < d; j++) {
        if (c.diffusion().length > 1 || i == j) {
          Vectors.addProduct(
              residual,
              1,
              c.diffusion()[c.diffusion().length > 1 ? i * d + j : 0],
              slope.derivative(j).values());
        }
      }
    }
    double[][] diffused = c.diffuse(gradient);
    for (int k = 0; k < d; k++) {
      add(Sum.ENERGY, cells, rule.weights(), Vectors.product(diffused[k], gradient[k]));
    }
    double[] stiffness = stiffness(c, u.frames());
    add(Sum.STIFFNESS, cells, rule.weights(), stiffness);
    double[] damping = Vectors.scaled(CELL_DAMPING * (p + 1) * (p + 1), stiffness);
    // In radial coordinates even a constant K has a divergence.
    if (CellRules.transports(material)
        || !material.isUniform()
        || problem.mesh().symmetry().power > 0) {
      addLowerOrderTerms(batch, c, u, gradient, residual, damping);
    }
    // A derivative may have no value where the coefficient has one.
    Arrays.setAll(residual, q -> Double.isFinite(residual[q]) ? residual[q] / unit : 0);
    if (problem.rules().isComposite(cells[0])) {
      addRoughCell(
          batch,
          c,
          u.frames().each()[0],
          diffused,
          residual,
          rule.integral(damping) / rule.measure());
    } else {
      add(Sum.ERROR, cells, rule.weights(), dampedSquares(residual, damping));
    }
  }

  /** The trace of F K F^T, which generalises K / h^2 to anisotropy. */
  private static double[] stiffness(Coefficients c, FrameBatch frames) {
    MatrixBatch metric = frames.rows().transposed().times(frames.rows());
    double[][] k = c.diffusion();
    double[] sum = new double[k[0].length];
    for (int i = 0; i < k.length; i++) {
      double[] factors =
          k.length == 1
              ? metric.traces()
              : metric.block(i / metric.rows, i % metric.rows, 1, 1).values(0);
      Vectors.addProduct(sum, 1, Interleaving.spread(factors, sum.length), k[i]);
    }
    return sum;
  }

  /** Adds the terms in u and in its scaled gradient to the residual, the damping and the energy. */
  private void addLowerOrderTerms(
      CellRules batch,
      Coefficients c,
      SolutionBatch u,
      double[][] gradient,
      double[] residual,
      double[] damping) {
    int[] cells = batch.cells();
    int d = gradient.length;
    Material material = problem.material(cells[0]);
    double[][] divergences =
        batch.evaluate(
            material::divergences,
            material.field(Term.DIFFUSION).dependsOnTheCell()
                || material.field(Term.VELOCITY).dependsOnTheCell());
    double[] values = u.values();
    Vectors.addProduct(residual, -1, Points.plus(c.reaction(), 1, divergences[d]), values);
    for (int k = 0; k < d; k++) {
      Vectors.addProduct(
          residual,
          -1,
          Points.plus(c.velocity()[k], -1, divergences[k]),
          Vectors.scaled(unit, gradient[k]));
    }
    double[] mu = Points.plus(c.reaction(), 0.5, divergences[d]);
    for (int lane = 0; lane < cells.length; lane++) {
      double greatest = 0;
      for (int q = lane; q < mu.length; q += cells.length) {
        mu[q] = mu[q] > 0 ? mu[q] : 0;
        greatest = Math.max(greatest, mu[q]);
      }
      reactivity[cells[lane]] = Math.sqrt(greatest);
    }
    Vectors.add(damping, 2 * (p + 1), u.crossingRate(c));
    Vectors.add(damping, 1, mu);
    addEnergy(cells, batch.rule().weights(), mu, values);
  }

  /** A cell with rough data, which is alone in its batch and takes the mean damping. */
  private void addRoughCell(
      CellRules batch,
      Coefficients c,
      Frame frame,
      double[][] diffused,
      double[] residual,
      double meanDamping) {
    int[] cells = batch.cells();
    Quadrature rule = batch.rule();
    double[] damping = new double[rule.size()];
    Arrays.fill(damping, meanDamping);
    double[] smoothed = new Projection(frame, rule, p + EXTRA_DEGREES).of(residual);
    add(Sum.ERROR, cells, rule.weights(), dampedSquares(smoothed, damping));
    // A solution of degree p resolves a load up to degree p - 2.
    double[] unresolved = new Projection(frame, rule, Math.max(0, p - 2)).rest(smoothed);
    add(Sum.ROUGH_LOADS, cells, rule.weights(), dampedSquares(unresolved, damping));
    if (!problem.material(cells[0]).field(Term.DIFFUSION).isPolynomial(p)) {
      // The true flux is smoother than K. The part r of K grad u that is no polynomial costs about
      // r . K^-1 r.
      double[][] r =
          Arrays.stream(diffused)
              .map(new Projection(frame, rule, p)::rest)
              .toArray(double[][]::new);
      double[] length = Points.lengths(r);
      for (double[] component : r) {
        Arrays.setAll(component, q -> length[q] > 0 ? component[q] / length[q] : 1);
      }
      double[] density =
          dampedSquares(
              length, new Quadrature(rule.x(), rule.weights(), r).normalPart(c.diffuse(r)));
      add(Sum.ERROR, cells, rule.weights(), density);
      add(Sum.ROUGH_DIFFUSION, cells, rule.weights(), density);
    }
  }

  private static double[] dampedSquares(double[] residual, double[] damping) {
    double[] squares = new double[residual.length];
    for (int q = 0; q < squares.length; q++) {
      squares[q] = residual[q] * (residual[q] / damping[q]);
    }
    return squares;
  }

  /** Adds the integrals of a factor times v^2, v and 1. */
  private void addEnergy(int[] cells, double[] weights, double[] factor, double[] u) {
    double[] v = new double[u.length];
    Arrays.setAll(v, q -> (u[q] - level) / unit);
    double[] product = Vectors.product(factor, v);
    add(Sum.ENERGY, cells, weights, Vectors.product(product, v));
    add(Sum.PRODUCT_WITH_ONE, cells, weights, product);
    add(Sum.ENERGY_OF_ONE, cells, weights, factor);
  }

  private void addFaces(FaceTraces traces) {
    BoundaryLaw law = traces.sample(0).boundary();
    if (law == null) {
      addInterior(traces);
    } else {
      addBoundary(traces, law.subject());
    }
  }

  private void addInterior(FaceTraces traces) {
    Solution.Trace own = traces.own();
    Solution.Trace other = traces.other();
    FaceSide side = own.batch().side();
    double[] theirAdvection = other.batch().side().advection();
    double[] theirSteepness = other.batch().side().steepness();
    double[] valueJump = Points.plus(own.u(), -1, other.u());
    double[] fluxJump = Points.plus(own.diffusive(), 1, other.diffusive());
    double[] exchange = new double[side.size()];
    if (traces.sample(0).jump() != null) {
      Vectors.add(valueJump, -1, own.batch().jumps());
    }
    if (traces.sample(0).joint() != null) {
      double[] scale = traces.ofInterface(InterfaceLaw::own);
      valueJump = quotient(traces.evaluate(traces.numericalFlux().jump()), scale);
      theirSteepness =
          Vectors.product(theirSteepness, quotient(scale, traces.ofInterface(InterfaceLaw::other)));
      Vectors.addProduct(fluxJump, -1, side.advection(), own.u());
      Vectors.addProduct(fluxJump, -1, theirAdvection, other.u());
      double[] ownSlope = traces.ofInterface(InterfaceLaw::ownSlope);
      double[] otherSlope = traces.ofInterface(InterfaceLaw::otherSlope);
      Vectors.add(fluxJump, -1, traces.ofInterface(InterfaceLaw::intercept));
      Vectors.addProduct(fluxJump, -1, ownSlope, own.u());
      Vectors.addProduct(fluxJump, -1, otherSlope, other.u());
      exchange = absolute(Points.plus(ownSlope, 1, otherSlope));
    } else if (problem.hasVelocity() && solution.velocity().advection().conservesFlux()) {
      Vectors.addProduct(
          fluxJump,
          -0.5,
          Points.plus(side.advection(), 1, theirAdvection),
          Points.plus(own.u(), 1, other.u()));
    }
    Vectors.add(
        fluxJump,
        -1,
        Points.plus(own.batch().pointSources(problem), 1, other.batch().pointSources(problem)));
    // The harmonic mean for the values and the sum for the fluxes make a jump in K harmless.
    double[] sum = Points.plus(side.steepness(), 1, theirSteepness);
    double[] harmonic = Vectors.product(side.steepness(), quotient(theirSteepness, sum));
    // Each of the two cells takes half.
    addJumps(
        Sum.ERROR,
        traces,
        0.5,
        valueJump,
        harmonic,
        fluxJump,
        Points.plus(sum, 1.0 / (p + 1), exchange));
  }

  /** a / b, and 0 where b is. */
  private static double[] quotient(double[] a, double[] b) {
    double[] quotient = new double[a.length];
    for (int q = 0; q < a.length; q++) {
      quotient[q] = b[q] == 0 ? 0 : a[q] / b[q];
    }
    return quotient;
  }

  private void addBoundary(FaceTraces traces, BoundaryLaw.Subject subject) {
    Solution.Trace own = traces.own();
    FaceSide side = own.batch().side();
    double[] datum = traces.ofBoundary(BoundaryLaw::datum);
    double[] none = new double[side.size()];
    if (subject == BoundaryLaw.Subject.VALUE) {
      addJumps(Sum.ERROR, traces, 1, Points.plus(own.u(), -1, datum), side.steepness(), none, none);
    } else {
      double[] coefficient = traces.ofBoundary(BoundaryLaw::coefficient);
      double[] mismatch = Points.plus(own.diffusive(), 1, datum);
      Vectors.addProduct(mismatch, 1, coefficient, own.u());
      if (subject == BoundaryLaw.Subject.TOTAL_FLUX) {
        Vectors.addProduct(mismatch, -1, side.advection(), own.u());
      }
      Vectors.add(mismatch, -1, own.batch().pointSources(problem));
      double[] steepness = Points.plus(side.steepness(), 1.0 / (p + 1), absolute(coefficient));
      FaceBatch.Sample first = traces.sample(0);
      if (problem.rules().isComposite(first.face())) {
        Frame frame = solution.frame(first.face().cell());
        mismatch = new Projection(frame, first.rule(), p + EXTRA_DEGREES).of(mismatch);
        addJumps(
            Sum.ROUGH_LOADS,
            traces,
            1,
            none,
            none,
            new Projection(frame, first.rule(), p).rest(mismatch),
            steepness);
      }
      addJumps(Sum.ERROR, traces, 1, none, none, mismatch, steepness);
    }
    if (problem.hasVelocity()) {
      addEnergy(
          traces.cells(), side.weights(), Vectors.scaled(0.5, absolute(side.advection())), own.u());
    }
  }

  private static double[] absolute(double[] values) {
    return Arrays.stream(values).map(Math::abs).toArray();
  }

  /**
   * Adds a share of the weighted squares of the jumps in the value and in the flux. A steepness is
   * K / h.
   */
  private void addJumps(
      Sum sum,
      FaceTraces traces,
      double share,
      double[] valueJump,
      double[] valueSteepness,
      double[] fluxJump,
      double[] fluxSteepness) {
    FaceSide side = traces.own().batch().side();
    int[] cells = traces.cells();
    double scale = 1 / unit;
    for (int lane = 0; lane < cells.length; lane++) {
      double root = reactivity[cells[lane]];
      double integral = 0;
      for (int q = lane; q < valueJump.length; q += cells.length) {
        double value = scale * valueJump[q];
        double flux = scale * fluxJump[q];
        double transport =
            Math.abs(side.advection()[q]) / 2
                + (root == 0 ? 0 : root * Math.sqrt(side.diffusivity()[q]));
        double damping = FLUX_DAMPING * (p + 1) * fluxSteepness[q] + transport;
        integral +=
            side.weights()[q]
                * (((p + 1) * valueSteepness[q] + transport) * value * value
                    + (damping > 0 ? flux * (flux / damping) : 0));
      }
      parts(sum)[cells[lane]] += share * integral;
    }
  }
}
