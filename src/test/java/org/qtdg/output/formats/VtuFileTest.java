package org.qtdg.output.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.topology.MeshBuilder;
import org.qtdg.outcome.Outcome;
import org.qtdg.output.picture.Vtk;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;
import org.qtdg.testing.Programs;
import org.qtdg.workflow.Workflow;
import org.w3c.dom.Document;
import org.w3c.dom.NodeList;

/** Reads results back through the real VTK. */
class VtuFileTest {
  private static final String EXACT = "x^5 - 2*x*y^3*z + y*z^2 + x^2*y";

  private static double exact(double[] p) {
    return Math.pow(p[0], 5)
        - 2 * p[0] * Math.pow(p[1], 3) * p[2]
        + p[1] * p[2] * p[2]
        + p[0] * p[0] * p[1];
  }

  private static Vtk read(Path mesh) {
    return read(mesh, "output.formats=vtu");
  }

  private static Vtk read(Path mesh, String override) {
    Vtk.load(
        "CommonCore",
        "CommonDataModel",
        "CommonExecutionModel",
        "IOXML",
        "FiltersCore",
        "FiltersGeneral",
        "FiltersVerdict");
    Path file =
        Cases.run(
                mesh,
                Cases.CUBIC,
                "equation.exact=" + EXACT,
                "equation.source=from-exact",
                "method.degree=5",
                "output.formats=vtu",
                override)
            .files()
            .get(0);
    return Vtk.create("XMLUnstructuredGridReader")
        .set("SetFileName", file.toString())
        .set("Update");
  }

  @ParameterizedTest
  @MethodSource("org.qtdg.testing.Meshes#shapes")
  void valuesInsideCellsAreThePolynomials(String script, String constants) {
    // Regular quadrangles, since VTK finds a point in a cell only approximately unless the cell is
    // affine.
    assertExactInside(
        Meshes.mesh(
            Meshes.script(script, constants)
                + (constants.contains("quads") ? "Transfinite Surface{1};" : "")),
        List.of("segment", "square", "cube").indexOf(script) + 1,
        // VTK 9.1 takes some points inside a Lagrange wedge to be outside it.
        constants.contains("cells = 2") ? 40 : 60);
  }

  @ParameterizedTest
  @CsvSource({"1, 3", "2, 6", "6, 28"})
  void outputDegreeSetsTheNodesOfEachCell(int degree, int nodes) {
    Vtk grid = read(Meshes.square(0.5), "output.degree=" + degree).get("GetOutput");
    int points = (int) grid.number("GetNumberOfPoints");
    assertThat(points).isPositive().isEqualTo(nodes * (int) grid.number("GetNumberOfCells"));
    Vtk x = grid.get("GetPoints").get("GetData");
    Vtk u = grid.get("GetPointData").get("GetArray", "u");
    for (int i = 0; i < points; i++) {
      assertThat(u.number("GetTuple1", i))
          .isCloseTo(exact(x.numbers("GetTuple3", i)), within(1e-8));
    }
  }

  @Test
  void aPyramidIsExactThoughItsBaseIsNoParallelogram() {
    assertThat(MeshBuilder.build(Meshes.read(Meshes.skewPyramids())).cells())
        .anyMatch(cell -> !cell.elements().get(0).isAffine());
    assertExactInside(Meshes.skewPyramids(), 3, 60);
  }

  private static void assertExactInside(Path mesh, int d, int leastLocated) {
    Vtk reader = read(mesh);
    Random random = new Random(4);
    List<double[]> points =
        Stream.generate(() -> Arrays.copyOf(random.doubles(d, 0.01, 0.99).toArray(), 3))
            .limit(60)
            .toList();
    Vtk list = Vtk.create("Points").set("SetDataTypeToDouble");
    points.forEach(p -> list.set("InsertNextPoint", p[0], p[1], p[2]));
    Vtk found =
        Vtk.create("ProbeFilter")
            .set("SetInputData", Vtk.create("PolyData").set("SetPoints", list))
            .set("SetSourceData", reader.get("GetOutput"))
            .set("Update")
            .get("GetOutput")
            .get("GetPointData");
    int[] located =
        IntStream.range(0, points.size())
            .filter(i -> found.get("GetArray", "vtkValidPointMask").number("GetTuple1", i) == 1)
            .toArray();
    assertThat(located).hasSizeGreaterThanOrEqualTo(leastLocated);
    for (int i : located) {
      double[] p = points.get(i);
      assertThat(found.get("GetArray", "u").number("GetTuple1", i))
          .isCloseTo(exact(p), within(1e-8));
      assertThat(found.get("GetArray", "error").number("GetTuple1", i)).isCloseTo(0, within(1e-8));
      assertThat(found.get("GetArray", "flux").numbers("GetTuple3", i)[0])
          .isCloseTo(
              -5 * Math.pow(p[0], 4) + 2 * Math.pow(p[1], 3) * p[2] - 2 * p[0] * p[1],
              within(1e-7));
    }
    assertThat(
            reader
                .get("GetOutput")
                .get("GetCellData")
                .get("GetArray", "region")
                .numbers("GetRange"))
        .containsExactly(1, 1);
  }

  @ParameterizedTest
  @MethodSource("org.qtdg.testing.Meshes#curvedShapes")
  void curvedCellsStayCurvedWithPositiveVolumes(String constants) {
    Path mesh = Meshes.of("ring", constants + "Mesh.ElementOrder = 3;");
    Vtk sizes =
        read(mesh)
            .into("CellSizeFilter")
            .set("SetComputeSum", true)
            .set("Update")
            .get("GetOutput")
            .get("GetFieldData");
    double measure =
        sizes
            .get("GetArray", constants.contains("height") ? "Volume" : "Area")
            .number("GetTuple1", 0);
    // VTK sums straight pieces between the nodes, 5 to an edge. Whole straight cells would be 25
    // times worse.
    assertThat(measure)
        .isCloseTo(MeshBuilder.build(Meshes.read(mesh)).volume(), withinPercentage(0.5));
  }

  @Test
  void theFileIsWellFormedXmlWithItsDataInline() throws Exception {
    // Enough points for several batches, which threads write at once.
    Path file = Cases.run(Meshes.square(0.04), Cases.RAMP, "output.formats=vtu").files().get(0);
    Document xml = DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(file.toFile());
    assertThat(xml.getElementsByTagName("AppendedData").getLength()).isZero();
    NodeList arrays = xml.getElementsByTagName("DataArray");
    Map<String, ByteBuffer> data = new HashMap<>();
    for (int i = 0; i < arrays.getLength(); i++) {
      org.w3c.dom.Element array = (org.w3c.dom.Element) arrays.item(i);
      assertThat(array.getAttribute("format")).isEqualTo("binary");
      ByteBuffer bytes =
          ByteBuffer.wrap(Base64.getDecoder().decode(array.getTextContent().strip()))
              .order(ByteOrder.LITTLE_ENDIAN);
      assertThat(bytes.getLong()).isEqualTo(bytes.capacity() - 8);
      data.put(array.getAttribute("Name"), bytes);
    }
    int points = data.get("u").remaining() / 8;
    assertThat(points).isGreaterThan(8000);
    for (int q = 0; q < points; q++) {
      assertThat(data.get("u").getDouble())
          .isCloseTo(data.get("Points").getDouble(8 + 24 * q), within(1e-9));
      assertThat(data.get("connectivity").getInt()).isEqualTo(q);
    }
    assertThat(VtkReading.cellsAndRange(file))
        .containsExactly(new double[] {data.get("types").remaining(), 0, 1}, within(1e-9));
  }

  /** The squares have two shapes, and the disc has curved and straight cells. */
  @Test
  void meshioReadsOneBlockForEachKindOfCell() {
    Path squares = Meshes.mesh(Meshes.TWO_SQUARES + "Recombine Surface{1};");
    Path disc =
        Meshes.file(
            "disc.geo", "SetFactory(\"OpenCASCADE\"); Disk(1) = {0, 0, 0, 1}; MeshSize{:} = 0.3;");
    Path cube = Meshes.of("cube", "h = 0.5; cells = 1;");
    String script =
        """
        import sys, meshio
        for name in sys.argv[1:]:
            mesh = meshio.read(name)
            error = abs(mesh.point_data["u"].ravel() - mesh.points[:, 0]).max()
            print(*(block.data.shape[1] for block in mesh.cells), error < 1e-6)
        """;
    Stream<String> files =
        Stream.of(squares, disc, cube)
            .map(
                mesh ->
                    Cases.run(
                        mesh,
                        Cases.CUBIC,
                        "equation.exact=x",
                        "method.degree=1",
                        "output.formats=vtu"))
            .flatMap(run -> run.files().stream().map(Path::toString))
            .filter(name -> name.endsWith(".vtu"));
    assertThat(
            Programs.succeed(
                    Stream.concat(Stream.of("/usr/bin/python3", "-c", script), files)
                        .toArray(String[]::new))
                .lines())
        .containsExactly("3 4 True", "3 15 True", "8 True");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2})
  void aResultIsAMeshAgain(int cells) {
    Path mesh =
        Meshes.of(
            "ring", "h = 1; height = 1; angle = 45; cells = " + cells + ";Mesh.ElementOrder = 2;");
    Workflow.Finished first = Cases.run(mesh, Cases.CUBIC, "method.degree=3", "output.formats=vtu");
    Outcome again = Cases.solve(first.files().get(0), Cases.CUBIC, "method.degree=3");
    assertThat(again.mesh().faces(Face::isBoundary))
        .hasSameSizeAs(first.outcome().mesh().faces(Face::isBoundary));
    assertThat(Cases.integral(again)).isCloseTo(Cases.integral(first.outcome()), within(1e-8));
  }
}
