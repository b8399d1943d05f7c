package org.qtdg.nonlinear;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.qtdg.expr.Monomials;
import org.qtdg.field.Field;
import org.qtdg.field.Input;
import org.qtdg.geometry.Frame;
import org.qtdg.geometry.Points;
import org.qtdg.model.Model;
import org.qtdg.model.Term;
import org.qtdg.model.Value;
import org.qtdg.problem.LumpedBalance;
import org.qtdg.problem.Problem;

/**
 * Where a nonlinear iteration starts: at {@code equation.initial}, or else at the constant nearest
 * to the given values at which the domain as a whole is in balance.
 */
public final class InitialGuess {
  /**
   * These suit concentrations and kelvins. They are tried in turn if the case gives no admissible
   * value of u.
   */
  private static final double[] USUAL = {0, 1, 300, 1000};

  /** A guess need only be rough, so about so many cells stand for a larger mesh. */
  private static final int SAMPLED_CELLS = 4000;

  /** Failing those, sizes of u are tried up to this power of ten, beyond any count of atoms. */
  private static final int DECADES = 40;

  /** The balance is sought to this share of the first imbalance, and of the way gone. */
  private static final double ROUGHLY = 0.01;

  private InitialGuess() {}

  /**
   * The problem linearised about its first guess, or the problem itself if it is linear. In a run
   * in time the guess is the initial value, where that is given.
   */
  public static Problem linearise(Problem problem) {
    Model model = problem.model();
    if (model.hasSteadyState()) {
      return model.nonlinearity().isEmpty() ? problem : problem.at(firstGuess(problem));
    }
    if (model.nonlinearity().isEmpty() && model.values(Term.CAPACITY).noneMatch(Value::usesU)) {
      return problem;
    }
    Input elsewhere =
        problem.hasMaterial(material -> !material.isGiven(Term.INITIAL))
            ? firstGuess(problem)
            : new Input.Constant(0);
    return problem.at(new InitialField(problem, elsewhere));
  }

  private static Input firstGuess(Problem problem) {
    Value initial = problem.model().options().initial();
    if (initial == null) {
      AdmissibleRange admissible = new AdmissibleRange(problem);
      Input constant = new Input.Constant(balancedConstant(problem, admissible));
      // The constant was tested at a few places only.
      return problem.hasMaterial(material -> material.nonlinear().inDiffusion())
          ? new ClampedIterate(constant, admissible.pointwise(), Optional.empty(), Map.of(), 0)
          : constant;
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

  private static double balancedConstant(Problem problem, AdmissibleRange admissible) {
    int stride = problem.mesh().cells().size() / SAMPLED_CELLS + 1;
    DoubleFunction<LumpedBalance> lumped =
        u -> LumpedBalance.of(problem.at(new Input.Constant(u)), u, 0, stride);
    Value mean = problem.model().options().mean();
    double[] usual = Arrays.stream(USUAL).filter(u -> admissible.holds(u, u)).toArray();
    double first =
        usual.length > 0
            ? usual[0]
            : IntStream.rangeClosed(1, 2 * DECADES)
                .mapToDouble(k -> Math.pow(10, k / 2.0))
                .flatMap(u -> DoubleStream.of(u, -u, 1 / u))
                .filter(u -> admissible.holds(u, u))
                .findFirst()
                .orElse(0);
    double given = mean != null ? mean.entries().get(0).value() : lumped.apply(first).level();
    double start = Double.isFinite(given) && admissible.holds(given, given) ? given : first;
    return mean != null
        ? start
        : DoubleStream.concat(
                DoubleStream.of(start),
                Double.isFinite(given) ? DoubleStream.empty() : Arrays.stream(usual))
            .flatMap(from -> balance(from, u -> lumped.apply(u).net(), admissible).stream())
            .findFirst()
            .orElse(start);
  }

  /**
   * The level to which u would drift from a start, unless it runs away. It lies beside the balance,
   * on a side where a drain that brings that about is not idle.
   */
  private static OptionalDouble balance(
      double start, DoubleUnaryOperator net, AdmissibleRange admissible) {
    double first = net.applyAsDouble(start);
    double sign = Math.signum(first);
    double near = start;
    double step = 1e-3 * (start == 0 ? 1e-3 : Math.abs(start));
    // The steps triple over the usual sizes, and then go through the decades.
    for (int trial = 0; trial < 30 + DECADES && Math.abs(sign) > 0; trial++) {
      double far = admissible.reach(near, near - sign * step);
      double beyond = net.applyAsDouble(far);
      if (sign * beyond <= 0) {
        for (int halving = 0;
            halving < 4 * DECADES
                && (Math.abs(beyond) > ROUGHLY * Math.abs(first)
                    || Math.abs(far - near) > ROUGHLY * Math.abs(far - start))
                && Math.abs(far - near) > 4 * Math.ulp(far);
            halving++) {
          double middle = (near + far) / 2;
          double there = net.applyAsDouble(middle);
          if (sign * there > 0) {
            near = middle;
          } else {
            far = middle;
            beyond = there;
          }
        }
        boolean idle = net.applyAsDouble(far + (far - near)) == beyond;
        return OptionalDouble.of(idle ? near : far);
      }
      if (far == near || !Double.isFinite(beyond)) {
        break;
      }
      near = far;
      step *= trial < 30 ? 3 : 10;
    }
    return sign == 0 ? OptionalDouble.of(start) : OptionalDouble.empty();
  }
}
