package org.qtdg.api;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.qtdg.base.Place;
import org.qtdg.base.Spelling;
import org.qtdg.base.Text;
import org.qtdg.base.Warning;
import org.qtdg.geometry.Points;
import org.qtdg.mesh.PointLocator;
import org.qtdg.outcome.Evolution;
import org.qtdg.outcome.Outcome;
import org.qtdg.post.ErrorEstimate;
import org.qtdg.post.ErrorNorms;
import org.qtdg.post.Figure;
import org.qtdg.post.Measurements;
import org.qtdg.post.PointValue;
import org.qtdg.post.Statistics;
import org.qtdg.uncertainty.ErrorBar;

/**
 * A solved case. It may be used from any thread. Points have a coordinate for each axis of the
 * mesh, or all three; vectors come back with three components. Of a transient case it holds the
 * last state, and the history of the figures. The methods for that history throw {@link
 * IllegalStateException} if the case is steady.
 */
public final class Result {
  private static final Place POINT = new Place("the point", "");

  private final Outcome outcome;
  private @Nullable PointLocator locator;

  /** For qtdg's own use; programs get a result from {@code Case.solve}. */
  public Result(Outcome outcome) {
    this.outcome = outcome;
  }

  /** For qtdg's own writers: the implementation's view, whose types are not part of the API. */
  public Outcome outcome() {
    return outcome;
  }

  /** Whether a point is in the mesh. */
  public boolean contains(double... point) {
    return !locator().cellsAt(outcome.mesh().embedding().complete(point, POINT)).isEmpty();
  }

  /**
   * The solution u at a point; between cells, their mean. Throws {@link IllegalArgumentException}
   * outside the mesh.
   */
  public double value(double... point) {
    return sample(point).u();
  }

  /** The gradient of u at a point. */
  public double[] gradient(double... point) {
    return sample(point).gradient();
  }

  /** The vector -K grad u + beta u at a point. */
  public double[] fluxAt(double... point) {
    return sample(point).flux();
  }

  /** The scheme's total flux out of the domain through a group of faces. */
  public double flux(String group) {
    return named(measurements().boundaries(), group, "boundary groups").flux();
  }

  /** The flux through a group of faces inside the domain, from its first side to its second. */
  public double interfaceFlux(String group) {
    return named(measurements().interfaces(), group, "interfaces").flux();
  }

  /** The mean of u on the first side of an interior group, minus that on the second. */
  public double jump(String group) {
    Measurements.Interface joint = named(measurements().interfaces(), group, "interfaces");
    return joint.jump() / joint.measure();
  }

  /** The mean of u over a group of faces, or else over a region. */
  public double mean(String group) {
    return statistics(group).mean();
  }

  private Statistics statistics(String group) {
    Map<String, Statistics> all = new LinkedHashMap<>(measurements().regions());
    measurements().boundaries().forEach((name, faces) -> all.put(name, faces.values()));
    return named(all, group, "groups");
  }

  /** The value at one of the case's probes. */
  public double probe(String name) {
    return named(outcome.solved().readings().probes(), name, "probes").u();
  }

  /** The least value of u. */
  public double min() {
    return measurements().domain().min();
  }

  /** The least value of u on a group of faces, or else in a region. */
  public double min(String group) {
    return statistics(group).min();
  }

  /** The three coordinates of the place of {@link #min()}. */
  public double[] minAt() {
    return measurements().domain().minAt();
  }

  /** The three coordinates of the place of {@link #min(String)}. */
  public double[] minAt(String group) {
    return statistics(group).minAt();
  }

  /** The greatest value of u. At a point source it depends on the mesh, and has no error bar. */
  public double max() {
    return measurements().domain().max();
  }

  /** The greatest value of u on a group of faces, or else in a region. */
  public double max(String group) {
    return statistics(group).max();
  }

  /** The three coordinates of the place of {@link #max()}. */
  public double[] maxAt() {
    return measurements().domain().maxAt();
  }

  /** The three coordinates of the place of {@link #max(String)}. */
  public double[] maxAt(String group) {
    return statistics(group).maxAt();
  }

  /** The integral of u over the domain. */
  public double integral() {
    return measurements().domain().integral();
  }

  /** The L2 norm of the error, if the case has an exact solution. */
  public OptionalDouble l2Error() {
    ErrorNorms errors = measurements().errors();
    return errors == null ? OptionalDouble.empty() : OptionalDouble.of(errors.l2());
  }

  /** The estimated relative error in the energy norm, if it was computed. */
  public OptionalDouble estimate() {
    return outcome.solved().estimate().stream().mapToDouble(ErrorEstimate::relative).findFirst();
  }

  /**
   * The error bar of a figure, unless {@code output.estimate} is false or the figure is an extreme
   * at a point source. The true value is nearly always within twice that.
   *
   * @param key as in the summary: {@code probes.NAME}, {@code boundaries.NAME.flux}, {@code
   *     boundaries.NAME.mean}, {@code regions.NAME.mean}, {@code mean}, {@code integral}, {@code
   *     max}, {@code regions.NAME.min} and the other extremes; in time also {@code
   *     boundaries.NAME.total}, {@code stored}, {@code time.peaks.max} and the like, and {@code
   *     time.end} if {@code until} stopped the run
   */
  public OptionalDouble uncertainty(String key) {
    Map<String, ErrorBar> bars = new LinkedHashMap<>();
    outcome.solved().bars().forEach((figure, bar) -> bars.put(figure.key(), bar));
    boolean infinite =
        outcome.solved().figures().keySet().stream()
            .anyMatch(
                figure ->
                    figure.key().equals(key)
                        && !bars.containsKey(key)
                        && (figure.kind().isExtreme()
                            || figure.equals(Figure.PEAK)
                            || figure.equals(Figure.PEAK_TIME)));
    return bars.isEmpty() || infinite
        ? OptionalDouble.empty()
        : OptionalDouble.of(named(bars, key, "figures").width());
  }

  /** The time of the last state. */
  public double endTime() {
    return evolution().end();
  }

  /** Whether a transient run failed or was interrupted, so that it holds only what was finished. */
  public boolean isCutShort() {
    return outcome.solved().evolution().filter(run -> run.ending().isCutShort()).isPresent();
  }

  /** The time at the start and after each step. */
  public double[] times() {
    return evolution().history().times().clone();
  }

  /** The values of a figure at the {@link #times}, by its key in the summary. */
  public double[] history(String key) {
    Map<String, Figure> figures = new LinkedHashMap<>();
    evolution().history().figures().forEach(figure -> figures.put(figure.key(), figure));
    return evolution().history().column(named(figures, key, "figures"));
  }

  /** The {@link #flux} or else the {@link #interfaceFlux} of a group, integrated over the run. */
  public double total(String group) {
    Map<String, Double> totals = overRun(Figure.Kind.TOTAL);
    overRun(Figure.Kind.INTERFACE_TOTAL).forEach(totals::putIfAbsent);
    return named(totals, group, "groups");
  }

  /** By how much the stored amount rose over the run. */
  public double stored() {
    return overRun(Figure.STORED);
  }

  /** The greatest value of u over the run. */
  public double peak() {
    return overRun(Figure.PEAK);
  }

  /** The greatest value at a probe over the run. */
  public double peak(String probe) {
    return named(overRun(Figure.Kind.PROBE_PEAK), probe, "probes");
  }

  /** When u had its greatest value. */
  public double peakTime() {
    return overRun(Figure.PEAK_TIME);
  }

  /** When a probe had its greatest value. */
  public double peakTime(String probe) {
    return named(overRun(Figure.Kind.PROBE_PEAK_TIME), probe, "probes");
  }

  /** The size of the linear system. */
  public long unknowns() {
    return outcome.unknowns();
  }

  /** The number of cells. */
  public int cells() {
    return outcome.mesh().cells().size();
  }

  /** The three coordinates of a point near the middle of a cell. */
  public double[] centre(int cell) {
    double[] own = outcome.mesh().cell(cell).elements().get(0).centre();
    return Points.column(outcome.mesh().embedding().toUser(Points.single(own)), 0);
  }

  /** What may make this result wrong. */
  public List<Warning> warnings() {
    return List.copyOf(outcome.warnings());
  }

  private Evolution evolution() {
    return outcome
        .solved()
        .evolution()
        .orElseThrow(
            () -> new IllegalStateException("the case is steady. Set time.end to run it in time."));
  }

  private double overRun(Figure figure) {
    return evolution().figures().getOrDefault(figure, Double.NaN);
  }

  /** The run's figures of one kind that exist, by name. */
  private Map<String, Double> overRun(Figure.Kind kind) {
    Map<String, Double> values = new LinkedHashMap<>();
    evolution()
        .figures()
        .forEach(
            (figure, value) -> {
              if (figure.kind() == kind && !Double.isNaN(value)) {
                values.put(figure.name(), value);
              }
            });
    return values;
  }

  private Measurements measurements() {
    return outcome.solved().measurements();
  }

  private PointValue sample(double[] point) {
    PointLocator.Located at = locator().locate(outcome.mesh().embedding().complete(point, POINT));
    if (at.cells().isEmpty()) {
      throw new IllegalArgumentException(Text.point(point) + " is outside the mesh");
    }
    return PointValue.at(outcome.solved().solution(), at.point(), at.cells());
  }

  private synchronized PointLocator locator() {
    if (locator == null) {
      locator = new PointLocator(outcome.mesh());
    }
    return locator;
  }

  private static <T> T named(Map<String, T> all, String name, String kind) {
    T found = all.get(name);
    if (found == null) {
      throw new IllegalArgumentException(
          "there is no " + Text.excerpt(name) + ". " + Spelling.advice(name, all.keySet(), kind));
    }
    return found;
  }
}
