package org.qtdg.uncertainty;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.qtdg.base.Ranks;
import org.qtdg.base.Workers;
import org.qtdg.dg.FluxIntegrals;
import org.qtdg.dg.Solution;
import org.qtdg.post.ErrorEstimate;
import org.qtdg.post.Figure;
import org.qtdg.post.Measurements;
import org.qtdg.post.SamplingPoints;
import org.qtdg.post.Statistics;

/**
 * Makes the error bar of each figure. It adds what the companion shows to what the companion cannot
 * show: a boundary layer or a K that neither solution resolves, the shape of the cells, and
 * rounding.
 */
public final class ErrorBars {
  /** The rounding of a solve, in units of the last place of what is summed. */
  static final double ULPS = 200;

  /**
   * An error from rounding or from the solver is taken as up to an order of magnitude above its
   * cause.
   */
  static final double MARGIN = 10;

  /** A value counts from the background, but as no less than this share of the range. */
  private static final double NEAR_THE_BACKGROUND = 0.05;

  private final Measurements measured;
  private final Statistics domain;

  /** The greatest scale of a flux. */
  private final double greatest;

  private ErrorBars(Measurements measured) {
    this.measured = measured;
    domain = measured.withoutPeaks();
    greatest =
        measured.boundaries().keySet().stream()
            .mapToDouble(name -> scale(Figure.Kind.FLUX.of(name), 0))
            .filter(Double::isFinite)
            .max()
            .orElse(0);
  }

  /**
   * The bars of the figures of a solution.
   *
   * @param ofRun in a transient run, the range that its data allow
   * @param residual the relative residual of the linear solver
   */
  public static Map<Figure, ErrorBar> of(
      Solution solution,
      Measurements measured,
      SamplingPoints.Readings readings,
      Optional<CompanionComparison> comparison,
      ErrorEstimate estimate,
      FlowError flow,
      Optional<MaximumPrinciple> ofRun,
      double residual,
      Ranks ranks,
      Workers workers) {
    ErrorBars bars = new ErrorBars(measured);
    List<BoundaryLayers.Layer> thin = BoundaryLayers.find(solution, workers);
    Map<Figure, Double> layers =
        BoundaryLayers.of(thin, solution.mesh(), measured, readings.probes(), ranks);
    MaximumPrinciple sampled = MaximumPrinciple.sampled(solution.velocity(), workers);
    Map<Figure, Double> overshoots =
        OvershootCheck.ofProbes(solution, readings.probes(), sampled, workers);
    double pointFactor = comparison.map(CompanionComparison::pointFactor).orElse(0.0);
    ExtremeErrors extremes =
        new ExtremeErrors(
            solution,
            measured,
            comparison.map(CompanionComparison::rivals).orElse(List.of()),
            change -> Math.max(pointFactor * change, flow.of(change, bars.domain.range())),
            thin,
            ranks,
            workers);
    // The value of a floating group bounds u, but has an error itself.
    MaximumPrinciple allowed =
        !solution.problem().floatingGroups().isEmpty()
            ? MaximumPrinciple.ANY
            : ofRun.orElseGet(
                () ->
                    extremes.mayLeave(sampled)
                        ? MaximumPrinciple.of(solution.velocity(), sampled, workers)
                        : sampled);
    boolean conserved = comparison.filter(CompanionComparison::conserved).isPresent();
    double shape = GeometryError.of(solution.problem(), measured);
    RaggedError ragged = RaggedError.of(solution.problem(), measured);
    // Without a companion, only the estimate is left.
    double share =
        estimate.smeared() * estimate.smeared() + (comparison.isEmpty() ? estimate.relative() : 0);
    Map<Figure, ErrorBar> all = new LinkedHashMap<>();
    Map<Figure, Double> figures = Figure.all(measured, readings);
    measured
        .extremes()
        .forEach(
            (figure, extremum) -> {
              if (extremum.infinite()) {
                figures.remove(figure);
              }
            });
    figures.forEach(
        (figure, value) -> {
          double scale = bars.scale(figure, value);
          double span = bars.span(figure, scale);
          double rounding = bars.rounding(figure, residual);
          // A flow's error counts in all that a flux carries, also where u is constant.
          double carried =
              figure.kind().isFlux() ? bars.outflow(figure).carrier() * bars.domain.size() : 0;
          double seen =
              comparison
                  .map(c -> Math.max(c.error(figure), flow.of(c.change(figure), span + carried)))
                  .orElse(0.0);
          double unseen =
              figure.kind().isExtreme()
                  ? extremes.of(figure, allowed)
                  : Math.max(
                      layers.getOrDefault(figure, 0.0), overshoots.getOrDefault(figure, 0.0));
          double width =
              Math.max(seen, unseen)
                  + bars.mismatch(figure, conserved)
                  + share * scale
                  + shape * span
                  + ragged.of(figure, span, bars.domain.measure())
                  + rounding;
          // Only an extreme of the domain that the data leave free can be a cause for a warning.
          boolean excused =
              figure.kind().isExtreme()
                  && (!figure.name().isEmpty()
                      || ExtremeErrors.isBounded(figure, allowed)
                      || !solution.problem().points().cells().isEmpty());
          // The rounding unit of an exact 0 is subnormal, and is no error.
          all.put(
              figure,
              new ErrorBar(
                  value,
                  width < Double.MIN_NORMAL ? 0 : width,
                  rounding,
                  excused ? Double.POSITIVE_INFINITY : scale,
                  shape * span));
        });
    return all;
  }

  private Measurements.Boundary group(Figure figure) {
    return requireNonNull(measured.boundaries().get(figure.name()));
  }

  /** For an interface, that of its first side. */
  private FluxIntegrals outflow(Figure figure) {
    return figure.kind() == Figure.Kind.FLUX
        ? group(figure).outflow()
        : requireNonNull(measured.interfaces().get(figure.name())).first();
  }

  private double scale(Figure figure, double value) {
    return switch (figure.kind()) {
      case JUMP -> Math.max(Math.abs(value), domain.range() / 2);
      case FLUX, INTERFACE_FLUX ->
          outflow(figure).diffusive()
              + outflow(figure).carrier() * fromTheBackground(group(figure).values().mean());
      case MIN, MAX, REGION_MIN, REGION_MAX, BOUNDARY_MIN, BOUNDARY_MAX -> domain.range();
      case INTEGRAL -> domain.measure() * fromTheBackground(domain.mean());
      case BOUNDARY_MEAN ->
          group(figure).outflow().held() > 0 ? domain.range() / 2 : fromTheBackground(value);
      default -> fromTheBackground(value);
    };
  }

  /** A wall that moves changes a value by a share of the range. */
  private double span(Figure figure, double scale) {
    return switch (figure.kind()) {
      case FLUX, INTERFACE_FLUX, JUMP -> scale;
      case INTEGRAL -> domain.measure() * Math.max(domain.range() / 2, Math.abs(domain.mean()));
      default -> domain.range() / 2 + scale / 2;
    };
  }

  /** The background is that end of the range to which the mean is nearer. */
  private double fromTheBackground(double value) {
    double background =
        2 * (domain.mean() - domain.min()) < domain.range() ? domain.min() : domain.max();
    double distance = Math.abs(value - background);
    return distance > NEAR_THE_BACKGROUND * domain.range()
        ? distance
        : NEAR_THE_BACKGROUND * domain.range();
  }

  /**
   * Where u is given, how far it is from that value is known, and the flux takes its share of the
   * imbalance.
   */
  private double mismatch(Figure figure, boolean conserved) {
    return switch (figure.kind()) {
      case FLUX ->
          Math.min(
                  group(figure).outflow().skipped(),
                  conserved ? skippedByOthers(figure) : Double.POSITIVE_INFINITY)
              + (group(figure).outflow().held() > 0 ? Math.abs(measured.balance()) : 0)
                  * Math.min(1, scale(figure, 0) / Math.max(Double.MIN_NORMAL, greatest));
      case INTERFACE_FLUX -> outflow(figure).skipped();
      case BOUNDARY_MEAN ->
          Math.abs(group(figure).outflow().slip()) / group(figure).values().measure();
      default -> 0;
    };
  }

  /**
   * What a layer passes over leaves by a free outlet, which shows nothing of it. So only where
   * there is none is this a bound.
   */
  private double skippedByOthers(Figure figure) {
    return measured.boundaries().entrySet().stream()
        .filter(group -> !group.getKey().equals(figure.name()))
        .map(group -> group.getValue().outflow())
        .mapToDouble(
            other ->
                other.held() == 0 && other.conductance() > 0
                    ? Double.POSITIVE_INFINITY
                    : other.skipped())
        .sum();
  }

  private double rounding(Figure figure, double residual) {
    double ofValue = ULPS * Math.ulp(domain.size()) + MARGIN * residual * domain.range();
    return switch (figure.kind()) {
      case FLUX, INTERFACE_FLUX ->
          ULPS * (outflow(figure).noise(domain.size()) + Math.ulp(greatest))
              + residual
                  * (MARGIN * scale(figure, 0)
                      + outflow(figure).conductance() * domain.range() / MARGIN);
      case INTEGRAL -> domain.measure() * ofValue;
      default -> ofValue;
    };
  }
}
