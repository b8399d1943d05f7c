package org.qtdg.output.picture;

import java.util.List;
import java.util.stream.IntStream;
import org.qtdg.geometry.Embedding;
import org.qtdg.geometry.Points;
import org.qtdg.linalg.Vectors;

/**
 * The plane that a {@link Rendering} views head-on: a flat part, a slice, or the graph of a 1D
 * solution.
 *
 * @param plane its first axis points to the right, and its second upwards
 * @param box the corners in the plane's own coordinates
 * @param labelled the same corners as the axes label them
 */
record ViewPlane(Embedding plane, double[][] box, double[][] labelled, List<String> names) {
  private static final double[][] XY = {{1, 0, 0}, {0, 1, 0}};

  static ViewPlane ofSurface(Vtk surface) {
    double[][] points = points(surface);
    // VTK may have rounded the points to single precision, so a tilted plane can fail to be found.
    Embedding plane =
        Embedding.fit(2, points)
            .filter(found -> Points.dot(found.axes()[1], found.axes()[1]) > 0.5)
            .orElse(new Embedding(new double[3], XY, true));
    double[][] box = extent(plane, surface, points);
    double[] origin = {PictureAxis.origin(plane, 0), PictureAxis.origin(plane, 1)};
    return new ViewPlane(
        plane,
        box,
        new double[][] {Points.plus(box[0], 1, origin), Points.plus(box[1], 1, origin)},
        List.of(PictureAxis.name(plane, 0), PictureAxis.name(plane, 1)));
  }

  /** The graph over a 1D mesh, whose points are to be displaced by u times {@link #lift}. */
  static ViewPlane ofGraph(Vtk mesh, Ticks u) {
    double[][] points = points(mesh);
    Embedding line =
        Embedding.fit(1, points).orElse(new Embedding(new double[3], new double[][] {XY[0]}, true));
    double[] along = line.axes()[0];
    double[] aside = XY[Math.abs(along[1]) < 0.7 ? 1 : 0];
    double[] up = Points.plus(aside, -Points.dot(aside, along), along);
    double[][] ends = extent(line, mesh, points);
    double lift = 0.5 * (ends[1][0] - ends[0][0]) / (u.high() - u.low());
    double origin = PictureAxis.origin(line, 0);
    return new ViewPlane(
        new Embedding(
            line.origin(),
            new double[][] {along, Vectors.scaled(1 / Math.sqrt(Points.dot(up, up)), up)},
            false),
        new double[][] {{ends[0][0], lift * u.low()}, {ends[1][0], lift * u.high()}},
        new double[][] {{origin + ends[0][0], u.low()}, {origin + ends[1][0], u.high()}},
        List.of(PictureAxis.name(line, 0), "u"));
  }

  /** The length in the scene of one unit of the vertical axis. */
  double lift() {
    return (box[1][1] - box[0][1]) / (labelled[1][1] - labelled[0][1]);
  }

  /** The unit normal that points towards the viewer. */
  double[] normal() {
    double[] a = plane.axes()[0];
    double[] b = plane.axes()[1];
    return new double[] {
      a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]
    };
  }

  /** The two corners of VTK's bounds. */
  static double[][] box(double[] bounds) {
    return new double[][] {{bounds[0], bounds[2], bounds[4]}, {bounds[1], bounds[3], bounds[5]}};
  }

  private static double[][] extent(Embedding embedding, Vtk data, double[][] points) {
    return Points.bounds(
        embedding.toOwn(
            embedding.aligned() ? Points.transpose(box(data.numbers("GetBounds"))) : points));
  }

  /** At most 20,000 of a data set's points, since each costs a reflective call. */
  private static double[][] points(Vtk data) {
    int count = (int) data.number("GetNumberOfPoints");
    return Points.join(
        IntStream.range(0, count)
            .filter(i -> i % (count / 20_000 + 1) == 0)
            .mapToObj(i -> Points.single(data.numbers("GetPoint", i)))
            .toList());
  }
}
