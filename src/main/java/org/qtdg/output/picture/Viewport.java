package org.qtdg.output.picture;

import java.util.Arrays;
import java.util.List;
import org.qtdg.geometry.Points;
import org.qtdg.linalg.Vectors;

/**
 * A parallel projection of a box in the mesh's own coordinates onto a picture.
 *
 * @param rows the matrix that, with the shift, gives pixels right, pixels down and height above the
 *     page
 * @param axes the coordinate axes that are visible
 */
record Viewport(
    double[][] box,
    double[][] rows,
    double[] shift,
    List<Integer> axes,
    double width,
    double height) {
  private static final double WIDEST = 620;
  private static final double TALLEST = 440;

  /** A head-on view, with one axis to the right and one up. A very thin box is stretched. */
  static Viewport flat(double[][] box, int right, int up) {
    double[] extent = Points.plus(box[1], -1, box[0]);
    double aspect = aspect(extent[right], extent[up]);
    double width = Math.min(WIDEST, TALLEST * aspect);
    return flat(box, right, up, width, width / aspect);
  }

  /** The width over the height at which a rectangle is shown. */
  static double aspect(double wide, double tall) {
    return Math.max(1 / 6.0, Math.min(12, wide / tall));
  }

  static Viewport flat(double[][] box, int right, int up, double width, double height) {
    double[] extent = Points.plus(box[1], -1, box[0]);
    double[][] rows = Points.zeros(3, extent.length);
    rows[0][right] = width / extent[right];
    rows[1][up] = -height / extent[up];
    return of(box, rows, List.of(right, up));
  }

  /** A view of a solid from above and in front, or from the opposite side. z points up. */
  static Viewport oblique(double[][] box, boolean opposite) {
    double turn = Math.toRadians(opposite ? 122 : -58);
    double lift = Math.toRadians(opposite ? -28 : 28);
    double[][] rows = {
      {-Math.sin(turn), Math.cos(turn), 0},
      {Math.sin(lift) * Math.cos(turn), Math.sin(lift) * Math.sin(turn), -Math.cos(lift)},
      {Math.cos(lift) * Math.cos(turn), Math.cos(lift) * Math.sin(turn), Math.sin(lift)}
    };
    Viewport unit = of(box, rows, List.of(0, 1, 2));
    double scale = Math.min(WIDEST / unit.width, TALLEST / unit.height);
    return of(
        box,
        Arrays.stream(rows).map(row -> Vectors.scaled(scale, row)).toArray(double[][]::new),
        unit.axes);
  }

  private static Viewport of(double[][] box, double[][] rows, List<Integer> axes) {
    double[][] seen =
        Points.bounds(Points.transform(rows, new double[3], Points.transpose(corners(box))));
    return new Viewport(
        box,
        rows,
        Vectors.scaled(-1, seen[0]),
        axes,
        seen[1][0] - seen[0][0],
        seen[1][1] - seen[0][1]);
  }

  static double[][] corners(double[][] box) {
    double[][] corners = new double[1 << box[0].length][box[0].length];
    for (int c = 0; c < corners.length; c++) {
      for (int k = 0; k < box[0].length; k++) {
        corners[c][k] = box[(c >> k) & 1][k];
      }
    }
    return corners;
  }

  double[] at(double[] own) {
    return new double[] {
      Points.dot(rows[0], own) + shift[0],
      Points.dot(rows[1], own) + shift[1],
      Points.dot(rows[2], own) + shift[2]
    };
  }
}
