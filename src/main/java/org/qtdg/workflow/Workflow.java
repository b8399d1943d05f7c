package org.qtdg.workflow;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.qtdg.adapt.HpRefinement;
import org.qtdg.api.Monitor;
import org.qtdg.api.Stage;
import org.qtdg.base.Interruption;
import org.qtdg.base.Ranks;
import org.qtdg.base.SolverException;
import org.qtdg.base.Text;
import org.qtdg.base.Workers;
import org.qtdg.casefile.Settings;
import org.qtdg.gmsh.Mesher;
import org.qtdg.linalg.dense.Dense;
import org.qtdg.mesh.Mesh;
import org.qtdg.outcome.CaseCheck;
import org.qtdg.outcome.Evolution;
import org.qtdg.outcome.Outcome;
import org.qtdg.outcome.Recorder;
import org.qtdg.output.ResultFolder;
import org.qtdg.output.formats.BoundaryViews;
import org.qtdg.output.formats.FileDetail;
import org.qtdg.output.report.SummaryFile;
import org.qtdg.solve.DistributedSolver;
import org.qtdg.solve.RunContext;
import org.qtdg.solve.StageTimer;
import org.qtdg.solve.WarmStart;

/** One run: case, mesh, problem, check, linear system, solution, measurements, files. */
public final class Workflow implements AutoCloseable {
  /** What a run found, and the files that it wrote. */
  public record Finished(Outcome outcome, List<Path> files) {}

  /** Up to this degree, a cell's matrices are too small for a library of dense kernels. */
  private static final int LOW_DEGREE = 4;

  /**
   * On a mesh of fewer bytes, a problem is solved before the fast dense kernels would have loaded.
   */
  private static final int TINY_MESH = 20_000;

  /**
   * On one of more bytes it is usually solved by iteration, which factors no large matrix. The
   * limit is a judgement, on which only speed depends.
   */
  private static final int ITERATED_MESH = 1_000_000;

  private final Monitor monitor;
  private final Workers workers;
  private final StageTimer stages;
  private final RunContext run;
  private final Interruption interruption;

  public Workflow(Monitor monitor, int threads) {
    this(monitor, threads, new Interruption());
  }

  /**
   * A workflow whose adaptive loop keeps its last step if the monitor cancels for an interruption.
   */
  public Workflow(Monitor monitor, int threads, Interruption interruption) {
    this(monitor, threads, Ranks.ALONE, Optional.empty(), interruption);
  }

  /** A workflow for one rank of an MPI job. */
  public Workflow(Monitor monitor, int threads, Ranks ranks, DistributedSolver solver) {
    this(monitor, threads, ranks, Optional.of(solver), new Interruption());
  }

  private Workflow(
      Monitor monitor,
      int threads,
      Ranks ranks,
      Optional<DistributedSolver> solver,
      Interruption interruption) {
    this.interruption = interruption;
    this.monitor = monitor;
    workers = new Workers(threads);
    stages = new StageTimer(monitor);
    run =
        new RunContext(
            monitor,
            workers,
            stages,
            ranks,
            solver,
            name -> requireNonNull(Plugins.installed().solvers().get(name)));
  }

  /** Loads only the mesh, which several solves can then share. */
  public Mesh mesh(Settings settings) {
    return load(settings).mesh();
  }

  /** Stops before assembly, and writes the views of the boundary and the summary. */
  public List<Path> check(Settings settings, Path out) {
    try (ResultFolder folder = open(settings, out, ResultFolder.Purpose.CHECK)) {
      folder.reserve(List.of(viewsName(settings), settings.name() + ".json"), settings.inputs());
      CaseCheck caseCheck = addViews(settings, meshInto(folder, settings), folder);
      return finish(
          caseCheck.name(), file -> SummaryFile.write(caseCheck, stages.seconds(), file), folder);
    }
  }

  /** Checks on a mesh that is at hand, and writes the views alone. */
  public List<Path> preview(Settings settings, Mesh mesh, Path out) {
    try (ResultFolder folder = open(settings, out, ResultFolder.Purpose.CHECK)) {
      folder.reserve(List.of(viewsName(settings)), settings.inputs());
      addViews(settings, mesh, folder);
      stages.report(1);
      return folder.commit();
    }
  }

  private CaseCheck addViews(Settings settings, Mesh mesh, ResultFolder folder) {
    CaseCheck caseCheck =
        check(settings, new SourceGrading(settings, mesh).mesh()).caseCheck().unsolved();
    new MonitorReporter(monitor).announce(caseCheck, /* flowIsFinal= */ true);
    folder.add(
        viewsName(settings),
        file -> BoundaryViews.write(caseCheck, settings.data().fields(), file));
    return caseCheck;
  }

  private static String viewsName(Settings settings) {
    return settings.name() + "-boundary.pos";
  }

  /** Checks a case, and neither reports nor writes anything. */
  public CaseCheck caseCheck(Settings settings) {
    return check(settings, new SourceGrading(settings, mesh(settings)).mesh()).caseCheck();
  }

  /** Meshes, solves and writes. */
  public Finished solve(Settings settings, Path out) {
    return solveInto(out, settings, folder -> meshInto(folder, settings));
  }

  /** Solves on a mesh that is at hand, and writes. */
  public Finished solve(Settings settings, Mesh mesh, Path out) {
    return solveInto(out, settings, folder -> mesh);
  }

  /** Solves on a mesh that is at hand, and writes nothing. */
  public Outcome solve(Settings settings, Mesh mesh) {
    Outcome outcome = solve(settings, mesh, Recorder.NONE);
    rejectFailure(outcome, "");
    return outcome;
  }

  /** Solves, and hands over the states of a transient run, which may end cut short. */
  private Outcome solve(Settings settings, Mesh mesh, Recorder recorder) {
    Plugins.installed().require(settings);
    MonitorReporter reporter = new MonitorReporter(monitor);
    SourceGrading grading = new SourceGrading(settings, mesh);
    CheckedCase checked = check(settings, grading.mesh());
    reporter.announce(checked.caseCheck(), /* flowIsFinal= */ settings.adapt().isEmpty());

    Outcome analysed =
        settings
            .time()
            .map(time -> new TransientRun(checked, time, run, recorder).solve(interruption))
            .map(found -> found.with(found.solved(), grading.remarks()))
            .orElseGet(() -> steady(checked, grading));
    Outcome outcome =
        analysed.with(
            analysed.solved(),
            Stream.concat(
                    settings.remarks().stream(),
                    FileDetail.notes(
                        settings.output().formats(), analysed, ResultFiles.states(settings))
                        .stream())
                .toList());
    if (settings.adapt().isPresent()) {
      reporter.announceFlow(outcome.caseCheck());
    }
    reporter.announce(outcome);
    return outcome.timed(stages.seconds());
  }

  private Outcome steady(CheckedCase checked, SourceGrading grading) {
    Settings settings = checked.settings();
    Outcome first = checked.solve(WarmStart.NONE, run, monitor::report);
    BiFunction<HpRefinement.Plan, WarmStart, Outcome> refined =
        (plan, start) ->
            check(settings.withDegree(plan.degree()), plan.mesh()).solve(start, run, line -> {});
    Outcome last =
        settings.adapt().isEmpty()
            ? first
            : new AdaptiveLoop(settings, refined, run, first)
                .improve(grading.refiner(), interruption);
    return stages.resume(
        Stage.MEASURE,
        () -> ErrorAnalysis.of(last.with(last.solved(), grading.remarks()), settings, run.quiet()));
  }

  private MeshLoader.Loaded load(Settings settings) {
    long bytes = settings.mesh().file().toFile().length();
    if (settings.method().degree() > LOW_DEGREE || Mesher.isGeometry(settings.mesh().file())) {
      workers.meanwhile(Dense::prepare);
    } else if (bytes > TINY_MESH) {
      workers.meanwhile(bytes > ITERATED_MESH ? Dense::prepareSmall : Dense::prepare);
    }
    Plugins.installed().require(settings);
    return stages.run(Stage.MESH, () -> MeshLoader.load(settings, run));
  }

  private ResultFolder open(Settings settings, Path out, ResultFolder.Purpose purpose) {
    return new ResultFolder(out, settings.name(), purpose, monitor::report);
  }

  private Mesh meshInto(ResultFolder folder, Settings settings) {
    MeshLoader.Loaded loaded = load(settings);
    loaded.generated().filter(bytes -> isFirstRank()).ifPresent(folder::addMesh);
    return loaded.mesh();
  }

  private CheckedCase check(Settings settings, Mesh mesh) {
    return stages.run(Stage.CHECK, () -> CheckedCase.of(settings, mesh, run));
  }

  private Finished solveInto(Path out, Settings settings, Function<ResultFolder, Mesh> mesh) {
    try (ResultFolder folder = open(settings, out, ResultFolder.Purpose.SOLVE)) {
      ResultFiles results = new ResultFiles(settings, folder, run);
      Outcome outcome = solve(settings, mesh.apply(folder), results);
      stages.run(Stage.WRITE, () -> results.finish(outcome));
      Outcome timed = outcome.timed(stages.seconds());
      List<Path> files = finish(timed.name(), file -> SummaryFile.write(timed, file), folder);
      rejectFailure(timed, " The results up to that time are in " + out + ".");
      return new Finished(timed, files);
    }
  }

  /** A transient run that failed has an outcome to write, but none to return. */
  private static void rejectFailure(Outcome outcome, String kept) {
    Optional<Evolution> failed =
        outcome.solved().evolution().filter(found -> found.ending() == Evolution.Ending.FAILED);
    if (failed.isPresent()) {
      throw new SolverException(
          "the run failed after t = %s: %s%s"
              .formatted(Text.number(failed.get().end()), failed.get().cause(), kept));
    }
  }

  private List<Path> finish(String name, ResultFolder.Content summary, ResultFolder folder) {
    if (isFirstRank()) {
      folder.add(name + ".json", summary);
    }
    stages.report(1);
    return folder.commit(run.ranks());
  }

  /** The first rank writes the files that the ranks do not share. */
  private boolean isFirstRank() {
    return run.ranks().rank() == 0;
  }

  @Override
  public void close() {
    workers.close();
  }
}
