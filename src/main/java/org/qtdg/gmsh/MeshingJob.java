package org.qtdg.gmsh;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Properties;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * The task of a {@link MeshingWorker}. It is passed in a file, since a command line cannot carry
 * every path in every locale. The worker's verdict starts with one of the constants here.
 *
 * @param folder the scratch folder that holds this job, the mesh and the worker's verdict
 * @param curving whether to save a second mesh, with curved cells
 * @param maxCells how many cells the parent process could hold
 */
record MeshingJob(
    Path folder,
    String input,
    double size,
    int order,
    CurvingPolicy curving,
    int refine,
    double maxCells,
    Map<String, Double> define,
    Map<String, Double> panel,
    double scale,
    boolean join,
    OptionalDouble glue) {
  /** Followed by a line for each warning: the name of its code, a space, and its message. */
  static final String DONE = "done ";

  /** Followed by the cause and the fix. */
  static final String NO_LIBRARY = "no library ";

  /** Followed by a name that the geometry does not let the user define. */
  static final String UNDEFINED = "undefined ";

  /** Followed by why the case's mesh.size or mesh.refine cannot be had, and the fix. */
  static final String TOO_FINE = "too fine ";

  /** Followed by what is wrong with the file, and the fix. */
  static final String ERROR = "error ";

  private static final String DEFINE = "define.";
  private static final String PANEL = "panel.";

  Path mesh() {
    return folder.resolve("out.msh");
  }

  /** Exists from the moment that the worker begins to curve the mesh. */
  Path curvedDraft() {
    return folder.resolve("draft.msh");
  }

  /** Exists once the curved mesh is whole. */
  Path curvedMesh() {
    return folder.resolve("curved.msh");
  }

  Path verdict() {
    return folder.resolve("verdict");
  }

  void save() throws IOException {
    Properties job = new Properties();
    job.setProperty("input", input);
    job.setProperty("size", Double.toString(size));
    job.setProperty("order", Integer.toString(order));
    job.setProperty("curving", curving.name());
    job.setProperty("refine", Integer.toString(refine));
    job.setProperty("maxCells", Double.toString(maxCells));
    job.setProperty("scale", Double.toString(scale));
    job.setProperty("join", Boolean.toString(join));
    glue.ifPresent(gap -> job.setProperty("glue", Double.toString(gap)));
    define.forEach((name, value) -> job.setProperty(DEFINE + name, value.toString()));
    panel.forEach((name, value) -> job.setProperty(PANEL + name, value.toString()));
    try (OutputStream out = Files.newOutputStream(folder.resolve("job"))) {
      job.store(out, null);
    }
  }

  static MeshingJob load(Path folder) throws IOException {
    Properties job = new Properties();
    try (InputStream in = Files.newInputStream(folder.resolve("job"))) {
      job.load(in);
    }
    return new MeshingJob(
        folder,
        job.getProperty("input", ""),
        Double.parseDouble(job.getProperty("size")),
        Integer.parseInt(job.getProperty("order")),
        CurvingPolicy.valueOf(job.getProperty("curving")),
        Integer.parseInt(job.getProperty("refine")),
        Double.parseDouble(job.getProperty("maxCells")),
        numbers(job, DEFINE),
        numbers(job, PANEL),
        Double.parseDouble(job.getProperty("scale")),
        Boolean.parseBoolean(job.getProperty("join")),
        Stream.ofNullable(job.getProperty("glue")).mapToDouble(Double::parseDouble).findFirst());
  }

  private static Map<String, Double> numbers(Properties job, String prefix) {
    Map<String, Double> numbers = new TreeMap<>();
    job.stringPropertyNames().stream()
        .filter(key -> key.startsWith(prefix))
        .forEach(
            key ->
                numbers.put(key.substring(prefix.length()), Double.valueOf(job.getProperty(key))));
    return numbers;
  }
}
