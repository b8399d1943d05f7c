package org.qtdg.workflow;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qtdg.api.Stage;
import org.qtdg.base.InputErrors;
import org.qtdg.base.UnionFind;
import org.qtdg.base.Warning;
import org.qtdg.base.WarningCode;
import org.qtdg.casefile.Settings;
import org.qtdg.dg.Method;
import org.qtdg.dg.Scheme;
import org.qtdg.dg.Solution;
import org.qtdg.field.Inputs;
import org.qtdg.flow.SolvedFlow;
import org.qtdg.gmsh.Mesher;
import org.qtdg.mesh.Mesh;
import org.qtdg.model.Flow;
import org.qtdg.outcome.CaseCheck;
import org.qtdg.outcome.FlowAnswer;
import org.qtdg.outcome.Outcome;
import org.qtdg.post.ErrorEstimate;
import org.qtdg.post.Measurements;
import org.qtdg.post.Probe;
import org.qtdg.post.SamplingPoints;
import org.qtdg.problem.KnownFields;
import org.qtdg.problem.Material;
import org.qtdg.problem.Problem;
import org.qtdg.solve.RunContext;
import org.qtdg.solve.SolveResult;
import org.qtdg.solve.Solver;
import org.qtdg.solve.WarmStart;
import org.qtdg.space.Conservation;

/**
 * A case that has been matched to a mesh and checked, and so is ready to be solved. Its flow is
 * solved already.
 */
record CheckedCase(
    Settings settings, CaseCheck caseCheck, CheckedProblem posed, SamplingPoints stations) {
  static CheckedCase of(Settings settings, Mesh plain, RunContext run) {
    List<Warning> warnings = new ArrayList<>(settings.warnings());
    warnings.addAll(plain.warnings());
    Mesh mesh =
        settings
            .flow()
            .map(flow -> Problem.shared(plain, settings.model(), flow.model()))
            .orElse(plain);
    Optional<FlowAnswer> flow =
        settings.flow().map(given -> solveFlow(settings, given, mesh, run.quiet(), warnings::add));
    Inputs data = inputs(settings, mesh);
    KnownFields carrier = flow.<KnownFields>map(FlowAnswer::flow).orElse(() -> data);
    InputErrors mistakes = new InputErrors();
    Optional<Problem> matched =
        mistakes.attempt(
            () ->
                Problem.of(
                    mesh,
                    flow.isPresent() ? settings.model().onSharedMesh() : settings.model(),
                    carrier));
    Optional<SamplingPoints> stations =
        mistakes.attempt(
            () -> new SamplingPoints(mesh, settings.output().probes(), settings.output().lines()));
    mistakes.throwIfAny();
    CheckedProblem posed =
        CheckedProblem.of(
            matched.orElseThrow(),
            settings.method(),
            Mesher.cracks(settings.mesh().file()),
            run.workers());
    warnings.addAll(posed.warnings());
    if (settings.model().options().glue().isPresent()
        && warnings.stream().noneMatch(WarningCode.UNMERGED_INTERFACE::is)
        && joinsNothing(plain, posed.problem().mesh())) {
      warnings.add(
          WarningCode.UNMERGED_INTERFACE.warning(
              "mesh.glue joined nothing, and the mesh is still in several parts. If a gap lies between them, set mesh.glue to a little more than its width."));
    }
    return new CheckedCase(
        settings,
        new CaseCheck(
            settings.name(),
            settings.output().caption(),
            settings.output().degree(),
            settings.statement(),
            posed.problem(),
            posed.method(),
            posed.inflow(),
            flow,
            List.copyOf(warnings),
            posed.provisionalWarnings()),
        posed,
        stations.orElseThrow());
  }

  private static boolean joinsNothing(Mesh plain, Mesh glued) {
    UnionFind parts = plain.parts();
    return IntStream.range(0, plain.cells().size())
            .anyMatch(cell -> parts.find(cell) != parts.find(0))
        && glued.faces(face -> !face.isOutline()).size()
            == plain.faces(face -> !face.isOutline()).size();
  }

  /** What the names in expressions stand for on a mesh, but for u and the flow. */
  private static Inputs inputs(Settings settings, Mesh mesh) {
    return new Inputs(mesh.dimension())
        .with(
            Inputs.DATA,
            settings.data().fields().stream()
                .flatMap(field -> field.on(mesh).inputs().stream())
                .toList());
  }

  private static FlowAnswer solveFlow(
      Settings settings, Flow flow, Mesh whole, RunContext run, Consumer<Warning> warn) {
    int[] cells = Problem.cells(whole, flow.regions(), flow.model().place());
    Mesh mesh = whole.restricted(cells);
    Inputs data = inputs(settings, mesh);
    Problem problem = Problem.of(mesh, flow.model().onSharedMesh(), () -> data);
    Method given = settings.method();
    // Each cell must balance, and the case's own penalty is for another K.
    CheckedProblem posed =
        CheckedProblem.of(
            problem,
            new Method(
                given.degree(),
                given.space(),
                Scheme.SIPG,
                OptionalDouble.empty(),
                problem.hasMaterial(Material::mayAbsorb)
                    ? Conservation.ALWAYS
                    : Conservation.NEVER),
            true,
            run.workers());
    SolveResult reached =
        new Solver(settings.solver(), run)
            .solve(posed.velocity(), posed.method(), WarmStart.NONE, line -> {});
    Stream.concat(posed.warnings().stream(), reached.warnings().stream())
        .filter(warning -> !WarningCode.UNMERGED_INTERFACE.is(warning))
        .forEach(warn);
    List<Probe> probes =
        settings.output().probes().stream()
            .filter(
                probe ->
                    new InputErrors()
                        .attempt(() -> new SamplingPoints(mesh, List.of(probe), List.of()))
                        .isPresent())
            .toList();
    SamplingPoints stations = new SamplingPoints(mesh, probes, List.of());
    return new FlowAnswer(
        new SolvedFlow(reached.solution(), whole, cells, inputs(settings, whole)),
        ErrorAnalysis.withBars(
            measure(settings, reached, stations, Optional.empty(), run),
            Optional.empty(),
            stations,
            settings,
            run));
  }

  /** Solves and measures. It says nothing but a line for each nonlinear step, to {@code report}. */
  Outcome solve(WarmStart start, RunContext run, Consumer<String> report) {
    SolveResult reached =
        new Solver(settings.solver(), run).solve(posed.velocity(), posed.method(), start, report);
    return new Outcome(
        caseCheck,
        run.stages()
            .run(Stage.MEASURE, () -> measure(settings, reached, stations, caseCheck.flow(), run)),
        reached.warnings(),
        reached.remarks(),
        Map.of());
  }

  private static Outcome.Answer measure(
      Settings settings,
      SolveResult reached,
      SamplingPoints stations,
      Optional<FlowAnswer> flow,
      RunContext run) {
    Solution solution = reached.solution();
    Measurements measured = Measurements.of(solution, run.ranks(), run.workers());
    Optional<ErrorEstimate> estimate =
        settings.output().estimate() || settings.adapt().isPresent()
            ? Optional.of(ErrorEstimate.of(solution, measured.span(), run.ranks(), run.workers()))
            : Optional.empty();
    // A constant does not feel the flow's error.
    return new Outcome.Answer(
        solution,
        reached.solver(),
        reached.nonlinear(),
        measured,
        stations.read(solution, run.ranks()),
        estimate.map(
            own ->
                flow.filter(any -> measured.domain().varies())
                    .map(of -> own.plus(of.answer().estimate().orElseThrow(), of.flow().cells()))
                    .orElse(own)),
        Map.of(),
        Optional.empty());
  }
}
