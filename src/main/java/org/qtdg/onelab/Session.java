package org.qtdg.onelab;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.qtdg.base.Failure;
import org.qtdg.base.InputErrors;
import org.qtdg.base.InputException;
import org.qtdg.base.Text;
import org.qtdg.casefile.CaseDocument;
import org.qtdg.casefile.Settings;
import org.qtdg.gmsh.Mesher;
import org.qtdg.mesh.Mesh;
import org.qtdg.output.formats.BoundaryViews;
import org.qtdg.output.formats.PosFile;
import org.qtdg.output.report.Report;
import org.qtdg.workflow.CaseTemplate;
import org.qtdg.workflow.Workflow;

/**
 * One action that Gmsh asks of its solver: initialize, check or compute. Each is a process of its
 * own.
 */
public final class Session {
  private final Connection gmsh;
  private final GmshMonitor monitor;

  private Session(Connection gmsh) {
    this.gmsh = gmsh;
    monitor = new GmshMonitor(gmsh);
  }

  /**
   * Serves Gmsh under this name, and returns whether the action succeeded. Failures go to Gmsh's
   * console.
   */
  public static boolean serve(String name, String address) {
    try (Connection gmsh = new Connection(name, address)) {
      try {
        new Session(gmsh).act(gmsh.text(name + "/Action"));
        return true;
      } catch (CancellationException stopped) {
        gmsh.send(Connection.INFO, "Stopped.");
      } catch (RuntimeException | OutOfMemoryError failure) {
        Failure.of(failure).messages().forEach(message -> gmsh.send(Connection.ERROR, message));
      }
      return false;
    }
  }

  private void act(String action) {
    // qtdg meshes by itself, with the case's settings. Gmsh would mesh too, or take an old .msh to
    // be good.
    gmsh.send(Connection.PARSE_STRING, "Solver.AutoMesh = 0;\n");
    if (action.equals("check") || action.equals("compute")) {
      try (Workflow workflow = new Workflow(monitor, Runtime.getRuntime().availableProcessors())) {
        run(workflow, action.equals("compute"));
      }
    }
  }

  private void run(Workflow workflow, boolean compute) {
    Path open = Path.of(gmsh.text("General.FileName")).toAbsolutePath();
    Optional<Path> file = findCase(open);
    CaseDocument document = file.map(CaseDocument::read).orElseGet(() -> template(open, workflow));
    Path geometry = document.settings().mesh().file().toAbsolutePath().normalize();
    if (!geometry.equals(open.normalize()) && Mesher.isGeometry(geometry)) {
      gmsh.send(Connection.OPEN_PROJECT, geometry.toString());
    }
    Panel panel = new Panel(gmsh, document, file.orElse(open).toString());
    if (compute) {
      panel.clearResults();
    }
    panel.exchangeSettings();
    Mesh mesh = workflow.mesh(panel.document().settings().withPanel(panel.geometryValues()));
    panel.exchangeConditions(mesh);
    Settings settings = panel.document().settings();
    Path out = settings.folder().resolve("results");
    removeViews(BoundaryViews.GROUP);
    if (compute) {
      removeViews(PosFile.GROUP);
      Workflow.Finished finished = workflow.solve(settings.withFormat("pos"), mesh, out);
      Report.opening(finished.outcome()).ifPresent(monitor::report);
      Report.results(finished.outcome()).forEach(table -> monitor.report(table.text()));
      Report.totals(finished.outcome()).forEach(monitor::report);
      ResultEntries.show(gmsh, finished.outcome().solved());
      merge(finished.files());
    } else {
      merge(workflow.preview(settings, mesh, out));
    }
    // The views are in the scaled unit, and the geometry in the window is not.
    double back = 1 / settings.mesh().meshing().scale();
    if (back != 1) {
      forViews(
          compute ? PosFile.GROUP : BoundaryViews.GROUP,
          "VIEW.TransformXX = BACK; VIEW.TransformYY = BACK; VIEW.TransformZZ = BACK;"
              .replace("BACK", "" + back));
    }
  }

  /**
   * The case that was opened; or else the one named like the open geometry; or else the only one
   * beside it that uses it.
   */
  private Optional<Path> findCase(Path open) {
    Path named = Path.of(gmsh.text(gmsh.client + "/Model name")).toAbsolutePath();
    File[] beside =
        open.resolveSibling(".").toFile().listFiles((folder, name) -> name.endsWith(".toml"));
    List<Path> users =
        Arrays.stream(beside == null ? new File[0] : beside)
            .map(other -> other.toPath().normalize())
            .filter(other -> uses(other, open))
            .sorted()
            .toList();
    Optional<Path> found =
        Stream.of(named, open.resolveSibling(Text.stem(open) + ".toml"))
            .filter(path -> Text.extension(path).equals("toml") && Files.isRegularFile(path))
            .findFirst();
    if (found.isEmpty() && users.size() > 1) {
      throw new InputException(
          "several cases use %s: %s. Open the one that you mean with File > Open."
              .formatted(open, users.stream().map(Path::getFileName).toList()));
    }
    return found.or(() -> users.stream().findFirst());
  }

  private static boolean uses(Path file, Path geometry) {
    return new InputErrors()
        .attempt(
            () ->
                CaseDocument.read(file)
                    .text("mesh.file")
                    .map(name -> file.resolveSibling(name).normalize()))
        .flatMap(path -> path)
        .filter(geometry.normalize()::equals)
        .isPresent();
  }

  private CaseDocument template(Path open, Workflow workflow) {
    if (!Files.isRegularFile(open)) {
      throw new InputException("nothing is open. Open a case file or a geometry with File > Open.");
    }
    monitor.report(
        open.getFileName()
            + " has no case file, so this is a first guess. 'qtdg init' writes one.");
    return CaseDocument.parse(
        CaseTemplate.of(open, Optional.empty(), workflow).text(),
        open.resolveSibling(Text.stem(open) + ".toml"));
  }

  private void removeViews(String group) {
    forViews(group, "Delete VIEW;");
  }

  /** Runs commands on each view of a group, for which VIEW stands, from the last to the first. */
  private void forViews(String group, String commands) {
    gmsh.send(
        Connection.PARSE_STRING,
        ("qtdg_n = PostProcessing.NbViews;\nFor qtdg_k In {1 : qtdg_n}\nIf (!StrCmp(VIEW.Group, \""
                + group
                + "\"))\n"
                + commands
                + "\nEndIf\nEndFor\n")
            .replace("VIEW", "View[qtdg_n - qtdg_k]"));
  }

  private void merge(List<Path> files) {
    files.stream()
        .filter(file -> Text.extension(file).equals("pos"))
        .forEach(file -> gmsh.send(Connection.MERGE_FILE, file.toAbsolutePath().toString()));
  }
}
