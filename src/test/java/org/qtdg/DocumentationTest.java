package org.qtdg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qtdg.base.Text;
import org.qtdg.base.WarningCode;
import org.qtdg.testing.Meshes;
import org.qtdg.testing.Programs;

/** Runs what the manual tells the reader to run. */
class DocumentationTest {
  private static final Pattern BLOCK = Pattern.compile("```(\\w+)\n(.*?)```", Pattern.DOTALL);

  private static String block(String page, String language) {
    return BLOCK
        .matcher(Text.read(Path.of("docs", page)))
        .results()
        .filter(block -> block.group(1).equals(language))
        .findFirst()
        .orElseThrow()
        .group(2);
  }

  private static String shell(String script, Path folder) {
    ProcessBuilder builder = new ProcessBuilder("sh", "-ec", script).directory(folder.toFile());
    builder
        .environment()
        .merge(
            "PATH",
            Path.of("bin").toAbsolutePath() + ":" + Path.of(System.getProperty("java.home"), "bin"),
            (old, ours) -> ours + ":" + old);
    builder.environment().remove("DISPLAY");
    Programs.Ended ended = Programs.run(builder);
    assertThat(ended.status()).as(ended.output()).isZero();
    return ended.output();
  }

  @Test
  void theTutorialWorksAndGivesItsFigures(@TempDir Path folder) throws IOException {
    for (Matcher block = BLOCK.matcher(Text.read(Path.of("docs/tutorial.md"))); block.find(); ) {
      if (block.group(1).equals("sh")) {
        shell(block.group(2), folder);
      } else {
        Files.writeString(folder.resolve("fin." + block.group(1)), block.group(2));
      }
    }
    com.fasterxml.jackson.databind.JsonNode summary =
        new com.fasterxml.jackson.databind.ObjectMapper()
            .readTree(folder.resolve("results/fin.json").toFile());
    assertThat(Text.read(Path.of("docs/tutorial.md")))
        .contains(
            Text.number(summary.at("/boundaries/air/flux").asDouble(), 3) + " W",
            Text.number(summary.at("/probes/tip").asDouble(), 3) + " °C");
    assertThat(summary.at("/boundaries/hole/measure").asDouble())
        .isCloseTo(Math.PI / 100, withinPercentage(0.01));
    assertThat(folder.resolve("results/fin.png")).isNotEmptyFile();
  }

  @Test
  void thePythonOptimisationFindsTheBestShare(@TempDir Path folder) throws IOException {
    Files.copy(
        Meshes.mesh(
            "Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Line(1) = {1, 2}; Physical Curve(\"rod\") = {1}; Physical Point(\"left\") = {1}; Physical Point(\"right\") = {2};"),
        folder.resolve("rod.msh"));
    Files.writeString(folder.resolve("rod.toml"), block("scripts.md", "toml"));
    Files.writeString(folder.resolve("best.py"), block("scripts.md", "python"));
    String[] words = shell("python3 best.py", folder).strip().split(":? ", -1);
    // The solution is 20 + a + 4 share a x - 10 x^3, whose top is at x^2 = 4 share a / 30.
    DoubleUnaryOperator top =
        share -> {
          double a = (30 + 40 * (1 - share)) / (4 + 16 * share * (1 - share));
          return 20 + a + 20 * Math.pow(4 * share * a / 30, 1.5);
        };
    double least =
        IntStream.range(0, 900).mapToDouble(k -> top.applyAsDouble(k / 1000.0)).min().orElseThrow();
    assertThat(top.applyAsDouble(Double.parseDouble(words[1]))).isCloseTo(least, within(0.03));
    assertThat(Double.parseDouble(words[2])).isCloseTo(least, within(0.03));
  }

  @Test
  void theJavaExampleCompilesAndRuns() {
    String output =
        shell(
            "java -cp target/qtdg.jar " + Meshes.file("Plate.java", block("java.md", "java")),
            Path.of("."));
    assertThat(output).hasLineCount(4).contains("h = 750.0: u = 18.253");
  }

  @Test
  void theExamplePluginIsBuiltListedAndUsed(@TempDir Path folder) throws IOException {
    String output = shell(block("java.md", "sh").replace("/tmp", folder.toString()), Path.of("."));
    assertThat(output).contains("xyzu (centres.jar)", "vtu (built in)", "direct (built in)");
    assertThat(Files.readAllLines(folder.resolve("centres/reactor.xyzu")))
        .hasSize(8)
        .anyMatch(line -> line.startsWith("0.9375 0.0 0.0 0.25"));
  }

  @Test
  void everyLinkLeadsSomewhere() throws IOException {
    try (Stream<Path> docs = Files.list(Path.of("docs"))) {
      Stream<Path> pages =
          Stream.concat(Stream.of(Path.of("README.md")), docs.filter(Files::isRegularFile));
      List<Path> targets =
          pages
              .flatMap(
                  page ->
                      Pattern.compile("]\\(([^)#:]+)[)#]")
                          .matcher(Text.read(page))
                          .results()
                          .map(link -> page.resolveSibling(link.group(1))))
              .toList();
      assertThat(targets).isNotEmpty().allMatch(Files::exists);
    }
  }

  @Test
  void theManualExplainsEveryWarningAndNoOther() {
    String section = Text.read(Path.of("docs/troubleshooting.md")).split("\n## ", -1)[1];
    assertThat(
            Pattern.compile("(?m)^\\| `([a-z-]+)` \\|")
                .matcher(section)
                .results()
                .map(row -> row.group(1)))
        .containsExactlyInAnyOrderElementsOf(
            Stream.of(WarningCode.values()).map(Text::label).toList());
  }
}
