package org.qtdg.workflow;

import java.util.List;
import java.util.stream.Stream;
import org.qtdg.base.Warning;
import org.qtdg.base.Workers;
import org.qtdg.dg.Method;
import org.qtdg.expr.Monomials;
import org.qtdg.field.Field;
import org.qtdg.field.Input;
import org.qtdg.geometry.Frame;
import org.qtdg.geometry.Points;
import org.qtdg.model.Value;
import org.qtdg.nonlinear.InitialGuess;
import org.qtdg.problem.Problem;
import org.qtdg.problem.check.InflowCheck;
import org.qtdg.problem.check.WellPosedness;
import org.qtdg.problem.search.RoughDataRules;
import org.qtdg.solve.PureNeumannSolve;
import org.qtdg.velocity.DiscreteVelocity;

/**
 * A model on a mesh, checked, and with all that its solve needs. A nonlinear one is taken at its
 * first guess.
 *
 * @param provisionalWarnings warnings that a solution may show to be harmless
 */
record CheckedProblem(
    DiscreteVelocity velocity,
    Method method,
    InflowCheck inflow,
    List<Warning> warnings,
    List<Warning> provisionalWarnings) {

  /** {@code cracked} says that parts of the geometry are meant to touch. */
  static CheckedProblem of(Problem matched, Method method, boolean cracked, Workers workers) {
    Problem guessed =
        matched.model().nonlinearity().isEmpty() ? matched : matched.at(firstGuess(matched));
    RoughDataRules search = RoughDataRules.of(guessed, method.degree(), workers);
    Problem problem = guessed.with(search.rules());
    InflowCheck inflow = InflowCheck.of(problem, method.degree(), workers);
    List<Warning> ofPosing = WellPosedness.check(problem, inflow, cracked, workers);
    Value mean = problem.model().options().mean();
    if (mean != null) {
      PureNeumannSolve.balanced(problem, mean, method.degree());
    }
    DiscreteVelocity velocity = new DiscreteVelocity(problem, method.degree(), workers);
    return new CheckedProblem(
        velocity,
        method.on(problem, workers),
        inflow,
        Stream.of(inflow.warnings(), search.warnings(), ofPosing, velocity.warnings())
            .flatMap(List::stream)
            .toList(),
        search.provisionalWarnings());
  }

  private static Input firstGuess(Problem problem) {
    Value initial = problem.model().options().initial();
    if (initial == null) {
      return new Input.Constant(InitialGuess.of(problem));
    }
    Field field = problem.field(initial);
    return new Input() {
      @Override
      public double[] values(int cell, double[][] x) {
        return field.values(cell, x)[0];
      }

      @Override
      public double[][] gradient(int cell, double[][] x) {
        return Points.zeros(x.length, x[0].length);
      }

      @Override
      public double[] series(int cell, Frame frame, Monomials monomials) {
        return field.series(cell, frame, monomials)[0];
      }
    };
  }

  Problem problem() {
    return velocity.problem();
  }
}
