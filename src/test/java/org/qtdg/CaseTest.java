package org.qtdg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.qtdg.api.Monitor;
import org.qtdg.api.Result;
import org.qtdg.api.Stage;
import org.qtdg.testing.Meshes;

class CaseTest {
  private static final Case RAMP =
      Case.on(Meshes.square(0.25))
          .diffusion("k")
          .parameter("k", 2)
          .dirichlet("left", "0")
          .neumann("right", "-6");

  @Test
  void aProblemBuiltInCodeIsEvaluatedAnywhere() {
    Result result = RAMP.solve();
    assertThat(result.value(0.3, 0.9)).isCloseTo(0.9, within(1e-11));
    assertThat(result.gradient(1, 1)).containsExactly(new double[] {3, 0, 0}, within(1e-10));
    assertThat(result.fluxAt(0.5, 0.5, 0)[0]).isCloseTo(-6, within(1e-10));
    assertThat(result.flux("left")).isCloseTo(6, within(1e-10));
    assertThat(result.mean("right")).isCloseTo(3, within(1e-10));
    assertThat(result.contains(1.1, 0.5)).isFalse();
    assertThatThrownBy(() -> result.value(1.1, 0.5)).isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> result.flux("lfet")).hasMessageContaining("Did you mean 'left'?");
  }

  @Test
  void aRunInTimeIsWatchedAndItsHistoryIsRead() {
    // 3 enters a unit square of capacity 2 in a unit of time, so its mean rises at the rate 1.5.
    List<Double> heard = new ArrayList<>();
    Result result =
        Case.on(Meshes.square(0.5))
            .diffusion("1")
            .capacity("2")
            .initial("1.5 * (1 - x)^2 - 0.5")
            .neumann("left", "-3")
            .set("output.probes.A", "[1, 0.5]")
            .endTime(10)
            .until("mean > 6")
            .monitor(
                new Monitor() {
                  @Override
                  public void step(double time, Map<String, Double> figures) {
                    heard.add(figures.get("mean"));
                  }
                })
            .solve();
    assertThat(result.isCutShort()).isFalse();
    assertThat(result.endTime()).isCloseTo(4, within(1e-5));
    assertThat(result.uncertainty("time.end").orElseThrow()).isLessThan(0.01);
    assertThat(result.history("mean"))
        .containsExactly(heard.stream().mapToDouble(mean -> mean).toArray())
        .containsExactly(Arrays.stream(result.times()).map(t -> 1.5 * t).toArray(), within(1e-8));
    assertThat(result.total("left")).isCloseTo(-12, within(1e-4));
    assertThat(result.stored()).isCloseTo(12, within(1e-4));
    assertThat(result.peak()).isCloseTo(7, within(1e-4));
    assertThat(result.peak("A")).isCloseTo(5.5, within(1e-4));
    assertThat(result.peakTime()).isCloseTo(4, within(1e-4));
    assertThat(result.peakTime("A")).isCloseTo(4, within(1e-4));
    assertThatThrownBy(() -> result.history("probes.a"))
        .hasMessageContaining("Did you mean 'probes.A'?");
    assertThatThrownBy(() -> RAMP.solve().times()).hasMessageContaining("steady");
  }

  @Test
  void aSweepMeshesOnceAndPassesTheStagesInOrder() {
    List<Stage> stages = new ArrayList<>();
    Case followed =
        Case.load(Path.of("samples/reactor.toml"))
            .monitor(
                new Monitor() {
                  @Override
                  public void begin(Stage stage) {
                    stages.add(stage);
                  }
                });
    assertThat(followed.parameter("damkoehler", 0).solve().probe("outlet"))
        .isCloseTo(1, within(1e-10));
    assertThat(followed.parameter("damkoehler", 3).solve().probe("outlet")).isLessThan(0.1);
    List<Stage> once = List.of(Stage.CHECK, Stage.ASSEMBLE, Stage.SOLVE, Stage.MEASURE);
    assertThat(stages)
        .isEqualTo(Stream.of(List.of(Stage.MESH), once, once).flatMap(List::stream).toList());
    assertThat(followed.set("mesh.define.h", 0.5).solve().cells()).isEqualTo(2);
  }

  @ParameterizedTest
  @EnumSource(Stage.class)
  void cancellingAtAnyStageLeavesNoFile(Stage when, @TempDir Path folder) {
    Monitor monitor =
        new Monitor() {
          private boolean reached;

          @Override
          public void begin(Stage stage) {
            reached |= stage == when;
          }

          @Override
          public boolean isCancelled() {
            return reached;
          }
        };
    assertThatThrownBy(
            () -> Case.load(Path.of("samples/reactor.toml")).monitor(monitor).solve(folder))
        .isInstanceOf(CancellationException.class);
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void aChangeToAnIncludedFileMeshesAgain(@TempDir Path folder) throws IOException {
    Path length = Files.writeString(folder.resolve("length.geo"), "L = 1;\n");
    Path rod =
        Files.writeString(
            folder.resolve("rod.geo"),
            "Include \"length.geo\";\nPoint(1) = {0, 0, 0}; Point(2) = {L, 0, 0}; Line(1) = {1, 2};\n");
    Case heated =
        Case.on(rod).diffusion("1").source("8").dirichlet("*", "0").set("output.probes.A", "[0.5]");
    assertThat(heated.solve().probe("A")).isCloseTo(1, within(1e-9));
    Files.writeString(length, "L = 2.5;\n");
    assertThat(heated.solve().probe("A")).isCloseTo(4, within(1e-9));
  }
}
