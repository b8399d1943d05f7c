package org.qtdg.cli;

import static java.util.Objects.requireNonNull;

import org.qtdg.api.Monitor;
import org.qtdg.base.Interruption;
import org.qtdg.base.Text;
import org.qtdg.casefile.CaseDocument;
import org.qtdg.casefile.Settings;
import org.qtdg.cluster.MpiEnvironment;
import org.qtdg.cluster.MpiJob;
import org.qtdg.outcome.Outcome;
import org.qtdg.output.report.Report;
import org.qtdg.workflow.Workflow;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParseResult;

/** {@code qtdg solve}, which solves a case in one process or on MPI ranks. */
final class SolveCommand implements Command {
  @Override
  public String name() {
    return "solve";
  }

  @Override
  public void declare(CommandSpec spec) {
    spec.usageMessage()
        .description("Mesh, check, solve, and write CASE.pos, CASE.vtu and CASE.json.");
    CaseOptions.declare(spec);
    JsonOutput.declare(spec);
    CaseOptions.option(
        spec,
        "--accuracy",
        "SHARE",
        "Refine until each flux and probe is this accurate, as in 1e-3. Short for --set adapt.accuracy=SHARE.");
  }

  @Override
  public int run(ParseResult arguments, Console console) {
    return JsonOutput.around(arguments, console, own -> solve(arguments, own));
  }

  private static int solve(ParseResult arguments, Console console) {
    CaseOptions options = CaseOptions.of(arguments, console);
    CaseDocument document = options.document();
    Settings settings =
        CaseOptions.option(arguments, "--accuracy")
            .map(share -> document.set("adapt.accuracy", share, "--accuracy"))
            .orElse(document)
            .settings();
    Interruption interruption = new Interruption();
    Monitor monitor =
        new TerminalMonitor(console, options) {
          @Override
          public boolean isCancelled() {
            return interruption.isPending();
          }
        };
    if (settings.solver().kind().equals(Settings.SolverSettings.PETSC)) {
      MpiJob.Ending ending =
          MpiJob.run(
              settings,
              options.folder(),
              monitor,
              options.threads(),
              ExitStatus::describe,
              failure -> System.exit(ExitStatus.report(failure, Console.of(MpiEnvironment.ALONE))));
      return ending.finished() == null
          ? ExitStatus.report(requireNonNull(ending.failure()), console)
          : report(ending.finished(), options, console);
    }
    if (console.launch().size() > 1) {
      String cause =
          "\"%s\" runs in one process, so %s copies would do the same work. Add --set solver.kind=petsc, or leave out mpiexec."
              .formatted(settings.solver().kind(), console.launch().size());
      throw settings.solver().place().mistake(cause);
    }
    interruption.watchShutdown(() -> console.say("Interrupted. Writing the last finished step."));
    try (interruption;
        Workflow workflow = new Workflow(monitor, options.threads(), interruption)) {
      return report(workflow.solve(settings, options.folder()), options, console);
    }
  }

  private static int report(Workflow.Finished finished, CaseOptions options, Console console) {
    if (!options.quiet()) {
      Outcome outcome = finished.outcome();
      Report.opening(outcome).ifPresent(text -> console.out().println(text + "\n"));
      Report.results(outcome).forEach(table -> console.out().println(table.text()));
      Report.totals(outcome).forEach(console.out()::println);
      double seconds = outcome.seconds().getOrDefault("total", 0.0);
      console.out().println("Time: " + Text.number(seconds, 2) + " s");
      console.wrote(finished.files());
    }
    // A run that failed has thrown by now.
    boolean interrupted =
        finished
            .outcome()
            .solved()
            .evolution()
            .filter(run -> run.ending().isCutShort())
            .isPresent();
    return interrupted ? ExitStatus.INTERRUPTED : ExitStatus.DONE;
  }
}
