package org.qtdg.gmsh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qtdg.base.Progress;
import org.qtdg.mesh.topology.MeshBuilder;
import org.qtdg.outcome.Outcome;
import org.qtdg.reader.MshReader;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;

/** Scripts as people write them: what Gmsh drops is told, and what it can do is not refused. */
@Tag("current")
class GeometryScriptTest {
  private static final String CASCADE = "SetFactory(\"OpenCASCADE\");\n";
  private static final String HALVES =
      CASCADE + "Rectangle(1) = {0, 0, 0, 1, 1}; Rectangle(2) = {1, 0, 0, 1, 1}; Coherence;\n";
  private static final String BOTH = "Physical Surface(1) = {1}; Physical Surface(2) = {2};";
  private static final String CRACKED =
      CASCADE
          + """
          Rectangle(1) = {0, 0, 0, 1, 1};
          Point(10) = {0.5, 0.2, 0}; Point(11) = {0.5, 0.8, 0}; Line(10) = {10, 11};
          Curve{10} In Surface{1};
          Physical Surface(1) = {1}; Physical Curve("crack", 2) = {10};
          Physical Curve("left") = {4}; Physical Curve("right") = {2};
          Mesh 2;
          Plugin(Crack).Dimension = 1; Plugin(Crack).PhysicalGroup = 2; Plugin(Crack).Run;
          """;

  private static Path geo(String text) {
    return Meshes.file("a.geo", text);
  }

  private static Outcome solve(String text, String... overrides) {
    return Cases.solve(geo(text), Cases.CUBIC, overrides);
  }

  private static void assertWarned(Outcome outcome, String code, String piece) {
    assertThat(outcome.warnings())
        .filteredOn(warning -> warning.code().equals(code))
        .singleElement()
        .satisfies(warning -> assertThat(warning.message()).contains("a.geo", piece));
  }

  private static void assertWhole(Outcome outcome, double volume) {
    assertThat(outcome.mesh().volume()).isCloseTo(volume, within(1e-9));
    assertThat(Cases.codes(outcome)).doesNotContain("incomplete-mesh", "unused-option");
  }

  @Test
  void aPartInNoGroupIsNamed() {
    assertWarned(
        solve(HALVES + "Physical Surface(1) = {2};\n"), "incomplete-mesh", "surface 1 is in no");
    String box =
        CASCADE + "Mesh.MeshSizeMin = 1; Box(1) = {0, 0, 0, 1, 1, 1}; Physical Volume(1) = {1};\n";
    assertWarned(
        solve(box + "Box(2) = {2, 0, 0, 1, 1, 1};\n"), "incomplete-mesh", "volume 2 is in no");
    assertWarned(
        solve(box + "Rectangle(20) = {2, 0, 0, 1, 1};\n"),
        "incomplete-mesh",
        "surface 20 is in no");
    assertWhole(
        solve(box + "Rectangle(20) = {0.3, 0.3, 0.5, 0.4, 0.4}; Surface{20} In Volume{1};\n"), 1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        BOTH,
        BOTH + " // done",
        "For k In {1:2}\nPhysical Surface(k) = {k};\nEndFor",
        "Physical Surface(1) = {1};\nIf (1)\nPhysical Surface(2) = {2}; EndIf",
        "Physical Surface(1) = {\n1}; Physical Surface(2) = {2};",
        "Physical Surface(1) = {1};\nPhysical Surface(2) = {2};"
      })
  void aLastLineWithoutItsEndIsRun(String end) throws IOException {
    assertWhole(solve(HALVES + end), 2);
    Path outer = geo(HALVES + "Include \"end.geo\";\n");
    Files.writeString(outer.resolveSibling("end.geo"), end);
    assertWhole(Cases.solve(outer, Cases.CUBIC), 2);
  }

  @Test
  void aScriptThatComputesAPathStaysInPlaceAndIsToldOfItsLastLine() throws IOException {
    Path outer = geo("Include StrCat(\"halves\", \".geo\");\nPhysical Surface(1) = {1, 2}; x = 1;");
    Files.writeString(outer.resolveSibling("halves.geo"), HALVES);
    assertWarned(Cases.solve(outer, Cases.CUBIC), "incomplete-mesh", "no line end");
  }

  @Test
  void anObsoleteOptionIsPassedOverUnlessItIsRead() {
    Outcome outcome = solve("Mesh.RemeshAlgorithm = 1;\n" + HALVES, "mesh.size=0.5");
    assertWarned(outcome, "unused-option", "Mesh.RemeshAlgorithm");
    assertThat(outcome.mesh().volume()).isCloseTo(2, within(1e-9));
    Cases.refused(geo("w = 1 + Mesh.RemeshAlgorithm;\n" + HALVES), Cases.CUBIC, "RemeshAlgorithm");
    assertThat(
            solve(
                    CASCADE
                        + "Box(1) = {0, 0, 0, 1, 1, 1}; Mesh.MeshSizeMin = 1; Mesh.OptimizeNetgen = 1;\n")
                .mesh()
                .volume())
        .isCloseTo(1, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "here = CurrentDirectory;"})
  void aSilentScriptTakesItsConstantsAndHidesNoError(String rooted) {
    String text =
        rooted
            + "General.Verbosity = 0; DefineConstant[ w = 1 ];\n"
            + CASCADE
            + "Rectangle(1) = {0, 0, 0, w, 1};\n";
    assertWhole(solve(text, "mesh.define.w=3"), 3);
    Cases.refused(geo(text + "Rectangle(2) = {5, 0, 0, width, 1};\n"), Cases.CUBIC, "Gmsh reports");
  }

  @Test
  void aScriptThatMeshesItselfTakesTheCasesSize() {
    assertThat(solve(HALVES + "Mesh 2;\n", "mesh.size=0.1").mesh().cells())
        .hasSameSizeAs(solve(HALVES, "mesh.size=0.1").mesh().cells());
  }

  @Test
  void aCrackIsKeptAtAnySizeAndIsNoFault() {
    Outcome own = Cases.solve(geo(CRACKED), Cases.RAMP);
    Outcome fine = Cases.solve(geo(CRACKED), Cases.RAMP, "mesh.size=0.04");
    assertThat(fine.mesh().cells().size()).isGreaterThan(3 * own.mesh().cells().size());
    for (Outcome outcome : new Outcome[] {own, fine}) {
      assertThat(Cases.codes(outcome)).doesNotContain("unmerged-interface");
      // A slit across a share s of a channel adds -(2 / pi) ln cos(pi s / 2) to its resistance.
      double resistance = 1 - 2 * Math.log(Math.cos(0.3 * Math.PI)) / Math.PI;
      assertThat(Cases.flux(outcome, "left")).isCloseTo(1 / resistance, within(0.015));
    }
    Cases.refused(
        geo("Mesh.MeshSizeMax = 0.2;\n" + CRACKED),
        Cases.RAMP + "mesh.size = 0.1",
        "Plugin(Crack)",
        "would be lost");
  }

  @ParameterizedTest
  @CsvSource({"square, 1e-4, 2.3e8", "cube, 1e-3, 4.6e9", "ring, 1e-4, 5.4e8"})
  void aHopelessSizeIsRefusedWithTheNumberOfCells(String name, String size, double cells) {
    assertThatThrownBy(() -> solve(Meshes.script(name, ""), "mesh.size=" + size))
        .hasMessageContaining("mesh.size")
        .satisfies(
            refusal ->
                assertThat(
                        Pattern.compile("some (\\S+) cells")
                            .matcher(refusal.getMessage())
                            .results()
                            .map(match -> Double.parseDouble(match.group(1)) / cells))
                    .singleElement()
                    .satisfies(ratio -> assertThat(ratio).isBetween(0.95, 1.05)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", CASCADE})
  void aSlenderPartIsJudgedByItsOwnArea(String kernel) {
    // Its box would hold 9 million cells.
    String strip =
        """
        Point(1) = {0, 0, 0}; Point(2) = {1000, 1000, 0}; Point(3) = {1000, 1000.5, 0}; Point(4) = {0, 0.5, 0};
        Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
        Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
        """;
    Path file = geo(kernel + strip);
    byte[] bytes =
        Mesher.mesh(
            file,
            Cases.settings(file, Cases.CUBIC, "mesh.size=0.5").mesh().meshing(),
            Progress.NONE,
            warning -> {});
    assertThat(MeshBuilder.build(MshReader.read("a", bytes)).cells().size())
        .isBetween(4_000, 12_000);
    // A plane along the strip must not be taken to dissect it.
    Outcome outcome =
        Cases.solve(
            Meshes.file("a.msh", bytes),
            "equation = { diffusion = 1, exact = 'x / 1000' }\nboundary.'*'.dirichlet = 'from-exact'",
            "method.degree=1",
            "solver.kind=direct");
    assertThat(Cases.l2(outcome)).isLessThan(1e-9);
  }

  @Test
  void aVolumeThatStaysEmptyIsRefused() {
    String open =
        """
      Box(1) = {0, 0, 0, 1, 1, 1}; Box(2) = {2, 0, 0, 1, 1, 1}; Delete { Volume{2}; }
      Surface Loop(9) = {7:11}; Volume(2) = {9}; MeshSize{:} = 1;
      """;
    Cases.refused(geo(CASCADE + open), Cases.CUBIC, "No elements in volume 2");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", CASCADE})
  void anAbsentMemberOfAGroupIsNamedOnce(String kernel) {
    assertWarned(
        solve(kernel + "h = 1;" + Meshes.TWO_SQUARES + "Physical Curve(\"lid\") = {3, 44};\n"),
        "incomplete-mesh",
        "lists curve 44");
  }

  @Test
  void eachFailureHasItsOwnAdvice() {
    Cases.refused(geo("h = 1;\n"), Cases.CUBIC, "defines no curve, surface or volume");
    Cases.refused(geo(HALVES + "Line(9) = {1, ;\n"), Cases.CUBIC, "Mend that statement");
    Cases.refused(geo(HALVES + "Merge \"absent.step\";\n"), Cases.CUBIC, "Check the path");
    Cases.refused(Meshes.file("a.step", "nothing\n"), Cases.CUBIC, "export the file again");
    String fiveCorners =
        """
        Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {1, 1, 0}; Point(4) = {0, 1, 0};
        Point(5) = {-1, 0.5, 0};
        Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 5}; Line(5) = {5, 1};
        Curve Loop(1) = {1:5}; Plane Surface(1) = {1};
        Transfinite Curve{:} = 3; Transfinite Surface{1};
        """;
    Cases.refused(geo(fiveCorners), Cases.CUBIC, "could not mesh it");
    for (String signal : new String[] {"SEGV", "KILL"}) {
      Cases.refused(
          geo("SystemCall \"kill -" + signal + " $PPID\";\nSleep 5;\n"),
          Cases.CUBIC,
          "SIG" + signal);
    }
  }
}
