package org.qtdg.cli;

import java.nio.file.Path;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.qtdg.api.Extension;
import org.qtdg.base.InputException;
import org.qtdg.casefile.CaseSchema;
import org.qtdg.linalg.dense.Dense;
import org.qtdg.onelab.Registration;
import org.qtdg.workflow.Plugins;
import picocli.AutoComplete;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParseResult;

/** A command that takes no argument and prints a text. */
record PrintCommand(String name, String description, Supplier<String> action) implements Command {
  static final Command PLUGINS =
      new PrintCommand(
          "plugins",
          "List the mesh importers, linear solvers and result writers.",
          PrintCommand::plugins);
  static final Command REGISTER =
      new PrintCommand(
          "register",
          "Add qtdg to Gmsh's solvers, so that it runs in Gmsh's window.",
          PrintCommand::register);
  static final Command SCHEMA =
      new PrintCommand(
          "schema", "Print the JSON Schema of a case file, for editors.", CaseSchema::json);
  static final Command COMPLETION =
      new PrintCommand(
          "completion",
          "Print a completion script for bash and zsh.",
          () -> AutoComplete.bash("qtdg", Main.parser()));

  @Override
  public void declare(CommandSpec spec) {
    spec.usageMessage().description(description);
  }

  @Override
  public int run(ParseResult arguments, Console console) {
    console.out().print(action.get());
    return ExitStatus.DONE;
  }

  private static String plugins() {
    Plugins plugins = Plugins.installed();
    return String.join(
        "\n",
        list("Mesh importers", plugins.importers()),
        list("Linear solvers (solver.kind)", plugins.solvers()),
        list("Result writers (output.formats)", plugins.writers()),
        "Dense kernels: "
            + Dense.library()
            + "\nMore are found in the jars that "
            + Plugins.PATH
            + " lists.\n");
  }

  private static String list(String title, Map<String, ? extends Extension> extensions) {
    return extensions.values().stream()
        .map(e -> "  " + e.name() + " (" + Plugins.origin(e) + "): " + e.description() + "\n")
        .collect(Collectors.joining("", title + "\n", ""));
  }

  private static String register() {
    String launcher = System.getProperty("qtdg.launcher");
    if (launcher == null) {
      throw new InputException(
          "register must be run through bin/qtdg, since that is what Gmsh is to start.");
    }
    return "Added qtdg to "
        + Registration.register(Path.of(launcher))
        + ".\nNow open a case in Gmsh, as in: gmsh CASE.toml\n";
  }
}
