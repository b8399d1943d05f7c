package org.qtdg.mesh.topology;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.qtdg.geometry.BoxTree;
import org.qtdg.geometry.Points;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.RigidMotion;

/**
 * Finds the rotations that may carry one set of faces onto another. A rotation keeps distances from
 * the middle of the set, so the farthest face has few possible partners. Each of those, with each
 * pairing of their corners, fixes a motion.
 */
final class RotationSearch {
  /** The misfit that a candidate may have, relative to a length. The caller's test is stricter. */
  private static final double LOOSE = 1e-3;

  private RotationSearch() {}

  /**
   * The candidates, from the least angle to the greatest.
   *
   * @param tree the boxes of {@code those}
   */
  static List<RigidMotion> candidates(List<Face> these, List<Face> those, BoxTree tree) {
    double[] from = Periodicity.middle(these);
    double[] to = Periodicity.middle(those);
    Face anchor =
        Collections.max(
            these, Comparator.comparingDouble(face -> Points.distance(centre(face), from)));
    double reach = Points.distance(centre(anchor), from);
    double size = Points.diameter(anchor.corners());
    int n = anchor.vertices().length;
    double[][] sources = landmarks(anchor, IntStream.range(0, n).toArray(), size, from);
    List<RigidMotion> found = new ArrayList<>();
    for (Face other : those) {
      if (other.vertices().length != n
          || Math.abs(Points.distance(centre(other), to) - reach) > LOOSE * size) {
        continue;
      }
      for (int pairing = 0; pairing < 2 * n; pairing++) {
        int first = pairing / 2;
        int step = pairing % 2 == 0 ? 1 : n - 1;
        // The outward normal of one side becomes the inward normal of the other.
        double[][] images =
            landmarks(
                other, IntStream.range(0, n).map(v -> (first + step * v) % n).toArray(), -size, to);
        RigidMotion motion = RigidMotion.between(sources, images);
        double[][] moved = motion.move(sources);
        if (IntStream.range(0, n + 2)
            .allMatch(
                i ->
                    Points.distance(Points.column(moved, i), Points.column(images, i))
                        < LOOSE * size)) {
          refitted(sources, images, these, those, tree)
              .filter(fit -> !slides(fit, Points.plus(to, -1, from)))
              .ifPresent(found::add);
        }
      }
    }
    found.sort(Comparator.comparingDouble(motion -> -trace(motion)));
    return found;
  }

  /** A face's corners in some order, a point at a height above it, and the middle of its set. */
  private static double[][] landmarks(Face face, int[] order, double height, double[] middle) {
    return Points.join(
        List.of(
            Points.select(face.corners(), order),
            Points.single(Points.plus(centre(face), height, face.normal())),
            Points.single(middle)));
  }

  /** The motion fitted to all faces, since one face would magnify the rounding of its corners. */
  private static Optional<RigidMotion> refitted(
      double[][] sources, double[][] images, List<Face> these, List<Face> those, BoxTree tree) {
    RigidMotion rough = RigidMotion.between(sources, images);
    List<double[][]> allSources = new ArrayList<>(List.<double[][]>of(sources));
    List<double[][]> allImages = new ArrayList<>(List.<double[][]>of(images));
    for (Face face : these) {
      double[] moved = Points.mean(rough.move(face.corners()));
      Optional<double[]> partner =
          tree.near(moved, LOOSE * face.element().diameter()).stream()
              .map(i -> centre(those.get(i)))
              .min(Comparator.comparingDouble(x -> Points.distance(x, moved)));
      if (partner.isEmpty()) {
        return Optional.empty();
      }
      allSources.add(Points.single(centre(face)));
      allImages.add(Points.single(partner.get()));
    }
    return Optional.of(RigidMotion.between(Points.join(allSources), Points.join(allImages)));
  }

  /**
   * Whether a motion also moves along its axis, given the displacement of one point. Such a screw
   * would twist the opposite sides of a box onto each other, if their meshes happened to allow it.
   */
  private static boolean slides(RigidMotion motion, double[] displacement) {
    if (displacement.length < 3) {
      return false;
    }
    // Each row of R + R^T - (trace - 1) I is a multiple of the axis.
    double[][] r = motion.rotation();
    double[][] rows = new double[3][];
    for (int i = 0; i < 3; i++) {
      rows[i] = Points.plus(r[i], 1, Points.column(r, i));
      rows[i][i] -= trace(motion) - 1;
    }
    double[] axis = Collections.max(Arrays.asList(rows), Comparator.comparingDouble(Vectors::norm));
    return Math.abs(Points.dot(axis, displacement))
        > LOOSE * Vectors.norm(axis) * Vectors.norm(displacement);
  }

  private static double trace(RigidMotion motion) {
    return IntStream.range(0, motion.shift().length)
        .mapToDouble(k -> motion.rotation()[k][k])
        .sum();
  }

  private static double[] centre(Face face) {
    return Points.mean(face.corners());
  }
}
