package org.qtdg;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.qtdg.api.Monitor;
import org.qtdg.api.Result;
import org.qtdg.base.InputException;
import org.qtdg.base.SolverException;
import org.qtdg.base.Text;
import org.qtdg.casefile.CaseDocument;
import org.qtdg.casefile.Keys;
import org.qtdg.casefile.Settings;
import org.qtdg.mesh.Mesh;
import org.qtdg.workflow.Workflow;

/**
 * A problem to solve: loaded from a case file, or built in code. It is immutable, and each change
 * gives a new case. Cases that derive from one another share their mesh for as long as its settings
 * are the same, so a sweep meshes once.
 *
 * <p>Nothing here prints or exits. Mistakes surface when the case is solved, as an {@link
 * InputException}; a {@link SolverException} means that there is no trustworthy answer. Strings are
 * expressions, as in a case file.
 */
public final class Case {
  private static final String SOURCE = "set in code";

  private record CachedMesh(String key, Mesh mesh) {}

  private final CaseDocument document;
  private final AtomicReference<@Nullable CachedMesh> latest;
  private final Monitor monitor;
  private final int threads;

  private Case(
      CaseDocument document,
      AtomicReference<@Nullable CachedMesh> latest,
      Monitor monitor,
      int threads) {
    this.document = document;
    this.latest = latest;
    this.monitor = monitor;
    this.threads = threads;
  }

  private Case(CaseDocument document) {
    this(
        document,
        new AtomicReference<>(),
        Monitor.SILENT,
        Runtime.getRuntime().availableProcessors());
  }

  /** Reads a case file. */
  public static Case load(Path file) {
    return new Case(CaseDocument.read(file));
  }

  /** Starts a case on a geometry or a mesh. */
  public static Case on(Path mesh) {
    return new Case(CaseDocument.empty(Text.stem(mesh)))
        .set("mesh.file", Keys.string(mesh.toString()));
  }

  /**
   * Sets any key of the case file, as {@code --set} does: to a TOML value, or else to a bare
   * string.
   */
  public Case set(String key, String value) {
    return new Case(document.set(key, value, SOURCE), latest, monitor, threads);
  }

  /** Sets any key of the case file to a number. */
  public Case set(String key, double value) {
    return set(key, Double.toString(value));
  }

  /** Sets a named constant that expressions use. */
  public Case parameter(String name, double value) {
    return set("parameters." + Keys.quote(name), value);
  }

  /** Sets a scalar K. */
  public Case diffusion(String k) {
    return set("equation.diffusion", Keys.string(k));
  }

  /** Sets beta, with a component for each axis. */
  public Case velocity(String... beta) {
    return set(
        "equation.velocity",
        Arrays.stream(beta).map(Keys::string).collect(Collectors.joining(", ", "[", "]")));
  }

  /** Sets sigma. */
  public Case reaction(String sigma) {
    return set("equation.reaction", Keys.string(sigma));
  }

  /** Sets f. */
  public Case source(String f) {
    return set("equation.source", Keys.string(f));
  }

  /** Sets the capacity c, in the term c du/dt of a transient case. */
  public Case capacity(String c) {
    return set("equation.capacity", Keys.string(c));
  }

  /** Sets u at the start of a transient case, or where a steady iteration starts. */
  public Case initial(String u) {
    return set("equation.initial", Keys.string(u));
  }

  /** Makes the case transient, and sets the time at which it ends. */
  public Case endTime(double time) {
    return set("time.end", time);
  }

  /** Stops a transient case sooner, at a condition such as {@code "probes.core < 500"}. */
  public Case until(String condition) {
    return set("time.until", Keys.string(condition));
  }

  /** Gives u = g on a group, or with {@code "*"} on all faces that have no other condition. */
  public Case dirichlet(String group, String g) {
    return condition(group, "dirichlet", Keys.string(g));
  }

  /** Gives -K grad u . n = g on a group. */
  public Case neumann(String group, String g) {
    return condition(group, "neumann", Keys.string(g));
  }

  /** Gives -K grad u . n = coefficient (u - ambient) on a group. */
  public Case robin(String group, String coefficient, String ambient) {
    String table =
        "{ coefficient = %s, ambient = %s }"
            .formatted(Keys.string(coefficient), Keys.string(ambient));
    return condition(group, "robin", table);
  }

  /** Gives (-K grad u + beta u) . n = g on a group. */
  public Case totalFlux(String group, String g) {
    return condition(group, "total_flux", Keys.string(g));
  }

  private Case condition(String group, String kind, String value) {
    return set("boundary." + Keys.quote(group) + "." + kind, value);
  }

  /** Sets the polynomial degree. */
  public Case degree(int degree) {
    return set("method.degree", degree);
  }

  /** Sets a monitor, which follows each solve and may cancel it. */
  public Case monitor(Monitor listener) {
    return new Case(document, latest, listener, threads);
  }

  /** Sets the number of threads. The default is one for each core. */
  public Case threads(int count) {
    if (count < 1) {
      throw new IllegalArgumentException("a solve needs at least one thread, not " + count);
    }
    return new Case(document, latest, monitor, count);
  }

  /** Solves, and writes no file. */
  public Result solve() {
    return run(Optional.empty());
  }

  /** Solves, and writes the summary and the case's {@code output.formats} to a folder. */
  public Result solve(Path folder) {
    return run(Optional.of(folder));
  }

  private Result run(Optional<Path> folder) {
    Settings settings = document.settings();
    try (Workflow workflow = new Workflow(monitor, threads)) {
      CachedMesh meshed = latest.get();
      if (meshed == null || !meshed.key.equals(settings.meshKey())) {
        meshed = new CachedMesh(settings.meshKey(), workflow.mesh(settings));
        latest.set(meshed);
      }
      return new Result(
          folder.isPresent()
              ? workflow.solve(settings, meshed.mesh, folder.get()).outcome()
              : workflow.solve(settings, meshed.mesh));
    }
  }
}
