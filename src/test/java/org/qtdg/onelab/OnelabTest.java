package org.qtdg.onelab;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qtdg.base.Text;
import org.qtdg.model.Condition;
import org.qtdg.testing.Meshes;
import org.qtdg.testing.Programs;

/** The real Gmsh runs qtdg over a Unix socket, in a home folder of its own. */
@Tag("current")
class OnelabTest {
  private static final String CASE =
      "mesh.file = 'part.geo'\nparameters.k = 2\nequation.diffusion = 'k'\nboundary = { left.dirichlet = 0, right.dirichlet = 1 }\noutput.probes.P = [0.5, 0.5]\n";

  @TempDir Path home;

  private Programs.Ended run(ProcessBuilder builder) {
    builder.environment().put("GMSH_HOME", home.toString());
    return Programs.run(builder.directory(home.toFile()));
  }

  /** Opens a file with some entries of the panel set, runs, and returns Gmsh's console. */
  private String compute(String toml, String open, String panel) throws IOException {
    Files.writeString(home.resolve("part.toml"), toml);
    Files.writeString(
        home.resolve("part.geo"),
        "DefineConstant[ w = {1, Name \"Width\"} ];\n"
            + Meshes.script("square", "h = 0.25;")
            + "Dilate {{0, 0, 0}, {w, 1, 1}} { Surface{1}; }\n");
    Files.writeString(
        home.resolve(".gmsh-options"), "General.Axes = 1;\nSolver.Name1 = \"Other\";\n" + panel);
    assertThat(run(Programs.launcher("register")).status()).isZero();
    String console = run(new ProcessBuilder("gmsh", open, "-")).output();
    assertThat(home.resolve("part.toml")).hasContent(toml);
    return console;
  }

  /** A value in the panel, as Gmsh saved it after the run. */
  private Parameter saved(String name) {
    Matcher entry =
        Pattern.compile("(?s)1\\.3\0\\w+\0qtdg/" + Pattern.quote(name) + "\0.*")
            .matcher(new String(Text.bytes(home.resolve("part.db")), UTF_8));
    assertThat(entry.find()).as(name).isTrue();
    return Parameter.decode(entry.group());
  }

  private double leftFlux() {
    return Double.parseDouble(saved("4Results/Flux out/left").value());
  }

  @Test
  void openingACaseFillsThePanelSolvesAndLoadsTheViews() throws IOException {
    assertThat(compute(CASE, "part.toml", ""))
        .contains("part-boundary.pos", "results/part.pos")
        .doesNotContain("Error");
    assertThat(leftFlux()).isCloseTo(2, within(1e-9));
    assertThat(saved("4Results/Probes/P").readOnly()).isTrue();
    assertThat(saved("2Method/Scheme").value()).isEqualTo("sipg");
    assertThat(saved("3Boundaries/top/1Condition").value()).isEqualTo("as all other faces");
    assertThat(home.resolve(".gmsh-options"))
        .content()
        .contains("General.Axes = 1;", "Solver.Name1 = \"Other\"", "Solver.Name2 = \"qtdg\"");
  }

  @Test
  void aRunInTimeEndsWhenThePanelSays() throws IOException {
    // 2 t enters on the left, so t^2 has entered by the time t.
    String console =
        compute(
            """
            mesh.file = 'part.geo'
            equation = { diffusion = 1, capacity = 1, initial = 0 }
            region.square = { capacity = 4, initial = 1 }
            boundary.left.neumann = '-2 * t'
            time = { end = 1, outputs = 2, tolerance = 1e-3 }
            output.probes.P = [0.5, 0.5]
            """,
            "part.toml",
            """
            DefineConstant[ a = {"3", Name "qtdg/3Model/time/end"}, b = {"3", Name "qtdg/3Model/time/outputs"} ];
            """);
    assertThat(console).contains("reached its end at t = 3", "part.pos").doesNotContain("Error");
    assertThat(saved("4Results/End time").value()).isEqualTo("3");
    assertThat(Double.parseDouble(saved("4Results/Total out/left").value()))
        .isCloseTo(-9, within(1e-6));
    assertThat(saved("4Results/Peaks/P").value()).isEqualTo(saved("4Results/Probes/P").value());
    assertThat(saved("2Method/Space").value()).isEqualTo("polynomial");
  }

  @Test
  void theCheckFromGmshLeavesTheSummaryAlone() throws IOException {
    compute(CASE, "part.toml", "");
    Path summary = home.resolve("results/part.json");
    String solved = Files.readString(summary);
    Files.delete(home.resolve("results/part-boundary.pos"));
    // The check passes, and the run that follows it is refused.
    Files.writeString(home.resolve("results/part.pos"), "mine");
    assertThat(compute(CASE, "part.toml", "")).contains("part.pos: qtdg did not write this");
    assertThat(home.resolve("results/part-boundary.pos")).exists();
    assertThat(summary).content().isEqualTo(solved).contains("\"solver\"");
    assertThat(home.resolve("results/part-solved.json")).doesNotExist();
  }

  @Test
  void changesInThePanelChangeTheAnswer() throws IOException {
    // With K = 5 over a width of 2, and u - 3 = -K u' on the right, u' is 3/7.
    compute(
        CASE,
        "part.toml",
        """
        SetNumber("qtdg/1Parameters/k", 5); SetNumber("Width", 2);
        DefineConstant[ a = {"robin", Name "qtdg/3Boundaries/right/1Condition"}, b = {"3", Name "qtdg/3Boundaries/right/2Value"} ];
        """);
    assertThat(leftFlux()).isCloseTo(15.0 / 7, within(1e-9));
  }

  @Test
  void aNumberIsTypedAsTextAndAChoiceMayBeBrief() throws IOException {
    String panel =
        "DefineConstant[ a = {\"5\", Name \"qtdg/1Parameters/k as text\"}, b = {\"neu\", Name \"qtdg/3Boundaries/right/1Condition in brief\"}, c = {\"poly\", Name \"qtdg/2Method/Space in brief\"} ];\n";
    compute(CASE, "part.toml", panel);
    assertThat(saved("2Method/Space").value()).isEqualTo("polynomial");
    // A flux of 1 leaves on the right, so u = -x / 5.
    assertThat(Double.parseDouble(saved("4Results/Probes/P").value()))
        .isCloseTo(-0.1, within(1e-9));
    assertThat(saved("1Parameters/k").value()).isEqualTo("5");
    assertThat(home.resolve("results/part.json")).content().contains("\"polynomial\"");
    assertThat(compute(CASE, "part.toml", panel.replace("\"5\"", "\"0,5\"")))
        .containsPattern("Error .*parameters.k.*'0,5' is not a number");
  }

  @Test
  void theEntriesFitTheDefaultWidth() throws IOException {
    compute(
        CASE.replace(
                "right.dirichlet = 1",
                "right.robin = { coefficient = 750, ambient = 1 }, top.radiation = { emissivity = 0.5, ambient = 30, zero = -273 }")
            + "region.square.reaction = 1\nequation.initial = 0\n",
        "part.toml",
        "");
    List<Parameter> shown =
        Pattern.compile("1\\.3\0\\w+\0qtdg/(\\d[^\0]*)")
            .matcher(new String(Text.bytes(home.resolve("part.db")), UTF_8))
            .results()
            .map(name -> saved(name.group(1)))
            .filter(Parameter::visible)
            .toList();
    assertThat(shown)
        .hasSizeGreaterThan(30)
        .allMatch(entry -> entry.label().length() <= (entry.readOnly() ? 11 : 6))
        .allMatch(entry -> entry.value().length() <= 4)
        .filteredOn(Parameter::numeric)
        .extracting(Parameter::label)
        .containsExactly("Degree");
    Parameter line = saved("4Results/Probes/P/1Line");
    assertThat(line.help()).startsWith(line.label()).contains(" \u00B1 ");
    assertThat(Double.parseDouble(line.label().split(" ", -1)[0]))
        .isCloseTo(
            Double.parseDouble(saved("4Results/Probes/P").value()),
            within(Double.parseDouble(line.help().replaceFirst(".* ", ""))));
    assertThat(Condition.Kind.all())
        .allMatch(kind -> Abbreviations.choice(kind.name()).length() <= 4);
  }

  @Test
  void aLongResultKeepsItsExponentAndItsBarInSight() {
    assertThat(ResultEntries.lines("2.5", " \u00B1 0.1")).containsExactly("2.5 \u00B1 0.1");
    assertThat(ResultEntries.lines("-1.23456789e-7", " \u00B1 2e-15"))
        .containsExactly("-1.23456789", "\u00D7 1e-7", "\u00B1 2e-15");
    assertThat(ResultEntries.lines("0.4285714286", "")).containsExactly("0.4285714286");
  }

  @Test
  void aConditionThatFollowsTheFlowStartsWithNoFluxAtTheOutflow() throws IOException {
    compute(
        CASE.replace("right.dirichlet = 1", "right.robin = { coefficient = 750, ambient = 1 }"),
        "part.toml",
        "DefineConstant[ a = {\"inflow/outflow\", Name \"qtdg/3Boundaries/right/1Condition\"} ];\n");
    assertThat(leftFlux()).isCloseTo(0, within(1e-9));
  }

  @Test
  void warningsAndErrorsReachGmshsConsole() throws IOException {
    assertThat(compute(CASE + "equation.velocity = [1, 0]\n", "part.toml", ""))
        .containsPattern("Warning : qtdg - \\[dirichlet-on-outflow] .*'right'");
    assertThat(compute(CASE + "equation.reacton = 1\n", "part.toml", ""))
        .containsPattern("Error   : qtdg - .*Did you mean 'reaction'");
  }

  @Test
  void stopEndsTheRunWithNoResult() throws Exception {
    // Gmsh has no Stop without a window, so this stands in for it: the second time it is asked, the
    // action is "stop".
    Path file =
        Files.writeString(
            home.resolve("part.toml"), CASE.replace("part.geo", Meshes.square(0.25).toString()));
    Deque<String> actions = new ArrayDeque<>(List.of("compute"));
    List<String> console = new ArrayList<>();
    try (ServerSocketChannel server =
        ServerSocketChannel.open(java.net.StandardProtocolFamily.UNIX)
            .bind(java.net.UnixDomainSocketAddress.of(home.resolve("socket")))) {
      CompletableFuture<Boolean> served =
          CompletableFuture.supplyAsync(
              () -> Session.serve("qtdg", home.resolve("socket").toString()));
      try (SocketChannel client = server.accept()) {
        InputStream in = java.nio.channels.Channels.newInputStream(client);
        for (int type = 0; type != 2; ) {
          ByteBuffer header = ByteBuffer.wrap(in.readNBytes(8)).order(ByteOrder.nativeOrder());
          type = header.getInt();
          String text = new String(in.readNBytes(header.getInt()), UTF_8);
          console.add(text);
          if (type == 24 || type == 25) {
            String value =
                text.contains("/Action")
                    ? Objects.requireNonNullElse(actions.poll(), "stop")
                    : file.toString();
            byte[] answer = Parameter.of(false, "answer", "", value).encode("Gmsh").getBytes(UTF_8);
            client.write(
                ByteBuffer.allocate(8 + answer.length)
                    .order(ByteOrder.nativeOrder())
                    .putInt(type == 24 ? 23 : 26)
                    .putInt(answer.length)
                    .put(answer)
                    .flip());
          }
        }
      }
      assertThat(served.get()).isFalse();
    }
    assertThat(console).contains("Stopped.").noneMatch(text -> text.contains("MenuWidth"));
    assertThat(home.resolve("results/part.pos")).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource({"0, 1", "1, 0"})
  void aCaseOpensOnItsFlowOrElseOnItsConditions(int speed, int shown) throws IOException {
    compute(CASE + "equation.velocity = [" + speed + ", 0]\n", "part.toml", "");
    Files.writeString(
        home.resolve("look.geo"),
        "Merge \"results/part-boundary.pos\";\nPrintf(\"visible %g %g\", View[0].Visible, View[1].Visible);\n");
    assertThat(run(new ProcessBuilder("gmsh", "look.geo", "-0")).output())
        .contains("visible " + (1 - shown) + " " + shown);
  }
}
