package org.qtdg.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qtdg.testing.Meshes;

class StudyCommandTest {
  private static final String WAVE =
      "equation = { diffusion = 1, source = 'pi^2 * sin(pi*x)' }\nboundary = { left.dirichlet = 0, right.dirichlet = 0 }\n";

  private static double last(Path file, String column) throws IOException {
    List<String> lines = Files.readAllLines(file.resolveSibling("results/case-study.csv"));
    return Double.parseDouble(
        lines.get(lines.size() - 1)
            .split(",", -1)[List.of(lines.get(0).split(",", -1)).indexOf(column)]);
  }

  @Test
  void withAnExactSolutionItGivesTheRatesOfEachMethod() throws IOException {
    Path file = Cli.caseFile(Meshes.square(0.25), WAVE);
    Cli run =
        Cli.run(
            "study",
            file,
            "--set",
            "equation.exact=sin(pi*x)",
            "--degrees",
            "1,3",
            "--schemes",
            "nipg,sipg");
    assertThat(run.out()).contains("degree 1, scheme nipg", "degree 3, scheme sipg");
    assertThat(last(file, "L2 rate")).isCloseTo(4, within(0.2));
    assertThat(last(file, "H1 rate")).isCloseTo(3, within(0.2));
  }

  @Test
  void aTransientCaseGivesItsStopItsTotalsAndItsPeaks() throws IOException {
    // The mean of a rod of unit capacity reaches 1 when a total of 1 has entered, at t = 1 / q.
    Path file =
        Cli.caseFile(
            Meshes.of("segment", ""),
            """
            parameters.q = 1
            equation = { diffusion = 1, capacity = 1, initial = 'q * (x^2 / 2 - 1 / 6)' }
            boundary.right.neumann = '-q'
            time = { end = 10, until = 'mean > 1' }
            """);
    assertThat(Cli.run("study", file, "--vary", "parameters.q=2,4", "--refine", "0").out())
        .contains("time.end", "boundaries.right.total", "time.peaks.max");
    assertThat(last(file, "time.end value")).isCloseTo(0.25, within(1e-5));
    assertThat(last(file, "boundaries.right.total value")).isCloseTo(-1, within(1e-5));
    assertThat(last(file, "time.peaks.max value")).isCloseTo(1 + 4 / 3.0, within(1e-5));
    assertThat(Cli.run("study", file, "--degrees", "2,3", "--refine", "0").out())
        .contains("time.end", "total(right)", "peak");
    assertThat(last(file, "time.end")).isCloseTo(1, within(1e-5));
  }

  @Test
  void withoutOneItExtrapolatesProbesOfAGeometry() throws Exception {
    Path file =
        Cli.caseFile(
            Path.of("gmsh-scripts/square.geo"),
            WAVE + "mesh.define.h = 0.125\nmethod.degree = 1\noutput.probes.'<&>' = [0.5, 0]");
    assertThat(Cli.run("study", file).out()).contains("limit");
    assertThat(Math.abs(last(file, "integral limit") - 2 / Math.PI))
        .isLessThan(Math.abs(last(file, "integral") - 2 / Math.PI) / 5);
    org.w3c.dom.Document svg =
        javax.xml.parsers.DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(file.resolveSibling("results/case-study.svg").toFile());
    assertThat(svg.getDocumentElement().getTextContent()).contains("u(<&>)");
  }

  @ParameterizedTest
  @ValueSource(strings = {"mesh.agglomerate = 40", "adapt.tolerance = 2e-5"})
  void itVariesTheKeyThatDecidesTheCells(String key) throws IOException {
    Path file = Cli.caseFile(Meshes.square(0.1), WAVE + key);
    assertThat(Cli.run("study", file, "--set", "equation.exact=sin(pi*x)").err())
        .doesNotContain("warning");
    assertThat(last(file, "H1 rate")).isGreaterThan(2);
  }

  @Test
  void aVariedKeyNeedNotBeInTheCase() throws IOException {
    Path file = Cli.caseFile(Meshes.square(0.25), WAVE.replace("diffusion = 1, ", ""));
    assertThat(Cli.run("study", file, "--vary", "equation.diffusion=1,2").status()).isZero();
    assertThat(last(file, "integral")).isCloseTo(1 / Math.PI, within(1e-6));
  }

  @Test
  void sizesThatChangeNothingAreSaidToDoSo() {
    assertThat(
            Cli.run(
                    "study",
                    Cli.caseFile(Path.of("gmsh-scripts/square.geo"), WAVE),
                    "--sizes",
                    "0.5,0.25")
                .err())
        .contains("meshes are the same");
  }

  @Test
  void aFluxThatGrowsWithEachHalvingGetsNoLimit() throws IOException {
    Path file =
        Cli.caseFile(
            Meshes.square(0.25),
            "equation = { diffusion = 1, reaction = 1e8 }\nboundary.left.dirichlet = 1\n");
    assertThat(Cli.run("study", file).err()).contains("unresolved-solution");
    List<String> lines = Files.readAllLines(file.resolveSibling("results/case-study.csv"));
    List<String> names = List.of(lines.get(0).split(",", -1));
    String[] last = lines.get(lines.size() - 1).split(",", -1);
    assertThat(
            IntStream.range(0, last.length)
                .filter(k -> names.get(k).endsWith("limit"))
                .mapToObj(k -> last[k]))
        .isNotEmpty()
        .allMatch(String::isEmpty);
  }

  @Test
  void aSweepPlotsEachFigureAgainstTheParameterWithItsBars() throws Exception {
    Path file =
        Cli.caseFile(Meshes.square(0.25), WAVE + "method.degree = 2\noutput.probes.P = [0.5, 0.5]");
    assertThat(Cli.run("study", file, "--vary", "equation.diffusion=4,1,2", "--refine", "0").out())
        .contains("probes.P", "\u00B1")
        .doesNotContain("limit");
    assertThat(last(file, "equation.diffusion")).isEqualTo(2);
    assertThat(last(file, "probes.P value")).isCloseTo(0.5, within(last(file, "probes.P bar")));
    assertThat(last(file, "probes.P bar")).isLessThan(0.02);
    Path svg = file.resolveSibling("results/case-study.svg");
    assertThat(
            javax.xml.parsers.DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(svg.toFile())
                .getDocumentElement()
                .getTextContent())
        .contains("equation.diffusion", "boundaries.left.flux", "integral")
        .doesNotContain("boundaries.top.flux");
    String first = Files.readString(svg).split("</g>", -1)[0];
    assertThat(first.split("class='bar'", -1)).hasSize(4);
    double[] y =
        Pattern.compile("cy='([^']*)'")
            .matcher(first)
            .results()
            .mapToDouble(dot -> Double.parseDouble(dot.group(1)))
            .toArray();
    // u = 1 / K, at K = 1, 2 and 4.
    assertThat((y[1] - y[0]) / (y[2] - y[1])).isCloseTo(2, within(0.01));
  }
}
