package org.qtdg.gmsh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qtdg.base.InputException;
import org.qtdg.base.Text;
import org.qtdg.mesh.topology.MeshBuilder;
import org.qtdg.outcome.Outcome;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;

@Tag("current")
class MesherTest {
  private static final String SQUARE = Meshes.script("square", "");

  private static int cells(Path geometry, String... overrides) {
    return Cases.solve(geometry, Cases.CUBIC, overrides).mesh().cells().size();
  }

  @Test
  void sizeDefineAndOrderReachGmshAndTheMeshIsKept() {
    Path square = Path.of("gmsh-scripts/square.geo");
    int expected = MeshBuilder.build(Meshes.read(Meshes.square(0.25))).cells().size();
    assertThat(cells(square, "mesh.define.h=0.25")).isEqualTo(expected);
    assertThat(cells(square, "mesh.define.h=1", "mesh.size=0.25")).isEqualTo(expected);
    Path kept =
        Cases.run(Path.of("gmsh-scripts/ring.geo"), Cases.CUBIC, "mesh.order=4").files().get(0);
    assertThat(MeshBuilder.build(Meshes.read(kept)).volume())
        .isCloseTo(0.75 * Math.PI, within(1e-7));
  }

  @Test
  void aGeometryMayAskForPrismsOfHighOrder() {
    Outcome outcome =
        Cases.solve(
            Meshes.file(
                "a.geo",
                Meshes.script(
                    "ring",
                    "SetFactory(\"OpenCASCADE\"); h = 1; height = 1; cells = 2; angle = 45; Mesh.ElementOrder = 4;")),
            Cases.CUBIC);
    assertThat(Cases.codes(outcome)).isEmpty();
    assertThat(outcome.solved().measurements().domain().measure())
        .isCloseTo(3 * Math.PI / 8, within(1e-4));
  }

  @Test
  void aDefineThatWouldBeLostIsRefused() {
    Cases.refused(
        Path.of("gmsh-scripts/square.geo"),
        Cases.CUBIC + "mesh.define.quad = 1",
        "Did you mean 'quads'?");
    Cases.refused(
        Meshes.file("a.geo", "h = 0.5;\n" + SQUARE),
        Cases.CUBIC + "mesh.define.h = 0.1",
        "DefineConstant");
    Cases.refused(Meshes.square(0.5), Cases.CUBIC + "mesh.size = 0.1", "is a mesh already");
  }

  @Test
  void failuresOfGmshAreExplained() {
    Cases.refused(
        Meshes.file("a.geo", SQUARE + "Line(9) = {1, ;\n"), Cases.CUBIC, "a.geo", "line 3");
    Cases.refused(Meshes.file("a.geo", SQUARE + "Exit;\n"), Cases.CUBIC, "Exit;");
    Cases.refused(
        Meshes.file("a.geo", SQUARE + "SystemCall \"kill -ABRT $PPID\";\n"),
        Cases.CUBIC,
        "crashed");
    Cases.refused(Meshes.file("a.geo", ""), Cases.CUBIC, "a.geo", "no cells");
    Cases.refused(
        Meshes.file("a.geo", SQUARE + "Include \"absent.geo\";\n"), Cases.CUBIC, "absent.geo");
  }

  @Test
  void aMissingFileIsRefusedWhateverElseTheScriptSays() {
    for (String statement : new String[] {"Include", "Merge"}) {
      Cases.refused(
          Meshes.file(
              "a.geo", "// If in doubt, Save\n" + SQUARE + statement + " \"absent.geo\";\n"),
          Cases.CUBIC,
          "absent.geo");
    }
  }

  @Test
  void aConstantIsFoundInAnyIncludeAndBehindABackslash() throws IOException {
    Path outer = Meshes.file("outer.geo", "Include \"parts\\data.pro\";\nh = 1 / n;\n" + SQUARE);
    Files.writeString(
        Files.createDirectory(outer.resolveSibling("parts")).resolve("data.pro"),
        "DefineConstant[ n = 1 ];\n");
    assertThat(cells(outer, "mesh.define.n=4")).isEqualTo(cells(Meshes.square(0.25)));
  }

  @Test
  void aGroupThatListsAnAbsentCurveGetsAWarning() {
    String text = Meshes.TWO_SQUARES + "Physical Curve(\"top\") = {3, -4, 44};\n";
    assertThat(Cases.solve(Meshes.file("a.geo", text), Cases.RAMP).warnings())
        .singleElement()
        .satisfies(warning -> assertThat(warning.code()).isEqualTo("incomplete-mesh"))
        .satisfies(warning -> assertThat(warning.message()).contains("a.geo", "curve 44"));
    assertThat(Cases.solve(Meshes.file("a.geo", text.replace(", 44", "")), Cases.RAMP).warnings())
        .isEmpty();
  }

  @Test
  void theAdvisedOptionUntanglesCellsOfTheCasesOrder() {
    String shell =
        "SetFactory(\"OpenCASCADE\"); Sphere(1) = {0, 0, 0, 1}; Sphere(2) = {0, 0, 0, 0.5};\nBooleanFragments{ Volume{1, 2}; Delete; }{}\n";
    String toml = Cases.CUBIC + "mesh.size = 0.4\nmesh.order = 2\n";
    Cases.refused(Meshes.file("a.geo", shell), toml, "tangled", "Mesh.HighOrderOptimize = 1");
    assertThat(
            Cases.solve(Meshes.file("a.geo", shell + "Mesh.HighOrderOptimize = 1;\n"), toml)
                .mesh()
                .volume())
        .isCloseTo(4 * Math.PI / 3, within(1e-2));
  }

  @Test
  void aSizeInTheWrongUnitIsRefusedAtOnce() {
    Path part =
        Meshes.file("a.geo", "SetFactory(\"OpenCASCADE\"); Box(1) = {0, 0, 0, 200, 50, 20};\n");
    Cases.refused(part, Cases.CUBIC + "mesh.size = 0.005", "200 across", "units");
    Cases.refused(part, Cases.CUBIC + "mesh.refine = 10", "mesh.refine = 10");
    assertThatThrownBy(() -> cells(Meshes.of("cube", "h = 0.5;"), "mesh.refine=10"))
        .hasMessageContainingAll("mesh.refine = 10", "GB");
  }

  @Test
  void aScriptFromAnotherEditorIsMeshedWithItsIncludes() throws IOException {
    Path outer =
        Meshes.file(
            "outer.geo",
            "\uFEFFh = 0.5;\r\nInclude \"inner.geo\"; // no line end"
                .getBytes(StandardCharsets.UTF_16LE));
    Files.writeString(
        outer.resolveSibling("inner.geo"),
        "\uFEFF" + Text.read(Path.of("gmsh-scripts/square.geo")));
    assertThat(Cases.integral(Cases.solve(outer, Cases.RAMP))).isCloseTo(0.5, within(1e-10));
  }

  @Test
  void aMeshAndTheOptionsBesideItAreNeverRun() throws IOException {
    Path witness = Meshes.FOLDER.resolve("witness");
    String script = "Printf(\"ran\") > \"" + witness + "\";\n";
    Cases.refused(Meshes.file("script.msh", script + SQUARE), Cases.CUBIC, "never run as a script");
    Cases.refused(Meshes.file("script.txt", script + SQUARE), Cases.CUBIC, "not known");
    Path old =
        Meshes.file(
            "old.msh",
            Text.bytes(Meshes.mesh(Meshes.script("square", "h = 0.5;"), "-format", "msh1")));
    Files.writeString(old.resolveSibling("old.msh.opt"), script);
    assertThat(Cases.l2(Cases.solve(old, Cases.CUBIC))).isLessThan(1e-11);
    for (String extension : Mesher.extensions()) {
      if (!extension.startsWith("geo")) {
        assertThatThrownBy(
                () -> Cases.solve(Meshes.file("script." + extension, script), Cases.CUBIC))
            .as(extension)
            .isInstanceOf(InputException.class);
      }
    }
    assertThat(witness).doesNotExist();
  }

  @ParameterizedTest
  @ValueSource(strings = {"part.step", "part.brep", "part.unv", "part.mesh"})
  void otherFormatsSolve(String name) {
    Path file =
        Meshes.saved(
            "SetFactory(\"OpenCASCADE\"); Rectangle(1) = {0, 0, 0, 2, 1}; Physical Surface(\"plate\") = {1};",
            name);
    Outcome outcome = Cases.solve(file, Cases.CUBIC);
    assertThat(outcome.mesh().volume()).isCloseTo(2, within(1e-9));
    assertThat(Cases.l2(outcome)).isLessThan(1e-10);
  }

  @Test
  void theDomainIsTheGroupsOfTheHighestDimensionOrElseAllOfIt() {
    String bare = Meshes.TWO_SQUARES + "Delete Physicals; Physical Curve(1) = {5};\n";
    assertThat(Cases.solve(Meshes.file("a.geo", bare), Cases.CUBIC).mesh().volume())
        .isCloseTo(2, within(1e-12));
    assertThat(
            Cases.solve(Meshes.file("a.geo", bare + "Physical Surface(1) = {2};\n"), Cases.CUBIC)
                .mesh()
                .volume())
        .isCloseTo(1, within(1e-12));
  }
}
