package org.qtdg.cli;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.qtdg.base.InputException;
import org.qtdg.base.Version;
import org.qtdg.casefile.CaseDocument;
import org.qtdg.cluster.MpiEnvironment;
import org.qtdg.onelab.Session;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/**
 * The {@code qtdg} command. Commands are declared in code, which starts faster than annotations.
 */
public final class Main {
  private static final List<Command> COMMANDS =
      List.of(
          new SolveCommand(),
          new CheckCommand(),
          new StudyCommand(),
          new InitCommand(),
          new RenderCommand(),
          PrintCommand.REGISTER,
          PrintCommand.PLUGINS,
          PrintCommand.SCHEMA,
          PrintCommand.COMPLETION);

  /** TOML with the usual kinds of values. */
  private static final String SAMPLE_CASE =
      "# A case.\n[a.b]\nc = \"d\"\ne = [1, 0.5]\nf = { g = true }\n";

  private Main() {}

  public static void main(String[] arguments) {
    Locale.setDefault(Locale.ROOT);
    // No option takes a date, and looking for those converters is slow.
    System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
    MpiEnvironment launch = MpiEnvironment.detect();
    int status = run(arguments, Console.of(launch));
    // Only rank 0 reports failure, or mpiexec might kill it before it has printed the cause.
    System.exit(launch.rank() == 0 ? status : ExitStatus.DONE);
  }

  /** Runs a command line, and returns its exit status. */
  static int run(String[] arguments, Console console) {
    try {
      // Gmsh starts a solver as: qtdg -onelab NAME ADDRESS
      int onelab = Arrays.asList(arguments).indexOf("-onelab");
      if (onelab >= 0 && onelab + 2 < arguments.length) {
        return Session.serve(arguments[onelab + 1], arguments[onelab + 2])
            ? ExitStatus.DONE
            : ExitStatus.FAULT;
      }
      List<Command> named =
          COMMANDS.stream()
              .filter(command -> arguments.length > 0 && command.name().equals(arguments[0]))
              .toList();
      ParseResult parsed =
          whilePreloading(() -> parser(named.isEmpty() ? COMMANDS : named).parseArgs(arguments));
      ParseResult chosen = parsed.hasSubcommand() ? parsed.subcommand() : parsed;
      if (parsed.isVersionHelpRequested()) {
        console.out().println("qtdg " + Version.NUMBER);
        return ExitStatus.DONE;
      }
      boolean asked = parsed.isUsageHelpRequested() || chosen.isUsageHelpRequested();
      if (asked || !parsed.hasSubcommand()) {
        CommandLine command = chosen.commandSpec().commandLine();
        command.usage(asked ? console.out() : console.err(), CommandLine.Help.Ansi.OFF);
        return asked ? ExitStatus.DONE : ExitStatus.BAD_INPUT;
      }
      if (console.launch().size() > 1 && !chosen.commandSpec().name().equals("solve")) {
        throw new InputException(
            "'qtdg %s' is not distributed, so %s copies would do the same work. Run it without mpiexec."
                .formatted(chosen.commandSpec().name(), console.launch().size()));
      }
      return COMMANDS.stream()
          .filter(command -> command.name().equals(chosen.commandSpec().name()))
          .findFirst()
          .orElseThrow()
          .run(chosen, console);
    } catch (ParameterException e) {
      List<String> near =
          e instanceof CommandLine.UnmatchedArgumentException unmatched
              ? unmatched.getSuggestions()
              : List.of();
      String hint = near.isEmpty() ? "" : "Did you mean '" + near.get(0) + "'? ";
      String command = e.getCommandLine().getCommandSpec().qualifiedName();
      console.error(e.getMessage() + ". " + hint + "See '" + command + " --help'.");
      return ExitStatus.BAD_INPUT;
    } catch (RuntimeException | Error failure) {
      return ExitStatus.report(failure, console, Arrays.asList(arguments).contains("--verbose"));
    }
  }

  /**
   * Parses the arguments while another thread loads the TOML parser, which takes about as long.
   * That thread ends before a case is read, since ANTLR's classes can deadlock if two threads
   * initialise them.
   */
  private static ParseResult whilePreloading(Supplier<ParseResult> parse) {
    Thread preload =
        new Thread(() -> CaseDocument.parse(SAMPLE_CASE, Path.of("sample.toml")), "qtdg-preload");
    preload.start();
    try {
      return parse.get();
    } finally {
      try {
        preload.join();
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
  }

  static CommandLine parser() {
    return parser(COMMANDS);
  }

  private static CommandLine parser(List<Command> commands) {
    CommandSpec root = withHelp(CommandSpec.create().name("qtdg"));
    root.usageMessage()
        .description(
            "Solves diffusion-advection-reaction on Gmsh meshes with a quasi-Trefftz discontinuous Galerkin method.")
        .footer(
            "",
            "Exit status: 0 done, 1 a fault of the program or its installation, 2 bad input, 3 a warning under --strict, 4 the solver failed or ran out of memory.");
    root.addOption(
        OptionSpec.builder("-V", "--version")
            .versionHelp(true)
            .description("Print the version.")
            .build());
    for (Command command : commands) {
      CommandSpec spec = withHelp(CommandSpec.create().name(command.name()));
      command.declare(spec);
      root.addSubcommand(command.name(), spec);
    }
    return new CommandLine(root).setExpandAtFiles(false).setOverwrittenOptionsAllowed(true);
  }

  private static CommandSpec withHelp(CommandSpec spec) {
    spec.usageMessage().sortOptions(false).abbreviateSynopsis(true).width(100);
    return spec.addOption(
        OptionSpec.builder("-h", "--help").usageHelp(true).description("Print this help.").build());
  }
}
