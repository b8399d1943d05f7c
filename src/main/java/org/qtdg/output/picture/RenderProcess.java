package org.qtdg.output.picture;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qtdg.base.InputException;
import org.qtdg.base.InstallationException;
import org.qtdg.base.Spelling;
import org.qtdg.base.Text;
import org.qtdg.geometry.Points;

/** The child JVM of a {@link Rendering}: it builds VTK's pipeline, and saves the window. */
final class RenderProcess {
  private final Rendering picture;
  private final Vtk reader;
  private final Vtk grid;
  private final Vtk renderer = Vtk.create("Renderer").set("SetBackground", 1.0, 1.0, 1.0);
  private final int dimension;
  private final boolean ofPoints;
  private final Optional<HotSpot> hotSpot;
  private String title;

  private RenderProcess(Rendering picture) {
    this.picture = picture;
    reader =
        Vtk.create(
                Text.extension(picture.result()).equals("pvtu")
                    ? "XMLPUnstructuredGridReader"
                    : "XMLUnstructuredGridReader")
            .set("SetFileName", picture.result().toString())
            .set("Update");
    grid = reader.get("GetOutput");
    if (grid.number("GetNumberOfCells") == 0) {
      throw new InputException(
          picture.result()
              + ": VTK finds no cells in it, so it is damaged or cut short. Solve the case again.");
    }
    dimension = (int) grid.get("GetCell", 0).number("GetCellDimension");
    ofPoints = grid.get("GetPointData").has("GetArray", picture.field());
    title = picture.label();
    hotSpot =
        fieldData("HotSpot")
            .map(
                spot ->
                    HotSpot.of(
                        spot,
                        fieldData("Maximum")
                            .map(max -> (Text.number(max[0], 4) + " " + picture.unit()).strip())));
    if (!ofPoints && !grid.get("GetCellData").has("GetArray", picture.field())) {
      List<String> names =
          Stream.of(grid.get("GetPointData"), grid.get("GetCellData"))
              .flatMap(
                  data ->
                      IntStream.range(0, (int) data.number("GetNumberOfArrays"))
                          .mapToObj(i -> data.text("GetArrayName", i)))
              .toList();
      String advice = Spelling.advice(picture.field(), names, "fields");
      throw new InputException(
          picture.result() + " has no field " + Text.excerpt(picture.field()) + ". " + advice);
    }
  }

  /** The numbers that the file holds for the whole grid. Those of older versions have none. */
  private Optional<double[]> fieldData(String name) {
    Vtk data = grid.get("GetFieldData");
    if (!data.has("GetArray", name)) {
      return Optional.empty();
    }
    Vtk array = data.get("GetArray", name);
    return Optional.of(
        IntStream.range(0, (int) array.number("GetNumberOfComponents"))
            .mapToDouble(k -> array.number("GetComponent", 0, k))
            .toArray());
  }

  /** Takes the arguments that {@link Rendering#write} gives. */
  public static void main(String[] a) throws IOException {
    int status = 0;
    try {
      // VTK's rendering modules link to AWT's native interface.
      java.awt.Toolkit.getDefaultToolkit();
      System.loadLibrary("jawt");
      Vtk.load(
          "CommonCore",
          "CommonTransforms",
          "CommonDataModel",
          "CommonExecutionModel",
          "IOXML",
          "IOImage",
          "FiltersCore",
          "FiltersGeneral",
          "FiltersGeometry",
          "FiltersSources",
          "RenderingCore",
          "RenderingFreeType",
          "RenderingOpenGL2");
      List<String> texts =
          Arrays.stream(a).skip(9).map(text -> URLDecoder.decode(text, UTF_8)).toList();
      new RenderProcess(
              new Rendering(
                  Path.of(a[0]),
                  a[1],
                  Boolean.parseBoolean(a[2]),
                  Integer.parseInt(a[3]),
                  a[4],
                  Integer.parseInt(a[5]),
                  Rendering.Viewpoint.valueOf(a[8]),
                  texts.get(0),
                  texts.get(1),
                  texts.get(2),
                  texts.get(3),
                  texts.subList(4, texts.size())))
          .draw(a[6]);
    } catch (InputException | InstallationException e) {
      Files.writeString(Path.of(a[7]), String.valueOf(e.getMessage()));
      status = e instanceof InputException ? Rendering.BAD_INPUT : Rendering.NOT_INSTALLED;
    }
    Runtime.getRuntime().halt(status);
  }

  private void draw(String png) throws IOException {
    // VTK draws a cell of high order as flat pieces, so each is cut as finely as memory allows.
    double affordable = 1 + Math.log(1e6 / grid.number("GetNumberOfPoints")) / Math.log(4);
    int levels = (int) Math.max(1, Math.min(3, affordable));
    boolean ofGroups = !picture.groups().isEmpty();
    boolean outside =
        picture.viewpoint() != Rendering.Viewpoint.FLAT && dimension + (ofGroups ? 1 : 0) == 3;
    Vtk skins =
        reader
            .into("DataSetSurfaceFilter")
            .set("SetNonlinearSubdivisionLevel", dimension == 3 && !outside ? 1 : levels);
    Vtk plane = dimension == 3 && !outside ? plane() : null;
    ViewPlane graph = dimension > 1 || ofGroups ? null : graphPlane();
    Vtk surface =
        plane != null ? cut(reader, plane) : graph != null ? graph(graph) : skins.set("Update");
    double[] range =
        values(surface)
            .numbers("GetRange", values(surface).number("GetNumberOfComponents") > 1 ? -1 : 0);
    // The colours of u are those of the whole part, whatever is seen of it.
    boolean ofU = picture.field().equals("u");
    double[] ends = fieldData("ColourRange").filter(any -> ofU).orElse(range);
    Vtk colours = ofGroups ? SceneAnnotations.colours(picture.groups()) : colours(ends);
    Vtk mapper =
        show(surface, 4)
            .set("SetLookupTable", colours)
            .set("UseLookupTableScalarRangeOn")
            .set("SelectColorArray", picture.field())
            .set("InterpolateScalarsBeforeMappingOn");
    mapper.set(ofPoints ? "SetScalarModeToUsePointFieldData" : "SetScalarModeToUseCellFieldData");
    if (outside && ofGroups) {
      renderer.set(
          "AddLight",
          Vtk.create("Light").set("SetLightTypeToCameraLight").set("SetPosition", -0.3, 0.6, 0.74));
      renderer
          .get("GetActors")
          .get("GetLastActor")
          .get("GetProperty")
          .set("LightingOn")
          .set("SetAmbient", 0.62)
          .set("SetDiffuse", 0.38);
    }
    if (picture.edges() && dimension > 1) {
      // Each cell has its own points, so its outline is a boundary.
      Vtk edges =
          plane != null
              ? cut(skins, plane)
              : surface
                  .into("FeatureEdges")
                  .set("SetFeatureEdges", outside)
                  .set("NonManifoldEdgesOff")
                  .set("ColoringOff");
      show(edges, 1).set("ScalarVisibilityOff");
    }
    if (picture.contours() > 0 && dimension > 1) {
      if (!ofPoints || values(surface).number("GetNumberOfComponents") > 1) {
        throw new InputException(
            "--contours needs a scalar field with values at points, such as u. Leave it out for "
                + Text.excerpt(picture.field())
                + ".");
      }
      double step = (ends[1] - ends[0]) / (picture.contours() + 1);
      show(
              surface
                  .into("ContourFilter")
                  .set("SetInputArrayToProcess", 0, 0, 0, 0, picture.field())
                  .set("GenerateValues", picture.contours(), ends[0] + step, ends[1] - step),
              1.5)
          .set("ScalarVisibilityOff");
    }
    boolean behind = picture.viewpoint() == Rendering.Viewpoint.BEHIND;
    int height =
        outside
            ? Camera.oblique(renderer, grid.numbers("GetBounds"), behind, picture.width())
            : Camera.frame(
                renderer,
                graph != null ? graph : ViewPlane.ofSurface(surface.get("GetOutput")),
                picture.width());
    Vtk window = SceneAnnotations.window(renderer, picture, colours, title, height).set("Render");
    Optional<SceneDepth> depth =
        outside && !ofGroups ? Optional.of(SceneDepth.read(window, renderer)) : Optional.empty();
    if (depth.isPresent()) {
      depth.get().drawEdges(Path.of(png).resolveSibling("edges.png"));
    }
    hotSpot
        .filter(spot -> ofU && dimension > 1 && (plane == null || !picture.slice().contains("=")))
        .ifPresent(
            spot ->
                SceneAnnotations.mark(
                    renderer,
                    spot,
                    depth.filter(seen -> seen.hides(spot.at())).isPresent(),
                    picture.width()));
    window.set("Render");
    Vtk.create("WindowToImageFilter")
        .set("SetInput", window)
        .into("PNGWriter")
        .set("SetFileName", png)
        .set("Write");
  }

  private Vtk values(Vtk filter) {
    return filter
        .get("GetOutput")
        .get(ofPoints ? "GetPointData" : "GetCellData")
        .get("GetArray", picture.field());
  }

  private static Vtk cut(Vtk source, Vtk plane) {
    return source.into("Cutter").set("SetCutFunction", plane).set("Update");
  }

  /** The plane that was asked for, or else that through the hot spot which cuts the most cells. */
  private Vtk plane() {
    String[] asked = picture.slice().split("=", 2);
    double[] box = grid.numbers("GetBounds");
    Optional<HotSpot> through = hotSpot.filter(any -> asked.length == 1);
    Optional<double[]> inside = through.map(spot -> spot.towards(cellCentre(spot.at())));
    Vtk best = null;
    double most = 0;
    for (int axis = 2; axis >= 0; axis--) {
      String name = "xyz".substring(axis, axis + 1);
      double position =
          asked.length > 1
              ? Double.parseDouble(asked[1])
              : through.isPresent()
                  ? through.get().at()[axis]
                  : (box[2 * axis] + box[2 * axis + 1]) / 2;
      // Shift the plane slightly, since one along cell faces would cut both sides or neither.
      double aside =
          inside.isPresent()
              ? inside.get()[axis]
              : position
                  + Math.copySign(
                      1e-6 * (box[2 * axis + 1] - box[2 * axis]),
                      box[2 * axis] + box[2 * axis + 1] - 2 * position);
      double[] normal = Points.identity(3)[axis];
      Vtk plane =
          Vtk.create("Plane")
              .set("SetOrigin", aside, aside, aside)
              .set("SetNormal", (Object) normal);
      double pieces =
          asked[0].isEmpty() || asked[0].equals(name)
              ? cut(reader, plane).get("GetOutput").number("GetNumberOfCells")
              : 0;
      if (pieces > 1.2 * most) {
        most = pieces;
        best = plane;
        title =
            picture.label()
                + " at "
                + name
                + " = "
                + (Ticks.coordinate(position, box[2 * axis + 1] - box[2 * axis])
                        + " "
                        + picture.length())
                    .strip();
      }
    }
    if (best == null) {
      throw new InputException(
          "the slice misses the mesh, which lies between %s and %s. Choose another with --slice."
              .formatted(Text.point(box[0], box[2], box[4]), Text.point(box[1], box[3], box[5])));
    }
    return best;
  }

  /** The mean of the points of the cell that has the point nearest to a place. */
  private double[] cellCentre(double[] place) {
    Vtk cells = Vtk.create("IdList");
    grid.set("GetPointCells", (int) grid.number("FindPoint", (Object) place), cells);
    Vtk points = grid.get("GetCell", (int) cells.number("GetId", 0)).get("GetPoints");
    return Points.mean(
        Points.transpose(
            IntStream.range(0, (int) points.number("GetNumberOfPoints"))
                .mapToObj(i -> points.numbers("GetPoint", i))
                .toArray(double[][]::new)));
  }

  private ViewPlane graphPlane() {
    double[] u = grid.get("GetPointData").get("GetScalars").numbers("GetRange");
    return ViewPlane.ofGraph(grid, Ticks.over(u[0], u[1], 1));
  }

  /** Displaces a 1D mesh by u, which gives the graph of u. */
  private Vtk graph(ViewPlane viewPlane) {
    // VTK 9.1's surface filter crashes on Lagrange curves.
    Vtk line =
        reader
            .into("TessellatorFilter")
            .set("SetMergePoints", 0)
            .set("SetMaximumNumberOfSubdivisions", 4)
            .set("SetFieldCriterion", 0, 1e-30)
            .into("DataSetSurfaceFilter");
    return line.into("WarpScalar")
        .set("UseNormalOn")
        .set("SetNormal", (Object) viewPlane.plane().axes()[1])
        .set("SetScaleFactor", viewPlane.lift())
        .set("Update");
  }

  /** Adds a filter's output to the scene, and returns its mapper. */
  private Vtk show(Vtk filter, double lineWidth) {
    Vtk mapper = filter.into("PolyDataMapper").set("SetResolveCoincidentTopologyToPolygonOffset");
    Vtk actor = Vtk.create("Actor").set("SetMapper", mapper);
    double grey = lineWidth > 1 ? 1 : 0.1;
    actor
        .get("GetProperty")
        .set("LightingOff")
        .set("SetColor", grey, grey, grey)
        .set("SetLineWidth", (float) lineWidth);
    renderer.set("AddActor", actor);
    return mapper;
  }

  private Vtk colours(double[] range) {
    Ticks scale = Ticks.over(range[0], range[1], 1);
    Vtk table =
        Vtk.create("LookupTable")
            .set("SetNumberOfTableValues", 256)
            .set("SetTableRange", scale.low(), scale.high())
            .set("SetVectorModeToMagnitude");
    for (int i = 0; i < 256; i++) {
      // Neighbouring polytopes have neighbouring numbers, so their colours are shuffled.
      float[] rgb =
          Colours.at((picture.field().equals("polytope") ? i * 97 % 256 : i) / 255.0)
              .getRGBColorComponents(null);
      table.set("SetTableValue", i, rgb[0], rgb[1], rgb[2], 1.0);
    }
    return table;
  }
}
