package org.qtdg.base;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Starts and supervises child JVMs, for native code that may crash. None outlives its parent. */
public final class ChildProcess {
  private ChildProcess() {}

  /**
   * A JVM that starts quickly and runs one of this program's classes, with more jars on its class
   * path.
   */
  public static ProcessBuilder java(
      List<String> options, List<Path> jars, Class<?> main, List<String> arguments) {
    List<String> command =
        new ArrayList<>(
            List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
    if (!inheritsCollector()) {
      command.add("-XX:+UseSerialGC");
    }
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:-UsePerfData", "-Xss64m"));
    // The usual reservations of 1.3 GB would count against ulimit -v.
    command.addAll(List.of("-XX:CompressedClassSpaceSize=64m", "-XX:ReservedCodeCacheSize=32m"));
    command.add("--enable-native-access=ALL-UNNAMED");
    String unpackTo = System.getProperty("jna.tmpdir");
    if (unpackTo != null) {
      command.add("-Djna.tmpdir=" + unpackTo);
    }
    command.addAll(options);
    command.addAll(
        List.of(
            "-cp",
            classPath(main)
                + jars.stream().map(jar -> File.pathSeparator + jar).collect(Collectors.joining()),
            main.getName()));
    command.addAll(arguments);
    ProcessBuilder builder = new ProcessBuilder(command);
    // Gmsh may be built with MPI, and would then take itself for one of this job's ranks.
    builder
        .environment()
        .keySet()
        .removeIf(
            name ->
                name.matches("(OMPI|PMIX|PMI|SLURM)_.*")
                    && !name.matches("OMPI_(ALLOW|MCA_(btl|pml|oob)).*"));
    return builder;
  }

  /** Whether the environment chooses a collector for every JVM, which then refuses a second. */
  private static boolean inheritsCollector() {
    return Stream.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS")
        .map(System::getenv)
        .anyMatch(
            options ->
                options != null
                    && options.matches("(?s).*\\+Use(Parallel|G1|Z|Shenandoah|Epsilon)GC.*"));
  }

  /** The class path of a class, which under a build tool is more than the JVM's own. */
  private static String classPath(Class<?> main) {
    StringJoiner path = new StringJoiner(File.pathSeparator);
    for (ClassLoader loader = main.getClassLoader(); loader != null; loader = loader.getParent()) {
      if (loader instanceof java.net.URLClassLoader urls) {
        for (java.net.URL url : urls.getURLs()) {
          if (url.getProtocol().equals("file")) {
            path.add(Path.of(java.net.URI.create(url.toString().replace(" ", "%20"))).toString());
          }
        }
      }
    }
    return path.add(System.getProperty("java.class.path")).toString();
  }

  /** Runs a child and returns its exit status. {@code progress} may cancel it by throwing. */
  public static int run(ProcessBuilder builder, Progress progress) throws IOException {
    Process child = builder.start();
    ShutdownCleanup end = new ShutdownCleanup(() -> kill(child));
    try (end) {
      child.getOutputStream().close();
      while (!child.waitFor(100, TimeUnit.MILLISECONDS)) {
        progress.report(0);
      }
      return child.exitValue();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted");
    }
  }

  private static void kill(Process child) {
    if (child.isAlive()) {
      List<ProcessHandle> descendants = child.descendants().toList();
      child.destroyForcibly();
      descendants.forEach(ProcessHandle::destroy);
      child.onExit().join();
    }
  }
}
