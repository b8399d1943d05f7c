package org.qtdg.workflow;

import java.util.List;
import java.util.stream.Stream;
import org.qtdg.base.Warning;
import org.qtdg.base.Workers;
import org.qtdg.dg.Method;
import org.qtdg.model.Value;
import org.qtdg.nonlinear.InitialGuess;
import org.qtdg.problem.Problem;
import org.qtdg.problem.check.InflowCheck;
import org.qtdg.problem.check.WellPosedness;
import org.qtdg.problem.search.RoughDataRules;
import org.qtdg.solve.PureNeumannSolve;
import org.qtdg.velocity.DiscreteVelocity;

/**
 * A problem that has passed the checks, with all that its solve needs. A nonlinear one is
 * linearised about its first guess.
 *
 * @param provisionalWarnings warnings that a solution may show to be harmless
 */
record CheckedProblem(
    DiscreteVelocity velocity,
    Method method,
    InflowCheck inflow,
    List<Warning> warnings,
    List<Warning> provisionalWarnings) {

  static CheckedProblem of(
      Problem matched, Method method, boolean partsMayTouch, boolean glued, Workers workers) {
    Problem linear = InitialGuess.linearise(matched);
    RoughDataRules search = RoughDataRules.of(linear, method.degree(), workers);
    Problem problem = linear.with(search.rules());
    LaterChecks later = new LaterChecks(problem, method.degree(), workers);
    InflowCheck inflow = later.inflow(InflowCheck.of(problem, method.degree(), workers));
    search = later.roughData(search);
    List<Warning> illPosed = WellPosedness.check(problem, inflow, partsMayTouch, glued, workers);
    Value mean = problem.model().options().mean();
    if (mean != null) {
      PureNeumannSolve.balanced(problem, mean, method.degree());
    }
    DiscreteVelocity velocity = new DiscreteVelocity(problem, method.degree(), workers);
    return new CheckedProblem(
        velocity,
        method.on(problem, workers),
        inflow,
        Stream.of(inflow.warnings(), search.warnings(), illPosed, later.flow(velocity.warnings()))
            .flatMap(List::stream)
            .toList(),
        search.provisionalWarnings());
  }

  Problem problem() {
    return velocity.problem();
  }
}
