package org.qtdg.workflow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qtdg.api.Monitor;
import org.qtdg.base.Progress;
import org.qtdg.base.Text;
import org.qtdg.casefile.Settings;
import org.qtdg.gmsh.CurvingPolicy;
import org.qtdg.gmsh.Mesher;
import org.qtdg.mesh.Element;
import org.qtdg.mesh.Mesh;
import org.qtdg.mesh.topology.MeshBuilder;
import org.qtdg.outcome.Outcome;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;

@Tag("current")
class CurvedMeshTest {
  private static final String LINEAR =
      """
      equation = { diffusion = 1, exact = "x + 2*y" }
      boundary."*".dirichlet = "from-exact"
      method.degree = 1
      """;
  private static final String DISK = "Disk(1) = {0, 0, 0, 1}; Mesh.MeshSizeMax = 0.4;\n";

  private final List<String> report = new ArrayList<>();
  private final Monitor monitor =
      new Monitor() {
        @Override
        public void report(String text) {
          report.add(text);
        }
      };

  private static Path geometry(String script) {
    return Meshes.file("part.geo", "SetFactory(\"OpenCASCADE\");\n" + script + "\n");
  }

  private Workflow.Finished run(Path file, String toml, String... overrides) {
    Settings settings = Cases.settings(file, toml + "output.formats = []\n", overrides);
    try (Workflow workflow = new Workflow(monitor, 2)) {
      return workflow.solve(settings, settings.folder());
    }
  }

  private Mesh mesh(String script, String... overrides) {
    return run(geometry(script), LINEAR, overrides).outcome().mesh();
  }

  private static Stream<Element> elements(Mesh mesh) {
    return mesh.cells().stream().flatMap(cell -> cell.elements().stream());
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "Mesh 2; PartitionMesh 3;"})
  void aRingHasItsTrueAreaAndFlux(String more) {
    Path ring =
        geometry(
            """
            Circle(1) = {0, 0, 0, 1}; Circle(2) = {0, 0, 0, 3};
            Curve Loop(1) = {2}; Curve Loop(2) = {1}; Plane Surface(1) = {1, 2};
            Physical Curve("hot") = {1}; Physical Curve("cold") = {2}; Physical Surface(1) = {1};
            Mesh.MeshSizeMax = 0.4;
            """
                + more);
    String toml =
        """
        equation.diffusion = 1
        boundary = { hot.dirichlet = 1, cold.dirichlet = 0 }
        method.degree = 4
        """;
    Outcome outcome = run(ring, toml).outcome();
    assertThat(outcome.mesh().volume()).isCloseTo(8 * Math.PI, within(1e-6));
    assertThat(Cases.flux(outcome, "cold")).isCloseTo(2 * Math.PI / Math.log(3), within(1e-4));
    assertThat(report).noneMatch(line -> line.contains("curved"));
  }

  @Test
  void aBallHasItsTrueVolume() {
    assertThat(mesh("Sphere(1) = {0, 0, 0, 1}; Mesh.MeshSizeMax = 0.4;").volume())
        .isCloseTo(4 * Math.PI / 3, withinPercentage(0.05));
  }

  @ParameterizedTest
  @ValueSource(strings = {"Mesh.ElementOrder = 1;", "Mesh 2; SetOrder 1;"})
  void theGeometrysOwnOrderHolds(String choice) {
    assertThat(elements(mesh(DISK + choice))).allMatch(Element::isAffine);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Mesh 2; RefineMesh;",
        "Recombine Surface{1};",
        "Mesh.SecondOrderIncomplete = 1;",
        "Rotate {{1, 1, 0}, {0, 0, 0}, 1} { Surface{1}; }"
      })
  void aDiskIsRoundHoweverItIsMeshed(String how) {
    assertThat(mesh(DISK + how).volume()).isCloseTo(Math.PI, within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"s = 1; o = 0;", "s = 1e-3; o = 0;", "s = 1e3; o = 0;", "s = 1; o = 1e5;"})
  void onlyTheCellsOnTheHoleAreCurved(String scale) {
    Mesh mesh =
        mesh(
            scale
                + """
                Rectangle(1) = {o - 2*s, o - 2*s, 0, 4*s, 4*s}; Disk(2) = {o, o, 0, s};
                BooleanDifference{ Surface{1}; Delete; }{ Surface{2}; Delete; }
                Transfinite Curve{:} = 13;
                """);
    assertThat(elements(mesh).filter(element -> !element.isAffine())).hasSize(12);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Rectangle(1) = {0, 0, 0, 1, 1};",
        """
        SetFactory("Built-in");
        Point(1) = {0, 0, 0, 1}; Extrude {1, 0, 0} { Point{1}; }
        Extrude {0, 1, 0} { Curve{1}; } Extrude {0, 0.2, 1} { Surface{5}; }
        """
      })
  void aPolytopeIsNeverRaised(String script) {
    Path file = geometry(script);
    Mesher.MeshBytes meshed =
        Mesher.mesh(
            file,
            Cases.settings(file, LINEAR).mesh().meshing(),
            CurvingPolicy.DEFAULT,
            Progress.NONE,
            warning -> {});
    assertThat(meshed.curved()).isEmpty();
    assertThat(meshed.curvingFailed()).isFalse();
  }

  @Test
  void periodicSidesMayBeCurved() {
    Path wave =
        geometry(
            """
            SetFactory("Built-in");
            Point(1) = {0, 0, 0}; Point(2) = {0, 1, 0}; Point(3) = {-1, 0.5, 0};
            Circle(1) = {1, 3, 2}; Translate {2, 0, 0} { Duplicata { Curve{1}; } }
            Line(3) = {1, 4}; Line(4) = {2, 6};
            Curve Loop(1) = {3, 2, -4, -1}; Plane Surface(1) = {1};
            Periodic Curve{2} = {1} Translate {2, 0, 0};
            Physical Curve("left") = {1}; Physical Curve("right") = {2};
            Physical Curve("bottom") = {3}; Physical Curve("top") = {4}; Physical Surface(1) = {1};
            Mesh.MeshSizeMax = 0.3;
            """);
    String toml =
        """
        equation.diffusion = 1
        boundary = { bottom.dirichlet = 1, top.dirichlet = 0, left.periodic = "right" }
        """;
    Outcome outcome = run(wave, toml).outcome();
    assertThat(elements(outcome.mesh())).anyMatch(element -> element.order() == 4);
    assertThat(Cases.flux(outcome, "top")).isCloseTo(2, within(1e-8));
  }

  @Test
  void thePlainMeshIsKeptIfGmshGivesNoSoundCurvedOne() {
    byte[] plain = Text.bytes(Meshes.square(0.5));
    byte[] cut = Arrays.copyOf(plain, plain.length / 2);
    assertThat(
            CurvedMesh.choose(
                "a.geo",
                new Mesher.MeshBytes(plain, Optional.of(cut), false),
                1,
                monitor,
                warning -> {}))
        .isEqualTo(plain);
    assertThat(
            CurvedMesh.choose(
                "a.geo",
                new Mesher.MeshBytes(plain, Optional.empty(), true),
                1,
                monitor,
                warning -> {}))
        .isEqualTo(plain);
    assertThat(report).containsExactly(CurvedMesh.NOT_CURVED, CurvedMesh.NOT_CURVED);
  }

  /** A hole that nearly touches the side of a square bulges through the cells between them. */
  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void tangledCellsAloneAreStraightenedAndTheKeptMeshIsValid(int dimension) {
    Path file =
        geometry(
            """
            Rectangle(1) = {-1.02, -3, 0, 4.02, 6}; Disk(2) = {0, 0, 0, 1};
            BooleanDifference(3) = { Surface{1}; Delete; }{ Surface{2}; Delete; };
            Transfinite Curve{:} = 8;
            """
                + (dimension == 3
                    ? "Extrude {0, 0, 1} { Surface{3}; } Mesh.MeshSizeMax = 1;"
                    : ""));
    Cases.refused(file, LINEAR + "mesh.order = " + (dimension == 2 ? 4 : 2), "tangled");
    Workflow.Finished finished = run(file, LINEAR);
    assertThat(report).anyMatch(line -> line.matches("\\d+ curved cell.* left straight.* at .*"));
    double exact = 4.02 * 6 - Math.PI;
    double volume = finished.outcome().mesh().volume();
    double faceted = run(file, LINEAR, "mesh.order=1").outcome().mesh().volume();
    assertThat(Math.abs(volume - exact)).isLessThan(Math.abs(faceted - exact) / 2);
    assertThat(Cases.l2(finished.outcome())).isLessThan(1e-9);
    assertThat(MeshBuilder.build(Meshes.read(finished.files().get(0))).volume()).isEqualTo(volume);
  }

  @Test
  void aWallThinnerThanItsCellsBulgeIsWarnedOf() {
    Path pipe =
        geometry(
            "Disk(1) = {0, 0, 0, 50}; Disk(2) = {0, 0, 0, 49}; BooleanDifference(3) = { Surface{1}; Delete; }{ Surface{2}; Delete; };");
    assertThat(Cases.codes(run(pipe, LINEAR, "mesh.size=20").outcome()))
        .contains("uncertain-result");
    Outcome fine = run(pipe, LINEAR, "mesh.size=4").outcome();
    assertThat(fine.warnings()).isEmpty();
    assertThat(fine.mesh().volume()).isCloseTo(99 * Math.PI, within(1e-5));
  }
}
