package org.qtdg.mesh.refine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.qtdg.geometry.Points;
import org.qtdg.mesh.Element;
import org.qtdg.mesh.reference.ReferencePoints;
import org.qtdg.mesh.reference.Shape;
import org.qtdg.mesh.reference.ShapeFunctions;

/** How each shape splits when its edges are halved. */
final class ChildCells {
  /**
   * One piece of an element.
   *
   * @param corners its vertices in the parent's reference element
   * @param weights for each of its vertices, those of the parent's vertices that blend to it
   * @param parentSides for each of its sides, the parent's side that it lies on, or -1
   */
  record Child(
      Shape shape,
      double[][] corners,
      double[][] weights,
      int[] parentSides,
      Map<Integer, ReferencePoints> lattices) {
    static Child of(Shape parent, Shape shape, double[][] corners) {
      double[][] weights =
          Arrays.stream(corners)
              .map(
                  corner ->
                      Arrays.stream(ShapeFunctions.of(parent, 1).at(corner)[0])
                          .map(w -> Math.rint(w * 4096) / 4096)
                          .toArray())
              .toArray(double[][]::new);
      int[] parentSides = new int[shape.sides().length];
      for (int s = 0; s < parentSides.length; s++) {
        int[] own = shape.sides()[s];
        int touched =
            mask(
                IntStream.range(0, parent.vertexCount())
                    .filter(w -> Arrays.stream(own).anyMatch(v -> weights[v][w] > 0)));
        parentSides[s] =
            IntStream.range(0, parent.sides().length)
                .filter(side -> (touched & ~mask(Arrays.stream(parent.sides()[side]))) == 0)
                .findFirst()
                .orElse(-1);
      }
      return new Child(shape, corners, weights, parentSides, new ConcurrentHashMap<>());
    }

    /** Its nodes in the parent's reference element. */
    ReferencePoints nodes(Shape parent, int order) {
      return lattices.computeIfAbsent(
          order,
          key ->
              new ReferencePoints(
                  parent,
                  Points.transform(
                      Points.transpose(corners),
                      new double[parent.dimension()],
                      ReferencePoints.lattice(shape, ReferencePoints.INSIDE, order).table(1)[0])));
    }
  }

  /** The three ways to cut a tetrahedron's inner octahedron: a diagonal and the ring around it. */
  private static final String[][] OCTAHEDRON = {
    {"100 011", "010", "110", "101", "001"},
    {"010 101", "100", "110", "011", "001"},
    {"001 110", "100", "101", "011", "010"}
  };

  private static final Map<Integer, List<Child>> KNOWN = new ConcurrentHashMap<>();

  private ChildCells() {}

  static List<Child> of(Element element) {
    int variant = element.shape() == Shape.TETRAHEDRON ? shortestDiagonal(element) : 0;
    return KNOWN.computeIfAbsent(
        element.shape().key(variant), key -> split(element.shape(), variant));
  }

  /** Cutting along the shortest diagonal keeps the pieces from degenerating. */
  private static int shortestDiagonal(Element tetrahedron) {
    double[] lengths = new double[3];
    for (double[] x : tetrahedron.nodes) {
      for (int k = 0; k < 3; k++) {
        lengths[k] += Math.pow(2 * (x[0] + x[k + 1]) - x[0] - x[1] - x[2] - x[3], 2);
      }
    }
    return IntStream.range(0, 3).reduce((i, j) -> lengths[j] < lengths[i] ? j : i).orElseThrow();
  }

  /** Makes a half-size copy at each vertex and fills the gaps. Coordinates are doubled. */
  private static List<Child> split(Shape shape, int variant) {
    List<Child> children = new ArrayList<>();
    for (int[] v : shape.vertices()) {
      children.add(
          child(
              shape,
              shape,
              Arrays.stream(shape.vertices())
                  .map(w -> IntStream.range(0, v.length).map(k -> v[k] + w[k]).toArray())
                  .toArray(int[][]::new)));
    }
    String[] ring = OCTAHEDRON[variant];
    List<String> rest =
        switch (shape) {
          case TRIANGLE -> List.of("11 01 10");
          case PRISM -> List.of("110 010 100 111 011 101", "111 011 101 112 012 102");
          case TETRAHEDRON ->
              IntStream.range(0, 4)
                  .mapToObj(k -> ring[0] + " " + ring[1 + k] + " " + ring[1 + (k + 1) % 4])
                  .toList();
          case PYRAMID ->
              List.of(
                  "001 011 111 101 110",
                  "100 110 001 101",
                  "210 110 101 111",
                  "120 110 111 011",
                  "010 110 011 001");
          default -> List.of();
        };
    for (String corners : rest) {
      int[][] parsed = Shape.parse(corners, '0');
      children.add(
          child(shape, parsed.length == shape.vertexCount() ? shape : Shape.TETRAHEDRON, parsed));
    }
    return children;
  }

  private static Child child(Shape parent, Shape shape, int[][] doubled) {
    return Child.of(
        parent,
        shape,
        Arrays.stream(doubled)
            .map(corner -> Arrays.stream(corner).mapToDouble(c -> c / 2.0).toArray())
            .toArray(double[][]::new));
  }

  static int mask(IntStream vertices) {
    return vertices.map(v -> 1 << v).sum();
  }
}
