package org.qtdg.study;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.qtdg.base.WarningCode;
import org.qtdg.dg.Method;
import org.qtdg.outcome.Outcome;
import org.qtdg.outcome.Units;
import org.qtdg.post.ErrorNorms;
import org.qtdg.post.Figure;
import org.qtdg.post.Measurements;
import org.qtdg.uncertainty.ErrorBar;
import org.qtdg.uncertainty.ResultWarnings;

/**
 * What a study keeps of one solve.
 *
 * @param h the mean cell size, (volume / cells)^(1 / d)
 * @param quantities the errors if the exact solution is known; else the probes, the fluxes and the
 *     integral, and in time also the stop, the totals, the stored amount and the peaks
 * @param unresolved the quantities that are too uncertain to extrapolate from
 * @param figures every figure with its bar, whose width is 0 if it was not estimated
 */
record StudyRun(
    Method method,
    double h,
    int cells,
    long unknowns,
    double seconds,
    Map<String, Double> quantities,
    Set<String> unresolved,
    Map<Figure, ErrorBar> figures,
    boolean estimated,
    Units units) {

  static StudyRun of(Outcome outcome, double seconds) {
    Measurements measured = outcome.solved().measurements();
    Map<Figure, Double> values = outcome.solved().figures();
    Map<Figure, ErrorBar> bars = outcome.solved().bars();
    Map<String, Double> quantities = new LinkedHashMap<>();
    Set<String> unresolved = new HashSet<>();
    ErrorNorms errors = measured.errors();
    if (errors != null) {
      quantities.put("L2", errors.l2());
      quantities.put("H1", errors.h1());
      quantities.put("max", errors.max());
    } else {
      List<Figure> uncertain = ResultWarnings.uncertain(bars, measured);
      boolean allUnresolved =
          outcome.warnings().stream()
              .anyMatch(
                  warning ->
                      WarningCode.UNRESOLVED_DATA.is(warning)
                          || WarningCode.UNRESOLVED_SOLUTION.is(warning));
      values.forEach(
          (figure, value) -> {
            String name =
                switch (figure.kind()) {
                  case PROBE -> "u(" + figure.name() + ")";
                  case FLUX, INTERFACE_FLUX -> "flux(" + figure.name() + ")";
                  case INTEGRAL -> "integral";
                  case TOTAL, INTERFACE_TOTAL -> "total(" + figure.name() + ")";
                  case PROBE_PEAK -> "peak(" + figure.name() + ")";
                  case PEAK -> "peak";
                  case STORED, END -> figure.key();
                  default -> "";
                };
            if (!name.isEmpty()) {
              quantities.put(name, value);
            }
            if (allUnresolved
                || uncertain.contains(figure.equals(Figure.INTEGRAL) ? Figure.MEAN : figure)) {
              unresolved.add(name);
            }
          });
    }
    Map<Figure, ErrorBar> figures = new LinkedHashMap<>();
    values.forEach(
        (figure, value) ->
            figures.put(figure, bars.getOrDefault(figure, new ErrorBar(value, 0, 0, 0))));
    int cells = outcome.mesh().cells().size();
    return new StudyRun(
        outcome.method(),
        Math.pow(measured.domain().measure() / cells, 1.0 / outcome.mesh().dimension()),
        cells,
        outcome.unknowns(),
        seconds,
        quantities,
        unresolved,
        figures,
        !bars.isEmpty(),
        outcome.caseCheck().units());
  }
}
