package org.qtdg.time;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.qtdg.base.Warning;
import org.qtdg.outcome.Evolution;
import org.qtdg.post.ErrorEstimate;
import org.qtdg.post.Figure;
import org.qtdg.uncertainty.ErrorBar;
import org.qtdg.uncertainty.MaximumPrinciple;

/**
 * What a run in time found.
 *
 * @param estimate that of the last state, if error bars were wanted
 * @param allowed the range that the initial values and the data allow
 */
public record TransientSolution(
    Reading last,
    Evolution evolution,
    Optional<ErrorEstimate> estimate,
    Map<Figure, ErrorBar> bars,
    MaximumPrinciple allowed,
    List<Warning> warnings,
    List<String> remarks) {}
