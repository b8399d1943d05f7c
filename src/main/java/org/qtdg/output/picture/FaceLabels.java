package org.qtdg.output.picture;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.geom.Line2D;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes numbers on one view: on a face where there is room, and else beside it with a line. */
final class FaceLabels {
  /** A line is at most so many times the height of the text. */
  private static final int LONGEST = 7;

  private static final int DIRECTIONS = 16;
  private static final Color POINTER = new Color(0xc00000);

  private record Label(FaceRaster.Anchor anchor, Rectangle box) {
    Line2D line() {
      return new Line2D.Double(anchor.x(), anchor.y(), box.getCenterX(), box.getCenterY());
    }
  }

  private final Graphics2D pen;
  private final FaceRaster raster;
  private final Rectangle page;
  private final List<FaceRaster.Anchor> anchors;
  private final List<Label> labels = new ArrayList<>();

  /** Places as many of these as fit on the page. */
  FaceLabels(Graphics2D pen, FaceRaster raster, Rectangle page, List<FaceRaster.Anchor> anchors) {
    this.pen = pen;
    this.raster = raster;
    this.page = page;
    this.anchors = anchors;
    anchors.stream()
        .sorted(Comparator.comparingInt(anchor -> -anchor.room()))
        .forEach(
            anchor -> candidates(anchor).filter(this::isFree).findFirst().ifPresent(labels::add));
  }

  /** Whether a number can stand on its face. */
  static boolean fits(FaceRaster.Anchor anchor, Graphics2D pen) {
    return anchor.room() > 0.6 * pen.getFont().getSize();
  }

  List<Integer> numbers() {
    return labels.stream().map(label -> label.anchor.number()).toList();
  }

  /** The nearest come first, and those beside the part count as nearer than those on it. */
  private Stream<Label> candidates(FaceRaster.Anchor anchor) {
    Stream<Label> beside =
        IntStream.range(2 * DIRECTIONS, (LONGEST + 1) * DIRECTIONS)
            .mapToObj(k -> at(anchor, k / DIRECTIONS, 2 * Math.PI * k / DIRECTIONS))
            .filter(label -> page.contains(label.box))
            .sorted(
                Comparator.comparingDouble(
                    label ->
                        label.line().getP1().distance(label.line().getP2())
                            * (raster.isEmptyAt(
                                    (int) label.box.getCenterX(), (int) label.box.getCenterY())
                                ? 1
                                : 2.5)));
    return fits(anchor, pen) ? Stream.concat(Stream.of(at(anchor, 0, 0)), beside) : beside;
  }

  private Label at(FaceRaster.Anchor anchor, int lines, double angle) {
    int size = pen.getFont().getSize();
    int width = pen.getFontMetrics().stringWidth("" + anchor.number()) + size / 3;
    int x = (int) Math.round(anchor.x() + lines * size * Math.cos(angle));
    int y = (int) Math.round(anchor.y() + lines * size * Math.sin(angle));
    return new Label(anchor, new Rectangle(x - width / 2, y - size / 2 - 1, width, size + 2));
  }

  private boolean isFree(Label label) {
    Rectangle padded = new Rectangle(label.box);
    padded.grow(3, 3);
    return anchors.stream()
            .noneMatch(
                other -> !other.equals(label.anchor) && padded.contains(other.x(), other.y()))
        && labels.stream()
            .noneMatch(
                other ->
                    other.box.intersects(padded)
                        || other.line().intersects(padded)
                        || label.line().intersects(other.box));
  }

  void draw() {
    for (Label label : labels) {
      Rectangle box = label.box;
      boolean beside = !box.contains(label.anchor.x(), label.anchor.y());
      pen.setColor(POINTER);
      if (beside) {
        pen.draw(label.line());
        pen.fillOval(label.anchor.x() - 2, label.anchor.y() - 2, 5, 5);
      }
      pen.setColor(Color.WHITE);
      pen.fill(box);
      pen.setColor(beside ? POINTER : Color.BLACK);
      int size = pen.getFont().getSize();
      pen.drawString("" + label.anchor.number(), box.x + size / 6, box.y + size - size / 9);
    }
  }
}
