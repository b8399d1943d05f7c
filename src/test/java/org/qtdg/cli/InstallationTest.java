package org.qtdg.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.qtdg.base.Text;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;
import org.qtdg.testing.Programs;

/** The launcher among other versions of Java and of libraries, and within a cluster's limits. */
class InstallationTest {
  private static final Path SQUARE = Path.of("gmsh-scripts/square.geo");
  private static final String SOLVED = "integral 0.5,";
  private static final String GMSH_5 =
      """
      #include <string.h>
      void gmshInitialize() {}
      void gmshFree() {}
      void gmshOptionGetString(char *name, char **value) { *value = strdup("5.0.0"); }
      """;

  private static ProcessBuilder solve(Path mesh, String... more) {
    ProcessBuilder builder = Programs.launcher("solve", Cli.caseFile(mesh, Cases.RAMP).toString());
    return builder.command(Stream.concat(builder.command().stream(), Arrays.stream(more)).toList());
  }

  private static String output(ProcessBuilder builder, Map<String, String> variables, int status) {
    builder.environment().putAll(variables);
    Programs.Ended ended = Programs.run(builder);
    assertThat(ended.status()).as(ended.output()).isEqualTo(status);
    return ended.output();
  }

  private static Path executable(Path file, String text) throws IOException {
    Files.createDirectories(file.getParent());
    assertThat(Files.writeString(file, "#!/bin/sh\n" + text).toFile().setExecutable(true)).isTrue();
    return file;
  }

  @Test
  void theGmshOnThePathIsTakenAndAnUnknownMajorVersionRefused() throws IOException {
    Path library = Programs.library("libgmsh.so.5.0", GMSH_5);
    Files.move(
        library, Files.createDirectory(library.resolveSibling("lib")).resolve("libgmsh.so.5.0"));
    Path program = executable(library.resolveSibling("bin/gmsh"), "");
    ProcessBuilder builder = solve(SQUARE);
    builder.environment().remove("QTDG_GMSH_LIBRARY");
    assertThat(
            output(builder, Map.of("PATH", program.getParent() + ":" + System.getenv("PATH")), 1))
        .contains("Gmsh 5.0.0", "does not know");
  }

  @Test
  void aLibraryThatDoesNotLoadSaysWhy() {
    Path needed = Programs.library("libneeded.so", "int needed;");
    Path library =
        Programs.library(
            "libgmsh.so",
            "extern int needed; int *p = &needed;",
            "-L" + needed.getParent(),
            "-lneeded");
    assertThat(output(solve(SQUARE), Map.of("QTDG_GMSH_LIBRARY", library.toString()), 1))
        .contains("libneeded.so")
        .doesNotContain("libgmsh-dev");
    assertThat(
            output(
                solve(SQUARE),
                Map.of("QTDG_JAVA_OPTS", "-Djna.tmpdir=" + needed.resolve("cache")),
                1))
        .contains("cannot unpack", "cache")
        .doesNotContain("libgmsh-dev");
  }

  @Test
  void aPetscWithoutMpiIsNamed() {
    Path library = Programs.library("libpetsc.so", "int Petsc_MPI_Comm_dup() { return 0; }");
    assertThat(
            output(
                solve(Meshes.square(0.5), "--set", "solver.kind=petsc"),
                Map.of("QTDG_PETSC_LIBRARY", library.toString()),
                1))
        .contains("built without MPI");
  }

  @Test
  void withoutTheBundledBlasTheSystemsIsTakenAndASlowOneIsNamed() {
    Map<String, String> foreign =
        Map.of("QTDG_JAVA_OPTS", "-Dorg.bytedeco.javacpp.platform=linux-other");
    assertThat(output(Programs.launcher("plugins"), foreign, 0))
        .contains("Dense kernels: the system's");
    boolean tuned = Programs.succeed("/sbin/ldconfig", "-p").matches("(?s).*lib(open|flexi)blas.*");
    String report = output(solve(SQUARE, "--set", "method.degree=8"), foreign, 0);
    assertThat(report).contains(SOLVED);
    assertThat(report.contains("several times slower")).as(report).isEqualTo(!tuned);
  }

  @Test
  @Tag("current")
  void theNewestJavaHereSolvesASampleWithoutWarnings() {
    File home =
        Stream.concat(
                Stream.of(new File(System.getProperty("java.home"))),
                Stream.ofNullable(new File("/usr/lib/jvm").listFiles()).flatMap(Arrays::stream))
            .filter(
                folder ->
                    new File(folder, "release").isFile() && new File(folder, "bin/java").isFile())
            .max(Comparator.comparingInt(InstallationTest::version))
            .orElseThrow();
    ProcessBuilder builder =
        Programs.launcher(
            "solve", "samples/obstacle.toml", "--out", Meshes.FOLDER.resolve("newest").toString());
    assertThat(output(builder, Map.of("JAVA_HOME", home.toString()), 0))
        .contains("Wrote")
        .doesNotContain("WARNING", "slower");
    if (version(home) >= 25) {
      // Even a Java that asks for machine code finds none in the cache, which other processors may
      // share.
      assertThat(
              output(
                  Programs.launcher("--version"),
                  Map.of(
                      "JAVA_HOME",
                      home.toString(),
                      "QTDG_JAVA_OPTS",
                      "-XX:+AOTAdapterCaching -Xlog:aot*"),
                  0))
          .doesNotContainPattern("Loaded \\d+ AOT code entries");
    }
  }

  private static int version(File home) {
    return Pattern.compile("JAVA_VERSION=\"(\\d+)")
        .matcher(Text.read(home.toPath().resolve("release")))
        .results()
        .mapToInt(match -> Integer.parseInt(match.group(1)))
        .sum();
  }

  private static ProcessBuilder limited(int kilobytes) {
    ProcessBuilder builder = solve(SQUARE, "--set", "method.degree=8");
    return builder.command(
        Stream.concat(
                Stream.of("sh", "-c", "ulimit -v " + kilobytes + "; exec \"$@\"", "sh"),
                builder.command().stream())
            .toList());
  }

  @Test
  @Tag("current")
  void underALimitOnAddressSpaceItSolvesOrSaysWhyNot() {
    assertThat(output(limited(2_000_000), Map.of(), 0)).contains(SOLVED).doesNotContain("slower");
    assertThat(output(limited(500_000), Map.of(), 1)).contains("ulimit -v");
    assertThat(output(limited(2_000_000), Map.of("QTDG_JAVA_OPTS", "-Xmx4g"), 1))
        .contains("ulimit -v", "heap");
  }

  @Test
  void theShellOfSrunRunsAloneButAFurtherSrunIsAJob() throws IOException {
    Map<String, String> step =
        Map.of(
            "SLURM_PTY_PORT",
            "1",
            "SLURM_STEP_NUM_TASKS",
            "4",
            "SLURM_STEP_TASKS_PER_NODE",
            "4",
            "SLURM_PROCID",
            "0");
    String command = "'" + String.join("' '", solve(Meshes.square(0.5)).command()) + "'";
    String task =
        executable(
                Meshes.FOLDER.resolve("task"),
                "export SLURM_TASK_PID=$$\n" + command + "\nexit $?\n")
            .toString();
    assertThat(output(new ProcessBuilder("script", "-qec", task, "/dev/null"), step, 0))
        .contains(SOLVED);
    assertThat(output(new ProcessBuilder(task), step, 2)).contains("4 copies");
  }

  @Test
  void forGmshNothingIsBuiltFirst() throws IOException {
    Path home = Meshes.file("pom.xml", "").getParent();
    Path calls = home.resolve("calls");
    Path launcher = executable(home.resolve("bin/qtdg"), Text.read(Path.of("bin/qtdg")));
    for (String program : List.of("java", "mvn")) {
      executable(home.resolve("bin/" + program), "echo " + program + " \"$@\" >>'" + calls + "'\n");
    }
    Files.createDirectories(home.resolve("src/main"));
    Path jar = Files.createFile(Files.createDirectory(home.resolve("target")).resolve("qtdg.jar"));
    Files.setLastModifiedTime(jar, FileTime.fromMillis(0));
    Map<String, String> variables =
        Map.of(
            "JAVA_HOME",
            home.toString(),
            "PATH",
            launcher.getParent() + ":" + System.getenv("PATH"));
    assertThat(
            output(
                new ProcessBuilder(launcher.toString(), "-onelab", "qtdg", "socket"), variables, 0))
        .contains("has changed");
    assertThat(calls).content().contains("-onelab").doesNotContain("mvn", "TrainingRun");
    output(new ProcessBuilder(launcher.toString(), "--version"), variables, 0);
    assertThat(calls).content().contains("mvn", "TrainingRun");
  }
}
