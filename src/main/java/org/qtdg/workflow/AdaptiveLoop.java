package org.qtdg.workflow;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qtdg.adapt.AccuracyTargets;
import org.qtdg.adapt.HpRefinement;
import org.qtdg.adapt.StallDetector;
import org.qtdg.api.Stage;
import org.qtdg.base.Interruption;
import org.qtdg.base.SolverException;
import org.qtdg.base.Text;
import org.qtdg.base.WarningCode;
import org.qtdg.casefile.Settings;
import org.qtdg.dg.ProlongedSolution;
import org.qtdg.dg.Solution;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.refine.MeshRefiner;
import org.qtdg.outcome.Outcome;
import org.qtdg.outcome.SolvedUnknown;
import org.qtdg.post.ErrorEstimate;
import org.qtdg.post.Figure;
import org.qtdg.post.Measurements;
import org.qtdg.post.Probe;
import org.qtdg.post.SamplingPoints;
import org.qtdg.solve.RunContext;
import org.qtdg.solve.WarmStart;
import org.qtdg.uncertainty.ErrorBar;

/**
 * The adaptive loop: it solves, estimates and refines until the estimate or the error bars of the
 * targets are small enough, or no further step is possible. An accuracy is claimed only once the
 * targets have also held still across a step that tests them.
 */
final class AdaptiveLoop {
  /**
   * Below this relative error the mesh resolves the solution, so a higher degree pays. The value is
   * a judgement.
   */
  private static final double RESOLVED = 0.3;

  /**
   * Error bars cost a companion solve, so they are skipped while their forecast is over so many
   * times the aim. The value is a judgement.
   */
  private static final double FAR = 8;

  /**
   * A measure of the error has stalled if a step leaves more than this share. It is a judgement.
   */
  private static final double STALLED = 0.7;

  /** This only guards against an endless loop, since a stall or the size limit comes sooner. */
  private static final int MOST_STEPS = 60;

  /** A solution whose relative error is below this is exact but for rounding, and needs no test. */
  private static final double EXACT = 1e-10;

  /** The highest degree that the loop chooses, by dimension, since a cell costs more in each. */
  private static final int[] HIGHEST_DEGREE = {10, 8, 6};

  /**
   * How far a solution is from the aim, with each cell's share of the error. {@code excess} is the
   * error divided by the aim, so at most 1 is good enough. {@code servesAll} says that the errors
   * are weighted for every target.
   */
  private record Assessment(
      Supplier<double[]> errors, double excess, boolean servesAll, String state) {}

  private final Settings settings;
  private final Settings.AdaptSettings goal;
  private final BiFunction<HpRefinement.Plan, WarmStart, Outcome> solver;

  private final DualWeights dualWeights;
  private final RunContext run;
  private @Nullable AccuracyTargets targets;

  /** The excess of the last bars divided by the dual-weighted error. It forecasts the next bars. */
  private double calibration;

  private double lastForecast;
  private double lastExcess;
  private StallDetector stall = new StallDetector();

  /** The last finished step. It has its bars, if they have been found. */
  private Outcome latest;

  /** What the step before it found. At the first step, that step's own. */
  private Measurements measuredBefore;

  private Map<Figure, Double> figuresBefore = Map.of();

  AdaptiveLoop(
      Settings settings,
      BiFunction<HpRefinement.Plan, WarmStart, Outcome> solver,
      RunContext run,
      Outcome first) {
    latest = first;
    measuredBefore = first.solved().measurements();
    dualWeights = new DualWeights(settings, run);
    this.settings = settings;
    goal = settings.adapt().orElseThrow();
    this.solver = solver;
    this.run = run;
  }

  /** Refines, starting from the solution on the refiner's mesh. */
  Outcome improve(MeshRefiner refiner, Interruption interruption) {
    Optional<String> shortfall;
    interruption.beginOptionalWork();
    try {
      shortfall = refine(refiner);
    } catch (CancellationException cancelled) {
      if (!interruption.isPending()) {
        throw cancelled;
      }
      shortfall = Optional.of("the run was interrupted.");
    } finally {
      interruption.endOptionalWork();
    }
    if (goal.accuracy().isPresent()) {
      latest = withChange(ErrorAnalysis.withBars(latest, settings, run.quiet()));
    }
    return latest.warned(
        shortfall
            .map(cause -> describeShortfall() + ", and " + cause)
            .or(this::unresolvedFlux)
            .stream()
            .map(WarningCode.TOLERANCE_NOT_REACHED::warning)
            .toList());
  }

  /** Takes steps, and returns the reason if it stops short of the aim. */
  private Optional<String> refine(MeshRefiner refiner) {
    HpRefinement refinement =
        new HpRefinement(
            refiner,
            goal.degreeIsFree() ? HIGHEST_DEGREE[latest.mesh().dimension() - 1] : 0,
            goal.mostUnknowns());
    boolean tested = false;
    for (int step = 1; ; step++) {
      Assessment assessment = assess();
      run.monitor()
          .report(
              "Step %s: %s cells of degree %s, %s unknowns, %s"
                  .formatted(
                      step,
                      latest.mesh().cellCount(),
                      latest.method().degree(),
                      latest.unknowns(),
                      assessment.state));
      Solution solution = latest.solved().solution();
      double estimate = estimate().relative();
      List<Integer> probed = probedCells();
      Optional<String> stalled;
      if (assessment.excess > 1) {
        double refinable = refinement.refinableShare(assessment.errors.get());
        stalled = geometryLimit().or(() -> stall.after(assessment.excess, refinable, estimate));
      } else if (goal.accuracy().isEmpty() || estimate < EXACT) {
        return Optional.empty();
      } else {
        double excess = targetsOf(withChange(latest)).excess();
        if (tested && excess <= 1 && !refinement.missesLayer(solution, probed)) {
          return Optional.empty();
        }
        stalled = tested && excess > 1 ? stall.after(excess, 1, estimate) : Optional.empty();
      }
      if (stalled.isPresent() || step == MOST_STEPS) {
        return stalled.or(() -> Optional.of("refining gains too little."));
      }
      Optional<HpRefinement.Plan> plan =
          refinement.next(
              solution,
              new HpRefinement.Demand(
                  assessment.errors.get(),
                  assessment.excess,
                  estimate < RESOLVED,
                  ofFlow(),
                  probed));
      if (plan.isEmpty()) {
        return Optional.of(
            "another step would pass adapt.max_unknowns = "
                + goal.mostUnknowns()
                + ". Raise that, or ask for less.");
      }
      tested = plan.get().isTest() && assessment.servesAll;
      try {
        take(plan.get());
      } catch (SolverException failed) {
        return Optional.of("the next step failed: " + failed.getMessage());
      }
    }
  }

  private void take(HpRefinement.Plan plan) {
    Outcome.Answer before = latest.solved();
    latest =
        solver.apply(plan, WarmStart.from(new ProlongedSolution(before.solution(), plan.origin())));
    measuredBefore = before.measurements();
    figuresBefore = Figure.all(measuredBefore, before.readings());
  }

  /**
   * Widens each bar to half of its figure's change in the last step. If that step at least halved
   * the error, what is left is at most the change, and so within two bars.
   */
  private Outcome withChange(Outcome outcome) {
    Map<Figure, ErrorBar> bars = new LinkedHashMap<>(outcome.solved().bars());
    bars.replaceAll(
        (figure, bar) ->
            new ErrorBar(
                bar.value(),
                Math.max(
                    bar.width(),
                    Math.abs(bar.value() - figuresBefore.getOrDefault(figure, bar.value())) / 2),
                bar.rounding(),
                bar.scale(),
                bar.shape()));
    return outcome.with(outcome.solved().with(bars), List.of());
  }

  /** The cells that hold the probes among the targets. */
  private List<Integer> probedCells() {
    Set<Figure> figures = targets == null ? Set.of() : targets.allowed().keySet();
    List<Probe> probes =
        settings.output().probes().stream()
            .filter(probe -> figures.contains(Figure.Kind.PROBE.of(probe.name())))
            .toList();
    SamplingPoints points = new SamplingPoints(latest.mesh(), probes, List.of());
    return probes.stream().flatMap(probe -> points.cells(probe.name()).stream()).toList();
  }

  /** The estimate of the last step. It counts a computed flow's error also where u is constant. */
  private ErrorEstimate estimate() {
    ErrorEstimate estimate = latest.solved().estimate().orElseThrow();
    for (SolvedUnknown earlier : latest.caseCheck().earlier()) {
      ErrorEstimate theirs = earlier.outcome().solved().estimate().orElseThrow();
      if (estimate.relative() < theirs.relative()) {
        estimate = estimate.plus(theirs, earlier.provides().cells());
      }
    }
    return estimate;
  }

  /** Whether a computed flow causes most of a cell's squared error. */
  private IntPredicate ofFlow() {
    double[] all = estimate().cells();
    BitSet cells = new BitSet();
    for (SolvedUnknown earlier : latest.caseCheck().earlier()) {
      double[] theirs = earlier.outcome().solved().estimate().orElseThrow().cells();
      int[] where = earlier.provides().cells();
      IntStream.range(0, where.length)
          .filter(k -> Math.sqrt(2) * theirs[k] > all[where[k]])
          .forEach(k -> cells.set(where[k]));
    }
    return cells::get;
  }

  /**
   * The reason to stop, if the error of the geometry alone keeps the targets from their aim.
   * Refined cells keep the shape of their parents, so refining cannot lower that error.
   */
  private Optional<String> geometryLimit() {
    return goal.accuracy().isPresent()
            && !latest.solved().bars().isEmpty()
            && estimate().relative() <= goal.tolerance()
            && targetsOf(latest).areLimitedByGeometry()
        ? Optional.of(
            "the cells follow the curved walls too roughly for that, which cutting them does not mend. Mesh the walls more finely, or raise mesh.order.")
        : Optional.empty();
  }

  private Assessment assess() {
    ErrorEstimate estimate = estimate();
    double excess = Math.pow(estimate.relative() / goal.tolerance(), 2);
    Assessment byEnergy =
        new Assessment(
            () -> Vectors.product(estimate.cells(), estimate.cells()),
            excess,
            false,
            "estimated error " + Text.number(estimate.relative(), 3));
    if (goal.accuracy().isEmpty()) {
      return byEnergy;
    }
    Assessment byTargets = run.stages().resume(Stage.MEASURE, () -> assessTargets(estimate));
    return byTargets.excess >= excess || excess <= 1 ? byTargets : byEnergy;
  }

  private Assessment assessTargets(ErrorEstimate estimate) {
    AccuracyTargets known = targets;
    // The forecast needs the weights before the bars do. Near the aim there is no forecast.
    double[] asKnown =
        known == null || !(calibration > 0)
            ? new double[0]
            : dualWeights.weighted(latest, estimate, known);
    double forecast = calibration * Arrays.stream(asKnown).sum();
    // A forecast that stops falling may rest on a singularity which the targets do not feel.
    boolean falls = forecast < STALLED * lastForecast;
    lastForecast = forecast;
    if (forecast > FAR && falls) {
      return new Assessment(
          () -> asKnown,
          forecast,
          false,
          "bars foreseen at " + Text.number(forecast, 2) + " times the aim");
    }
    latest = ErrorAnalysis.withBars(latest, settings, run.quiet());
    AccuracyTargets now = targetsOf(latest);
    String state = describeWorst(targetsOf(withChange(latest)));
    double excess = now.excess();
    boolean newAim = known == null || (excess > 1 && now.areStricterThan(known));
    if (newAim) {
      stall = new StallDetector();
    }
    // The same weights serve until the bars are near their aim, so that the calibration holds.
    AccuracyTargets aim = known == null || newAim || excess < FAR ? now : known;
    targets = aim;
    boolean stuck = !newAim && excess > STALLED * lastExcess;
    lastExcess = excess;
    lastForecast = excess;
    if (excess <= 1) {
      // The run may end here, and then needs no weights.
      calibration = 0;
      return new Assessment(() -> dualWeights.weighted(latest, estimate, now), excess, true, state);
    }
    double[] weighted =
        newAim || excess < FAR || asKnown.length == 0
            ? dualWeights.weighted(latest, estimate, aim)
            : asKnown;
    calibration = known == null || excess >= FAR ? excess / Arrays.stream(weighted).sum() : 0;
    double[] errors = stuck ? DualWeights.broadened(weighted, estimate) : weighted;
    return new Assessment(() -> errors, excess, aim.areAllInTheGoal(), state);
  }

  private String describeShortfall() {
    double estimate = estimate().relative();
    if (estimate > goal.tolerance() || goal.accuracy().isEmpty()) {
      return "The estimated error is %s with %s unknowns, %s adapt.tolerance = %s"
          .formatted(
              Text.number(estimate, 3),
              latest.unknowns(),
              estimate > goal.tolerance() ? "above" : "within",
              Text.number(goal.tolerance()));
    }
    AccuracyTargets now = targetsOf(latest);
    return "With %s unknowns %s, %s adapt.accuracy = %s"
        .formatted(
            latest.unknowns(),
            describeWorst(now),
            now.excess() > 1 ? "short of" : "but no refinement has confirmed",
            Text.number(goal.accuracy().orElseThrow()));
  }

  /** What to say if a target's flux cannot be told from 0, though no condition makes it so. */
  private Optional<String> unresolvedFlux() {
    if (goal.accuracy().isEmpty() || estimate().relative() < EXACT) {
      return Optional.empty();
    }
    return targetsOf(latest).unresolved().stream()
        .findFirst()
        .map(
            flux ->
                "With %s unknowns %s is %s. That cannot be told from 0, so it is short of adapt.accuracy = %s. %s"
                    .formatted(
                        latest.unknowns(),
                        flux.describe(),
                        requireNonNull(latest.solved().bars().get(flux)).text(),
                        Text.number(goal.accuracy().orElseThrow()),
                        goal.targets().isEmpty()
                            ? "List the figures that matter in adapt.targets: with this one to pursue it further, or without it."
                            : "Rounding or solver.tolerance hides anything smaller."));
  }

  private AccuracyTargets targetsOf(Outcome outcome) {
    return AccuracyTargets.of(
        goal.targets(),
        goal.accuracy().orElseThrow(),
        outcome.solved(),
        measuredBefore,
        goal.place());
  }

  private static String describeWorst(AccuracyTargets now) {
    return now.worst().describe() + " is " + requireNonNull(now.bars().get(now.worst())).text();
  }
}
