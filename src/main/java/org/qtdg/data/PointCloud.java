package org.qtdg.data;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.qtdg.base.InputException;
import org.qtdg.base.Text;
import org.qtdg.geometry.Embedding;
import org.qtdg.geometry.Points;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.reference.Shape;
import org.qtdg.reader.FieldElement;
import org.qtdg.reader.FieldView;
import org.qtdg.reader.VtkGrid.Rows;

/**
 * Values at scattered points. They are joined into cells for interpolation: segments on a line,
 * boxes on a Cartesian grid, or else a Delaunay triangulation.
 *
 * @param name the file, for messages
 * @param points as {@code [axis][point]} with three axes
 * @param values one tuple of components after another
 */
record PointCloud(String name, double[][] points, int components, double[] values) {
  /** Values at one point may differ by this share of the range, a margin for rounded data. */
  private static final double DUPLICATE_TOLERANCE = 0.01;

  /** A simplex whose measure is below this share of diameter^dimension has only rounding error. */
  private static final double FLAT = 1e-13;

  /** The cloud of those points that have no NaN among their values. */
  PointCloud withoutGaps() {
    IntFunction<DoubleStream> tuple =
        i -> Arrays.stream(values, i * components, (i + 1) * components);
    int[] kept =
        IntStream.range(0, points[0].length)
            .filter(i -> tuple.apply(i).noneMatch(Double::isNaN))
            .toArray();
    return new PointCloud(
        name,
        Points.select(points, kept),
        components,
        Arrays.stream(kept).mapToObj(tuple).flatMapToDouble(own -> own).toArray());
  }

  /** The line, plane or space that the points fill. */
  Embedding span() {
    if (points[0].length == 0
        || Points.distance(Points.bounds(points)[0], Points.bounds(points)[1]) == 0) {
      throw new InputException(
          name + " has values at fewer than two places. Give more, or use a parameter.");
    }
    return Embedding.fit(1, points)
        .or(() -> Embedding.fit(2, points))
        .or(() -> Embedding.fit(3, points))
        .orElseThrow();
  }

  FieldView toCells(Embedding span) {
    double[][] own = span.toOwn(points);
    double[][] flat = span.toUser(own);
    if (own.length == 1) {
      return line(flat, LookupTable.order(own[0], name));
    }

    Shape box = own.length == 2 ? Shape.QUADRANGLE : Shape.HEXAHEDRON;
    Shape simplex = own.length == 2 ? Shape.TRIANGLE : Shape.TETRAHEDRON;
    return grid(own, box)
        .map(nodes -> view(flat, box, nodes, values, new int[0]))
        .orElseGet(() -> view(flat, simplex, simplices(own), values, new int[0]));
  }

  private FieldView view(double[][] x, Shape shape, int[] nodes, double[] tuples, int[] starts) {
    FieldElement[] elements = new FieldElement[nodes.length / shape.vertexCount()];
    Arrays.fill(elements, FieldElement.linear(shape));
    int[] offsets =
        IntStream.rangeClosed(0, elements.length).map(i -> i * shape.vertexCount()).toArray();
    return new FieldView(
        x,
        elements,
        new Rows(offsets, nodes),
        FieldView.NO_FACES,
        components,
        tuples,
        starts,
        new double[0]);
  }

  /** Each segment has its own values, since two at one place make a step. */
  private FieldView line(double[][] x, int[] order) {
    int[] nodes = IntStream.range(0, 2 * order.length - 2).map(i -> order[(i + 1) / 2]).toArray();
    double[] tuples = new double[nodes.length * components];
    Arrays.setAll(tuples, i -> values[nodes[i / components] * components + i % components]);
    int[] starts = IntStream.range(0, order.length - 1).map(i -> 2 * i).toArray();
    return view(x, Shape.SEGMENT, nodes, tuples, starts);
  }

  /** The nodes of the boxes, if the points form a complete Cartesian grid. */
  private static Optional<int[]> grid(double[][] own, Shape box) {
    int[] strides = new int[own.length + 1];
    int[] keys = new int[own[0].length];
    strides[0] = 1;
    for (int k = 0; k < own.length; k++) {
      double[] sorted = own[k].clone();
      Arrays.sort(sorted);
      double gap = 1e-9 * (sorted[sorted.length - 1] - sorted[0]);
      double[] levels =
          IntStream.range(0, sorted.length)
              .filter(i -> i == 0 || sorted[i] - sorted[i - 1] > gap)
              .mapToDouble(i -> sorted[i])
              .toArray();
      if ((long) strides[k] * levels.length > keys.length) {
        return Optional.empty();
      }
      strides[k + 1] = strides[k] * levels.length;
      for (int i = 0; i < keys.length; i++) {
        int at = Arrays.binarySearch(levels, own[k][i]);
        keys[i] += strides[k] * Math.max(0, at < 0 ? -at - 2 : at);
      }
    }
    int[] point = new int[keys.length];
    Arrays.fill(point, -1);
    for (int i = 0; i < keys.length; i++) {
      if (point[keys[i]] >= 0) {
        return Optional.empty();
      }
      point[keys[i]] = i;
    }
    int[] steps =
        Arrays.stream(box.vertices())
            .mapToInt(
                vertex -> IntStream.range(0, own.length).map(k -> vertex[k] * strides[k]).sum())
            .toArray();
    IntStream.Builder nodes = IntStream.builder();
    for (int key = 0; key < keys.length; key++) {
      boolean inner = true;
      for (int k = 0; k < own.length; k++) {
        inner &= key % strides[k + 1] + strides[k] < strides[k + 1];
      }
      for (int i = 0; inner && i < steps.length; i++) {
        nodes.add(point[key + steps[i]]);
      }
    }
    return Optional.of(nodes.build().toArray());
  }

  private int[] simplices(double[][] own) {
    double tolerance = DUPLICATE_TOLERANCE * Vectors.spread(values);
    Map<List<Double>, Integer> first = new LinkedHashMap<>();
    for (int i = 0; i < own[0].length; i++) {
      // Adding 0 turns -0.0 into 0.0.
      Integer same =
          first.putIfAbsent(List.of(points[0][i] + 0.0, points[1][i] + 0.0, points[2][i] + 0.0), i);
      for (int k = 0; same != null && k < components; k++) {
        if (Math.abs(values[i * components + k] - values[same * components + k]) > tolerance) {
          throw new InputException(
              name
                  + " has different values at "
                  + Text.point(Points.column(points, i))
                  + ". Keep one, or name the missing coordinate x, y or z.");
        }
      }
    }
    int[] kept = first.values().stream().mapToInt(i -> i).toArray();
    int[] corners =
        Arrays.stream(Delaunay.of(Points.select(own, kept))).map(i -> kept[i]).toArray();
    // A flat simplex on the hull would join its ends, and pass over the points between them.
    int n = own.length + 1;
    return IntStream.range(0, corners.length / n)
        .mapToObj(i -> Arrays.copyOfRange(corners, i * n, i * n + n))
        .filter(simplex -> !isFlat(Points.select(own, simplex)))
        .flatMapToInt(Arrays::stream)
        .toArray();
  }

  private static boolean isFlat(double[][] corners) {
    return !(DataCell.measure(Simplices.edges(Points.transpose(corners)))
        > FLAT * Math.pow(Points.diameter(corners), corners.length));
  }
}
