package org.qtdg.mesh.reference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The nodes of a Lagrange element in Gmsh's order, as reference coordinates times the order: first
 * the vertices, then the edges, the sides and the inside, each a smaller lattice again.
 */
public final class Lattice {
  private Lattice() {}

  public static List<int[]> of(Shape shape, int order) {
    List<int[]> nodes = new ArrayList<>();
    if (order <= 0) {
      return order < 0 ? nodes : List.of(new int[shape.dimension()]);
    }
    for (int[] vertex : shape.vertices()) {
      nodes.add(Arrays.stream(vertex, 0, shape.dimension()).map(c -> c * order).toArray());
    }
    for (int[] edge : shape.edges()) {
      for (int i = 1; i < order; i++) {
        nodes.add(place(shape, edge, order, i));
      }
    }
    if (shape.dimension() == 3) {
      for (int s = 0; s < shape.sides().length; s++) {
        for (int[] node : inside(shape.sideShape(s), order)) {
          nodes.add(place(shape, shape.sides()[s], order, node));
        }
      }
    }
    if (shape.dimension() > 1) {
      nodes.addAll(inside(shape, order));
    }
    return nodes;
  }

  /** How many nodes lie on vertices and edges, which are all that a serendipity element has. */
  public static int skeletonSize(Shape shape, int order) {
    return shape.vertexCount() + shape.edges().length * (order - 1);
  }

  private static List<int[]> inside(Shape shape, int order) {
    List<int[]> nodes = new ArrayList<>();
    if (shape == Shape.PRISM) {
      for (int[] base : of(Shape.TRIANGLE, order - 3)) {
        for (int[] height : of(Shape.SEGMENT, order - 2)) {
          nodes.add(new int[] {base[0], base[1], height[0]});
        }
      }
    } else {
      nodes.addAll(of(shape, order - 1 - shape.sums()[0].length));
    }
    return nodes.stream().map(node -> Arrays.stream(node).map(c -> c + 1).toArray()).toList();
  }

  /** The node at some steps from a side's first corner, towards its second and its last. */
  public static int[] place(Shape shape, int[] corners, int order, int... steps) {
    int[][] v = shape.vertices();
    int[] node = new int[shape.dimension()];
    for (int k = 0; k < node.length; k++) {
      int start = v[corners[0]][k];
      node[k] = order * start;
      for (int j = 0; j < steps.length; j++) {
        node[k] += steps[j] * (v[corners[j == 0 ? 1 : corners.length - 1]][k] - start);
      }
    }
    return node;
  }

  /** The reference coordinates {@code [axis][node]} of lattice nodes. */
  public static double[][] coordinates(List<int[]> nodes, int order) {
    double[][] x = new double[nodes.get(0).length][nodes.size()];
    for (int k = 0; k < x.length; k++) {
      for (int i = 0; i < nodes.size(); i++) {
        x[k][i] = nodes.get(i)[k] / (double) order;
      }
    }
    return x;
  }
}
