package org.qtdg.mesh.topology;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.qtdg.geometry.Points;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.FacePortion;

/** Plane coordinates on a face, in which convex regions {@code [vertex][axis]} are intersected. */
public record FaceChart(double[] origin, double[] normal, double[][] axes, double[][] corners) {
  /** An edge below this share of its region is a repeated corner, up to rounding. */
  private static final double COLLAPSED = 1e-9;

  static FaceChart of(Face face) {
    double[][] x = face.corners();
    double[] origin = Points.column(x, 0);
    double[] normal = face.normal();
    int[] vertices = face.vertices();
    double[] first = Points.plus(Points.column(x, vertices[0] == vertices[1] ? 2 : 1), -1, origin);
    first = Points.plus(first, -Points.dot(first, normal), normal);
    first = Vectors.scaled(1 / Vectors.norm(first), first);
    double[][] axes =
        x.length == 2
            ? new double[][] {first}
            : new double[][] {
              first,
              {
                normal[1] * first[2] - normal[2] * first[1],
                normal[2] * first[0] - normal[0] * first[2],
                normal[0] * first[1] - normal[1] * first[0]
              }
            };
    return new FaceChart(
        origin, normal, axes, new FaceChart(origin, normal, axes, axes).project(face));
  }

  /** The corners of a face, projected into this chart. */
  double[][] project(Face face) {
    double[][] x = face.corners();
    double[][] projected = Points.zeros(x[0].length, axes.length);
    for (int v = 0; v < projected.length; v++) {
      double[] offset = Points.plus(Points.column(x, v), -1, origin);
      Arrays.setAll(projected[v], k -> Points.dot(axes[k], offset));
    }
    return projected;
  }

  /** The intersection of two regions. The rest of the first is added to a list. */
  public static double[][] clip(double[][] region, double[][] by, List<double[][]> rest) {
    double[] inside = Points.mean(Points.transpose(by));
    for (int v = 0; v < by.length; v++) {
      double[] edge = Points.plus(by[(v + 1) % by.length], -1, by[v]);
      if (Vectors.norm(edge) <= COLLAPSED * Points.distance(inside, by[v])) {
        continue;
      }
      double[] across = edge.length == 1 ? edge : new double[] {-edge[1], edge[0]};
      double[] inwards =
          Vectors.scaled(Math.signum(Points.dot(across, Points.plus(inside, -1, by[v]))), across);
      double[][] outside = clipToHalfPlane(region, by[v], Vectors.scaled(-1, inwards));
      if (size(outside) > 0) {
        rest.add(outside);
      }
      region = clipToHalfPlane(region, by[v], inwards);
    }
    return region;
  }

  /** One step of polygon clipping (Sutherland and Hodgman, 1974). */
  private static double[][] clipToHalfPlane(double[][] region, double[] point, double[] direction) {
    List<double[]> kept = new ArrayList<>();
    for (int v = 0; v < region.length; v++) {
      double[] next = region[(v + 1) % region.length];
      double here = Points.dot(direction, Points.plus(region[v], -1, point));
      double there = Points.dot(direction, Points.plus(next, -1, point));
      if (here >= 0) {
        kept.add(region[v]);
      }
      if (here * there < 0 && (point.length > 1 || v == 0)) {
        kept.add(Points.plus(region[v], here / (here - there), Points.plus(next, -1, region[v])));
      }
    }
    return kept.toArray(double[][]::new);
  }

  public static List<double[][]> simplices(double[][] region) {
    if (region.length > 0 && region[0].length == 1) {
      return region.length == 2 ? List.<double[][]>of(region) : List.of();
    }
    return IntStream.range(2, region.length)
        .mapToObj(v -> new double[][] {region[0], region[v - 1], region[v]})
        .filter(triangle -> FacePortion.size(triangle) > 0)
        .toList();
  }

  /** The size of a region, in the units of {@link FacePortion#size}. */
  public static double size(double[][] region) {
    return simplices(region).stream().mapToDouble(FacePortion::size).sum();
  }
}
