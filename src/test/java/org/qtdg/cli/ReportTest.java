package org.qtdg.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.awt.Color;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qtdg.base.Text;
import org.qtdg.base.Version;
import org.qtdg.testing.Browser;
import org.qtdg.testing.Meshes;
import org.qtdg.testing.Programs;

/** The HTML report, as Chromium shows it. */
@Execution(ExecutionMode.SAME_THREAD)
class ReportTest {
  private static final String MARKUP = "</script><img src=x onerror=alert(1)>";
  private static final String SHOWN =
      "return ['viewer', 'still'].filter(id => document.getElementById(id).offsetHeight).join()";
  private static final String HOME_KEY = "\uE011";
  private static final String RIGHT_KEY = "\uE014";
  private static final String CLOCK = "return document.getElementById('clock').value";

  /** u = 1 - t everywhere, which passes the colours from yellow over green to dark blue. */
  private static final String COOLING =
      """
      equation = { diffusion = 1, capacity = 2, initial = 1, source = -2 }
      boundary.'*'.dirichlet = '1 - t'
      time = { end = 1, outputs = 4 }
      method.degree = 1
      """;

  private static Browser browser;

  @BeforeAll
  static void start() throws Exception {
    browser = new Browser();
  }

  @AfterAll
  static void stop() {
    browser.close();
  }

  private static Path report(Path mesh, String toml) {
    Path file = Cli.caseFile(mesh, "output.formats = ['html']\n" + toml);
    Cli run = Cli.run("solve", file);
    assertThat(run.status()).as(run.err()).isZero();
    return file.resolveSibling("results/case.html");
  }

  private static void openViewer(Path page) {
    browser.open(page);
    browser.run(
        "return new Promise(done => { let tries = 600; const look = () => document.getElementById('viewer').hidden && tries-- ? setTimeout(look, 100) : done(); look(); })");
  }

  private static void assertQuiet(Browser browser, Path page) throws IOException {
    assertThat(browser.errors()).isEmpty();
    assertThat(browser.requests())
        .contains(page.toUri().toString())
        .allMatch(url -> url.startsWith("file:") && url.endsWith("/case.html"));
  }

  private static void set(String control, String value) {
    browser.run(
        "const control = document.getElementById('"
            + control
            + "'); control.value = '"
            + value
            + "'; control.dispatchEvent(new Event('input', {bubbles: true}))");
  }

  private static Color middle() throws IOException {
    return middle("canvas");
  }

  private static Color middle(String selector) throws IOException {
    BufferedImage image = browser.picture(selector);
    return new Color(image.getRGB(image.getWidth() / 2, image.getHeight() / 2));
  }

  /** The points of a path in the picture of the unit square, in its coordinates. */
  private static List<double[]> points(String page, String kind) {
    double side = Double.parseDouble(page.replaceAll("(?s).*<image width='([^']*)'.*", "$1"));
    return Pattern.compile("[ML](\\S+) ([^ML]+)")
        .matcher(page.replaceAll("(?s).*class='" + kind + "'[^>]* d='([^']*)'.*", "$1"))
        .results()
        .map(
            point ->
                new double[] {
                  Double.parseDouble(point.group(1)) / side,
                  1 - Double.parseDouble(point.group(2)) / side
                })
        .toList();
  }

  @Test
  void itOpensWithTheFiguresAndStatesTheProblemInWords() throws IOException {
    Path page =
        report(
            Meshes.square(0.25),
            """
        output.title = 'MARKUP'
        output.quantity = 'Temperature <b>'
        output.unit = '\u00B0C'
        output.probes.'MARKUP' = [0.25, 0.5]
        output.lines.'a&b' = { from = [0, 0], to = [1, 1] }
        equation.source = 'exp(x)'
        region.square.diffusion = 52
        boundary = { left.dirichlet = 100, right.robin = { coefficient = 750, ambient = 20 } }
        """
                .replace("MARKUP", MARKUP));
    browser.open(page);
    assertThat(browser.run("return document.title").asText()).isEqualTo(MARKUP);
    assertThat(browser.run("return document.body.innerText").asText())
        .containsSubsequence(
            MARKUP,
            "Temperature <b> [\u00B0C]",
            "qtdg " + Version.NUMBER,
            "Probes",
            MARKUP,
            "\u00B1",
            "mean [\u00B0C]",
            "Line a&b",
            "Materials",
            "square\t52\texp(x)",
            "left\theld at 100",
            "right\ttransfer coefficient 750; ambient value 20",
            "top\tdiffusive flux out 0")
        .doesNotContain("beta.n", "flow", "region.square");
    assertThat(browser.run("return document.querySelector('#groups').textContent").asText())
        .contains("left", "top", MARKUP, "a&b");
    assertThat(page).content().doesNotContain("<script", "streamlines");
    assertQuiet(browser, page);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void theKeysStepThroughTheOutputTimesOnOneScale(int dimension) throws IOException {
    Path page = report(dimension == 2 ? Meshes.square(0.5) : Meshes.of("cube", "h = 1;"), COOLING);
    String picture = dimension == 2 ? ".frame[display=inline] image" : "canvas";
    if (dimension == 2) {
      browser.open(page);
    } else {
      openViewer(page);
    }
    assertThat(browser.run(CLOCK).asText()).isEqualTo("t = 1");
    assertHue(middle(picture), 0x30145c);
    browser.press("#time", HOME_KEY);
    assertThat(browser.run(CLOCK).asText()).isEqualTo("t = 0");
    assertHue(middle(picture), 0xf7e42a);
    browser.press("#time", RIGHT_KEY);
    assertThat(browser.run(CLOCK).asText()).isEqualTo("t = 0.25");
    assertHue(middle(picture), 0x52c06a);
    assertQuiet(browser, page);
  }

  /** Shading changes the brightness alone. */
  private static void assertHue(Color seen, int rgb) {
    assertThat(hue(seen)).isCloseTo(hue(new Color(rgb)), within(0.01f));
  }

  private static float hue(Color colour) {
    return Color.RGBtoHSB(colour.getRed(), colour.getGreen(), colour.getBlue(), null)[0];
  }

  @Test
  void aRunInTimeIsStatedAndPlotted() throws IOException {
    // u = (1 - t) + x^2, so 2 enters on the right in a unit of time, and 1 is lost from the store.
    Path page =
        report(
            Meshes.of("segment", ""),
            """
            equation = { diffusion = 1, capacity = 1, initial = '1 + x^2', source = -3 }
            boundary.right.neumann = -2
            time = { end = 1, outputs = 4 }
            output.probes.'MARKUP' = [0.5]
            """
                .replace("MARKUP", MARKUP));
    browser.open(page);
    assertThat(browser.run("return document.body.innerText").asText())
        .containsSubsequence(
            "The run reached its end at t = 1",
            "polynomial space",
            "flux out\ttotal out",
            "right\t-2",
            "\t-2",
            "Peaks over the run",
            MARKUP + "\t1.25",
            "Values over time",
            MARKUP,
            "Fluxes over time",
            "c \u2202u/\u2202t",
            "capacity c\tinitial value",
            "1 + x^2",
            "Over the run: stored -1")
        .doesNotContain("flux balance", "Cut short");
    // The axis runs from 0 to 2 over 340 pixels, from 380 upwards.
    String top = "return document.querySelector('.frame[display=inline] path').getBBox().y";
    assertThat(browser.run(top).asDouble()).isCloseTo(380 - 170, within(0.5));
    browser.press("#time", HOME_KEY + RIGHT_KEY);
    assertThat(browser.run(top).asDouble()).isCloseTo(380 - 170 * 1.75, within(0.5));
    assertQuiet(browser, page);
  }

  @ParameterizedTest
  @CsvSource({"screen, 390", "print, 680"})
  void longNamesDoNotWidenThePage(String medium, int width) {
    String name = "W".repeat(59);
    browser.open(
        report(
            Meshes.square(0.5),
            "equation = { diffusion = 1, source = 'exp(x)' }\noutput.title = '%s'\nboundary.%s = { where = 'x < 1e-9', dirichlet = 'y' }"
                .formatted(name, name)));
    try {
      browser.medium(medium);
      browser.width(width);
      assertThat(browser.run("return document.documentElement.scrollWidth").asInt())
          .isLessThanOrEqualTo(width);
    } finally {
      browser.medium("screen");
      browser.width(0);
    }
  }

  @Test
  void theDateCanBeFixed() {
    Path file =
        Cli.caseFile(
            Meshes.of("segment", ""),
            "equation.diffusion = 1\nboundary.'*'.dirichlet = 'x'\noutput.formats = 'html'");
    ProcessBuilder solve = Programs.launcher("solve", file.toString());
    solve.environment().put("SOURCE_DATE_EPOCH", "1000000000");
    assertThat(Programs.run(solve).status()).isZero();
    assertThat(file.resolveSibling("results/case.html")).content().contains("2001-09-09");
  }

  @Test
  void contoursLieAtRoundValuesAndStreamlinesFollowTheFlow() {
    // u = x^2 + y^2 is level along this rotation, and lies between 0 and 2.
    String page =
        Text.read(
            report(
                Meshes.square(0.25),
                "equation = { diffusion = 1, source = -4, velocity = ['-y', 'x'] }\nboundary.'*'.dirichlet = 'x^2 + y^2'"));
    assertThat(page).contains("beta.n", ">1.4</text>");
    List<Double> levels =
        points(page, "contours").stream().map(p -> (p[0] * p[0] + p[1] * p[1]) / 0.2).toList();
    assertThat(levels).allMatch(level -> Math.abs(level - Math.rint(level)) < 0.005);
    assertThat(levels.stream().map(Math::round).distinct()).hasSize(9);
    List<double[]> flow = points(page, "streamlines");
    long along =
        IntStream.range(1, flow.size())
            .filter(
                i -> {
                  double[] a = flow.get(i - 1);
                  double[] b = flow.get(i);
                  return Math.abs(Math.hypot(a[0], a[1]) - Math.hypot(b[0], b[1])) < 4e-4
                      && a[0] * b[1] > a[1] * b[0];
                })
            .count();
    // The other steps lead from line to line, or draw arrows.
    assertThat(along).isGreaterThan(1000).isGreaterThan(flow.size() * 9L / 10);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3})
  void aPartCanBeTurnedAndCut(int cells) throws IOException {
    // Dark on the faces x = 0 and x = 1, and brightest between them.
    Path page =
        report(
            Meshes.of("cube", "h = 0.5; cells = " + cells + ";"),
            "equation = { diffusion = 1, source = 8 }\nboundary.'*'.dirichlet = '4 * x * (1 - x)'\noutput.probes.'"
                + MARKUP
                + "' = [0, 0, 1]");
    openViewer(page);
    assertThat(browser.run("return document.getElementById('stage').innerText").asText())
        .contains(MARKUP, "0.4");
    BufferedImage before = browser.picture("canvas");
    Color outside = middle();
    browser.drag("canvas", -84);
    BufferedImage after = browser.picture("canvas");
    assertThat(
            IntStream.range(0, before.getWidth())
                .filter(x -> before.getRGB(x, 260) != after.getRGB(x, 260))
                .count())
        .isGreaterThan(200);
    // The face x = 1 now looks at us. Cuts behind it show u = 0.75, which is green, and u = 1.
    assertThat(middle().getGreen()).isLessThan(30).isLessThan(outside.getGreen());
    set("cut", "750");
    assertThat((double) middle().getRed() / middle().getGreen())
        .isCloseTo(0x52 / (double) 0xc0, within(0.05));
    set("cut", "500");
    assertThat(middle().getRed()).isGreaterThan(180);
    set("show", "the boundary groups");
    assertThat(middle().getRed()).isEqualTo(middle().getBlue()).isLessThan(230);
    assertThat(browser.run(SHOWN).asText()).isEqualTo("viewer");
    browser.medium("print");
    assertThat(browser.run(SHOWN).asText()).isEqualTo("still");
    browser.medium("screen");
    assertQuiet(browser, page);
  }

  @Test
  void withoutWebGlTheStillPictureShows() throws Exception {
    Path page =
        report(
            Meshes.of("cube", "h = 0.5;"), "equation.diffusion = 1\nboundary.'*'.dirichlet = 'x'");
    try (Browser plain = new Browser("--disable-3d-apis")) {
      plain.open(page);
      assertThat(
              plain
                  .run("return !!document.createElement('canvas').getContext('webgl2')")
                  .asBoolean())
          .isFalse();
      // A viewer that started all the same would need a moment to fail.
      plain.run("return new Promise(done => setTimeout(done, 2000))");
      assertThat(plain.run(SHOWN).asText()).isEqualTo("still");
      BufferedImage still = plain.picture("#still image");
      // The face x = 1 is yellow.
      assertThat(
              IntStream.of(
                      still.getRGB(
                          0, 0, still.getWidth(), still.getHeight(), null, 0, still.getWidth()))
                  .mapToObj(Color::new)
                  .filter(colour -> colour.getRed() > 150 && colour.getBlue() < 60)
                  .count())
          .isGreaterThan(20_000);
      assertQuiet(plain, page);
    }
  }

  @Test
  void aPartOfAHundredThousandCellsTakesUnderTenMegabytes() throws IOException {
    // Hexahedra have the most corners, and this tilt and this solution leave little to compress.
    Path page =
        report(
            Meshes.mesh(
                """
        Point(1) = {0, 0, 0};
        Extrude {1, 0.13, 0.27} { Point{1}; Layers{47}; }
        Extrude {-0.17, 1, 0.19} { Curve{1}; Layers{47}; Recombine; }
        Extrude {-0.23, -0.11, 1} { Surface{:}; Layers{46}; Recombine; }
        """),
            "equation = { diffusion = 1e-6, reaction = 1, source = 'sin(9 * x) * cos(7 * y * z)' }\nmethod.degree = 1\noutput.estimate = false");
    assertThat(Cli.summary(page.getParent().resolveSibling("case.toml")).get("cells").asInt())
        .isGreaterThan(100_000);
    assertThat(Files.size(page)).isLessThan(10_000_000);
    openViewer(page);
    set("cut", "500");
    assertThat(middle()).isNotEqualTo(Color.WHITE);
    assertQuiet(browser, page);
  }

  @Test
  void theViewerNamesTheFaceUnderThePointer() throws IOException {
    Path page =
        report(
            Meshes.mesh(
                "SetFactory('OpenCASCADE'); Box(1) = {0, 0, 0, 1, 1, 1}; Physical Volume('<b>die') = {1}; MeshSize{:} = 1;"
                    .replace('\'', '"'),
                "-save_all"),
            "equation.diffusion = 1\nmethod.degree = 1\nboundary.lid = { faces = 'z == 1', dirichlet = 1 }");
    openViewer(page);
    assertThat(pointedAt(0, -120)).isEqualTo("face 6 of <b>die, in lid");
    assertThat(pointedAt(-60, 40)).isEqualTo("face 3 of <b>die, in all other faces");
    assertThat(pointedAt(130, 20)).isEqualTo("face 2 of <b>die, in all other faces");
    assertThat(pointedAt(-300, 0)).isEmpty();
    // With the upper half cut away, the middle of the picture is on the cut.
    set("axis", "z");
    set("cut", "500");
    assertThat(pointedAt(0, 0)).isEmpty();
    assertThat(pointedAt(-60, 110)).startsWith("face 3 ");
    assertQuiet(browser, page);
  }

  private static String pointedAt(int right, int down) {
    browser.point("canvas", right, down);
    return browser.run("return document.getElementById('face').textContent").asText();
  }
}
