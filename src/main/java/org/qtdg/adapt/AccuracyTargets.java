package org.qtdg.adapt;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.qtdg.base.Place;
import org.qtdg.base.Spelling;
import org.qtdg.base.Text;
import org.qtdg.dg.FluxIntegrals;
import org.qtdg.model.Model;
import org.qtdg.outcome.Outcome;
import org.qtdg.post.Figure;
import org.qtdg.post.Measurements;
import org.qtdg.post.Probe;
import org.qtdg.problem.GoalFunctional;
import org.qtdg.uncertainty.ErrorBar;

/**
 * The figures that goal-oriented adaptivity must get to a given accuracy.
 *
 * @param allowed each target's widest acceptable bar. It is half of the accuracy asked for, since
 *     the truth is nearly always within two bars
 */
public record AccuracyTargets(Map<Figure, ErrorBar> bars, Map<Figure, Double> allowed) {
  /** A flux within its bar of 0 counts as zero if the bar is below this share of the greatest. */
  private static final double ZERO = 1e-6;

  /** If the geometry causes this share of a bar, refining could remove only a fifth of it. */
  private static final double SHAPE_SHARE = 0.8;

  /** A target stays in the goal until its excess is below this, lest the next step lose it. */
  private static final double SAFELY_MET = 0.5;

  /**
   * The targets with these summary keys. The default is every probe and every flux that is neither
   * prescribed nor zero, or else the integral.
   */
  public static AccuracyTargets of(
      List<String> keys, double accuracy, Outcome.Answer answer, Place place) {
    Map<String, Figure> known = new LinkedHashMap<>();
    answer.bars().keySet().forEach(figure -> known.put(figure.key(), figure));
    List<Figure> chosen = new ArrayList<>();
    for (String key : keys) {
      Figure figure = known.get(key);
      if (figure == null) {
        throw place.mistake(
            "there is no figure %s with an error bar. %s"
                .formatted(Text.excerpt(key), Spelling.advice(key, known.keySet(), "figures")));
      }
      chosen.add(figure);
    }
    if (chosen.isEmpty()) {
      chosen =
          known.values().stream()
              .filter(
                  figure ->
                      figure.kind() == Figure.Kind.PROBE
                          || (figure.kind() == Figure.Kind.FLUX && isUnknownFlux(figure, answer)))
              .toList();
    }
    Map<Figure, Double> allowed = new LinkedHashMap<>();
    for (Figure figure : chosen.isEmpty() ? List.of(Figure.INTEGRAL) : chosen) {
      ErrorBar bar = requireNonNull(answer.bars().get(figure));
      // A figure that may be 0 has no relative error, so its scale stands in for its value.
      double size =
          Math.abs(bar.value()) > bar.width() || Math.abs(bar.value()) > accuracy * bar.scale()
              ? Math.abs(bar.value())
              : bar.scale();
      allowed.put(figure, accuracy * size / 2);
    }
    return new AccuracyTargets(answer.bars(), allowed);
  }

  private static boolean isUnknownFlux(Figure figure, Outcome.Answer answer) {
    FluxIntegrals outflow =
        requireNonNull(answer.measurements().boundaries().get(figure.name())).outflow();
    ErrorBar bar = requireNonNull(answer.bars().get(figure));
    double greatest =
        answer.measurements().outflows().mapToDouble(FluxIntegrals::diffusive).max().orElse(0);
    boolean zero =
        Math.abs(bar.value()) <= bar.width()
            && (bar.width() < ZERO * greatest
                || bar.width() < 0.1 * bar.scale()
                || bar.width() <= 3 * bar.rounding()
                || Math.abs(bar.value()) < 1e-3 * greatest);
    return outflow.conductance() > 0 && !zero;
  }

  /** The factor by which a figure's bar is too wide. A figure that is only rounding gives 0. */
  public double excess(Figure figure) {
    ErrorBar bar = requireNonNull(bars.get(figure));
    double width =
        bar.width() <= 1.5 * bar.rounding() && Math.abs(bar.value()) <= bar.width()
            ? 0
            : bar.width();
    return width == 0 ? 0 : width / requireNonNull(allowed.get(figure));
  }

  /** Whether each unmet target is limited by the error of the geometry, which no cut reduces. */
  public boolean areLimitedByGeometry() {
    return allowed.entrySet().stream()
        .filter(target -> excess(target.getKey()) > 1)
        .allMatch(
            target -> {
              ErrorBar bar = requireNonNull(bars.get(target.getKey()));
              return bar.shape() > Math.max(target.getValue(), SHAPE_SHARE * bar.width());
            });
  }

  public Figure worst() {
    return Collections.max(allowed.keySet(), Comparator.comparingDouble(this::excess));
  }

  /**
   * The goal functional: the sum of the targets that are not safely met, each divided by its
   * allowed error. It is empty if one lies on an interface, for which there is no dual problem.
   */
  public Optional<GoalFunctional> goal(Measurements measured, List<Probe> probes) {
    Map<Figure.Kind, Map<String, Double>> weights = new EnumMap<>(Figure.Kind.class);
    double unit = requireNonNull(allowed.get(worst()));
    allowed.forEach(
        (figure, width) -> {
          double measure =
              switch (figure.kind()) {
                case MEAN -> measured.domain().measure();
                case REGION_MEAN -> requireNonNull(measured.regions().get(figure.name())).measure();
                case BOUNDARY_MEAN ->
                    requireNonNull(measured.boundaries().get(figure.name())).values().measure();
                case BULK ->
                    requireNonNull(measured.boundaries().get(figure.name())).outflow().flow();
                default -> 1;
              };
          // Inflow and outflow get opposite signs, since conservation cancels their errors in a
          // sum.
          if (excess(figure) > SAFELY_MET) {
            double sign = figure.kind().isFlux() ? requireNonNull(bars.get(figure)).value() : 1;
            weights
                .computeIfAbsent(figure.kind(), kind -> new HashMap<>())
                .put(figure.name(), Math.copySign(unit / width / measure, sign));
          }
        });
    Function<Figure.Kind, Map<String, Double>> of = kind -> weights.getOrDefault(kind, Map.of());
    Map<String, Double> fluxes = new HashMap<>(of.apply(Figure.Kind.BULK));
    fluxes.putAll(of.apply(Figure.Kind.FLUX));
    boolean inner =
        weights.containsKey(Figure.Kind.INTERFACE_FLUX)
            || weights.containsKey(Figure.Kind.JUMP)
            || of.apply(Figure.Kind.BOUNDARY_MEAN).keySet().stream()
                .anyMatch(measured.interfaces()::containsKey);
    if (inner) {
      return Optional.empty();
    }
    List<Model.Point> sources = new ArrayList<>();
    for (Probe probe : probes) {
      Double weight = of.apply(Figure.Kind.PROBE).get(probe.name());
      if (weight != null) {
        sources.add(new Model.Point(probe.name(), probe.point(), weight, probe.place()));
      }
    }
    return Optional.of(
        new GoalFunctional(
            of.apply(Figure.Kind.MEAN).getOrDefault("", 0.0)
                + of.apply(Figure.Kind.INTEGRAL).getOrDefault("", 0.0),
            of.apply(Figure.Kind.REGION_MEAN),
            of.apply(Figure.Kind.BOUNDARY_MEAN),
            fluxes,
            sources));
  }
}
