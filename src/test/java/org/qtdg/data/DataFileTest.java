package org.qtdg.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qtdg.base.InputException;
import org.qtdg.base.Place;
import org.qtdg.field.Input;
import org.qtdg.geometry.Points;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.Mesh;
import org.qtdg.mesh.topology.MeshBuilder;
import org.qtdg.testing.Meshes;
import org.qtdg.testing.Programs;

/**
 * Each kind of file holds 1 + 2x + 3y + 4z, or a part of it, and must give it back with its
 * gradient.
 */
class DataFileTest {
  private static final Mesh SQUARE = MeshBuilder.build(Meshes.read(Meshes.square(0.25)));
  private static final Mesh CUBE = MeshBuilder.build(Meshes.read(Meshes.of("cube", "h = 0.5;")));

  private static DataField field(Path file, String... array) {
    return DataFile.read(
            new DataFile.Request(
                "k",
                file,
                Arrays.stream(array).findFirst(),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                1,
                Optional.empty(),
                false,
                new Place("case", "data.k")))
        .field()
        .orElseThrow();
  }

  private static double linear(double... x) {
    return 1 + IntStream.range(0, x.length).mapToDouble(k -> (k + 2) * x[k]).sum();
  }

  private static void assertLinear(Mesh mesh, Input input, int axes) {
    for (int cell = 0; cell < mesh.cells().size(); cell++) {
      double[][] x =
          Points.join(List.of(mesh.points(mesh.cell(cell), 1), mesh.cell(cell).outline()));
      double[] values = input.values(cell, x);
      double[][] gradient = input.gradient(cell, mesh.points(mesh.cell(cell), 1));
      for (int q = 0; q < values.length; q++) {
        assertThat(values[q])
            .isCloseTo(linear(Arrays.copyOf(Points.column(x, q), axes)), within(1e-9));
      }
      for (int k = 0; k < x.length; k++) {
        assertThat(gradient[k][0]).isCloseTo(k < axes ? k + 2 : 0, within(1e-7));
      }
    }
  }

  private static void assertLinear(Mesh mesh, Path file, int axes, String... array) {
    assertLinear(mesh, field(file, array).on(mesh).inputs().get(0), axes);
  }

  private static double at(DataField field, double x, double y) {
    return field.on(SQUARE).inputs().get(0).values(0, new double[][] {{x}, {y}})[0];
  }

  @ParameterizedTest
  @CsvSource({
    "1, grid",
    "2, grid",
    "3, grid",
    "2, scattered",
    "3, scattered",
    "2, holed",
    "3, holed"
  })
  void pointsInAnyOrder(int d, String kind) {
    Random random = new Random(d);
    List<String> rows = new ArrayList<>();
    for (int i = 0; i < Math.pow(7, d); i++) {
      double[] x = new double[d];
      for (int k = 0, rest = i; k < d; k++, rest /= 7) {
        x[k] =
            rest % 7 / 6.0
                + (kind.equals("scattered") && rest % 7 % 6 > 0
                    ? 0.3 * (random.nextDouble() - 0.5)
                    : 0);
      }
      if (!kind.equals("holed") || i % 5 != 4 || Arrays.stream(x).allMatch(c -> c == 0 || c == 1)) {
        rows.add(Arrays.stream(x).mapToObj(c -> c + ",").collect(Collectors.joining()) + linear(x));
      }
    }
    Collections.shuffle(rows, random);
    assertLinear(
        d == 3 ? CUBE : SQUARE,
        Meshes.file("k.csv", "x,y,z,".substring(0, 2 * d) + "k\n" + String.join("\n", rows)),
        d);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void delaunaysSimplicesFillTheHullAndHaveEmptySpheres(int d) {
    Random random = new Random(d);
    double[][] x = Points.zeros(d, 150);
    for (int k = 0; k < d; k++) {
      int axis = k;
      Arrays.setAll(x[k], i -> i < 1 << d ? (i >> axis) & 1 : random.nextDouble());
    }
    int[] nodes = Delaunay.of(x);
    double volume = 0;
    for (int s = 0; s < nodes.length; s += d + 1) {
      double[][] corners =
          Points.transpose(Points.select(x, Arrays.copyOfRange(nodes, s, s + d + 1)));
      DMatrixRMaj edges = new DMatrixRMaj(Simplices.edges(corners));
      double size = Math.abs(CommonOps_DDRM.det(edges)) / (d == 2 ? 2 : 6);
      volume += size;
      DMatrixRMaj centre = new DMatrixRMaj(d, 1);
      if (size > 0
          && CommonOps_DDRM.solve(
              edges,
              new DMatrixRMaj(
                  Arrays.stream(Simplices.edges(corners))
                      .mapToDouble(e -> Points.dot(e, e) / 2)
                      .toArray()),
              centre)) {
        double[] middle = Points.plus(corners[0], 1, centre.data);
        assertThat(
                Arrays.stream(Points.transpose(x))
                    .mapToDouble(point -> Points.distance(point, middle))
                    .min()
                    .orElseThrow())
            .isCloseTo(Vectors.norm(centre.data), withinPercentage(1e-6));
      }
    }
    assertThat(volume).isCloseTo(1, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "UTF-8 | Site 7;2024;12//Name;X [m];Y [m];Leitfähigkeit;/A;0;0;1,0;/B;1;0;3;/C;0,5;0,5;;/D;0;1;4/E;1;1;6,0/;;;/End",
        "windows-1252 | sep=;/Forêt, nord/y;x;é/m;m;W/0;0;1/0;1;3/1;0;4/1,0;1,0;6",
        "UTF-16 | x\ty\tk/0\t0\t1,0/1\t0\t3/0\t1\t4/1\t1\t6",
        "UTF-16LE | \"Points:0\",\"Points:1\",\"Points:2\",\"T\"/0,0,0,1/1,0,0,3/0,1,0,4/1,1,0,\"6,0\"",
        "UTF-8 | # made by a script/# x (m)  y (m)  k/0  0  1e0/ 1 0 3./0 1 4/1 1 0.6E+1",
        "UTF-8 | x, y, k/0, 0, 1/1, 0, 3/0, 1, 4/0.5, 0.5, NaN/1, 1, 6/1, 1, 6",
      })
  void spreadsheetsAsTheyCome(String charset, String text) {
    assertLinear(
        SQUARE,
        Meshes.file("k.csv", text.replace("/", "\r\n").getBytes(Charset.forName(charset))),
        2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "k.csv | x,k/0,1/1,2 W | line 3: '2 W' is not a number",
        "k.csv | x,k/0,2 W/0.5,1/1,2 | line 2: '2 W' is not a number",
        "k.csv | x,k/0,1/1,2,5 | line 3: there are 3 cells for 2 columns",
        "k.csv | 0,0,1/1,0,2/0,1,3 | no heading",
        "k.csv | east,north,k/0,0,1/1,0,2/0,1,3 | no column x, y or z",
        "k.csv | x,a,b/0,0,1/1,0,2 | holds 'a', 'b'. Choose one",
        "k.csv | x,y,k/0,0,1/0,0,1 | fewer than two places",
        "k.csv | nothing | no rows of numbers",
        "k.ods | PK | Save them as",
        "k.pos | View \"k\" {/ST(0,0,0,1,0,0,0,1,0){1,2};}; | line 2: the element has 2 values",
        "k.pos | View \"k\" { ST(0,0,0,1,0,0,0,1,0){1,2, | ends too early",
        "k.pos | View \"k\" { TP(0,0,0){1,0,0,0,1,0,0,0,1}; }; | fewer than two places",
        "k.pos | Point(1) = {0, 0, 0}; | holds no values",
      })
  void whatCannotBeReadIsRefused(String name, String text, String message) {
    assertThatThrownBy(() -> field(Meshes.file(name, text.replace('/', '\n'))))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(name, message);
  }

  @Test
  void aProfileAlongASlantedLineIsTheSameAcrossIt() {
    assertLinear(SQUARE, Meshes.file("k.csv", "x,y,k\n0,0,1\n2,3,14\n0.2,0.3,2.3\n"), 2);
  }

  @Test
  void columnsOfOneStemAreAVector() {
    Path file = Meshes.file("k.csv", "x,p,U:0,U:1,U:2\n0,7,0,1,0\n1,7,0,3,0\n");
    assertLinear(SQUARE, field(file, "U").on(SQUARE).inputs().get(1), 1);
    assertLinear(SQUARE, file, 1, "U:1");
  }

  /**
   * One cell that holds the unit square or cube, with arrays of one name on its points and on
   * itself.
   */
  private static Path vtk(int type, String cell, double[]... points) {
    return Meshes.file(
        "k.vtk",
        "# vtk DataFile Version 3.0\nt\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS "
            + points.length
            + " double\n"
            + Arrays.stream(points)
                .map(x -> x[0] + " " + x[1] + " " + x[2] + "\n")
                .collect(Collectors.joining())
            + "CELLS 1 "
            + (cell.split(" ", -1).length + 1)
            + "\n"
            + cell.split(" ", -1).length
            + " "
            + cell
            + "\nCELL_TYPES 1\n"
            + type
            + "\nCELL_DATA 1\nSCALARS k double\nLOOKUP_TABLE default\n-1\nPOINT_DATA "
            + points.length
            + "\nSCALARS k double\nLOOKUP_TABLE default\n"
            + Arrays.stream(points)
                .map(x -> linear(x[0], x[1], x[2] > 4 ? 0 : x[2]) + "\n")
                .collect(Collectors.joining()));
  }

  private static double[][] points(String text) {
    return Arrays.stream(text.split(", ", -1))
        .map(
            point -> Arrays.stream(point.split(" ", -1)).mapToDouble(Double::parseDouble).toArray())
        .toArray(double[][]::new);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "2 | 7 | 0 1 2 3 4 | 0 0 0, 1 0 0, 2 0.5 0, 1 1 0, 0 1 0",
        "2 | 23 | 0 1 2 3 4 5 6 7 | 0 0 0, 1 0 0, 1 1 0, 0 1 0, 0.5 -0.2 0, 1.1 0.5 0, 0.5 1 0, 0 0.5 0",
        "2 | 12 | 0 1 2 3 4 5 6 7 | 0 0 5, 2 0 5, 1 1 5, 0 1 5, 0 0 6, 2 0 6, 1 1 6, 0 1 6",
        "3 | 12 | 0 1 2 3 4 5 6 7 | 0 0 0, 2 0 0, 1 1 0, 0 1 0, 0 0 1, 1 0 1, 1.3 1.5 1.2, 0 1 1",
        "3 | 14 | 0 1 2 3 4 | 0 0 0, 3 0 0, 2.5 3 0, 0 3 0, 0 0 3",
        "3 | 42 | 5 3 0 1 2 3 3 4 5 4 0 1 4 3 4 1 2 5 4 4 2 0 3 5 | 0 0 0, 2 0 0, 0 2 0, 0 0 1, 2 0 1, 0 2 1",
      })
  void cellsOfVtk(int d, int type, String cell, String points) {
    assertLinear(d == 3 ? CUBE : SQUARE, vtk(type, cell, points(points)), d);
  }

  @Test
  void aPointJustOutsideTakesTheNearestValue() {
    for (Path file :
        List.of(
            vtk(9, "0 1 2 3", points("0 0 0, 1 0 0, 0.5 0.5 0, 0 1 0")),
            vtk(5, "0 1 2", points("0 0 0, 1 0 0, 0 1 0")),
            vtk(7, "0 1 2", points("0 0 0, 1 0 0, 0 1 0")))) {
      DataField field = field(file);
      assertThat(at(field, 0.31, 0.71)).isCloseTo(linear(0.3, 0.7), within(1e-6));
      assertThat(at(field, -0.01, -0.01)).isCloseTo(1, within(1e-9));
      assertThatThrownBy(() -> at(field, 0.6, 0.6))
          .hasMessageContaining("does not reach (0.6, 0.6)");
    }
  }

  @ParameterizedTest
  @CsvSource({"msh, 4.1, 0, 1", "msh, 4.1, 1, 0", "msh, 2.2, 1, 1", "pos, 4.1, 0, 0"})
  void viewsThatGmshSaves(String extension, double version, int binary, int onNodes) {
    Path out = Meshes.file("view." + extension, "");
    Path script =
        Meshes.file(
            "view.geo",
            "Merge \""
                + Meshes.square(0.4)
                + "\";\n"
                + """
        Plugin(NewView).Run;
        Plugin(MathEval).Expression0 = "1 + 2*x + 3*y"; Plugin(MathEval).Run;
        Plugin(ModifyComponents).View = 0; Plugin(ModifyComponents).Expression0 = "1 + 2*x + 3*y"; Plugin(ModifyComponents).Run;
        """
                + "Mesh.MshFileVersion = "
                + version
                + "; Mesh.Binary = "
                + binary
                + ";\nSave View["
                + (1 - onNodes)
                + "] \""
                + out
                + "\";\n");
    Programs.succeed("gmsh", script.toString(), "-parse_and_exit");
    assertLinear(SQUARE, out, 2);
  }

  @Test
  void ofSeveralStepsTheLastIsTaken() {
    assertLinear(
        SQUARE,
        Meshes.file(
            "k.pos",
            """
        // View "gone" {
        View "other" { SP(0,0,0){1}; };
        View "k" { TIME{0, 1}; T2(10,10,0){"a; title"}; SL(0,0,0,1,0,0){9,9,9,9}; /* the field */
          SQ(0,0,0, 1,0,0, 1,1,0, 0,1,0){0,0,0,0, 1,3,6,4}; };
        View[1].Visible = 0;
        """),
        2);
  }
}
