package org.qtdg.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qtdg.gmsh.Mesher;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;
import org.qtdg.testing.Programs;

/** The whole process, through bin/qtdg. */
@Tag("current")
class LauncherTest {
  @Test
  void runsThroughASymlinkInAnyLocaleWithAnyPath() throws IOException {
    Path folder = Files.createDirectories(Meshes.FOLDER.resolve("pièce n° 1"));
    Files.copy(Path.of("gmsh-scripts/square.geo"), folder.resolve("carré.geo"));
    Path file =
        Files.writeString(folder.resolve("mon cas.toml"), "mesh.file = 'carré.geo'\n" + Cases.RAMP);
    Path link =
        Files.createSymbolicLink(folder.resolve("link"), Path.of("bin/qtdg").toAbsolutePath());
    ProcessBuilder builder =
        new ProcessBuilder(link.toString(), "solve", file.toString()).directory(new File("/"));
    builder
        .environment()
        .putAll(
            Map.of(
                "LC_ALL",
                "C",
                "QTDG_JAVA_OPTS",
                "-Duser.language=tr -Duser.country=TR -Dqtdg.kernels=ejml"));
    Programs.Ended ended = Programs.run(builder);
    assertThat(ended.status()).as(ended.output()).isZero();
    assertThat(ended.output()).contains("integral 0.5,", "pièce n° 1/results/mon cas.vtu");
  }

  @Test
  void withoutGmshAMeshStillSolvesAndAGeometrySaysWhatToInstall() {
    for (Path mesh : List.of(Meshes.square(0.5), Path.of("gmsh-scripts/square.geo"))) {
      ProcessBuilder builder =
          Programs.launcher("solve", Cli.caseFile(mesh, Cases.RAMP).toString());
      builder.environment().put("QTDG_GMSH_LIBRARY", "/absent/libgmsh.so");
      Programs.Ended ended = Programs.run(builder);
      assertThat(ended.status()).isEqualTo(Mesher.isGeometry(mesh) ? 1 : 0);
      assertThat(ended.output())
          .contains(Mesher.isGeometry(mesh) ? "libgmsh-dev" : "integral 0.5,");
    }
  }

  @Test
  void theRanksOfANodeShareItsMemoryAndAreToldTheirNumber() {
    ProcessBuilder builder = Programs.launcher("--version");
    builder.environment().put("SLURM_STEP_TASKS_PER_NODE", "4(x3),2");
    builder
        .environment()
        .put(
            "QTDG_JAVA_OPTS",
            "-XshowSettings:properties -XX:+DisplayVMOutput -XX:+PrintCommandLineFlags");
    assertThat(Programs.run(builder).output())
        .contains("qtdg.ranksPerNode = 4", "MaxRAMPercentage=20");
  }

  @ParameterizedTest
  @CsvSource({
    "QTDG_JAVA_OPTS, -Xmx8, heap",
    "JAVA_TOOL_OPTIONS, -Xms2g -Xmx1g, heap",
    "QTDG_JAVA_OPTS, -Xmx8gb, Invalid maximum heap size"
  })
  void anOptionThatJavaRefusesIsNamedWithTheCause(String variable, String options, String cause) {
    ProcessBuilder builder = Programs.launcher("--version");
    builder.environment().put(variable, options);
    Programs.Ended ended = Programs.run(builder);
    assertThat(ended.status()).isOne();
    assertThat(ended.output()).hasLineCount(1).contains(variable + "=" + options, cause);
  }

  @ParameterizedTest
  @CsvSource({"JAVA_TOOL_OPTIONS, G1", "QTDG_JAVA_OPTS, Parallel"})
  void theUsersCollectorWinsAndGmshStillMeshes(String variable, String collector) {
    ProcessBuilder builder =
        Programs.launcher(
            "solve", Cli.caseFile(Path.of("gmsh-scripts/square.geo"), Cases.RAMP).toString());
    builder.environment().put("QTDG_JAVA_OPTS", "-Xlog:gc");
    builder.environment().merge(variable, " -XX:+Use" + collector + "GC", String::concat);
    assertThat(Programs.run(builder).output()).contains("Using " + collector, "integral 0.5,");
  }

  @Test
  void anOldJavaIsNamed() throws IOException {
    Path home = Meshes.FOLDER.resolve("old-java");
    Path java = Files.createDirectories(home.resolve("bin")).resolve("java");
    Files.writeString(java, "#!/bin/sh\necho 'openjdk version \"1.8.0_392\"' >&2\n");
    assertThat(java.toFile().setExecutable(true)).isTrue();
    ProcessBuilder builder = Programs.launcher("--help");
    builder.environment().put("JAVA_HOME", home.toString());
    Programs.Ended ended = Programs.run(builder);
    assertThat(ended.status()).isEqualTo(1);
    assertThat(ended.output()).contains("is Java 8", "JAVA_HOME");
  }

  @Test
  void aMeshBesideTheGeometryIsLeftAlone() throws IOException {
    Path geometry = Meshes.file("part.geo", Meshes.script("square", "h = 0.5;"));
    Path own = Files.writeString(geometry.resolveSibling("part.msh"), "mine");
    Path file =
        Files.writeString(
            geometry.resolveSibling("part.toml"), "mesh.file = 'part.geo'\n" + Cases.RAMP);
    assertThat(Cli.run("check", file, "--out", file.getParent()).status()).isZero();
    assertThat(own).hasContent("mine");
    assertThat(own.resolveSibling("part-mesh.msh")).exists();
  }

  @Test
  void tooLittleMemoryIsRefusedWithAdvice() {
    ProcessBuilder builder =
        Programs.launcher(
            "solve",
            Cli.caseFile(Meshes.of("cube", "h = 0.2;"), Cases.CUBIC).toString(),
            "--set",
            "method.degree=12");
    builder.environment().put("QTDG_JAVA_OPTS", "-Xmx200m");
    Programs.Ended ended = Programs.run(builder);
    assertThat(ended.status()).isEqualTo(4);
    assertThat(ended.output()).contains("needs about", "lower degree");
  }

  @Test
  void aHeapWithNoRoomForACopyOfTheMatrixStillGivesTheAnswer() {
    // The matrix takes over a quarter of the heap. u = x (1 - x), which degree 3 holds.
    Path file =
        Cli.caseFile(
            Meshes.of("cube", "h = 1/11;"),
            """
        equation = { diffusion = 1, source = 2 }
        boundary."*".dirichlet = "x * (1 - x)"
        solver = { kind = "iterative", tolerance = 1e-10 }
        output = { formats = [], estimate = false }
        """);
    ProcessBuilder builder = Programs.launcher("solve", file.toString());
    builder.environment().put("QTDG_JAVA_OPTS", "-Xmx112m -Xmn16m");
    Programs.Ended ended = Programs.run(builder);
    assertThat(ended.status()).as(ended.output()).isZero();
    assertThat(ended.output()).contains("integral 0.166667,");
  }

  @Test
  @Timeout(120)
  void stoppingLeavesNoChildAndNoFile() throws IOException, InterruptedException {
    Path started = Meshes.FOLDER.resolve("started");
    Path file =
        Cli.caseFile(
            Meshes.file("slow.geo", "Printf(\"1\") > \"" + started + "\";\nSleep 100;\n"),
            Cases.RAMP);
    Process process = Programs.launcher("solve", file.toString()).start();
    while (!Files.exists(started)) {
      Thread.sleep(20);
    }
    List<ProcessHandle> children = process.descendants().toList();
    process.destroy();
    process.waitFor();
    assertThat(children).isNotEmpty().noneMatch(ProcessHandle::isAlive);
    assertThat(Cli.results(file)).isEmpty();
  }
}
