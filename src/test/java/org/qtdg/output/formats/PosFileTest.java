package org.qtdg.output.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.qtdg.base.Text;
import org.qtdg.base.Workers;
import org.qtdg.geometry.Points;
import org.qtdg.mesh.topology.MeshBuilder;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;
import org.qtdg.testing.Programs;
import org.qtdg.workflow.Workflow;

/** Reads results back through the real Gmsh, which subdivides each view as it does to draw it. */
@Tag("current")
class PosFileTest {
  private static final Pattern ELEMENT =
      Pattern.compile("^[SV][A-Z]\\(([^)]*)\\)\\{([^}]*)}", Pattern.MULTILINE);

  /** For each corner of the pieces that Gmsh draws: x, y, z and the value's components. */
  private static List<double[]> drawn(Path pos, int view) {
    Path out = pos.resolveSibling("drawn" + view + ".pos");
    Path script =
        Meshes.file(
            "redraw.geo",
            "Merge \""
                + pos
                + "\";\n"
                + "Printf(\"name %g\", PostProcessing.NbViews); Printf(View["
                + view
                + "].Name);\nSave View["
                + view
                + "] \""
                + out
                + "\";\n");
    assertThat(Programs.succeed("gmsh", script.toString(), "-parse_and_exit"))
        .contains("name 5", List.of("u", "flux", "error", "region").get(view))
        .doesNotContain("Error");
    return corners(out);
  }

  /** The same from a view that Gmsh has saved. */
  static List<double[]> corners(Path out) {
    List<double[]> corners = new ArrayList<>();
    for (Matcher element = ELEMENT.matcher(Text.read(out)); element.find(); ) {
      double[] x =
          Arrays.stream(element.group(1).split(",", -1)).mapToDouble(Double::parseDouble).toArray();
      double[] values =
          Arrays.stream(element.group(2).split(",", -1)).mapToDouble(Double::parseDouble).toArray();
      int components = values.length / (x.length / 3);
      for (int i = 0; i < x.length / 3; i++) {
        corners.add(
            DoubleStream.concat(
                    Arrays.stream(x, 3 * i, 3 * i + 3),
                    Arrays.stream(values, components * i, components * i + components))
                .toArray());
      }
    }
    return corners;
  }

  private static Path solve(Path mesh, int degree) {
    return Cases.run(
            mesh,
            Cases.CUBIC,
            "equation.source=from-exact",
            "method.degree=" + degree,
            "output.formats=pos")
        .files()
        .get(0);
  }

  private static double exact(double[] p) {
    return p[0] * p[0] * p[0] - 3 * p[0] * p[1] * p[1] + 2 * p[1] * p[2] - p[0];
  }

  @ParameterizedTest
  @MethodSource("org.qtdg.testing.Meshes#shapes")
  void gmshDrawsThePolynomialsWithNoOptionSet(String script, String constants) {
    Path mesh = Meshes.of(script, constants);
    for (int degree : new int[] {3, 7}) {
      Path pos = solve(mesh, degree);
      assertThat(drawn(pos, 0))
          .hasSizeGreaterThan(8 * MeshBuilder.build(Meshes.read(mesh)).cells().size())
          .allSatisfy(p -> assertThat(p[3]).isCloseTo(exact(p), within(1e-7)));
      assertThat(drawn(pos, 1))
          .isNotEmpty()
          .allSatisfy(
              p -> assertThat(p[3]).isCloseTo(3 * p[1] * p[1] - 3 * p[0] * p[0] + 1, within(1e-6)));
    }
  }

  @ParameterizedTest
  @MethodSource("org.qtdg.testing.Meshes#shapes")
  void atDegreeOneGmshDrawsTheValuesAtTheVertices(String script, String constants) {
    Path pos =
        Cases.run(
                Meshes.of(script, constants),
                Cases.CUBIC,
                "equation.source=from-exact",
                "output.degree=1",
                "output.formats=pos")
            .files()
            .get(0);
    List<double[]> corners = drawn(pos, 0);
    String text = Text.read(pos);
    Matcher element = ELEMENT.matcher(text.substring(0, text.indexOf("View \"flux\"")));
    int count = 0;
    for (; element.find(); count++) {
      String[] x = element.group(1).split(",", -1);
      assertThat(element.group(2).split(",", -1)).hasSize(x.length / 3);
      double[] vertex =
          Arrays.stream(x, x.length - 3, x.length).mapToDouble(Double::parseDouble).toArray();
      assertThat(corners)
          .filteredOn(p -> Points.distance(vertex, p) < 1e-12)
          .isNotEmpty()
          .allSatisfy(p -> assertThat(p[3]).isCloseTo(exact(p), within(1e-7)));
    }
    assertThat(count).isPositive();
  }

  @Test
  void anOversizedFileIsShorterAndDrawsTheSame() throws IOException {
    Workflow.Finished run =
        Cases.run(
            Meshes.skewPyramids(),
            Cases.CUBIC,
            "equation.source=from-exact",
            "output.degree=1",
            "output.formats=pos");
    Path full = run.files().get(0);
    Path rounded = full.resolveSibling("rounded.pos");
    try (Workers workers = new Workers(2)) {
      PosFile.write(run.outcome(), new FileDetail(1, true), rounded, workers);
    }
    assertThat(Files.size(rounded)).isLessThan(Files.size(full));
    List<double[]> expected = drawn(full, 0);
    List<double[]> found = drawn(rounded, 0);
    assertThat(found).isNotEmpty().hasSameSizeAs(expected);
    for (int i = 0; i < found.size(); i++) {
      assertThat(found.get(i)).containsExactly(expected.get(i), within(1e-3));
      assertThat(found.get(i)[3]).isCloseTo(expected.get(i)[3], within(1e-10));
    }
  }

  @Test
  void aPyramidIsExactThoughItsBaseIsNoParallelogram() {
    assertThat(drawn(solve(Meshes.skewPyramids(), 3), 0))
        .isNotEmpty()
        .allSatisfy(p -> assertThat(p[3]).isCloseTo(exact(p), within(1e-9)));
  }

  @Test
  void mixedShapesEachGetTheirOwnScheme() {
    String plane = Meshes.TWO_SQUARES + "Recombine Surface{1};";
    for (String script :
        List.of(
            plane,
            plane
                + "Delete Physicals; Extrude {0, 0, 1} { Surface{1, 2}; Layers{1}; Recombine; }")) {
      Path pos = solve(Meshes.mesh(script), 3);
      assertThat(drawn(pos, 0))
          .isNotEmpty()
          .allSatisfy(p -> assertThat(p[3]).isCloseTo(exact(p), within(1e-9)));
    }
    assertThat(drawn(solve(Meshes.mesh(plane), 3), 3)).extracting(p -> p[3]).containsOnly(1.0, 2.0);
  }

  @ParameterizedTest
  @MethodSource("org.qtdg.testing.Meshes#curvedShapes")
  void curvedCellsStayCurved(String constants) {
    List<double[]> corners =
        drawn(solve(Meshes.of("ring", constants + "Mesh.ElementOrder = 4;"), 6), 0);
    // A straight cell would cut the inner circle by several per cent.
    assertThat(corners)
        .isNotEmpty()
        .allSatisfy(p -> assertThat(Math.hypot(p[0], p[1])).isBetween(1 - 1e-4, 2 + 1e-4))
        .allSatisfy(p -> assertThat(p[3]).isCloseTo(exact(p), within(2e-3)));
  }

  @Test
  void numbersSurviveBeingWritten() throws IOException {
    double[] numbers =
        DoubleStream.concat(
                DoubleStream.of(0, 1, -10, 0.1, 1e300, Double.parseDouble("9.999999999999999e22")),
                new Random(8).doubles(2000, -60, 60).map(e -> Math.sin(1e3 * e) * Math.pow(10, e)))
            .toArray();
    PosText text = new PosText();
    text.matrix(new double[][] {numbers});
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    text.flush(out);
    String[] written = out.toString(UTF_8).replaceAll("[{}]", "").split(",", -1);
    for (int i = 0; i < numbers.length; i++) {
      assertThat(Double.parseDouble(written[i]))
          .isCloseTo(numbers[i], within(3 * Math.ulp(numbers[i])));
    }
  }
}
