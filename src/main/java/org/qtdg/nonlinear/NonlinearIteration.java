package org.qtdg.nonlinear;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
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
import org.qtdg.model.Term;
import org.qtdg.post.Statistics;
import org.qtdg.problem.Iterate;
import org.qtdg.problem.MeanDiffusion;
import org.qtdg.problem.Problem;

/**
 * Solves the problem linearised about the last iterate until u stops changing. At first K lags,
 * which is cheapest. If that is slow, Newton's method takes K in too, and if that fails, u is
 * followed in pseudo-time. The thresholds here are judgements, not measurements.
 */
public final class NonlinearIteration {
  /** This is five times what the usual cases take. */
  private static final int MOST_STEPS = 50;

  /** An error below this share of the range is taken for rounding, once the steps go to and fro. */
  private static final double NOISE = 1e-5;

  /** After a change above this share of the range, the history is no use for acceleration. */
  private static final double FAR = 1;

  /** A lagging K is given up if two steps do not bring the change down to this share. */
  private static final double SLOW = 0.25;

  /** Below this change an iterate is near the solution, and Newton's method can go on from it. */
  private static final double NEAR = 0.05;

  /** Pseudo-time ends when the imbalance has fallen to this share of its greatest. */
  private static final double SETTLED = 1e-3;

  /** Overshoots may take u this share of its range beyond a pole or absolute zero. */
  private static final double OVERSHOOT = 0.05;

  /** In the middle of a cell, they may take it this share beyond a positive K. */
  private static final double OVERSHOOT_INSIDE = 1e-3;

  /** The contrasts of K in a cell from which it takes the mean, in the order of trial. */
  private static final double[] CONTRASTS = {20, 2, 0};

  /** Newton's method is given up if its least change has not fallen for so many steps. */
  private static final int PATIENCE = 12;

  /** How K is treated. */
  private enum Mode {
    LAGGING_WHILE_FAST,
    LAGGING,
    NEWTON
  }

  private final Problem problem;

  /** The problem with K as the user gave it, whatever an earlier iteration made of it. */
  private final Problem stated;

  private final AdmissibleRange admissible;
  private final Workers workers;
  private final Function<Problem, Solution> solve;
  private final Function<Solution, NewtonStep> tangent;
  private final Consumer<String> report;
  private final boolean hasTangent;
  private int steps;
  private double stepWidth;

  /** The cells in which K gives way to its mean. */
  private int[] averaged = {};

  /** The last iterate, and the last one whose change was {@link #NEAR}. */
  private @Nullable Solution latest;

  private @Nullable Solution near;

  /** Why the last attempt failed, and where any attempt ended at a u that is not admissible. */
  private String cause = "";

  private String inadmissible = "";

  /**
   * The problem must be linearised about its first guess.
   *
   * @param solve the solution of a linearised problem
   * @param tangent Newton's step from the u that such a solution's problem was linearised about
   * @param report hears a line for each step
   */
  public NonlinearIteration(
      Problem problem,
      Function<Problem, Solution> solve,
      Function<Solution, NewtonStep> tangent,
      Consumer<String> report,
      Workers workers) {
    this.problem = problem;
    this.solve = solve;
    this.tangent = tangent;
    this.report = report;
    this.workers = workers;
    Input first = problem.inputs().u();
    stated =
        first instanceof Iterate earlier
            ? problem.at(
                new ClampedIterate(earlier, Limits.none(problem), Optional.empty(), Map.of(), 0))
            : problem;
    admissible = new AdmissibleRange(stated);
    hasTangent =
        problem.model().options().mean() == null
            && problem.hasMaterial(material -> material.nonlinear().inDiffusion());
  }

  /**
   * The answer is the last solution that {@code solve} returned.
   *
   * @param start a better guess than the first
   * @param tolerance for the error, relative to the range of u
   */
  public NonlinearResult run(Optional<Input> start, double tolerance) {
    Input guess = start.orElse(problem.inputs().u());
    Mode best = hasTangent ? Mode.NEWTON : Mode.LAGGING;
    Optional<NonlinearResult> result =
        iterate(guess, hasTangent ? Mode.LAGGING_WHILE_FAST : best, tolerance);
    if (result.isEmpty() && hasTangent) {
      smoothSteps();
      report.accept("Nonlinear: going on by Newton's method for K");
      result = iterate(near == null ? guess : ProlongedSolution.of(near), best, tolerance);
    }
    if (result.isEmpty() && hasTangent) {
      result = average(guess, tolerance);
    }
    if (result.isEmpty() && problem.model().options().mean() == null) {
      smoothSteps();
      report.accept("Nonlinear: starting again in pseudo-time");
      result = settle(guess).flatMap(settled -> iterate(settled, best, tolerance));
    }
    if (result.isEmpty() && hasTangent) {
      report.accept("Nonlinear: starting again with a lagging K");
      result = iterate(guess, Mode.LAGGING, tolerance);
    }
    return result.orElseThrow(this::failure);
  }

  /**
   * Solves with the mean of K in every cell, which copes with layers that the cells cannot follow.
   * From there it tries to do without the means, wherever K varies less than some contrast.
   */
  private Optional<NonlinearResult> average(Input guess, double tolerance) {
    report.accept("Nonlinear: starting again with the mean of K in each cell");
    double width = stepWidth;
    stepWidth = 0;
    int[] all =
        IntStream.range(0, problem.mesh().cellCount())
            .filter(cell -> problem.material(cell).nonlinear().inDiffusion())
            .toArray();
    averaged = all;
    if (iterate(guess, Mode.NEWTON, NEAR / 10).isPresent()) {
      Input rough = ProlongedSolution.of(requireNonNull(latest));
      Map<Integer, MeanDiffusion> means = means(rough);
      int tried = -1;
      for (double contrast : CONTRASTS) {
        averaged =
            means.keySet().stream()
                .filter(cell -> requireNonNull(means.get(cell)).contrast() >= contrast)
                .mapToInt(cell -> cell)
                .toArray();
        if (averaged.length != tried) {
          report.accept(
              "Nonlinear: going on with the mean of K in " + averaged.length + " of the cells");
          Optional<NonlinearResult> result = iterate(rough, Mode.NEWTON, tolerance);
          if (result.isPresent()) {
            return result;
          }
        }
        tried = averaged.length;
      }
    }
    averaged = new int[0];
    stepWidth = width;
    return Optional.empty();
  }

  private Map<Integer, MeanDiffusion> means(Input u) {
    Map<Integer, MeanDiffusion> means = new ConcurrentHashMap<>();
    workers.forEach(
        averaged.length, k -> means.put(averaged[k], MeanDiffusion.of(stated, averaged[k], u)));
    means.values().removeIf(mean -> !(mean.value() > 0));
    return means;
  }

  private void smoothSteps() {
    Solution known = near != null ? near : latest;
    if (known != null) {
      stepWidth = Math.max(stepWidth, StepSmoothing.width(stated, known));
    }
  }

  /**
   * One step from an iterate.
   *
   * @param image the solution of the problem that is linearised about it
   * @param from the coefficients of the iterate, or none if it is a guess and K lags
   * @param to those of the next
   */
  private record Step(Solution image, double[] from, double[] to, Statistics range) {}

  /** Takes a step, or notes why that failed. */
  private Optional<Step> step(Input u, double[] coefficients, boolean newton, double inertia) {
    steps++;
    try {
      // A first guess that is not admissible is the user's mistake.
      Solution image =
          solve.apply(
              steps == 1 && u.equals(problem.inputs().u())
                  ? problem
                  : problem.at(
                      new ClampedIterate(
                          u,
                          admissible.limits(u, workers),
                          stepWidth > 0
                              ? Optional.of(new Input.Constant(stepWidth))
                              : Optional.empty(),
                          means(u),
                          inertia)));
      double[] from = coefficients;
      double[] to = image.coefficients();
      if (newton) {
        NewtonStep step = tangent.apply(image);
        from = from.length > 0 ? from : step.projection().apply(u);
        to = Points.plus(from, 1, step.shortened());
      }
      latest = image.with(to);
      return Optional.of(new Step(image, from, to, range(ProlongedSolution.of(latest))));
    } catch (InputException | SolverException failed) {
      if (latest == null && (failed instanceof InputException || inertia > 0)) {
        throw failed;
      }
      cause =
          "its linear problem has no solution ("
              + String.valueOf(failed.getMessage()).split("\\. ", 2)[0]
              + ")";
      return Optional.empty();
    }
  }

  private Optional<NonlinearResult> iterate(Input start, Mode mode, double tolerance) {
    boolean newton = mode == Mode.NEWTON;
    Step now = step(start, new double[0], newton, 0).orElse(null);
    if (now == null) {
      return Optional.empty();
    }
    report.accept(
        "Nonlinear step " + steps + ": from " + (steps == 1 ? "the first guess" : "a new start"));
    AndersonAcceleration anderson = new AndersonAcceleration();
    double[] iterate = now.to;
    double[] last = new double[iterate.length];
    double[] lastSolved = iterate;
    double lastChange = 1;
    double lastRate = 0;
    double damping = 1;
    double leastChange = Double.POSITIVE_INFINITY;
    int bestStep = 2;
    for (int step = 2; step <= MOST_STEPS; step++) {
      now = step(ProlongedSolution.of(now.image.with(iterate)), iterate, newton, 0).orElse(null);
      if (now == null) {
        return Optional.empty();
      }
      double[] solved = now.to;
      double[] update = Points.plus(solved, -1, iterate);
      double span = span(now.range);
      double change = Vectors.largest(update) / span;
      double rate = change / lastChange;
      report(change, now.range, damping < 1 ? ", damped by " + Text.number(damping) : "");
      near = change < NEAR ? latest : near;
      double remaining =
          (Vectors.largest(Points.plus(now.image.coefficients(), -1, solved)) / span)
              + (step == 2
                  ? change
                  : remaining(
                      change,
                      rate,
                      Points.plus(solved, -1, lastSolved),
                      Points.plus(update, -1, last)));
      boolean converged = remaining <= tolerance && (rate < 1 || step == 2);
      boolean stagnates =
          step > 2
              && remaining < NOISE
              && rate > 0.9
              && Vectors.dot(Vectors.scaled(1 / span, update), last) <= 0;
      // A slow iteration that has come this far is kept, since the error bars count what remains.
      if (converged
          || stagnates
          || (step == MOST_STEPS && (newton ? remaining : change) < NOISE && rate < 1)) {
        return isAdmissible(now.image)
            ? Optional.of(new NonlinearResult(steps, change, remaining, stepWidth, averaged.length))
            : Optional.empty();
      }
      cause = "u still changes by " + Text.number(change, 2) + " of its range";
      if (mode == Mode.LAGGING_WHILE_FAST
          && (change > 10 * FAR || (step > 4 && change > NOISE && rate * lastRate > SLOW))) {
        return Optional.empty();
      }
      bestStep = change < 0.9 * leastChange ? step : bestStep;
      leastChange = bestStep == step ? change : leastChange;
      if (newton && step - bestStep > PATIENCE) {
        break;
      }
      // Steps are damped while each undoes the one before.
      damping =
          reverses(update, last) && rate > 0.7
              ? Math.max(1.0 / 32, damping / 2)
              : rate < 0.9 || (newton && !reverses(update, last))
                  ? Math.min(1, 2 * damping)
                  : damping;
      if (change > (newton ? NEAR / 10 : FAR) || rate > 2) {
        anderson.forget();
      }
      iterate =
          problem.model().hasPicardTerms() && damping == 1
              ? anderson.next(solved, update)
              : Points.plus(iterate, damping, update);
      last = update;
      lastSolved = solved;
      lastChange = change;
      lastRate = rate;
    }
    if (newton) {
      isAdmissible(now.image.with(iterate));
    }
    return Optional.empty();
  }

  /**
   * Follows u in pseudo-time until it has nearly settled. Each step is twice as long as the last.
   * One that fails, or that the next would undo, is taken again at an eighth of the length.
   */
  private Optional<Input> settle(Input start) {
    double inertia = diffusionRate(start);
    Deque<Step> path = new ArrayDeque<>();
    double greatest = 0;
    int failures = 0;
    for (int step = 0; step < 2 * MOST_STEPS && failures < MOST_STEPS / 10; step++) {
      Step before = path.peekLast();
      Step now =
          (before == null
                  ? step(start, new double[0], hasTangent, inertia)
                  : step(
                      ProlongedSolution.of(before.image.with(before.to)),
                      before.to,
                      hasTangent,
                      inertia))
              .orElse(null);
      if (now == null) {
        failures++;
        path.pollLast();
        inertia *= 8;
        continue;
      }
      if (before != null) {
        double[] update = Points.plus(now.to, -1, now.from);
        double size = Vectors.largest(update);
        report(size / span(now.range), now.range, ", in pseudo-time");
        double[] last = before.from.length > 0 ? Points.plus(before.to, -1, before.from) : update;
        if (reverses(update, last) && size > 0.7 * Vectors.largest(last)) {
          path.pollLast();
          inertia *= 8;
          continue;
        }
        greatest = Math.max(greatest, inertia * size);
        if (inertia * size <= SETTLED * greatest && size < NEAR / 10 * span(now.range)) {
          return Optional.of(ProlongedSolution.of(now.image.with(now.to)));
        }
        cause = "u does not settle, and has reached " + Text.number(extreme(now.range));
      }
      path.addLast(now);
      if (path.size() > 3) {
        path.removeFirst();
      }
      inertia /= 2;
    }
    return Optional.empty();
  }

  private static double extreme(Statistics range) {
    return range.max() > -range.min() ? range.max() : range.min();
  }

  /** The reciprocal of the time that diffusion takes to cross the domain. */
  private double diffusionRate(Input u) {
    Mesh mesh = problem.mesh();
    double[][] first = admissible.centre(0);
    double k = 0;
    double size = 0;
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      double[][] x = admissible.centre(cell);
      double own = problem.material(cell).nonlinear().diffusion(cell, x, u.values(cell, x))[0];
      k += own > 0 ? own / mesh.cellCount() : 0;
      double[][] outline = mesh.cell(cell).outline();
      for (int axis = 0; axis < outline.length; axis++) {
        for (double coordinate : outline[axis]) {
          size = Math.max(size, Math.abs(coordinate - first[axis][0]));
        }
      }
    }
    return k / (size * size);
  }

  private static boolean reverses(double[] update, double[] last) {
    return Vectors.dot(Vectors.scaled(1 / Vectors.norm(update), update), last)
        < -0.6 * Vectors.norm(last);
  }

  private void report(double change, Statistics range, String how) {
    report.accept(
        "Nonlinear step %s: change %s, u from %s to %s%s"
            .formatted(
                steps,
                Text.number(change, 2),
                Text.number(range.min()),
                Text.number(range.max()),
                how));
  }

  /** Whether a solution is admissible but for overshoots. If it is not, this notes where. */
  private boolean isAdmissible(Solution solution) {
    Input u = ProlongedSolution.of(solution);
    Statistics range = range(u);
    if (range.min() < admissible.zero() - (OVERSHOOT * span(range))) {
      inadmissible = "u reaches " + Text.number(range.min()) + ", which is below absolute zero";
      return false;
    }
    Limits limits = admissible.limits(u, workers);
    for (int cell = 0; cell < problem.mesh().cellCount(); cell++) {
      double[][] x =
          Points.join(List.of(admissible.centre(cell), problem.mesh().cell(cell).outline()));
      double[] values = u.values(cell, x);
      double[] cut = Points.plus(limits.apply(cell, x, values), -1, values);
      for (int q = 0; q < cut.length; q++) {
        double allowed = q == 0 && limits.bounds()[cell] == null ? OVERSHOOT_INSIDE : OVERSHOOT;
        if (Math.abs(cut[q]) > allowed * span(range)) {
          inadmissible =
              "u reaches "
                  + Text.number(values[q])
                  + " at "
                  + problem.mesh().embedding().describe(x, q)
                  + ", where the coefficients have no admissible value";
          return false;
        }
      }
    }
    return true;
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

  private SolverException failure() {
    boolean feedsBack =
        IntStream.range(0, problem.mesh().cellCount())
            .anyMatch(
                cell ->
                    problem
                            .material(cell)
                            .field(Term.REACTION)
                            .values(cell, admissible.centre(cell))[0][0]
                        < 0);
    return new SolverException(
        problem.model().nonlinearity().orElseThrow()
            + ": the nonlinear iteration did not converge: after "
            + steps
            + " steps "
            + (inadmissible.isEmpty() ? cause : inadmissible)
            + ". There may be no steady state, "
            + (feedsBack
                ? "since the source grows with u, as in a thermal runaway"
                : hasTangent
                    ? "if the load is more than the domain can carry with the K that is left"
                    : "if what enters and what leaves balance at no admissible level of u")
            + ". Otherwise set equation.initial nearer to the solution, refine the mesh where u changes steeply, or solve with a weaker load first to see where that leads.");
  }
}
