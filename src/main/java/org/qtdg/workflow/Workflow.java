package org.qtdg.workflow;
import org.qtdg.linalg.Dense;
import org.qtdg.gmsh.Mesher;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.qtdg.base.Mistakes;
import org.qtdg.base.Spelling;
import org.qtdg.base.Text;
import org.qtdg.base.Warning;
import org.qtdg.base.Workers;
import org.qtdg.casefile.Settings;
import org.qtdg.dg.Assembler;
import org.qtdg.dg.Discretisation;
import org.qtdg.dg.Method;
import org.qtdg.dg.Solution;
import org.qtdg.linalg.Solved;
import org.qtdg.mesh.Mesh;
import org.qtdg.output.BoundaryViews;
import org.qtdg.output.Outcome;
import org.qtdg.output.PosFile;
import org.qtdg.output.Report;
import org.qtdg.output.ResultFolder;
import org.qtdg.output.SummaryFile;
import org.qtdg.output.VtuFile;
import org.qtdg.post.Measurements;
import org.qtdg.post.Stations;
import org.qtdg.problem.InflowCheck;
import org.qtdg.problem.Problem;
import org.qtdg.problem.WellPosedness;
import org.qtdg.space.LocalSpaces;

/** One run: case, mesh, problem, check, linear system, solution, measurements, files. */
public final class Workflow implements AutoCloseable {
  /** What a run found, and the files that it wrote. */
  public record Finished(Outcome outcome, List<Path> files) {}

  private final Monitor monitor;
  private final Workers workers;
  private final Stages stages;

  public Workflow(Monitor monitor, int threads) {
    this.monitor = monitor;
    workers = new Workers(threads);
    stages = new Stages(monitor);
  }

  /** Stops before assembly, and writes the summary and the views of the boundary. */
  public Finished check(Settings settings, Path out) {
    try (ResultFolder folder = new ResultFolder(out)) {
      Outcome outcome = check(settings, mesh(settings, folder), true).outcome;
      folder.add(settings.name() + "-boundary.pos", file -> BoundaryViews.write(outcome, file));
      return finish(outcome, folder);
    }
  }

  public Finished solve(Settings settings, Path out) {
    try (ResultFolder folder = new ResultFolder(out)) {
      Outcome outcome = solve(settings, mesh(settings, folder));
      stages.run(Stage.WRITE, () -> write(settings, outcome, folder));
      return finish(outcome, folder);
    }
  }

  public Mesh mesh(Settings settings) {
    return stages.run(Stage.MESH, () -> MeshLoader.load(settings.mesh(), stages)).mesh();
  }

  private Mesh mesh(Settings settings, ResultFolder folder) {
    // Loading OpenBLAS takes a fifth of a second, which only the smallest problems can do without.
    if (settings.method().degree() > 4 || Mesher.isGeometry(settings.mesh().file()) || settings.mesh().file().toFile().length() > 20_000) {
      workers.meanwhile(Dense::library);
    }
    MeshLoader.Loaded loaded =
        stages.run(Stage.MESH, () -> MeshLoader.load(settings.mesh(), stages));
    loaded
        .generated()
        .ifPresent(bytes -> folder.add(settings.name() + ".msh", file -> Files.write(file, bytes)));
    return loaded.mesh();
  }

  private record Checked(Outcome outcome, Stations stations) {}

  /**
   * A solve learns how well the data are resolved as it assembles; a check alone must survey them.
   */
  private Checked check(Settings settings, Mesh mesh, boolean survey) {
    Checked checked =
        stages.run(
            Stage.CHECK,
            () -> {
              Mistakes mistakes = new Mistakes();
              Optional<Problem> matched =
                  mistakes.attempt(() -> new Problem(mesh, settings.model()));
              Optional<Stations> stations =
                  mistakes.attempt(
                      () ->
                          new Stations(
                              mesh, settings.output().probes(), settings.output().lines()));
              mistakes.throwIfAny();
              Problem problem = matched.orElseThrow();
              Method method = settings.method();
              InflowCheck inflow = InflowCheck.of(problem, method.degree());
              List<Warning> warnings = new ArrayList<>(inflow.warnings());
              warnings.addAll(WellPosedness.check(problem, inflow, workers));
              if (survey) {
                warnings.addAll(
                    new LocalSpaces(problem, method.space(), method.degree()).survey(workers));
              }
              return new Checked(
                  new Outcome(
                      settings.name(), problem, method, inflow, warnings, null, stages.seconds()),
                  stations.orElseThrow());
            });
    monitor.checked(checked.outcome);
    checked.outcome.warnings().forEach(monitor::warning);
    return checked;
  }

  public Outcome solve(Settings settings, Mesh mesh) {
    Checked checked = check(settings, mesh, false);
    Problem problem = checked.outcome.problem();
    int[][] graph = problem.mesh().adjacency();
    SolverChoice solver = new SolverChoice(settings.solver(), monitor);
    Discretisation system =
        stages.run(
            Stage.ASSEMBLE,
            () ->
                Assembler.assemble(
                    problem,
                    settings.method(),
                    graph,
                    solver.plan(problem.mesh(), settings.method(), graph),
                    workers,
                    stages));
    system.warnings().forEach(monitor::warning);
    Solved solved = stages.run(Stage.SOLVE, () -> solver.solve(system.system(), workers, stages));
    Outcome.Answer answer =
        stages.run(
            Stage.MEASURE,
            () -> {
              Solution solution = system.solution(solved.x());
              return new Outcome.Answer(
                  solution,
                  solved,
                  Measurements.of(solution, workers),
                  checked.stations.read(solution));
            });
    List<Warning> warnings =
        Stream.concat(checked.outcome.warnings().stream(), system.warnings().stream()).toList();
    return new Outcome(
        settings.name(),
        problem,
        settings.method(),
        checked.outcome.inflow(),
        warnings,
        answer,
        stages.seconds());
  }

  private ResultFolder write(Settings settings, Outcome outcome, ResultFolder folder) {
    for (String format : settings.output().formats()) {
      switch (format) {
        case "pos" ->
            folder.add(settings.name() + ".pos", file -> PosFile.write(outcome, file, workers));
        case "vtu" ->
            folder.add(settings.name() + ".vtu", file -> VtuFile.write(outcome, file, workers));
        default ->
            throw settings
                .output()
                .place()
                .mistake(
                    "unknown format "
                        + Text.excerpt(format)
                        + ". "
                        + Spelling.advice(format, List.of("pos", "vtu"), "formats"));
      }
    }
    outcome
        .solved()
        .readings()
        .lines()
        .forEach(
            (name, samples) ->
                folder.add(
                    settings.name() + "-" + name + ".csv",
                    file -> Files.writeString(file, Report.line(name, samples).csv())));
    return folder;
  }

  private Finished finish(Outcome outcome, ResultFolder folder) {
    Outcome timed = outcome.timed(stages.seconds());
    folder.add(outcome.name() + ".json", file -> SummaryFile.write(timed, file));
    stages.report(1);
    return new Finished(timed, folder.commit());
  }

  @Override
  public void close() {
    workers.close();
  }
}
