package org.qtdg.output.picture;

/**
 * How near a solid is at each pixel of a parallel view. It gives the lines that show the shape
 * without shading, which would turn colours into ones that are not on the colour bar.
 *
 * @param nearness in pixels; negative infinity where there is no solid
 */
record DepthMap(double[][] nearness) {
  /** The grey of an edge, which shows on both ends of the colour bar. */
  static final int EDGE = 0x808080;

  /** A surface that bends by more has an edge: the facets of a coarse circle bend by less. */
  private static final double CREASE = Math.toRadians(24);

  /** A point is hidden if it is this many pixels behind the surface, which allows for facets. */
  private static final double BEHIND = 3;

  /** Whether a pixel of the solid lies on a silhouette or a crease. */
  boolean isOnEdge(int i, int j) {
    return Double.isFinite(at(i, j)) && (bends(i, j, 1, 0) || bends(i, j, 0, 1));
  }

  /** Compares the slopes on both sides of a pixel. Two pixels may share a crease's bend. */
  private boolean bends(int i, int j, int down, int right) {
    double before = at(i, j) - at(i - down, j - right);
    double after = at(i + down, j + right) - at(i, j);
    return Double.isInfinite(before)
        || Double.isInfinite(after)
        || Math.abs(Math.atan(after) - Math.atan(before)) > CREASE / 2;
  }

  /** Whether the solid covers a point at all the pixels around it. */
  boolean hides(double row, double column, double near) {
    for (int i = (int) row - 2; i <= (int) row + 2; i++) {
      for (int j = (int) column - 2; j <= (int) column + 2; j++) {
        if (at(i, j) < near + BEHIND) {
          return false;
        }
      }
    }
    return true;
  }

  private double at(int i, int j) {
    return i < 0 || j < 0 || i >= nearness.length || j >= nearness[i].length
        ? Double.NEGATIVE_INFINITY
        : nearness[i][j];
  }
}
