package org.qtdg.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.qtdg.base.Text;

/** Runs other programs: the real Gmsh, and the launcher. */
public final class Programs {
  /** What a program left: its exit status, and all that it printed. */
  public record Ended(int status, String output) {}

  private Programs() {}

  public static Ended run(ProcessBuilder builder) {
    try {
      Path log = Files.createTempFile(Meshes.FOLDER, "output", ".log");
      Process process = builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
      if (!process.waitFor(5, TimeUnit.MINUTES)) {
        process.descendants().forEach(ProcessHandle::destroy);
        process.destroyForcibly();
        throw new AssertionError(builder.command() + " hangs: " + Text.read(log));
      }
      return new Ended(process.exitValue(), Text.read(log));
    } catch (IOException | InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  /** The output of a command that must succeed. */
  public static String succeed(String... command) {
    Ended ended = run(new ProcessBuilder(command));
    assertThat(ended.status()).as(ended.output()).isZero();
    return ended.output();
  }

  /** Compiles C to a shared library, which stands in for one that cannot be installed. */
  public static Path library(String name, String source, String... options) {
    Path file = Meshes.file("stub.c", source);
    Path library = file.resolveSibling(name);
    succeed(
        Stream.concat(
                Stream.of("gcc", "-shared", "-fPIC", "-o", library.toString(), file.toString()),
                Arrays.stream(options))
            .toArray(String[]::new));
    return library;
  }

  public static ProcessBuilder launcher(String... arguments) {
    return new ProcessBuilder(
        Stream.concat(
                Stream.of(Path.of("bin/qtdg").toAbsolutePath().toString()),
                Arrays.stream(arguments))
            .toList());
  }

  /**
   * The launcher on some ranks of Open MPI or MPICH, or with 0 on its own, kept to this machine.
   */
  public static ProcessBuilder mpiexec(int ranks, String... arguments) {
    ProcessBuilder builder = launcher(arguments);
    if (ranks > 0) {
      builder.command(
          Stream.concat(Stream.of("mpiexec", "-n", "" + ranks), builder.command().stream())
              .toList());
    }
    builder
        .environment()
        .putAll(
            Map.of(
                "OMPI_ALLOW_RUN_AS_ROOT",
                "1",
                "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM",
                "1",
                "OMPI_MCA_rmaps_base_oversubscribe",
                "1",
                "OMPI_MCA_btl",
                "self,vader",
                "OMPI_MCA_pml",
                "ob1",
                "OMPI_MCA_oob_tcp_if_include",
                "lo",
                "UCX_TLS",
                "self,sm",
                "FI_PROVIDER",
                "shm"));
    return builder;
  }
}
