package org.qtdg.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qtdg.reader.FieldView;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;
import org.qtdg.testing.Programs;

/** Real ranks under mpiexec, on this machine alone, against the answer of one process. */
@Tag("current")
class ClusterTest {
  private static final Path MESH =
      Meshes.mesh(
          "h = 0.07;"
              + Meshes.TWO_SQUARES
              + "Periodic Curve{7} = {5} Translate{2, 0, 0}; Physical Curve(\"floor\") = {1, 2};");
  private static final String CASE =
      """
      equation = { diffusion = 1, velocity = [1, 0], source = "1 + sin(pi*x) * y", exact = "y" }
      region.b = { diffusion = 0.05, reaction = 2 }
      boundary = { right.periodic = "left", floor.dirichlet = "x", "*".robin = { coefficient = 3, ambient = 1 } }
      output = { probes = { A = [1, 0], B = [1.7, 0.6] }, lines.L = { from = [0, 0.5], to = [2, 0.5], points = 5 } }
      """;

  private static Programs.Ended mpiexec(int ranks, String command, Path file, String... overrides) {
    return Programs.run(
        Programs.mpiexec(
            ranks,
            Stream.concat(
                    Stream.of(command, file.toString()),
                    Arrays.stream(overrides).flatMap(override -> Stream.of("--set", override)))
                .toArray(String[]::new)));
  }

  private static void assertSame(String key, JsonNode actual, JsonNode expected) {
    if (expected.isNumber()) {
      assertThat(actual.asDouble(Double.NaN)).as(key).isCloseTo(expected.asDouble(), within(1e-7));
    } else if (key.equals("/version")) {
      // The ranks run the jar, which alone knows its version.
      assertThat(actual.asText()).matches("\\d+\\.\\d+.*");
    } else if (key.endsWith("_at")) {
      // Places tie on a wall with given values, and across the periodic pair.
      for (int k = 0; k < 3 && key.equals("/regions/a/max_at"); k++) {
        assertThat(actual.path(k).asDouble(Double.NaN))
            .isCloseTo(expected.get(k).asDouble(), within(1e-4));
      }
    } else if (!expected.isObject()) {
      assertThat(actual).as(key).isEqualTo(expected);
    } else if (!key.matches("/seconds|/solver|/case")) {
      expected
          .fieldNames()
          .forEachRemaining(
              name -> assertSame(key + "/" + name, actual.path(name), expected.get(name)));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      1 | ''
      2 | ''
      3 | ''
      2 | -pc_type lu -pc_factor_mat_solver_type mumps
      2 | -mg_coarse_pc_type hypre
      """)
  void ranksGiveTheAnswerOfOneProcess(int ranks, String options) throws IOException {
    Path alone = Cli.caseFile(MESH, CASE);
    assertThat(Cli.run("solve", alone).status()).isZero();
    Path file = Cli.caseFile(MESH, CASE);
    Programs.Ended ended =
        mpiexec(
            ranks, "solve", file, "solver.kind=petsc", "solver.petsc_options='" + options + "'");
    assertThat(ended.status()).as(ended.output()).isZero();
    assertThat(ended.output()).containsOnlyOnce("Solver: petsc").doesNotContain("WARNING");
    assertSame("", Cli.summary(file), Cli.summary(alone));
    assertThat(Cli.summary(file).at("/solver/iterations").asInt()).isLessThan(30);
    assertThat(Cli.results(file)).hasSize(4 + 2 * ranks);
    assertThat(
            org.qtdg.output.formats.VtkReading.cellsAndRange(
                file.resolveSibling("results/case.pvtu")))
        .containsExactly(
            org.qtdg.output.formats.VtkReading.cellsAndRange(
                alone.resolveSibling("results/case.vtu")),
            within(1e-7));
    assertThat(FieldView.read(file.resolveSibling("results/case.pvtu"), names -> "u").values())
        .containsExactly(
            FieldView.read(alone.resolveSibling("results/case.vtu"), names -> "u").values(),
            within(1e-7));
    Path script =
        Meshes.file(
            "open.geo",
            "Merge \""
                + file.resolveSibling("results/case.pos")
                + "\";\nPrintf(\"views %g %g\", PostProcessing.NbViews, View[PostProcessing.NbViews - 5].RangeType);\n");
    assertThat(Programs.succeed("gmsh", script.toString(), "-parse_and_exit"))
        .contains("views " + 5 * ranks + " 2");
  }

  @ParameterizedTest
  @CsvSource({"1", "1e-9"})
  void aLargeCoarseProblemIsSolvedWhateverDominates(String diffusion) throws IOException {
    Path file =
        Cli.caseFile(
            Meshes.of("cube", "h = 0.05;"),
            """
            equation = { diffusion = %s, velocity = ["1 + y", "2 - x", 0.5], exact = "x - 2*z", source = "from-exact" }
            boundary."*".dirichlet = "from-exact"
            method.degree = 1
            output.formats = []
            """
                .formatted(diffusion));
    Programs.Ended ended = mpiexec(2, "solve", file, "solver.kind=petsc");
    assertThat(ended.status()).as(ended.output()).isZero();
    assertThat(Cli.summary(file).at("/errors/l2").asDouble(1)).isLessThan(1e-8);
    assertThat(Cli.summary(file).at("/solver/iterations").asInt()).isLessThan(60);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      solve | equation.source=sqrt(1.97 - x) | 2 | no finite value
      solve | solver.petsc_options=-pc_type nonsense | 4 | nonsense
      solve | solver.petsc_options=-ksp_max_it 2 | 4 | did not converge
      solve | adapt.tolerance=1e-3 | 2 | adaptivity is not available
      solve | output.formats=html | 2 | 'html' is not available
      solve | solver.kind=direct | 2 | solver.kind=petsc
      study | method.degree=2 | 2 | not distributed
      """)
  void aFailureOnAnyRankEndsAllWithOneMessage(
      String command, String override, int status, String message) {
    Path file = Cli.caseFile(MESH, CASE + "solver.kind = 'petsc'");
    Programs.Ended ended = mpiexec(3, command, file, override);
    assertThat(ended.status()).as(ended.output()).isEqualTo(status);
    assertThat(ended.output()).containsOnlyOnce("error: ").contains(message);
    assertThat(Cli.results(file)).isEmpty();
  }

  @Test
  void aGeometryIsMeshedOnceAndSolvedIn3d() throws IOException {
    Path log = Meshes.FOLDER.resolve("meshings");
    Path file =
        Cli.caseFile(
            Meshes.file(
                "cube.geo",
                Meshes.script("cube", "cells = 1; Printf(\"once\") >> \"" + log + "\";")),
            Cases.CUBIC);
    Programs.Ended ended = mpiexec(2, "solve", file, "solver.kind=petsc");
    assertThat(ended.status()).as(ended.output()).isZero();
    assertThat(Cli.summary(file).at("/errors/l2").asDouble(1)).isLessThan(1e-8);
    assertThat(log).content().containsOnlyOnce("once");
  }

  @Test
  void withoutMpiexecItSolvesAndNoLibraryComplains() throws IOException {
    // The degree is high enough for OpenBLAS to be used.
    Path file =
        Cli.caseFile(Meshes.square(0.5), Cases.CUBIC + "solver.kind = 'petsc'\nmethod.degree = 8");
    assertThat(Programs.run(Programs.mpiexec(0, "solve", file.toString(), "--quiet")))
        .isEqualTo(new Programs.Ended(0, ""));
    assertThat(Cli.summary(file).at("/errors/l2").asDouble(1)).isLessThan(1e-8);
  }

  @Test
  void withoutPetscItSaysWhatToInstall() {
    ProcessBuilder builder =
        Programs.launcher(
            "solve", Cli.caseFile(MESH, CASE).toString(), "--set", "solver.kind=petsc");
    builder.environment().put("QTDG_PETSC_LIBRARY", "/absent/libpetsc.so");
    assertThat(Programs.run(builder))
        .satisfies(
            ended -> assertThat(ended.status()).isOne(),
            ended -> assertThat(ended.output()).contains("libpetsc-real-dev"));
  }
}
