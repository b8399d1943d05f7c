package org.qtdg.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qtdg.Case;
import org.qtdg.base.SolverException;
import org.qtdg.outcome.Outcome;
import org.qtdg.post.Figure;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;

class IterativeSolverTest {
  private static final String FLOW =
      """
      equation = { diffusion = 1, source = "1 + x" }
      boundary."*" = { inflow = "y", outflow = 0 }
      """;

  /** The iterations, once the answer is seen to be that of the direct solver. */
  private static int iterations(Path mesh, String toml, String... overrides) {
    List<Outcome> both =
        Stream.of("iterative", "direct")
            .map(
                kind ->
                    Cases.solve(
                        mesh,
                        toml + "solver = { tolerance = 1e-10, kind = '" + kind + "' }",
                        overrides))
            .toList();
    assertThat(Cases.integral(both.get(0)))
        .isCloseTo(Cases.integral(both.get(1)), withinPercentage(1e-5));
    return both.get(0).solved().solver().iterations();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      1 | [1, 0.3]
      1e-2 | ["y + 1", "2 - x"]
      1e-4 | ["y + 1", "2 - x"]
      1e-9 | ["y + 1", "2 - x"]
      1e-3 | ["0.5 - y", "x - 0.5"]
      """)
  void iterationsStayModerateAndDoNotGrowWithTheMesh(double k, String velocity) {
    int[] counts =
        DoubleStream.of(0.06, 0.015)
            .mapToInt(
                h ->
                    iterations(
                        Meshes.square(h),
                        FLOW,
                        "equation.diffusion=" + k,
                        "equation.velocity=" + velocity))
            .toArray();
    assertThat(counts[0]).isLessThan(40);
    assertThat(counts[1]).isLessThan(40).isLessThanOrEqualTo(counts[0] + 12);
  }

  @ParameterizedTest
  @CsvSource({
    "square, h = 0.03; quads = 1;",
    "cube, h = 1/6;",
    "cube, h = 1/10; cells = 1;",
    "cube, h = 1/8; cells = 2;",
    "cube, h = 1/6; cells = 3;",
    "segment, h = 1/2000;"
  })
  void everyShapeConverges(String script, String constants) {
    for (int degree : new int[] {1, 3}) {
      assertThat(
              iterations(
                  Meshes.of(script, constants),
                  Cases.CUBIC,
                  "method.degree=" + degree,
                  "equation.exact=exp(x) + y"))
          .isLessThan(45);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-8, 1e8})
  void smallFluxesSurviveAHugeContrast(double k) {
    Outcome outcome =
        Cases.solve(
            Meshes.mesh("h = 0.03;" + Meshes.TWO_SQUARES),
            Cases.RAMP,
            "region.a.diffusion=" + k,
            "solver.kind=iterative");
    assertThat(Cases.flux(outcome, "left")).isCloseTo(k / (1 + k), withinPercentage(1e-3));
    assertThat(Cases.flux(outcome, "right")).isCloseTo(-k / (1 + k), withinPercentage(1e-2));
    assertThat(outcome.solved().solver().iterations()).isLessThan(70);
  }

  @Test
  void aConductorThatFloatsInAnInsulatorFindsItsLevel() {
    // All that enters on the left crosses b, and so a is at 1.
    Outcome outcome =
        Cases.solve(
            Meshes.mesh("h = 0.03;" + Meshes.TWO_SQUARES),
            "region = { a.diffusion = 1e8, b.diffusion = 1 }\nboundary = { left.neumann = -1, right.dirichlet = 0 }",
            "solver.kind=iterative");
    assertThat(outcome.solved().measurements().regions().get("a").mean())
        .isCloseTo(1, within(1e-4));
  }

  @ParameterizedTest
  @CsvSource({"1, 1e-7", "1e-30, 1e-30", "1e30, 1e30"})
  void singlePrecisionLosesNothingAtExtremeSizes(double k, double film) {
    // The heat k enters on the left and leaves through the film, so u = k / film + 1 - x.
    Outcome outcome =
        Cases.solve(
            Meshes.square(0.03),
            "equation.diffusion = %s\nboundary.left.neumann = %s\nboundary.right.robin = { coefficient = %s, ambient = 0 }"
                .formatted(k, -k, film),
            "solver.kind=iterative");
    assertThat(outcome.solved().measurements().domain().mean())
        .isCloseTo(k / film + 0.5, withinPercentage(1e-3));
  }

  @Test
  void aCompanionThatStartsFromTheSolutionGivesTheBarsOfAnExactOne() {
    String toml =
        "equation = { diffusion = 1, source = 'exp(3 * x * y)' }\nboundary = { left.dirichlet = 300, right.dirichlet = 'sin(9 * y) + 310' }\noutput.estimate = true";
    List<Double> bars =
        Stream.of("iterative", "direct")
            .map(
                kind ->
                    Cases.solve(Meshes.square(0.03), toml, "solver.kind=" + kind)
                        .solved()
                        .bars()
                        .get(Figure.MEAN)
                        .width())
            .toList();
    assertThat(bars.get(0)).isCloseTo(bars.get(1), withinPercentage(10));
  }

  @Test
  void theAnswerDoesNotDependOnTheNumberOfThreads() {
    Case flow =
        Case.on(Meshes.square(0.015))
            .diffusion("0.1")
            .velocity("1", "x")
            .source("1")
            .dirichlet("*", "y")
            .set("solver.kind", "iterative");
    assertThat(flow.threads(1).solve().integral()).isEqualTo(flow.threads(3).solve().integral());
  }

  @Test
  void aStalledIterationIsAFailureOrFallsBackToTheDirectSolver() {
    // Far into resonance the form is indefinite, and the preconditioner has nothing to hold on to.
    String[] helmholtz = {"equation.reaction=-4e4", "method.degree=6", "solver.kind=auto"};
    Path mesh = Meshes.square(0.02);
    assertThat(Cases.solve(mesh, Cases.RAMP, "method.degree=6").solved().solver().kind())
        .isEqualTo("iterative");
    assertThat(Cases.solve(mesh, Cases.RAMP, helmholtz).solved().solver().kind())
        .isEqualTo("direct");
    helmholtz[2] = "solver.kind=iterative";
    assertThatThrownBy(() -> Cases.solve(mesh, Cases.RAMP, helmholtz))
        .isInstanceOf(SolverException.class)
        .hasMessageContaining("did not converge");
  }

  /**
   * Half of the matrix is kept only where the form is symmetric. The direct solver has all of it.
   */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "method.scheme=sipg",
        "method.scheme=nipg",
        "interface.j.resistance=0.5",
        "interface.j.ratio=3",
        "region.b.velocity=[0, 1]"
      })
  void agreesWithTheDirectSolverWhetherOrNotTheFormIsSymmetric(String setting) {
    String toml =
        "equation = { diffusion = '1 + x * y', reaction = 2, source = 'sin(3 * y)' }\nboundary.left.dirichlet = 'y'\ninterface.j.between = ['a', 'b']\n";
    assertThat(
            iterations(
                Meshes.mesh("h = 0.1;" + Meshes.TWO_SQUARES),
                toml,
                setting,
                setting.startsWith("interface") ? setting : "interface.j.resistance=0"))
        .isLessThan(40);
  }

  @Test
  void sliversCostFewIterations() {
    // Without Gmsh's optimiser some tetrahedra are nearly flat.
    Path raw =
        Meshes.mesh(
            "SetFactory(\"OpenCASCADE\"); Box(1) = {0, 0, 0, 1, 1, 1}; Mesh.MeshSizeMax = 0.1; Mesh.Optimize = 0;");
    assertThat(iterations(raw, Cases.CUBIC, "method.degree=2")).isLessThan(40);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Line(1) = {1, 2}; Transfinite Curve{1} = 31; Extrude{0, 1e-3, 0}{Curve{1}; Layers{30};}",
        "SetFactory(\"OpenCASCADE\"); Rectangle(1) = {0, 0, 0, 1, 1}; Mesh.MeshSizeMax = 0.12; Extrude{0, 0, 5e-4}{Surface{1}; Layers{4}; Recombine;}",
        "SetFactory(\"OpenCASCADE\"); Box(1) = {0, 0, 0, 1, 1, 1e-4}; Mesh.MeshSizeMax = 0.1;"
      })
  void cellsAThousandTimesLongerThanThickConverge(String geometry) {
    // The solution is u = x - x^2 / 2, whose mean is 1/3.
    Outcome outcome =
        Cases.solve(
            Meshes.mesh(geometry),
            "equation = { diffusion = 1, source = 1 }\nboundary.left = { where = 'x < 1e-9', dirichlet = 0 }",
            "solver.kind=iterative");
    assertThat(outcome.solved().measurements().domain().mean())
        .isCloseTo(1.0 / 3, withinPercentage(1e-3));
    assertThat(outcome.solved().solver().iterations()).isLessThan(150);
  }

  @Test
  void withNoToleranceGivenItStopsFarBelowTheDiscretisationErrorAndBalances() {
    String toml =
        "equation = { diffusion = 1, source = 'from-exact', exact = '300 + sin(20 * x) * cos(9 * y)' }\nboundary.'*'.dirichlet = 'from-exact'\nmethod.degree = 2";
    Outcome early = Cases.solve(Meshes.square(0.03), toml, "solver.kind=iterative");
    Outcome tight =
        Cases.solve(Meshes.square(0.03), toml, "solver.kind=iterative", "solver.tolerance=1e-10");
    assertThat(early.solved().solver().iterations())
        .isLessThan(3 * tight.solved().solver().iterations() / 4);
    assertThat(Cases.l2(early)).isCloseTo(Cases.l2(tight), withinPercentage(0.1));
    assertThat(early.solved().measurements().balance())
        .isCloseTo(0, within(1e-10 * early.solved().measurements().absorbed()));
  }
}
