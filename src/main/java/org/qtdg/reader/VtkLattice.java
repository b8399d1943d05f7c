package org.qtdg.reader;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.qtdg.mesh.reference.Lattice;
import org.qtdg.mesh.reference.Shape;

/** The node order of VTK 9's Lagrange cells, as reference coordinates times the order. */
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

  public static List<int[]> of(Shape shape, int order) {
    return switch (shape) {
      case QUADRANGLE -> build(shape, order, "01 12 32 03", "");
      case TETRAHEDRON -> build(shape, order, "01 12 20 03 13 23", "013 231 032 021");
      case HEXAHEDRON ->
          build(
              shape, order, "01 12 32 03 45 56 76 47 04 15 26 37", "0374 1265 0154 3267 0123 4567");
      case PRISM -> build(shape, order, "01 12 20 34 45 53 03 14 25", "012 345 0143 1254 2035");
      default -> Lattice.of(shape, order);
    };
  }

  /** Lists the vertices, the nodes inside these edges and sides, and the interior nodes. */
  private static List<int[]> build(Shape shape, int order, String edges, String sides) {
    if (order < 1) {
      return Lattice.of(shape, order);
    }
    List<int[]> nodes = new ArrayList<>(Lattice.of(shape, order).subList(0, shape.vertexCount()));
    for (String part : (edges + " " + sides).strip().split(" ", -1)) {
      int[] corners = part.chars().map(c -> c - '0').toArray();
      Shape own = List.of(Shape.SEGMENT, Shape.TRIANGLE, Shape.QUADRANGLE).get(corners.length - 2);
      for (int[] steps : inside(own, order, shape == Shape.TETRAHEDRON)) {
        nodes.add(Lattice.place(shape, corners, order, steps));
      }
    }
    nodes.addAll(inside(shape, order, shape == Shape.TETRAHEDRON));
    return nodes;
  }

  /**
   * In a tetrahedron the inner nodes are a smaller cell of the same kind; elsewhere they go row by
   * row.
   */
  private static List<int[]> inside(Shape shape, int order, boolean nested) {
    int d = shape.dimension();
    if (nested && d > 1) {
      return of(shape, order - d - 1).stream()
          .map(node -> Arrays.stream(node).map(c -> c + 1).toArray())
          .toList();
    }
    boolean triangular = shape == Shape.TRIANGLE || shape == Shape.PRISM;
    List<int[]> nodes = new ArrayList<>();
    for (int n = 0, side = order - 1; n < Math.pow(side, d); n++) {
      int[] node = {1 + n % side, 1 + n / side % side, 1 + n / side / side};
      if (!triangular || node[0] + node[1] < order) {
        nodes.add(Arrays.copyOf(node, d));
      }
    }
    return nodes;
  }
}
