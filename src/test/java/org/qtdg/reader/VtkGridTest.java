package org.qtdg.reader;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qtdg.base.Text;
import org.qtdg.geometry.Points;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Group;
import org.qtdg.mesh.Mesh;
import org.qtdg.mesh.reference.Shape;
import org.qtdg.mesh.topology.MeshBuilder;
import org.qtdg.outcome.Outcome;
import org.qtdg.output.picture.Vtk;
import org.qtdg.reader.VtkGrid.Data;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;

/** Reads what the real VTK writes. */
class VtkGridTest {
  private static final Map<String, Path> WRITTEN = new HashMap<>();

  static {
    Vtk.load(
        "CommonCore",
        "CommonDataModel",
        "CommonExecutionModel",
        "IOCore",
        "IOXML",
        "IOLegacy",
        "FiltersCore",
        "FiltersSources",
        "FiltersGeneral");
  }

  /** Each word but the first, which is the kind of writer, is a call without its Set. */
  static List<String> forms() {
    List<String> forms = new ArrayList<>();
    for (String type : List.of("ASCII", "Binary")) {
      forms.add("vtk FileTypeTo" + type + " FileVersion=42");
      forms.add("vtk FileTypeTo" + type + " FileVersion=51");
    }
    forms.add("vtu DataModeToAscii");
    forms.add("vtu CompressorTypeToLZ4 DataModeToBinary");
    forms.add("vtu CompressorTypeToLZ4 EncodeAppendedData=false");
    forms.add("vtu CompressorTypeToLZMA CompressionLevel=1 EncodeAppendedData=false");
    for (String mode :
        List.of("DataModeToBinary", "EncodeAppendedData=false", "EncodeAppendedData=true")) {
      for (String compressor : List.of("None", "ZLib")) {
        for (String header : List.of("32", "64")) {
          for (String order : List.of("Big", "Little")) {
            forms.add(
                "vtu "
                    + mode
                    + " CompressorTypeTo"
                    + compressor
                    + " HeaderTypeToUInt"
                    + header
                    + " ByteOrderTo"
                    + order
                    + "Endian");
          }
        }
      }
    }
    return forms;
  }

  private static Vtk writer(String form) {
    String[] words = form.split(" ", -1);
    Vtk writer =
        Vtk.create(words[0].equals("vtk") ? "UnstructuredGridWriter" : "XMLUnstructuredGridWriter");
    for (String word : List.of(words).subList(1, words.length)) {
      String[] call = word.split("=", -1);
      if (call.length == 1) {
        writer.set("Set" + word);
      } else if (call[0].equals("EncodeAppendedData")) {
        writer.set("Set" + call[0], Boolean.parseBoolean(call[1]));

      } else {
        writer.set("Set" + call[0], Integer.parseInt(call[1]));
      }
    }
    return writer;
  }

  static Path write(Vtk grid, String form) {
    Path file = Meshes.file("grid." + form.substring(0, 3), "");
    writer(form).set("SetFileName", file.toString()).set("SetInputData", grid).set("Write");
    return file;
  }

  static Vtk source(int type) {
    return Vtk.create("CellTypeSource")
        .set("SetCellType", type)
        .set("SetBlocksDimensions", 3, 2, 1)
        .set("SetOutputPrecision", 1);
  }

  static Vtk block(int type) {
    return source(type).set("Update").get("GetOutput");
  }

  static Vtk array(String type, String name, int components, double... values) {
    Vtk array =
        Vtk.create(type + "Array")
            .set("SetName", name)
            .set("SetNumberOfComponents", components)
            .set("SetNumberOfTuples", values.length / components);
    for (int i = 0; i < values.length; i++) {
      array.set("SetComponent", i / components, i % components, values[i]);
    }
    return array;
  }

  private static final double[] FLOW =
      IntStream.range(0, 18).mapToDouble(i -> i == 7 ? Double.NaN : i / 4.0 - 2).toArray();

  /** Six hexahedra with labels and a vector. */
  static Path labelled(String form) {
    return WRITTEN.computeIfAbsent(
        form,
        key -> {
          Vtk grid = block(12);
          grid.get("GetCellData")
              .set("SetScalars", array("Short", "rock type", 1, 0, 0, -3, 7, 7, 7))
              .set("SetVectors", array("Float", "U", 3, FLOW).set("SetComponentName", 1, "north"));
          grid.get("GetFieldData").set("AddArray", array("Double", "time", 1, 2.5));
          return write(grid, form);
        });
  }

  static VtkGrid read(Path file) {
    return VtkGrid.read(file.toString(), Text.bytes(file));
  }

  static Mesh mesh(Path file) {
    return MeshBuilder.build(
        VtkMeshReader.of(
            read(file),
            warning -> {
              throw new AssertionError(warning);
            }));
  }

  @ParameterizedTest
  @MethodSource("forms")
  void everyFormGivesTheCellsAndArraysOfVtk(String form) {
    Vtk theirs = block(12);
    VtkGrid ours = read(labelled(form));
    assertThat(ours.pointCount()).isEqualTo(24);
    for (int i = 0; i < 24; i++) {
      assertThat(Points.column(ours.points(), i)).containsExactly(theirs.numbers("GetPoint", i));
    }
    for (int cell = 0; cell < 6; cell++) {
      Vtk own = theirs.get("GetCell", cell);
      assertThat(ours.cells().row(cell))
          .containsExactly(
              IntStream.range(0, 8).map(k -> (int) own.number("GetPointId", k)).toArray());
    }
    assertThat(ours.cellData()).extracting(Data::name).containsExactly("rock type", "U");
    assertThat(Arrays.toString(ours.cellData().get(1).values())).isEqualTo(Arrays.toString(FLOW));
    assertThat(ours.pointData()).extracting(Data::name).contains("DistanceToCenter");
    assertThat(mesh(labelled(form)).cells())
        .extracting(cell -> cell.groups().get(0).name())
        .containsExactlyInAnyOrder("0", "0", "-3", "7", "7", "7");
  }

  /** A block has 32 kB, which the points fill exactly three times. */
  @ParameterizedTest
  @ValueSource(strings = {"ZLib", "LZ4", "LZMA"})
  void arraysOfSeveralCompressedBlocksAreRead(String compressor) {
    Vtk grid = source(12).set("SetBlocksDimensions", 15, 15, 15).set("Update").get("GetOutput");
    assertThat(mesh(write(grid, "vtu CompressorTypeTo" + compressor)).volume())
        .isCloseTo(3375, within(1e-8));
  }

  @Test
  void labelsAreRegionsOfTheCase() {
    Outcome outcome =
        Cases.solve(
            labelled("vtu"),
            "equation = {diffusion = 1, reaction = 1, source = 0}\nregion.0.source = 1\nregion.7.source = 10");
    assertThat(Cases.integral(outcome)).isCloseTo(32, within(1e-8));
  }

  /** A node out of its place would bend the cell. */
  @ParameterizedTest
  @ValueSource(ints = {3, 5, 9, 10, 12, 13, 14, 21, 22, 23, 24, 25, 26, 27})
  void linearAndQuadraticCellsFillTheBlock(int type) {
    Mesh mesh = mesh(write(block(type), "vtu"));
    assertThat(mesh.volume()).isCloseTo(mesh.dimension() == 1 ? 3 : 6, within(1e-12));
    assertThat(mesh.cells()).allMatch(cell -> cell.elements().get(0).order() == 1);
  }

  /** VTK's own sides of a cell say which vertices each further node lies between. */
  @ParameterizedTest
  @CsvSource({
    "29, TriQuadraticHexahedron, HEXAHEDRON, 27, 1",
    "32, BiQuadraticQuadraticWedge, PRISM, 18, 0.5"
  })
  void completeCellsHaveTheirNodesInPlace(
      int type, String kind, Shape shape, int count, double volume) {
    Vtk cell = Vtk.create(kind);
    double[][] x = new double[count][];
    for (int node = 0; node < count; node++) {
      cell.get("GetPointIds").set("SetId", node, node);
      x[node] =
          node < shape.vertexCount()
              ? Arrays.stream(shape.vertices()[node]).asDoubleStream().toArray()
              : shape.centre();
    }
    for (int f = 0; f < shape.sides().length; f++) {
      Vtk side = cell.get("GetFace", f);
      int[] ids =
          IntStream.range(0, (int) side.number("GetNumberOfPoints"))
              .map(k -> (int) side.number("GetPointId", k))
              .toArray();
      for (int k = 0, n = ids.length / 2; k < ids.length - n; k++) {
        int[] ends = k < n ? new int[] {ids[k], ids[(k + 1) % n]} : new int[] {ids[0], ids[2]};
        x[ids[n + k]] = Points.mean(Points.transpose(new double[][] {x[ends[0]], x[ends[1]]}));
      }
    }
    Vtk points = Vtk.create("Points");
    Arrays.stream(x).forEach(point -> points.set("InsertNextPoint", point[0], point[1], point[2]));
    Mesh mesh =
        mesh(
            write(
                Vtk.create("UnstructuredGrid")
                    .set("SetPoints", points)
                    .set("Allocate", 1, 1)
                    .set("InsertNextCell", type, cell.get("GetPointIds")),
                "vtu"));
    assertThat(mesh.cell(0).elements().get(0).order()).isOne();
    assertThat(mesh.volume()).isCloseTo(volume, within(1e-12));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "vtu DataModeToAscii NumberOfPieces=3",
        "vtu EncodeAppendedData=false NumberOfPieces=3",
        "vtu NumberOfPieces=2 GhostLevel=1"
      })
  void piecesAreJoined(String form) {
    Vtk.load("FiltersParallel");
    Path file = Meshes.file("pieces.vtu", "");
    writer(form)
        .set("SetFileName", file.toString())
        .set(
            "SetInputConnection",
            Vtk.create("ExtractUnstructuredGridPiece")
                .set("SetInputData", block(12))
                .get("GetOutputPort"))
        .set("Write");
    assertThat(read(file).pieces()).hasSizeGreaterThan(1);
    assertThat(mesh(file).cells()).hasSize(6);
    assertThat(mesh(file).faces(Face::isBoundary)).hasSize(22);
  }

  private static final int[] TETRAHEDRON = {3, 0, 1, 4, 3, 0, 1, 12, 3, 0, 4, 12, 3, 1, 4, 12};

  static Path withPolyhedron(String form) {
    return WRITTEN.computeIfAbsent(
        "polyhedron " + form,
        key -> {
          Vtk ids = Vtk.create("IdList").set("InsertNextId", 4);
          Arrays.stream(TETRAHEDRON).forEach(id -> ids.set("InsertNextId", id));
          Vtk grid = block(12).set("InsertNextCell", VtkGrid.POLYHEDRON, ids);
          Vtk names = Vtk.create("StringArray").set("SetName", "part");
          IntStream.range(0, 7).forEach(i -> names.set("InsertNextValue", "a b".repeat(20 * i)));
          grid.get("GetCellData")
              .set("AddArray", names)
              .set("AddArray", array("UnsignedChar", "after", 1, 1, 2, 3, 4, 5, 6, 200));
          return write(grid, form);
        });
  }

  @ParameterizedTest
  @ValueSource(strings = {"vtu", "vtk FileVersion=42", "vtk FileTypeToBinary"})
  void polyhedraAreAGridButNoMesh(String form) {
    VtkGrid grid = read(withPolyhedron(form));
    assertThat(grid.faces().row(5)).isEmpty();
    assertThat(grid.faces().row(6)).containsExactly(TETRAHEDRON);
    assertThat(grid.cells().row(6)).containsExactly(0, 1, 4, 12);
    assertThat(grid.stringArrays()).containsExactly("part");
    assertThat(grid.cellData().get(0).values()).endsWith(200);
    Cases.refused(withPolyhedron(form), Cases.CUBIC, "cell 6 is a polyhedron", "Tetrahedralize");
  }

  /** foamToVTK numbers the cells, and repeats the number in each piece of a polyhedron. */
  @Test
  void theNumbersOfCellsAreNoRegions() {
    Vtk grid = block(9);
    grid.get("GetCellData").set("AddArray", array("Int", "cellID", 1, 0, 1, 2, 3, 3, 3));
    assertThat(mesh(write(grid, "vtu")).groups()).isEmpty();
  }

  @Test
  void freeFemsTypeOfLabelIsRead() {
    String text = Text.read(labelled("vtk")).replace("type short", "type int1");
    assertThat(text).contains("int1");
    assertThat(Group.names(mesh(Meshes.file("a.vtk", text)).groups())).contains("-3", "7");
  }

  @Test
  void labelsThatAreNotKeptAreTold() {
    Vtk grid = block(9);
    grid.get("GetCellData")
        .set("AddArray", array("Int", "layer", 1, 1, 1, 1, 2, 2, 2))
        .set("AddArray", array("Double", "Material", 1, 4, 5, 5, 5, 5, 5))
        .set("AddArray", array("IdType", "vtkOriginalCellIds", 1, 0, 1, 2, 3, 4, 5));
    Outcome outcome = Cases.solve(write(grid, "vtk"), Cases.CUBIC);
    assertThat(Group.names(outcome.mesh().groups())).containsExactly("4", "5");
    assertThat(outcome.warnings())
        .singleElement()
        .asString()
        .contains("incomplete-mesh", "labels in 'layer' are not kept");
  }

  @Test
  void entitiesHugeCountsAndOtherCompressorsAreRefused() {
    String text = Text.read(labelled("vtu DataModeToBinary"));
    Cases.refused(
        Meshes.file(
            "a.vtu", text.replace("<VTKFile", "<!DOCTYPE VTKFile [<!ENTITY a \"b\">]><VTKFile")),
        Cases.CUBIC,
        "DOCTYPE");
    Cases.refused(
        Meshes.file("a.vtu", text.replace("NumberOfPoints=\"24\"", "NumberOfPoints=\"50000000\"")),
        Cases.CUBIC,
        "may expand to");
    Cases.refused(Meshes.file("a.vtu", text.replace("ZLib", "Zstd")), Cases.CUBIC, "Zstd", "LZ4");
    Cases.refused(
        Meshes.file("a.vtk", Text.read(labelled("vtk")).replace("POINTS 24", "POINTS 700000000")),
        Cases.CUBIC,
        "700000000",
        "can hold");
  }
}
