package org.qtdg.dg;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.qtdg.api.Monitor;
import org.qtdg.mesh.topology.MeshBuilder;
import org.qtdg.outcome.Outcome;
import org.qtdg.post.ErrorNorms;
import org.qtdg.space.SpaceKind;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;
import org.qtdg.workflow.Workflow;

class ConvergenceTest {
  private static final String SMOOTH =
      """
      [equation]
      diffusion = "1 + x + y + z"
      reaction = "3 / (1 + x)"
      source = "from-exact"
      exact = "sin(2*x + y - z) + x*y"

      [boundary."*"]
      inflow = "from-exact"
      outflow = "from-exact"
      """;

  private static String velocity(String script) {
    return "equation.velocity="
        + List.of("'1 + x'", "'cos(y)'", "0.5")
            .subList(0, List.of("segment", "square", "cube").indexOf(script) + 1);
  }

  static Stream<Arguments> methods() {
    Stream<Arguments> schemes =
        Stream.of("segment", "square", "cube")
            .flatMap(
                script ->
                    Arrays.stream(Scheme.values())
                        .map(scheme -> Arguments.of(script, scheme, SpaceKind.QUASI_TREFFTZ, 3)));
    Stream<Arguments> degrees =
        Arrays.stream(SpaceKind.values())
            .flatMap(
                space ->
                    Stream.of(1, 2, 4)
                        .map(degree -> Arguments.of("square", Scheme.SIPG, space, degree)));
    return Stream.concat(schemes, degrees);
  }

  @ParameterizedTest
  @MethodSource("methods")
  void errorsFallAtTheOptimalRates(String script, Scheme scheme, SpaceKind space, int degree) {
    // Halving every cell keeps the family of meshes regular.
    String coarse =
        Meshes.script(script, script.equals("cube") ? "h = 1/3; cells = 1;" : "h = 1/6;");
    ErrorNorms[] errors =
        Stream.of(Meshes.mesh(coarse), Meshes.mesh(coarse + "Mesh 3; RefineMesh;", "-0"))
            .map(
                mesh ->
                    Cases.errors(
                        Cases.solve(
                            mesh,
                            SMOOTH,
                            velocity(script),
                            "method.degree=" + degree,
                            "method.scheme=" + scheme,
                            // A rate compares one space on two meshes, and "auto" would add the
                            // constant on one alone.
                            "method.conservative=false",
                            "method.space=" + space)))
            .toArray(ErrorNorms[]::new);
    assertThat(Math.log(errors[0].h1() / errors[1].h1()) / Math.log(2))
        .isGreaterThan(degree - 0.25);
    // The other schemes are not adjoint consistent, and a Trefftz space needs the adjoint to be
    // approximated too.
    assertThat(Math.log(errors[0].l2() / errors[1].l2()) / Math.log(2))
        .isGreaterThan(degree + (scheme == Scheme.SIPG ? 0.7 : -0.1));
  }

  @ParameterizedTest
  @MethodSource("org.qtdg.testing.Meshes#shapes")
  void aPolynomialIsReproducedOnEveryShapeInEverySpace(String script, String constants) {
    for (SpaceKind space : SpaceKind.values()) {
      Outcome outcome =
          Cases.solve(
              Meshes.of(script, constants),
              SMOOTH,
              velocity(script).replace("cos(y)", "y"),
              "equation.reaction=x",
              "equation.exact=x^3 - y*z + x*y^2",
              "method.space=" + space);
      assertThat(Cases.errors(outcome).max()).isLessThan(1e-11);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "square, 0.5, QUASI_TREFFTZ, 1e-11",
    "square, 0.5, EMBEDDED_TREFFTZ, 1e-11",
    "square, 0.5, POLYNOMIAL, 1e-11",
    "cube, 1, EMBEDDED_TREFFTZ, 1e-10",
    "cube, 1, POLYNOMIAL, 1e-10"
  })
  void theHighestDegreeKeepsItsDigits(String script, double h, SpaceKind space, double bound) {
    assertThat(
            Cases.l2(
                Cases.solve(
                    Meshes.of(script, "h = " + h + ";"),
                    SMOOTH,
                    velocity(script),
                    "method.degree=12",
                    "solver.kind=direct",
                    "equation.reaction=2",
                    "method.space=" + space)))
        .isLessThan(bound);
  }

  @ParameterizedTest
  @CsvSource({"1e-2, 0", "1e-4, 0", "1e-9, 0", "1e-9, 1e4"})
  void accuracySurvivesVanishingDiffusion(double k, double reaction) {
    String[] common = {
      "equation.diffusion=" + k, "equation.reaction=" + reaction, "method.degree=6"
    };
    assertThat(
            Cases.l2(
                Cases.solve(
                    Meshes.square(0.125),
                    SMOOTH,
                    Stream.concat(Arrays.stream(common), Stream.of(velocity("square")))
                        .toArray(String[]::new))))
        .isLessThan(1e-10);
    // With two unknowns a cell, one dimension has larger constants; the order must still be there.
    double[] errors =
        DoubleStream.of(0.25, 0.125)
            .map(
                h ->
                    Cases.l2(
                        Cases.solve(
                            Meshes.of("segment", "h = " + h + ";"),
                            SMOOTH,
                            Stream.concat(Arrays.stream(common), Stream.of(velocity("segment")))
                                .toArray(String[]::new))))
            .toArray();
    assertThat(errors[0]).isLessThan(1e-6).isGreaterThan(Math.pow(2, 5.5) * errors[1]);
  }

  @Test
  void theAnswerDoesNotDependOnTheNumberOfThreads() {
    Path mesh = Meshes.square(0.04);
    List<ErrorNorms> errors = new ArrayList<>();
    for (int threads : new int[] {1, 3}) {
      try (Workflow workflow = new Workflow(Monitor.SILENT, threads)) {
        errors.add(
            Cases.errors(
                workflow.solve(
                    Cases.settings(mesh, SMOOTH, velocity("square")),
                    MeshBuilder.build(Meshes.read(mesh)))));
      }
    }
    assertThat(errors.get(0)).isEqualTo(errors.get(1));
  }
}
