package org.qtdg.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qtdg.testing.Programs;

/**
 * What scripts and case files written for 0.1.0 and 0.2.0 rely on. The cases are frozen: together
 * they use every key of those releases, and each says what its solution is. Those of 0.2.0 come
 * with the summaries that it wrote.
 */
class ReleasedCasesTest {
  private static final Path CASES = Path.of("src/test/resources/released/cases");
  private static final Path SUMMARIES = Path.of("src/test/resources/released/summaries");
  private static final double CLOSE = 1e-6;

  /** The entries of a summary that tell how the answer was reached. Only their types are fixed. */
  private static final String INCIDENTAL =
      "version|conservative|unknowns|(flow\\.)?(cells_without_series|(seconds|solver|nonlinear)\\..*)";

  /**
   * The figures that are only estimated, which may shrink freely, and grow up to {@link
   * #BAR_FACTOR}.
   */
  private static final String ESTIMATES = "(flow\\.)?(estimate|bounds.moved|uncertainty\\..*)";

  /** Room for another way to estimate, but not for a bar in another unit where u is 1000. */
  private static final double BAR_FACTOR = 10;

  @TempDir Path folder;

  @BeforeEach
  void copyTheCases() throws IOException {
    try (Stream<Path> files = Files.list(CASES)) {
      for (Path file : files.toList()) {
        Files.copy(file, folder.resolve(file.getFileName()));
      }
    }
  }

  /** The words of a command line, in which @ stands for the folder. */
  private String[] words(String line) {
    return Stream.of(line.split(" "))
        .map(word -> word.replace("@", folder + "/"))
        .toArray(String[]::new);
  }

  private Cli run(String line) {
    return Cli.run((Object[]) words(line));
  }

  private String succeed(String line) {
    Cli ran = run(line);
    assertThat(ran.status()).as(line + "\n" + ran.err()).isZero();
    return ran.out();
  }

  private Programs.Ended launch(String line, String variable, String value) {
    ProcessBuilder builder = Programs.launcher(words(line));
    builder.environment().put(variable, value);
    return Programs.run(builder);
  }

  private JsonNode summary(String name) throws IOException {
    return Cli.summary(folder.resolve(name + ".toml"));
  }

  private String result(String file) throws IOException {
    return Files.readString(folder.resolve("results").resolve(file), ISO_8859_1);
  }

  /** Each word is a path to a number, or PATH=VALUE for a figure or a text. */
  private static void assertHolds(JsonNode summary, String expectations) {
    for (String expectation : expectations.strip().split("\\s+", -1)) {
      String[] parts = expectation.split("=", 2);
      JsonNode found = summary.at("/" + parts[0].replace('.', '/'));
      if (parts.length == 2 && Character.isLetter(parts[1].charAt(0))) {
        assertThat(found.asText()).as(parts[0]).isEqualTo(parts[1]);
      } else {
        assertThat(found.isNumber()).as(parts[0] + " is a number").isTrue();
        if (parts.length == 2) {
          assertThat(found.asDouble())
              .as(parts[0])
              .isCloseTo(Double.parseDouble(parts[1]), within(CLOSE));
        }
      }
    }
  }

  private void assertFields(String name, String... fields) throws IOException {
    for (String field : fields) {
      assertThat(result(name + ".vtu")).containsPattern("Name=[\"']" + field + "[\"']");
      assertThat(result(name + ".pos")).contains("View \"" + field + "\"");
    }
  }

  private static final String WITHOUT_A_SOLUTION =
      """
      format=1 dimension=2 cells unknowns degree=2 space=quasi-trefftz scheme=sipg volume=1
      boundaries.left.condition=dirichlet boundaries.left.faces boundaries.left.measure=0.5
      boundaries.left.inflow_measure=0 boundaries.left.outflow_measure=0
      boundaries.right.condition=robin boundaries.seam.condition=interior
      boundaries.floor.measure=2 boundaries.*.condition=neumann
      seconds.mesh seconds.check seconds.total
      """;

  @Test
  void solveWritesEveryKeyFileAndField() throws IOException {
    succeed("solve @wall.toml");
    assertHolds(
        summary("wall"),
        WITHOUT_A_SOLUTION
            + """
            min=0 max=5 mean=3.25 integral=3.25 balance=0 estimate=0 probes.A=2
            errors.l2=0 errors.h1=0 errors.max=0
            boundaries.left.flux=2 boundaries.right.flux=-2 boundaries.seam.flux=null
            boundaries.floor.mean=3.25 boundaries.floor.min=0 boundaries.floor.max=5
            regions.b.cells regions.b.volume=0.5 regions.b.mean=4.5 regions.b.min=4 regions.b.max=5
            solver.kind=direct solver.iterations solver.residual=0
            seconds.assemble seconds.solve seconds.measure seconds.write
            """);
    assertThat(summary("wall").path("warnings").isArray()).isTrue();
    assertThat(Cli.results(folder.resolve("wall.toml"))).contains("wall.html", "wall.msh");
    assertFields("wall", "u", "flux", "error", "region", "estimate");
    List<String> cut = result("wall-cut.csv").lines().toList();
    assertThat(cut)
        .hasSize(6)
        .first()
        .asString()
        .startsWith("distance,x,y,z,u,flux_x,flux_y,flux_z");
    assertThat(Double.parseDouble(cut.get(4).split(",", -1)[4])).isCloseTo(4.5, within(CLOSE));
  }

  @Test
  void checkWritesEveryKeyThatNeedsNoSolution() throws IOException {
    succeed("check @wall.toml");
    assertHolds(summary("wall"), WITHOUT_A_SOLUTION);
    succeed("check @upstream.toml");
    assertHolds(
        summary("upstream"), "boundaries.left.inflow_measure=1 boundaries.right.outflow_measure=1");
    assertThat(summary("upstream").at("/warnings/0/code").asText()).isNotEmpty();
    assertThat(summary("upstream").at("/warnings/0/message").asText()).isNotEmpty();
    assertThat(result("upstream-boundary.pos"))
        .contains("View \"beta.n\"", "View \"condition", "View \"offending faces\"");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      stream      | integral=1.25 errors.l2=0 space=embedded-trefftz scheme=nipg solver.kind=iterative
      stream      | boundaries.left.condition=total_flux boundaries.right.condition=inflow/outflow
      periodic    | integral=0.1666667 boundaries.top.flux=2 boundaries.right.condition=periodic
      rod         | volume=3.1415927 mean=0.5 boundaries.right.flux=12.5663706 estimate
      cube        | dimension=3 degree=3 probes.A=0.4 errors.l2=0 boundaries.floor.flux=2
      expressions | min=30 max=33
      """)
  void aCaseGivesItsClosedForm(String name, String expectations) throws IOException {
    succeed("solve @" + name + ".toml");
    assertHolds(summary(name), expectations);
  }

  /** The entries of a summary by their dotted keys. A list is one entry. */
  private static Map<String, JsonNode> entries(String prefix, JsonNode table) {
    Map<String, JsonNode> entries = new TreeMap<>();
    table
        .fieldNames()
        .forEachRemaining(
            name -> {
              entries.put(prefix + name, table.get(name));
              entries.putAll(entries(prefix + name + ".", table.get(name)));
            });
    return entries;
  }

  private static JsonNode releasedSummary(String name) throws IOException {
    return new ObjectMapper().readTree(SUMMARIES.resolve(name + ".json").toFile());
  }

  /**
   * Every entry keeps its type, and those that match {@code compared} keep their values. That is
   * all of them where the space holds the solution, since no solver or stopping rule can then move
   * a figure.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
      contact    ; 1e-6 ; .*
      foil       ; 1e-6 ; .*
      sphere     ; 1e-6 ; .*
      points     ; 1e-6 ; .*
      darcy      ; 1e-6 ; .*
      well       ; 1e-6 ; .*
      convective ; 1e-6 ; .*
      data       ; 1e-6 ; .*
      functions  ; 1e-6 ; .*
      bounds     ; 1e-6 ; .*
      accuracy   ; 2e-5 ; boundaries.left.flux|probes.A|integral
      bars       ; 1e-3 ; boundaries.left.flux|probes.A|integral
      """)
  void aCaseGivesItsReleasedSummary(String name, double tolerance, String compared)
      throws IOException {
    succeed("solve @" + name + ".toml");
    Map<String, JsonNode> now = entries("", summary(name));
    Map<String, JsonNode> released = entries("", releasedSummary(name));
    assertThat(now.keySet()).containsAll(released.keySet());
    released.forEach(
        (key, old) -> {
          JsonNode found = requireNonNull(now.get(key));
          assertThat(found.getNodeType()).as(key).isEqualTo(old.getNodeType());
          if (old.isContainerNode() || key.matches(INCIDENTAL) || !key.matches(compared)) {
            return;
          }
          if (!old.isNumber()) {
            assertThat(found).as(key).isEqualTo(old);
          } else if (key.matches(ESTIMATES)) {
            assertThat(found.asDouble())
                .as(key)
                .isBetween(0.0, BAR_FACTOR * old.asDouble() + tolerance);
          } else {
            assertThat(found.asDouble())
                .as(key)
                .isCloseTo(
                    old.asDouble(), within(tolerance * Math.max(1, Math.abs(old.asDouble()))));
          }
        });
  }

  @Test
  void aBarIsAnAbsoluteErrorAndTheEstimateARelativeOne() throws IOException {
    succeed("solve @bars.toml");
    for (String key : List.of("/uncertainty/probes/A", "/estimate")) {
      assertThat(summary("bars").at(key).asDouble() / releasedSummary("bars").at(key).asDouble())
          .as(key)
          .isBetween(1 / BAR_FACTOR, BAR_FACTOR);
    }
  }

  @Test
  void theConstantIsAddedOrLeftOutAsAsked() throws IOException {
    succeed("check @contact.toml");
    assertHolds(summary("contact"), "conservative=true unknowns=16");
    succeed("check @convective.toml");
    assertHolds(summary("convective"), "conservative=false unknowns=6");
  }

  @Test
  void theCommandsAndOptionsOfTheSecondReleaseRemain() throws IOException {
    succeed("solve @bars.toml --accuracy 1e-7 --set adapt.targets=probes.A");
    assertThat(summary("bars").at("/probes/A").asDouble())
        .isCloseTo(1000 * Math.sin(1.2), within(1e-4));
    succeed("init @square.msh --flow left,right");
    succeed("solve @square.toml");
    assertHolds(summary("square"), "flow.boundaries.right.flux=1");
    assertFields("square", "head", "velocity");
    assertThat(succeed("schema")).contains("\"$schema\"");
    assertThat(succeed("render --help")).contains("--outside", "--behind");
  }

  @Test
  void polytopesAreAField() throws IOException {
    succeed("solve @periodic.toml");
    assertHolds(summary("periodic"), "space=polynomial scheme=iipg");
    assertFields("periodic", "polytope");
  }

  @Test
  void petscTakesItsOptionsAndEachRankWritesAPiece() throws IOException {
    Programs.Ended ended = Programs.run(Programs.mpiexec(2, words("solve @petsc.toml")));
    assertThat(ended.status()).as(ended.output()).isZero();
    assertThat(ended.output()).contains("KSP Residual norm");
    assertHolds(summary("petsc"), "solver.kind=petsc integral=0.1666667 boundaries.left.flux=1");
    assertThat(Cli.results(folder.resolve("petsc.toml")))
        .contains("petsc.pvtu", "petsc.pos", "petsc-rank0.vtu", "petsc-rank1.pos");
  }

  @ParameterizedTest
  @CsvSource({"solve, rod.vtu", "check, rod-boundary.pos", "study, rod-study.csv"})
  void theCommandsOnACaseKeepTheirOptions(String command, String file) {
    String line = command + " @rod.toml --out @there --set method.degree=2 --threads 1";
    assertThat(succeed(line + " --quiet")).isEmpty();
    assertThat(folder.resolve("there").resolve(file)).isNotEmptyFile();
    assertThat(succeed(line + " --verbose")).isNotEmpty();
    assertThat(run(command + " @upstream.toml --strict").status()).isEqualTo(3);
  }

  @Test
  void studyKeepsItsOptions() throws IOException {
    succeed(
        "study @stream.toml --refine 0,1 --degrees 2,3 --schemes sipg,nipg"
            + " --spaces quasi-trefftz,polynomial --vary equation.reaction=1,2");
    assertThat(result("stream-study.csv"))
        .hasLineCount(1 + 32)
        .startsWith(
            "space,scheme,degree,h,cells,unknowns,seconds,L2,L2 rate,H1,H1 rate,max,max rate");
    assertThat(result("stream-study.svg")).contains("<svg");
    succeed("study @wall.toml --sizes 1,0.4");
    assertThat(result("wall-study.csv")).hasLineCount(1 + 2);
  }

  @Test
  void renderKeepsItsOptions() throws IOException {
    succeed("solve @cube.toml --set output.formats=vtu");
    Programs.Ended ended =
        launch(
            "render @results/cube.vtu --field u --edges --contours 2 --slice x=0.4 --width 300"
                + " --out @there",
            "DISPLAY",
            "");
    assertThat(ended.status()).as(ended.output()).isZero();
    assertThat(javax.imageio.ImageIO.read(folder.resolve("there/cube.png").toFile()).getWidth())
        .isEqualTo(300);
  }

  @Test
  void theOtherCommandsRemain() {
    succeed("init @square.msh --velocity 1,0");
    succeed("check @square.toml");
    assertThat(succeed("plugins")).contains("direct", "iterative", "vtu", "pos", "html");
    assertThat(succeed("completion")).contains("complete");
    assertThat(succeed("register --help")).contains("qtdg register");
    assertThat(succeed("--version")).startsWith("qtdg ").isEqualTo(succeed("-V"));
    assertThat(succeed("--help")).contains("solve").isEqualTo(succeed("-h"));
  }

  @Test
  void failuresKeepTheirExitStatuses() {
    assertThat(launch("solve @wall.toml", "QTDG_GMSH_LIBRARY", folder + "/absent.so").status())
        .isEqualTo(1);
    assertThat(run("solve @rod.toml --set method.degree=0").status()).isEqualTo(2);
    assertThat(run("solve @rod.toml --no-such-option").status()).isEqualTo(2);
    String large = "solve @cube.toml --set mesh.refine=4 --set method.degree=12";
    assertThat(launch(large, "QTDG_JAVA_OPTS", "-Xmx200m").status()).isEqualTo(4);
  }
}
