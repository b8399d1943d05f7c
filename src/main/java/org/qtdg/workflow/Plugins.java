package org.qtdg.workflow;

import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qtdg.api.Extension;
import org.qtdg.api.LinearSolver;
import org.qtdg.api.MeshImporter;
import org.qtdg.api.ResultWriter;
import org.qtdg.base.InputErrors;
import org.qtdg.base.InputException;
import org.qtdg.base.InstallationException;
import org.qtdg.base.Place;
import org.qtdg.base.Spelling;
import org.qtdg.base.Text;
import org.qtdg.casefile.Settings;
import org.qtdg.reader.MeshFormats;
import org.qtdg.solve.SolverChoice;

/** The extensions on the class path and in the jars on the plugin path, by name. */
public record Plugins(
    Map<String, MeshImporter> importers,
    Map<String, LinearSolver> solvers,
    Map<String, ResultWriter> writers) {
  /** The environment variable that lists jars, or folders of jars, as PATH does. */
  public static final String PATH = "QTDG_PLUGIN_PATH";

  private static @Nullable Plugins installed;

  public static synchronized Plugins installed() {
    if (installed == null) {
      ClassLoader loader = loader(Objects.requireNonNullElse(System.getenv(PATH), ""));
      installed =
          new Plugins(
              find(MeshImporter.class, loader),
              find(LinearSolver.class, loader),
              find(ResultWriter.class, loader));
    }
    return installed;
  }

  private static ClassLoader loader(String path) {
    List<URL> jars = new ArrayList<>();
    for (String entry : path.split(File.pathSeparator, -1)) {
      File place = new File(entry);
      File[] inside = place.listFiles((folder, name) -> name.endsWith(".jar"));
      try {
        for (File jar :
            entry.isEmpty()
                ? List.<File>of()
                : inside == null ? List.of(place) : Arrays.stream(inside).sorted().toList()) {
          // A class loader would pass over a broken jar in silence.
          new java.util.jar.JarFile(jar).close();
          jars.add(jar.toURI().toURL());
        }
      } catch (IOException e) {
        throw new InstallationException(
            "%s lists %s, which is neither a jar nor a folder of jars (%s). Mend or remove that entry."
                .formatted(PATH, entry, e.getMessage()));
      }
    }
    return jars.isEmpty()
        ? Plugins.class.getClassLoader()
        : new URLClassLoader(jars.toArray(URL[]::new), Plugins.class.getClassLoader());
  }

  private static <T extends Extension> Map<String, T> find(Class<T> point, ClassLoader loader) {
    Map<String, T> found = new LinkedHashMap<>();
    try {
      for (T extension : ServiceLoader.load(point, loader)) {
        T earlier = found.put(extension.name(), extension);
        if (earlier != null) {
          throw new InstallationException(
              "two plugins are called '%s': in %s and in %s. Remove one from %s."
                  .formatted(extension.name(), origin(earlier), origin(extension), PATH));
        }
      }
    } catch (ServiceConfigurationError | LinkageError e) {
      throw new InstallationException(
          "a plugin cannot be loaded: %s. Rebuild it for this qtdg, or remove it from %s."
              .formatted(e.getMessage(), PATH));
    }
    return found;
  }

  /** The jar that an extension came from, or "built in". */
  public static String origin(Extension extension) {
    return extension.getClass().getPackageName().equals(Plugins.class.getPackageName())
        ? "built in"
        : new File(
                extension.getClass().getProtectionDomain().getCodeSource().getLocation().getPath())
            .getName();
  }

  /** The importer for a file. A plugin takes precedence over qtdg's own. */
  MeshImporter importer(Path file) {
    String extension = Text.extension(file);
    return importers.values().stream()
        .filter(importer -> importer.extensions().contains(extension))
        .reduce((first, later) -> later)
        .orElseThrow(() -> MeshFormats.unread(file).orElseGet(() -> unknownKind(file)));
  }

  /**
   * The error for an unknown extension. It suggests none, since a similar one is another format.
   */
  private InputException unknownKind(Path file) {
    return new InputException(
        file
            + ": the kind of file is not known. Convert it to one of the known extensions: "
            + importers.values().stream()
                .flatMap(importer -> importer.extensions().stream())
                .distinct()
                .sorted()
                .collect(Collectors.joining(", "))
            + ".");
  }

  /** Refuses the names of a solver and of formats that nothing provides. */
  void require(Settings settings) {
    InputErrors mistakes = new InputErrors();
    List<String> kinds =
        Stream.concat(
                Stream.of(SolverChoice.AUTO, Settings.SolverSettings.PETSC),
                solvers.keySet().stream())
            .toList();
    requireKnown("solver", settings.solver().kind(), kinds, settings.solver().place(), mistakes);
    for (String format : settings.output().formats()) {
      requireKnown("format", format, writers.keySet(), settings.output().place(), mistakes);
    }
    mistakes.throwIfAny();
  }

  private static void requireKnown(
      String kind, String name, Collection<String> known, Place place, InputErrors mistakes) {
    if (!known.contains(name)) {
      String advice = Spelling.advice(name, known, kind + "s");
      mistakes.add(place, "unknown " + kind + " " + Text.excerpt(name) + ". " + advice);
    }
  }
}
