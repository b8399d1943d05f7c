package org.qtdg.output.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.qtdg.casefile.Keys;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;
import org.qtdg.testing.Programs;

/**
 * Opens each kind of result in the real ParaView and VTK that {@code bin/test current} installs.
 */
@Tag("viewers")
class ViewersTest {
  private static final int PROBES = 100;

  /** No swap of axes leaves it alone, so nodes in a wrong order show. */
  private static final String EXACT = "x^3 - 2*x*y^2 + y*z^2";

  private static final String STEADY =
      """
      equation = { diffusion = 1, exact = "%s", source = "from-exact" }
      boundary."*".dirichlet = "from-exact"
      """
          .formatted(EXACT);

  private static final String RISING =
      """
      equation = { diffusion = 1, capacity = 1, initial = "%1$s", source = "2 - 2*x" }
      boundary."*".dirichlet = "%1$s + 2*t"
      time = { end = 1, outputs = 2 }
      """
          .formatted(EXACT);

  /**
   * A result to open.
   *
   * @param places the points to probe, all inside the mesh
   * @param leastFound how many of them the probe must find
   * @param probeError how far off the probe may be
   */
  record Result(
      String name,
      Path file,
      List<Double> times,
      List<double[]> places,
      int leastFound,
      double probeError) {
    @Override
    public String toString() {
      return name;
    }
  }

  /** What a viewer found at one time. A sample is x, y, z, u and the flux. */
  record State(double time, List<double[]> inside, List<double[]> probed) {}

  private static double[] exact(double[] p, double t) {
    double x = p[0];
    double y = p[1];
    double z = p[2];
    return new double[] {
      x * x * x - 2 * x * y * y + y * z * z + 2 * t,
      -(3 * x * x - 2 * y * y),
      -(-4 * x * y + z * z),
      -2 * y * z
    };
  }

  @ParameterizedTest(name = "{0}: {1}")
  @MethodSource("openings")
  void valuesInsideCellsAreTheExactSolution(String viewer, Result result, List<State> states) {
    assertThat(states).extracting(State::time).isEqualTo(result.times());
    for (State state : states) {
      assertExact(state.inside(), state.time(), 1e-7);
      assertThat(state.probed().size())
          .as("the probes found")
          .isGreaterThanOrEqualTo(result.leastFound());
      assertExact(state.probed(), state.time(), result.probeError());
    }
  }

  private static void assertExact(List<double[]> samples, double time, double tolerance) {
    assertThat(samples).isNotEmpty();
    for (double[] sample : samples) {
      assertThat(Arrays.copyOfRange(sample, 3, 7))
          .as(() -> "u and the flux at " + Arrays.toString(Arrays.copyOf(sample, 3)))
          .containsExactly(exact(sample, time), within(tolerance));
    }
  }

  /** Each viewer is started once for all files, since it is slow to start. */
  static List<Arguments> openings() throws IOException {
    List<Result> results = results();
    ObjectMapper json = new ObjectMapper();
    Path requests =
        Meshes.file(
            "requests.json",
            json.writeValueAsBytes(
                results.stream()
                    .collect(
                        Collectors.toMap(result -> result.file().toString(), Result::places))));
    List<Arguments> openings = new ArrayList<>();
    for (String viewer : List.of("paraview", "vtk")) {
      Path answers = requests.resolveSibling(viewer + ".json");
      String output =
          Programs.succeed(
              viewer.equals("vtk") ? "vtk-python" : "pvpython",
              "src/test/resources/viewers/sample.py",
              viewer,
              requests.toString(),
              answers.toString());
      assertThat(output).as("the complaints of " + viewer).isEmpty();
      Map<String, List<State>> found = json.readValue(answers.toFile(), new TypeReference<>() {});
      results.forEach(
          result ->
              openings.add(Arguments.of(viewer, result, found.get(result.file().toString()))));
    }
    return openings;
  }

  private static List<Result> results() {
    Path triangles = Meshes.square(0.5);
    // VTK finds a point only approximately unless the cell is affine, so quadrangles are regular.
    Path quadrangles =
        Meshes.mesh(Meshes.script("square", "h = 0.4; quads = 1;") + "Transfinite Surface{1};");
    Path hexahedra = Meshes.of("cube", "h = 0.5; cells = 1;");
    return List.of(
        straight("segments", Meshes.of("segment", "h = 0.25;"), 1, PROBES),
        straight("triangles", triangles, 2, PROBES),
        straight("quadrangles", quadrangles, 2, PROBES),
        straight("tetrahedra", Meshes.of("cube", "h = 1; cells = 0;"), 3, PROBES),
        straight("hexahedra", hexahedra, 3, PROBES),
        // The probe misses up to a fifth of the points in prisms, and a few between tetrahedra.
        straight("prisms", Meshes.of("cube", "h = 1; cells = 2;"), 3, 80),
        straight("pyramids", Meshes.skewPyramids(), 3, 95),
        straight(
            "hexahedra beside prisms",
            Meshes.mesh(
                "h = 0.5;"
                    + Meshes.TWO_SQUARES
                    + "Transfinite Surface{1}; Recombine Surface{1}; Delete Physicals; Extrude {0, 0, 1} { Surface{1, 2}; Layers{1}; Recombine; }"),
            3,
            PROBES),
        curved("curved triangles", "h = 1;", 0, PROBES),
        // So near a curved wall it misses half. In straight cells it could find a tenth.
        curved("curved hexahedra", "h = 0.5; height = 1; cells = 1;", 1, 35),
        new Result(".pvtu", onTwoRanks(hexahedra), List.of(0.0), inUnitCube(3), PROBES, 1e-7),
        new Result(
            ".pvd",
            solve(triangles, RISING).resolveSibling("case.pvd"),
            List.of(0.0, 0.5, 1.0),
            inUnitCube(2),
            PROBES,
            1e-7));
  }

  private static Result straight(String name, Path mesh, int dimension, int leastFound) {
    return new Result(
        name, solve(mesh, STEADY), List.of(0.0), inUnitCube(dimension), leastFound, 1e-7);
  }

  /**
   * On cells of order 2, degree 6 holds a cubic exactly. The probes lie where straight cells would
   * leave them outside. VTK places them by straight pieces between the nodes, so they are a little
   * off.
   */
  private static Result curved(String name, String constants, double height, int leastFound) {
    Path mesh = Meshes.of("ring", constants + "angle = 60; Mesh.ElementOrder = 2;");
    List<double[]> places =
        inUnitCube(3).stream()
            .map(
                p ->
                    new double[] {
                      1.99 * Math.cos(p[0] * Math.PI / 3),
                      1.99 * Math.sin(p[0] * Math.PI / 3),
                      height * p[2]
                    })
            .toList();
    return new Result(
        name, solve(mesh, STEADY, "method.degree=6"), List.of(0.0), places, leastFound, 0.05);
  }

  private static List<double[]> inUnitCube(int dimension) {
    Random random = new Random(4);
    return Stream.generate(() -> Arrays.copyOf(random.doubles(dimension, 0.01, 0.99).toArray(), 3))
        .limit(PROBES)
        .toList();
  }

  private static Path solve(Path mesh, String toml, String... overrides) {
    return Cases.run(
            mesh,
            toml,
            Stream.concat(Stream.of("output.formats=vtu"), Arrays.stream(overrides))
                .toArray(String[]::new))
        .files()
        .get(0);
  }

  private static Path onTwoRanks(Path mesh) {
    Path file =
        Meshes.file("case.toml", "mesh.file = " + Keys.string(mesh.toString()) + "\n" + STEADY);
    Programs.Ended ended =
        Programs.run(Programs.mpiexec(2, "solve", file.toString(), "--set", "solver.kind=petsc"));
    assertThat(ended.status()).as(ended.output()).isZero();
    return file.resolveSibling("results/case.pvtu");
  }
}
