package org.qtdg.workflow;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.qtdg.base.Text;
import org.qtdg.casefile.Settings;
import org.qtdg.dg.Solution;
import org.qtdg.outcome.Outcome;
import org.qtdg.post.Figure;
import org.qtdg.post.Limiter;
import org.qtdg.post.Measurements;
import org.qtdg.post.SamplingPoints;
import org.qtdg.solve.RunContext;
import org.qtdg.uncertainty.ErrorBar;
import org.qtdg.uncertainty.MaximumPrinciple;

/**
 * Applies {@code output.bounds}. Values are those of the limited field, and fluxes stay the
 * scheme's own.
 */
final class BoundsLimiting {
  private BoundsLimiting() {}

  static Outcome.Answer of(
      Outcome.Answer answer,
      Settings.Bounds bounds,
      Supplier<MaximumPrinciple> ofData,
      Settings settings,
      RunContext run) {
    Solution raw = answer.solution();
    MaximumPrinciple allowed =
        bounds.range().isEmpty()
            ? ofData.get()
            : new MaximumPrinciple(bounds.range().get(0), bounds.range().get(1));
    if (!answer.measurements().domain().varies() || !(allowed.low() <= allowed.high())) {
      return answer;
    }
    Optional<Limiter> found = Limiter.of(raw, allowed.low(), allowed.high(), run.workers());
    if (found.isEmpty()) {
      throw bounds
          .place()
          .mistake(
              "no field from %s to %s has the solution's mean of %s. Check the bounds, or refine the mesh."
                  .formatted(
                      Text.number(allowed.low()),
                      Text.number(allowed.high()),
                      Text.number(answer.measurements().domain().mean())));
    }
    Limiter limiter = found.get();
    Measurements measured =
        Measurements.of(limiter.solution(), run.ranks(), run.workers())
            .withFluxesOf(answer.measurements());
    SamplingPoints.Readings readings =
        new SamplingPoints(raw.mesh(), settings.output().probes(), settings.output().lines())
            .read(limiter.solution(), run.ranks());
    Map<Figure, ErrorBar> bars = new LinkedHashMap<>(answer.bars());
    // Each bar is widened by as much as the limiter moved its figure.
    Map<Figure, Double> limited = Figure.all(measured, readings);
    bars.replaceAll(
        (figure, bar) -> {
          double value = limited.getOrDefault(figure, bar.value());
          return !limited.containsKey(figure)
              ? bar
              : new ErrorBar(
                  value, bar.width() + Math.abs(value - bar.value()), bar.rounding(), bar.scale());
        });
    return new Outcome.Answer(
        limiter.solution(),
        answer.solver(),
        answer.nonlinear(),
        measured,
        readings,
        answer.estimate(),
        bars,
        found,
        answer.evolution());
  }
}
