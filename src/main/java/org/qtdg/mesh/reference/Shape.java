package org.qtdg.mesh.reference;

import java.util.Arrays;

/**
 * A reference element within the unit cube. Vertices, edges and sides are numbered as in Gmsh, and
 * each side's vertices turn anticlockwise when seen from outside.
 */
@SuppressWarnings("ImmutableEnumChecker") // The tables are never written to.
public enum Shape {
  POINT(0, "0", "", "", ""),
  SEGMENT(1, "0 1", "01", "0 1", "x"),
  TRIANGLE(2, "00 10 01", "01 12 20", "01 12 20", "xy"),
  QUADRANGLE(2, "00 10 11 01", "01 12 23 30", "01 12 23 30", "x y"),
  TETRAHEDRON(3, "000 100 010 001", "01 12 20 30 32 31", "021 013 032 312", "xyz"),
  HEXAHEDRON(
      3,
      "000 100 110 010 001 101 111 011",
      "01 03 04 12 15 23 26 37 45 47 56 67",
      "0321 0154 0473 1265 2376 4567",
      "x y z"),
  PRISM(
      3, "000 100 010 001 101 011", "01 02 03 12 14 25 34 35 45", "021 345 0143 0352 1254", "xy z"),
  PYRAMID(3, "000 100 110 010 001", "01 03 04 12 14 23 24 34", "014 304 124 234 0321", "xz yz");

  private final int dimension;
  private final int[][] vertices;
  private final int[][] edges;
  private final int[][] sides;
  private final int[][] sums;
  private final int[][] shrunk;
  private final double[][] areaVectors;

  /** Each word of {@code sums} names coordinates that add up to at most 1 inside the element. */
  Shape(int dimension, String vertices, String edges, String sides, String sums) {
    this.dimension = dimension;
    this.vertices = parse(vertices, '0');
    this.edges = parse(edges, '0');
    this.sides = parse(sides, '0');
    this.sums = parse(sums, 'x');
    areaVectors = new double[this.sides.length][];
    Arrays.setAll(areaVectors, this::findAreaVector);
    shrunk = new int[dimension][];
    Arrays.setAll(
        shrunk,
        k ->
            Arrays.stream(this.sums)
                .filter(sum -> Arrays.binarySearch(sum, k) >= 0)
                .flatMapToInt(Arrays::stream)
                .filter(j -> j < k)
                .toArray());
  }

  public static int[][] parse(String table, char zero) {
    String[] words = table.isEmpty() ? new String[0] : table.split(" ", -1);
    int[][] parsed = new int[words.length][];
    for (int w = 0; w < words.length; w++) {
      parsed[w] = new int[words[w].length()];
      for (int i = 0; i < parsed[w].length; i++) {
        parsed[w][i] = words[w].charAt(i) - zero;
      }
    }
    return parsed;
  }

  /** A number that differs for each shape and order, under which tables are cached. */
  public int key(int order) {
    return (order * 16 + vertexCount()) * 4 + dimension;
  }

  public int dimension() {
    return dimension;
  }

  public int vertexCount() {
    return vertices().length;
  }

  /** The reference coordinates of each vertex. */
  public int[][] vertices() {
    return vertices;
  }

  public int[][] edges() {
    return edges;
  }

  public int[][] sides() {
    return sides;
  }

  /** The sets of coordinates whose sum is at most 1. */
  public int[][] sums() {
    return sums;
  }

  /** The earlier coordinates that share a sum with coordinate k, and so shrink as it grows. */
  int[] shrunkBy(int k) {
    return shrunk[k];
  }

  public Shape sideShape(int side) {
    return switch (sides()[side].length) {
      case 1 -> POINT;
      case 2 -> SEGMENT;
      case 3 -> TRIANGLE;
      default -> QUADRANGLE;
    };
  }

  /** The outward normal of a side, times its measure over that of its reference shape. */
  public double[] areaVector(int side) {
    return areaVectors[side];
  }

  private double[] findAreaVector(int side) {
    int[] corners = sides()[side];
    int[] o = vertices()[corners[0]];
    int[] a = vertices()[corners[Math.min(1, corners.length - 1)]];
    int[] b = vertices()[corners[corners.length - 1]];
    if (dimension < 3) {
      return dimension == 1 ? new double[] {2 * side - 1} : new double[] {a[1] - o[1], o[0] - a[0]};
    }
    double[] cross = new double[3];
    for (int k = 0; k < 3; k++) {
      int i = (k + 1) % 3;
      int j = (k + 2) % 3;
      cross[k] = (a[i] - o[i]) * (b[j] - o[j]) - (a[j] - o[j]) * (b[i] - o[i]);
    }
    return cross;
  }

  public boolean isSimplex() {
    return vertexCount() == dimension + 1;
  }

  /** The vertex at the end of reference axis k. */
  public int axisVertex(int k) {
    return k > 0 && (this == QUADRANGLE || this == HEXAHEDRON || this == PYRAMID) ? k + 2 : k + 1;
  }

  /** The mean of the vertices. */
  public double[] centre() {
    double[] centre = new double[dimension];
    for (int[] vertex : vertices()) {
      for (int k = 0; k < dimension; k++) {
        centre[k] += vertex[k] / (double) vertexCount();
      }
    }
    return centre;
  }

  /** The greatest violation of a bound by a reference point. It is at most 0 inside. */
  public double excess(double[] point) {
    double excess = Double.NEGATIVE_INFINITY;
    for (int[] axes : sums()) {
      double sum = 0;
      for (int k : axes) {
        excess = Math.max(excess, -point[k]);
        sum += point[k];
      }
      excess = Math.max(excess, sum - 1);
    }
    return excess;
  }
}
