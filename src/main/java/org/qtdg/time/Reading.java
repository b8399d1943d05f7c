package org.qtdg.time;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import org.qtdg.dg.Solution;
import org.qtdg.linalg.Solved;
import org.qtdg.post.Figure;
import org.qtdg.post.Measurements;
import org.qtdg.post.SamplingPoints;
import org.qtdg.solve.RunContext;

/**
 * What is measured on one state.
 *
 * @param measured with the balance from the start on
 * @param figures those of a row of the history
 */
public record Reading(
    Solution solution,
    Solved solver,
    Measurements measured,
    SamplingPoints.Readings readings,
    Map<Figure, Double> figures) {
  static Reading of(State state, SamplingPoints points, RunContext run) {
    Measurements now = Measurements.of(state.solution(), run.ranks(), run.workers());
    SamplingPoints.Readings readings = points.read(state.solution(), run.ranks());
    Map<Figure, Double> figures = Figure.all(now, readings);

    figures.putAll(state.totals());
    return new Reading(
        state.solution(),
        state.stage().solver(),
        now.withBalance(requireNonNull(figures.get(Figure.BALANCE)), now.absorbed()),
        readings,
        figures);
  }

  double get(Figure figure) {
    return figures.getOrDefault(figure, Double.NaN);
  }
}
