package org.qtdg.output.picture;

import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.qtdg.geometry.Points;
import org.qtdg.linalg.Vectors;

/** Aims VTK's camera, and draws coordinate axes around the scene. */
final class Camera {
  /** The picture's width, in the pixels of a {@link Viewport}. */
  private static final double ACROSS = 860;

  /** The longest side of a flat part, and the room for the axes around it. */
  private static final double SIDE = 720;

  private static final double LEFT = 100;
  private static final double TOP = 20;
  private static final double BOTTOM = 56;

  private Camera() {}

  /** Looks at a solid from the same angle as the report. Returns the scene's height in pixels. */
  static int oblique(Vtk renderer, double[] bounds, boolean opposite, int width) {
    double[][] box = ViewPlane.box(bounds);
    Viewport view = Viewport.oblique(box, opposite);
    double pixel = 1 / Math.sqrt(Points.dot(view.rows()[0], view.rows()[0]));
    double up = view.height() + 130;
    aim(
        renderer,
        Points.plus(Points.mean(Points.transpose(box)), 25 * pixel * pixel, view.rows()[1]),
        Vectors.scaled(3 * pixel * Points.distance(box[0], box[1]), view.rows()[2]),
        new double[] {0, 0, 1},
        up * pixel);
    int height = (int) Math.round(up * width / ACROSS);
    axes(renderer, view, List.of("x", "y", "z"), (ACROSS - view.width()) / 2, 40, width, height);
    return height;
  }

  /** Looks straight at a plane. Returns the scene's height in pixels. */
  static int frame(Vtk renderer, ViewPlane viewPlane, int width) {
    double[][] box = viewPlane.box();
    double[] extent = Points.plus(box[1], -1, box[0]);
    double aspect = Viewport.aspect(extent[0], extent[1]);
    double wide = SIDE * Math.min(1, aspect);
    Viewport view = Viewport.flat(viewPlane.labelled(), 0, 1, wide, wide / aspect);
    double left = LEFT + (SIDE - wide) / 2;
    int height = (int) Math.round((TOP + view.height() + BOTTOM) * width / ACROSS);
    double up = height * ACROSS / width;
    double[] pixel = {extent[0] / view.width(), extent[1] / view.height()};
    double[] middle = {
      box[0][0] + (ACROSS / 2 - left) * pixel[0], box[1][1] - (up / 2 - TOP) * pixel[1]
    };
    // This stretches a very thin part, after the projection.
    Vtk stretch = Vtk.create("Transform").set("Scale", pixel[1] / pixel[0], 1.0, 1.0);
    renderer.get("GetActiveCamera").set("SetUserTransform", stretch);
    aim(
        renderer,
        Points.column(viewPlane.plane().toUser(Points.single(middle)), 0),
        Vectors.scaled(Math.max(extent[0], extent[1]), viewPlane.normal()),
        viewPlane.plane().axes()[1],
        up * pixel[1]);
    axes(renderer, view, viewPlane.names(), left, TOP, width, height);
    return height;
  }

  private static void aim(Vtk renderer, double[] focus, double[] back, double[] up, double tall) {
    renderer
        .get("GetActiveCamera")
        .set("ParallelProjectionOn")
        .set("SetFocalPoint", (Object) focus)
        .set("SetPosition", (Object) Points.plus(focus, 1, back))
        .set("SetViewUp", (Object) up)
        .set("SetParallelScale", tall / 2);
    renderer.set("ResetCameraClippingRange");
  }

  /** Draws the axes of a viewport at the offset ({@code left}, {@code top}) in the scene. */
  private static void axes(
      Vtk renderer,
      Viewport view,
      List<String> names,
      double left,
      double top,
      int width,
      int height) {
    double dots = width / ACROSS;
    UnaryOperator<double[]> place =
        at -> new double[] {(at[0] + left) * dots, height - (at[1] + top) * dots, 0};
    for (int axis : view.axes()) {
      PictureAxis ruler = PictureAxis.of(view, axis, 0);
      for (double[][] line : ruler.lines()) {
        SceneAnnotations.line(renderer, place.apply(line[0]), place.apply(line[1]));
      }
      for (Map.Entry<String, double[]> label : ruler.labels(names.get(axis)).entrySet()) {
        double[] at = place.apply(label.getValue());
        SceneAnnotations.text(renderer, label.getKey(), at[0], at[1], width / 70)
            .set("SetVerticalJustificationToCentered")
            .set("SetJustification", 1 - ruler.side());
      }
    }
  }
}
