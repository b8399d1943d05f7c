package org.qtdg.reader;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.qtdg.reader.VtkGridTest.array;
import static org.qtdg.reader.VtkGridTest.block;
import static org.qtdg.reader.VtkGridTest.mesh;
import static org.qtdg.reader.VtkGridTest.source;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qtdg.base.InputException;
import org.qtdg.base.Text;
import org.qtdg.geometry.Points;
import org.qtdg.mesh.Face;
import org.qtdg.outcome.Outcome;
import org.qtdg.output.picture.Vtk;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;

/** Reads each kind of grid that the real VTK writes, as data and as a mesh. */
class VtkKindsTest {
  private static final Map<String, Path> WRITTEN = new HashMap<>();

  /** The point at which cells are sampled. It is inside every shape, and on no axis of symmetry. */
  private static final double[] INSIDE = {0.13, 0.29, 0.41};

  static {
    // This also loads what that class needs.
    block(3);
    Vtk.load("IOParallelXML", "FiltersParallel", "FiltersGeometry", "ImagingCore");
  }

  private static double linear(double[] x) {
    return 1 + 2 * x[0] + 3 * x[1] + 4 * x[2];
  }

  private static double quadratic(double[] x) {
    return linear(x) + x[0] * x[0] - x[0] * x[1] + 2 * x[1] * x[2] + x[2] * x[2];
  }

  /** Gives the points the array k of a function, and the cells the array c of their numbers. */
  private static Vtk filled(Vtk grid, ToDoubleFunction<double[]> function) {
    double[] k = new double[(int) grid.number("GetNumberOfPoints")];
    Arrays.setAll(k, i -> function.applyAsDouble(grid.numbers("GetPoint", i)));
    double[] c =
        IntStream.range(0, (int) grid.number("GetNumberOfCells")).asDoubleStream().toArray();
    grid.get("GetPointData").set("AddArray", array("Double", "k", 1, k));
    grid.get("GetCellData").set("AddArray", array("Double", "c", 1, c));
    return grid;
  }

  private static Path write(Vtk grid, String extension) {
    Path file = Meshes.file("grid." + extension, "");
    Vtk.create(extension.equals("vtk") ? "DataSetWriter" : "XMLDataSetWriter")
        .set("SetFileName", file.toString())
        .set("SetInputData", grid)
        .set("Write");
    return file;
  }

  private static double[] position(FieldView view, int cell) {
    FieldElement element = view.elements()[cell];
    double[] weights = element.geometry().at(Arrays.copyOf(INSIDE, element.shape().dimension()))[0];
    return Arrays.stream(Points.select(view.points(), view.cells().row(cell)))
        .mapToDouble(axis -> Points.dot(axis, weights))
        .toArray();
  }

  /** Checks the value and the derivatives inside each cell. Misplaced nodes would spoil them. */
  private static void assertField(Path file, ToDoubleFunction<double[]> function, int cells) {
    FieldView view = FieldView.read(file, names -> "k");
    assertThat(view.elements()).hasSize(cells);
    for (int cell = 0; cell < cells; cell++) {
      FieldElement element = view.elements()[cell];
      double[][] table = element.values().at(Arrays.copyOf(INSIDE, element.shape().dimension()));
      int[] nodes = view.cells().row(cell);
      double[] values = Points.select(new double[][] {view.values()}, nodes)[0];
      double[] x = position(view, cell);
      assertThat(Points.dot(table[0], values)).isCloseTo(function.applyAsDouble(x), within(1e-5));
      for (double[] slopes : Arrays.copyOfRange(table, 1, table.length)) {
        double[] tangent =
            Arrays.stream(Points.select(view.points(), nodes))
                .mapToDouble(axis -> Points.dot(axis, slopes))
                .toArray();
        // A central difference is exact for a quadratic.
        double ahead = function.applyAsDouble(Points.plus(x, 0.5, tangent));
        double behind = function.applyAsDouble(Points.plus(x, -0.5, tangent));
        assertThat(Points.dot(slopes, values)).isCloseTo(ahead - behind, within(1e-4));
      }
    }
  }

  /** A block of 3 by 2 by 1 along the axes that have several points. It starts off the origin. */
  private static Vtk structured(String kind, int depth) {
    int[] extent = {2, 5, -1, 1, 4, 4 + depth};
    Vtk grid = Vtk.create(kind).set("SetExtent", (Object) extent);
    if (kind.equals("ImageData")) {
      grid.set("SetOrigin", 1.0, 2.0, 3.0).set("SetSpacing", 1.0, 1.0, 0.5);
    } else if (kind.equals("RectilinearGrid")) {
      grid.set("SetXCoordinates", array("Double", "x", 1, 1, 1.5, 3, 4))
          .set("SetYCoordinates", array("Float", "y", 1, 2, 0.5, 0))
          .set(
              "SetZCoordinates",
              array("Double", "z", 1, Arrays.copyOf(new double[] {0, 0.25, 1}, 1 + depth)));
    } else {
      Vtk points = Vtk.create("Points");
      for (int i = 0; i < 12 * (1 + depth); i++) {
        int row = i / 4 % 3;
        int layer = i / 12;
        points.set("InsertNextPoint", i % 4 + 0.25 * row, row + 0.5 * layer, 0.5 * layer);
      }
      grid.set("SetPoints", points);
    }
    return filled(grid, VtkKindsTest::linear);
  }

  @ParameterizedTest
  @CsvSource({"ImageData, vti", "RectilinearGrid, vtr", "StructuredGrid, vts"})
  void structuredGridsHaveTheCellsOfVtk(String kind, String extension) {
    for (int depth : new int[] {0, 2}) {
      Vtk grid = structured(kind, depth);
      for (Path file : List.of(write(grid, extension), write(grid, "vtk"))) {
        int cells = 6 * Math.max(1, depth);
        assertField(file, VtkKindsTest::linear, cells);
        assertThat(mesh(file).volume()).isCloseTo(6, within(1e-12));
        FieldView numbers = FieldView.read(file, names -> "c");
        for (int cell = 0; cell < cells; cell++) {
          Vtk theirs = grid.get("GetCell", (int) numbers.values()[numbers.starts()[cell]]);
          assertThat(numbers.cells().row(cell))
              .containsExactlyInAnyOrder(
                  IntStream.range(0, depth == 0 ? 4 : 8)
                      .map(k -> (int) theirs.number("GetPointId", k))
                      .toArray());
        }
      }
    }
  }

  @Test
  void anImageMayBeTurned() {
    Vtk image =
        structured("ImageData", 2)
            .set("SetDirectionMatrix", 0.6, -0.8, 0.0, 0.8, 0.6, 0.0, 0.0, 0.0, 1.0);
    assertField(write(filled(image, VtkKindsTest::linear), "vti"), VtkKindsTest::linear, 12);
  }

  @Test
  void aGridThatClaimsABillionCellsIsRefusedAtOnce() {
    Vtk bare = Vtk.create("ImageData").set("SetDimensions", 2, 2, 2);
    String xml = Text.read(write(bare, "vti")).replace("0 1 0 1 0 1", "0 999 0 999 0 999");
    Cases.refused(Meshes.file("a.vti", xml), Cases.CUBIC, "1000000000", "may expand to");
    String legacy = Text.read(write(bare, "vtk")).replace("2 2 2", "9999 9999 9999");
    Cases.refused(Meshes.file("a.vtk", legacy), Cases.CUBIC, "no file can hold");
  }

  private static Vtk surface() {
    return source(5).into("GeometryFilter");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void polygonalDataAreTrianglesOrStrips(boolean strips) {
    Vtk data = (strips ? surface().into("Stripper") : surface()).set("Update").get("GetOutput");
    assertThat(data.number("GetNumberOfStrips") > 0).isEqualTo(strips);
    Path file = write(filled(data, VtkKindsTest::linear), "vtp");
    assertField(file, VtkKindsTest::linear, 12);
    assertThat(mesh(file).volume()).isCloseTo(6, within(1e-12));
  }

  @Test
  void theCellsOfPolygonalDataKeepTheirValues() {
    Vtk all = Vtk.create("AppendPolyData");
    for (Vtk part : List.of(surface().into("Stripper"), surface(), Vtk.create("LineSource"))) {
      all.set("AddInputConnection", part.get("GetOutputPort"));
    }
    Vtk data = filled(all.set("Update").get("GetOutput"), VtkKindsTest::linear);
    VtkGrid grid = VtkGridTest.read(write(data, "vtp"));
    double[] numbers = VtkGrid.values(grid.cellData(), "c", 1);
    assertThat(numbers.length).isGreaterThan(13);
    for (int cell = 0; cell < numbers.length; cell++) {
      Vtk theirs = data.get("GetCell", (int) numbers[cell]);
      assertThat(grid.cells().row(cell))
          .hasSize((int) theirs.number("GetNumberOfPoints"))
          .startsWith((int) theirs.number("GetPointId", 0));
    }
  }

  /** Three pieces with a layer of ghosts, and their list. */
  private static Path inPieces(String extension) {
    return WRITTEN.computeIfAbsent(
        extension,
        key -> {
          boolean image = extension.equals("pvti");
          Vtk from =
              image
                  ? Vtk.create("RTAnalyticSource").set("SetWholeExtent", 0, 3, 0, 2, 0, 1)
                  : Vtk.create("ExtractUnstructuredGridPiece")
                      .set("SetInputData", filled(block(12), VtkKindsTest::linear));
          Path file = Meshes.file("grid." + extension, "");
          from.into(image ? "XMLPImageDataWriter" : "XMLPUnstructuredGridWriter")
              .set("SetFileName", file.toString())
              .set("SetNumberOfPieces", 3)
              .set("SetEndPiece", 2)
              .set("SetGhostLevel", 1)
              .set("Write");
          return file;
        });
  }

  @ParameterizedTest
  @ValueSource(strings = {"pvtu", "pvti"})
  void piecesInFilesAreJoinedAndAreInputs(String extension) {
    Path file = inPieces(extension);
    assertThat(VtkGridTest.read(file).cellCount()).isGreaterThan(6);
    assertThat(mesh(file).cells()).hasSize(6);
    assertThat(mesh(file).faces(Face::isBoundary)).hasSize(22);
    Path piece = file.resolveSibling("grid_2." + extension.substring(1));
    assertThat(Cases.settings(file, Cases.CUBIC).inputs()).contains(piece);
    String data =
        "\n[data.k]\nfile = '"
            + file
            + "'\narray = '%s'".formatted(extension.equals("pvtu") ? "k" : "RTData");
    assertThat(Cases.settings(Meshes.square(0.5), Cases.CUBIC + data).inputs()).contains(piece);
  }

  @Test
  void aPieceAloneTellsOfItsGhostsAndAMissingOneIsNamed() {
    Path file = inPieces("pvtu");
    assertField(file, VtkKindsTest::linear, 6);
    Outcome alone = Cases.solve(file.resolveSibling("grid_0.vtu"), Cases.CUBIC);
    assertThat(alone.mesh().volume()).isCloseTo(2, within(1e-12));
    assertThat(alone.warnings()).singleElement().asString().contains("incomplete-mesh", ".pvtu");
    Cases.refused(
        Meshes.file("a.pvtu", Text.read(file)),
        Cases.CUBIC,
        "a.pvtu, line",
        "grid_0.vtu",
        "not there");
    Cases.refused(Meshes.file("grid_0.vtu", Text.read(file)), Cases.CUBIC, "not a single grid");
  }

  @ParameterizedTest
  @ValueSource(strings = {"BlankCell", "BlankPoint"})
  void hiddenCellsAreLeftOutWithAWarning(String blank) {
    Vtk grid = structured("StructuredGrid", 0).set(blank, 0);
    grid.get("GetPointData").get("GetArray", "k").set("SetValue", 0, -9999.0);
    Path file = write(grid, "vts");
    assertField(file, VtkKindsTest::linear, 5);
    assertThat(FieldView.read(file, names -> "k").values()).doesNotContain(-9999);
    assertThat(FieldView.read(file, names -> "c").values()).containsExactly(1, 2, 3, 4, 5);
    Outcome outcome = Cases.solve(file, Cases.CUBIC);
    assertThat(outcome.mesh().volume()).isCloseTo(5, within(1e-12));
    assertThat(outcome.warnings()).singleElement().asString().contains("1 of its 6", "hidden");
  }

  @ParameterizedTest
  @ValueSource(ints = {68, 69, 70, 71, 72, 73})
  void lagrangeCellsAreDataAndMeshes(int type) {
    for (int order : type < 71 ? new int[] {1, 2, 3, 5, 11} : new int[] {1, 2, 3, 5}) {
      Vtk grid =
          source(type)
              .set("SetBlocksDimensions", 2, 1, 1)
              .set("SetCellOrder", order)
              .set("Update")
              .get("GetOutput");
      ToDoubleFunction<double[]> function =
          order == 1 ? VtkKindsTest::linear : VtkKindsTest::quadratic;
      Path file = write(filled(grid, function), "vtu");
      assertField(file, function, (int) grid.number("GetNumberOfCells"));
      assertThat(VtkMeshReader.read("a", Text.bytes(file), warning -> {}).entries())
          .allMatch(entry -> entry.order() == Math.min(order, 9));
      if (order < 5 || type < 71) {
        assertThat(mesh(file).volume()).isCloseTo(2, within(1e-6));
      }
    }
  }

  /**
   * VTK's own numbering places the nodes. The two orders of a hexahedron are those of its files.
   */
  @ParameterizedTest
  @CsvSource({
    "Quadrilateral, 70, 2, 4, 0, false",
    "Hexahedron, 72, 4, 2, 3, false",
    "Hexahedron, 72, 4, 2, 3, true",
    "Hexahedron, 72, 3, 3, 3, true",
    "Wedge, 73, 4, 4, 2, false",
    "Wedge, 73, 3, 3, 4, false"
  })
  void degreesMayDifferByAxis(String kind, int type, int p, int q, int r, boolean old) {
    int count = (type == 73 ? (p + 1) * (p + 2) / 2 : (p + 1) * (q + 1)) * (r + 1);
    Vtk cell = Vtk.create("Lagrange" + kind);
    cell.get("GetPointIds").set("SetNumberOfIds", count);
    cell.set(
        "SetOrder", Arrays.copyOf(new Object[] {p, q, r, count}, type - (type == 70 ? 68 : 69)));
    Vtk points = Vtk.create("Points").set("SetDataTypeToDouble").set("SetNumberOfPoints", count);
    for (int n = 0; n < (p + 1) * (q + 1) * (r + 1); n++) {
      int i = n % (p + 1);
      int j = n / (p + 1) % (q + 1);
      int k = n / (p + 1) / (q + 1);
      if (type != 73 || i + j <= p) {
        int node = (int) cell.number("PointIndexFromIJK", i, j, k);
        int listed =
            old
                ? (int) cell.number("NodeNumberingMappingFromVTK8To9", new int[] {p, q, r}, node)
                : node;
        cell.get("GetPointIds").set("SetId", listed, node);
        points.set("SetPoint", node, 3.0 * i / p, 2.0 * j / q, k / Math.max(1.0, r));
      }
    }
    Vtk grid =
        Vtk.create("UnstructuredGrid")
            .set("SetPoints", points)
            .set("Allocate", 1, 1)
            .set("InsertNextCell", type, cell.get("GetPointIds"));
    grid.get("GetCellData").set("AddArray", array("Int", "HigherOrderDegrees", 3, p, q, r));
    Path file = write(filled(grid, VtkKindsTest::quadratic), "vtu");
    assertField(file, VtkKindsTest::quadratic, 1);
    assertThat(mesh(file).volume()).isCloseTo(type == 73 ? 3 : 6, within(1e-11));
  }

  @Test
  void noEntityReachesAnotherFile() {
    Path other = Meshes.file("other.txt", "grid_0.vtu");
    String doctype = "<!DOCTYPE VTKFile [<!ENTITY a SYSTEM \"" + other.toUri() + "\">]><VTKFile";
    String text =
        Text.read(inPieces("pvtu")).replace("<VTKFile", doctype).replace("grid_0.vtu", "&a;");
    Cases.refused(Meshes.file("a.pvtu", text), Cases.CUBIC, "DOCTYPE");
  }

  /** VTK writes no .pvd, so this is one of ours. */
  private static Path states() {
    String toml =
        Cases.RAMP + "equation.capacity = 1\nequation.initial = 'x'\ntime = {end = 1, outputs = 2}";
    return WRITTEN.computeIfAbsent(
        "pvd",
        key ->
            Cases.run(Meshes.square(0.5), toml, "method.degree=1", "output.formats=vtu")
                .files()
                .stream()
                .filter(file -> Text.extension(file).equals("pvd"))
                .findFirst()
                .orElseThrow());
  }

  @Property(seed = "7", tries = 1500)
  void anAlteredFileOfAnyKindGivesAFieldOrOurOwnError(@ForAll long seed) {
    Random random = new Random(seed);
    List<String> forms =
        List.of(
            "ImageData vti",
            "ImageData vtk",
            "RectilinearGrid vtr",
            "RectilinearGrid vtk",
            "StructuredGrid vts",
            "StructuredGrid vtk",
            "PolyData vtp",
            "list pvtu",
            "list pvd");
    String form = forms.get(random.nextInt(forms.size()));
    String[] words = form.split(" ", -1);
    Path file =
        words[0].equals("list")
            ? (words[1].equals("pvd") ? states() : inPieces(words[1]))
            : WRITTEN.computeIfAbsent(
                form,
                key ->
                    write(
                        words[0].equals("PolyData")
                            ? filled(surface().set("Update").get("GetOutput"), VtkKindsTest::linear)
                            : structured(words[0], 0),
                        words[1]));
    try {
      VtkGrid grid = VtkGrid.read(file.toString(), ForeignMeshTest.altered(file, random));
      VtkMeshReader.of(grid, warning -> {});
      if (!grid.pointData().isEmpty()) {
        FieldView view = VtkFieldReader.of(grid, names -> names.get(0));
        assertThat(view.values()).hasSize(view.components() * view.points()[0].length);
      }
    } catch (InputException refused) {
      assertThat(refused).hasMessageStartingWith(file.getParent().toString());
    }
  }
}
