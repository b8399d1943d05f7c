package org.qtdg.cli;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.qtdg.base.InputException;
import org.qtdg.casefile.CaseDocument;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.ParseResult;

/** The options of every command that takes a case, and helpers to declare and read options. */
record CaseOptions(
    Path file,
    Optional<Path> out,
    List<String> overrides,
    boolean strict,
    int threads,
    boolean quiet,
    boolean verbose) {
  private static final int MOST_THREADS = 1024;

  static void declare(CommandSpec spec) {
    file(spec, "CASE.toml", "The case file.");
    option(spec, "--out", "DIR", "Where results go. Default: results/ beside the case.");
    repeated(
        spec,
        "--set",
        "KEY=VALUE",
        "Override any key of the case, as in --set method.degree=4. Repeatable.");
    flag(spec, "--strict", "Stop at a warning, with exit status 3.");
    number(spec, "--threads", "How many threads to use. Default: all cores.");
    flag(spec, "--quiet", "Print only warnings and errors.");
    flag(spec, "--verbose", "Print the time of each stage and the choices made.");
  }

  static void file(CommandSpec spec, String label, String description) {
    spec.addPositional(
        PositionalParamSpec.builder()
            .index("0")
            .required(true)
            .paramLabel(label)
            .type(File.class)
            .description(description)
            .build());
  }

  static Path file(ParseResult arguments) {
    return arguments.matchedPositional(0).<File>getValue().toPath();
  }

  static void option(CommandSpec spec, String name, String label, String description) {
    spec.addOption(
        OptionSpec.builder(name)
            .paramLabel(label)
            .type(String.class)
            .description(description)
            .build());
  }

  static Optional<String> option(ParseResult arguments, String name) {
    return arguments.hasMatchedOption(name)
        ? Optional.of(arguments.matchedOptionValue(name, ""))
        : Optional.empty();
  }

  static void repeated(CommandSpec spec, String name, String label, String description) {
    spec.addOption(
        OptionSpec.builder(name)
            .paramLabel(label)
            .type(String[].class)
            .description(description)
            .build());
  }

  static List<String> repeated(ParseResult arguments, String name) {
    return List.of(arguments.matchedOptionValue(name, new String[0]));
  }

  static void number(CommandSpec spec, String name, String description) {
    spec.addOption(
        OptionSpec.builder(name).paramLabel("N").type(int.class).description(description).build());
  }

  static int number(ParseResult arguments, String name, int otherwise, int least, int greatest) {
    int value = arguments.matchedOptionValue(name, otherwise);
    if (value < least || value > greatest) {
      throw new InputException(
          name + " must be from " + least + " to " + greatest + ", not " + value + ".");
    }
    return value;
  }

  static void flag(CommandSpec spec, String name, String description) {
    spec.addOption(OptionSpec.builder(name).type(boolean.class).description(description).build());
  }

  static CaseOptions of(ParseResult arguments, Console console) {
    int threads = number(arguments, "--threads", console.launch().threads(), 1, MOST_THREADS);
    return new CaseOptions(
        file(arguments),
        option(arguments, "--out").map(Path::of),
        repeated(arguments, "--set"),
        arguments.hasMatchedOption("--strict"),
        threads,
        arguments.hasMatchedOption("--quiet"),
        arguments.hasMatchedOption("--verbose"));
  }

  CaseDocument document() {
    CaseDocument document = CaseDocument.read(file);
    for (String override : overrides) {
      document = document.set(override);
    }
    return document;
  }

  Path folder() {
    return out.orElse(file.resolveSibling("results"));
  }
}
