package org.qtdg.gmsh;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.qtdg.base.ChildProcess;
import org.qtdg.base.InputException;
import org.qtdg.base.InstallationException;
import org.qtdg.base.Place;
import org.qtdg.base.Progress;
import org.qtdg.base.Spelling;
import org.qtdg.base.TemporaryFolder;
import org.qtdg.base.Text;
import org.qtdg.base.Warning;
import org.qtdg.base.WarningCode;
import org.qtdg.reader.MshReader;

/** Turns a geometry or a foreign mesh into MSH 4.1, by running Gmsh in a child JVM. */
public final class Mesher {
  private static final Set<String> SCRIPTS = Set.of("geo", "geo_unrolled");
  private static final Set<String> SHAPES = Set.of("step", "stp", "iges", "igs", "brep", "rle");

  /**
   * These are the mesh file extensions that every build of Gmsh from 4.8 on knows. Gmsh runs a file
   * with an unknown extension as a script.
   */
  private static final Set<String> MESHES =
      Set.of(
          "msh", "unv", "med", "mmed", "rmed", "mesh", "bdf", "nas", "vtk", "stl", "diff", "p3d",
          "ply", "ply2", "wrl", "vrml");

  /**
   * The bytes of one mesh at two orders.
   *
   * @param curved unchecked, so its cells may be tangled
   * @param curvingFailed whether curved cells were called for, but Gmsh made none
   */
  public record MeshBytes(byte[] plain, Optional<byte[]> curved, boolean curvingFailed) {}

  private Mesher() {}

  /** The extensions of the files that Gmsh meshes or converts, in lower case. */
  public static Set<String> extensions() {
    return Stream.of(SCRIPTS, SHAPES, MESHES)
        .flatMap(Set::stream)
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** Whether the file is a geometry that must be meshed, rather than a mesh. */
  public static boolean isGeometry(Path file) {
    return isScript(file) || isCad(file);
  }

  /** Whether the file is STEP, IGES or BREP. */
  public static boolean isCad(Path file) {
    return SHAPES.contains(Text.extension(file));
  }

  /** Whether the file is a script that cuts its own mesh open along a physical group. */
  public static boolean cracks(Path file) {
    return isScript(file) && Files.isRegularFile(file) && new GeoScript(file).cracks();
  }

  /** The file itself, and those that it may read if it is a script. */
  public static List<Path> inputs(Path file) {
    return isScript(file) && Files.isRegularFile(file)
        ? new GeoScript(file).inputs()
        : List.of(file);
  }

  static boolean isScript(Path file) {
    return SCRIPTS.contains(Text.extension(file));
  }

  /** Returns the bytes of the MSH 4.1 file. {@code progress} may cancel by throwing. */
  public static byte[] mesh(Path file, Meshing meshing, Progress progress, Consumer<Warning> warn) {
    return mesh(file, meshing, CurvingPolicy.NONE, progress, warn).plain();
  }

  /**
   * The mesh as the settings and the geometry ask for it, and also curved if that is called for.
   */
  public static MeshBytes mesh(
      Path file,
      Meshing meshing,
      CurvingPolicy curving,
      Progress progress,
      Consumer<Warning> warn) {
    boolean chosen =
        curving == CurvingPolicy.DEFAULT && isScript(file) && new GeoScript(file).choosesOrder();
    try (TemporaryFolder folder = new TemporaryFolder()) {
      Map<Path, Path> originals = new HashMap<>();
      Path input = prepare(file, meshing, folder.path(), originals);
      MeshingJob job =
          new MeshingJob(
              folder.path(),
              input.toString(),
              meshing.size(),
              meshing.order(),
              chosen ? CurvingPolicy.NONE : curving,
              isGeometry(file) ? meshing.refine() : 0,
              CellBudget.capacity(),
              meshing.define(),
              meshing.panel(),
              meshing.scale(),
              meshing.join(),
              meshing.glue());
      job.save();
      Path log = folder.path().resolve("log");
      Path crash = folder.path().resolve("crash");
      ProcessBuilder worker =
          ChildProcess.java(
              List.of("-Xmx256m", "-XX:ErrorFile=" + crash, "-XX:-CreateCoredumpOnCrash"),
              List.of(),
              MeshingWorker.class,
              List.of(folder.path().toString()));
      int status =
          ChildProcess.run(worker.redirectErrorStream(true).redirectOutput(log.toFile()), progress);
      String verdict = Files.exists(job.verdict()) ? Text.read(job.verdict()) : "";
      if (verdict.startsWith(MeshingJob.DONE)) {
        for (String line : verdict.substring(MeshingJob.DONE.length()).lines().toList()) {
          String[] parts = line.split(" ", 2);
          warn.accept(WarningCode.valueOf(parts[0]).warning(file + ": " + parts[1]));
        }
        return new MeshBytes(
            Text.bytes(job.mesh()),
            Optional.of(job.curvedMesh()).filter(Files::exists).map(Text::bytes),
            Files.exists(job.curvedDraft()));
      }
      for (Map.Entry<Path, Path> copy : originals.entrySet()) {
        verdict = verdict.replace(copy.getKey().toString(), copy.getValue().toString());
      }
      verdict =
          verdict.isEmpty()
              ? MeshingJob.ERROR + FailureDiagnosis.ofExit(status, crash, log)
              : verdict;
      throw failure(file, meshing.place(), verdict);
    } catch (IOException e) {
      throw InputException.cannot("write to", Path.of(System.getProperty("java.io.tmpdir")), e);
    }
  }

  private static Path prepare(Path file, Meshing meshing, Path folder, Map<Path, Path> originals)
      throws IOException {
    Place place = meshing.place();
    if (isScript(file)) {
      GeoScript script = new GeoScript(file);
      for (String name : meshing.define().keySet()) {
        if (!name.matches("[A-Za-z_]\\w*")
            || !script.words().map(words -> words.contains(name)).orElse(true)) {
          throw place.mistake(
              file
                  + " has no constant "
                  + Text.excerpt(name)
                  + " to define. "
                  + Spelling.advice(name, script.constants(), "constants"));
        }
      }
      return script.runnable(folder, originals);
    }
    if (!meshing.define().isEmpty()) {
      throw place.mistake(
          "only a .geo has constants to define, and " + file + " is not one. Remove mesh.define.");
    }
    // Gmsh gets a copy, because it would run a NAME.opt that lies beside the file.
    byte[] bytes = Text.bytes(file);
    String extension =
        MshReader.EXTENSIONS.contains(Text.extension(file)) ? "msh" : Text.extension(file);
    Path copy =
        Files.write(
            folder.resolve("input." + extension),
            extension.equals("msh") ? MshReader.forGmsh(file.toString(), bytes) : bytes);
    originals.put(copy, file);
    return copy;
  }

  private static RuntimeException failure(Path file, Place place, String verdict) {
    if (verdict.startsWith(MeshingJob.NO_LIBRARY)) {
      return new InstallationException(
          "Gmsh's library is needed for "
              + file
              + ", but "
              + verdict.substring(MeshingJob.NO_LIBRARY.length())
              + " A .msh of version 2.2 or 4.1 solves without it.");
    }
    if (verdict.startsWith(MeshingJob.UNDEFINED)) {
      String name = verdict.substring(MeshingJob.UNDEFINED.length());
      return place.mistake(
          file
              + " assigns '"
              + name
              + "' itself, so the value given here would be lost. Write DefineConstant[ "
              + name
              + " = ... ]; there.");
    }
    if (verdict.startsWith(MeshingJob.TOO_FINE)) {
      return place.mistake(file + " " + verdict.substring(MeshingJob.TOO_FINE.length()));
    }
    return new InputException(file + ": " + verdict.substring(MeshingJob.ERROR.length()));
  }
}
