package org.qtdg.uncertainty;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.qtdg.base.Ranks;
import org.qtdg.base.Text;
import org.qtdg.base.Warning;
import org.qtdg.base.WarningCode;
import org.qtdg.base.Workers;
import org.qtdg.dg.FluxIntegrals;
import org.qtdg.dg.Solution;
import org.qtdg.post.ErrorEstimate;
import org.qtdg.post.Figure;
import org.qtdg.post.Measurements;
import org.qtdg.post.Statistics;

/** The warnings on a result: overshoots, fluxes that do not balance, and wide error bars. */
public final class ResultWarnings {
  /** A bar above this share of its figure's scale is warned of. */
  private static final double UNCERTAIN = 0.05;

  /**
   * A flux that may be 0 is not warned of if its bar is below this share of the greatest diffusive
   * flux.
   */
  private static final double NEGLIGIBLE = 1e-3;

  /**
   * An error that is known, and not just estimated, is warned of from this share on: an imbalance,
   * or a given value that u misses.
   */
  private static final double KNOWN_ERROR = 0.01;

  /** Above this estimate, the mixing at facets has been seen to cost a tenth of the range. */
  private static final double SLIDING = 0.15;

  /** A mean this share of the range from both ends is nearer to the middle than to either. */
  private static final double FAR_FROM_THE_ENDS = 0.25;

  private static final String ADVICE =
      "Refine where the field 'estimate' is large, or ask for an accuracy under [adapt].";

  private ResultWarnings() {}

  /** A fast flow along facets mixes u across them at every degree, so no companion shows it. */
  public static Optional<Warning> ofSliding(Solution solution, ErrorEstimate estimate) {
    return solution.velocity().slipsAlongFacets() && estimate.relative() > SLIDING
        ? Optional.of(
            WarningCode.UNCERTAIN_RESULT.warning(
                "The flow runs along flat facets inside the part, and the estimated error is "
                    + Text.number(estimate.relative(), 2)
                    + ". Their corners mix u across the flow, which the error bars do not count. Give the geometry, or a mesh of order 2 or more, so that the cells are curved."))
        : Optional.empty();
  }

  /** The warnings that need no error bars, given the range that the true solution keeps to. */
  public static List<Warning> of(
      Solution solution,
      Measurements measured,
      MaximumPrinciple allowed,
      Ranks ranks,
      Workers workers) {
    return Stream.concat(
            OvershootCheck.of(solution, measured, allowed, ranks, workers).stream(),
            imbalance(measured).stream())
        .toList();
  }

  private static Optional<Warning> imbalance(Measurements measured) {
    FluxIntegrals all = measured.outflows().reduce(FluxIntegrals.NONE, FluxIntegrals::plus);
    double turnover =
        (all.diffusive() + all.carrier() * measured.withoutPeaks().range() + measured.absorbed())
            / 2;
    return measured.domain().varies()
            && Math.abs(measured.balance())
                > KNOWN_ERROR * turnover
                    + ErrorBars.MARGIN * ErrorBars.ULPS * all.noise(measured.domain().size())
        ? Optional.of(
            WarningCode.UNBALANCED.warning(
                "What enters, leaves and reacts does not add up: the balance is "
                    + Text.number(measured.balance(), 2)
                    + ", or "
                    + Math.round(100 * Math.abs(measured.balance()) / turnover)
                    + "% of the fluxes. Set method.conservative = true. If it is so already, rounding is the cause: lessen the contrast in K."))
        : Optional.empty();
  }

  /**
   * The figures whose bars are too wide, fluxes first. The integral is left out, since it follows
   * the mean.
   */
  public static List<Figure> uncertain(Map<Figure, ErrorBar> bars, Measurements measured) {
    double greatest = measured.outflows().mapToDouble(FluxIntegrals::diffusive).max().orElse(0);
    Statistics span = measured.span();
    double leastFlux =
        Statistics.NOISE
            * span.range()
            * measured.outflows().mapToDouble(FluxIntegrals::carrier).sum();

    double greatestNet =
        bars.entrySet().stream()
            .filter(entry -> entry.getKey().kind().isFlux())
            .map(Map.Entry::getValue)
            .filter(bar -> Math.abs(bar.value()) > 2 * bar.width())
            .mapToDouble(bar -> Math.abs(bar.value()))
            .max()
            .orElse(Double.POSITIVE_INFINITY);
    return bars.entrySet().stream()
        .filter(
            entry -> {
              ErrorBar bar = entry.getValue();
              return span.varies()
                  && entry.getKey().kind() != Figure.Kind.INTEGRAL
                  && (!entry.getKey().kind().isFlux() || bar.width() > leastFlux)
                  && bar.width()
                      > widest(entry.getKey(), bar, greatestNet, measured)
                          + ErrorBars.MARGIN * bar.rounding()
                  && (!entry.getKey().kind().isFlux()
                      || bar.width() > NEGLIGIBLE * greatest
                      || (bar.width() > NEGLIGIBLE * NEGLIGIBLE * greatest
                          && Math.abs(bar.value()) > 2 * bar.width()
                          && Math.abs(bar.value()) <= bar.scale()));
            })
        .sorted(
            Comparator.comparing((Map.Entry<Figure, ErrorBar> entry) -> entry.getKey().kind())
                .thenComparingDouble(entry -> -entry.getValue().width()))
        .map(Map.Entry::getKey)
        .toList();
  }

  /** The widest bar that is not warned of, given the greatest flux that is clearly not 0. */
  private static double widest(
      Figure figure, ErrorBar bar, double greatestNet, Measurements measured) {
    double scale = Math.max(bar.scale(), least(figure, measured));
    if (figure.kind().isFlux()) {
      // Where what enters and leaves a group cancels, its flux is read beside the other net fluxes.
      return Math.min(
          UNCERTAIN * scale, Math.max(KNOWN_ERROR * scale, 2 * UNCERTAIN * greatestNet));
    }
    boolean given =
        figure.kind() == Figure.Kind.BOUNDARY_MEAN
            && requireNonNull(measured.boundaries().get(figure.name())).outflow().held() > 0;
    return given ? KNOWN_ERROR * measured.withoutPeaks().range() : UNCERTAIN * scale;
  }

  /**
   * The least scale of a figure. Where the mean is far from both ends of the range, neither is a
   * background to count from.
   */
  private static double least(Figure figure, Measurements measured) {
    Statistics domain = measured.withoutPeaks();
    double margin = Math.min(domain.mean() - domain.min(), domain.max() - domain.mean());
    double carrier =
        figure.kind() == Figure.Kind.FLUX
            ? requireNonNull(measured.boundaries().get(figure.name())).outflow().carrier()
            : 0;
    return margin > FAR_FROM_THE_ENDS * domain.range()
            && (figure.kind().isFlux() || figure.kind().isValue())
        ? margin * (figure.kind().isFlux() ? carrier : 1)
        : 0;
  }

  /** A warning that names the figures whose bars are too wide. */
  public static Optional<Warning> of(Map<Figure, ErrorBar> bars, Measurements measured) {
    return ofBars("The mesh does not settle the result", bars, measured, ADVICE);
  }

  /** The same for a computed flow, whose error is in all that it carries. */
  public static Optional<Warning> ofFlow(Map<Figure, ErrorBar> bars, Measurements measured) {
    return ofBars("The mesh does not settle the computed flow", bars, measured, ADVICE);
  }

  /** The same for a run in time, which cannot adapt its mesh. */
  public static Optional<Warning> ofRun(
      Map<Figure, ErrorBar> bars, Measurements measured, String advice) {
    return ofBars("The mesh and the steps do not settle the result", bars, measured, advice);
  }

  private static Optional<Warning> ofBars(
      String opening, Map<Figure, ErrorBar> bars, Measurements measured, String advice) {
    List<Figure> figures = uncertain(bars, measured);
    String named =
        figures.stream()
            .limit(3)
            .map(figure -> figure.describe() + " is " + requireNonNull(bars.get(figure)).text())
            .collect(Collectors.joining(", "));
    return figures.isEmpty()
        ? Optional.empty()
        : Optional.of(
            WarningCode.UNCERTAIN_RESULT.warning(
                opening
                    + ": "
                    + named
                    + (figures.size() > 3
                        ? ", and "
                            + (figures.size() - 3)
                            + (figures.size() == 4 ? " more figure is" : " more figures are")
                            + " as unsure"
                        : "")
                    + ". "
                    + remedy(figures.get(0), requireNonNull(bars.get(figures.get(0))), advice)));
  }

  /** What would narrow a figure's bar. Cutting the cells up leaves their walls where they are. */
  private static String remedy(Figure figure, ErrorBar bar, String advice) {
    if (bar.shape() > bar.width() / 2) {
      return "Most of that is because the cells follow curved walls roughly, which mesh.refine does not change. Mesh the geometry again, with curved cells or with smaller ones.";
    }
    return advice
        + (figure.kind().isFlux()
            ? " If given values jump, the flux there has no limit: make them meet, or use robin."
            : "");
  }
}
