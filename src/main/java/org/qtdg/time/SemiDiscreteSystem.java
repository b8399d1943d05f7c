package org.qtdg.time;

import java.util.LinkedHashMap;
import java.util.Map;
import org.qtdg.base.Memory;
import org.qtdg.dg.Load;
import org.qtdg.dg.MassMatrix;
import org.qtdg.dg.Method;
import org.qtdg.dg.ProlongedSolution;
import org.qtdg.dg.StorageTerm;
import org.qtdg.field.Input;
import org.qtdg.nonlinear.Linearisation;
import org.qtdg.problem.Problem;
import org.qtdg.problem.QuadratureRules;
import org.qtdg.problem.search.RoughDataRules;
import org.qtdg.solve.FloatingSolve;
import org.qtdg.solve.PreparedOperator;
import org.qtdg.solve.RunContext;
import org.qtdg.solve.Solver;
import org.qtdg.solve.WarmStart;
import org.qtdg.space.DiscreteSpace;
import org.qtdg.velocity.DiscreteVelocity;

/**
 * A transient problem after it is discretised in space: d/dt m(u) + A(t, u) u = b(t, u). It keeps
 * the operators and the loads for as long as the data leave them unchanged.
 */
final class SemiDiscreteSystem {
  /** The steps of two lengths alternate. */
  private static final int KEPT_OPERATORS = 2;

  /** The operator and the load at some time, about some u. */
  record Equations(PreparedOperator operator, Load load) {}

  private final DiscreteVelocity first;
  private final DataSchedule schedule;
  private final RunContext run;
  private final boolean isNonlinear;
  private final boolean movesRoughData;
  private final Equations atStart;
  private final StorageTerm storage;
  private final NodalValues nodes;

  /** The latest equations, and the time of their data. */
  private Equations latest;

  private double latestTime;

  /** A + M / tau for the latest A, by tau, with the least recently used first. */
  private final Map<Double, PreparedOperator> shifted = new LinkedHashMap<>(4, 1, true);

  /** Assembles the problem at its start. */
  SemiDiscreteSystem(
      DiscreteVelocity velocity, Method method, DataSchedule schedule, Solver solver) {
    first = velocity;
    this.schedule = schedule;
    run = solver.run();
    Problem problem = velocity.problem();
    isNonlinear = problem.model().nonlinearity().isPresent();
    movesRoughData = schedule.movesRoughData();
    PreparedOperator operator =
        solver.prepare(FloatingSolve.grounded(velocity), method, WarmStart.NONE);
    atStart = new Equations(operator, operator.firstLoad());
    latest = atStart;
    latestTime = problem.time();
    storage = new StorageTerm(space(), problem, run.workers());
    nodes = new NodalValues(space(), problem, run.workers());
  }

  Equations atStart() {
    return atStart;
  }

  DiscreteSpace space() {
    return atStart.operator.operator().space();
  }

  StorageTerm storage() {
    return storage;
  }

  NodalValues nodes() {
    return nodes;
  }

  RunContext run() {
    return run;
  }

  /** Whether one solve finds a stage. */
  boolean isLinear() {
    return !isNonlinear && storage.isLinear();
  }

  /** The function with these unknowns. */
  Input function(double[] u) {
    return ProlongedSolution.of(
        atStart.operator.operator().solution(atStart.load, u, run.workers()));
  }

  /** The equations at a time, linearised about a u if they depend on it. */
  Equations at(double time, double[] u) {
    Problem problem = first.problem().atTime(time);
    if (isNonlinear) {
      problem = Linearisation.about(problem, function(u), first.degree(), run.workers());
    }
    DiscreteVelocity before = latest.load.velocity();
    boolean sameLoad = schedule.loadKey(time).equals(schedule.loadKey(latestTime));
    boolean newRules = movesRoughData && !sameLoad;
    QuadratureRules rules =
        newRules
            ? RoughDataRules.of(problem, first.degree(), run.workers()).rules()
            : before.problem().rules();
    problem = rules.equals(problem.rules()) ? problem : problem.with(rules);
    // A corrected velocity is stored at the points of the faces' rules.
    boolean sameVelocity =
        schedule.velocityKey(time).equals(schedule.velocityKey(latestTime))
            && !(newRules
                && before.isCorrected()
                && (rules.hasCompositeFace() || before.problem().rules().hasCompositeFace()));
    DiscreteVelocity velocity =
        FloatingSolve.grounded(
            sameVelocity
                ? before.on(problem)
                : new DiscreteVelocity(problem, first.degree(), run.workers()));
    if (isNonlinear
        || !sameVelocity
        || !schedule.operatorKey(time).equals(schedule.operatorKey(latestTime))) {
      shifted.clear();
      PreparedOperator operator = atStart.operator.reassembled(velocity);
      latest = new Equations(operator, operator.firstLoad());
    } else {
      latest =
          new Equations(
              latest.operator,
              sameLoad ? latest.load.of(velocity) : load(latest.operator, velocity));
    }
    latestTime = time;
    return latest;
  }

  Load load(PreparedOperator operator, DiscreteVelocity velocity) {
    return operator.operator().load(velocity, run.workers(), run.stages());
  }

  /** A + M / tau, for the A of the latest equations. */
  PreparedOperator shifted(double tau, MassMatrix mass) {
    if (!storage.isLinear()) {
      return latest.operator.plus(1 / tau, mass);
    }
    if (!shifted.containsKey(tau) && shifted.size() == KEPT_OPERATORS) {
      shifted.remove(shifted.keySet().iterator().next());
      Memory.tidy();
    }
    return shifted.computeIfAbsent(tau, any -> latest.operator.plus(1 / tau, mass));
  }

  /** The tau of a kept operator that is within some slack of this one, or else this one. */
  double kept(double tau, double slack) {
    return shifted.keySet().stream()
        .filter(known -> Math.abs(known - tau) <= slack)
        .findFirst()
        .orElse(tau);
  }
}
