package org.qtdg.mesh.topology;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.qtdg.base.UnionFind;
import org.qtdg.geometry.Points;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.Cell;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Mesh;
import org.qtdg.mesh.MeshFile;
import org.qtdg.mesh.MeshFile.Entry;
import org.qtdg.mesh.reference.ReferencePoints;
import org.qtdg.mesh.reference.Shape;

/**
 * Handles elements that have edges of no length. Many codes store a wedge or a tetrahedron as a
 * hexahedron with repeated nodes, and the cells of a layer collapse where it pinches out.
 *
 * <p>The ends of such an edge become one node. An element that is then flat is dropped, and one
 * that has a simpler shape gets it. Any other stays, such as a hexahedron with seven vertices, but
 * its sides without area are no faces.
 */
final class CollapsedElements {
  /** Coordinates that differ by this share of the greatest one are equal: about 50 ulps. */
  private static final double ROUNDING = 1e-14;

  /** An edge must also be below this share of its element, so that a tiny element stays whole. */
  private static final double SHORT = 1e-6;

  private CollapsedElements() {}

  /** The file with its collapsed elements reduced. It is unchanged if no cell would be left. */
  static MeshFile reduce(MeshFile file) {
    double[][] x = file.nodes();
    double[] rounding =
        Arrays.stream(x).mapToDouble(axis -> ROUNDING * Vectors.largest(axis)).toArray();
    UnionFind same = new UnionFind(x[0].length);
    boolean any = false;
    for (Entry entry : file.entries()) {
      for (int[] edge : entry.shape().edges()) {
        int a = entry.nodes()[edge[0]];
        int b = entry.nodes()[edge[1]];
        if (Math.abs(x[0][a] - x[0][b]) <= rounding[0]
            && Math.abs(x[1][a] - x[1][b]) <= rounding[1]
            && Math.abs(x[2][a] - x[2][b]) <= rounding[2]
            && Points.distance(Points.column(x, a), Points.column(x, b))
                <= SHORT * Points.diameter(Points.select(x, entry.vertices()))) {
          same.join(a, b);
          any = true;
        }
      }
    }
    if (!any) {
      return file;
    }
    List<Entry> entries = new ArrayList<>();
    for (Entry entry : file.entries()) {
      int[] nodes = Arrays.stream(entry.nodes()).map(same::find).toArray();
      reduce(new Entry(entry.shape(), entry.order(), nodes, entry.tag(), entry.label()))
          .ifPresent(entries::add);
    }
    return dimension(entries) < dimension(file.entries())
        ? file
        : new MeshFile(
            file.name(),
            x,
            entries,
            file.groups(),
            file.modelDimension(),
            file.links(),
            file.colours());
  }

  static int dimension(List<Entry> entries) {
    return entries.stream().mapToInt(entry -> entry.shape().dimension()).max().orElse(0);
  }

  /** The element in its simplest shape, or empty if it is flat. */
  private static Optional<Entry> reduce(Entry entry) {
    int d = entry.shape().dimension();
    int[] vertices = Face.distinct(entry.vertices());
    if (vertices.length == entry.shape().vertexCount()) {
      return Optional.of(entry);
    }
    List<int[]> sides = sides(entry.shape(), entry.vertices());
    if (vertices.length <= d || sets(sides).size() * 2 == sides.size()) {
      return Optional.empty();
    }
    // Above the second order, the vertices beside a node do not tell which one it is.
    if (entry.order() > 2) {
      return Optional.of(entry);
    }
    if (vertices.length == d + 1) {
      return Optional.of(reshaped(entry, d == 2 ? Shape.TRIANGLE : Shape.TETRAHEDRON, vertices));
    }
    Shape shape = vertices.length == 5 ? Shape.PYRAMID : Shape.PRISM;
    return Optional.of(
        sides.stream()
            .filter(base -> base.length == (shape == Shape.PYRAMID ? 4 : 3))
            .map(base -> overBase(entry, base))
            .filter(
                ordered ->
                    ordered.length == shape.vertexCount()
                        && sets(sides(shape, ordered)).equals(sets(sides)))
            .findFirst()
            .map(ordered -> reshaped(entry, shape, ordered))
            .orElse(entry));
  }

  /** The distinct vertices of each side that has an area. */
  private static List<int[]> sides(Shape shape, int[] vertices) {
    return Arrays.stream(shape.sides())
        .map(side -> Arrays.stream(side).map(v -> vertices[v]).distinct().toArray())
        .filter(side -> side.length >= shape.dimension())
        .toList();
  }

  private static Set<Set<Integer>> sets(List<int[]> sides) {
    return sides.stream()
        .map(side -> Arrays.stream(side).boxed().collect(Collectors.toSet()))
        .collect(Collectors.toSet());
  }

  /** The vertices of a side, followed by those that the edges from each of them lead to. */
  private static int[] overBase(Entry entry, int[] base) {
    IntStream.Builder ordered = IntStream.builder();
    Arrays.stream(base).forEach(ordered);
    for (int vertex : base) {
      for (int[] edge : entry.shape().edges()) {
        for (int end = 0; end < 2; end++) {
          if (entry.nodes()[edge[end]] == vertex) {
            ordered.add(entry.nodes()[edge[1 - end]]);
          }
        }
      }
    }
    return ordered.build().distinct().toArray();
  }

  /**
   * The element as another shape with these vertices. It keeps the nodes of its edges and faces.
   */
  private static Entry reshaped(Entry entry, Shape shape, int[] vertices) {
    int order = entry.order();
    Map<Set<Integer>, Integer> byVertices = new HashMap<>();
    for (int i = 0; i < entry.nodes().length; i++) {
      byVertices.putIfAbsent(around(entry.shape(), order, i, entry.nodes()), entry.nodes()[i]);
    }
    boolean serendipity = entry.nodes().length < MeshFile.nodeCount(entry.shape(), order, false);
    int[] nodes = new int[MeshFile.nodeCount(shape, order, serendipity)];
    for (int i = 0; i < nodes.length; i++) {
      Integer node = byVertices.get(around(shape, order, i, vertices));
      if (node == null) {
        return entry;
      }
      nodes[i] = node;
    }
    return new Entry(shape, order, nodes, entry.tag(), entry.label());
  }

  /** The vertices of the corner, edge, face or cell that a node is the middle of. */
  private static Set<Integer> around(Shape shape, int order, int node, int[] vertices) {
    double[][] weights = ReferencePoints.lattice(shape, ReferencePoints.INSIDE, order).table(1)[0];
    return IntStream.range(0, weights.length)
        .filter(v -> weights[v][node] > SHORT)
        .mapToObj(v -> vertices[v])
        .collect(Collectors.toSet());
  }

  /** The mesh without those faces that have collapsed to an edge or a point. */
  static Mesh withoutEmptyFaces(Mesh mesh) {
    if (mesh.boundaryFaces().stream().allMatch(CollapsedElements::hasArea)) {
      return mesh;
    }
    List<Cell.Parts> cells = new ArrayList<>();
    for (Cell cell : mesh.cells()) {
      cells.add(
          cell.with(
              cell.faces().stream()
                  .filter(CollapsedElements::hasArea)
                  .map(
                      face ->
                          face.isBoundary()
                              ? face
                              : face.joined(
                                  face.neighbour(), newPosition(mesh, face), face.leads(), null))
                  .toList()));
    }
    return mesh.withCells(cells);
  }

  /** The position of a face's twin among those faces of the neighbour that have an area. */
  private static int newPosition(Mesh mesh, Face face) {
    return (int)
        IntStream.range(0, face.twin())
            .filter(k -> hasArea(mesh.face(face.neighbour(), k)))
            .count();
  }

  private static boolean hasArea(Face face) {
    return !face.isBoundary() || face.element().hasArea(face.side());
  }
}
