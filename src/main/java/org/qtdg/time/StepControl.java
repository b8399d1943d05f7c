package org.qtdg.time;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/**
 * Chooses the steps. Each is held to a local error, and that aim is lowered whenever the
 * accumulated error grows so fast that it would pass the tolerance by the end. Errors are shares of
 * the range of u. The constants are the usual ones of such controllers, unless they say otherwise.
 */
final class StepControl {
  /**
   * The first aim, as a multiple of the tolerance. The estimate is for a method of lower order and
   * a step twice as long as those of the result, and this factor was chosen so that the tests with
   * given values that vary in time, which lose an order, keep the tolerance.
   */
  private static final double FIRST_AIM = 1.5;

  /** The least aim, which costs about fifteen times the steps of the first. */
  private static final double LEAST_AIM = 1e-3;

  /**
   * Up to this share of the tolerance, the accumulated error is left alone: diffusion will damp it.
   */
  private static final double HARMLESS = 0.3;

  /** The share of the tolerance that one step may add. It leaves room for a loss of one order. */
  private static final double MOST_AT_ONCE = 0.3;

  /**
   * An error counts once it has lasted for this share of the time so far. Where a point melts, a
   * tiny lag makes a large error for a moment, which no shorter step removes.
   */
  private static final double LASTS = 0.03;

  private static final double SAFETY = 0.85;
  private static final double MOST_GROWTH = 5;
  static final double MOST_SHRINKING = 0.1;

  /** A new length costs a new factorisation or preconditioner, so it must gain this factor. */
  private static final double WORTH_A_CHANGE = 1.4;

  /**
   * The error is projected over no more than so many times the time that has passed, since most of
   * it will be damped. If none is, this costs about a seventh more steps.
   */
  private static final double HORIZON = 10;

  /**
   * The errors after a step.
   *
   * @param sum that of the local errors of order 3 so far, up to a factor: each estimate to the
   *     power 4/3
   * @param total the accumulated error
   * @param lasting the least that it has been of late
   */
  private record Errors(double time, double sum, double total, double lasting) {}

  private final double tolerance;
  private final double start;
  private final double end;
  private double aim;

  /** The length at which the local error would meet the aim. */
  private double longest = Double.POSITIVE_INFINITY;

  private double last;
  private final List<Errors> errors = new ArrayList<>();

  StepControl(double tolerance, double start, double end) {
    this.start = start;
    this.tolerance = tolerance;
    this.end = end;
    aim = FIRST_AIM * tolerance;
  }

  /**
   * The next step, which goes evenly into the distance to a stop.
   *
   * @param resolved shortens a step until it follows the data
   */
  double next(double distance, DoubleUnaryOperator resolved) {
    double wanted = evenly(distance, resolved.applyAsDouble(evenly(distance, SAFETY * longest)));
    boolean keep =
        last > 0
            && last <= longest
            && wanted < WORTH_A_CHANGE * last
            && Math.abs(evenly(distance, last) - last) <= 1e-6 * last
            && (last <= wanted || resolved.applyAsDouble(last) == last);
    return keep ? evenly(distance, last) : wanted;
  }

  /** The shortest step from a time whose stages can still be told apart. */
  static double shortest(double time) {
    return 1000 * Math.ulp(time);
  }

  /** The longest step up to a bound that goes evenly into a distance. */
  static double evenly(double distance, double bound) {
    return distance / Math.max(1, Math.ceil(distance / bound - 1e-6));
  }

  /** Whether a step with this local error is good enough. */
  boolean accepts(double error) {
    return error <= aim;
  }

  /**
   * The local error in view of what a step has added to the accumulated one. The embedded estimate
   * misses much of the error beside given values that vary.
   */
  double inView(double error, double growth) {
    return Math.max(error, aim * growth / (MOST_AT_ONCE * tolerance));
  }

  /** Shortens the steps after one that was too long. The error is infinite if it failed. */
  void reject(double length, double error) {
    longest = length * Math.max(MOST_SHRINKING, SAFETY * Math.cbrt(aim / error));
    last = 0;
  }

  /**
   * Notes a step that ended at some time, with its local error and the error accumulated by then.
   */
  void accept(double time, double length, double error, double total) {
    double sum =
        (errors.isEmpty() ? 0 : errors.get(errors.size() - 1).sum) + error * Math.cbrt(error);
    errors.add(new Errors(time, sum, total, lasting(time, total)));
    double wanted =
        lasting() > HARMLESS * tolerance
            ? affordable(time, length, error)
            : Double.POSITIVE_INFINITY;
    aim =
        Math.max(
            LEAST_AIM * tolerance,
            Math.min(wanted, Math.min(MOST_GROWTH * aim, FIRST_AIM * tolerance)));

    longest =
        Math.min(
            length * Math.cbrt(aim / error),
            Math.max(MOST_GROWTH * length, Double.isFinite(longest) ? longest : 0));
    last = length;
  }

  /** The part of the accumulated error that is no passing spike. */
  double lasting() {
    return errors.isEmpty() ? 0 : errors.get(errors.size() - 1).lasting;
  }

  private double lasting(double time, double total) {
    double least = total;
    for (int k = errors.size() - 1;
        k >= 0 && time - errors.get(k).time < LASTS * (time - start);
        k--) {
      least = Math.min(least, errors.get(k).total);
    }
    return least;
  }

  /**
   * The local error at which the accumulated one would just reach the tolerance. How much of the
   * local errors stays is read from the later half of the steps, since one step shows mostly noise.
   */
  private double affordable(double time, double length, double error) {
    Errors now = errors.get(errors.size() - 1);
    Errors before =
        errors.size() < 2 ? new Errors(start, 0, 0, 0) : errors.get(errors.size() / 2 - 1);
    double stays =
        Math.max(
            (now.lasting - before.lasting) / (now.sum - before.sum), now.lasting / now.sum / 4);
    double budget = Math.max(SAFETY * tolerance - now.lasting, HARMLESS * tolerance / 3);
    double horizon = Math.max(length, Math.min(end - time, HORIZON * (time - start)));
    // With the aim a, steps of length (a / error)^(1/3) each leave stays a^(4/3).
    return error > 0
        ? budget * length / (horizon * stays * Math.cbrt(error))
        : Double.POSITIVE_INFINITY;
  }
}
