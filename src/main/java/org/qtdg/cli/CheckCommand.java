package org.qtdg.cli;

import java.nio.file.Path;
import java.util.List;
import org.qtdg.workflow.Workflow;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParseResult;

/** {@code qtdg check}. It writes its files even under --strict, since they show what is wrong. */
final class CheckCommand implements Command {
  @Override
  public String name() {
    return "check";
  }

  @Override
  public void declare(CommandSpec spec) {
    spec.usageMessage()
        .description(
            "Check the case against the mesh and the flow, and write CASE-boundary.pos and CASE.json.");
    CaseOptions.declare(spec);
    JsonOutput.declare(spec);
  }

  @Override
  public int run(ParseResult arguments, Console console) {
    return JsonOutput.around(arguments, console, own -> check(arguments, own));
  }

  private static int check(ParseResult arguments, Console console) {
    CaseOptions options = CaseOptions.of(arguments, console);
    TerminalMonitor monitor = new TerminalMonitor(console, options);
    try (Workflow workflow = new Workflow(monitor, options.threads())) {
      List<Path> files = workflow.check(options.document().settings(), options.folder());
      if (!options.quiet()) {
        console.wrote(files);
      }
    }
    monitor.enforceStrictness();
    return ExitStatus.DONE;
  }
}
