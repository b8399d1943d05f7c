package org.qtdg.time;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiFunction;
import org.qtdg.base.SolverException;
import org.qtdg.dg.Load;
import org.qtdg.dg.MassMatrix;
import org.qtdg.dg.Solution;
import org.qtdg.dg.StorageTerm;
import org.qtdg.geometry.Points;
import org.qtdg.linalg.Solved;
import org.qtdg.linalg.Vectors;
import org.qtdg.post.Figure;
import org.qtdg.post.Measurements;
import org.qtdg.solve.FloatingSolve;
import org.qtdg.solve.PreparedOperator;
import org.qtdg.solve.RunContext;

/**
 * Solves the equation of an implicit stage,
 *
 * <pre>  m(U) - m(u) + tau (A U - b) = known,</pre>
 *
 * by Newton's method, in which K lags. One iteration solves a linear problem.
 */
final class StageSolver {
  /** The usual stage takes one or two. A front that melts many cells in one step takes the most. */
  private static final int MOST_ITERATIONS = 40;

  /**
   * The iteration's error is held to this share of the tolerance, so that it cannot steer the
   * steps.
   */
  private static final double OF_THE_TOLERANCE = 0.01;

  /**
   * A linear solve cuts the residual of its guess to ten times the tolerance, and at least to this.
   * The guess is within about a hundredth of the range.
   */
  private static final double LOOSEST_SHARE = 1e-3;

  /** The line search ends where the slope along the step has fallen to this share. */
  private static final double FLAT = 0.1;

  /**
   * A rate that was not measured again is raised to this power in each stage, so that it soon is
   * (Hairer and Wanner, Solving Ordinary Differential Equations II, IV.8).
   */
  private static final double DOUBT = 0.8;

  /** No faster rate is relied on, since a term may switch with u. */
  private static final double FASTEST = 1e-5;

  /** A stage, with the operator that was last solved with. */
  record Result(State.Stage stage, PreparedOperator operator) {}

  private record Linear(Solved solved, Solution solution) {}

  private final SemiDiscreteSystem system;
  private final double tolerance;

  /**
   * The factor by which an iteration cut the error in the last stage. It lets the next stop after
   * one.
   */
  private double contraction = 1;

  StageSolver(SemiDiscreteSystem system, double tolerance) {
    this.system = system;
    this.tolerance = tolerance;
  }

  /**
   * The stage, or else a {@link SolverException}.
   *
   * @param unit the range of u that the tolerance is a share of
   */
  Result solve(double time, double tau, double[] u, double[] known, double[] guess, double unit) {
    StorageTerm storage = system.storage();
    double[] iterate = guess;
    double[] rise = storage.rise(u, iterate);
    double lastChange = 0;
    for (int iteration = 1; iteration <= MOST_ITERATIONS; iteration++) {
      SemiDiscreteSystem.Equations equations = system.at(time, iterate);
      MassMatrix mass = storage.mass(iterate);
      PreparedOperator operator = system.shifted(tau, mass);
      double[] stored = Points.plus(Points.plus(known, -1, rise), 1, mass.times(iterate));
      Linear linear = linear(operator, equations.load(), Vectors.scaled(1 / tau, stored), iterate);
      double[] next = linear.solved.x();
      double[] step = Points.plus(next, -1, iterate);
      double[] predicted = Points.plus(rise, 1, mass.times(step));
      double[] actual = storage.isLinear() ? predicted : storage.rise(u, next);
      double change = system.isLinear() ? 0 : system.nodes().range(step).size();
      double[] excess = Points.plus(actual, -1, predicted);
      double share =
          storage.isLinear() ? 1 : lineSearch(operator, tau, iterate, step, mass, excess);
      double rate =
          iteration == 1
              ? Math.max(
                  Math.pow(contraction, DOUBT),
                  Vectors.largest(excess) / Vectors.largest(mass.times(step)))
              : change / lastChange;
      if (change == 0
          || (rate < 0.5 && share == 1 ? rate / (1 - rate) : 1) * change
              <= OF_THE_TOLERANCE * tolerance * unit(unit, u, next)) {
        contraction = Math.max(FASTEST, rate < 1 ? rate : 1);
        double[] slope = Vectors.scaled(1 / tau, Points.plus(predicted, -1, known));
        return new Result(
            stage(next, slope, Vectors.scaled(-1, excess), linear.solution, linear.solved),
            operator);
      }
      if (iteration > 3 && storage.isLinear() && !(rate < 0.9)) {
        break;
      }
      iterate = share == 1 ? next : Points.plus(iterate, share, step);
      rise = share == 1 ? actual : storage.rise(u, iterate);
      lastChange = share == 1 ? change : 0;
    }
    throw new SolverException("the nonlinear iteration did not converge.");
  }

  /** The range of u so far, which may be none at the start, or else how far this stage goes. */
  private double unit(double known, double[] from, double[] to) {
    return Math.max(known, system.nodes().distance(from, to));
  }

  private Linear linear(PreparedOperator operator, Load given, double[] stored, double[] guess) {
    RunContext run = system.run();
    BiFunction<Load, Double, Linear> solve =
        (load, share) -> {
          Solved solved = operator.unknowns(load.plus(1, stored), guess, share);
          return new Linear(solved, operator.operator().solution(load, solved.x(), run.workers()));
        };
    // The values of floating groups come from differences of solutions, which need all their
    // digits.
    return given.velocity().problem().floatingGroups().isEmpty()
        ? solve.apply(given, Math.min(LOOSEST_SHARE, 10 * tolerance))
        : new FloatingSolve(given.velocity(), run)
            .solve(held -> solve.apply(system.load(operator, held), 0.0), Linear::solution);
  }

  /**
   * The share of Newton's step at which the residual is about orthogonal to it. H rises with u, so
   * that product rises along the step, and bisection finds its zero.
   *
   * @param excess by how much m rises beyond its tangent over the whole step
   */
  private double lineSearch(
      PreparedOperator operator,
      double tau,
      double[] from,
      double[] step,
      MassMatrix mass,
      double[] excess) {
    double start =
        tau
            * Vectors.dot(
                step,
                operator
                    .operator()
                    .matrix()
                    .residual(new double[step.length], step, system.run().workers()));
    if (!(start < 0 && Vectors.dot(step, excess) > FLAT * -start)) {
      return 1;
    }
    double tangent = Vectors.dot(step, mass.times(step));
    double low = 0;
    double high = 1;
    for (int halving = 0; halving < MOST_ITERATIONS; halving++) {
      double share = (low + high) / 2;
      double product =
          (1 - share) * start
              + Vectors.dot(step, system.storage().rise(from, Points.plus(from, share, step)))
              - share * tangent;
      if (Math.abs(product) <= FLAT * -start) {
        return share;
      }
      low = product < 0 ? share : low;
      high = product < 0 ? high : share;
    }
    return high;
  }

  /** A stage with the fluxes of its solution. */
  State.Stage stage(double[] u, double[] slope, double[] owed, Solution solution, Solved solved) {
    Measurements measured = Measurements.ofFluxes(solution, system.run().workers());
    Map<Figure, Double> rates = new LinkedHashMap<>();
    measured
        .boundaries()
        .forEach((name, group) -> rates.put(Figure.Kind.TOTAL.of(name), group.flux()));
    measured
        .interfaces()
        .forEach((name, joint) -> rates.put(Figure.Kind.INTERFACE_TOTAL.of(name), joint.flux()));
    rates.values().removeIf(flux -> flux.isNaN());
    rates.put(Figure.BALANCE, measured.balance());
    return new State.Stage(u, slope, owed, solution, solved.withoutX(), rates);
  }
}
