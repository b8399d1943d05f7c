package org.qtdg.output.picture;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.qtdg.geometry.Points;
import org.qtdg.mesh.Element;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Mesh;
import org.qtdg.mesh.reference.Shape;

/** Writes the {@link FaceGroups} as a .vtu of segments or triangles, for a {@link Rendering}. */
public final class GroupsFile {
  /** The array that holds the number of each piece's group. */
  public static final String FIELD = "group";

  private static final int LINE = 3;
  private static final int TRIANGLE = 5;

  private GroupsFile() {}

  public static void write(Mesh mesh, FaceGroups groups, Path file) throws IOException {
    StringBuilder points = new StringBuilder();
    IntStream.Builder numbers = IntStream.builder();
    Map<Shape, Tessellation> tessellations = new EnumMap<>(Shape.class);
    for (int k = 0; k < groups.faces().size(); k++) {
      for (Face face : groups.faces().get(k)) {
        for (double[][] piece : pieces(face, tessellations)) {
          Arrays.stream(Points.transpose(mesh.embedding().toUser(piece)))
              .flatMapToDouble(Arrays::stream)
              .forEach(x -> points.append(x).append(' '));
          numbers.add(k);
        }
      }
    }
    int[] all = numbers.build().toArray();
    int corners = mesh.dimension();
    Files.writeString(
        file,
        "<VTKFile type='UnstructuredGrid'><UnstructuredGrid><Piece NumberOfPoints='"
            + corners * all.length
            + "' NumberOfCells='"
            + all.length
            + "'>\n<CellData>"
            + array(FIELD, Arrays.stream(all))
            + "</CellData><Points><DataArray type='Float64' NumberOfComponents='3' format='ascii'>"
            + points
            + "</DataArray></Points><Cells>"
            + array("connectivity", IntStream.range(0, corners * all.length))
            + array("offsets", IntStream.rangeClosed(1, all.length).map(i -> corners * i))
            + array("types", Arrays.stream(all).map(group -> corners == 2 ? LINE : TRIANGLE))
            + "</Cells></Piece></UnstructuredGrid></VTKFile>\n");
  }

  /** Segments or triangles, each as {@code [axis][corner]}. */
  static List<double[][]> pieces(Face face, Map<Shape, Tessellation> tessellations) {
    Element element = face.element();
    if (element.shape().dimension() == 2) {
      double[][] x = BoundaryPicture.trace(face);
      return IntStream.range(1, x.length)
          .mapToObj(i -> Points.transpose(new double[][] {x[i - 1], x[i]}))
          .toList();
    }
    Tessellation tessellation =
        tessellations.computeIfAbsent(element.shape(), shape -> Tessellation.of(shape, 2));
    double[][] x = element.map(tessellation.points());
    return tessellation.sides().get(face.side()).stream()
        .map(triangle -> Points.select(x, triangle))
        .toList();
  }

  private static String array(String name, IntStream values) {
    return values
        .mapToObj(Integer::toString)
        .collect(
            Collectors.joining(
                " ",
                "<DataArray type='Int32' Name='" + name + "' format='ascii'>",
                "</DataArray>\n"));
  }
}
