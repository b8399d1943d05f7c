package org.qtdg.reader;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.qtdg.mesh.reference.Lattice;
import org.qtdg.mesh.reference.Shape;
import org.qtdg.mesh.reference.ShapeFunctions;

/**
 * A kind of Lagrange cell of VTK.
 *
 * @param degrees the degree along each axis. They may differ in a quadrangle, hexahedron or prism
 * @param old whether it is a hexahedron in the node order from before VTK 9
 */
record VtkLagrange(Shape shape, List<Integer> degrees, boolean old) {
  private static final List<Shape> SHAPES =
      Arrays.stream(Shape.values()).filter(s -> s != Shape.POINT && s != Shape.PYRAMID).toList();

  /** The kind of a cell, if it is a Lagrange cell whose points fit its degrees. */
  static Optional<VtkLagrange> of(VtkGrid grid, int cell) {
    for (Shape shape : SHAPES) {
      if (VtkLattice.cellType(shape) == grid.type(cell)) {
        int[] nodes = grid.cells().row(cell);
        return degrees(grid, cell, shape, nodes.length)
            .map(
                degrees ->
                    new VtkLagrange(
                        shape, degrees, shape == Shape.HEXAHEDRON && isOld(grid, nodes, degrees)));
      }
    }
    return Optional.empty();
  }

  private static Optional<List<Integer>> degrees(VtkGrid grid, int cell, Shape shape, int count) {
    double[] given = VtkGrid.values(grid.cellData(), "HigherOrderDegrees", 3);
    if (given.length > 0 && !shape.isSimplex()) {
      List<Integer> degrees =
          IntStream.range(0, shape.dimension()).mapToObj(k -> (int) given[3 * cell + k]).toList();
      return Optional.of(degrees)
          .filter(all -> all.stream().allMatch(p -> p >= 1 && p <= FieldElement.MAX_ORDER))
          .filter(all -> shape != Shape.PRISM || all.get(0).equals(all.get(1)))
          .filter(all -> count(shape, all) == count);
    }
    for (int p = 1; p <= FieldElement.MAX_ORDER; p++) {
      List<Integer> degrees = Collections.nCopies(shape.dimension(), p);
      if (count(shape, degrees) == count) {
        return Optional.of(degrees);
      }
    }
    return Optional.empty();
  }

  /** A shape is a product of simplices, each of which has (p + d choose d) nodes. */
  private static int count(Shape shape, List<Integer> degrees) {
    int count = 1;
    for (int[] axes : shape.sums()) {
      for (int k = 1; k <= axes.length; k++) {
        count = count * (degrees.get(axes[0]) + k) / k;
      }
    }
    return count;
  }

  /**
   * Whether the last two edges, which should rise from vertices 2 and 3, lie the other way round.
   * The points decide, since programs write either order under any version.
   */
  private static boolean isOld(VtkGrid grid, int[] nodes, List<Integer> degrees) {
    int inner = degrees.get(2) - 1;
    int start = 8 + 4 * (degrees.get(0) + degrees.get(1) - 2) + 2 * inner;
    double agreement = 0;
    for (int i = 0; i < inner; i++) {
      for (double[] x : grid.points()) {
        agreement +=
            (x[nodes[2]] - x[nodes[3]] + x[nodes[6]] - x[nodes[7]])
                * (x[nodes[start + i]] - x[nodes[start + inner + i]]);
      }
    }
    return agreement < 0;
  }

  int order() {
    return Collections.max(degrees);
  }

  boolean isUniform() {
    return Collections.min(degrees) == order();
  }

  private List<int[]> nodes() {
    return VtkLattice.of(shape, degrees.stream().mapToInt(p -> p).toArray(), old);
  }

  /** How it orders its nodes, if it has one degree. */
  NodeOrder nodeOrder() {
    return new NodeOrder(shape, order(), indices(nodes(), shape, order()));
  }

  private static int[] indices(List<int[]> nodes, Shape shape, int order) {
    Map<String, Integer> gmsh = new HashMap<>();
    Lattice.of(shape, order).forEach(node -> gmsh.put(Arrays.toString(node), gmsh.size()));
    return nodes.stream()
        .mapToInt(node -> requireNonNull(gmsh.get(Arrays.toString(node))))
        .toArray();
  }

  /** The shape functions, in the file's order. */
  ShapeFunctions functions() {
    if (isUniform()) {
      return FieldElement.reordered(ShapeFunctions.of(shape, order()), nodeOrder().gmshIndices());
    }
    List<ShapeFunctions> factors = new ArrayList<>();
    for (int[] axes : shape.sums()) {
      Shape simplex = axes.length == 1 ? Shape.SEGMENT : Shape.TRIANGLE;
      int degree = degrees.get(axes[0]);
      List<int[]> shadows =
          nodes().stream().map(node -> Arrays.stream(axes).map(k -> node[k]).toArray()).toList();
      factors.add(
          FieldElement.reordered(
              ShapeFunctions.of(simplex, degree), indices(shadows, simplex, degree)));
    }
    return FieldElement.product(shape, factors);
  }
}
