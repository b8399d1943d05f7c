package org.qtdg.output.picture;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntBinaryOperator;
import org.qtdg.geometry.Points;
import org.qtdg.linalg.Vectors;
import org.qtdg.post.SamplingPoints;

/** Draws the surface of a 3D part with a software z-buffer, so it needs no VTK or display. */
public final class SurfacePicture {
  /** Raster pixels for each SVG pixel, in each direction. Above 1 it smooths the edges. */
  private static final double SUPERSAMPLING = 1.6;

  private final Viewport view;
  private final double[][] nearness;
  private final double[][] light;
  private final double[][] u;
  private final int[][] group;
  private final DepthMap depth;
  private final TessellatedSolution part;

  /** The view from above and in front, or from the opposite side. */
  public SurfacePicture(TessellatedSolution part, boolean opposite) {
    this.part = part;
    view = Viewport.oblique(part.box, opposite);
    group =
        new int[(int) Math.ceil(SUPERSAMPLING * view.height())]
            [(int) Math.ceil(SUPERSAMPLING * view.width())];
    nearness = filled(Double.NEGATIVE_INFINITY);
    depth = new DepthMap(nearness);
    light = filled(0);
    u = filled(Double.NaN);
    for (TessellatedSolution.Facet facet : part.facets) {
      TessellatedSolution.Piece piece = part.pieces.get(facet.piece());
      double[][] x = Arrays.copyOf(piece.samples(), 3);
      for (int[] triangle : part.tessellation(piece.shape()).sides().get(facet.side())) {
        draw(
            Arrays.stream(triangle)
                .mapToObj(p -> Vectors.scaled(SUPERSAMPLING, view.at(Points.column(x, p))))
                .toArray(double[][]::new),
            Arrays.stream(triangle).mapToDouble(p -> piece.samples()[3][p]).toArray(),
            facet.group());
      }
    }
  }

  /** The ticks with no contour at a level on which part of this surface rests. */
  public Ticks sparing(Ticks scale) {
    return scale.sparing(u);
  }

  /** The solution, unshaded, so that each colour is one of the bar's. */
  public String ofSolution(Ticks scale, String label, Optional<HotSpot> hotSpot) {
    double[] levels = sparing(scale).contours();
    SvgCanvas canvas =
        canvas(
            (i, j) ->
                isOnContour(i, j, levels) ? 0x111111 : Colours.at(scale.share(u[i][j])).getRGB());
    canvas.colourBar(scale, label);
    hotSpot.ifPresent(
        spot -> {
          double[] at = view.at(spot.in(part.mesh).at());
          canvas.hotSpot(at, spot.label(), hides(at));
        });
    return canvas.svg();
  }

  /** The boundary groups, with the probes and lines. */
  public String ofGroups(SamplingPoints.Readings readings) {
    SvgCanvas canvas =
        canvas((i, j) -> dimmed(Colours.ofGroup(part.groups, group[i][j]), light[i][j]));
    canvas.legend(part.groups);
    BoundaryPicture.drawMarkers(readings, part.mesh, view, this::hides, canvas);
    return canvas.svg();
  }

  private boolean hides(double[] at) {
    return depth.hides(SUPERSAMPLING * at[1], SUPERSAMPLING * at[0], SUPERSAMPLING * at[2]);
  }

  private double[][] filled(double value) {
    double[][] rows = Points.zeros(group.length, group[0].length);
    Arrays.stream(rows).forEach(row -> Arrays.fill(row, value));
    return rows;
  }

  private void draw(double[][] corners, double[] values, int number) {
    double[] a = Points.plus(corners[1], -1, corners[0]);
    double[] b = Points.plus(corners[2], -1, corners[0]);
    double[] normal = {
      a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]
    };
    double incidence = Math.abs(Points.dot(normal, new double[] {-0.3, -0.6, 0.74}));
    double lit = 0.7 + 0.3 * incidence / Math.sqrt(Points.dot(normal, normal));
    double[][] box = Points.bounds(Points.transpose(corners));
    for (int i = (int) Math.max(0, box[0][1]); i < Math.min(group.length, box[1][1]); i++) {
      for (int j = (int) Math.max(0, box[0][0]); j < Math.min(group[i].length, box[1][0]); j++) {
        double x = j + 0.5 - corners[0][0];
        double y = i + 0.5 - corners[0][1];
        double s = (x * b[1] - y * b[0]) / normal[2];
        double t = (y * a[0] - x * a[1]) / normal[2];
        double near = corners[0][2] + s * a[2] + t * b[2];
        if (s >= -1e-9 && t >= -1e-9 && s + t <= 1 + 1e-9 && near > nearness[i][j]) {
          nearness[i][j] = near;
          light[i][j] = lit;
          u[i][j] = (1 - s - t) * values[0] + s * values[1] + t * values[2];
          group[i][j] = number;
        }
      }
    }
  }

  private boolean isOnContour(int i, int j, double[] levels) {
    for (double level : levels) {
      for (double other : new double[] {u[Math.max(0, i - 1)][j], u[i][Math.max(0, j - 1)]}) {
        if (Math.min(other, u[i][j]) < level && level <= Math.max(other, u[i][j])) {
          return true;
        }
      }
    }
    return false;
  }

  private static int dimmed(int rgb, double share) {
    int dimmed = 0;
    for (int shift = 0; shift < 24; shift += 8) {
      dimmed |= (int) (share * ((rgb >> shift) & 255)) << shift;
    }
    return dimmed;
  }

  private SvgCanvas canvas(IntBinaryOperator colour) {
    int[][] pixels = new int[group.length][group[0].length];
    for (int i = 0; i < pixels.length; i++) {
      for (int j = 0; j < pixels[i].length; j++) {
        if (light[i][j] > 0) {
          pixels[i][j] =
              0xff000000 | (depth.isOnEdge(i, j) ? DepthMap.EDGE : colour.applyAsInt(i, j));
        }
      }
    }
    SvgCanvas canvas = new SvgCanvas(view, part.mesh.embedding());
    canvas.image(pixels);
    return canvas;
  }
}
