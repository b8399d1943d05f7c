package org.qtdg.output.picture;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.qtdg.geometry.Points;
import org.qtdg.mesh.reference.ReferencePoints;
import org.qtdg.mesh.reference.Shape;

/**
 * A reference solid cut into small tetrahedra, on which a polynomial is nearly linear.
 *
 * @param tetrahedra the numbers of their points
 * @param sides for each side of the solid, the triangles on it
 */
record Tessellation(ReferencePoints points, List<int[]> tetrahedra, List<List<int[]>> sides) {
  private static final Map<Shape, String> COARSE =
      Map.of(
          Shape.TETRAHEDRON,
          "0123",
          Shape.PYRAMID,
          "0124 0234",
          Shape.PRISM,
          "0123 1234 2345",
          Shape.HEXAHEDRON,
          "0126 0326 0376 0476 0456 0156");
  private static final int[][] ORDERS = Shape.parse("012 021 102 120 201 210", '0');

  /** Subdivides a shape so that each edge has n parts. */
  static Tessellation of(Shape shape, int n) {
    Map<List<Integer>, Integer> numbers = new LinkedHashMap<>();
    List<int[]> tetrahedra = new ArrayList<>();
    for (int[] corners : Shape.parse(requireNonNull(COARSE.get(shape)), '0')) {
      for (int[][] path : paths(n)) {
        int[] four = new int[4];
        for (int k = 0; k < 4; k++) {
          four[k] =
              numbers.computeIfAbsent(node(shape, corners, path[k], n), key -> numbers.size());
        }
        tetrahedra.add(four);
      }
    }
    double[][] x =
        numbers.keySet().stream()
            .map(node -> node.stream().mapToDouble(c -> (double) c / n).toArray())
            .toArray(double[][]::new);
    return new Tessellation(
        new ReferencePoints(shape, Points.transpose(x)),
        tetrahedra,
        IntStream.range(0, shape.sides().length)
            .mapToObj(side -> triangles(shape, side, x, tetrahedra))
            .toList());
  }

  /** Freudenthal's (1942) triangulation of n >= a >= b >= c >= 0, as paths across unit cubes. */
  private static List<int[][]> paths(int n) {
    List<int[][]> paths = new ArrayList<>();
    for (int cube = 0; cube < n * n * n; cube++) {
      for (int[] order : ORDERS) {
        int[][] path = new int[4][];
        path[0] = new int[] {cube % n, cube / n % n, cube / n / n};
        for (int k = 0; k < 3; k++) {
          path[k + 1] = path[k].clone();
          path[k + 1][order[k]]++;
        }
        if (Arrays.stream(path).allMatch(p -> p[0] >= p[1] && p[1] >= p[2])) {
          paths.add(path);
        }
      }
    }
    return paths;
  }

  private static List<Integer> node(Shape shape, int[] corners, int[] steps, int n) {
    int[] weights = {n - steps[0], steps[0] - steps[1], steps[1] - steps[2], steps[2]};
    return IntStream.range(0, 3)
        .mapToObj(
            axis ->
                IntStream.range(0, 4)
                    .map(k -> weights[k] * shape.vertices()[corners[k]][axis])
                    .sum())
        .toList();
  }

  private static List<int[]> triangles(
      Shape shape, int side, double[][] x, List<int[]> tetrahedra) {
    double[] normal = shape.areaVector(side);
    double level =
        Points.dot(
            normal,
            Arrays.stream(shape.vertices()[shape.sides()[side][0]]).asDoubleStream().toArray());
    return tetrahedra.stream()
        .map(
            four ->
                Arrays.stream(four)
                    .filter(p -> Math.abs(Points.dot(normal, x[p]) - level) < 1e-9)
                    .toArray())
        .filter(on -> on.length == 3)
        .toList();
  }
}
