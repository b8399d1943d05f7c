package org.qtdg.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qtdg.base.ChildProcess;
import org.qtdg.base.Text;
import org.qtdg.testing.Meshes;
import org.qtdg.testing.Programs;
import org.qtdg.testing.StepFiles;

class InitCommandTest {
  private static Path copy(Path mesh) {
    return Meshes.file("part.msh", Text.bytes(mesh));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "Delete Physicals;",
        "Physical Curve(\"all <&>.x\") = {1:7}; Physical Curve(9) = {5, 1};",
        "Rotate {{1, 1, 0}, {0, 0, 0}, 1} { Surface{:}; }"
      })
  void theCaseRunsAsItIsAndNothingIsOverwritten(String more) throws IOException {
    Path mesh = copy(Meshes.mesh(Meshes.TWO_SQUARES + more));
    Path file = mesh.resolveSibling("part.toml");
    assertThat(Cli.run("init", mesh).status()).isZero();
    Cli solve =
        Cli.run(
            "solve",
            Files.writeString(
                file,
                Files.readString(file)
                    .replace("# probes", "probes")
                    .replace("# velocity", "velocity")),
            "--strict");
    assertThat(solve.status()).as(solve.err()).isZero();
    Files.writeString(file, "mine");
    assertThat(Cli.run("init", mesh).status()).isEqualTo(2);
    assertThat(file).hasContent("mine");
  }

  @Test
  void aVelocityGivesDirichletOnTheInflowAndNeumannElsewhere() throws IOException {
    Path mesh = copy(Meshes.square(0.25));
    assertThat(Cli.run("init", mesh, "--velocity", "max(1, y) + x, (x - 0.5) * y").out())
        .contains("left", "square");
    Path file = mesh.resolveSibling("part.toml");
    assertThat(Cli.run("check", file, "--strict").status()).isZero();
    assertThat(Cli.summary(file).get("boundaries").findValuesAsText("condition"))
        .containsExactly("neumann", "neumann", "inflow/outflow", "dirichlet");
  }

  @Test
  void aWriteThatFailsLeavesNothingInTheWayOfTheRetry() {
    Path mesh = copy(Meshes.square(0.25));
    // No file may grow, as on a full disk. The messages escape through a pipe.
    List<String> command =
        new ArrayList<>(
            List.of("bash", "-c", "set -o pipefail; (ulimit -f 0; exec \"$@\") 2>&1 | cat", "-"));
    command.addAll(
        ChildProcess.java(
                List.of("-XX:-UsePerfData"),
                List.of(),
                Main.class,
                List.of("init", mesh.toString()))
            .command());
    Programs.Ended ended = Programs.run(new ProcessBuilder(command));
    assertThat(ended.output()).contains("part.toml: cannot write");
    assertThat(ended.status()).isEqualTo(2);
    assertThat(mesh.getParent().toFile().list()).containsExactly("part.msh");
    assertThat(Cli.run("init", mesh).status()).isZero();
  }

  @Test
  void aFlowBetweenTwoGroupsGivesACaseThatRuns() throws IOException {
    Path mesh = copy(Meshes.square(0.25));
    assertThat(Cli.run("init", mesh, "--flow", "left").err()).contains("two boundary groups");
    assertThat(Cli.run("init", mesh, "--flow", "left,rihgt").err()).contains("--flow", "'right'");
    assertThat(Cli.run("init", mesh, "--flow", "left, top").status()).isZero();
    Path file = mesh.resolveSibling("part.toml");
    assertThat(Cli.run("solve", file, "--strict").status()).isZero();
    assertThat(Cli.summary(file).at("/boundaries/top/flux").asDouble()).isCloseTo(1, within(1e-9));
  }

  @Test
  void aStepFileGivesACaseThatRunsWithItsPartsAndFaces() throws IOException {
    Path step =
        StepFiles.coloured(
            StepFiles.of(
                "Box(1) = {0, 0, 0, 4, 4, 1}; Box(2) = {0, 0, 1, 4, 4, 2};", "die", "heat sink"),
            4,
            "1.,0.,0.");
    assertThat(Cli.run("init", step).status()).isZero();
    Path file = step.resolveSibling("part.toml");
    assertThat(Files.readString(file))
        .contains("[region.die]", "[region.\"heat sink\"]", "units = { length = \"m\" }")
        .containsPattern("die +1.6e-5 +#ff0000 +\\[5]");
    Cli solve = Cli.run("solve", file);
    assertThat(solve.status()).as(solve.err()).isZero();
    assertThat(Cli.summary(file).at("/regions/die/volume").asDouble())
        .isCloseTo(16e-9, within(1e-18));
  }
}
