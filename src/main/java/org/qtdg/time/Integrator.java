package org.qtdg.time;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.qtdg.base.InputException;
import org.qtdg.base.SolverException;
import org.qtdg.solve.Purpose;

/**
 * Advances the {@link Trajectories} of a problem by one step. With an automatic step the result is
 * the one by half steps, and with a fixed step the one by whole steps.
 */
final class Integrator {
  /** Half steps of order 3 leave an eighth of the error, which is a seventh of the difference. */
  private static final double OF_THE_DIFFERENCE = 1.0 / 7;

  /**
   * A step that was tried.
   *
   * @param results the states of the result after each of its steps
   */
  record Advance(Trajectories end, List<State> results) {}

  private final Stepper stepper;
  private final boolean isFixed;
  private final Consumer<String> remarks;
  private @Nullable Stepper companion;

  Integrator(
      Stepper stepper, @Nullable Stepper companion, boolean isFixed, Consumer<String> remarks) {
    this.stepper = stepper;
    this.companion = companion;
    this.isFixed = isFixed;
    this.remarks = remarks;
  }

  State result(Trajectories states) {
    return isFixed ? states.whole() : requireNonNull(states.halved());
  }

  /**
   * The maximum norm of the error that stepping has left in the result, or 0 if it is not known.
   */
  double error(Trajectories states) {
    State halved = states.halved();
    return halved == null
        ? 0
        : (isFixed ? 1 + OF_THE_DIFFERENCE : OF_THE_DIFFERENCE)
            * stepper.system().nodes().distance(states.whole().u(), halved.u());
  }

  /** The whole step, which comes first since its estimate decides on the others. */
  Stepper.Step whole(Trajectories from, Stop to, double unit) {
    return stepper.step(from.whole(), to, unit);
  }

  /** Takes the other trajectories to the end of a whole step. */
  Advance follow(Trajectories from, State whole, Stop to, double unit) {
    List<State> halves = from.halved() == null ? List.of() : halves(from.halved(), to, unit);
    return new Advance(
        new Trajectories(
            whole, halves.isEmpty() ? null : halves.get(1), companion(from.companion(), to, unit)),
        isFixed ? List.of(whole) : halves);
  }

  /** The result alone, at the end of a step. */
  State resultAt(Trajectories from, Stop to, double unit) {
    return isFixed ? whole(from, to, unit).end() : halves(result(from), to, unit).get(1);
  }

  private List<State> halves(State from, Stop to, double unit) {
    State middle = stepper.step(from, Stop.at((from.time() + to.time()) / 2), unit).end();
    return List.of(middle, stepper.step(middle, to, unit).end());
  }

  /** The companion's failure ends the companion alone. */
  private @Nullable State companion(@Nullable State from, Stop to, double unit) {
    try {
      return from == null || companion == null ? null : companion.step(from, to, unit).end();
    } catch (SolverException | InputException failed) {
      companion = null;
      remarks.accept(Purpose.COMPANION.note(failed));
      return null;
    }
  }
}
