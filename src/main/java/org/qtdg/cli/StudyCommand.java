package org.qtdg.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.qtdg.base.InputException;
import org.qtdg.base.Text;
import org.qtdg.casefile.CaseDocument;
import org.qtdg.casefile.Settings;
import org.qtdg.output.ResultFolder;
import org.qtdg.study.Study;
import org.qtdg.workflow.Workflow;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParseResult;

/** {@code qtdg study}, which runs a convergence study or a parameter sweep. */
final class StudyCommand implements Command {
  /** An option that lists the values of one key of the case. */
  private record ListOption(String name, String key, String example) {}

  private static final List<ListOption> LISTS =
      List.of(
          new ListOption("--refine", "mesh.refine", "0,1,2"),
          new ListOption("--sizes", "mesh.size", "0.2,0.1,0.05"),
          new ListOption("--spaces", "method.space", "quasi-trefftz,polynomial"),
          new ListOption("--degrees", "method.degree", "1,2,3"),
          new ListOption("--schemes", "method.scheme", "sipg,nipg"));

  @Override
  public String name() {
    return "study";
  }

  @Override
  public void declare(CommandSpec spec) {
    spec.usageMessage()
        .description(
            "Solve over meshes, degrees, schemes and spaces; print the rates; write CASE-study.csv and CASE-study.svg.",
            "Unless the mesh is varied otherwise, it is halved twice. --refine 0 keeps one mesh and follows the degrees, or else plots each figure against what --vary varies.");
    for (ListOption list : LISTS) {
      String description = "Values of " + list.key + ", as in " + list.example + ".";
      CaseOptions.option(spec, list.name, "LIST", description);
    }
    CaseOptions.repeated(
        spec,
        "--vary",
        "KEY=LIST",
        "Values of any other key, as in mesh.define.n=8,16,32. Repeatable.");
    CaseOptions.declare(spec);
  }

  @Override
  public int run(ParseResult arguments, Console console) {
    CaseOptions options = CaseOptions.of(arguments, console);
    CaseDocument document = options.document();
    List<Study.Axis> axes = axes(arguments, document);
    // A rate means something only at one degree, so adaptivity must not raise it.
    if (!document.keys("adapt").isEmpty() && document.text("method.degree").isEmpty()) {
      document = document.set("method.degree", "3", "the study");
    }
    TerminalMonitor monitor =
        new TerminalMonitor(console, options) {
          @Override
          public void report(String text) {}
        };
    try (Workflow workflow = new Workflow(monitor, options.threads());
        ResultFolder folder =
            new ResultFolder(
                options.folder(),
                Text.stem(options.file()),
                ResultFolder.Purpose.STUDY,
                new TerminalMonitor(console, options)::report)) {
      Study study =
          new Study(
              document,
              axes,
              workflow,
              folder,
              table -> console.out().print(options.quiet() ? "" : table.text() + "\n"));
      if (study.repeatsAMesh()) {
        console.say(
            "warning: some of the meshes are the same. mesh.size only limits the sizes that the geometry sets, and mesh.agglomerate and [adapt] decide the cells themselves. Use --refine, or --vary the key that decides.");
      }
      study.write(folder);
      List<Path> files = folder.commit();
      console.wrote(options.quiet() ? List.of() : files);
    }
    return ExitStatus.DONE;
  }

  private static List<Study.Axis> axes(ParseResult arguments, CaseDocument document) {
    List<Study.Axis> axes = new ArrayList<>();
    for (String given : CaseOptions.repeated(arguments, "--vary")) {
      String[] parts = given.split("=", 2);
      if (parts.length < 2) {
        throw new InputException(
            "--vary "
                + Text.excerpt(given)
                + ": write KEY=LIST, as in --vary mesh.define.n=8,16,32.");
      }
      axes.add(axis(parts[0], parts[1]));
    }
    for (ListOption list : LISTS) {
      CaseOptions.option(arguments, list.name).ifPresent(given -> axes.add(axis(list.key, given)));
    }
    if (axes.stream().noneMatch(Study.Axis::changesMesh)) {
      axes.add(finer(document));
    }
    return axes;
  }

  /** The default axis: three ever finer meshes, by the key that decides this case's cells. */
  private static Study.Axis finer(CaseDocument document) {
    // A case need not be complete until the study has set its keys.
    if (document.keys("adapt").isEmpty() && document.text("mesh.agglomerate").isEmpty()) {
      return axis("mesh.refine", "0,1,2");
    }
    Settings settings = document.settings();
    if (settings.adapt().isPresent()) {
      Settings.AdaptSettings goal = settings.adapt().get();
      double tolerance = goal.accuracy().orElse(goal.tolerance());
      return new Study.Axis(
          goal.accuracy().isPresent() ? "adapt.accuracy" : "adapt.tolerance",
          Stream.of(16, 4, 1).map(factor -> Text.number(factor * tolerance)).distinct().toList());
    }
    int count = settings.mesh().agglomerate();
    return axis("mesh.agglomerate", (count + 3) / 4 + "," + count + "," + 4L * count);
  }

  private static Study.Axis axis(String key, String values) {
    return new Study.Axis(
        key.strip(), Arrays.stream(values.split(",", -1)).map(String::strip).distinct().toList());
  }
}
