package org.qtdg.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.Arguments;
import org.qtdg.base.Text;
import org.qtdg.geometry.Points;
import org.qtdg.mesh.MeshFile;
import org.qtdg.reader.MshReader;

/** Meshes for tests, made by the real Gmsh. */
public final class Meshes {
  public static final Path FOLDER =
      Path.of("target/test-files/" + ProcessHandle.current().pid()).toAbsolutePath();

  /** Two unit squares side by side: the regions a and b, with the curves left, middle and right. */
  public static final String TWO_SQUARES =
      """
      DefineConstant[ h = 0.25 ];
      For k In {0:2}
        Point(1 + k) = {k, 0, 0, h}; Point(4 + k) = {k, 1, 0, h}; Line(5 + k) = {1 + k, 4 + k};
      EndFor
      Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {4, 5}; Line(4) = {5, 6};
      Curve Loop(1) = {1, 6, -3, -5}; Plane Surface(1) = {1};
      Curve Loop(2) = {2, 7, -4, -6}; Plane Surface(2) = {2};
      Physical Surface("a") = {1}; Physical Surface("b") = {2};
      Physical Curve("left") = {5}; Physical Curve("middle") = {6}; Physical Curve("right") = {7};
      """;

  private static final Map<String, Path> MADE = new HashMap<>();
  private static final AtomicInteger COUNT = new AtomicInteger();

  static {
    FOLDER.toFile().mkdirs();
  }

  private Meshes() {}

  /** A new file with this name, in a folder of its own. */
  public static Path file(String name, String text) {
    return file(name, text.getBytes(UTF_8));
  }

  public static Path file(String name, byte[] bytes) {
    try {
      return Files.write(
          Files.createDirectories(FOLDER.resolve("f" + COUNT.incrementAndGet())).resolve(name),
          bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The text of a script that runs one of gmsh-scripts/ after these statements. */
  public static String script(String name, String before) {
    return before
        + "\nInclude \""
        + Path.of("gmsh-scripts/" + name + ".geo").toAbsolutePath()
        + "\";\n";
  }

  /** The mesh of one of gmsh-scripts/, after statements such as {@code h = 0.5;}. */
  public static Path of(String name, String before) {
    return mesh(script(name, before));
  }

  public static Path square(double h) {
    return of("square", "h = " + h + ";");
  }

  /** The mesh of a script, with more options for Gmsh. */
  public static Path mesh(String script, String... options) {
    return saved(script, "mesh.msh", options);
  }

  public static Path saved(String script, String name, String... options) {
    return MADE.computeIfAbsent(
        script + name + List.of(options),
        key -> {
          Path geo = file("mesh.geo", script + "\n");
          Path mesh = geo.resolveSibling(name);
          Programs.Ended ended =
              Programs.run(
                  new ProcessBuilder(
                      Stream.concat(
                              Stream.of("gmsh", "-3", geo.toString(), "-o", mesh.toString()),
                              Arrays.stream(options))
                          .toList()));
          // Gmsh 4.15 counts this as an error, though it writes the whole mesh.
          boolean sound =
              ended
                  .output()
                  .matches(
                      "(?s).*FaceClosureFull not implemented for prisms.* 1 error\n.*Done writing.*");
          assertThat(ended.status() == 0 || sound).as(ended.output()).isTrue();
          return mesh;
        });
  }

  public static MeshFile read(Path file) {
    return MshReader.read(file.toString(), Text.bytes(file));
  }

  /** The same mesh with each node moved. */
  public static MeshFile moved(MeshFile file, double[][] matrix, double... shift) {
    return new MeshFile(
        file.name(),
        Points.transform(matrix, shift, file.nodes()),
        file.entries(),
        file.groups(),
        file.modelDimension(),
        List.of());
  }

  /** A mesh of each shape, named by its script and its constants. */
  public static Stream<Arguments> shapes() {
    return Stream.of(
        Arguments.of("segment", "h = 0.25;"),
        Arguments.of("square", "h = 0.5;"),
        Arguments.of("square", "h = 0.4; quads = 1;"),
        Arguments.of("cube", "h = 1; cells = 0;"),
        Arguments.of("cube", "h = 0.5; cells = 1;"),
        Arguments.of("cube", "h = 1; cells = 2;"),
        Arguments.of("cube", "h = 1; cells = 3;"));
  }

  /** Constants for ring.geo that give curved cells of each shape. */
  public static Stream<String> curvedShapes() {
    return Stream.of(
        "h = 0.5;",
        "h = 0.5; cells = 1;",
        "h = 1; height = 1; angle = 45;",
        // On the built-in kernel's curved walls, Gmsh 4.15 spaces the nodes of quadrangles
        // unevenly.
        "SetFactory(\"OpenCASCADE\"); h = 0.5; height = 1; cells = 1;",
        "SetFactory(\"OpenCASCADE\"); h = 1; height = 1; cells = 2; angle = 45;",
        "h = 1; height = 1; cells = 3; angle = 30;");
  }

  /** The unit cube in pyramids and tetrahedra. No pyramid's base is a parallelogram. */
  public static Path skewPyramids() {
    return mesh(
        script("cube", "h = 0.5; cells = 3;") + "Transfinite Curve{1} = 3 Using Progression 3;");
  }
}
