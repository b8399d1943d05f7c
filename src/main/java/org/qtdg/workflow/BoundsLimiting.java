package org.qtdg.workflow;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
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
      Outcome.Answer answer, Settings.Bounds bounds, Settings settings, RunContext run) {
    Solution raw = answer.solution();
    MaximumPrinciple allowed =
        bounds.range().isEmpty()
            ? MaximumPrinciple.of(raw.velocity(), run.workers())
            : new MaximumPrinciple(bounds.range().get(0), bounds.range().get(1));
    if (!answer.measurements().domain().varies() || !(allowed.low() <= allowed.high())) {
      return answer;
    }
    Limiter limiter =
        Limiter.of(raw, allowed.low(), allowed.high(), run.workers())
            .orElseThrow(
                () ->
                    bounds
                        .place()
                        .mistake(
                            "no field from "
                                + Text.number(allowed.low())
                                + " to "
                                + Text.number(allowed.high())
                                + " has the solution's mean of "
                                + Text.number(answer.measurements().domain().mean())
                                + ". Check the bounds, or refine the mesh."));
    Measurements measured =
        Measurements.of(limiter.solution(), run.ranks(), run.workers())
            .withFluxesOf(answer.measurements());
    SamplingPoints.Readings readings =
        new SamplingPoints(raw.mesh(), settings.output().probes(), settings.output().lines())
            .read(limiter.solution(), run.ranks());
    Map<Figure, ErrorBar> bars = new LinkedHashMap<>(answer.bars());
    Figure.all(measured, readings)
        .forEach(
            (figure, value) ->
                bars.computeIfPresent(
                    figure,
                    (same, bar) ->
                        new ErrorBar(
                            value,
                            bar.width() + Math.abs(value - bar.value()),
                            bar.rounding(),
                            bar.scale())));
    return new Outcome.Answer(
        limiter.solution(),
        answer.solver(),
        answer.nonlinear(),
        measured,
        readings,
        answer.estimate(),
        bars,
        Optional.of(limiter));
  }
}
