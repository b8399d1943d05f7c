package org.qtdg.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qtdg.api.Monitor;
import org.qtdg.base.InputException;
import org.qtdg.mesh.Mesh;
import org.qtdg.mesh.refine.MeshRefiner;
import org.qtdg.outcome.Outcome;
import org.qtdg.post.Figure;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;
import org.qtdg.testing.StepFiles;
import org.qtdg.uncertainty.ErrorBar;
import org.qtdg.workflow.Workflow;

/** Areas that are known in closed form tell which faces were picked. */
class PickedFacesTest {
  private static final String PLAIN =
      "equation = { diffusion = 1, reaction = 1 }\nmethod.degree = 1\noutput.estimate = false\n";

  /** A post of 1 by 1 by 2 on a plate of 4 by 2 by 1, with no face in a group. */
  private static final String POST =
      """
      SetFactory("OpenCASCADE");
      Box(1) = {0, 0, 0, 4, 2, 1}; Box(2) = {1, 0.5, 1, 1, 1, 2};
      BooleanFragments{ Volume{1, 2}; Delete; }{}
      Physical Volume("plate") = {1}; Physical Volume("post") = {2};
      MeshSize{:} = 1.5;
      """;

  private static Mesh post;

  @BeforeAll
  static void meshThePost() {
    post = load(Meshes.file("post.geo", POST), "mesh.scale = 0.1\n");
  }

  private static Mesh load(Path file, String toml) {
    try (Workflow workflow = new Workflow(Monitor.SILENT, 1)) {
      return workflow.mesh(Cases.settings(file, PLAIN + toml));
    }
  }

  private static Mesh squares() {
    return load(Meshes.mesh(Meshes.TWO_SQUARES, "-save_all"), "");
  }

  private static Problem problem(Mesh mesh, String toml) {
    return Problem.of(mesh, Cases.settings(Path.of("pom.xml"), PLAIN + toml).model());
  }

  private static double area(Mesh mesh, String keys) {
    Problem problem = problem(mesh, "boundary.a = { " + keys + " }");
    return problem.faceGroups().get("a").stream()
        .mapToDouble(face -> problem.mesh().quadrature(face, 2).measure())
        .sum();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      of = 'post' | 9
      of = ['post', 'Plate'] | 36
      faces = 'z > 0.1' | 9
      faces = 'z >= 0.1' | 16
      faces = 'z > 0.101' | 1
      faces = 'z == 0.3' | 1
      faces = 'abs(z - 0.15) > 0.14' | 9
      faces = 'x < 0.39' | 11
      faces = 'nz > 0' | 8
      of = 'plate', faces = 'nz > 0' | 7
      of = 'plate', where = 'nx > 0.5' | 2
      """)
  void wholeFacesArePickedThoughInNoGroup(String keys, double drawn) {
    assertThat(area(post, keys)).isCloseTo(drawn / 100, within(1e-12));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void aCurvedFaceIsToldFromOneCloseByOnAnyRefinement(int order) {
    // The two rods differ by less than the facets are off the true circles.
    Mesh rods =
        load(
            Meshes.mesh(
                """
                SetFactory("OpenCASCADE");
                Disk(1) = {0, 0, 0, 1.02}; Disk(2) = {0, 0, 2, 1};
                Transfinite Curve{:} = 13;
                Extrude {0, 0, 1} { Surface{1, 2}; Layers{1}; Recombine; }
                """,
                "-order", "" + order),
            "");
    double round = order == 1 ? 24 * Math.sin(Math.PI / 12) : 2 * Math.PI;
    double disc = order == 1 ? 3 : Math.PI;
    double end = (1.02 * 1.02 + 1) * disc;
    for (Mesh mesh : List.of(rods, MeshRefiner.uniform(rods, 1))) {
      Map.of(
              "hypot(x, y) < 1.01",
              round + 2 * disc,
              "hypot(x, y) > 1.01",
              1.02 * round,
              "abs(hypot(x, y) - 1) < 1e-9 and z > 2",
              round,
              "abs(nz) < 1e-6",
              2.02 * round,
              "nz > 0",
              end,
              "min(abs(z - 0.5), abs(z - 2.5)) > 0.49",
              2 * end)
          .forEach(
              (test, area) ->
                  assertThat(area(mesh, "faces = '" + test + "'"))
                      .as(test)
                      .isCloseTo(area, withinPercentage(0.1)));
    }
  }

  @Test
  void curvesArePickedForTheFlowAndThroughAdaptivity() {
    Outcome outcome =
        Cases.solve(
            Meshes.mesh(Meshes.TWO_SQUARES.replaceAll("Physical Curve.*", ""), "-save_all"),
            """
            flow.boundary = { in = { faces = [5], supply = 3 }, out = { of = 'b', faces = 'x > 1.9', dirichlet = 0 } }
            equation = { diffusion = 1, velocity = 'flow' }
            boundary = { in.dirichlet = 0, out.dirichlet = 1 }
            adapt = { accuracy = 1e-6, targets = ['mean'] }
            """);
    assertThat(Cases.integral(outcome)).isCloseTo(1 / 3.0 - 2 / Math.expm1(6), within(1e-6));
  }

  @Test
  void pickedFacesMayBePeriodicAndOfPolytopes() {
    Outcome outcome =
        Cases.solve(
            Meshes.mesh(Meshes.TWO_SQUARES, "-save_all"),
            """
            mesh.agglomerate = 6
            equation = { diffusion = 1, exact = 'x + 2 * y' }
            boundary = { '*'.dirichlet = 'from-exact', low.faces = [1, 2], high = { faces = 'y == 1', periodic = 'low', jump = 2 } }
            """);
    assertThat(Cases.l2(outcome)).isLessThan(1e-9);
    assertThat(Cases.flux(outcome, "low")).isCloseTo(4, within(1e-8));
  }

  @Test
  void aColourPicksWhatJoiningLeavesOfItsFace() {
    Path step =
        StepFiles.of("Box(1) = {0, 0, 0, 4, 2, 1}; Box(2) = {1, 0, 1, 1, 2, 2};", "plate", "bar");
    Mesh mesh =
        load(
            StepFiles.coloured(step, 5, "1.,0.,0."),
            "mesh.size = 3\nregion.metal.parts = ['b*']\n");
    assertThat(area(mesh, "color = '#FF0000'")).isCloseTo(6, within(1e-9));
    assertThat(area(mesh, "color = '#ff0000', faces = 'x > 2'")).isCloseTo(4, within(1e-9));
    assertThat(area(mesh, "of = 'metal'")).isCloseTo(14, within(1e-9));
    assertThatThrownBy(() -> area(mesh, "color = '#00ff00'"))
        .hasMessageContaining("The colours are: #ff0000.");
  }

  @Test
  void onlyWhatGlueLeavesOfAFaceIsPicked() {
    Mesh apart = load(Meshes.mesh(POST.replaceAll("BooleanFragments.*", ""), "-save_all"), "");
    assertThat(area(apart, "of = 'plate', faces = [6] }\nmesh = { glue = true"))
        .isCloseTo(7, within(1e-9));
    assertThat(area(apart, "faces = 'z >= 1' }\nmesh = { glue = true")).isCloseTo(16, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      a.faces = [9] | no outer face 9. The outer faces are 1 to 5, 7.
      a.faces = 6 | face 6 lies inside
      a.faces = [1.5] | must be the numbers of faces
      a.faces = [] | is empty
      a.faces = '1' | without quotes
      a.faces = 'x + 3' | must be a comparison
      a.faces = 'x > 5' | picks no outer face
      a = { of = 'a', faces = [7] } | their numbers are 1, 3, 5.
      a.of = 'c' | are: a, b
      a.color = 'red' | as in "#ff0000"
      a.color = '#ff0000' | no colours
      left.faces = [5] | already has a group
      '*' = { of = 'a', neumann = 1 } | Give the group a name
      a = { of = 'a', neumann = 1 }, b = { faces = 'y == 0', neumann = 2 } | (number 1) has two conditions
      """)
  void aWrongPickGetsOneMessage(String tables, String message) {
    assertThatThrownBy(() -> problem(squares(), "boundary = { " + tables + " }"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message)
        .message()
        .hasLineCount(1);
  }

  @Test
  void facesThatTheMeshDoesNotNumberAreNotPassedOver() {
    Mesh some = load(Meshes.mesh(Meshes.TWO_SQUARES), "");
    assertThat(area(some, "faces = 'x > 1.99'")).isCloseTo(1, within(1e-12));
    assertThatThrownBy(() -> area(some, "faces = 'x > 1'"))
        .hasMessageContaining("Mesh.SaveAll = 1");
    Mesh none = load(Meshes.saved(Meshes.TWO_SQUARES, "mesh.vtk"), "");
    assertThatThrownBy(() -> area(none, "faces = [5]"))
        .hasMessageContaining("does not say which faces");
  }

  @Test
  void aRaggedGroupIsWarnedOfAndItsBarsCoverTheTruth() {
    // The level of u lies far above its range, and follows the cooled area.
    String toml =
        "output.estimate = true\nequation = { diffusion = 1e6, supply = 1 }\nboundary.pad = { where = 'y > 0.99 and x < CUT', robin = { coefficient = 1, ambient = 0 } }\n";
    Outcome ragged = Cases.solve(Meshes.square(0.25), toml.replace("CUT", "0.6"));
    assertThat(Cases.codes(ragged)).contains("ragged-group");
    ErrorBar mean = ragged.solved().bars().get(Figure.MEAN);
    assertThat(mean.width()).isBetween(Math.abs(mean.value() - 1 / 0.6), 1.0);
    Outcome straight = Cases.solve(Meshes.square(0.25), toml.replace("CUT", "0.5"));
    assertThat(Cases.codes(straight)).doesNotContain("ragged-group");
    assertThat(straight.solved().bars().get(Figure.MEAN).width()).isLessThan(1e-5);
  }

  @Test
  void theTotalThroughARaggedGroupHasABarThatCoversIt() {
    Outcome outcome =
        Cases.solve(
            Meshes.square(0.25),
            "output.estimate = true\nequation = { diffusion = 1, capacity = 1, initial = 0 }\ntime = { end = 2, step = 1 }\nboundary.pad = { where = 'y > 0.99 and x < 0.6', neumann = 1 }");
    assertThat(Cases.codes(outcome)).contains("ragged-group");
    ErrorBar total = outcome.solved().bars().get(Figure.Kind.TOTAL.of("pad"));
    assertThat(total.width()).isBetween(Math.abs(total.value() - 1.2), 0.6);
  }
}
