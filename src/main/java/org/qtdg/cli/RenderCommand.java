package org.qtdg.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.qtdg.api.Monitor;
import org.qtdg.base.InputException;
import org.qtdg.base.Text;
import org.qtdg.casefile.CaseDocument;
import org.qtdg.casefile.Settings;
import org.qtdg.mesh.Mesh;
import org.qtdg.mesh.topology.NonconformingJoin;
import org.qtdg.outcome.Caption;
import org.qtdg.outcome.CaseCheck;
import org.qtdg.outcome.Unit;
import org.qtdg.outcome.Units;
import org.qtdg.output.ResultFolder;
import org.qtdg.output.SeriesNames;
import org.qtdg.output.picture.FaceAtlas;
import org.qtdg.output.picture.FaceGroups;
import org.qtdg.output.picture.GroupsFile;
import org.qtdg.output.picture.Rendering;
import org.qtdg.output.report.SummaryFile;
import org.qtdg.workflow.Workflow;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParseResult;

/** {@code qtdg render}, which draws a result or a case's boundary groups as a PNG. */
final class RenderCommand implements Command {
  @Override
  public String name() {
    return "render";
  }

  @Override
  public void declare(CommandSpec spec) {
    spec.usageMessage()
        .description(
            "Draw a result with VTK, as RESULT.png. Given a case, draw its boundary groups, as CASE-boundary.png.");
    CaseOptions.file(
        spec, "RESULT.vtu", "The result, or a case file. A .pvd stands for its last state.");
    CaseOptions.option(spec, "--out", "DIR", "Where the picture goes. Default: beside the result.");
    CaseOptions.option(
        spec, "--field", "NAME", "u (the default), flux, error, region, estimate or polytope.");
    CaseOptions.flag(spec, "--edges", "Draw the edges of the cells.");
    CaseOptions.number(spec, "--contours", "Draw so many contour lines.");
    CaseOptions.option(
        spec,
        "--slice",
        "AXIS[=AT]",
        "In 3D, the plane to show, as in z or x=0.5. Default: one through the hot spot.");
    CaseOptions.flag(spec, "--outside", "In 3D, show the part from outside, with axes.");
    CaseOptions.flag(spec, "--behind", "The same from below and behind.");
    CaseOptions.flag(
        spec,
        "--faces",
        "Given a case, draw the outer faces with their numbers, as CASE-faces.png.");
    CaseOptions.number(
        spec, "--width", "The width in pixels. Default: 1000, and 1600 with --faces.");
  }

  @Override
  public int run(ParseResult arguments, Console console) {
    Path given = CaseOptions.file(arguments);
    // The last state of a transient run lies beside the list of its states.
    Path result =
        Text.extension(given).equals("pvd")
            ? given.resolveSibling(Text.stem(given) + ".vtu")
            : given;
    String slice =
        CaseOptions.option(arguments, "--slice")
            .orElse("")
            .replace(" ", "")
            .toLowerCase(Locale.ROOT);
    if (!slice.matches("([xyz](=[-+]?(\\d+\\.?\\d*|\\.\\d+)(e[-+]?\\d+)?)?)?")) {
      throw new InputException(
          "--slice " + Text.excerpt(slice) + ": write x, y or z, or a plane such as x=0.5.");
    }
    boolean ofCase = Text.extension(result).equals("toml");
    boolean numbered = arguments.hasMatchedOption("--faces");
    if (numbered && (!ofCase || arguments.hasMatchedOption("--behind"))) {
      throw new InputException(
          ofCase
              ? "--faces shows the part from all sides. Leave out --behind."
              : "--faces is for a case, and a result does not keep the faces' numbers. Give the .toml.");
    }
    Rendering.Viewpoint viewpoint =
        arguments.hasMatchedOption("--behind")
            ? Rendering.Viewpoint.BEHIND
            : ofCase || arguments.hasMatchedOption("--outside")
                ? Rendering.Viewpoint.OUTSIDE
                : Rendering.Viewpoint.FLAT;
    if (ofCase
        && Stream.of("--field", "--contours", "--slice", "--edges")
            .anyMatch(arguments::hasMatchedOption)) {
      throw new InputException(
          "--field, --contours, --slice and --edges are for a result. Give the .vtu, or leave them out.");
    }
    if (viewpoint != Rendering.Viewpoint.FLAT && !slice.isEmpty()) {
      throw new InputException(
          "--slice shows a plane, and --outside and --behind the whole part. Keep one.");
    }
    int width = CaseOptions.number(arguments, "--width", numbered ? 1600 : 1000, 200, 8000);
    int contours = CaseOptions.number(arguments, "--contours", 0, 0, 1000);
    Optional<CaseCheck> caseCheck =
        ofCase && !numbered ? Optional.of(caseCheck(result)) : Optional.empty();
    Optional<Mesh> mesh = numbered ? Optional.of(mesh(result)) : Optional.empty();
    try (ResultFolder folder =
        new ResultFolder(
            CaseOptions.option(arguments, "--out")
                .map(Path::of)
                .orElse(result.resolveSibling(ofCase ? "results" : ".").normalize()),
            Text.stem(result),
            ResultFolder.Purpose.RENDER,
            line -> console.out().println(Text.printable(line)))) {
      String name =
          Text.stem(result) + (numbered ? "-faces.png" : ofCase ? "-boundary.png" : ".png");
      folder.reserve(List.of(name), List.of(result));
      if (mesh.isPresent()) {
        // Java draws this one itself, and must not look for a display.
        System.setProperty("java.awt.headless", "true");
        folder.add(name, png -> FaceAtlas.write(mesh.get(), width, png));
      } else if (caseCheck.isPresent()) {
        folder.add(name, png -> drawGroups(caseCheck.get(), viewpoint, width, png));
      } else {
        String field = CaseOptions.option(arguments, "--field").orElse("u");
        Caption caption =
            SummaryFile.captionOf(
                result.resolveSibling(SeriesNames.owner(Text.stem(result)) + ".vtu"));
        // No field's unit depends on the dimension.
        Units units = Units.of(caption, 3);
        Unit unit =
            switch (field) {
              case "u", "error" -> units.value();
              case "flux" -> units.fluxDensity();
              case "velocity" -> units.speed();
              default -> Unit.UNKNOWN;
            };
        folder.add(
            name,
            new Rendering(
                    result,
                    field,
                    arguments.hasMatchedOption("--edges"),
                    contours,
                    slice,
                    width,
                    viewpoint,
                    caption.title(),
                    unit.heading(field.equals("u") ? caption.quantity() : field),
                    unit.text(),
                    units.length().text(),
                    List.of())
                ::write);
      }
      console.wrote(folder.commit());
    }
    return ExitStatus.DONE;
  }

  private static CaseCheck caseCheck(Path file) {
    try (Workflow workflow =
        new Workflow(Monitor.SILENT, Runtime.getRuntime().availableProcessors())) {
      CaseCheck caseCheck = workflow.caseCheck(CaseDocument.read(file).settings());
      requireOutline(caseCheck.mesh(), file);
      return caseCheck;
    }
  }

  /** The mesh without the case's tables, which may still pick wrong faces. */
  private static Mesh mesh(Path file) {
    try (Workflow workflow =
        new Workflow(Monitor.SILENT, Runtime.getRuntime().availableProcessors())) {
      Settings settings = CaseDocument.read(file).settings();
      Mesh mesh = workflow.mesh(settings);
      requireOutline(mesh, file);
      OptionalDouble glue = settings.model().options().glue();
      return glue.isEmpty()
          ? mesh
          : NonconformingJoin.join(mesh, glue.getAsDouble(), group -> false);
    }
  }

  private static void requireOutline(Mesh mesh, Path file) {
    if (mesh.dimension() == 1) {
      throw new InputException(
          file + ": the boundary of a 1D mesh is only its ends. 'qtdg check' lists them.");
    }
  }

  private static void drawGroups(
      CaseCheck caseCheck, Rendering.Viewpoint viewpoint, int width, Path png) throws IOException {
    FaceGroups groups = FaceGroups.of(caseCheck.problem());
    Path faces = png.resolveSibling("groups.vtu");
    GroupsFile.write(caseCheck.mesh(), groups, faces);
    String title = caseCheck.caption().title();
    new Rendering(
            faces,
            GroupsFile.FIELD,
            false,
            0,
            "",
            width,
            viewpoint,
            title,
            "",
            "",
            caseCheck.units().length().text(),
            groups.names())
        .write(png);
  }
}
