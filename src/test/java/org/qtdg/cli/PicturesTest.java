package org.qtdg.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.awt.Color;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qtdg.base.Text;
import org.qtdg.testing.Meshes;
import org.qtdg.testing.Programs;

/** Pictures of u = x, whose colours must grow lighter from left to right. */
class PicturesTest {
  private static Path solve(Path mesh, String more) {
    Path file =
        Cli.caseFile(
            mesh,
            "equation = { diffusion = 1, exact = 'x' }\nboundary.'*'.dirichlet = 'x'\noutput.formats = ['vtu', 'html']\n"
                + more);
    assertThat(Cli.run("solve", file).status()).isZero();
    return file.resolveSibling("results");
  }

  private static void assertRamp(BufferedImage image) {
    int[] greens =
        DoubleStream.of(0.13, 0.37, 0.61, 0.87)
            .mapToInt(
                share ->
                    new Color(image.getRGB((int) (share * image.getWidth()), image.getHeight() / 3))
                        .getGreen())
            .toArray();
    assertThat(greens).isSorted().doesNotHaveDuplicates();
    assertThat(greens[3] - greens[0]).isGreaterThan(100);
  }

  @ParameterizedTest
  @ValueSource(strings = {"square", "cube"})
  void renderDrawsTheFieldEvenIfTheDisplayIsDead(String script) throws IOException {
    Path results = solve(Meshes.of(script, "h = 0.5;"), "");
    ProcessBuilder render =
        Programs.launcher(
            "render",
            results.resolve("case.vtu").toString(),
            "--slice",
            "z=0.3",
            "--contours",
            "3",
            "--width",
            "400");
    render.environment().put("DISPLAY", script.equals("cube") ? "" : "none");
    Programs.Ended ended = Programs.run(render);
    assertThat(ended.status()).as(ended.output()).isZero();
    assertRamp(ImageIO.read(results.resolve("case.png").toFile()));
  }

  @Test
  void renderDrawsTheLastStateOfATransientRun() throws IOException {
    Path file =
        Cli.caseFile(
            Meshes.square(0.5),
            """
            equation = { diffusion = 1, capacity = 1, source = "2*x", initial = "-x" }
            boundary."*".dirichlet = "(2*t - 1) * x"
            time = { end = 1, outputs = 1 }
            """);
    assertThat(Cli.run("solve", file).status()).isZero();
    Path results = file.resolveSibling("results");
    Cli render = Cli.run("render", results.resolve("case.pvd"), "--width", 400);
    assertThat(render.status()).as(render.err()).isZero();
    assertRamp(ImageIO.read(results.resolve("case.png").toFile()));
  }

  /** The shares of a row's or column's coloured span at which grey ticks cross a line beside it. */
  private static double[] ticks(int[] coloured, int[] beside) {
    int[] span = IntStream.range(0, coloured.length).filter(i -> isColoured(coloured[i])).toArray();
    return IntStream.range(Math.max(1, span[0] - 3), span[span.length - 1] + 4)
        .filter(i -> isDark(beside[i]) && !isDark(beside[i - 1]))
        .mapToDouble(i -> (i - span[0]) / (double) span.length)
        .toArray();
  }

  private static boolean isColoured(int rgb) {
    return new Color(rgb).getRed() != new Color(rgb).getBlue();
  }

  private static boolean isDark(int rgb) {
    return new Color(rgb).getGreen() < 225;
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.55, 0.0055})
  void aFlatPartHasRoundTicksOnItsAxesAndItsColourBar(double tall) throws IOException {
    // The thin one is stretched.
    Path results =
        solve(
            Meshes.mesh(
                "SetFactory(\"OpenCASCADE\"); Rectangle(1) = {10.03, 0, 0, 0.9, " + tall + "};"),
            "");
    assertThat(Cli.run("render", results.resolve("case.vtu")).status()).isZero();
    BufferedImage image = ImageIO.read(results.resolve("case.png").toFile());
    IntFunction<int[]> row =
        y -> image.getRGB(0, y, image.getWidth(), 1, null, 0, image.getWidth());
    IntFunction<int[]> column = x -> image.getRGB(x, 0, 1, image.getHeight(), null, 0, 1);
    int[] middle = column.apply(image.getWidth() / 2);
    int[] ends =
        IntStream.range(1, middle.length)
            .filter(y -> isColoured(middle[y - 1]) && !isColoured(middle[y]))
            .toArray();
    assertThat(ends).as("the lower edges of the part and of the bar").hasSize(2);
    // The part is measured clear of the mark in its corner.
    int[] above = {30, 5};
    Function<Integer, double[]> under =
        k ->
            Arrays.stream(
                    ticks(row.apply(ends[k] - above[k]), row.apply(ends[k] + (k == 0 ? 9 : 4))))
                .map(share -> 10.03 + 0.9 * share)
                .toArray();
    assertThat(under.apply(0))
        .containsExactly(
            new double[] {10.1, 10.2, 10.3, 10.4, 10.5, 10.6, 10.7, 10.8, 10.9}, within(0.003));
    assertThat(under.apply(1))
        .containsExactly(new double[] {10.2, 10.4, 10.6, 10.8}, within(0.003));
    int[] across = row.apply(ends[0] - 5);
    int left =
        IntStream.range(0, across.length).filter(x -> isColoured(across[x])).min().orElseThrow();
    double[] upright = ticks(Arrays.copyOf(middle, ends[0]), column.apply(left - 9));
    assertThat(Arrays.stream(upright).map(share -> 0.55 * (1 - share)).boxed())
        .hasSizeGreaterThan(1)
        .allMatch(y -> Math.abs(y - Math.rint(20 * y) / 20) < 0.012);
  }

  @Test
  void renderSaysWhatIsWrong() {
    Path vtu = solve(Meshes.square(0.5), "").resolve("case.vtu");
    assertThat(Cli.run("render", vtu, "--field", "flx").err()).contains("Did you mean 'flux'?");
    assertThat(Cli.run("render", "pom.xml", "--out", vtu.getParent()).err()).contains("not a .vtu");
    ProcessBuilder render = Programs.launcher("render", vtu.toString());
    render.environment().put("QTDG_VTK_JAR", "/absent.jar");
    assertThat(Programs.run(render))
        .satisfies(
            ended -> assertThat(ended.status()).isOne(),
            ended -> assertThat(ended.output()).contains("libvtk9-java"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"square", "cube"})
  void theReportIsOnePageInWhichUsersTextStaysText(String script) throws IOException {
    String page =
        Text.read(
            solve(
                    Meshes.of(script, "h = 0.5;"),
                    "output.probes.'<script>alert(1)</script>' = [0.25, 0, 0]\noutput.lines.'a&b' = { from = [0, 0, 0], to = [1, 1, 0] }")
                .resolve("case.html"));
    assertThat(page)
        .contains(
            "&lt;script&gt;alert(1)", "Line a&amp;b", "<td>0.25</td>", "flux out", "Materials")
        .doesNotContain("<script>");
    String picture = page.replaceAll("(?s).*id='section'.*?base64,([^']*)'.*", "$1");
    assertRamp(ImageIO.read(new java.io.ByteArrayInputStream(Base64.getDecoder().decode(picture))));
  }

  /** How many pixels of a picture have about this hue. */
  private static long pixels(Path png, int rgb) throws IOException {
    BufferedImage image = ImageIO.read(png.toFile());
    Function<Color, float[]> hsb = c -> Color.RGBtoHSB(c.getRed(), c.getGreen(), c.getBlue(), null);
    float hue = hsb.apply(new Color(rgb))[0];
    return Arrays.stream(
            image.getRGB(0, 0, image.getWidth(), image.getHeight(), null, 0, image.getWidth()))
        .mapToObj(Color::new)
        .map(hsb)
        .filter(c -> c[1] > 0.3 && Math.abs(c[0] - hue) < 0.015)
        .count();
  }

  @Test
  void renderShowsAPartFromOutsideAndItsGroups() throws IOException {
    Path results =
        solve(
            Meshes.of("cube", "h = 0.5;"),
            "boundary.lid = { where = 'x > 1 - 1e-9', dirichlet = 1 }");
    Path vtu = results.resolve("case.vtu");
    // The face x = 1, which is yellow, is seen from the front alone.
    assertThat(Cli.run("render", vtu, "--outside").status()).isZero();
    assertThat(pixels(results.resolve("case.png"), 0xf7e42a)).isGreaterThan(30_000);
    assertThat(Cli.run("render", vtu, "--behind").status()).isZero();
    assertThat(pixels(results.resolve("case.png"), 0xf7e42a)).isLessThan(10_000);
    assertThat(Cli.run("render", results.resolveSibling("case.toml")).status()).isZero();
    // Three of the four groups face the viewer, and the bottom is in the legend alone.
    List<Long> areas = new ArrayList<>();
    for (int rgb : new int[] {0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7}) {
      areas.add(pixels(results.resolve("case-boundary.png"), rgb));
    }
    assertThat(areas).allMatch(area -> area > 100).filteredOn(area -> area > 30_000).hasSize(3);
    assertThat(Cli.run("render", vtu, "--outside", "--slice", "z").err()).contains("Keep one");
  }

  /**
   * The middle of the pixels that have the colour of the hot spot's mark, as shares of the size.
   */
  private static double[] mark(BufferedImage image) {
    int wide = image.getWidth();
    int[] red =
        IntStream.range(0, wide * image.getHeight())
            .filter(k -> (image.getRGB(k % wide, k / wide) & 0xffffff) == 0xe01b24)
            .toArray();
    assertThat(red).isNotEmpty();
    return new double[] {
      Arrays.stream(red).map(k -> k % wide).average().orElseThrow() / wide,
      Arrays.stream(red).map(k -> k / wide).average().orElseThrow() / wide
    };
  }

  @Test
  void theDefaultSliceGoesThroughTheHotSpotAndMarksIt() throws IOException {
    // The peak is off all three middle planes, which stay below 95% of the range.
    Path file =
        Cli.caseFile(
            Meshes.of("cube", "h = 0.5;"),
            """
            equation = { diffusion = 1, source = 6 }
            boundary.'*'.dirichlet = '2 - (x - 0.8)^2 - (y - 0.8)^2 - (z - 0.8)^2'
            output = { formats = ['vtu', 'html'], probes = { near = [0.5, 0, 0.5], far = [0.5, 1, 0.5] } }
            """);
    assertThat(Cli.run("solve", file).status()).isZero();
    String page = Text.read(file.resolveSibling("results/case.html"));
    assertThat(page)
        .containsPattern("On the plane [xyz] = 0.8, through the hot spot")
        .contains(">max 2<", ">max 2 (hidden)<");
    assertThat(page.substring(page.indexOf("id='groups'")))
        .containsSubsequence(">near<", ">far (hidden)<", ">near (hidden)<", ">far<");
    assertThat(Cli.run("render", file.resolveSibling("results/case.vtu"), "--width", 860).status())
        .isZero();
    BufferedImage image = ImageIO.read(file.resolveSibling("results/case.png").toFile());
    // The square has 720 pixels, and its corner is at (100, 20).
    double[] at = mark(image);
    assertThat(at)
        .containsExactly(
            new double[] {(100 + 0.8 * 720) / 860, (20 + 0.2 * 720) / 860}, within(0.005));
    assertThat(new Color(image.getRGB((int) (860 * at[0]), (int) (860 * at[1]) + 16)).getRed())
        .isGreaterThan(240);
  }

  @Test
  void theGivenRangeSetsColoursThatNoLightChanges() throws IOException {
    Path results = solve(Meshes.of("cube", "h = 0.5;"), "output.range = [-1, 0]");
    assertThat(Text.read(results.resolve("case.html"))).contains(">-0.8<", "pass the bar,");
    assertThat(Cli.run("render", results.resolve("case.vtu"), "--behind", "--width", 400).status())
        .isZero();
    BufferedImage image = ImageIO.read(results.resolve("case.png").toFile());
    assertThat(
            Arrays.stream(image.getRGB(0, 0, 400, image.getHeight() * 3 / 4, null, 0, 400))
                .filter(
                    rgb ->
                        new Color(rgb).getRed() - new Color(rgb).getBlue() > 100
                            && new Color(rgb).getGreen() > 150)
                .mapToDouble(rgb -> (rgb & 0xffffff) == 0xf7e42a ? 1 : 0)
                .average()
                .orElse(0))
        .isGreaterThan(0.97);
  }

  @Test
  void overshootsDoNotSetTheColours() throws IOException {
    Path file =
        Cli.caseFile(
            Meshes.square(0.25),
            """
            equation = { diffusion = 1e-6, velocity = [1, 0.3] }
            boundary = { left.dirichlet = 80, bottom.dirichlet = 20 }
            output.formats = ['vtu', 'html']
            """);
    assertThat(Cli.run("solve", file).status()).isZero();
    assertThat(Cli.summary(file).get("max").asDouble()).isGreaterThan(82);
    assertThat(Text.read(file.resolveSibling("results/case.html")))
        .contains("where they overshoot");
    String block =
        Text.read(file.resolveSibling("results/case.vtu"))
            .replaceAll("(?s).*ColourRange[^>]*>([^<]*)<.*", "$1");
    ByteBuffer ends =
        ByteBuffer.wrap(Base64.getDecoder().decode(block)).order(ByteOrder.LITTLE_ENDIAN);
    assertThat(List.of(ends.getDouble(8), ends.getDouble(16))).containsExactly(20.0, 80.0);
  }
}
