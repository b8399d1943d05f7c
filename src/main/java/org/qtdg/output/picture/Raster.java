package org.qtdg.output.picture;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A grid of values at pixel centres, in rows from the top, with NaN outside the mesh. */
record Raster(double[][] rows, double width, double height) {
  /** The bilinear interpolant at a point. */
  double at(double x, double y) {
    if (!(x >= 0 && x <= width && y >= 0 && y <= height)) {
      return Double.NaN;
    }
    double across = x / width * rows[0].length - 0.5;
    double down = y / height * rows.length - 0.5;
    int j = (int) Math.max(0, Math.min(rows[0].length - 2, across));
    int i = (int) Math.max(0, Math.min(rows.length - 2, down));
    double s = across - j;
    return (i + 1 - down) * ((1 - s) * rows[i][j] + s * rows[i][j + 1])
        + (down - i) * ((1 - s) * rows[i + 1][j] + s * rows[i + 1][j + 1]);
  }

  /** The segments of the contour at this level, by marching squares. */
  List<double[][]> contour(double level) {
    int[] down = {0, 0, 1, 1, 0};
    int[] across = {0, 1, 1, 0, 0};
    List<double[][]> segments = new ArrayList<>();
    List<double[]> ends = new ArrayList<>();
    for (int i = 0; i + 1 < rows.length; i++) {
      for (int j = 0; j + 1 < rows[i].length; j++) {
        ends.clear();
        for (int k = 0; k < 4; k++) {
          double a = rows[i + down[k]][j + across[k]];
          double b = rows[i + down[k + 1]][j + across[k + 1]];
          if ((a < level && b >= level) || (a >= level && b < level)) {
            double t = (level - a) / (b - a);
            ends.add(
                new double[] {
                  (j + 0.5 + across[k] + t * (across[k + 1] - across[k])) * width / rows[i].length,
                  (i + 0.5 + down[k] + t * (down[k + 1] - down[k])) * height / rows.length
                });
          }
        }
        for (int k = 0; k + 1 < ends.size(); k += 2) {
          segments.add(new double[][] {ends.get(k), ends.get(k + 1)});
        }
      }
    }
    return segments;
  }

  /** The pixels as ARGB, transparent outside the mesh. */
  int[][] coloured(Ticks scale) {
    return Arrays.stream(rows)
        .map(
            row ->
                Arrays.stream(row)
                    .mapToInt(u -> Double.isNaN(u) ? 0 : Colours.at(scale.share(u)).getRGB())
                    .toArray())
        .toArray(int[][]::new);
  }
}
