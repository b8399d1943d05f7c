package org.qtdg.output.picture;

import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.qtdg.geometry.Embedding;

/** An SVG drawing with coordinate axes. Positions are in the pixels of its {@link Viewport}. */
final class SvgCanvas {
  private static final int LEFT = 84;
  private static final int TOP = 30;
  private static final int BOTTOM = 56;
  private static final int GAP = 44;
  private static final int CHARACTER_WIDTH = 7;

  /** Keeps text legible on any colour. */
  private static final String HALO =
      "stroke='white' stroke-width='3' stroke-linejoin='round' paint-order='stroke'";

  private final Viewport view;
  private final StringBuilder svg = new StringBuilder();
  private final List<Rectangle2D> labels = new ArrayList<>();
  private double width;
  private double height;

  SvgCanvas(Viewport view, Embedding embedding) {
    this.view = view;
    width = view.width() + GAP;
    height = view.height();
    view.axes().forEach(axis -> axis(axis, embedding));
  }

  /** Draws an axis with its ticks and name. */
  private void axis(int axis, Embedding embedding) {
    PictureAxis ruler = PictureAxis.of(view, axis, PictureAxis.origin(embedding, axis));
    lines(ruler.lines(), "stroke='#444'");
    String anchor = List.of("end", "middle", "start").get(1 + ruler.side());
    ruler
        .labels(PictureAxis.name(embedding, axis))
        .forEach((text, at) -> text(at, anchor, text, ""));
  }

  void text(double[] at, String anchor, String text, String attributes) {
    svg.append(Plot.text(at[0], at[1] + 4, "text-anchor='" + anchor + "' " + attributes, text));
  }

  /** Draws a name beside a point, and moves it down if it would overlap another. */
  void label(double[] at, String name, int rise) {
    double length = CHARACTER_WIDTH * name.length();
    boolean left = at[0] + length > view.width() && at[0] > view.width() / 2;
    Rectangle2D room =
        new Rectangle2D.Double(at[0] + (left ? -8 - length : 8), at[1] - rise, length, 12);
    for (int tries = 0; tries < 4 && labels.stream().anyMatch(room::intersects); tries++) {
      room.setRect(room.getX(), room.getY() + 12, length, 12);
    }
    labels.add(room);
    double[] anchor = {left ? room.getMaxX() : room.getX(), room.getY()};
    text(anchor, left ? "end" : "start", name, HALO);
  }

  /** Makes what is drawn one of the frames that the report's slider chooses from. */
  void frame(boolean shown, Runnable drawing) {
    svg.append(Plot.openFrame(shown));
    drawing.run();
    svg.append("</g>\n");
  }

  /** Draws a probe, which is hollow if the solid hides it. */
  void probe(double[] at, String name, boolean hidden) {
    mark(at, name, hidden, 0x000000);
  }

  void hotSpot(double[] at, String name, boolean hidden) {
    mark(at, name, hidden, HotSpot.RGB);
  }

  private void mark(double[] at, String name, boolean hidden, int rgb) {
    String colour = Colours.css(rgb);
    svg.append(
        Plot.format(
            "<circle cx='%.1f' cy='%.1f' r='4.5' fill='%s' stroke='%s' stroke-width='1.5'/>\n",
            at[0], at[1], hidden ? "none" : colour, hidden ? colour : "white"));
    label(at, hidden ? name + " (hidden)" : name, 11);
  }

  /** Draws polylines, each given as {@code [point][axis]}. */
  void lines(List<double[][]> lines, String attributes) {
    svg.append("<path fill='none' stroke-linecap='round' stroke-linejoin='round' ")
        .append(attributes)
        .append(" d='");
    for (double[][] line : lines) {
      for (int i = 0; i < line.length; i++) {
        svg.append(i == 0 ? 'M' : 'L')
            .append(Math.round(10 * line[i][0]) / 10.0)
            .append(' ')
            .append(Math.round(10 * line[i][1]) / 10.0);
      }
    }
    svg.append("'/>\n");
  }

  /** Fills the viewport with rows of ARGB pixels. */
  void image(int[][] pixels) {
    BufferedImage image =
        new BufferedImage(pixels[0].length, pixels.length, BufferedImage.TYPE_INT_ARGB);
    for (int i = 0; i < pixels.length; i++) {
      image.getRaster().setDataElements(0, i, pixels[i].length, 1, pixels[i]);
    }
    ByteArrayOutputStream png = new ByteArrayOutputStream();
    try (MemoryCacheImageOutputStream out = new MemoryCacheImageOutputStream(png)) {
      ImageIO.write(image, "png", out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    svg.append(
        Plot.format(
            "<image width='%.1f' height='%.1f' preserveAspectRatio='none' href='data:image/png;base64,%s'/>\n",
            view.width(), view.height(), Base64.getEncoder().encodeToString(png.toByteArray())));
  }

  void colourBar(Ticks scale, String title) {
    double x = view.width() + GAP;
    height = Math.max(height, 190);
    for (int k = 0; k < 100; k++) {
      int rgb = Colours.at((k + 0.5) / 100).getRGB();
      box(x, height * (99 - k) / 100, height / 100 + (k > 0 ? 1 : 0), rgb);
    }
    int letters = 0;
    for (double mark : scale.marks()) {
      double y = height * (1 - scale.share(mark));
      lines(List.<double[][]>of(new double[][] {{x + 16, y}, {x + 20, y}}), "stroke='#444'");
      text(new double[] {x + 23, y}, "start", Ticks.label(mark), "");
      letters = Math.max(letters, Ticks.label(mark).length());
    }
    width = x + 54 + CHARACTER_WIDTH * letters;
    double[] rotated = {-height / 2, width - 14};
    text(rotated, "middle", title, "font-size='14' transform='rotate(-90)'");
  }

  void legend(List<String> names) {
    for (int k = 0; k < names.size(); k++) {
      box(view.width() + GAP, 20 * k, 12, Colours.ofGroup(names, k));
      text(new double[] {view.width() + GAP + 22, 20 * k + 6}, "start", names.get(k), "");
      width = Math.max(width, view.width() + GAP + 30 + CHARACTER_WIDTH * names.get(k).length());
    }
    height = Math.max(height, 20 * names.size());
  }

  private void box(double x, double y, double tall, int rgb) {
    svg.append(
        Plot.format(
            "<rect x='%.1f' y='%.1f' width='16' height='%.1f' fill='%s'/>\n",
            x, y, tall, Colours.css(rgb)));
  }

  String svg() {
    return Plot.format(
        "<svg viewBox='%d %d %.0f %.0f' width='%3$.0f' font-family='sans-serif' font-size='12'>\n%s</svg>\n",
        -LEFT, -TOP, LEFT + width, TOP + Math.max(height + 12, view.height() + BOTTOM), svg);
  }
}
