package org.qtdg.reader;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.sun.jna.Pointer;
import com.sun.jna.ptr.IntByReference;
import com.sun.jna.ptr.LongByReference;
import com.sun.jna.ptr.PointerByReference;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qtdg.base.InputException;
import org.qtdg.base.Text;
import org.qtdg.casefile.Keys;
import org.qtdg.geometry.Points;
import org.qtdg.gmsh.GmshLibrary;
import org.qtdg.mesh.Group;
import org.qtdg.mesh.MeshFile;
import org.qtdg.mesh.reference.Lattice;
import org.qtdg.mesh.topology.MeshBuilder;
import org.qtdg.outcome.Outcome;
import org.qtdg.problem.check.InflowCheck;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;

@Tag("current")
class MshReaderTest {
  private static final GmshLibrary GMSH = new GmshLibrary(List.of());
  private static final String SQUARE = Meshes.script("square", "h = 0.5;");

  static Stream<Arguments> files() {
    List<String> scripts =
        new ArrayList<>(
            List.of(
                Meshes.script("segment", ""),
                SQUARE + "Physical Curve(\"all\") = {1, -2, 3, 4}; Physical Surface(9) = {1};",
                Meshes.script("square", "h = 0.3; periodic = 1; Mesh.SaveParametric = 1;")));
    Meshes.curvedShapes()
        .skip(1)
        .forEach(
            constants -> scripts.add(Meshes.script("ring", constants + "Mesh.ElementOrder = 2;")));
    return scripts.stream()
        .flatMap(
            script ->
                Stream.of(
                        "-format msh22",
                        "-format msh22 -bin",
                        "-format msh41",
                        "-format msh41 -bin")
                    .map(options -> Arguments.of(script, options)));
  }

  /**
   * Each element as the sorted coordinates of its nodes, with those of the first for its
   * orientation.
   */
  private static String describe(Stream<double[]> nodes) {
    return nodes.map(Arrays::toString).collect(Collectors.joining());
  }

  /** The elements of the highest dimension as Gmsh itself reads them. */
  private static Set<String> gmshCells(Path file) {
    GMSH.call("gmshClear");
    // A newer Gmsh moves periodic nodes on to the images of their partners as it reads them.
    String unpaired =
        new String(Text.bytes(file), ISO_8859_1)
            .replaceAll("(?s)\\$Periodic.*\\$EndPeriodic\n", "");
    GMSH.call("gmshOpen", Meshes.file("unpaired.msh", unpaired.getBytes(ISO_8859_1)).toString());
    PointerByReference[] out =
        Stream.generate(PointerByReference::new).limit(5).toArray(PointerByReference[]::new);
    LongByReference[] n =
        Stream.generate(LongByReference::new).limit(3).toArray(LongByReference[]::new);
    GMSH.call("gmshModelMeshGetNodes", out[0], n[0], out[1], n[1], out[2], n[2], -1, -1, 0, 0);
    Map<Long, double[]> nodes = new HashMap<>();
    for (long i = 0; i < n[0].getValue(); i++) {
      nodes.put(out[0].getValue().getLong(8 * i), out[1].getValue().getDoubleArray(24 * i, 3));
    }
    GMSH.call(
        "gmshModelMeshGetElements",
        out[0],
        n[0],
        out[1],
        out[2],
        n[1],
        out[3],
        out[4],
        n[2],
        GMSH.dimension(),
        -1);
    Set<String> cells = new HashSet<>();
    for (long type = 0; type < n[0].getValue(); type++) {
      long count = out[2].getValue().getLong(8 * type);
      int each = (int) (out[4].getValue().getLong(8 * type) / count);
      Pointer tags = out[3].getValue().getPointer(8 * type);
      for (long e = 0; e < count; e++) {
        cells.add(
            describe(Arrays.stream(tags.getLongArray(8 * e * each, each)).mapToObj(nodes::get)));
      }
    }
    return cells;
  }

  @ParameterizedTest
  @MethodSource("files")
  void readsTheSameCellsAsGmsh(String script, String options) {
    Path path = Meshes.mesh(script, options.split(" ", -1));
    MeshFile file = Meshes.read(path);
    int dimension = MeshBuilder.build(file).dimension();
    List<String> ours =
        file.entries().stream()
            .filter(e -> e.shape().dimension() == dimension)
            .map(
                e ->
                    describe(
                        Arrays.stream(e.nodes()).mapToObj(i -> Points.column(file.nodes(), i))))
            .toList();
    assertThat(ours).isNotEmpty().containsExactlyInAnyOrderElementsOf(gmshCells(path));
  }

  /** Gmsh 4.8 has no properties for prisms above order 2; GeometryTest covers those. */
  @ParameterizedTest
  @ValueSource(ints = {28, 25, 45, 38, 31, 74, 94, 13, 120, 24, 41, 33, 101, 18, 126})
  void nodesAreInTheOrderThatGmshGives(int number) {
    ElementType type = ElementType.of(number).orElseThrow();
    IntByReference count = new IntByReference();
    PointerByReference coordinates = new PointerByReference();
    GMSH.call(
        "gmshModelMeshGetElementProperties",
        number,
        new PointerByReference(),
        new IntByReference(),
        new IntByReference(),
        count,
        coordinates,
        new LongByReference(),
        new IntByReference());
    assertThat(type.nodeCount()).isEqualTo(count.getValue());
    int d = type.shape().dimension();
    double[] theirs = coordinates.getValue().getDoubleArray(0, d * count.getValue());
    List<int[]> ours = Lattice.of(type.shape(), type.order());
    for (int i = 0; i < count.getValue() * d; i++) {
      // Our reference element is an affine image of Gmsh's, fixed by the vertices at the ends of
      // the axes.
      double expected = theirs[i % d];
      for (int k = 0; k < d; k++) {
        int axis = k;
        int vertex =
            IntStream.range(0, 8)
                .filter(
                    v ->
                        ours.get(v)[axis] == type.order()
                            && Arrays.stream(ours.get(v)).sum() == type.order())
                .findFirst()
                .orElseThrow();
        expected +=
            (theirs[vertex * d + i % d] - theirs[i % d]) * ours.get(i / d)[k] / type.order();
      }
      assertThat(theirs[i]).isCloseTo(expected, within(1e-12));
    }
  }

  private static void assertRamp(Path mesh) {
    Outcome outcome = Cases.solve(mesh, Cases.RAMP);
    assertThat(Cases.integral(outcome)).isCloseTo(0.5, within(1e-10));
    assertThat(Cases.flux(outcome, "left")).isCloseTo(1, within(1e-10));
    assertThat(outcome.caseCheck().inflow().rows())
        .extracting(InflowCheck.Row::condition)
        .doesNotContain("interior", "mixed");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-part 3",
        "-part 3 -part_ghosts",
        "-part 3 -part_ghosts -bin",
        "-part 3 -format msh22",
        "-save_all",
        "-format msh40",
        "-format msh3"
      })
  void partitionsAndOtherVersionsSolve(String options) {
    assertRamp(Meshes.mesh(Meshes.script("square", "h = 0.2;"), options.split(" ", -1)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"})
  void anyEncodingAndLineEndIsRead(String charset) {
    String text =
        "$Comments\nsaved by an editor\n$EndComments\n"
            + Text.read(Meshes.mesh(SQUARE))
            + "$Extra\n1 2 3\n$EndExtra\n";
    assertRamp(
        Meshes.file(
            "a.msh", ("\uFEFF" + text.replace("\n", " \r\n")).getBytes(Charset.forName(charset))));
    assertRamp(Meshes.file("a.MSH", text.replace('\n', '\r').getBytes(Charset.forName(charset))));
  }

  @ParameterizedTest
  @CsvSource({"UTF-8, 入口 <&>", "UTF-8, вход", "windows-1252, entrée d’air"})
  void namesInAnyScriptAreMatched(String charset, String name) {
    Path mesh =
        Meshes.file(
            "a.msh",
            Text.read(Meshes.mesh(SQUARE))
                .replace("left", name)
                .getBytes(Charset.forName(charset)));
    assertThat(Cases.flux(Cases.solve(mesh, Cases.RAMP.replace("left", Keys.quote(name))), name))
        .isCloseTo(1, within(1e-10));
  }

  @ParameterizedTest
  @CsvSource({"4, true", "8, true", "4, false"})
  void binaryFilesOfOtherMachinesAreRead(int sizeBytes, boolean bigEndian) {
    ByteBuffer out =
        ByteBuffer.allocate(1000).order(bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    // i is an int, s a size_t and d a double. The tags are sparse and out of order, and one node is
    // unused.
    String words =
        "$MeshFormat\n4.1_1_"
            + sizeBytes
            + "\n i1 \n$EndMeshFormat\n$Nodes\n s1 s4 s3 s2000000000 i2 i1 i0 s4 s2000000000 s3 s70 s9 d0 d0 d0 d2 d0 d0 d0 d3 d0 d9 d9 d9"
            + " \n$EndNodes\n$Elements\n s1 s1 s5 s5 i2 i1 i2 s1 s5 s2000000000 s70 s3 \n$EndElements\n";
    for (String word : words.split(" ", -1)) {
      char kind = word.charAt(0) == 's' && sizeBytes == 4 ? 'i' : word.charAt(0);
      switch (kind) {
        case 'i' -> out.putInt(Integer.parseInt(word.substring(1)));
        case 's' -> out.putLong(Long.parseLong(word.substring(1)));
        case 'd' -> out.putDouble(Double.parseDouble(word.substring(1)));
        default -> out.put(word.replace('_', ' ').getBytes(UTF_8));
      }
    }
    assertThat(
            MeshBuilder.build(
                    Meshes.read(Meshes.file("a.msh", Arrays.copyOf(out.array(), out.position()))))
                .volume())
        .isCloseTo(3, within(1e-14));
  }

  @Test
  void aCountBeyondTheFileIsRefusedBeforeAnythingIsAllocated() {
    Cases.refused(
        Meshes.file(
            "a.msh", "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Nodes\n1 2000000000 1 9\n0 1 0 1\n"),
        Cases.RAMP,
        "line 5",
        "2000000000");
  }

  @Property(seed = "7", tries = 4000)
  void aCutOrMutatedFileGivesAMeshOrOurOwnError(
      @ForAll @IntRange(max = 3) int format, @ForAll long seed) {
    String options =
        List.of(
                "-format msh22",
                "-format msh22 -bin",
                "-format msh41 -part 2",
                "-format msh41 -bin")
            .get(format);
    byte[] bytes =
        Text.bytes(
            Meshes.mesh(
                Meshes.script("square", "h = 1; periodic = 1; Mesh.ElementOrder = 2;"),
                options.split(" ", -1)));
    Random random = new Random(seed);
    for (int edits = random.nextInt(3); edits >= 0; edits--) {
      bytes[random.nextInt(bytes.length)] =
          (byte)
              (random.nextBoolean()
                  ? random.nextInt()
                  : "0123456789-e. \n$".charAt(random.nextInt(16)));
    }
    try {
      MeshFile file =
          MshReader.read(
              "fuzz.msh",
              random.nextInt(4) == 0 ? Arrays.copyOf(bytes, random.nextInt(bytes.length)) : bytes);
      assertThat(MeshBuilder.build(file).volume()).isPositive();
    } catch (InputException refused) {
      assertThat(refused).hasMessageStartingWith("fuzz.msh");
    }
  }

  @Test
  void namesMayFollowTheElements() {
    String text =
        """
      $MeshFormat
      2.2 0 8
      $EndMeshFormat
      $Nodes
      2
      1 0 0 0
      2 1 0 0
      $EndNodes
      $Elements
      1
      1 1 2 7 1 1 2
      $EndElements
      $PhysicalNames
      1
      1 7 "rod"
      $EndPhysicalNames
      """;
    MeshFile file = MshReader.read("late.msh", text.getBytes(UTF_8));
    assertThat(file.groups()).containsExactly(new Group(1, 7, "rod"));
    assertThat(file.entries().get(0).label().groups()).isEqualTo(file.groups());
  }
}
