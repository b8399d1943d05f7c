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
import java.util.stream.Stream;
import org.qtdg.base.Place;
import org.qtdg.base.Spelling;
import org.qtdg.base.Text;
import org.qtdg.model.Model;
import org.qtdg.outcome.Outcome;
import org.qtdg.post.Extremum;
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
 * @param unresolved the fluxes that are too small to pursue, though no condition makes them zero
 */
public record AccuracyTargets(
    Map<Figure, ErrorBar> bars, Map<Figure, Double> allowed, List<Figure> unresolved) {
  /**
   * Unless it is named, a flux that cannot be told from 0 is pursued down to this share of the
   * greatest. The value is a judgement, which limits the cost of a flux that is 0 by symmetry.
   */
  private static final double SMALLEST = 1e-6;

  /** If the geometry causes this share of a bar, refining could remove only a fifth of it. */
  private static final double SHAPE_SHARE = 0.8;

  /** A target stays in the goal until its excess is below this, lest the next step lose it. */
  private static final double SAFELY_MET = 0.5;

  /**
   * The targets with these summary keys. The default is every probe and every flux that is not
   * prescribed, or else the integral.
   *
   * @param before what was measured before the last refinement
   */
  public static AccuracyTargets of(
      List<String> keys, double accuracy, Outcome.Answer answer, Measurements before, Place place) {
    double greatest =
        answer.bars().entrySet().stream()
            .filter(bar -> bar.getKey().kind().isFlux())
            .mapToDouble(bar -> bar.getValue().scale())
            .max()
            .orElse(0);
    Map<Figure, Double> allowed = new LinkedHashMap<>();
    List<Figure> unresolved = new ArrayList<>();
    for (Figure figure : keys.isEmpty() ? defaults(answer) : named(keys, answer, place)) {
      ErrorBar bar = requireNonNull(answer.bars().get(figure));
      double size = Math.abs(bar.value());
      if (!figure.kind().isFlux()) {
        // A value that may be 0 has no relative error, so its scale stands in for it.
        double scale =
            figure.kind().isExtreme() ? answer.measurements().withoutPeaks().range() : bar.scale();
        boolean zero = size <= bar.width() && size <= accuracy * scale;
        boolean noise = size <= bar.width() && bar.width() <= 1.5 * bar.rounding();
        allowed.put(
            figure, Math.max(accuracy * (zero ? scale : size) / 2, noise ? bar.width() : 0));
      } else if (size > 2 * bar.width()) {
        allowed.put(figure, accuracy * size / 2);
      } else {
        FluxParts flux = FluxParts.of(figure, answer.measurements());
        double floor = Math.max(3 * bar.rounding(), keys.isEmpty() ? SMALLEST * greatest : 0);
        double asZero =
            flux.isConstant()
                ? bar.width()
                : accuracy
                    / 2
                    * (flux.isWall() ? greatest : flux.gross(FluxParts.of(figure, before)));
        allowed.put(figure, Math.max(Math.max(floor, asZero), accuracy * bar.width() / 2));
        // What diffuses upstream through an inlet is too small for any mesh, as a rule.
        if (bar.width() > asZero && !(keys.isEmpty() && flux.isInlet())) {
          unresolved.add(figure);
        }
      }
    }
    return new AccuracyTargets(answer.bars(), allowed, unresolved);
  }

  private static List<Figure> named(List<String> keys, Outcome.Answer answer, Place place) {
    Map<String, Figure> known = new LinkedHashMap<>();
    answer.bars().keySet().forEach(figure -> known.put(figure.key(), figure));
    List<Figure> chosen = new ArrayList<>();
    for (String key : keys) {
      Figure figure = known.get(key);
      if (figure == null
          && answer.measurements().extremes().keySet().stream()
              .anyMatch(extreme -> extreme.key().equals(key))) {
        throw place.mistake(
            "%s is infinite, since a point source lies there. Spread the source over its true size, or make a probe beside it the target."
                .formatted(Text.excerpt(key)));
      }
      if (figure == null) {
        throw place.mistake(
            "there is no figure %s with an error bar. %s"
                .formatted(Text.excerpt(key), Spelling.advice(key, known.keySet(), "figures")));
      }
      chosen.add(figure);
    }
    return chosen;
  }

  private static List<Figure> defaults(Outcome.Answer answer) {
    List<Figure> chosen =
        answer.bars().keySet().stream()
            .filter(
                figure ->
                    figure.kind() == Figure.Kind.PROBE
                        || (figure.kind() == Figure.Kind.FLUX
                            && FluxParts.of(figure, answer.measurements()).dependsOnU()))
            .toList();
    // A flux that conservation alone makes 0 says nothing of the solution.
    return chosen.stream().allMatch(figure -> isRounding(requireNonNull(answer.bars().get(figure))))
        ? Stream.concat(chosen.stream(), Stream.of(Figure.INTEGRAL)).toList()
        : chosen;
  }

  private static boolean isRounding(ErrorBar bar) {
    return Math.abs(bar.value()) <= bar.width() && bar.width() <= 3 * bar.rounding();
  }

  /** The factor by which a target's bar is too wide. */
  public double excess(Figure figure) {
    double width = requireNonNull(bars.get(figure)).width();
    return width == 0 ? 0 : width / requireNonNull(allowed.get(figure));
  }

  /** That factor for the worst target. */
  public double excess() {
    return excess(worst());
  }

  /** Whether the worst target is allowed under half of what it was, as when its value shrinks. */
  public boolean areStricterThan(AccuracyTargets earlier) {
    return 2 * requireNonNull(allowed.get(worst()))
        < earlier.allowed.getOrDefault(worst(), Double.POSITIVE_INFINITY);
  }

  /** Whether the goal functional holds every target. */
  public boolean areAllInTheGoal() {
    return allowed.keySet().stream().allMatch(this::isInTheGoal);
  }

  /** Once all targets are met, all are in the goal, so that the next step tests each. */
  private boolean isInTheGoal(Figure figure) {
    return excess(figure) > SAFELY_MET || excess() <= 1;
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
   * allowed error. An extreme counts as the value at its present place. It is empty if a target
   * lies on an interface or is a given value, for which there is no dual problem.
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
          // sum. A bulk value takes the sign of its flux, to whose weight it is added.
          if (isInTheGoal(figure) && width > 0) {
            Figure signed =
                figure.kind() == Figure.Kind.BULK ? Figure.Kind.FLUX.of(figure.name()) : figure;
            double sign = signed.kind().isFlux() ? requireNonNull(bars.get(signed)).value() : 1;
            weights
                .computeIfAbsent(figure.kind(), kind -> new HashMap<>())
                .put(figure.name(), Math.copySign(unit / width / measure, sign));
          }
        });
    Function<Figure.Kind, Map<String, Double>> of = kind -> weights.getOrDefault(kind, Map.of());
    Map<String, Double> fluxes = new HashMap<>(of.apply(Figure.Kind.BULK));
    of.apply(Figure.Kind.FLUX).forEach((name, weight) -> fluxes.merge(name, weight, Double::sum));
    boolean inner =
        weights.containsKey(Figure.Kind.INTERFACE_FLUX)
            || weights.containsKey(Figure.Kind.JUMP)
            || of.apply(Figure.Kind.BOUNDARY_MEAN).keySet().stream()
                .anyMatch(measured.interfaces()::containsKey);
    List<Model.Point> sources = new ArrayList<>();
    for (Map.Entry<Figure, Extremum> extreme : measured.extremes().entrySet()) {
      Figure figure = extreme.getKey();
      Double weight = of.apply(figure.kind()).get(figure.name());
      if (weight != null) {
        inner |= isGiven(extreme.getValue(), figure.kind().sign(), measured);
        sources.add(
            new Model.Point(
                figure.key(), extreme.getValue().point(), weight, new Place("adapt.targets", "")));
      }
    }
    if (inner) {
      return Optional.empty();
    }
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

  /** Whether an extreme lies in the cell where a group with given values has its own. */
  private static boolean isGiven(Extremum extremum, int sign, Measurements measured) {
    return measured.boundaries().values().stream()
        .filter(group -> group.outflow().held() > 0)
        .anyMatch(
            group ->
                (sign > 0 ? group.values().greatest() : group.values().least()).cell()
                    == extremum.cell());
  }
}
