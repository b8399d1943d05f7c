package org.qtdg.output.picture;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.qtdg.geometry.Embedding;
import org.qtdg.geometry.Points;
import org.qtdg.linalg.Vectors;

/**
 * A coordinate axis, drawn along the lowest or leftmost edge of a box. Positions are in the pixels
 * of its {@link Viewport}.
 *
 * @param along the step for one unit of the coordinate
 * @param out the unit step away from the box
 */
record PictureAxis(double[] start, double[] along, double[] out, double low, double extent) {
  private static final int CHARACTER_WIDTH = 7;

  /** {@code origin} is the user's coordinate minus the viewport's. */
  static PictureAxis of(Viewport view, int axis, double origin) {
    double[] along = {view.rows()[0][axis], view.rows()[1][axis], 0};
    double scale = Math.hypot(along[0], along[1]);
    double[] out =
        Math.abs(along[0]) < 1e-9 * scale
            ? new double[] {-1, 0, 0}
            : Vectors.scaled(Math.signum(along[0]) / scale, new double[] {-along[1], along[0], 0});
    double[][] box = view.box();
    double[] start =
        Arrays.stream(Viewport.corners(box))
            .filter(corner -> corner[axis] <= box[0][axis])
            .map(view::at)
            .max(Comparator.comparingDouble(corner -> Points.dot(corner, out)))
            .orElseThrow();
    return new PictureAxis(
        Points.plus(start, 5, out), along, out, origin + box[0][axis], box[1][axis] - box[0][axis]);
  }

  /** The user's name for an axis; s and t in a tilted plane. */
  static String name(Embedding embedding, int axis) {
    return embedding.aligned()
        ? "" + "xyz".charAt((int) Points.dot(embedding.axes()[axis], new double[] {0, 1, 2}))
        : "" + "st".charAt(axis);
  }

  /** The user's coordinate minus the mesh's own. */
  static double origin(Embedding embedding, int axis) {
    return embedding.aligned() ? Points.dot(embedding.origin(), embedding.axes()[axis]) : 0;
  }

  /** -1 if the labels lie left of their anchors, 1 if right, and 0 if they are centred. */
  int side() {
    return out[0] < -0.2 ? -1 : out[0] > 0.2 ? 1 : 0;
  }

  private boolean isUpright() {
    return out[1] < 1e-9;
  }

  private double[] marks() {
    double length = extent * Math.hypot(along[0], along[1]);
    // An axis too short for two labels gets none.
    return length < 30
        ? new double[0]
        : Ticks.over(low, low + extent, Math.max(1, length / (isUpright() ? 55 : 85))).marks();
  }

  private double[] at(double mark, double gap) {
    return Points.plus(Points.plus(start, mark - low, along), gap, out);
  }

  List<double[][]> lines() {
    return Stream.concat(
            Stream.<double[][]>of(new double[][] {start, at(low + extent, 0)}),
            Arrays.stream(marks()).mapToObj(mark -> new double[][] {at(mark, 0), at(mark, 5)}))
        .toList();
  }

  /** The tick labels and the axis name, with their positions. */
  Map<String, double[]> labels(String name) {
    Map<String, double[]> labels = new LinkedHashMap<>();
    Arrays.stream(marks())
        .forEach(mark -> labels.put(Ticks.label(mark), at(mark, isUpright() ? 8 : 14)));
    int letters = labels.keySet().stream().mapToInt(String::length).max().orElse(0);
    labels.put(
        name,
        at(
            low + extent / 2,
            isUpright() ? 16 + CHARACTER_WIDTH * letters : 34 + 8 * letters * Math.abs(out[0])));
    return labels;
  }
}
