package org.qtdg.time;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qtdg.base.Workers;
import org.qtdg.geometry.Points;
import org.qtdg.linalg.Vectors;
import org.qtdg.post.Extremum;
import org.qtdg.post.Figure;
import org.qtdg.post.History;
import org.qtdg.post.SamplingPoints;
import org.qtdg.problem.Problem;
import org.qtdg.uncertainty.MaximumPrinciple;

/**
 * What is kept of the steps of a run: figures, ranges and the last states, but no earlier fields.
 */
final class RunLog {
  /** The share of what the domain can hold that counts as next to nothing. It is a judgement. */
  private static final double OF_THE_CONTENT = 1e-3;

  /**
   * The extremes and the probes of each trajectory after each whole step. They give the bars of the
   * peaks.
   */
  record Watched(History whole, History halved, History companion) {}

  final SemiDiscreteSystem system;
  final @Nullable SemiDiscreteSystem companionSystem;
  private final DataSchedule schedule;
  private final SamplingPoints points;
  private final HistoryBuilder history = new HistoryBuilder();
  private final HistoryBuilder allowed = new HistoryBuilder();
  private final List<HistoryBuilder> watched =
      Stream.generate(HistoryBuilder::new).limit(3).toList();
  private final Set<Double> switches = new HashSet<>();
  private final MaximumPrinciple initial;
  private MaximumPrinciple ofData;
  private Interval range;
  private Trajectories previous;
  private Trajectories latest;
  private double error;
  private double worstError;
  private double lastingError;
  private double writtenError;

  RunLog(
      SemiDiscreteSystem system,
      @Nullable SemiDiscreteSystem companionSystem,
      DataSchedule schedule,
      SamplingPoints points,
      Trajectories start,
      Reading first) {
    this.system = system;
    this.companionSystem = companionSystem;
    this.schedule = schedule;
    this.points = points;
    State state = start.whole();
    Problem problem = state.solution().problem();
    Workers workers = system.run().workers();
    ofData = MaximumPrinciple.of(state.solution().velocity(), workers);
    initial =
        problem.model().options().time().orElseThrow().startsSteady()
            ? ofData
            : MaximumPrinciple.ofInitial(problem, workers);
    range = system.nodes().range(state.u());
    previous = start;
    latest = start;
    add(state, first, false);
    watch(first);
  }

  /** Adds a whole step, after which the result has this error, of which a part has lasted. */
  void add(
      Integrator.Advance advance,
      List<Reading> readings,
      Stop to,
      double accumulated,
      double lasting) {
    double before = latest.whole().solution().problem().time();
    for (int k = 0; k < readings.size(); k++) {
      State state = advance.results().get(k);
      add(
          state,
          readings.get(k),
          !system.isLinear()
              || !schedule
                  .loadKey(state.solution().problem().time())
                  .equals(schedule.loadKey(before)));
      before = state.solution().problem().time();
    }
    if (to.switches()) {
      switches.add(to.time());
    }
    previous = latest;
    latest = advance.end();
    error = accumulated;
    worstError = Math.max(worstError, accumulated);
    lastingError = Math.min(accumulated, lasting);
    writtenError = to.isOutput() ? Math.max(writtenError, lastingError) : writtenError;
    watch(readings.get(readings.size() - 1));
  }

  private void add(State state, Reading reading, boolean hasNewData) {
    ofData = hasNewData ? initial.or(state.solution().velocity(), system.run().workers()) : ofData;
    MaximumPrinciple both = ofData.or(initial);
    history.add(state.time(), reading.figures());
    allowed.add(state.time(), Map.of(Figure.MIN, -both.low(), Figure.MAX, both.high()));
    range = range.hull(system.nodes().range(state.u()));
  }

  private void watch(Reading result) {
    Extremum top = result.measured().domain().greatest();

    watch(system, latest.whole(), top, watched.get(0));
    watch(system, latest.halved(), top, watched.get(1));
    watch(companionSystem, latest.companion(), top, watched.get(2));
  }

  private void watch(
      @Nullable SemiDiscreteSystem own, @Nullable State state, Extremum top, HistoryBuilder rows) {
    if (own != null && state != null && latest.companion() != null) {
      Interval extremes = own.nodes().range(state.u());
      Map<Figure, Double> figures =
          new HashMap<>(Map.of(Figure.MIN, extremes.low(), Figure.MAX, extremes.high()));
      if (top.cell() >= 0 && !top.infinite()) {
        // The maximum lies between the nodes, and about where the result has its own.
        double[][] x = state.solution().mesh().embedding().toOwn(Points.single(top.point()));
        figures.merge(Figure.MAX, state.solution().values(top.cell(), x)[0], Math::max);
      }
      points
          .probes(state.solution(), system.run().ranks())
          .forEach((name, probe) -> figures.put(Figure.Kind.PROBE.of(name), probe.u()));
      rows.add(state.time(), figures);
    }
  }

  History history() {
    return history.build();
  }

  /** It is empty if there is no companion, or if that has failed. */
  Optional<Watched> watched() {
    return latest.companion() == null
        ? Optional.empty()
        : Optional.of(
            new Watched(watched.get(0).build(), watched.get(1).build(), watched.get(2).build()));
  }

  Set<Double> switches() {
    return switches;
  }

  /** The range of u so far. */
  Interval range() {
    return range;
  }

  /** The range of the initial values. */
  MaximumPrinciple initial() {
    return initial;
  }

  /** The range that the initial values and the data so far allow. */
  MaximumPrinciple allowed() {
    History ends = allowed.build();
    return new MaximumPrinciple(-greatest(ends, Figure.MIN), greatest(ends, Figure.MAX));
  }

  private double greatest(History ends, Figure end) {
    return Peak.of(ends.times(), ends.column(end), switches, Double.POSITIVE_INFINITY, 0).value();
  }

  Trajectories latest() {
    return latest;
  }

  /** The states one whole step before the latest. */
  Trajectories previous() {
    return previous;
  }

  /** The maximum norm of the error that stepping has left in the result. */
  double error() {
    return error;
  }

  /** The greatest that {@link #error} has been. */
  double worstError() {
    return worstError;
  }

  /** The same at the output times and at the end, without spikes that pass. */
  double writtenError() {
    return Math.max(writtenError, lastingError);
  }

  /** The integral of the capacity in the latest state. */
  double capacity() {
    double[] one = system.space().constant();
    return Vectors.dot(one, system.storage().mass(latest.whole().u()).times(one));
  }

  /** What stands in for the amounts of a run in which next to nothing crosses or is stored. */
  double leastAmount() {
    return OF_THE_CONTENT * capacity() * range.unit();
  }
}
