package org.qtdg.time;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.qtdg.dg.Solution;
import org.qtdg.field.Input;
import org.qtdg.geometry.Points;
import org.qtdg.nonlinear.Linearisation;
import org.qtdg.post.ErrorEstimate;
import org.qtdg.post.Figure;
import org.qtdg.post.History;
import org.qtdg.post.Measurements;
import org.qtdg.post.SamplingPoints;
import org.qtdg.solve.RunContext;
import org.qtdg.uncertainty.CompanionComparison;
import org.qtdg.uncertainty.ErrorBar;
import org.qtdg.uncertainty.ErrorBars;
import org.qtdg.uncertainty.FlowError;
import org.qtdg.uncertainty.RaggedError;

/**
 * The error bars of a run in time. Each adds the error in space, which the companion shows, to that
 * of stepping, which the difference between whole and half steps shows.
 */
final class TransientBars {
  /**
   * The factors from the difference between whole and half steps to the error of each. They hold
   * down to order 1 for whole steps and to about 1.6 for half steps, where the method has order 3.
   */
  private static final double WHOLE_STEPS = 2;

  private static final double HALF_STEPS = 0.5;

  /**
   * The factors from a companion's change in a total or a peak to its error. In the layer of a
   * sudden start the error falls only as p^-2, which gives 2.3 and 0.8 at degree 3.
   */
  private static final double HIGHER = 3;

  private static final double LOWER = 1.5;

  /**
   * A value's difference may vanish by chance, so it has at least this share of the greatest error.
   */
  private static final double ANYWHERE = 0.1;

  /** A flux or a total is judged against no less than this share of the greatest of the run. */
  private static final double OF_THE_GREATEST = 0.02;

  /**
   * The search for the greatest initial value may miss this share of what it gains on the samples.
   */
  private static final double SEARCHED = 0.05;

  /** The rounding of a sum over the run, as a share of its terms. */
  private static final double ROUNDING = 1e-12;

  private final RunLog log;
  private final History history;
  private final SamplingPoints points;
  private final RunContext run;
  private final boolean isFixed;
  private final double stepFactor;
  private final Map<Figure, ErrorBar> bars = new LinkedHashMap<>();
  private final ErrorEstimate estimate;
  private final Measurements scales;
  private final RaggedError ragged;

  /** The greatest amount that has crossed a group, or has been stored. */
  private final double greatest;

  /** The bars of the figures of the last state, of the totals and of the stored amount. */
  TransientBars(RunLog log, boolean isFixed, SamplingPoints points, Reading last, RunContext run) {
    this.log = log;
    this.points = points;
    this.run = run;
    this.isFixed = isFixed;
    history = log.history();
    stepFactor = isFixed ? WHOLE_STEPS : HALF_STEPS;
    Trajectories end = log.latest();
    Solution result = asSteady(log.system, isFixed ? end.whole() : requireNonNull(end.halved()));
    Measurements measured = Measurements.of(result, run.ranks(), run.workers());
    scales = measured.including(log.range().low(), log.range().high()).withBalance(0, 0);
    ragged = RaggedError.of(result.problem(), scales);
    // What is left of a field that has decayed is judged against the range of the run.
    estimate =
        ErrorEstimate.of(result, scales.span(), run.ranks(), run.workers())
            .times(Math.min(1, measured.withoutPeaks().range() / scales.withoutPeaks().unit()));
    Optional<CompanionComparison> comparison =
        Optional.ofNullable(end.companion())
            .map(
                companion ->
                    CompanionComparison.of(
                            asSteady(log.system, end.whole()),
                            scales,
                            estimate,
                            asSteady(requireNonNull(log.companionSystem), companion),
                            points,
                            run.ranks(),
                            run.workers())
                        .atLeast(Math.max(1, spreadFactor())));
    Map<Figure, Double> stepping = stepping();
    Map<Figure, Double> gross = new LinkedHashMap<>();
    end.whole().totals().keySet().stream()
        .filter(figure -> !figure.equals(Figure.BALANCE))
        .forEach(figure -> gross.put(figure, variation(figure)));
    greatest = Math.max(Collections.max(gross.values()), log.leastAmount());
    ErrorBars.of(
            result,
            scales,
            last.readings(),
            comparison,
            estimate,
            FlowError.NONE,
            Optional.of(log.allowed()),
            last.solver().residual(),
            run.ranks(),
            run.workers())
        .forEach(
            (figure, bar) ->
                bars.put(
                    figure,
                    new ErrorBar(
                        last.get(figure),
                        bar.width() + stepping.getOrDefault(figure, 0.0),
                        bar.rounding(),
                        bar.scale()
                            + (figure.kind().isFlux()
                                ? OF_THE_GREATEST * greatest / duration()
                                : 0),
                        bar.shape())));
    addTotals(last, stepping, gross);
  }

  /**
   * A state as the solution of a steady problem, to which the steady estimates apply. It has the
   * reaction c / T, for the time T since the start: an error has had only that long to spread.
   */
  private Solution asSteady(SemiDiscreteSystem system, State state) {
    Solution solution = state.solution();
    Input storing = system.function(system.storage().withMoments(state.stage().slope()));
    return solution.on(
        solution
            .velocity()
            .on(
                solution
                    .problem()
                    .asSteady(
                        system.function(state.u()),
                        storing,
                        history.times().length > 1 ? 1 / duration() : 0)));
  }

  private double duration() {
    double[] times = history.times();
    return Math.max(Double.MIN_NORMAL, times[times.length - 1] - times[0]);
  }

  /** A difference may pass through 0 just at the end, so that of the step before counts too. */
  private Map<Figure, Double> stepping() {
    Map<Figure, Double> errors = new HashMap<>();
    for (Trajectories states : List.of(log.previous(), log.latest())) {
      Reading halved = Reading.of(requireNonNull(states.halved()), points, run);
      Reading.of(states.whole(), points, run)
          .figures()
          .forEach(
              (figure, value) ->
                  errors.merge(
                      figure,
                      Math.max(
                          stepFactor * Math.abs(value - halved.get(figure)),
                          figure.kind() == Figure.Kind.PROBE || figure.kind().isExtreme()
                              ? ANYWHERE * log.error()
                              : 0),
                      Math::max));
    }
    errors.values().removeIf(error -> error.isNaN());
    return errors;
  }

  private void addTotals(Reading last, Map<Figure, Double> stepping, Map<Figure, Double> gross) {
    Trajectories end = log.latest();

    ErrorBar mean = requireNonNull(bars.get(Figure.MEAN));
    double shape = mean.shape() / scales.withoutPeaks().unit();
    double rounding = ROUNDING * (greatest + log.capacity() * log.range().size());
    gross.forEach(
        (figure, size) -> {
          double space =
              end.companion() == null
                  ? estimate.relative() * size
                  : spaceFactor()
                      * Math.max(totalChange(end, figure), totalChange(log.previous(), figure));
          bars.put(
              figure,
              new ErrorBar(
                  last.get(figure),
                  space
                      + stepping.getOrDefault(figure, 0.0)
                      + (shape + ragged.share(figure)) * size
                      + rounding,
                  rounding,
                  Math.max(size, OF_THE_GREATEST * greatest),
                  shape * size));
        });
  }

  private static double totalChange(Trajectories states, Figure figure) {
    return Math.abs(
        requireNonNull(states.whole().totals().get(figure))
            - requireNonNull(requireNonNull(states.companion()).totals().get(figure)));
  }

  private double spaceFactor() {
    return Math.max(
        spreadFactor(),
        companionDegree() > log.system.space().monomials().degree() ? HIGHER : LOWER);
  }

  /**
   * Where a step in K is spread, the error falls as 1 / (p + 1), and so is q + 1 times its change
   * to degree q.
   */
  private double spreadFactor() {
    return Linearisation.spreadsSteps(log.system.atStart().load().velocity().problem())
        ? companionDegree() + 1
        : 0;
  }

  private int companionDegree() {
    return requireNonNull(log.companionSystem).space().monomials().degree();
  }

  /** How far a figure has moved up and down. */
  private double variation(Figure figure) {
    double[] values = history.column(figure);
    return IntStream.range(1, values.length)
        .mapToDouble(k -> Math.abs(values[k] - values[k - 1]))
        .sum();
  }

  /** The error of an extreme or a probe after each whole step. */
  private double[] errors(RunLog.Watched watched, Figure figure) {
    double[] whole = watched.whole().column(figure);
    double[] halved = watched.halved().column(figure);
    double[] companion = watched.companion().column(figure);
    double[] errors = new double[whole.length];
    Arrays.setAll(
        errors,
        k ->
            stepFactor * Math.abs(whole[k] - halved[k])
                + spaceFactor() * Math.abs(whole[k] - companion[k]));
    return errors;
  }

  /**
   * Adds the bars of a peak and its time. The true peak lies between those of the values less and
   * plus their errors, and within what is known of it.
   *
   * @param find gives the peak of a figure's history
   */
  void addPeak(
      Figure figure, Figure ofPeak, Figure ofTime, Interval known, Function<History, Peak> find) {
    log.watched()
        .ifPresent(
            watched -> {
              Peak peak = find.apply(history);
              double[] values = (isFixed ? watched.whole() : watched.halved()).column(figure);
              double[] errors = errors(watched, figure);
              double top = Arrays.stream(values).max().orElseThrow();
              Peak whole = find.apply(watched.whole());
              Peak companion = find.apply(watched.companion());
              double between =
                  HALF_STEPS
                      * Math.abs(
                          peak.value()
                              - find.apply(isFixed ? watched.whole() : watched.halved()).value());
              double above =
                  Arrays.stream(Points.plus(values, 1, errors)).max().orElseThrow() - top + between;
              double below =
                  Math.min(top, known.high())
                      - Arrays.stream(Points.plus(values, -1, errors)).max().orElseThrow()
                      + between;
              ErrorBar mean = requireNonNull(bars.get(Figure.MEAN));
              double width =
                  Math.max(
                      0,
                      Math.max(
                          Math.min(above, known.high() - peak.value()),
                          Math.min(below, peak.value() - known.low())));
              bars.put(
                  ofPeak,
                  new ErrorBar(
                      peak.value(),
                      width
                          + SEARCHED * Math.max(0, known.low() - top)
                          + ragged.share() * log.range().unit()
                          + ragged.level()
                          + mean.rounding()
                          + mean.shape(),
                      mean.rounding(),
                      log.range().unit() / 2,
                      mean.shape()));
              double shift =
                  stepFactor
                          * Math.max(
                              Math.abs(peak.time() - whole.time()),
                              Math.abs(peak.time() - find.apply(watched.halved()).time()))
                      + spaceFactor() * Math.abs(whole.time() - companion.time());
              // Any time at which the curve is within the bar of its top may be the true one.
              double flat =
                  peak.curvature() < 0
                      ? Math.sqrt(requireNonNull(bars.get(ofPeak)).width() / -peak.curvature())
                      : 0;
              // The time of a flat peak is uncertain by its nature, which is no cause for a
              // warning.
              bars.put(
                  ofTime,
                  new ErrorBar(
                      peak.time(),
                      Math.min(duration(), Math.max(shift, flat)),
                      0,
                      Double.POSITIVE_INFINITY));
            });
  }

  /**
   * Adds the bar of the moment at which a figure passed a value. All figures drift in that much
   * time.
   */
  void addStop(Figure figure) {
    double[] times = history.times();
    ErrorBar own = bars.get(figure);
    double error =
        own != null
            ? own.width()
            : log.watched()
                .filter(watched -> watched.whole().figures().contains(figure))
                .map(watched -> errors(watched, figure))
                .map(all -> all[all.length - 1] + ANYWHERE * log.error())
                .orElse(estimate.relative() * log.range().unit());
    double width = times.length == 1 ? 0 : Math.min(duration(), error / Math.abs(slope(figure)));
    bars.replaceAll(
        (other, bar) ->
            other.equals(figure) || width == 0 || !history.figures().contains(other)
                ? bar
                : new ErrorBar(
                    bar.value(),
                    bar.width() + width * Math.abs(slope(other)),
                    bar.rounding(),
                    bar.scale(),
                    bar.shape()));
    bars.put(Figure.END, new ErrorBar(times[times.length - 1], width, 0, duration()));
  }

  private double slope(Figure figure) {
    double[] times = history.times();
    double[] values = history.column(figure);
    int last = times.length - 1;
    double slope = (values[last] - values[last - 1]) / (times[last] - times[last - 1]);
    return Double.isNaN(slope) ? 0 : slope;
  }

  Map<Figure, ErrorBar> all() {
    return bars;
  }

  ErrorEstimate estimate() {
    return estimate;
  }

  /** The measurements of the last state, with the range of the whole run. */
  Measurements scales() {
    return scales;
  }
}
