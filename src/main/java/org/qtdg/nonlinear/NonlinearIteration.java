package org.qtdg.nonlinear;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.qtdg.base.InputException;
import org.qtdg.base.SolverException;
import org.qtdg.base.Text;
import org.qtdg.base.Workers;
import org.qtdg.dg.ProlongedSolution;
import org.qtdg.dg.Solution;
import org.qtdg.field.Input;
import org.qtdg.geometry.Points;
import org.qtdg.geometry.Quadrature;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.Mesh;
import org.qtdg.post.Statistics;
import org.qtdg.problem.Problem;

/**
 * Newton and Picard iteration: it solves the problem linearised about the last iterate until u
 * stops changing. The thresholds here are judgements, not measurements.
 */
public final class NonlinearIteration {
  /** This is five times what the usual cases take. */
  private static final int MOST_STEPS = 50;

  /** An error below this share of the range is taken for rounding, once the steps go to and fro. */
  private static final double NOISE = 1e-5;

  /** After a change above this share of the range, the history is no use for acceleration. */
  private static final double FAR = 1;

  private final Problem problem;
  private final AdmissibleRange admissible;
  private final AndersonAcceleration anderson = new AndersonAcceleration();
  private final Workers workers;
  private final double guess;
  private double low;
  private double high;
  private double damping = 1;

  /** The problem must be linearised about its first guess. */
  public NonlinearIteration(Problem problem, Workers workers) {
    this.problem = problem;
    this.workers = workers;
    admissible = new AdmissibleRange(problem);
    guess = problem.inputs().u().values(0, Points.single(problem.mesh().cell(0).centre()))[0];
    low = guess;
    high = guess;
  }

  /**
   * The answer is the last solution that {@code solve} returned.
   *
   * @param start a better guess than the first
   * @param solve the solution of a linearised problem
   * @param tolerance for the error, relative to the range of u
   * @param report hears a line for each step
   */
  public NonlinearResult run(
      Optional<Input> start,
      Function<Problem, Solution> solve,
      double tolerance,
      Consumer<String> report) {
    Solution image = solve.apply(start.map(u -> problem.at(clamped(u))).orElse(problem));
    double[] iterate = image.coefficients();
    double[] last = new double[iterate.length];
    double[] lastSolved = iterate;
    double lastChange = 1;
    report.accept("Nonlinear step 1: from the first guess");
    for (int step = 2; step <= MOST_STEPS; step++) {
      try {
        image = solve.apply(problem.at(clamped(ProlongedSolution.of(image.with(iterate)))));
      } catch (InputException | SolverException failed) {
        throw failure(step, "its linear problem has no solution (" + failed.getMessage() + ")");
      }
      double[] solved = image.coefficients();
      double[] update = Points.plus(solved, -1, iterate);
      Statistics range = range(ProlongedSolution.of(image));
      double change = Vectors.largest(update) / span(range);
      double rate = change / lastChange;
      report.accept(
          "Nonlinear step %s: change %s, u from %s to %s"
                  .formatted(
                      step,
                      Text.number(change, 2),
                      Text.number(range.min()),
                      Text.number(range.max()))
              + (damping < 1 ? ", damped by " + Text.number(damping) : ""));
      double remaining =
          step == 2
              ? change
              : remaining(
                  change, rate, Points.plus(solved, -1, lastSolved), Points.plus(update, -1, last));
      boolean converged = remaining <= tolerance && (rate < 1 || step == 2);
      boolean stagnates =
          step > 2
              && remaining < NOISE
              && rate > 0.9
              && Vectors.dot(Vectors.scaled(1 / span(range), update), last) <= 0;
      // A slow iteration that has come this far is kept, since the error bars count what remains.
      if (converged || stagnates || (step == MOST_STEPS && change < NOISE && rate < 1)) {
        if (Math.max(low - range.min(), range.max() - high) > 0.05 * span(range)) {
          throw failure(
              step,
              "u reaches "
                  + Text.number(range.min() < low ? range.min() : range.max())
                  + (range.min() < admissible.zero()
                      ? ", which is below absolute zero"
                      : ", where the coefficients have no admissible value"));
        }
        return new NonlinearResult(step, change, remaining);
      }
      // Steps are damped while each undoes the one before.
      boolean oscillates =
          Vectors.dot(Vectors.scaled(1 / Vectors.norm(update), update), last)
                  < -0.6 * Vectors.norm(last)
              && rate > 0.7;
      damping =
          oscillates
              ? Math.max(1.0 / 32, damping / 2)
              : rate < 0.9 ? Math.min(1, 2 * damping) : damping;
      if (change > FAR || rate > 2) {
        anderson.forget();
      }
      iterate =
          problem.model().hasPicardTerms() && damping == 1
              ? anderson.next(solved, update)
              : Points.plus(iterate, damping, update);
      last = update;
      lastSolved = solved;
      lastChange = change;
    }
    throw failure(MOST_STEPS, "u still changes by " + Text.number(lastChange, 2) + " of its range");
  }

  /**
   * The distance from the last solution to the fixed point. If the iteration's map has the slope s,
   * that is the change times |s / (1 - s)|. The secant through the last two steps gives this
   * factor, however they were damped or accelerated. The rate at which the changes fall gives
   * another, and the greater counts.
   */
  private static double remaining(
      double change, double rate, double[] solutionStep, double[] updateStep) {
    if (change == 0) {
      return 0;
    }
    double secant = Vectors.largest(solutionStep) / Vectors.largest(updateStep);
    return change * Math.max(secant, rate < 0.5 ? rate / (1 - rate) : 1);
  }

  /** The scale of changes. A constant has no range, so a share of its size stands in. */
  private static double span(Statistics range) {
    return Math.max(range.unit(), 1e-4 * range.size());
  }

  private ClampedIterate clamped(Input u) {
    Statistics range = range(u);
    low = bound(low, range.min(), -span(range));
    high = bound(high, range.max(), span(range));
    return new ClampedIterate(u, low, high);
  }

  /**
   * The value at which to clamp u on one side, given the last such bound and the extreme of u. The
   * sign of {@code margin} says which side, and its size how far beyond the extreme to go.
   */
  private double bound(double last, double extreme, double margin) {
    double from = (last - guess) * margin > 0 && (last - extreme) * margin < 0 ? last : guess;
    if (admissible.holds(from, extreme)) {
      return admissible.reach(extreme, extreme + margin);
    }
    // A saturating rate such as u / (k + u) has a pole just beyond 0, so stop at 0.
    if (guess * extreme < 0 && admissible.holds(guess, 1e-12 * margin)) {
      return 0;
    }
    double nearer = admissible.reach(from, extreme);
    return Math.abs(nearer - from) > 1e-7 * Math.abs(margin) ? nearer : from;
  }

  private Statistics range(Input u) {
    Mesh mesh = problem.mesh();
    IntFunction<Statistics> ofCell =
        cell -> {
          Quadrature rule = mesh.quadrature(mesh.cell(cell), 1);
          return Statistics.of(
              rule, u.values(cell, rule.x()), u.values(cell, mesh.cell(cell).outline()));
        };
    List<Statistics> parts =
        workers.mapRanges(
            mesh.cellCount(),
            256,
            (from, to) ->
                IntStream.range(from, to).mapToObj(ofCell).reduce(Statistics::plus).orElseThrow());
    return parts.stream().reduce(Statistics::plus).orElseThrow();
  }

  private SolverException failure(int step, String cause) {
    return new SolverException(
        problem.model().nonlinearity().orElseThrow()
            + ": the nonlinear iteration did not converge: at step "
            + step
            + " "
            + cause
            + ". There may be no steady state, as in a thermal runaway. Otherwise set equation.initial nearer to the solution, refine the mesh where u changes steeply, or solve with a weaker load first to see where that leads.");
  }
}
