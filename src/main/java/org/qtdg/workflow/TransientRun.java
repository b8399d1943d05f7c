package org.qtdg.workflow;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.qtdg.api.Stage;
import org.qtdg.base.Interruption;
import org.qtdg.base.Warning;
import org.qtdg.casefile.Settings;
import org.qtdg.casefile.TimeSettings;
import org.qtdg.dg.Method;
import org.qtdg.outcome.Evolution;
import org.qtdg.outcome.Outcome;
import org.qtdg.outcome.Recorder;
import org.qtdg.post.ErrorEstimate;
import org.qtdg.post.Figure;
import org.qtdg.problem.Problem;
import org.qtdg.solve.RunContext;
import org.qtdg.solve.Solver;
import org.qtdg.time.Reading;
import org.qtdg.time.TimeLoop;
import org.qtdg.time.TransientSolution;
import org.qtdg.uncertainty.ErrorBar;
import org.qtdg.uncertainty.MaximumPrinciple;

/** Runs a checked case in time, and turns its states into outcomes. */
record TransientRun(CheckedCase checked, TimeSettings time, RunContext run, Recorder recorder)
    implements TimeLoop.Listener {
  /** The outcome at the stop, with its error bars and its warnings. */
  Outcome solve(Interruption interruption) {
    Settings settings = checked.settings();
    Method method = checked.caseCheck().method();
    List<String> remarks = new ArrayList<>();
    TimeLoop loop =
        run.stages()
            .run(
                Stage.ASSEMBLE,
                () ->
                    new TimeLoop(
                        checked.velocity(),
                        method,
                        settings.output().estimate()
                            ? Optional.of(companion(method, remarks::add))
                            : Optional.empty(),
                        time,
                        checked.points(),
                        new Solver(settings.solver(), run),
                        this));
    run.stages().run(Stage.SOLVE, () -> loop.run(interruption));
    TransientSolution found = run.stages().run(Stage.MEASURE, loop::solution);
    List<Warning> warnings = new ArrayList<>(found.warnings());
    warnings.addAll(ErrorAnalysis.earlierWarnings(checked.caseCheck(), found.estimate()));
    Outcome.Answer answer =
        answer(
            found.last(),
            found.estimate(),
            found.bars(),
            Optional.of(found.evolution()),
            found::allowed);
    remarks.addAll(found.remarks());
    return checked.outcome(answer, warnings, remarks).keptTo(found.allowed());
  }

  /**
   * The companion has a computed flow of its own degree, so that the bars count the flow's error.
   */
  private TimeLoop.Companion companion(Method method, Consumer<String> remarks) {
    Problem problem = checked.velocity().problem();
    int degree = ErrorAnalysis.companionDegree(problem.mesh(), method);
    return new TimeLoop.Companion(
        method.atDegree(degree),
        ErrorAnalysis.withFlowAt(
                degree,
                0,
                checked.caseCheck(),
                problem,
                new Solver(checked.settings().solver(), run),
                head -> {},
                remarks)
            .orElse(problem));
  }

  @Override
  public void step(double at, Reading reading) {
    Map<String, Double> byKey = new LinkedHashMap<>();
    reading.figures().forEach((figure, value) -> byKey.put(figure.key(), value));
    run.monitor().step(at, Collections.unmodifiableMap(byKey));
  }

  @Override
  public void output(double at, Reading reading, Supplier<MaximumPrinciple> allowed) {
    recorder.output(
        at,
        checked.outcome(
            answer(reading, Optional.empty(), Map.of(), Optional.empty(), allowed),
            List.of(),
            List.of()));
  }

  private Outcome.Answer answer(
      Reading reading,
      Optional<ErrorEstimate> estimate,
      Map<Figure, ErrorBar> bars,
      Optional<Evolution> evolution,
      Supplier<MaximumPrinciple> allowed) {
    Outcome.Answer raw =
        new Outcome.Answer(
            reading.solution(),
            reading.solver(),
            Optional.empty(),
            reading.measured(),
            reading.readings(),
            estimate,
            bars,
            Optional.empty(),
            evolution);
    return checked
        .settings()
        .output()
        .bounds()
        .map(bounds -> BoundsLimiting.of(raw, bounds, allowed, checked.settings(), run))
        .orElse(raw);
  }
}
