package org.qtdg.reader;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.qtdg.mesh.reference.Lattice;
import org.qtdg.mesh.reference.Shape;

/** The node order of VTK's Lagrange cells, as reference coordinates times the degrees. */
public final class VtkLattice {
  private VtkLattice() {}

  public static int cellType(Shape shape) {
    return switch (shape) {
      case SEGMENT -> 68;
      case TRIANGLE -> 69;
      case QUADRANGLE -> 70;
      case TETRAHEDRON -> 71;
      case HEXAHEDRON -> 72;
      case PRISM -> 73;
      case POINT, PYRAMID ->
          throw new IllegalArgumentException("VTK has no usable Lagrange " + shape);
    };
  }

  /** The order in files of version 1.0, which every VTK reads. */
  public static List<int[]> of(Shape shape, int order) {
    return of(shape, new int[] {order, order, order}, true);
  }

  /** VTK 9 swapped the last two edges of a hexahedron, which {@code old} undoes. */
  static List<int[]> of(Shape shape, int[] degrees, boolean old) {
    return switch (shape) {
      case QUADRANGLE -> build(shape, degrees, "01 12 32 03", "");
      case TETRAHEDRON -> build(shape, degrees, "01 12 20 03 13 23", "013 231 032 021");
      case HEXAHEDRON ->
          build(
              shape,
              degrees,
              "01 12 32 03 45 56 76 47 04 15 " + (old ? "37 26" : "26 37"),
              "0374 1265 0154 3267 0123 4567");
      case PRISM -> build(shape, degrees, "01 12 20 34 45 53 03 14 25", "012 345 0143 1254 2035");
      default -> Lattice.of(shape, degrees[0]);
    };
  }

  /** Lists the vertices, the nodes inside these edges and sides, and the interior nodes. */
  private static List<int[]> build(Shape shape, int[] degrees, String edges, String sides) {
    if (degrees[0] < 1) {
      return Lattice.of(shape, degrees[0]);
    }
    List<int[]> nodes = new ArrayList<>();
    for (int v = 0; v < shape.vertexCount(); v++) {
      nodes.add(place(shape, degrees, new int[] {v}));
    }
    for (int[] corners : Shape.parse((edges + " " + sides).strip(), '0')) {
      Shape own = List.of(Shape.SEGMENT, Shape.TRIANGLE, Shape.QUADRANGLE).get(corners.length - 2);
      int[] ownDegrees =
          IntStream.of(corners[1], corners[corners.length - 1])
              .map(end -> Arrays.mismatch(shape.vertices()[corners[0]], shape.vertices()[end]))
              .map(axis -> degrees[axis])
              .toArray();
      for (int[] steps : inside(own, ownDegrees, shape == Shape.TETRAHEDRON)) {
        nodes.add(place(shape, degrees, corners, steps));
      }
    }
    nodes.addAll(inside(shape, degrees, shape == Shape.TETRAHEDRON));
    return nodes;
  }

  private static int[] place(Shape shape, int[] degrees, int[] corners, int... steps) {
    int[] node = Lattice.place(shape, corners, 0, steps);
    Arrays.setAll(node, k -> node[k] + degrees[k] * shape.vertices()[corners[0]][k]);
    return node;
  }

  /**
   * In a tetrahedron the inner nodes are a smaller cell of the same kind; elsewhere they go row by
   * row.
   */
  private static List<int[]> inside(Shape shape, int[] degrees, boolean nested) {
    int d = shape.dimension();
    if (nested && d > 1) {
      return of(shape, degrees[0] - d - 1).stream()
          .map(node -> Arrays.stream(node).map(c -> c + 1).toArray())
          .toList();
    }
    boolean triangular = shape == Shape.TRIANGLE || shape == Shape.PRISM;
    int[] rows = IntStream.range(0, 3).map(k -> k < d ? degrees[k] - 1 : 1).toArray();
    List<int[]> nodes = new ArrayList<>();
    for (int n = 0; n < rows[0] * rows[1] * rows[2]; n++) {
      int[] node = {1 + n % rows[0], 1 + n / rows[0] % rows[1], 1 + n / rows[0] / rows[1]};
      if (!triangular || node[0] + node[1] < degrees[0]) {
        nodes.add(Arrays.copyOf(node, d));
      }
    }
    return nodes;
  }
}
