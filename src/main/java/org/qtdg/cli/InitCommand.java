package org.qtdg.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.qtdg.api.Monitor;
import org.qtdg.base.AtomicFile;
import org.qtdg.base.InputException;
import org.qtdg.base.Text;
import org.qtdg.casefile.CaseSchema;
import org.qtdg.casefile.Keys;
import org.qtdg.workflow.CaseTemplate;
import org.qtdg.workflow.Workflow;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParseResult;

/** {@code qtdg init}, which writes a first case file for a geometry or mesh. */
final class InitCommand implements Command {
  @Override
  public String name() {
    return "init";
  }

  @Override
  public void declare(CommandSpec spec) {
    spec.usageMessage()
        .description(
            "List the parts or physical groups of a geometry or mesh, and write a case file beside it, with its schema for editors.");
    CaseOptions.file(spec, "MESH", "A .geo, a STEP file, a .msh, or another file that Gmsh opens.");
    CaseOptions.option(
        spec,
        "--velocity",
        "LIST",
        "The flow, as in 1,0 or 'y*(1-y),0'. Where it enters gets a Dirichlet condition, and the rest a Neumann one.");
    CaseOptions.option(
        spec,
        "--flow",
        "INLET,OUTLET",
        "Compute the flow instead, from one boundary group to another.");
  }

  @Override
  public int run(ParseResult arguments, Console console) {
    Path mesh = CaseOptions.file(arguments);
    Path file = mesh.resolveSibling(Text.stem(mesh) + ".toml");
    Optional<String> flow = CaseOptions.option(arguments, "--flow");
    if (flow.isPresent() && arguments.hasMatchedOption("--velocity")) {
      throw new InputException(
          "--flow computes the velocity that --velocity gives. Use one of them.");
    }
    if (Files.exists(file)) {
      throw new InputException(
          file + " exists already, and init overwrites nothing. Move it away first.");
    }
    String schema;
    try (Workflow workflow = new Workflow(Monitor.SILENT, 1)) {
      CaseTemplate template =
          flow.isPresent()
              ? CaseTemplate.withFlow(mesh, flow.get(), workflow)
              : CaseTemplate.of(
                  mesh,
                  CaseOptions.option(arguments, "--velocity").map(InitCommand::list),
                  workflow);
      schema = CaseSchema.placeBeside(file);
      AtomicFile.create(file, (CaseSchema.directive(schema) + template.text()).getBytes(UTF_8));
      console.out().println(template.groups().text());
      template.warnings().forEach(console::warning);
    } catch (IOException e) {
      throw InputException.cannot("write", file, e);
    }
    console.wrote(List.of(file));
    console.out().println("Editors can complete its keys from " + schema + ", beside it.");
    String quote = file.toString().matches("[\\p{L}\\w./\\\\:-]+") ? "" : "\"";
    String next = "Edit it, and then run: qtdg solve " + quote + file + quote;
    console.out().println(Text.printable(next));
    return ExitStatus.DONE;
  }

  /** Turns comma-separated components into a TOML list. Commas in parentheses do not split. */
  private static String list(String given) {
    String text = given.replaceAll("[\\[\\]\"']", "") + ",";
    List<String> components = new ArrayList<>();
    for (int i = 0, start = 0, depth = 0; i < text.length(); i++) {
      depth += text.charAt(i) == '(' ? 1 : text.charAt(i) == ')' ? -1 : 0;
      if ((depth == 0 && text.charAt(i) == ',') || i == text.length() - 1) {
        String component = text.substring(start, i).strip();
        components.add(
            component.matches("-?(0|[1-9]\\d{0,9})(\\.\\d+)?")
                ? component
                : Keys.string(component));
        start = i + 1;
      }
    }
    return components.toString();
  }
}
