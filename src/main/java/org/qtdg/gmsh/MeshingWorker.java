package org.qtdg.gmsh;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.qtdg.base.InstallationException;
import org.qtdg.base.WarningCode;
import org.qtdg.geometry.Embedding;
import org.qtdg.geometry.Points;

/** The main class of the JVM that runs Gmsh. It writes a verdict, unless Gmsh ends it. */
final class MeshingWorker {
  private static final int MAX_MESSAGES = 3;

  /** The last try at a CAD file has cells so many times smaller than usual. */
  private static final int MAX_DIVISOR = 2;

  /**
   * Edges within this share of the part's size are sewn, which allows for seven digits in a file.
   */
  private static final double SEAM = 1e-6;

  /** What each value of Mesh.HighOrderOptimize stands for. */
  private static final Map<Integer, List<String>> OPTIMISERS =
      Map.of(
          1, List.of("HighOrder"),
          2, List.of("HighOrderElastic", "HighOrder"),
          3, List.of("HighOrderElastic"),
          4, List.of("HighOrderFastCurving"));

  private final MeshingJob job;
  private final GmshLibrary gmsh;
  private final Optional<GeoScript> script;

  /** Messages that Gmsh's log does not hold, or holds no longer. */
  private final List<String> earlierMessages = new ArrayList<>();

  /** The parts, if the file is from CAD. */
  private Optional<Assembly> assembly = Optional.empty();

  /** The warnings on parts that overlap or almost touch. */
  private final List<String> misfits = new ArrayList<>();

  private boolean reading = true;

  private MeshingWorker(MeshingJob job) {
    this.job = job;
    script = Optional.of(Path.of(job.input())).filter(Mesher::isScript).map(GeoScript::new);
    List<String> options = new ArrayList<>();
    job.define()
        .forEach((name, value) -> options.addAll(List.of("-setnumber", name, value.toString())));
    gmsh = new GmshLibrary(options);
  }

  /** Takes the folder of the job. */
  public static void main(String[] arguments) throws IOException {
    endWithParent();
    MeshingJob job = MeshingJob.load(Path.of(arguments[0]));
    try {
      MeshingWorker worker = new MeshingWorker(job);
      String verdict = worker.run();
      // The verdict comes first, so that the plain mesh outlives a crash in curving.
      Files.writeString(job.verdict(), verdict);
      if (verdict.startsWith(MeshingJob.DONE)) {
        worker.curve();
      }
    } catch (InstallationException e) {
      Files.writeString(job.verdict(), MeshingJob.NO_LIBRARY + e.getMessage());
    } catch (UnsatisfiedLinkError e) {
      Files.writeString(
          job.verdict(),
          MeshingJob.NO_LIBRARY
              + "this one lacks a function ("
              + e.getMessage()
              + "). Set QTDG_GMSH_LIBRARY to that of Gmsh 4.8 or later.");
    }
    Runtime.getRuntime().halt(0);
  }

  /** Saves the same mesh again with curved cells, if the geometry calls for them. */
  private void curve() throws IOException {
    int order = job.curving().order(gmsh);
    if (order > 1) {
      Files.createFile(job.curvedDraft());
      try {
        if (gmsh.entities(gmsh.dimension()).stream()
            .anyMatch(tag -> gmsh.type(gmsh.dimension(), tag).startsWith("Partition"))) {
          // The pieces of a partition do not know the geometry.
          step("gmshModelMeshUnpartition");
        }
        setOrder(order);
        write(job.curvedDraft());
      } catch (GmshLibrary.Failure failure) {
        return;
      }
      Files.move(job.curvedDraft(), job.curvedMesh());
    }
  }

  /** Halts this JVM once its parent is gone, even if the parent was killed. */
  private static void endWithParent() {
    Optional<ProcessHandle> parent = ProcessHandle.current().parent();
    Thread watch =
        new Thread(
            () -> {
              while (parent.map(ProcessHandle::isAlive).orElse(true)) {
                java.util.concurrent.locks.LockSupport.parkNanos(200_000_000);
              }
              Runtime.getRuntime().halt(1);
            });
    watch.setDaemon(true);
    watch.start();
  }

  private String run() throws IOException {
    try {
      job.panel()
          .forEach(
              (name, value) -> gmsh.call("gmshOnelabSetNumber", name, new double[] {value}, 1L));
      open();
      sewSkin();
      for (Map.Entry<String, Double> define : job.define().entrySet()) {
        if (!keepsValue(define.getKey(), define.getValue())) {
          return MeshingJob.UNDEFINED + define.getKey();
        }
      }
      return mesh();
    } catch (GmshLibrary.Failure failure) {
      return MeshingJob.ERROR
          + FailureDiagnosis.ofErrors(cause(failure), Path.of(job.input()), reading)
          + misfits.stream().map(text -> " Note that " + text).collect(Collectors.joining());
    }
  }

  private String cause(GmshLibrary.Failure failure) {
    String errors = firstFew(log().errors());
    return errors.isEmpty() ? String.valueOf(failure.getMessage()) : errors;
  }

  private void open() {
    gmsh.call("gmshOpen", job.input());
    if (gmsh.get("General.Verbosity") < 1) {
      // The script has turned the log off, but Gmsh still knows its last error.
      Optional.of(gmsh.text("gmshLoggerGetLastError"))
          .filter(error -> !error.isEmpty())
          .ifPresent(error -> earlierMessages.add("Error: " + error));
    }
    gmsh.logEverything();
    requireNoErrors("gmshOpen");
  }

  /** Makes a solid of a CAD file that holds only its faces, as IGES files often do. */
  private void sewSkin() {
    if (Mesher.isCad(Path.of(job.input()))
        && gmsh.dimension() == 2
        && Embedding.fit(
                2,
                Points.join(
                    gmsh.entities(2).stream().map(face -> gmsh.sample(2, face, 3)).toList()))
            .isEmpty()) {
      double tolerance = gmsh.get("Geometry.Tolerance");
      gmsh.set("Geometry.Tolerance", SEAM * gmsh.extents()[2]);
      gmsh.set("Geometry.OCCSewFaces", 1);
      gmsh.set("Geometry.OCCMakeSolids", 1);
      gmsh.call("gmshClear");
      open();
      gmsh.set("Geometry.Tolerance", tolerance);
    }
  }

  /** Whether the geometry left a constant as it was given, rather than assigning it. */
  private boolean keepsValue(String name, double value) throws IOException {
    Path question =
        Files.writeString(
            job.folder().resolve("ask.geo"), "Printf(\"qtdg %.17g\", " + name + ");\n");
    step("gmshMerge", question.toString());
    List<String> answers =
        gmsh.log().stream().filter(line -> line.contains("qtdg ") && !line.contains("'")).toList();
    String last = answers.get(answers.size() - 1);
    return Double.parseDouble(last.substring(last.lastIndexOf(' ') + 1)) == value;
  }

  private String mesh() throws IOException {
    int dimension = gmsh.dimension();
    reading = false;
    if (dimension < 1 && Mesher.isGeometry(Path.of(job.input()))) {
      return MeshingJob.ERROR
          + "it defines no curve, surface or volume, so there are no cells. If it is a part of another geometry, give that one.";
    }
    if (dimension > 1 && Mesher.isCad(Path.of(job.input()))) {
      try {
        assemble();
      } catch (GmshLibrary.Failure failure) {
        return MeshingJob.ERROR
            + "its parts could not be joined ("
            + cause(failure)
            + "). Mend them in the CAD program, or set mesh.join = false"
            + (job.glue().isPresent() ? "." : " and mesh.glue = true.");
      }
    }
    job.curving().limitSizes(gmsh, job.size() > 0);
    CellBudget budget = new CellBudget(gmsh, job);
    if (job.size() > 0 && dimension > 0) {
      Optional<String> refusal = meshAtSize(dimension, budget);
      if (refusal.isPresent()) {
        return MeshingJob.TOO_FINE + refusal.get();
      }
    } else if (dimension > 0 && !gmsh.hasElements(dimension, -1)) {
      // A script may mesh, and then refine or partition, by itself.
      generate(dimension);
    }
    if (assembly.isPresent() && job.join() && dimension == 3) {
      earlierMessages.addAll(gmsh.log());
      GapSearch.warning(gmsh, assembly.get().parts(), job).ifPresent(misfits::add);
      // Gmsh logs an error for each point that it cannot project.
      gmsh.clearLog();
    }
    Optional<String> refusal = budget.refinementRefusal(dimension);
    if (refusal.isPresent()) {
      return MeshingJob.TOO_FINE + refusal.get();
    }
    for (int time = 0; time < job.refine(); time++) {
      step("gmshModelMeshRefine");
    }
    // Refining drops the order that the geometry asked for.
    setOrder(
        job.order() > 0 || job.refine() == 0 ? job.order() : (int) gmsh.get("Mesh.ElementOrder"));
    String warnings = warnings();
    dropUngrouped(dimension);
    // A face in no group is saved too, so that it can be picked by its number.
    gmsh.set("Mesh.SaveAll", 1);
    gmsh.set("Mesh.MshFileVersion", 4.1);
    gmsh.set("Mesh.Binary", 1);
    gmsh.set("Mesh.PartitionSplitMeshFiles", 0);
    write(job.mesh());
    return MeshingJob.DONE + warnings;
  }

  /** Once any cells are in a group, those that are in none are no part of the domain. */
  private void dropUngrouped(int dimension) {
    if (dimension > 0 && gmsh.hasGroups(dimension)) {
      for (int tag : gmsh.entities(dimension)) {
        if (!gmsh.isInAGroup(dimension, tag)
            && gmsh.hasElements(dimension, tag)
            && !gmsh.type(dimension, tag).startsWith("Ghost")) {
          gmsh.call("gmshModelRemoveEntities", new int[] {dimension, tag}, 2L, 0);
        }
      }
    }
  }

  /** Meshes with the case's size, or gives the reason why not. */
  private Optional<String> meshAtSize(int dimension, CellBudget budget) {
    earlierMessages.addAll(gmsh.log());
    Optional<String> refusal = budget.sizeRefusal(dimension);
    gmsh.clearLog();
    if (refusal.isPresent()) {
      return refusal;
    }
    gmsh.set("Mesh.MeshSizeMax", job.size());
    if (script.filter(GeoScript::cracks).isPresent()) {
      // A crack is cut into an existing mesh, so the script must run again.
      gmsh.call("gmshClear");
      open();
      return gmsh.get("Mesh.MeshSizeMax") == job.size()
          ? Optional.empty()
          : Optional.of(
              "meshes itself for Plugin(Crack), with its own Mesh.MeshSizeMax, so mesh.size would be lost. Remove one of the two.");
    }
    if (dimension > 1 && gmsh.hasElements(1, -1)) {
      // Gmsh would keep the mesh that the curves and surfaces have.
      step("gmshModelMeshGenerate", 1);
    }
    generate(dimension);
    return Optional.empty();
  }

  /** Names the parts of a CAD file, and joins them if the case asks for that. */
  private void assemble() throws IOException {
    Assembly parts = Assembly.of(gmsh, Path.of(job.input()));
    if (job.join() && parts.parts().size() > 1) {
      parts = parts.joined(gmsh, job.scale());
      requireNoErrors("gmshModelOccFragment");
      parts.overlapWarning().ifPresent(misfits::add);
    }
    step(
        "gmshMerge",
        Files.writeString(job.folder().resolve("parts.geo"), parts.groups()).toString());
    assembly = Optional.of(parts);
  }

  /** Meshes. A CAD file gets further tries, since coarse facets of its curved faces may cross. */
  private void generate(int dimension) {
    Optional<CadSizes> sizes = assembly.map(parts -> new CadSizes(gmsh, parts));
    for (int divisor = 1; ; divisor *= 2) {
      try {
        if (divisor == 1 && job.size() == 0) {
          sizes.ifPresent(CadSizes::choose);
        }
        step("gmshModelMeshGenerate", dimension);
        return;
      } catch (GmshLibrary.Failure failure) {
        if (sizes.isEmpty() || divisor > MAX_DIVISOR) {
          throw failure;
        }
        gmsh.clearLog();
        sizes.get().shrink(divisor);
      }
    }
  }

  private void write(Path file) throws IOException {
    step("gmshWrite", file.toString());
    Files.writeString(file, assembly.map(Assembly::sections).orElse(""), StandardOpenOption.APPEND);
  }

  private String warnings() {
    GmshLog log = log();
    List<String> lines = new ArrayList<>();
    OmissionCheck.of(script, gmsh, log)
        .forEach(text -> lines.add(WarningCode.INCOMPLETE_MESH.name() + " " + text));
    misfits.forEach(text -> lines.add(WarningCode.UNMERGED_INTERFACE.name() + " " + text));
    String ignored = firstFew(log.ignoredOptions());
    if (!ignored.isEmpty()) {
      lines.add(
          WarningCode.UNUSED_OPTION.name()
              + " Gmsh reports: "
              + ignored
              + ". The mesh is made without that. Check the spelling, or remove the option.");
    }
    return lines.stream()
        .map(line -> line.replaceAll("\\R", " "))
        .collect(Collectors.joining("\n"));
  }

  private void setOrder(int order) {
    if (order > 0) {
      step("gmshModelMeshSetOrder", order);
      // Gmsh heeds this option only for the order that it meshes at.
      int option = order > 1 ? (int) gmsh.get("Mesh.HighOrderOptimize") : 0;
      for (String method : OPTIMISERS.getOrDefault(option, List.of())) {
        step("gmshModelMeshOptimize", method, 0, 1, new int[1], 0L);
      }
    }
  }

  /** Calls Gmsh, and fails if it logs an error, since it continues after many of them. */
  private void step(String function, Object... arguments) {
    gmsh.call(function, arguments);
    requireNoErrors(function);
  }

  private void requireNoErrors(String function) {
    if (!log().errors().isEmpty()) {
      throw new GmshLibrary.Failure(function);
    }
  }

  private GmshLog log() {
    return new GmshLog(
        Stream.concat(earlierMessages.stream(), gmsh.log().stream()).toList(),
        option -> script.filter(text -> text.onlySets(option)).isPresent());
  }

  private static String firstFew(List<String> messages) {
    return messages.stream().limit(MAX_MESSAGES).collect(Collectors.joining("; "));
  }
}
