package org.qtdg.output.formats;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import org.qtdg.dg.Solution;
import org.qtdg.geometry.Points;
import org.qtdg.mesh.Element;
import org.qtdg.mesh.Mesh;
import org.qtdg.mesh.reference.Lattice;
import org.qtdg.mesh.reference.ReferencePoints;
import org.qtdg.mesh.reference.Shape;

/**
 * A piece of an element as a viewer's cell: the whole of it, or one of the tetrahedra that it is
 * cut into.
 *
 * @param corners the element's vertices at the origin of the piece and at the ends of its axes
 */
record Tile(int cell, Element element, Shape shape, int[] corners) {
  private static final Map<Shape, int[][]> TETRAHEDRA =
      Map.of(
          Shape.PYRAMID,
          Shape.parse("0124 0234", '0'),
          Shape.PRISM,
          Shape.parse("0123 1234 2345", '0'),
          Shape.HEXAHEDRON,
          Shape.parse("0126 0236 0376 0746 0456 0516", '0'));
  private static final int[] WHOLE = {};

  /**
   * The tiles of the cells that this process owns, in which elements of the given 3D shapes are
   * cut.
   */
  static List<Tile> of(Solution solution, Set<Shape> cut) {
    Mesh mesh = solution.mesh();
    List<Tile> tiles = new ArrayList<>();
    for (int i = solution.owned().first(); i < solution.owned().end(); i++) {
      for (Element element : mesh.cell(i).elements()) {
        if (cut.contains(element.shape())) {
          for (int[] corners : requireNonNull(TETRAHEDRA.get(element.shape()))) {
            tiles.add(new Tile(i, element, Shape.TETRAHEDRON, corners));
          }
        } else {
          tiles.add(new Tile(i, element, element.shape(), WHOLE));
        }
      }
    }
    return tiles;
  }

  /**
   * Whether it is half of a pyramid with plane sides. Two straight tetrahedra fill that, and hold
   * polynomials exactly, whereas the pyramid's own map would bend them unless it is affine.
   */
  boolean isFlat() {
    if (element.shape() != Shape.PYRAMID || element.order() > 1) {
      return false;
    }
    double[][] e = edges(element.nodes, new int[] {0, 1, 2, 3});
    double warp = 0;
    for (int k = 0; k < 3; k++) {
      warp +=
          e[0][k] * (e[1][(k + 1) % 3] * e[2][(k + 2) % 3] - e[1][(k + 2) % 3] * e[2][(k + 1) % 3]);
    }
    // Loose enough for a plane whose points were saved in single precision.
    return Math.abs(warp) <= 1e-6 * Math.pow(element.diameter(), 3);
  }

  /** From the first corner to the other three, as {@code [axis][edge]}. */
  private static double[][] edges(double[][] vertices, int[] corners) {
    double[][] edges = new double[3][3];
    for (int k = 0; k < 9; k++) {
      edges[k / 3][k % 3] = vertices[k / 3][corners[1 + k % 3]] - vertices[k / 3][corners[0]];
    }
    return edges;
  }

  /**
   * Places a viewer's nodes in tiles. Mirrored elements are turned back, so that volumes come out
   * positive.
   */
  static final class Nodes {
    private final BiFunction<Shape, Integer, List<int[]>> lattice;
    private final Map<List<Object>, ReferencePoints> known = new ConcurrentHashMap<>();

    /** For the viewer's order of the nodes of each shape and order. */
    Nodes(BiFunction<Shape, Integer, List<int[]>> lattice) {
      this.lattice = lattice;
    }

    /** In the mesh's own coordinates, as {@code [axis][node]}. */
    double[][] of(Tile tile, int order) {
      Element element = tile.element;
      boolean flat = tile.isFlat();
      ReferencePoints points =
          known.computeIfAbsent(
              List.of(element.shape(), element.isMirrored(), tile.corners, order, flat),
              key -> place(tile, order, flat));
      return flat ? between(element.nodes, tile.corners, points.x) : element.map(points);
    }

    /** In the reference element, or for a flat tile in its own. */
    private ReferencePoints place(Tile tile, int order, boolean flat) {
      double[][] x = Lattice.coordinates(lattice.apply(tile.shape, order), order);
      if (tile.element.isMirrored() && x.length > 1) {
        Collections.swap(Arrays.asList(x), 0, 1);
      }
      if (flat || tile.corners.length == 0) {
        return new ReferencePoints(tile.shape, x);
      }
      double[][] vertices =
          Arrays.stream(tile.element.shape().vertices())
              .map(vertex -> Arrays.stream(vertex).asDoubleStream().toArray())
              .toArray(double[][]::new);
      return new ReferencePoints(
          tile.element.shape(), between(Points.transpose(vertices), tile.corners, x));
    }

    /** Maps the reference tetrahedron onto four of the vertices. */
    private static double[][] between(double[][] vertices, int[] corners, double[][] x) {
      return Points.transform(edges(vertices, corners), Points.column(vertices, corners[0]), x);
    }
  }
}
