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
 * A cell of a result file: a whole mesh element, or one of the tetrahedra that it is split into.
 *
 * @param corners the element's vertices at the origin of the piece and at the ends of its axes
 */
record OutputCell(int cell, Element element, Shape shape, int[] corners) {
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
   * An output cell without its element, whose nodes would take ten times the memory.
   *
   * @param index that of the element in its cell
   * @param order that of the element
   * @param bent whether it is a curved tetrahedron of a split element
   */
  record Entry(int cell, int index, Shape shape, int[] corners, int order, boolean bent) {
    OutputCell in(Mesh mesh) {
      return new OutputCell(cell, mesh.cell(cell).elements().get(index), shape, corners);
    }
  }

  /** The output cells of this rank's share. Elements of the shapes in {@code cut} are split. */
  static List<Entry> of(Solution solution, Set<Shape> cut) {
    List<Entry> entries = new ArrayList<>();
    for (int i = solution.owned().first(); i < solution.owned().end(); i++) {
      List<Element> elements = solution.mesh().cell(i).elements();
      for (int k = 0; k < elements.size(); k++) {
        add(i, k, elements.get(k), cut, entries);
      }
    }
    return entries;
  }

  /** The output cells of one element. */
  static List<Entry> of(Element element, Set<Shape> cut) {
    List<Entry> entries = new ArrayList<>();
    add(0, 0, element, cut, entries);
    return entries;
  }

  private static void add(int cell, int index, Element element, Set<Shape> cut, List<Entry> list) {
    if (cut.contains(element.shape())) {
      boolean bent = !element.isAffine() && !isFlat(element);
      for (int[] corners : requireNonNull(TETRAHEDRA.get(element.shape()))) {
        list.add(new Entry(cell, index, Shape.TETRAHEDRON, corners, element.order(), bent));
      }
    } else {
      list.add(new Entry(cell, index, element.shape(), WHOLE, element.order(), false));
    }
  }

  /**
   * Whether this is a pyramid with plane faces. Two straight tetrahedra fill such a pyramid and
   * represent polynomials exactly, whereas its own map would bend them.
   */
  private static boolean isFlat(Element element) {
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

  /** The vectors from the first corner to the other three, as {@code [axis][edge]}. */
  private static double[][] edges(double[][] vertices, int[] corners) {
    double[][] edges = new double[3][3];
    for (int k = 0; k < 9; k++) {
      edges[k / 3][k % 3] = vertices[k / 3][corners[1 + k % 3]] - vertices[k / 3][corners[0]];
    }
    return edges;
  }

  /** Computes the nodes of output cells. Mirrored elements are flipped to a positive volume. */
  static final class Nodes {
    private final BiFunction<Shape, Integer, List<int[]>> lattice;
    private final Map<Integer, ReferencePoints> known = new ConcurrentHashMap<>();

    /** {@code lattice} gives the format's node ordering for each shape and order. */
    Nodes(BiFunction<Shape, Integer, List<int[]>> lattice) {
      this.lattice = lattice;
    }

    /** The nodes in the mesh's own coordinates, as {@code [axis][node]}. */
    double[][] of(OutputCell outputCell, int order) {
      Element element = outputCell.element;
      boolean flat = isFlat(element);
      int key = 4 * element.shape().key(order) + (element.isMirrored() ? 2 : 0) + (flat ? 1 : 0);
      for (int k = 1; k < 4; k++) {
        key = 8 * key + (outputCell.corners.length == 0 ? 0 : outputCell.corners[k]);
      }
      ReferencePoints points = known.get(key);
      if (points == null) {
        points = place(outputCell, order, flat);
        known.put(key, points);
      }
      return flat ? between(element.nodes, outputCell.corners, points.x) : element.map(points);
    }

    /** The nodes in the reference element, or for a flat cell in the reference tetrahedron. */
    private ReferencePoints place(OutputCell outputCell, int order, boolean flat) {
      double[][] x = Lattice.coordinates(lattice.apply(outputCell.shape, order), order);
      if (outputCell.element.isMirrored() && x.length > 1) {
        Collections.swap(Arrays.asList(x), 0, 1);
      }
      if (flat || outputCell.corners.length == 0) {
        return new ReferencePoints(outputCell.shape, x);
      }
      double[][] vertices =
          Arrays.stream(outputCell.element.shape().vertices())
              .map(vertex -> Arrays.stream(vertex).asDoubleStream().toArray())
              .toArray(double[][]::new);
      return new ReferencePoints(
          outputCell.element.shape(), between(Points.transpose(vertices), outputCell.corners, x));
    }

    /** Maps the reference tetrahedron onto four of the vertices. */
    private static double[][] between(double[][] vertices, int[] corners, double[][] x) {
      return Points.transform(edges(vertices, corners), Points.column(vertices, corners[0]), x);
    }
  }
}
