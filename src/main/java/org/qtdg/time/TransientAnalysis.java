package org.qtdg.time;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qtdg.base.Text;
import org.qtdg.base.Warning;
import org.qtdg.base.WarningCode;
import org.qtdg.casefile.TimeSettings;
import org.qtdg.linalg.Vectors;
import org.qtdg.outcome.Evolution;
import org.qtdg.post.Figure;
import org.qtdg.post.History;
import org.qtdg.post.Measurements;
import org.qtdg.post.SamplingPoints;
import org.qtdg.problem.Problem;
import org.qtdg.solve.RunContext;
import org.qtdg.solve.SolveResult;
import org.qtdg.uncertainty.MaximumPrinciple;
import org.qtdg.uncertainty.ResultWarnings;

/** Turns the log of a run into its figures, their error bars and its warnings. */
record TransientAnalysis(
    TimeSettings settings,
    RunLog log,
    @Nullable Until until,
    SamplingPoints points,
    RunContext run) {
  private static final String ADVICE =
      "Make the cells smaller where u changes fastest, as at a wall that is suddenly heated, or raise method.degree.";

  /** The estimate of the accumulated error is good to about this factor. */
  private static final double SLACK = 2;

  /** Values within this share of the tolerance of a peak count as reaching it. */
  private static final double LEVEL = 1e-3;

  /**
   * A fixed step is warned of if it leaves an error of this share of the range. It is a judgement.
   */
  private static final double COARSE_STEP = 0.01;

  /** Earlier states get a note if they leave the allowed range by this share. It is a judgement. */
  private static final double OVERSHOOT = 0.05;

  TransientSolution of(
      Reading last,
      boolean withBars,
      int steps,
      Evolution.Ending ending,
      String cause,
      List<Warning> earlier,
      List<String> remarks) {
    History history = log.history();
    double end = history.times()[history.times().length - 1];
    MaximumPrinciple allowed = log.allowed();
    Optional<TransientBars> bars =
        withBars
            ? Optional.of(new TransientBars(log, settings.step().isPresent(), points, last, run))
            : Optional.empty();
    Map<Figure, Double> figures = new LinkedHashMap<>(Map.of(Figure.END, end));
    log.latest().whole().totals().keySet().forEach(figure -> figures.put(figure, last.get(figure)));
    figures.remove(Figure.BALANCE);
    for (Figure figure : history.figures()) {
      boolean isMax = figure.equals(Figure.MAX);
      if (isMax || figure.kind() == Figure.Kind.PROBE) {
        boolean given =
            isMax
                && !last.solution().problem().model().options().time().orElseThrow().startsSteady();
        Interval known =
            new Interval(
                given ? log.initial().high() : Double.NEGATIVE_INFINITY,
                allowed.low() <= allowed.high() ? allowed.high() : Double.POSITIVE_INFINITY);
        Function<History, Peak> find = rows -> peak(rows, figure, known);
        Figure ofPeak = isMax ? Figure.PEAK : Figure.Kind.PROBE_PEAK.of(figure.name());
        Figure ofTime = isMax ? Figure.PEAK_TIME : Figure.Kind.PROBE_PEAK_TIME.of(figure.name());
        figures.put(ofPeak, find.apply(history).value());
        figures.put(ofTime, find.apply(history).time());
        // At a point source the true peak is infinite.
        bars.filter(all -> !isMax || !hasSingularPoint(last.solution().problem()))
            .ifPresent(all -> all.addPeak(figure, ofPeak, ofTime, known, find));
      }
    }
    List<Warning> warnings = new ArrayList<>(earlier);
    if (ending.isCutShort()) {
      warnings.add(
          WarningCode.CUT_SHORT.warning(
              "The results end at t = " + Text.number(end) + ", short of time.end: " + cause));
    } else if (until != null && ending == Evolution.Ending.UNTIL) {
      bars.ifPresent(all -> all.addStop(until.figure()));
    } else if (until != null) {
      warnings.add(until.notReached(last));
    }
    ofStepping().ifPresent(warnings::add);
    bars.ifPresent(
        all -> {
          all.estimate().warning("Refine there.").ifPresent(warnings::add);
          ResultWarnings.ofRun(
                  all.all(),
                  all.scales(),
                  settings.step().isPresent() ? "Shorten time.step, or refine the mesh." : ADVICE)
              .ifPresent(warnings::add);
        });
    warnings.addAll(
        ResultWarnings.of(
            last.solution(), forWarnings(last, history), allowed, run.ranks(), run.workers()));
    SolveResult penalty = log.system.atStart().operator().checked(last.solution(), last.solver());
    warnings.addAll(penalty.warnings());
    return new TransientSolution(
        last,
        new Evolution(history, figures, steps, ending, cause),
        bars.map(TransientBars::estimate),
        bars.map(TransientBars::all).orElse(Map.of()),
        allowed,
        warnings,
        Stream.of(
                remarks.stream(),
                penalty.remarks().stream(),
                earlyOvershoot(history, allowed).stream(),
                passingError().stream())
            .flatMap(lines -> lines)
            .toList());
  }

  /** The greatest initial value is known, and stands in for that of its projection. */
  private Peak peak(History rows, Figure figure, Interval known) {
    Peak found =
        Peak.of(
            rows.times(),
            rows.column(figure),
            log.switches(),
            known.high(),
            LEVEL * settings.tolerance() * log.range().unit());
    return found.value() > known.low() ? found : new Peak(known.low(), rows.times()[0], 0);
  }

  /** The last measurements, with the range and the mean rates of the run. */
  private Measurements forWarnings(Reading last, History history) {
    double duration =
        Math.max(
            Double.MIN_NORMAL, history.times()[history.times().length - 1] - history.times()[0]);
    double turnover =
        log.latest().whole().totals().keySet().stream()
            .mapToDouble(figure -> Vectors.largest(history.column(figure)))
            .sum();
    return last.measured()
        .including(log.range().low(), log.range().high())
        .withBalance(
            last.get(Figure.BALANCE) / duration,
            (turnover + log.leastAmount()) / duration + last.measured().absorbed());
  }

  private Optional<Warning> ofStepping() {
    double unit = log.range().unit();
    if (settings.step().isPresent()) {
      return log.error() > COARSE_STEP * unit
          ? Optional.of(
              WarningCode.UNCERTAIN_RESULT.warning(
                  settings.place()
                      + ": the fixed step leaves an error of "
                      + Text.number(log.error(), 2)
                      + " in u at the end. Shorten time.step, or leave it out."))
          : Optional.empty();
    }
    return log.writtenError() > SLACK * settings.tolerance() * unit
        ? Optional.of(
            WarningCode.TOLERANCE_NOT_REACHED.warning(
                settings.place()
                    + ": stepping left an error of up to "
                    + Text.number(log.writtenError() / unit, 2)
                    + " of the range of u, above time.tolerance. The error bars count it. To lessen it, set time.tolerance to a smaller value."))
        : Optional.empty();
  }

  /** At a kink, such as a melting front, the error may rise for a few steps and then be damped. */
  private Optional<String> passingError() {
    double bound = SLACK * settings.tolerance() * log.range().unit();
    return settings.step().isEmpty() && log.worstError() > bound && log.writtenError() <= bound
        ? Optional.of(
            "Note: the error of stepping rose for a moment to "
                + Text.number(log.worstError() / log.range().unit(), 2)
                + " of the range of u.")
        : Optional.empty();
  }

  /** The last state is judged by itself, and its bars count what earlier ones have left in it. */
  private Optional<String> earlyOvershoot(History history, MaximumPrinciple allowed) {
    double[] least = history.column(Figure.MIN);
    double[] greatest = history.column(Figure.MAX);
    int last =
        IntStream.range(0, least.length)
            .filter(
                k ->
                    allowed.low() <= allowed.high()
                        && allowed.excess(least[k], greatest[k]) > OVERSHOOT * log.range().unit())
            .max()
            .orElse(-1);
    return last < 0 || last == least.length - 1
        ? Optional.empty()
        : Optional.of(
            "Note: up to t = "
                + Text.number(history.times()[last], 2)
                + ", a layer is thinner than the cells, and u overshoots in it. Refine there if the history or the fields before then matter.");
  }

  private static boolean hasSingularPoint(Problem problem) {
    return IntStream.range(0, problem.mesh().cellCount()).anyMatch(problem.points()::isInPeak);
  }
}
