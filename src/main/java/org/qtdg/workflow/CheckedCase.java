package org.qtdg.workflow;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qtdg.api.Stage;
import org.qtdg.base.InputErrors;
import org.qtdg.base.UnionFind;
import org.qtdg.base.Warning;
import org.qtdg.base.WarningCode;
import org.qtdg.casefile.Settings;
import org.qtdg.dg.Solution;
import org.qtdg.field.Inputs;
import org.qtdg.flow.SolvedFlow;
import org.qtdg.mesh.Mesh;
import org.qtdg.model.Model;
import org.qtdg.model.Unknown;
import org.qtdg.outcome.CaseCheck;
import org.qtdg.outcome.Outcome;
import org.qtdg.outcome.SolvedUnknown;
import org.qtdg.post.ErrorEstimate;
import org.qtdg.post.Measurements;
import org.qtdg.post.SamplingPoints;
import org.qtdg.problem.KnownFields;
import org.qtdg.problem.Problem;
import org.qtdg.solve.RunContext;
import org.qtdg.solve.SolveResult;
import org.qtdg.solve.Solver;
import org.qtdg.solve.WarmStart;
import org.qtdg.uncertainty.MaximumPrinciple;
import org.qtdg.velocity.DiscreteVelocity;

/**
 * One unknown of a case, matched to a mesh and checked, and so ready to be solved. The unknowns
 * before it are solved already.
 */
record CheckedCase(
    Settings settings, CaseCheck caseCheck, DiscreteVelocity velocity, SamplingPoints points) {
  /**
   * Checks the case's own unknown. The earlier ones are solved, since its coefficients use them.
   */
  static CheckedCase of(Settings settings, Mesh plain, RunContext run) {
    List<Warning> warnings = new ArrayList<>(settings.warnings());
    warnings.addAll(plain.warnings());
    Mesh mesh =
        settings.unknowns().size() == 1
            ? plain
            : Problem.shared(
                plain,
                settings.model(),
                settings.earlierUnknowns().stream().map(Unknown::model).toList());
    List<SolvedUnknown> solved = new ArrayList<>();
    RunContext quiet = run.quiet();
    for (Unknown unknown : settings.earlierUnknowns()) {
      UnknownSetup setup = UnknownSetup.of(unknown, settings, mesh);
      Outcome outcome =
          check(settings, unknown, setup, solved, List.of(), quiet)
              .solve(WarmStart.NONE, quiet, line -> {});
      outcome.warnings().stream()
          .filter(warning -> !WarningCode.UNMERGED_INTERFACE.is(warning))
          .forEach(warnings::add);
      solved.add(
          new SolvedUnknown(
              unknown.role(),
              ErrorAnalysis.withBars(outcome, setup.probes(), settings, quiet),
              new SolvedFlow(
                  outcome.solved().solution(), mesh, setup.cells(), data(settings, mesh))));
    }
    Unknown main = settings.mainUnknown();
    CheckedCase checked =
        check(settings, main, UnknownSetup.of(main, settings, mesh), solved, warnings, run);
    return settings.model().options().glue().isPresent()
            && checked.caseCheck.warnings().stream().noneMatch(WarningCode.UNMERGED_INTERFACE::is)
            && joinsNothing(plain, checked.caseCheck.mesh())
        ? new CheckedCase(
            settings,
            checked.caseCheck.warned(
                List.of(
                    WarningCode.UNMERGED_INTERFACE.warning(
                        "mesh.glue joined nothing, and the mesh is still in several parts. If a gap lies between them, set mesh.glue to a little more than its width.")),
                checked.caseCheck.provisionalWarnings()),
            checked.velocity,
            checked.points)
        : checked;
  }

  private static CheckedCase check(
      Settings settings,
      Unknown unknown,
      UnknownSetup setup,
      List<SolvedUnknown> earlier,
      List<Warning> warnings,
      RunContext run) {
    Mesh mesh = setup.mesh();
    Model model = settings.unknowns().size() > 1 ? unknown.model().onSharedMesh() : unknown.model();
    Inputs data = data(settings, mesh);
    KnownFields known = earlier.isEmpty() ? () -> data : earlier.get(earlier.size() - 1).provides();
    InputErrors mistakes = new InputErrors();
    Optional<Problem> matched = mistakes.attempt(() -> Problem.of(mesh, model, known));
    Optional<SamplingPoints> points =
        mistakes.attempt(() -> new SamplingPoints(mesh, setup.probes(), setup.lines()));
    mistakes.throwIfAny();

    Problem problem = matched.orElseThrow();
    // A probe at a well is meant for u, which is finite there although the head is not.
    List<Warning> atSources =
        unknown.role() == Unknown.Role.MAIN
            ? SourceGrading.warnings(mesh, model, setup.probes(), points.orElseThrow())
            : List.of();
    // The last unknown's mesh has the groups of all.
    List<Warning> ragged =
        unknown.role() == Unknown.Role.MAIN
            ? problem.mesh().warnings().stream().filter(WarningCode.RAGGED_GROUP::is).toList()
            : List.of();
    CheckedProblem checked =
        CheckedProblem.of(
            problem,
            setup.method().apply(problem),
            setup.partsMayTouch(),
            settings.model().options().glue().isPresent(),
            run.workers());
    return new CheckedCase(
        settings,
        new CaseCheck(
            settings.name(),
            settings.output().caption(),
            settings.output().degree(),
            settings.statement(),
            checked.problem(),
            checked.method(),
            checked.inflow(),
            List.copyOf(earlier),
            Stream.of(warnings, ragged, checked.warnings(), atSources)
                .flatMap(List::stream)
                .toList(),
            checked.provisionalWarnings()),
        checked.velocity(),
        points.orElseThrow());
  }

  private static boolean joinsNothing(Mesh plain, Mesh glued) {
    UnionFind parts = plain.parts();
    return IntStream.range(0, plain.cells().size())
            .anyMatch(cell -> parts.find(cell) != parts.find(0))
        && glued.faces(face -> !face.isOutline()).size()
            == plain.faces(face -> !face.isOutline()).size();
  }

  /** The fields of the {@code [data]} table on a mesh. */
  private static Inputs data(Settings settings, Mesh mesh) {
    return new Inputs(mesh.dimension())
        .with(
            Inputs.DATA,
            settings.data().fields().stream()
                .flatMap(field -> field.on(mesh).inputs().stream())
                .toList());
  }

  /** Solves and measures. {@code report} hears a line for each nonlinear step. */
  Outcome solve(WarmStart start, RunContext run, Consumer<String> report) {
    SolveResult result =
        new Solver(settings.solver(), run).solve(velocity, caseCheck.method(), start, report);
    return outcome(
        run.stages().run(Stage.MEASURE, () -> measure(result, run)),
        result.warnings(),
        result.remarks());
  }

  /** An answer as an outcome, with the remarks on the data and on the earlier unknowns too. */
  Outcome outcome(Outcome.Answer answer, List<Warning> warnings, List<String> remarks) {
    Stream<String> earlierRemarks =
        caseCheck.earlier().stream().flatMap(unknown -> unknown.outcome().remarks().stream());
    return new Outcome(
        caseCheck,
        answer,
        MaximumPrinciple.ANY,
        warnings,
        Stream.of(
                settings.data().fields().stream().flatMap(field -> field.remark().stream()),
                earlierRemarks,
                remarks.stream())
            .flatMap(lines -> lines)
            .distinct()
            .toList(),
        Map.of());
  }

  private Outcome.Answer measure(SolveResult result, RunContext run) {
    Solution solution = result.solution();
    Measurements measured = Measurements.of(solution, run.ranks(), run.workers());
    Optional<ErrorEstimate> estimate =
        settings.output().estimate() || settings.adapt().isPresent()
            ? Optional.of(ErrorEstimate.of(solution, measured.span(), run.ranks(), run.workers()))
            : Optional.empty();
    // The errors of the earlier unknowns add to this one's. Even a constant is carried by the flow.
    for (SolvedUnknown earlier : caseCheck.earlier()) {

      estimate =
          estimate.map(
              own ->
                  own.plus(
                      earlier.outcome().solved().estimate().orElseThrow(),
                      earlier.provides().cells()));
    }
    return new Outcome.Answer(
        solution,
        result.solver(),
        result.nonlinear(),
        measured,
        points.read(solution, run.ranks()),
        estimate,
        Map.of(),
        Optional.empty(),
        Optional.empty());
  }
}
