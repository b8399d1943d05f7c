package org.qtdg.output.picture;

import java.util.List;
import java.util.stream.IntStream;

/** The title, colour bar and legend around the scene of a {@link Rendering}. */
final class SceneAnnotations {
  private static final int MOST_COLUMNS = 3;

  /** The width of a letter, as a share of the size of its font. Few names have wider ones. */
  private static final double LETTER = 0.62;

  private SceneAnnotations() {}

  /** A window that holds the scene at this height, the title above it and the key below. */
  static Vtk window(Vtk scene, Rendering picture, Vtk colours, String label, int height) {
    int width = picture.width();
    int line = width / 32;
    int longest = picture.groups().stream().mapToInt(String::length).max().orElse(0);
    int size = fitting(width / 50, longest, 0.9 * width - line);
    int columns =
        (int)
            Math.max(
                1, Math.min(MOST_COLUMNS, 0.9 * width / (1.5 * line + LETTER * size * longest)));
    int below =
        picture.groups().isEmpty()
            ? width / 9
            : line * ((picture.groups().size() + columns - 1) / columns);
    int whole = below + height + (picture.title().isEmpty() ? 0 : 2 * line);
    Vtk frame = Vtk.create("Renderer").set("SetBackground", 1.0, 1.0, 1.0);
    text(
        frame,
        picture.title(),
        0.03 * width,
        whole - 1.5 * line,
        fitting(width / 40, picture.title().length(), 0.94 * width));
    if (!picture.length().isEmpty()) {
      text(scene, "lengths in " + picture.length(), 0.99 * width, 0, width / 70)
          .set("SetJustificationToRight");
    }
    if (picture.groups().isEmpty()) {
      colourBar(frame, colours, label, width);
    }
    for (int k = 0; k < picture.groups().size(); k++) {
      double x = (0.05 + 0.9 * (k % columns) / columns) * width;
      double y = below - line * (Math.floorDiv(k, columns) + 0.8);
      // The colour swatch is a letter drawn on a background of the same colour.
      double[] rgb = rgb(Colours.ofGroup(picture.groups(), k));
      text(frame, "M", x, y, width / 50)
          .set("SetColor", (Object) rgb)
          .set("SetBackgroundColor", (Object) rgb)
          .set("SetBackgroundOpacity", 1.0);
      text(frame, picture.groups().get(k), x + line, y, size);
    }
    scene.set("SetViewport", 0.0, (double) below / whole, 1.0, (double) (below + height) / whole);
    return Vtk.create("RenderWindow")
        .set("SetOffScreenRendering", 1)
        .set("SetSize", width, whole)
        .set("AddRenderer", frame)
        .set("AddRenderer", scene);
  }

  /** The size of a font, or a smaller one at which so many letters fit the room. */
  private static int fitting(int size, int letters, double room) {
    return (int) Math.max(1, Math.min(size, room / (LETTER * letters)));
  }

  /** Where a point of a drawn scene is seen: pixels right and up within it, and the depth. */
  static double[] pixel(Vtk scene, double[] point) {
    double[] seen =
        scene
            .set("SetWorldPoint", point[0], point[1], point[2], 1.0)
            .set("WorldToDisplay")
            .numbers("GetDisplayPoint");
    int[] origin = scene.array("GetOrigin", int[].class);
    return new double[] {seen[0] - origin[0], seen[1] - origin[1], seen[2]};
  }

  /** Marks the hot spot with a dot, which is hollow if the solid hides it. */
  static void mark(Vtk scene, HotSpot spot, boolean hidden, int width) {
    double[] at = pixel(scene, spot.at());
    double radius = width / 150.0;
    disc(scene, at, hidden ? 0.4 * radius : 0, 1.3 * radius).set("SetColor", 1.0, 1.0, 1.0);
    disc(scene, at, hidden ? 0.6 * radius : 0, radius).set("SetColor", (Object) rgb(HotSpot.RGB));
    // The label lies towards the middle, clear of the axes.
    int side = 2 * at[0] > width ? -1 : 1;
    text(
            scene,
            spot.label() + (hidden ? " (hidden)" : ""),
            at[0] + 2 * side * radius,
            at[1],
            width / 60)
        .set("SetJustification", 1 - side)
        .set(
            2 * at[1] > scene.array("GetSize", int[].class)[1]
                ? "SetVerticalJustificationToTop"
                : "SetVerticalJustificationToBottom")
        .set("SetBackgroundColor", 1.0, 1.0, 1.0)
        .set("SetBackgroundOpacity", 1.0);
  }

  private static Vtk disc(Vtk scene, double[] at, double inner, double outer) {
    return shape(
        scene,
        Vtk.create("DiskSource")
            .set("SetInnerRadius", inner)
            .set("SetOuterRadius", outer)
            .set("SetCircumferentialResolution", 24)
            .into("TransformPolyDataFilter")
            .set("SetTransform", Vtk.create("Transform").set("Translate", at[0], at[1], 0.0)));
  }

  /** The table that gives each group's number its colour. */
  static Vtk colours(List<String> groups) {
    Vtk table =
        Vtk.create("LookupTable")
            .set("SetNumberOfTableValues", groups.size())
            .set("SetTableRange", -0.5, groups.size() - 0.5);
    for (int k = 0; k < groups.size(); k++) {
      double[] rgb = rgb(Colours.ofGroup(groups, k));
      table.set("SetTableValue", k, rgb[0], rgb[1], rgb[2], 1.0);
    }
    return table;
  }

  private static double[] rgb(int colour) {
    return IntStream.of(16, 8, 0).mapToDouble(shift -> ((colour >> shift) & 255) / 255.0).toArray();
  }

  /** Draws the colour bar below the scene, with ticks under it and the label above it. */
  private static void colourBar(Vtk frame, Vtk colours, String label, int width) {
    double left = 0.15 * width;
    double length = 0.7 * width;
    double foot = 0.045 * width;
    double top = 0.07 * width;
    int count = (int) colours.number("GetNumberOfTableValues");
    for (int k = 0; k < count; k++) {
      double x = left + length * k / count;
      double[] rgb = colours.numbers("GetTableValue", k);
      shape(
              frame,
              Vtk.create("PlaneSource")
                  .set("SetOrigin", x, foot, 0.0)
                  .set("SetPoint1", left + length * (k + 1) / count, foot, 0.0)
                  .set("SetPoint2", x, top, 0.0))
          .set("SetColor", rgb[0], rgb[1], rgb[2]);
    }
    double[] range = colours.numbers("GetTableRange");
    Ticks scale = Ticks.over(range[0], range[1], 6);
    for (double mark : scale.marks()) {
      double x = left + length * scale.share(mark);
      line(frame, new double[] {x, foot, 0}, new double[] {x, 0.038 * width, 0});
      text(frame, Ticks.label(mark), x, 0.015 * width, width / 60)
          .set("SetJustificationToCentered");
    }
    text(frame, label, 0.5 * width, 0.077 * width, width / 50).set("SetJustificationToCentered");
  }

  /** Draws a line between two points, given in pixels. */
  static void line(Vtk renderer, double[] from, double[] to) {
    shape(
            renderer,
            Vtk.create("LineSource").set("SetPoint1", (Object) from).set("SetPoint2", (Object) to))
        .set("SetColor", 0.25, 0.25, 0.25);
  }

  /** Draws a 2D source, and returns its vtkProperty2D. */
  private static Vtk shape(Vtk renderer, Vtk source) {
    Vtk actor = Vtk.create("Actor2D").set("SetMapper", source.into("PolyDataMapper2D"));
    renderer.set("AddActor2D", actor);
    return actor.get("GetProperty");
  }

  /** Draws a text, and returns its vtkTextProperty. */
  static Vtk text(Vtk renderer, String text, double x, double y, int size) {
    Vtk actor = Vtk.create("TextActor").set("SetInput", text).set("SetPosition", x, y);
    renderer.set("AddActor2D", actor);
    return actor
        .get("GetTextProperty")
        .set("SetColor", 0.1, 0.1, 0.1)
        .set("SetFontSize", size)
        .set("BoldOff")
        .set("ItalicOff")
        .set("ShadowOff");
  }
}
