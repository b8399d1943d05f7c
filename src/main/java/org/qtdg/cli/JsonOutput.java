package org.qtdg.cli;

import java.nio.file.Path;
import java.util.function.ToIntFunction;
import org.qtdg.base.Text;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParseResult;

/** {@code --json}, which leaves the standard output to the summary of a run that succeeds. */
final class JsonOutput {
  private static final String FLAG = "--json";

  private JsonOutput() {}

  static void declare(CommandSpec spec) {
    CaseOptions.flag(
        spec,
        FLAG,
        "Print the summary on the standard output, and all else on the standard error.");
  }

  /** Runs a command that writes a summary, and returns its exit status. */
  static int around(ParseResult arguments, Console console, ToIntFunction<Console> command) {
    if (!arguments.hasMatchedOption(FLAG)) {
      return command.applyAsInt(console);
    }
    int status =
        command.applyAsInt(
            new Console(console.err(), console.err(), console.terminal(), console.launch()));
    if (status == ExitStatus.DONE && console.launch().rank() == 0) {
      CaseOptions options = CaseOptions.of(arguments, console);
      Path summary = options.folder().resolve(Text.stem(options.file()) + ".json");
      console.out().print(Text.read(summary));
      console.out().flush();
    }
    return status;
  }
}
