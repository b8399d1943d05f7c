package org.qtdg.mesh.refine;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.qtdg.geometry.Points;
import org.qtdg.mesh.reference.Shape;

/**
 * Cuts a shape in two, so as to separate some of its vertices from the others. A triangle gives a
 * triangle and a quadrangle, and a tetrahedron gives a tetrahedron and a prism, or two prisms.
 */
final class AnisotropicCuts {
  private static final Map<List<Integer>, List<ChildCells.Child>> KNOWN = new ConcurrentHashMap<>();

  private final Shape shape;
  private final int near;
  private final double share;

  private AnisotropicCuts(Shape shape, int near, double share) {
    this.shape = shape;
    this.near = near;
    this.share = share;
  }

  /**
   * The two pieces, or none if no such cut exists. The cut lies 1 / divisor of the way from the
   * vertices in the bit mask {@code near}.
   */
  static List<ChildCells.Child> of(Shape shape, int near, int divisor) {
    return KNOWN.computeIfAbsent(
        List.of(shape.key(0), near, divisor),
        key -> new AnisotropicCuts(shape, near, 1.0 / divisor).children());
  }

  private List<ChildCells.Child> children() {
    int[] few = side(Integer.bitCount(near) * 2 <= shape.vertexCount());
    int[] many = side(Integer.bitCount(near) * 2 > shape.vertexCount());
    if (few.length == 0 || shape == Shape.PYRAMID) {
      return List.of();
    }
    if (shape == Shape.TETRAHEDRON && few.length == 2) {
      return List.of(wedge(few, many), wedge(many, few));
    }
    boolean evenSplit = few.length == many.length;
    if (Arrays.stream(many).anyMatch(v -> across(v).length != 1)
        || (evenSplit && Arrays.stream(few).anyMatch(v -> across(v).length != 1))) {
      return List.of();
    }
    if (evenSplit) {
      return List.of(shrunk(many), shrunk(few));
    }
    // The truncated piece lies between the far vertices and the cut.
    double[][] far = Arrays.stream(many).mapToObj(this::vertex).toArray(double[][]::new);
    double[][] cut =
        Arrays.stream(many).mapToObj(v -> cut(v, across(v)[0])).toArray(double[][]::new);
    return List.of(
        shrunk(many),
        switch (shape) {
          case TRIANGLE -> child(Shape.QUADRANGLE, far[0], far[1], cut[1], cut[0]);
          case TETRAHEDRON -> child(Shape.PRISM, far[0], far[1], far[2], cut[0], cut[1], cut[2]);
          default ->
              child(
                  Shape.HEXAHEDRON, far[0], far[1], cut[1], cut[0], far[2], far[3], cut[3], cut[2]);
        });
  }

  private boolean isNear(int v) {
    return ((near >> v) & 1) == 1;
  }

  private int[] side(boolean isNear) {
    return IntStream.range(0, shape.vertexCount()).filter(v -> isNear(v) == isNear).toArray();
  }

  /** The ends of a vertex's edges that the cut crosses. */
  private int[] across(int v) {
    return Arrays.stream(shape.edges())
        .filter(edge -> (edge[0] == v || edge[1] == v) && isNear(edge[0]) != isNear(edge[1]))
        .mapToInt(edge -> edge[0] + edge[1] - v)
        .toArray();
  }

  private double[] vertex(int v) {
    return Arrays.stream(shape.vertices()[v]).asDoubleStream().toArray();
  }

  private double[] cut(int a, int b) {
    return Points.plus(
        vertex(a), isNear(a) ? share : 1 - share, Points.plus(vertex(b), -1, vertex(a)));
  }

  /** The same shape, with these vertices moved to the cut. */
  private ChildCells.Child shrunk(int[] moved) {
    return child(
        shape,
        IntStream.range(0, shape.vertexCount())
            .mapToObj(v -> Arrays.binarySearch(moved, v) < 0 ? vertex(v) : cut(v, across(v)[0]))
            .toArray(double[][]::new));
  }

  private ChildCells.Child wedge(int[] edge, int[] other) {
    return child(
        Shape.PRISM,
        vertex(edge[0]),
        cut(edge[0], other[0]),
        cut(edge[0], other[1]),
        vertex(edge[1]),
        cut(edge[1], other[0]),
        cut(edge[1], other[1]));
  }

  private ChildCells.Child child(Shape own, double[]... corners) {
    return ChildCells.Child.of(shape, own, corners);
  }
}
