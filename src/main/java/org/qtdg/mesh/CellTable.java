package org.qtdg.mesh;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qtdg.geometry.Points;
import org.qtdg.mesh.reference.Shape;

/**
 * The elements and groups of a mesh's cells, in flat arrays. A cell that is one first-order element
 * on the mesh's nodes takes no object. Curved elements, pieces of refined ones and polytopes are
 * stored as they are. A table is filled before a mesh gets it, and never changed afterwards.
 */
public final class CellTable {
  /** The coordinates of the nodes, as {@code [axis][node]}. */
  final double[][] nodes;

  /** The distinct sets of groups, in the order of their first cells. */
  final List<List<Group>> regions = new ArrayList<>();

  /** For each cell, the index of its groups in {@link #regions}. */
  final int[] region;

  /** The vertices of cell i start at {@code i * stride}. */
  private final int[] vertices;

  private final int stride;
  private final Shape[] shapes;
  private final long[] tags;
  private final boolean[] affine;
  private final byte[] orientations;
  private final List<@Nullable List<Element>> stored;

  /** For cells with these groups, whose elements have at most {@code stride} vertices. */
  public CellTable(double[][] nodes, int count, int stride, IntFunction<List<Group>> groups) {
    this.nodes = nodes;
    this.stride = stride;
    vertices = new int[Math.multiplyExact(count, stride)];
    shapes = new Shape[count];
    tags = new long[count];
    affine = new boolean[count];
    orientations = new byte[count];
    stored = new ArrayList<>(Collections.nCopies(count, null));
    region = new int[count];
    Map<List<Group>, Integer> indices = new LinkedHashMap<>();
    List<Group> previous = null;
    for (int i = 0; i < count; i++) {
      List<Group> own = groups.apply(i);
      region[i] =
          Objects.equals(own, previous)
              ? region[i - 1]
              : indices.computeIfAbsent(own, key -> indices.size());
      previous = own;
    }
    regions.addAll(indices.keySet());
  }

  /** Sets a cell's elements. Threads may set different cells at once. */
  public void set(int cell, List<Element> elements) {
    Element first = elements.get(0);
    set(cell, first.shape(), first.vertices, first.tag(), first.isAffine(), first.orientation);
    if (elements.size() > 1
        || first.order() > 1
        || Arrays.stream(first.vertices).anyMatch(v -> v >= nodes[0].length)
        || !Arrays.deepEquals(first.nodes, Points.select(nodes, first.vertices))) {
      stored.set(cell, List.copyOf(elements));
    }
  }

  /** Makes a cell the first-order element on some nodes. */
  public void set(
      int cell, Shape shape, int[] corners, long tag, boolean isAffine, int orientation) {
    System.arraycopy(corners, 0, vertices, cell * stride, shape.vertexCount());
    shapes[cell] = shape;
    tags[cell] = tag;
    affine[cell] = isAffine;
    orientations[cell] = (byte) orientation;
  }

  /** The elements of a cell. */
  public List<Element> elements(int cell) {
    List<Element> elements = stored.get(cell);
    if (elements != null) {
      return elements;
    }
    int[] corners = new int[shapes[cell].vertexCount()];
    for (int v = 0; v < corners.length; v++) {
      corners[v] = vertex(cell, v);
    }
    return List.of(
        new Element(
            shapes[cell],
            Points.select(nodes, corners),
            corners,
            tags[cell],
            affine[cell],
            orientations[cell]));
  }

  /** The order of element k of a cell. */
  int order(int cell, int k) {
    List<Element> elements = stored.get(cell);
    return elements == null ? 1 : elements.get(k).order();
  }

  /**
   * Whether a cell is known to lie no further than this along a direction from a point. A cell that
   * is stored as objects is not.
   */
  boolean liesBehind(int cell, double[] point, double[] direction, double distance) {
    if (stored.get(cell) != null) {
      return false;
    }
    for (int v = shapes[cell].vertexCount() - 1; v >= 0; v--) {
      double along = 0;
      for (int k = 0; k < point.length; k++) {
        along += direction[k] * (nodes[k][vertex(cell, v)] - point[k]);
      }
      if (!(along <= distance)) {
        return false;
      }
    }
    return true;
  }

  /** Whether two cells are first-order elements of one shape, and either both affine or neither. */
  boolean areAlike(int a, int b) {
    return stored.get(a) == null
        && stored.get(b) == null
        && shapes[a] == shapes[b]
        && affine[a] == affine[b];
  }

  int elementCount(int cell) {
    List<Element> elements = stored.get(cell);
    return elements == null ? 1 : elements.size();
  }

  /** The sign of the Jacobian determinant of a cell's first element. */
  public int orientation(int cell) {
    return orientations[cell];
  }

  /** The shape of a cell's first element. */
  public Shape shape(int cell) {
    return shapes[cell];
  }

  /** The number of vertex v of a cell's first element. */
  public int vertex(int cell, int v) {
    return vertices[cell * stride + v];
  }

  int vertexBound() {
    IntStream others =
        stored.stream()
            .filter(Objects::nonNull)
            .flatMap(List::stream)
            .flatMapToInt(element -> Arrays.stream(element.vertices));
    int greatest = others.max().orElse(0);
    for (int vertex : vertices) {
      greatest = Math.max(greatest, vertex);
    }
    return greatest + 1;
  }
}
