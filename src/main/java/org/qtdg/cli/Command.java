package org.qtdg.cli;

import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParseResult;

/** One subcommand of {@code qtdg}. */
interface Command {
  String name();

  /** Adds its description, parameters and options. */
  void declare(CommandSpec spec);

  /** Returns the exit status. */
  int run(ParseResult arguments, Console console);
}
