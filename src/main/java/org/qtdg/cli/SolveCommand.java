package org.qtdg.cli;

import org.qtdg.base.Text;
import org.qtdg.output.Outcome;
import org.qtdg.output.Report;
import org.qtdg.workflow.Workflow;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParseResult;

/** {@code qtdg solve}. */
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
  }

  @Override
  public int run(ParseResult arguments, Console console) {
    CaseOptions options = CaseOptions.of(arguments);
    try (Workflow workflow =
        new Workflow(new TerminalMonitor(console, options), options.threads())) {
      Workflow.Finished finished = workflow.solve(options.document().settings(), options.folder());
      if (!options.quiet()) {
        Outcome outcome = finished.outcome();
        Report.results(outcome.solved()).forEach(table -> console.out().println(table.text()));
        Report.totals(outcome.solved()).forEach(console.out()::println);
        console
            .out()
            .println(
                "Time: " + Text.number(outcome.seconds().getOrDefault("total", 0.0), 2) + " s");
        console.wrote(finished.files());
      }
    }
    return Status.DONE;
  }
}
