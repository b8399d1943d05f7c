package org.qtdg.time;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qtdg.base.InputException;
import org.qtdg.base.Interruption;
import org.qtdg.base.Memory;
import org.qtdg.base.SolverException;
import org.qtdg.base.Text;
import org.qtdg.base.Warning;
import org.qtdg.base.WarningCode;
import org.qtdg.casefile.TimeSettings;
import org.qtdg.dg.Method;
import org.qtdg.model.TimeSpan;
import org.qtdg.outcome.Evolution;
import org.qtdg.post.Figure;
import org.qtdg.post.SamplingPoints;
import org.qtdg.problem.Problem;
import org.qtdg.solve.Purpose;
import org.qtdg.solve.RunContext;
import org.qtdg.solve.Solver;
import org.qtdg.uncertainty.MaximumPrinciple;
import org.qtdg.velocity.DiscreteVelocity;

/** Steps a problem from its start to its stop, and reports each step as it goes. */
public final class TimeLoop {
  /**
   * A run has stalled if so many steps add less than one part in as many to the time since the last
   * switch. It would need a million steps to double that time.
   */
  private static final int STALLED = 1000;

  /** Below this share of the run, a step from a time near 0 is taken to be nothing. */
  private static final double VANISHING = 1e-20;

  /** A rejected step with a local error below this share of the range still shows that range. */
  private static final double ABOUT_RIGHT = 0.3;

  /** Hears the state at the start and after each step. */
  public interface Listener {
    void step(double time, Reading reading);

    /** The start, an output time or the stop, with the range that the data allow until then. */
    void output(double time, Reading reading, Supplier<MaximumPrinciple> allowed);
  }

  /** The same problem by a method of a neighbouring degree. */
  public record Companion(Method method, Problem problem) {}

  private final TimeSettings settings;
  private final TimeSpan span;
  private final DataSchedule schedule;
  private final SamplingPoints points;
  private final RunContext run;
  private final Listener listener;
  private final boolean withBars;
  private final List<String> remarks = new ArrayList<>();
  private final List<Warning> warnings = new ArrayList<>();
  private final SemiDiscreteSystem system;
  private final Integrator integrator;
  private final StepControl control;
  private final RunLog log;
  private final @Nullable Until until;

  private Trajectories states;
  private Reading reading;
  private int steps;
  private double lastSwitch;

  /** When the run was last checked for a stall, and how many steps it had taken then. */
  private double checkedTime;

  private int checkedSteps;
  private boolean skipsData;
  private double written = Double.NaN;
  private Evolution.Ending ending = Evolution.Ending.END;
  private String cause = "";

  /** The range that a rejected step showed to lie ahead, and the time that it went to. */
  private Interval ahead;

  private double aheadTime;

  /**
   * Assembles the problem, and finds its state at the start.
   *
   * @param companion given if error bars are wanted
   */
  public TimeLoop(
      DiscreteVelocity velocity,
      Method method,
      Optional<Companion> companion,
      TimeSettings settings,
      SamplingPoints points,
      Solver solver,
      Listener listener) {
    this.settings = settings;
    this.points = points;
    this.listener = listener;
    withBars = companion.isPresent();
    run = solver.run();
    Problem problem = velocity.problem();
    span = problem.model().options().time().orElseThrow();
    schedule = new DataSchedule(problem);
    Solver quiet = new Solver(solver.settings().fixed(), run.quiet());
    system = new SemiDiscreteSystem(velocity, method, schedule, quiet);
    Stepper stepper = new Stepper(system, settings.tolerance());
    State first = InitialState.of(stepper, quiet, warnings::addAll);
    Stepper other = null;
    State otherFirst = null;
    try {
      if (companion.isPresent()) {
        DiscreteVelocity own =
            new DiscreteVelocity(
                companion.get().problem, companion.get().method.degree(), run.workers());
        other =
            new Stepper(
                new SemiDiscreteSystem(own, companion.get().method, schedule, quiet),
                settings.tolerance());
        otherFirst = InitialState.of(other, quiet, ignored -> {});
      }
    } catch (SolverException | InputException failed) {
      remarks.add(Purpose.COMPANION.note(failed));
    }
    SemiDiscreteSystem companionSystem = other == null ? null : other.system();
    boolean isFixed = settings.step().isPresent();
    integrator = new Integrator(stepper, other, isFixed, remarks::add);
    control = new StepControl(settings.tolerance(), span.start(), span.end());
    states = new Trajectories(first, isFixed && companion.isEmpty() ? null : first, otherFirst);
    reading = Reading.of(first, points, run);
    until = settings.until().map(given -> new Until(given, reading)).orElse(null);
    log = new RunLog(system, companionSystem, schedule, points, states, reading);
    ahead = log.range();
    aheadTime = span.start();
    lastSwitch = span.start();
    checkedTime = span.start();
  }

  /** Takes all steps. If the run is interrupted or fails, what it has finished is the result. */
  public Evolution.Ending run(Interruption interruption) {
    listener.step(span.start(), reading);
    output();
    interruption.beginOptionalWork();
    try {
      ending = stepAll();
    } catch (CancellationException cancelled) {
      if (!interruption.isPending()) {
        throw cancelled;
      }
      ending = Evolution.Ending.INTERRUPTED;
      cause = "the run was interrupted.";
    } catch (SolverException failed) {
      ending = Evolution.Ending.FAILED;
      cause = String.valueOf(failed.getMessage());
    } finally {
      interruption.endOptionalWork();
    }
    output();
    return ending;
  }

  /** What the run has found. */
  public TransientSolution solution() {
    return new TransientAnalysis(settings, log, until, points, run.quiet())
        .of(reading, withBars, steps, ending, cause, warnings, remarks);
  }

  private Evolution.Ending stepAll() {
    if (until != null && until.holds(reading)) {
      return Evolution.Ending.UNTIL;
    }
    for (Stop stop : Stop.all(span, settings.outputs(), schedule.switches())) {
      while (time() < stop.time()) {
        rejectStall();
        double distance = stop.time() - time();
        double length =
            settings.step().isPresent()
                ? StepControl.evenly(distance, settings.step().getAsDouble())
                : control.next(distance, wanted -> schedule.resolvedStep(time(), wanted));
        Stop to = length == distance ? stop : Stop.at(time() + length);
        if (settings.step().isPresent()) {
          warnOfSkippedData(length);
        }
        Optional<Integrator.Advance> advance =
            settings.step().isPresent() ? Optional.of(fixed(to)) : attempt(to);
        if (advance.isPresent() && take(advance.get(), to)) {
          return Evolution.Ending.UNTIL;
        }
        run.stages().report((time() - span.start()) / (span.end() - span.start()));
        Memory.tidy();
      }
      lastSwitch = stop.switches() ? stop.time() : lastSwitch;
    }
    return Evolution.Ending.END;
  }

  /** Data that even the half steps pass over would leave no trace in the error bars. */
  private void warnOfSkippedData(double length) {
    if (!skipsData && schedule.resolvedStep(time(), length) < length / 4) {
      skipsData = true;
      warnings.add(
          WarningCode.UNRESOLVED_DATA.warning(
              settings.place()
                  + ": soon after t = "
                  + Text.number(time())
                  + " the data change faster than the fixed step can follow, so a pulse may be missed. Shorten time.step, or leave it out."));
    }
  }

  private void rejectStall() {
    if (steps >= checkedSteps + STALLED) {
      if (settings.step().isEmpty() && time() - checkedTime < (time() - lastSwitch) / STALLED) {
        throw new SolverException(
            "the last "
                + STALLED
                + " steps got only "
                + Text.number(time() - checkedTime, 2)
                + " further, "
                + reached()
                + " A term that switches with u, such as a thermostat, may be going on and off without end: give it a band, as in max(0, min(1, (333 - u) / 0.5)). Otherwise look for a thermal runaway, or raise time.tolerance.");
      }
      checkedTime = time();
      checkedSteps = steps;
    }
  }

  private void output() {
    if (time() != written) {
      written = time();
      listener.output(written, reading, log::allowed);
    }
  }

  private double time() {
    return states.whole().time();
  }

  /** The range of u that the tolerance is a share of. */
  private double unit() {
    return (time() < aheadTime ? log.range().hull(ahead) : log.range()).unit();
  }

  private Integrator.Advance fixed(Stop to) {
    try {
      return integrator.follow(states, integrator.whole(states, to, unit()).end(), to, unit());
    } catch (SolverException | InputException failed) {
      throw new SolverException(
          failed.getMessage()
              + (settings.step().isPresent() && failed instanceof SolverException
                  ? " Shorten time.step, or leave it out."
                  : ""));
    }
  }

  /** A step whose error is small enough, or else none, and then the next attempt is shorter. */
  private Optional<Integrator.Advance> attempt(Stop to) {
    double length = to.time() - time();
    double error = Double.POSITIVE_INFINITY;
    String trouble;
    try {
      Stepper.Step whole = integrator.whole(states, to, unit());
      double local = whole.error().getAsDouble();
      Interval reached = system.nodes().range(whole.end().u());
      double unit = Math.max(unit(), log.range().hull(reached).unit());
      double seen = local / unit;
      if (control.accepts(seen)) {
        Integrator.Advance advance = integrator.follow(states, whole.end(), to, unit);
        double total = integrator.error(advance.end()) / unit;
        seen =
            system.storage().isLinear() ? control.inView(seen, total - log.error() / unit) : seen;
        if (control.accepts(seen)) {
          control.accept(to.time(), length, local / unit, total);
          return Optional.of(advance);
        }
        steps += advance.results().size();
      }
      error = Double.isNaN(seen) ? error : seen;
      lookAhead(whole.end(), reached, error);
      trouble = "the error stays too large.";
    } catch (SolverException | InputException failed) {
      trouble = String.valueOf(failed.getMessage());
    }
    if (length
        < Math.max(StepControl.shortest(time()), VANISHING * (span.end() - span.start()))
            / StepControl.MOST_SHRINKING) {
      throw new SolverException(
          "however short the step, "
              + trouble
              + " It stopped "
              + reached()
              + " Look for a thermal runaway, or for data that have no value then.");
    }
    steps++;
    control.reject(length, error);
    return Optional.empty();
  }

  private String reached() {
    return "with u from "
        + Text.number(reading.get(Figure.MIN))
        + " to "
        + Text.number(reading.get(Figure.MAX))
        + ".";
  }

  /**
   * A run from rest has no range yet, and its first steps would be held to a share of nothing. So
   * the range of a rejected step counts, if it is about right and the run will get there.
   */
  private void lookAhead(State end, Interval reached, double error) {
    if (error < ABOUT_RIGHT
        && end.time() > aheadTime
        && (until == null || !until.holds(Reading.of(end, points, run)))) {
      ahead = reached;
      aheadTime = end.time();
    }
  }

  /** Makes a step part of the run, and returns whether it stops there. */
  private boolean take(Integrator.Advance advance, Stop to) {
    List<Reading> readings = read(advance);
    int first =
        until == null
            ? -1
            : IntStream.range(0, readings.size())
                .filter(k -> until.holds(readings.get(k)))
                .findFirst()
                .orElse(-1);
    if (until == null || first < 0) {
      record(advance, readings, to);
      return false;
    }
    Stop moment =
        Stop.at(
            until.moment(
                time(),
                reading,
                advance.results().get(first).time(),
                readings.get(first),
                time ->
                    Reading.of(
                        integrator.resultAt(states, Stop.at(Math.min(time, to.dataTime())), unit()),
                        points,
                        run)));
    Integrator.Advance last = moment.time() >= to.dataTime() ? advance : fixed(moment);
    record(last, read(last), moment);
    return true;
  }

  private List<Reading> read(Integrator.Advance advance) {
    return advance.results().stream().map(state -> Reading.of(state, points, run)).toList();
  }

  private void record(Integrator.Advance advance, List<Reading> readings, Stop to) {
    states = advance.end();
    log.add(advance, readings, to, integrator.error(states), control.lasting() * unit());
    reading = readings.get(readings.size() - 1);
    steps += readings.size();
    for (int k = 0; k < readings.size(); k++) {
      listener.step(advance.results().get(k).time(), readings.get(k));
    }
    if (to.isOutput()) {
      output();
    }
  }
}
