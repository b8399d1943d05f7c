package org.qtdg.output.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.qtdg.base.Text;
import org.qtdg.base.Workers;
import org.qtdg.outcome.Outcome;
import org.qtdg.output.ResultFolder;
import org.qtdg.output.picture.Vtk;
import org.qtdg.reader.FieldView;
import org.qtdg.reader.MeshFormats;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;
import org.qtdg.testing.Programs;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

/** The states are steady solves for u = x^2 - y^2 + t x y, read back by the real Gmsh and VTK. */
@Tag("current")
class FieldSeriesTest {
  private static final double[] TIMES = {-1, 2.5e-7, 3};

  private static Outcome state(Path mesh, double time, boolean last) {
    return Cases.solve(
        mesh,
        Cases.CUBIC,
        "equation.exact=x^2 - y^2 + (" + time + ")*x*y",
        "method.degree=3",
        "output.estimate=" + last);
  }

  /** Writes the states of a run that planned for twelve, and returns their folder. */
  private static Path write(Path mesh, String name, String format, int threads) throws IOException {
    Path out = Files.createTempDirectory(Meshes.FOLDER, "series");
    try (Workers workers = new Workers(threads);
        ResultFolder folder = new ResultFolder(out, name, ResultFolder.Purpose.SOLVE, line -> {})) {
      FieldSeries series = new FieldSeries(name, List.of(format), 12, folder, workers);
      for (double time : TIMES) {
        series.output(time, state(mesh, time, /* last= */ false));
      }
      series.finish(format, state(mesh, TIMES[2], /* last= */ true));
      folder.commit();
    }
    return out;
  }

  /** The numbers that a script prints after "is ", once Gmsh has merged a file. */
  private static double[] printed(Path pos, String script) {
    Path file = Meshes.file("play.geo", "Merge \"" + pos + "\";\n" + script);
    String output = Programs.succeed("gmsh", file.toString(), "-parse_and_exit");
    assertThat(output).doesNotContain("Error");
    return Pattern.compile("(?m)^is (\\S+)$")
        .matcher(output)
        .results()
        .mapToDouble(found -> Double.parseDouble(found.group(1)))
        .toArray();
  }

  private static String print(String... expressions) {
    return String.join(
        "", Arrays.stream(expressions).map(e -> "Printf(\"is %.16g\", " + e + ");\n").toList());
  }

  @Test
  void gmshPlaysEachStepOfEachShapeOnOneColourScale() throws IOException {
    Path mesh = Meshes.mesh(Meshes.TWO_SQUARES + "Recombine Surface{1};");
    Path pos = write(mesh, "case", "pos", 2).resolve("case.pos");
    assertThat(pos.getParent().toFile().list()).containsOnly("case.pos", ".case.qtdg");

    StringBuilder script =
        new StringBuilder(
            print("PostProcessing.NbViews", "View[0].NbTimeStep", "View[1].NbTimeStep"));
    for (int step = 0; step < TIMES.length; step++) {
      script.append("View[0].TimeStep = %s; View[1].TimeStep = %<s;\n".formatted(step));
      script.append(print("View[0].Time"));
      script.append("Save View[0] \"%s.u%s.pos\";\n".formatted(pos, step));
      script.append("Save View[1] \"%s.flux%s.pos\";\n".formatted(pos, step));
    }
    assertThat(printed(pos, script + print("View[0].RangeType", "View[0].ShowTime")))
        .containsExactly(5, 3, 3, TIMES[0], TIMES[1], TIMES[2], 2, 1);

    List<Double> all = new ArrayList<>();
    for (int step = 0; step < TIMES.length; step++) {
      double t = TIMES[step];
      List<double[]> u = PosFileTest.corners(Path.of(pos + ".u" + step + ".pos"));
      assertThat(u)
          .isNotEmpty()
          .allSatisfy(
              p ->
                  assertThat(p[3])
                      .isCloseTo(p[0] * p[0] - p[1] * p[1] + t * p[0] * p[1], within(1e-9)));
      u.forEach(p -> all.add(p[3]));
      assertThat(PosFileTest.corners(Path.of(pos + ".flux" + step + ".pos")))
          .isNotEmpty()
          .allSatisfy(p -> assertThat(p[4]).isCloseTo(2 * p[1] - t * p[0], within(1e-8)));
    }
    all.sort(null);
    assertThat(printed(pos, print("View[0].CustomMin", "View[0].CustomMax")))
        .containsExactly(new double[] {all.get(0), all.get(all.size() - 1)}, within(1e-6));
  }

  @Test
  void aPosOfManyBatchesIsTheSameOnAnyThreadsAndReadsBackAsItsLastState() throws IOException {
    Path mesh = Meshes.square(0.045);
    Path pos = write(mesh, "case", "pos", 1).resolve("case.pos");
    assertThat(pos).hasSameBinaryContentAs(write(mesh, "case", "pos", 3).resolve("case.pos"));
    assertReadsBack(pos);
    // The estimate takes no number to be short, although each z component is 0 here.
    assertThat((double) Files.size(pos))
        .isBetween(0.7 * size("pos", mesh, true), (double) size("pos", mesh, true));
  }

  @Test
  void theCollectionListsEachStateWithItsTime() throws Exception {
    String name = "a&b <\"é'>";
    Path out = write(Meshes.square(0.5), name, "vtu", 2);
    NodeList states =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(out.resolve(name + ".pvd").toFile())
            .getElementsByTagName("DataSet");
    assertThat(states.getLength()).isEqualTo(3);
    for (int k = 0; k < TIMES.length; k++) {
      Element state = (Element) states.item(k);
      assertThat(Double.parseDouble(state.getAttribute("timestep"))).isEqualTo(TIMES[k]);
      assertThat(state.getAttribute("file")).isEqualTo(name + "-state000" + k + ".vtu");
      assertState(out.resolve(state.getAttribute("file")), TIMES[k]);
    }
    Path last = out.resolve(name + ".vtu");
    assertState(last, TIMES[2]);
    assertThat(Text.read(last)).contains("Name=\"estimate\"");
    assertReadsBack(Files.copy(last, out.resolve("last.vtu")));
  }

  @Test
  void aStateWithoutAnEstimateChoosesItsDegreeAsTheLastDoes() {
    for (String format : PartitionedOutput.FORMATS) {
      assertThat(size(format, Meshes.square(0.5), false))
          .isEqualTo(size(format, Meshes.square(0.5), true));
    }
  }

  private static long size(String format, Path mesh, boolean last) {
    return FileDetail.sizes(format, state(mesh, 1, last), TIMES.length).applyAsLong(3);
  }

  private static void assertState(Path file, double t) {
    Vtk.load("CommonCore", "CommonDataModel", "CommonExecutionModel", "IOXML");
    Vtk grid =
        Vtk.create("XMLUnstructuredGridReader")
            .set("SetFileName", file.toString())
            .set("Update")
            .get("GetOutput");
    assertThat(grid.get("GetFieldData").get("GetArray", "TimeValue").numbers("GetRange"))
        .containsOnly(t);
    Vtk u = grid.get("GetPointData").get("GetArray", "u");
    assertThat(grid.number("GetNumberOfPoints")).isPositive();
    for (int i = 0; i < grid.number("GetNumberOfPoints"); i++) {
      double[] p = grid.get("GetPoints").get("GetData").numbers("GetTuple3", i);
      assertThat(u.number("GetTuple1", i))
          .isCloseTo(p[0] * p[0] - p[1] * p[1] + t * p[0] * p[1], within(1e-9));
    }
  }

  /** Another case can take the last state as a datum. Its integral over the square is 3 / 4. */
  private static void assertReadsBack(Path file) {
    Outcome again =
        Cases.solve(
            Meshes.square(0.5),
            """
            data.before = { file = '%s', array = "u" }
            equation.diffusion = 1
            boundary."*".dirichlet = "before"
            """
                .formatted(file));
    assertThat(Cases.integral(again)).isCloseTo(0.75, within(1e-6));
  }

  @Test
  void theListOfStatesIsDataAtAnyOfItsTimes() throws IOException {
    Path list = write(Meshes.square(0.5), "a & b", "vtu", 1).resolve("a & b.pvd");
    for (int k = 0; k <= TIMES.length; k++) {
      Optional<Double> time = k < TIMES.length ? Optional.of(TIMES[k]) : Optional.empty();
      FieldView view = FieldView.read(list, time, names -> "u");
      double[] x = view.points()[0];
      double[] y = view.points()[1];
      for (int i = 0; i < x.length; i++) {
        assertThat(view.values()[i])
            .isCloseTo(x[i] * x[i] - y[i] * y[i] + time.orElse(3.0) * x[i] * y[i], within(1e-9));
      }
    }
    String toml =
        "equation = {diffusion = 1, reaction = 1, source = 'k'}\ndata.k = {file = '%s', array = 'u', time = -1}";
    assertThat(
            Cases.integral(
                Cases.solve(Meshes.square(0.5), toml.formatted(list), "method.conservative=true")))
        .isCloseTo(-0.25, within(1e-8));
    Cases.refused(
        Meshes.square(0.5), toml.formatted(list.resolveSibling("a & b.vtu")), "'time'", ".pvd");
    assertThat(MeshFormats.linked(list)).hasSize(TIMES.length).allMatch(Files::isRegularFile);
    assertThatThrownBy(() -> FieldView.read(list, Optional.of(0.0), names -> "u"))
        .hasMessageContainingAll("no state at the time 0", "-1 or 2.5e-7");
  }
}
