package org.qtdg.output.picture;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.qtdg.base.Workers;
import org.qtdg.dg.Solution;
import org.qtdg.geometry.Points;
import org.qtdg.mesh.Element;
import org.qtdg.mesh.Mesh;
import org.qtdg.mesh.PointLocator;
import org.qtdg.problem.Material;

/**
 * The solution on a plane, with contours and streamlines: a 2D mesh itself, or a cut through the
 * hot spot of a 3D one.
 */
public final class SectionImage {
  /** The samples of u, about one for each pixel of the picture, and the fewer of the velocity. */
  private static final int PIXELS = 200_000;

  private static final int FLOW_PIXELS = 30_000;

  /** An earlier frame of a film has half the resolution, which keeps the page to some megabytes. */
  private static final int FRAME_PIXELS = PIXELS / 4;

  /**
   * Nor has it contours of more pieces than this, which is some thirty times across the picture.
   */
  private static final int MOST_FRAME_SEGMENTS = 7000;

  /** Pixels over the plane through a point. */
  private record Grid(Viewport view, double[] through, int width, int height) {
    static Grid of(Viewport view, double[] through, int pixels) {
      double aspect = view.width() / view.height();
      return new Grid(
          view, through, (int) Math.sqrt(pixels * aspect), (int) Math.sqrt(pixels / aspect));
    }

    /** The middle of a pixel, in the mesh's own coordinates. */
    double[] centre(int row, int column) {
      int right = view.axes().get(0);
      int up = view.axes().get(1);
      double[][] box = view.box();
      double[] own = through.clone();
      own[right] = box[0][right] + (column + 0.5) / width * (box[1][right] - box[0][right]);
      own[up] = box[1][up] - (row + 0.5) / height * (box[1][up] - box[0][up]);
      return own;
    }

    Raster raster(double[] values) {
      double[][] rows = new double[height][];
      Arrays.setAll(rows, i -> Arrays.copyOfRange(values, i * width, (i + 1) * width));
      return new Raster(rows, view.width(), view.height());
    }
  }

  private final Solution solution;
  private final Mesh mesh;
  private final PointLocator locator;
  private final Workers workers;
  private final double[][] box;
  private final Optional<HotSpot> hotSpot;

  /** A point of the plane, in the mesh's own coordinates. */
  private final double[] through;

  private final Raster last;

  /** The axis normal to the plane, which is 2 in a 2D mesh. */
  private final int across;

  /** Without a hot spot, the cut goes through the middle. */
  public SectionImage(Solution solution, Optional<HotSpot> hotSpot, Workers workers) {
    this.solution = solution;
    this.workers = workers;
    mesh = solution.mesh();
    locator = new PointLocator(mesh);
    box = mesh.ownBounds();
    this.hotSpot = hotSpot.map(spot -> spot.in(mesh));
    through =
        hotSpot
            .map(
                spot ->
                    spot.in(mesh)
                        .towards(
                            locator.cellsAt(spot.at()).stream()
                                .findFirst()
                                .map(cell -> mesh.cell(cell).centre())
                                .orElse(middle(box))))
            .orElse(middle(box));
    across =
        mesh.dimension() == 2
            ? 2
            : Stream.of(2, 1, 0)
                .max(Comparator.comparingDouble(axis -> spread(u(view(axis), 1000).rows())))
                .orElseThrow();
    last = u(view(across), PIXELS);
  }

  /** The ticks with no contour at a level on which part of this section rests. */
  public Ticks sparing(Ticks scale) {
    return scale.sparing(last.rows());
  }

  /** The total deviation of u from its mean. The section where it is greatest is drawn. */
  private static double spread(double[][] rows) {
    double[] values =
        Arrays.stream(rows).flatMapToDouble(Arrays::stream).filter(Double::isFinite).toArray();
    double mean = Arrays.stream(values).average().orElse(0);
    return Arrays.stream(values).map(value -> Math.abs(value - mean)).sum();
  }

  private Viewport view(int normal) {
    return Viewport.flat(box, normal == 0 ? 1 : 0, normal == 2 ? 1 : 2);
  }

  private Raster u(Viewport view, int pixels) {
    return sample(view, pixels, 1, solution::values).get(0);
  }

  /** A raster for each component of a function of a cell and a point in it. */
  private List<Raster> sample(
      Viewport view,
      int pixels,
      int components,
      BiFunction<Integer, double[][], double[]> function) {
    Grid grid = Grid.of(view, through, pixels);
    double[][][] values = new double[components][grid.height][grid.width];
    workers.forEach(
        grid.height,
        i -> {
          for (int j = 0; j < grid.width; j++) {
            double[] own = grid.centre(i, j);
            List<Integer> cells =
                locator.cellsAt(Points.column(mesh.embedding().toUser(Points.single(own)), 0));
            double[] found =
                cells.isEmpty() ? null : function.apply(cells.get(0), Points.single(own));
            for (int k = 0; k < components; k++) {
              values[k][i][j] = found == null ? Double.NaN : found[k];
            }
          }
        });
    return Arrays.stream(values)
        .map(rows -> new Raster(rows, view.width(), view.height()))
        .toList();
  }

  private static double[] middle(double[][] box) {
    return Points.plus(box[0], 0.5, Points.plus(box[1], -1, box[0]));
  }

  /** The plane of a 3D section as text, such as {@code z = 0.5}. */
  public String plane() {
    double at =
        mesh.embedding().origin()[across] + hotSpot.map(HotSpot::at).orElse(through)[across];
    return "xyz".charAt(across) + " = " + Ticks.coordinate(at, box[1][across] - box[0][across]);
  }

  /** The points, row after row, at which an earlier frame samples a 2D mesh. */
  static double[][] framePixels(Mesh mesh) {
    Grid grid = Grid.of(Viewport.flat(mesh.ownBounds(), 0, 1), new double[2], FRAME_PIXELS);
    double[][] points = new double[grid.height * grid.width][];
    Arrays.setAll(points, i -> grid.centre(i / grid.width, i % grid.width));
    return points;
  }

  public String svg(Ticks scale, String label, boolean streamlines) {
    return svg(scale, label, streamlines, List.of());
  }

  /** The solution as the last of some frames. The earlier ones are at {@link #framePixels}. */
  String svg(Ticks scale, String label, boolean streamlines, List<Snapshot> earlier) {
    Viewport view = view(across);
    SvgCanvas canvas = new SvgCanvas(view, mesh.embedding());
    for (Snapshot frame : earlier) {
      Raster u = Grid.of(view, through, FRAME_PIXELS).raster(frame.values());
      canvas.frame(false, () -> draw(u, scale, MOST_FRAME_SEGMENTS, canvas));
    }
    canvas.frame(true, () -> draw(last, scale, Integer.MAX_VALUE, canvas));
    if (streamlines) {
      List<double[][]> lines = streamlines(view);
      canvas.lines(
          Stream.concat(lines.stream(), lines.stream().map(Streamlines::arrow)).toList(),
          "class='streamlines' stroke='white' stroke-opacity='0.8' stroke-width='0.9'");
    }
    if (mesh.dimension() == 2) {
      canvas.lines(BoundaryPicture.outline(mesh, view), "stroke='#333' stroke-width='1.4'");
    }
    canvas.colourBar(scale, label);
    hotSpot.ifPresent(spot -> canvas.hotSpot(view.at(spot.at()), spot.label(), false));
    return canvas.svg();
  }

  private static void draw(Raster u, Ticks scale, int mostSegments, SvgCanvas canvas) {
    canvas.image(u.coloured(scale));
    List<double[][]> contours =
        Arrays.stream(scale.sparing(u.rows()).contours())
            .boxed()
            .flatMap(level -> u.contour(level).stream())
            .toList();
    if (contours.size() <= mostSegments) {
      canvas.lines(contours, "class='contours' stroke='#111' stroke-width='0.7'");
    }
  }

  private List<double[][]> streamlines(Viewport view) {
    double scale = view.rows()[0][view.axes().get(0)];
    List<Raster> parts =
        sample(
            view,
            FLOW_PIXELS,
            3,
            (cell, x) -> {
              Element element = mesh.cell(cell).elements().get(0);
              Material material = solution.problem().material(cell);
              double[] beta = Points.column(material.unchecked(cell, x, element).velocity(), 0);
              return new double[] {
                Points.dot(view.rows()[0], beta),
                Points.dot(view.rows()[1], beta),
                scale * Math.sqrt(Points.dot(beta, beta))
              };
            });
    // A flow normal to the plane leaves only noise in it, so slow parts get no streamlines.
    double speed =
        Arrays.stream(parts.get(2).rows())
            .flatMapToDouble(Arrays::stream)
            .filter(Double::isFinite)
            .average()
            .orElse(0);
    return Streamlines.of(
        parts.get(0), parts.get(1), (mesh.dimension() == 2 ? 1e-6 : 1e-2) * speed);
  }
}
