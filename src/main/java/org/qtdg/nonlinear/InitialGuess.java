package org.qtdg.nonlinear;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.qtdg.expr.Monomials;
import org.qtdg.field.Field;
import org.qtdg.field.Input;
import org.qtdg.geometry.Frame;
import org.qtdg.geometry.Points;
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

  private InitialGuess() {}

  /** The problem linearised about its first guess, or the problem itself if it is linear. */
  public static Problem linearise(Problem problem) {
    return problem.model().nonlinearity().isEmpty() ? problem : problem.at(firstGuess(problem));
  }

  private static Input firstGuess(Problem problem) {
    Value initial = problem.model().options().initial();
    if (initial == null) {
      return new Input.Constant(balancedConstant(problem));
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

  private static double balancedConstant(Problem problem) {
    AdmissibleRange admissible = new AdmissibleRange(problem);
    int stride = problem.mesh().cells().size() / SAMPLED_CELLS + 1;
    DoubleFunction<LumpedBalance> lumped =
        u -> LumpedBalance.of(problem.at(new Input.Constant(u)), u, 0, stride);
    Value mean = problem.model().options().mean();
    double[] usual = Arrays.stream(USUAL).filter(u -> admissible.holds(u, u)).toArray();
    double first = usual.length > 0 ? usual[0] : 0;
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

  /** The level to which u would drift from a start, unless it runs away. */
  private static OptionalDouble balance(
      double start, DoubleUnaryOperator net, AdmissibleRange admissible) {
    double sign = Math.signum(net.applyAsDouble(start));
    double near = start;
    double step = 1e-3 * (start == 0 ? 1e-3 : Math.abs(start));
    for (int trial = 0; trial < 30 && Math.abs(sign) > 0; trial++, step *= 3) {
      double far = admissible.reach(near, near - sign * step);
      if (sign * net.applyAsDouble(far) <= 0) {
        for (int halving = 0; halving < 6; halving++) {
          double middle = (near + far) / 2;
          if (sign * net.applyAsDouble(middle) > 0) {
            near = middle;
          } else {
            far = middle;
          }
        }
        return OptionalDouble.of((near + far) / 2);
      }
      near = far;
    }
    return sign == 0 ? OptionalDouble.of(start) : OptionalDouble.empty();
  }
}
