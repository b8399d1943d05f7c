package org.qtdg.gmsh;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.qtdg.base.Text;
import org.qtdg.geometry.Points;

/** Finds the solids of a joined and meshed assembly that almost touch, and so stay apart. */
final class GapSearch {
  /**
   * A gap is taken for a slip below this share of the smaller solid's diagonal, and half of the
   * thicker one's thickness, which spares a stack of fins. Both are judgements.
   */
  private static final double NARROW = 0.01;

  /** The cosine of 8 degrees. Faces at a greater angle meet in a corner, and form no gap. */
  private static final double PARALLEL = 0.99;

  /** The points that are tried for each pair of faces. The number is not critical. */
  private static final int SAMPLES = 20;

  private final GmshLibrary gmsh;
  private final Map<Integer, double[][]> boxes = new HashMap<>();
  private final Map<Integer, List<double[]>> centres = new HashMap<>();

  private GapSearch(GmshLibrary gmsh) {
    this.gmsh = gmsh;
  }

  /** The warning on the gaps that the case does not glue, if there are any. */
  static Optional<String> warning(GmshLibrary gmsh, List<Part> parts, MeshingJob job) {
    GapSearch search = new GapSearch(gmsh);
    List<Set<Integer>> faces =
        parts.stream()
            .<Set<Integer>>map(
                part ->
                    part.pieces().stream()
                        .flatMap(piece -> gmsh.boundary(3, piece).stream())
                        .collect(Collectors.toCollection(TreeSet::new)))
            .toList();
    Set<Integer> seen = new HashSet<>();
    Set<Integer> inner =
        faces.stream()
            .flatMap(Set::stream)
            .filter(face -> !seen.add(face))
            .collect(Collectors.toSet());
    List<List<Integer>> outer =
        faces.stream()
            .map(own -> own.stream().filter(face -> !inner.contains(face)).toList())
            .toList();
    List<String> pairs = new ArrayList<>();
    double widest = 0;
    for (int i = 0; i < parts.size(); i++) {
      for (int j = i + 1; j < parts.size(); j++) {
        Part a = parts.get(i);
        Part b = parts.get(j);
        double reach =
            Math.min(
                NARROW * Math.min(a.diagonal(), b.diagonal()),
                Math.max(a.thickness(), b.thickness()) / 2);
        // Solids that are joined somewhere have their clearance on purpose, as a bolt in its hole.
        if (!areNear(a.box(), b.box(), reach)
            || !Collections.disjoint(faces.get(i), faces.get(j))) {
          continue;
        }
        double gap = job.scale() * search.least(outer.get(i), outer.get(j), reach);
        if (gap < job.scale() * reach && gap > job.glue().orElse(-1)) {
          pairs.add(
              a.describe() + " and " + b.describe() + " are " + Text.number(gap, 3) + " apart");
          widest = Math.max(widest, gap);
        }
      }
    }
    // The margin is more than rounding to two digits can take away.
    String glue = Text.number(1.1 * widest, 2);
    return Assembly.firstFew(pairs)
        .map(
            list ->
                list
                    + ". They almost touch, but nothing flows between them. If they should touch, close the gap in the CAD program, or "
                    + (job.glue().isPresent()
                        ? "raise mesh.glue to " + glue
                        : "set mesh.glue = " + glue + " and mesh.join = true")
                    + ".");
  }

  /** The least distance between parallel faces of two sets. Any beyond the reach may be missed. */
  private double least(List<Integer> faces, List<Integer> others, double reach) {
    double least = Double.POSITIVE_INFINITY;
    for (int face : faces) {
      for (int other : others) {
        if (areNear(box(face), box(other), reach)) {
          least = Math.min(least, Math.min(from(face, other, reach), from(other, face, reach)));
        }
      }
    }
    return least;
  }

  /** The distance is taken between the true surfaces. The triangles only spread the points. */
  private double from(int face, int other, double reach) {
    List<double[]> near =
        centres.computeIfAbsent(face, gmsh::triangleCentres).stream()
            .filter(x -> areNear(new double[][] {x, x}, box(other), reach))
            .toList();
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < near.size(); i += 1 + near.size() / SAMPLES) {
      least = Math.min(least, across(face, other, near.get(i)).orElse(least));
    }
    return least;
  }

  private Optional<Double> across(int face, int other, double[] near) {
    try {
      return gmsh.foot(face, near)
          .flatMap(
              here ->
                  gmsh.foot(other, here.point())
                      .filter(
                          there -> Math.abs(Points.dot(here.normal(), there.normal())) > PARALLEL)
                      .map(there -> Points.distance(here.point(), there.point())));
    } catch (GmshLibrary.Failure noFoot) {
      return Optional.empty();
    }
  }

  private double[][] box(int face) {
    return boxes.computeIfAbsent(face, tag -> gmsh.box(2, tag));
  }

  private static boolean areNear(double[][] a, double[][] b, double reach) {
    return IntStream.range(0, 3)
        .allMatch(k -> a[0][k] - reach <= b[1][k] && b[0][k] - reach <= a[1][k]);
  }
}
