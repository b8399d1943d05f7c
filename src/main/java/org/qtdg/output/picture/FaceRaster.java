package org.qtdg.output.picture;

import static java.util.Objects.requireNonNull;

import java.awt.geom.Point2D;
import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qtdg.geometry.Points;

/** Which face of the geometry is seen at each pixel of one view, by a z-buffer. */
final class FaceRaster {
  /**
   * A segment or a triangle of a face.
   *
   * @param corners as {@code [axis][corner]}, with three axes
   * @param number that of the face, or 0 if it has none
   * @param colour that of its region, as RGB
   */
  record Piece(double[][] corners, int number, int colour) {}

  /**
   * The place for a face's number.
   *
   * @param room how many pixels it is from the edge of what is seen of the face
   * @param seen the share of the face that is not hidden
   */
  record Anchor(int number, int x, int y, int room, double seen) {}

  private final int width;
  private final int height;
  private final @Nullable Piece[] seen;
  private final double[] nearness;
  private final double[] light;

  /** The pixels that each face would cover if nothing hid it. */
  private final Map<Integer, Integer> covered = new HashMap<>();

  /** The projection gives pixels right, pixels down and the height above the page. */
  FaceRaster(List<Piece> pieces, UnaryOperator<double[][]> projection, int width, int height) {
    this.width = width;
    this.height = height;
    seen = new Piece[width * height];
    nearness = new double[seen.length];
    light = new double[seen.length];
    Arrays.fill(nearness, Double.NEGATIVE_INFINITY);
    for (Piece piece : pieces) {
      double[][] corners = projection.apply(piece.corners);
      if (corners[0].length == 2) {
        segment(piece, corners);
      } else {
        triangle(piece, corners);
      }
    }
  }

  /** A line three pixels thick, whose middle is nearest so that it is not overdrawn. */
  private void segment(Piece piece, double[][] ends) {
    int steps = 1 + (int) Points.diameter(ends);
    for (int step = 0; step <= steps; step++) {
      double[] weights = {1 - (double) step / steps, (double) step / steps};
      for (int k = 0; k < 9; k++) {
        int x = (int) Points.dot(ends[0], weights) + k % 3 - 1;
        int y = (int) Points.dot(ends[1], weights) + k / 3 - 1;
        plot(piece, x, y, k == 4 ? 1 : 0, 1);
      }
    }
  }

  private void triangle(Piece piece, double[][] corners) {
    double[] first = Points.column(corners, 0);
    double[] a = Points.plus(Points.column(corners, 1), -1, first);
    double[] b = Points.plus(Points.column(corners, 2), -1, first);
    double[] normal = {
      a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]
    };
    double lit =
        0.62
            + 0.38
                * Math.abs(Points.dot(normal, new double[] {-0.3, -0.6, 0.74}))
                / Math.sqrt(Points.dot(normal, normal));
    double[][] box = Points.bounds(corners);
    for (int y = (int) box[0][1]; y < box[1][1]; y++) {
      for (int x = (int) box[0][0]; x < box[1][0]; x++) {
        double right = x + 0.5 - first[0];
        double down = y + 0.5 - first[1];
        double s = (right * b[1] - down * b[0]) / normal[2];
        double t = (down * a[0] - right * a[1]) / normal[2];
        if (s >= -1e-9 && t >= -1e-9 && s + t <= 1 + 1e-9) {
          plot(piece, x, y, first[2] + s * a[2] + t * b[2], lit);
        }
      }
    }
    // A face that falls between the pixels gets one too.
    if (!covered.containsKey(piece.number)) {
      double[] middle = Points.mean(corners);
      plot(piece, (int) middle[0], (int) middle[1], middle[2], lit);
    }
  }

  private void plot(Piece piece, int x, int y, double near, double lit) {
    covered.merge(piece.number, 1, Integer::sum);
    int i = y * width + x;
    if (near > nearness[i]) {
      nearness[i] = near;
      light[i] = lit;
      seen[i] = piece;
    }
  }

  /** The number of the face at a pixel, or -1 beside the part. */
  private int number(int i) {
    Piece piece = seen[i];
    return piece == null ? -1 : piece.number;
  }

  boolean isEmptyAt(int x, int y) {
    return seen[y * width + x] == null;
  }

  /**
   * For each numbered face that is seen, its pixel farthest from its edges, and nearest its middle.
   */
  List<Anchor> anchors() {
    int[] room = new int[seen.length];
    // Two sweeps give the distance in the maximum norm.
    for (int sweep : new int[] {1, -1}) {
      for (int k = width + 1; k < seen.length - width - 1; k++) {
        int i = sweep > 0 ? k : seen.length - 1 - k;
        int least = sweep > 0 ? Integer.MAX_VALUE : room[i];
        for (int step = 0; seen[i] != null && step < 4; step++) {
          int j = i - sweep * (step == 3 ? 1 : width - 1 + step);
          least = Math.min(least, number(j) == number(i) ? room[j] + 1 : 1);
        }
        room[i] = seen[i] == null ? 0 : least;
      }
    }
    Map<Integer, List<Integer>> pixels =
        IntStream.range(0, seen.length)
            .filter(i -> number(i) > 0)
            .boxed()
            .collect(Collectors.groupingBy(this::number, TreeMap::new, Collectors.toList()));
    List<Anchor> anchors = new ArrayList<>();
    pixels.forEach(
        (number, own) -> {
          double x = own.stream().mapToInt(i -> i % width).average().orElseThrow();
          double y = own.stream().mapToInt(i -> i / width).average().orElseThrow();
          int best =
              Collections.min(
                  own,
                  Comparator.comparingInt((Integer i) -> -room[i])
                      .thenComparingDouble(
                          i -> Point2D.distanceSq(i % width, Math.floorDiv(i, width), x, y)));
          anchors.add(
              new Anchor(
                  number,
                  best % width,
                  best / width,
                  room[best],
                  (double) own.size() / requireNonNull(covered.get(number))));
        });
    return anchors;
  }

  /** The faces in their colours with dark edges, or with {@code faint} as a pale backdrop. */
  BufferedImage image(boolean faint) {
    BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_INT_ARGB);
    for (int i = width; i < seen.length; i++) {
      Piece piece = seen[i];
      boolean edge = number(i) != number(i - 1) || number(i) != number(i - width);
      if (edge || piece != null) {
        int argb = faint ? 0x30 : 0xff;
        for (int shift = 16; shift >= 0; shift -= 8) {
          int own =
              piece == null || edge
                  ? 0x20
                  : (int) (light[i] * (faint ? 0xe0 : (piece.colour >> shift) & 255));
          argb = (argb << 8) | own;
        }
        image.setRGB(i % width, i / width, argb);
      }
    }
    return image;
  }
}
