package org.qtdg.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qtdg.Case;
import org.qtdg.base.SolverException;
import org.qtdg.base.Text;
import org.qtdg.output.formats.VtkReading;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;
import org.qtdg.testing.Programs;

/** The files of a transient run, from the command line. */
class TransientFilesTest {
  /** u = x + 2 t on the unit segment. */
  private static final String RISING =
      """
      equation = { diffusion = 1, capacity = 1, source = 2, initial = "x" }
      boundary."*".dirichlet = "x + 2*t"
      time = { end = 1, outputs = 4 }
      method.degree = 1
      output.probes.'a,"b' = [0.3]
      """;

  /** u = 1 / (1 - t), which has no value beyond t = 1. */
  private static final String RUNAWAY =
      """
      equation = { diffusion = 1, capacity = 1, source = "u^2", initial = 1 }
      boundary."*".neumann = 0
      time = { end = 2, outputs = 5, step = 0.1 }
      method.degree = 1
      """;

  private static Path caseFile(String toml) {
    return Cli.caseFile(Meshes.of("segment", "h = 0.25;"), toml);
  }

  private static Path result(Path caseFile, String name) {
    return caseFile.resolveSibling("results").resolve(name);
  }

  private static String succeed(Object... arguments) {
    Cli run = Cli.run(arguments);
    assertThat(run.status()).as(run.err()).isZero();
    return run.out();
  }

  private static List<Double> listedTimes(Path caseFile) {
    return Pattern.compile("timestep=\"([^\"]*)\"")
        .matcher(Text.read(result(caseFile, "case.pvd")))
        .results()
        .map(found -> Double.valueOf(found.group(1)))
        .toList();
  }

  /** All files end at the time of the summary, which is returned, and no other is left. */
  private static double assertWhole(Path file) throws IOException {
    double end = Cli.summary(file).at("/time/end").asDouble();
    List<Double> times = listedTimes(file);
    assertThat(times).isSorted().doesNotHaveDuplicates().endsWith(end);
    assertThat(Cli.results(file))
        .contains("case.vtu", "case-state000" + (times.size() - 1) + ".vtu")
        .hasSize(times.size() + 5);
    assertThat(Text.read(result(file, "case.pos"))).contains(end + "};\n");
    assertThat(Files.readAllLines(result(file, "case-history.csv")))
        .last()
        .asString()
        .startsWith(end + ",");
    return end;
  }

  @Test
  void eachStateAndEachStepHasItsTime() throws IOException {
    Path file = caseFile(RISING);
    String out = succeed("solve", file);

    assertThat(assertWhole(file)).isEqualTo(1);
    assertThat(listedTimes(file)).containsExactly(0.0, 0.25, 0.5, 0.75, 1.0);
    for (int k = 0; k <= 4; k++) {
      assertThat(VtkReading.cellsAndRange(result(file, "case-state000" + k + ".vtu")))
          .containsExactly(new double[] {4, k / 2.0, 1 + k / 2.0}, within(1e-8));
    }
    assertThat(out.lines().filter(line -> line.contains("-state")))
        .containsExactly(
            "Wrote %s to %s"
                .formatted(result(file, "case-state0000.vtu"), result(file, "case-state0004.vtu")));

    List<String> history = Files.readAllLines(result(file, "case-history.csv"));
    String quoted = "\"probes.a,\"\"b\"";
    assertThat(history.get(0)).startsWith("time,").contains("," + quoted + ",");
    List<String> keys = List.of(history.get(0).replace(quoted, "probe").split(",", -1));
    assertThat(history).hasSizeGreaterThan(5);
    for (String line : history.subList(1, history.size())) {
      double[] row = Arrays.stream(line.split(",", -1)).mapToDouble(Double::parseDouble).toArray();
      assertThat(row).hasSameSizeAs(keys);
      assertThat(row[keys.indexOf("probe")]).isCloseTo(0.3 + 2 * row[0], within(1e-8));
      assertThat(row[keys.indexOf("stored")]).isCloseTo(2 * row[0], within(1e-8));
    }
  }

  @Test
  void aLaterRunRemovesTheStatesThatItDoesNotWrite() throws IOException {
    Path file = caseFile(RISING);
    succeed("solve", file);
    String out = succeed("solve", file, "--set", "time.until=mean > 0.9");
    assertThat(assertWhole(file)).isCloseTo(0.2, within(1e-6));
    assertThat(out.lines().filter(line -> line.startsWith("Removed")))
        .singleElement()
        .asString()
        .contains("case-state0002.vtu to ", "case-state0004.vtu, which were");

    succeed("solve", file, "--set", "output.formats=pos");
    assertThat(Cli.results(file)).containsOnly("case.json", "case.pos", "case-history.csv");

    succeed("solve", file);
    Files.copy(caseFile(Cases.RAMP), file, java.nio.file.StandardCopyOption.REPLACE_EXISTING);
    succeed("solve", file);
    assertThat(Cli.results(file)).containsOnly("case.json", "case.pos", "case.vtu");
  }

  @Test
  void theFilesAreKnownWithoutTheirRecord() throws IOException {
    Path file = caseFile(RISING);
    succeed("solve", file);
    Files.delete(result(file, ".case.qtdg"));
    assertThat(succeed("solve", file, "--set", "time.outputs=2"))
        .contains("case-state0004.vtu are from an earlier run")
        .doesNotContain("Kept");
  }

  @ParameterizedTest
  @ValueSource(strings = {"case.pvd", "case-state0004.vtu", "case-history.csv"})
  void aFileOfTheUsersIsNotReplaced(String name) throws IOException {
    Path file = caseFile(RISING);
    Files.createDirectory(result(file, ""));
    Path own = Files.writeString(result(file, name), "time,probes.A\n0,20\n");
    Cli run = Cli.run("solve", file);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(name + ": qtdg did not write this");
    assertThat(run.out()).as("nothing was solved").isEmpty();
    assertThat(own).hasContent("time,probes.A\n0,20\n");
  }

  @Test
  void aLineCannotTakeTheNameOfTheHistory() {
    Cli run =
        Cli.run("solve", caseFile(RISING + "output.lines.History = { from = [0], to = [1] }"));
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("output.lines.History", "Rename the line");
  }

  @Test
  void aCheckWritesNoState() {
    Path file = caseFile(RISING);
    succeed("check", file);
    assertThat(Cli.results(file)).containsOnly("case.json", "case-boundary.pos");
  }

  @Test
  void aRunThatFailsKeepsWhatItFinished() throws IOException {
    Path file = caseFile(RUNAWAY);
    Cli run = Cli.run("solve", file, "--strict");
    assertThat(run.status()).as(run.err()).isEqualTo(4);
    double end = assertWhole(file);
    assertThat(end).isBetween(0.4, 1.0);
    assertThat(run.err()).contains("warning [uncertain-result]");
    assertThat(run.err().lines().filter(line -> line.contains("did not converge")))
        .singleElement()
        .asString()
        .contains("error: the run failed after t = " + Text.number(end), "time.step", "results");
    assertThat(Cli.summary(file).findValuesAsText("code")).contains("cut-short");

    assertThatThrownBy(() -> Case.load(file).solve())
        .isInstanceOf(SolverException.class)
        .hasMessageContaining("the run failed after t = ");
  }

  @Test
  @Timeout(120)
  void aRunThatIsStoppedKeepsWhatItFinished() throws IOException, InterruptedException {
    Path file =
        caseFile(RISING.replace("end = 1, outputs = 4", "end = 5e6, outputs = [1], step = 1"));
    Path log = file.resolveSibling("log");
    Process process =
        Programs.launcher("solve", file.toString())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      // This is the line of progress that a pipe gets.
      while (!Text.read(log).contains("solve: t = ")) {
        assertThat(process.isAlive()).as(Text.read(log)).isTrue();
        Thread.sleep(20);
      }
      // Java treats this signal as it does Ctrl-C's, which a job in the background would ignore.
      process.destroy();
      assertThat(process.waitFor()).isEqualTo(143);
    } finally {
      process.destroyForcibly();
    }
    double end = assertWhole(file);
    assertThat(end).isStrictlyBetween(0.0, 5e6);
    assertThat(VtkReading.cellsAndRange(result(file, "case.vtu"))[1])
        .isCloseTo(2 * end, within(1e-6 * end));
    assertThat(Cli.summary(file).findValuesAsText("code")).contains("cut-short");
    assertThat(Text.read(log)).contains("Interrupted.").doesNotContain("error:");
  }
}
