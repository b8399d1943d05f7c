package org.qtdg.mesh.reference;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.qtdg.geometry.Points;

/**
 * Adds the missing nodes to an element that has nodes on its edges alone. Its map is the
 * first-order one, plus each edge's displacement blended linearly into the element.
 */
public final class Serendipity {
  private static final Map<Integer, double[][]> WEIGHTS = new ConcurrentHashMap<>();

  private Serendipity() {}

  /** The coordinates {@code [axis][node]} of all nodes, given those on the vertices and edges. */
  public static double[][] complete(Shape shape, int order, double[][] skeleton) {
    double[][] weights = WEIGHTS.computeIfAbsent(shape.key(order), key -> weights(shape, order));
    double[][] nodes = new double[skeleton.length][weights.length];
    for (int k = 0; k < nodes.length; k++) {
      for (int n = 0; n < weights.length; n++) {
        nodes[k][n] =
            n < skeleton[k].length ? skeleton[k][n] : Points.blend(skeleton[k], weights[n]);
      }
    }
    return nodes;
  }

  private static double[][] weights(Shape shape, int order) {
    List<int[]> lattice = Lattice.of(shape, order);
    double[][] skeleton =
        Lattice.coordinates(lattice.subList(0, Lattice.skeletonSize(shape, order)), order);
    Interpolation nodal = new Interpolation(skeleton, point -> modes(shape, order, point));
    double[][] all = Lattice.coordinates(lattice, order);
    double[][] weights = new double[lattice.size()][];
    Arrays.setAll(weights, n -> nodal.weights(modes(shape, order, Points.column(all, n))));
    return weights;
  }

  /** The vertex functions N, and for each edge ab the modes N_a N_b / B ((N_b - N_a) / B)^k. */
  private static double[] modes(Shape shape, int order, double[] point) {
    double[] n = ShapeFunctions.of(shape, 1).at(point)[0];
    double[] modes = Arrays.copyOf(n, Lattice.skeletonSize(shape, order));
    int next = n.length;
    for (int[] edge : shape.edges()) {
      double a = n[edge[0]];
      double b = n[edge[1]];
      double blend = blend(shape, edge, point, a + b);
      for (int k = 0; k < order - 1; k++) {
        modes[next++] = Math.abs(blend) < 1e-12 ? 0 : a * b / blend * Math.pow((b - a) / blend, k);
      }
    }
    return modes;
  }

  /** B, the common factor of N_a and N_b that is constant along the edge. */
  private static double blend(Shape shape, int[] edge, double[] point, double sum) {
    if (shape.isSimplex()) {
      return 1;
    }
    if (shape.dimension() == 3 && shape != Shape.HEXAHEDRON) {
      int level = shape.vertices()[edge[0]][2];
      boolean flat = level == shape.vertices()[edge[1]][2];
      if (shape == Shape.PYRAMID) {
        return flat && point[2] < 1 ? sum / (1 - point[2]) : 1;
      }
      return !flat ? sum : level == 1 ? point[2] : 1 - point[2];
    }
    return sum;
  }
}
