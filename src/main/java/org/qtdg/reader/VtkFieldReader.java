package org.qtdg.reader;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qtdg.geometry.Points;
import org.qtdg.mesh.reference.Lattice;
import org.qtdg.mesh.reference.Shape;
import org.qtdg.mesh.reference.ShapeFunctions;
import org.qtdg.reader.VtkGrid.Data;

/**
 * Reads a field from a VTK grid. A point array is preferred to a cell array of the same name, since
 * it has the values on the walls.
 */
final class VtkFieldReader {
  private VtkFieldReader() {}

  static FieldView of(VtkGrid grid, Function<List<String>, String> choose) {
    List<Data> all =
        Stream.concat(grid.pointData().stream(), grid.cellData().stream())
            .filter(data -> !data.name().startsWith("vtk"))
            .toList();
    String name = choose.apply(all.stream().map(Data::name).distinct().toList());
    Data data = all.stream().filter(one -> one.name().equals(name)).findFirst().orElseThrow();
    boolean onCells = !grid.pointData().contains(data);
    Map<Long, FieldElement> known = new HashMap<>();
    FieldElement[] elements = new FieldElement[grid.cellCount()];
    for (int cell = 0; cell < elements.length; cell++) {
      int count = grid.cells().offsets()[cell + 1] - grid.cells().offsets()[cell];
      boolean old = isOldHexahedron(grid, cell, count);
      int type = grid.type(cell);
      FieldElement element =
          known.computeIfAbsent(
              512L * count + 2L * type + (old ? 1 : 0),
              key ->
                  element(type, count, old)
                      .map(f -> onCells ? f.withConstantValue() : f)
                      .orElse(null));
      if (element == null) {
        String kind = "is of VTK's type " + type + " with " + count + " points";
        throw grid.cellError(cell, kind + ", which data cannot have. " + VtkMeshReader.CONVERT);
      }
      elements[cell] = element;
    }
    return new FieldView(
        grid.points(),
        elements,
        grid.cells(),
        grid.faces(),
        data.components(),
        data.values(),
        IntStream.range(0, onCells ? elements.length : 0).toArray(),
        grid.cellData().stream()
            .filter(
                means ->
                    !onCells
                        && means.name().equals(name)
                        && means.components() == data.components())
            .map(Data::values)
            .findFirst()
            .orElse(new double[0]));
  }

  private static Optional<FieldElement> element(int type, int count, boolean old) {
    if (type <= 2 || count == 0) {
      return Optional.of(FieldElement.linear(Shape.POINT));
    }
    if (type == VtkGrid.POLYHEDRON || (type == VtkMeshReader.POLYGON && count > 2)) {
      FieldElement piece =
          FieldElement.linear(type == VtkMeshReader.POLYGON ? Shape.TRIANGLE : Shape.TETRAHEDRON);
      return Optional.of(new FieldElement(piece.shape(), piece.geometry(), piece.values(), true));
    }
    NodeOrder order = VtkMeshReader.TYPES.get(type);
    if (order != null) {
      return FieldElement.lagrange(order.shape(), count)
          .filter(any -> count == order.count())
          .map(
              functions ->
                  FieldElement.of(
                      order.shape(), FieldElement.reordered(functions, order.gmshIndices())));
    }
    return Arrays.stream(Shape.values())
        .filter(shape -> shape != Shape.POINT && shape != Shape.PYRAMID)
        .filter(shape -> VtkLattice.cellType(shape) == type)
        .flatMap(
            shape ->
                IntStream.rangeClosed(1, FieldElement.MAX_ORDER)
                    .filter(p -> Lattice.of(shape, p).size() == count)
                    .mapToObj(p -> lagrange(shape, p, old)))
        .findFirst();
  }

  private static FieldElement lagrange(Shape shape, int order, boolean old) {
    List<String> gmsh = Lattice.of(shape, order).stream().map(Arrays::toString).toList();
    List<int[]> nodes = new ArrayList<>(VtkLattice.of(shape, order));
    if (old) {
      Collections.rotate(nodes.subList(8 + 10 * (order - 1), 8 + 12 * (order - 1)), order - 1);
    }
    int[] gmshIndices =
        nodes.stream().mapToInt(node -> gmsh.indexOf(Arrays.toString(node))).toArray();
    return FieldElement.of(
        shape, FieldElement.reordered(ShapeFunctions.of(shape, order), gmshIndices));
  }

  /** Before VTK 9, the last two edges of a Lagrange hexahedron came in the other order. */
  private static boolean isOldHexahedron(VtkGrid grid, int cell, int count) {
    if (grid.type(cell) != VtkLattice.cellType(Shape.HEXAHEDRON) || count < 27) {
      return false;
    }
    int[] nodes = grid.cells().row(cell);
    int inner = (int) Math.round(Math.cbrt(count)) - 2;
    int[] probes = {nodes[2], nodes[3], nodes[8 + 10 * inner], nodes[8 + 11 * inner]};
    double[][] x = Points.transpose(Points.select(grid.points(), probes));
    return Points.dot(Points.plus(x[0], -1, x[1]), Points.plus(x[2], -1, x[3])) < 0;
  }
}
