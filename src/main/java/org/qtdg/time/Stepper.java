package org.qtdg.time;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleSupplier;
import org.qtdg.dg.Load;
import org.qtdg.geometry.Points;
import org.qtdg.linalg.Vectors;
import org.qtdg.post.Figure;
import org.qtdg.solve.PreparedOperator;

/**
 * Takes Runge-Kutta steps of a {@link SemiDiscreteSystem}, and sums its fluxes with the same
 * weights.
 */
final class Stepper {
  /**
   * A slope holds the noise of its solve over its step's length, so it serves no step much longer.
   */
  private static final double SLOPE_REACH = 16;

  /** An error estimate needs only two digits. */
  private static final double ROUGHLY = 1e-2;

  /**
   * A step that was taken.
   *
   * @param error gives the maximum norm of the embedded estimate of its local error
   */
  record Step(State end, DoubleSupplier error) {}

  private final SemiDiscreteSystem system;
  private final StageSolver stages;
  private final double[] zero;

  Stepper(SemiDiscreteSystem system, double tolerance) {
    this.system = system;
    stages = new StageSolver(system, tolerance);
    zero = new double[system.space().constant().length];
  }

  StageSolver stages() {
    return stages;
  }

  SemiDiscreteSystem system() {
    return system;
  }

  /**
   * One step, or else a {@link SolverException}.
   *
   * @param unit the range of u that the tolerance is a share of
   */
  Step step(State from, Stop to, double unit) {
    double nominal = to.time() - from.time();
    double tau =
        system.kept(
            Tableau.GAMMA * nominal, 2 * Math.ulp(Math.abs(from.time()) + Math.abs(to.time())));
    double h = tau / Tableau.GAMMA;
    Tableau tableau = h <= SLOPE_REACH * from.lastStep() ? Tableau.ESDIRK : Tableau.SDIRK;
    List<State.Stage> done =
        new ArrayList<>(tableau.node(0) == 0 ? List.of(from.stage()) : List.of());
    double[] trend = from.trend();
    StageSolver.Result last;
    do {
      int i = done.size();
      double offset = tableau.node(i) * h;
      last =
          stages.solve(
              i == tableau.stages() - 1
                  ? to.dataTime()
                  : Math.min(from.time() + offset, to.dataTime()),
              tau,
              from.u(),
              Points.plus(from.stage().owed(), h, sum(tableau.a()[i], done)),
              Points.plus(from.u(), offset, trend),
              unit);
      done.add(last.stage());
      trend = Vectors.scaled(1 / offset, Points.plus(last.stage().u(), -1, from.u()));
    } while (done.size() < tableau.stages());
    State end =
        new State(
            to.time(),
            last.stage(),
            totals(from, h, tableau, done),
            to.switches() ? zero : trend,
            to.switches() ? 0 : h);
    PreparedOperator operator = last.operator();
    return new Step(end, () -> localError(tableau, done, operator));
  }

  private Map<Figure, Double> totals(
      State from, double h, Tableau tableau, List<State.Stage> done) {
    Map<Figure, Double> totals = new LinkedHashMap<>(from.totals());
    for (int j = 0; j < done.size(); j++) {
      double weight = h * tableau.weights()[j];
      done.get(j)
          .rates()
          .forEach((figure, rate) -> totals.merge(figure, weight * rate, Double::sum));
    }
    double stored =
        Vectors.dot(
            system.space().constant(),
            system.storage().rise(from.u(), done.get(done.size() - 1).u()));
    totals.merge(Figure.STORED, stored, Double::sum);
    totals.merge(Figure.BALANCE, stored, Double::sum);
    return totals;
  }

  /**
   * The difference from the embedded method, passed through the stages' matrix. That turns stored
   * amounts into u, and damps the stiff modes, which the method itself gets right.
   */
  private double localError(Tableau tableau, List<State.Stage> done, PreparedOperator operator) {
    double[] difference = sum(Points.plus(tableau.weights(), -1, tableau.embedded()), done);
    Load load = operator.firstLoad().withVector(Vectors.scaled(1 / Tableau.GAMMA, difference));
    return system.nodes().range(operator.unknowns(load, zero, ROUGHLY).x()).size();
  }

  /** A weighted sum of the slopes of some stages. */
  private double[] sum(double[] weights, List<State.Stage> done) {
    double[] sum = new double[zero.length];
    for (int j = 0; j < done.size(); j++) {
      Vectors.add(sum, weights[j], done.get(j).slope());
    }
    return sum;
  }
}
