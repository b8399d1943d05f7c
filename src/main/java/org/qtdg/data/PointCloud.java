package org.qtdg.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.qtdg.base.InputException;
import org.qtdg.base.Text;
import org.qtdg.base.WarningCode;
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
  /** Coordinates that differ by this share of their range are one, as 5.5e-17 and 0 are. */
  private static final double SAME = 1e-9;

  /**
   * Values at one point conflict if they differ by this share of the range. It is a judgement:
   * above the jumps of a computed field, and below the spread over a missing coordinate.
   */
  private static final double CONFLICT = 0.1;

  /** Points that are saved with five digits, as by ParaView, are this far off a slanted wall. */
  private static final double OFF_THE_WALL = 1e-4;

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
  private Embedding span() {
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

  /**
   * The cloud with the mean value at each point that is repeated. Along a line, rows that are in
   * order stay as they are, since two at one place make a step.
   */
  PointCloud merged(Notes notes) {
    double[][] own = span().toOwn(points);
    if (own.length == 1 && LookupTable.isMonotone(own[0])) {
      return this;
    }
    int[][] levels = Arrays.stream(own).map(PointCloud::levels).toArray(int[][]::new);
    Map<List<Integer>, List<Integer>> places = new LinkedHashMap<>();
    for (int i = 0; i < own[0].length; i++) {
      List<Integer> key = new ArrayList<>(levels.length);
      for (int[] level : levels) {
        key.add(level[i]);
      }
      places.computeIfAbsent(key, place -> new ArrayList<>(1)).add(i);
    }
    if (places.size() == own[0].length) {
      return this;
    }
    int[] first = new int[places.size()];
    double[] means = new double[first.length * components];
    double[] spreads = new double[first.length];
    int at = 0;
    for (List<Integer> same : places.values()) {
      first[at] = same.get(0);
      for (int k = 0; k < components; k++) {
        DoubleSummaryStatistics given = new DoubleSummaryStatistics();
        for (int i : same) {
          given.accept(values[i * components + k]);
        }
        means[at * components + k] =
            given.getMin() == given.getMax() ? given.getMin() : given.getAverage();
        spreads[at] = Math.max(spreads[at], given.getMax() - given.getMin());
      }
      at++;
    }
    PointCloud merged = new PointCloud(name, Points.select(points, first), components, means);
    merged.report(spreads, CONFLICT * Vectors.spread(values), notes);
    return merged;
  }

  /** Says by how much the values at each point differed before their mean was taken. */
  private void report(double[] spreads, double conflict, Notes notes) {
    long count = Arrays.stream(spreads).filter(spread -> spread > 0).count();
    if (count == 0) {
      return;
    }
    int worst =
        IntStream.range(0, spreads.length).reduce(0, (a, b) -> spreads[b] > spreads[a] ? b : a);
    String sentence =
        "%s several values, of which the mean is taken. They differ by up to %s, at %s."
            .formatted(
                count == 1 ? "1 point has" : count + " points have",
                Text.number(spreads[worst], 3),
                Text.point(Points.column(points, worst)));
    if (2 * Arrays.stream(spreads).filter(spread -> spread > conflict).count() > spreads.length) {
      notes.warn(
          WarningCode.REPEATED_POINTS.warning(
              "In "
                  + name
                  + ", "
                  + sentence
                  + " If they belong to different depths, name that column z. If to different times or cases, keep the rows of one."));
    } else {
      notes.remark(sentence);
    }
  }

  /** The rank of each coordinate among the distinct ones. */
  private static int[] levels(double[] coordinates) {
    double[] sorted = coordinates.clone();
    Arrays.sort(sorted);
    double gap = SAME * (sorted[sorted.length - 1] - sorted[0]);
    double[] distinct =
        IntStream.range(0, sorted.length)
            .filter(i -> i == 0 || sorted[i] - sorted[i - 1] > gap)
            .mapToDouble(i -> sorted[i])
            .toArray();
    return Arrays.stream(coordinates)
        .mapToInt(x -> Arrays.binarySearch(distinct, x))
        .map(at -> Math.max(0, at < 0 ? -at - 2 : at))
        .toArray();
  }

  /** The field between the points, which must have been {@linkplain #merged merged}. */
  DataField toField(DataFile.Request request, DataField.Gaps gaps) {
    Embedding span = span();
    return new DataField(
        request, toCells(span), span.dimension() < 3 ? Optional.of(span) : Optional.empty(), gaps);
  }

  private FieldView toCells(Embedding span) {
    double[][] own = span.toOwn(points);
    double[][] flat = span.toUser(own);
    if (own.length == 1) {
      return line(flat, LookupTable.order(own[0], name));
    }

    Shape box = own.length == 2 ? Shape.QUADRANGLE : Shape.HEXAHEDRON;
    Shape simplex = own.length == 2 ? Shape.TRIANGLE : Shape.TETRAHEDRON;
    return grid(own, box)
        .map(nodes -> view(flat, box, nodes, components, values, new int[0]))
        .orElseGet(() -> view(flat, simplex, simplices(own), components, values, new int[0]));
  }

  /** A field on cells of one shape. */
  static FieldView view(
      double[][] x, Shape shape, int[] nodes, int components, double[] tuples, int[] starts) {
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
    return view(x, Shape.SEGMENT, nodes, components, tuples, starts);
  }

  /** The nodes of the boxes, if the points form a complete Cartesian grid. */
  private static Optional<int[]> grid(double[][] own, Shape box) {
    int[] strides = new int[own.length + 1];
    int[] keys = new int[own[0].length];
    strides[0] = 1;
    for (int k = 0; k < own.length; k++) {
      int[] levels = levels(own[k]);
      int count = Arrays.stream(levels).max().orElseThrow() + 1;
      if ((long) strides[k] * count > keys.length) {
        return Optional.empty();
      }
      strides[k + 1] = strides[k] * count;
      for (int i = 0; i < keys.length; i++) {
        keys[i] += strides[k] * levels[i];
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

  private static int[] simplices(double[][] own) {
    int[] corners = Delaunay.of(own);
    double[][] box = Points.bounds(own);
    double[] extent = Points.plus(box[1], -1, box[0]);
    int n = own.length + 1;
    return IntStream.range(0, corners.length / n)
        .mapToObj(i -> Arrays.copyOfRange(corners, i * n, i * n + n))
        .filter(simplex -> !isSliver(Points.select(own, simplex), extent))
        .flatMapToInt(Arrays::stream)
        .toArray();
  }

  /**
   * Whether a simplex is flat, or is a thin cap on the hull, which would join its far corners and
   * pass over the points between them. Only on the hull can an empty sphere be larger than the
   * data.
   */
  private static boolean isSliver(double[][] corners, double[] extent) {
    int d = corners.length;
    double[][] inSpace = {corners[0], corners[1], d == 3 ? corners[2] : new double[d + 1]};
    double[][] edges = Simplices.edges(Points.transpose(inSpace));
    double[][] dualBasis = Simplices.dualBasis(edges);
    double[] halfSquares = new double[d];
    Arrays.setAll(halfSquares, i -> Points.dot(edges[i], edges[i]) / 2);
    double radius = Vectors.norm(Simplices.blend(dualBasis, halfSquares));
    if (!(DataCell.measure(edges) > FLAT * Math.pow(Points.diameter(corners), d))) {
      return true;
    }
    // A height is the inverse of a barycentric gradient. Each axis is scaled by the data's extent.
    return radius > Vectors.norm(extent)
        && Arrays.stream(dualBasis)
            .anyMatch(
                gradient ->
                    OFF_THE_WALL * Vectors.norm(Vectors.product(extent, Arrays.copyOf(gradient, d)))
                        > 1);
  }
}
