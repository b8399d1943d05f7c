package org.qtdg.output.picture;

import java.awt.AWTError;
import java.awt.Color;
import java.awt.Font;
import java.awt.FontMetrics;
import java.awt.Graphics2D;
import java.awt.Point;
import java.awt.Polygon;
import java.awt.Rectangle;
import java.awt.RenderingHints;
import java.awt.geom.Line2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.qtdg.base.InputException;
import org.qtdg.base.InstallationException;
import org.qtdg.base.Text;
import org.qtdg.geometry.Points;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.Cell;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Group;
import org.qtdg.mesh.Mesh;
import org.qtdg.mesh.reference.Shape;

/**
 * Draws the outer faces of the geometry with their numbers, in as many views as it takes to show
 * each. Those that the part hides from all sides are drawn alone, over a faint picture of it.
 */
public final class FaceAtlas {
  /**
   * The turn and the lift of each view, in degrees. They lie about as the corners of a tetrahedron
   * do, so that each direction faces one of them. The first is that of the other pictures.
   */
  private static final int[][] VIEWS = {{-58, 28}, {148, -28}, {122, 40}, {-32, -40}};

  private final Mesh mesh;
  private final List<String> regions;
  private final List<FaceRaster.Piece> pieces = new ArrayList<>();
  private final Set<Integer> missing = new HashSet<>();
  private final int columns;
  private final Rectangle page;
  private final Font font;
  private final List<BufferedImage> panels = new ArrayList<>();

  private FaceAtlas(Mesh mesh, int width) {
    this.mesh = mesh;
    columns = mesh.dimension() - 1;
    page = new Rectangle(width / columns, width / columns * (columns + 1) / 4);
    font = new Font(Font.SANS_SERIF, Font.BOLD, Math.max(9, width / 100));
    regions = mesh.regions().stream().map(FaceAtlas::name).distinct().toList();
    Map<Shape, Tessellation> tessellations = new EnumMap<>(Shape.class);
    for (Face face : mesh.outlineFaces()) {
      int number = face.label().entity();
      missing.add(number);
      for (double[][] own : GroupsFile.pieces(face, tessellations)) {
        double[][] corners = Arrays.copyOf(own, 3);
        corners[2] = own.length == 3 ? own[2] : new double[2];
        pieces.add(new FaceRaster.Piece(corners, number, colour(face)));
      }
    }
    missing.remove(0);
  }

  /** Writes the picture of a 2D or 3D mesh as a PNG, and returns the numbers that it shows. */
  public static Set<Integer> write(Mesh mesh, int width, Path png) throws IOException {
    try {
      FaceAtlas atlas = new FaceAtlas(mesh, width);
      if (atlas.missing.isEmpty()) {
        throw new InputException(
            mesh.name()
                + " does not say which faces of a geometry its cells lie on, so they have no numbers. Give the geometry, or a .msh that Gmsh saved with Mesh.SaveAll = 1.");
      }
      Set<Integer> shown = atlas.addViews();
      ImageIO.write(atlas.sheet(), "png", png.toFile());
      return shown;
    } catch (LinkageError | InternalError | AWTError e) {
      throw new InstallationException(
          "Java cannot draw text ("
              + e.getMessage()
              + "). It needs a full runtime and a font (Debian and Ubuntu: apt install default-jre fonts-dejavu-core).");
    }
  }

  private static String name(List<Group> groups) {
    return String.join(" and ", Group.names(groups));
  }

  private int colour(Face face) {
    return colour(regions.indexOf(name(mesh.groups(face.cell()))));
  }

  /** A region's colour, made pale so that edges and numbers stand out on it. */
  private int colour(int region) {
    return (Colours.ofGroup(regions, region) >> 1 & 0x7f7f7f) + 0x808080;
  }

  private Set<Integer> addViews() {
    Set<Integer> shown = new TreeSet<>();
    int whole = mesh.dimension() == 2 ? 1 : VIEWS.length;
    // Two idle rounds of the views mean that the page is too small for a number.
    for (int k = 0, idle = 0; !missing.isEmpty() && idle <= 2 * VIEWS.length; k++) {
      List<Integer> numbers = addView(VIEWS[k % VIEWS.length], k >= whole, idle >= VIEWS.length);
      shown.addAll(numbers);
      idle = numbers.isEmpty() ? idle + 1 : 0;
    }
    if (!missing.isEmpty()) {
      throw new InputException(
          "the picture is too small for the number of face "
              + Collections.min(missing)
              + ". Raise --width.");
    }
    return shown;
  }

  /**
   * Adds a view, unless it would show no new number.
   *
   * @param alone whether only the faces that still lack a number are drawn
   * @param anyGlimpse whether a sliver of a face will do
   */
  private List<Integer> addView(int[] view, boolean alone, boolean anyGlimpse) {
    double[][] axes =
        mesh.dimension() == 2 ? new double[][] {{1, 0, 0}, {0, -1, 0}, {0, 0, 1}} : axes(view);
    UnaryOperator<double[][]> projection = projection(axes);
    List<FaceRaster.Piece> drawn =
        pieces.stream().filter(piece -> !alone || missing.contains(piece.number())).toList();
    FaceRaster raster = new FaceRaster(drawn, projection, page.width, page.height);
    BufferedImage panel = new BufferedImage(page.width, page.height, BufferedImage.TYPE_INT_ARGB);
    Graphics2D pen = pen(panel);
    // A mere glimpse of a face would not tell which it is.
    Predicate<FaceRaster.Anchor> isClear =
        anchor ->
            anyGlimpse
                || anchor.room() > 2
                || mesh.dimension() == 2
                || ((alone || anchor.room() > 1) && anchor.seen() > 0.4);
    FaceLabels labels =
        new FaceLabels(
            pen,
            raster,
            new Rectangle(0, 2 * font.getSize(), page.width, page.height - 2 * font.getSize()),
            raster.anchors().stream()
                .filter(
                    anchor ->
                        missing.contains(anchor.number())
                            ? isClear.test(anchor)
                            : FaceLabels.fits(anchor, pen))
                .toList());
    if (!missing.removeAll(labels.numbers())) {
      return List.of();
    }
    if (mesh.dimension() == 2) {
      fillCells(pen, projection);
    }
    if (alone) {
      pen.drawImage(
          new FaceRaster(pieces, projection, page.width, page.height).image(true), 0, 0, null);
    }
    pen.drawImage(raster.image(false), 0, 0, null);
    if (mesh.dimension() == 2) {
      markEnds(pen, projection, drawn);
    }
    pen.setColor(Color.DARK_GRAY);
    pen.drawString(
        (alone ? "Hidden or small faces alone" : "The outer faces")
            + (mesh.dimension() == 2 ? "" : view[1] > 0 ? ", from above" : ", from below"),
        font.getSize(),
        1.4f * font.getSize());
    drawAxes(pen, axes);
    labels.draw();
    panels.add(panel);
    return labels.numbers();
  }

  /** The directions to the right, down and towards the eye. */
  private static double[][] axes(int[] view) {
    double turn = Math.toRadians(view[0]);
    double lift = Math.toRadians(view[1]);
    return new double[][] {
      {-Math.sin(turn), Math.cos(turn), 0},
      {Math.sin(lift) * Math.cos(turn), Math.sin(lift) * Math.sin(turn), -Math.cos(lift)},
      {Math.cos(lift) * Math.cos(turn), Math.cos(lift) * Math.sin(turn), Math.sin(lift)}
    };
  }

  /** The projection along these axes that fits the part on the page, with a margin for numbers. */
  private UnaryOperator<double[][]> projection(double[][] axes) {
    double[][] box =
        Points.bounds(
            Points.transform(
                axes,
                new double[3],
                Points.join(pieces.stream().map(FaceRaster.Piece::corners).toList())));
    int margin = Math.min(7 * font.getSize(), page.height / 2);
    double scale =
        Math.min(
            (page.width - margin) / (box[1][0] - box[0][0]),
            (page.height - margin) / (box[1][1] - box[0][1]));
    double[][] rows =
        Arrays.stream(axes).map(row -> Vectors.scaled(scale, row)).toArray(double[][]::new);
    double[] shift =
        Points.plus(
            new double[] {page.getCenterX(), page.getCenterY(), 0},
            -scale / 2,
            Points.plus(box[0], 1, box[1]));
    return x -> Points.transform(rows, shift, x);
  }

  /** Fills each region of a plane mesh, as a fan from the centre of each element to its faces. */
  private void fillCells(Graphics2D pen, UnaryOperator<double[][]> projection) {
    pen.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_OFF);
    for (Cell cell : mesh.cells()) {
      for (Face face : cell.faces()) {
        double[][] fan =
            Points.join(
                List.of(
                    Points.single(face.element().centre()),
                    Points.transpose(BoundaryPicture.trace(face))));
        double[][] x = projection.apply(new double[][] {fan[0], fan[1], new double[fan[0].length]});
        Polygon polygon = new Polygon();
        IntStream.range(0, x[0].length)
            .forEach(i -> polygon.addPoint((int) x[0][i], (int) x[1][i]));
        pen.setColor(new Color(colour(face)));
        pen.fill(polygon);
        pen.draw(polygon);
      }
    }
    pen.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
  }

  /**
   * Puts a dot at the ends of each curve, which are the points that just one of its segments has.
   */
  private static void markEnds(
      Graphics2D pen, UnaryOperator<double[][]> projection, List<FaceRaster.Piece> segments) {
    Set<List<Long>> ends = new HashSet<>();
    for (FaceRaster.Piece segment : segments) {
      for (double[] at : Points.transpose(projection.apply(segment.corners()))) {
        // The offset keeps the round places, where vertices often lie, away from ties.
        List<Long> end =
            List.of((long) segment.number(), Math.round(at[0] + 0.123), Math.round(at[1] + 0.123));
        if (!ends.add(end)) {
          ends.remove(end);
        }
      }
    }
    pen.setColor(Color.BLACK);
    ends.forEach(end -> pen.fillOval(end.get(1).intValue() - 5, end.get(2).intValue() - 5, 10, 10));
  }

  /** Shows in a corner which way the user's axes point. */
  private void drawAxes(Graphics2D pen, double[][] axes) {
    int size = font.getSize();
    double[] origin = {3.0 * size, page.height - 3.0 * size};
    for (int k = 0; k < 3; k++) {
      double[] own = Arrays.copyOf(Points.column(mesh.embedding().axes(), k), 3);
      double[] along = {size * Points.dot(axes[0], own), size * Points.dot(axes[1], own)};
      if (Math.hypot(along[0], along[1]) > 1) {
        double[] tip = Points.plus(origin, 1.8, along);
        double[] text = Points.plus(origin, 2.5, along);
        pen.draw(new Line2D.Double(origin[0], origin[1], tip[0], tip[1]));
        pen.drawString(
            "xyz".substring(k, k + 1), (int) text[0] - size / 3, (int) text[1] + size / 3);
      }
    }
  }

  /** The views in rows, with a legend of the regions below. */
  private BufferedImage sheet() {
    int size = font.getSize();
    int width = columns * page.width;
    FontMetrics metrics = pen(panels.get(0)).getFontMetrics();
    Map<Integer, Point> legend = new LinkedHashMap<>();
    Point next = new Point(size, page.height * ((panels.size() + columns - 1) / columns) + size);
    for (int k = 0; k < regions.size(); k++) {
      int length = metrics.stringWidth(Text.printable(regions.get(k))) + 3 * size;
      if (next.x > size && next.x + length > width) {
        next.move(size, next.y + 2 * size);
      }
      if (!regions.get(k).isEmpty()) {
        legend.put(k, next.getLocation());
        next.translate(length, 0);
      }
    }
    BufferedImage sheet = new BufferedImage(width, next.y + 2 * size, BufferedImage.TYPE_INT_RGB);
    Graphics2D pen = pen(sheet);
    pen.setColor(Color.WHITE);
    pen.fillRect(0, 0, sheet.getWidth(), sheet.getHeight());
    for (int k = 0; k < panels.size(); k++) {
      pen.drawImage(panels.get(k), k % columns * page.width, k / columns * page.height, null);
    }
    legend.forEach(
        (region, at) -> {
          pen.setColor(new Color(colour(region)));
          pen.fillRect(at.x, at.y, size, size);
          pen.setColor(Color.BLACK);
          pen.drawString(Text.printable(regions.get(region)), at.x + 3 * size / 2, at.y + size - 2);
        });
    return sheet;
  }

  private Graphics2D pen(BufferedImage image) {
    Graphics2D pen = image.createGraphics();
    pen.setFont(font);
    pen.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    return pen;
  }
}
