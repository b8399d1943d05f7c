package org.qtdg.mesh.topology;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qtdg.base.InputException;
import org.qtdg.base.Place;
import org.qtdg.geometry.BoxTree;
import org.qtdg.geometry.Points;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Mesh;
import org.qtdg.mesh.RigidMotion;

/** Joins two sets of boundary faces that a rigid motion carries onto each other. */
public final class Periodicity {
  /**
   * How far apart matching corners may be, relative to the element. It allows for rounded files.
   */
  private static final double TOLERANCE = 1e-5;

  private Periodicity() {}

  /**
   * The mesh in which each of {@code these} faces is the twin of one of {@code those}. The motions
   * tried are those of the file's periodic links, then the shift from one set to the other, and
   * then the least rotation that does it.
   */
  public static Mesh join(Mesh mesh, List<Face> these, List<Face> those, Place place) {
    if (these.size() != those.size()) {
      throw mismatch(
          place, "one group has " + these.size() + " faces and the other " + those.size());
    }
    List<RigidMotion> motions = new ArrayList<>();
    for (RigidMotion motion : mesh.motions()) {
      motions.add(motion);
      motions.add(motion.inverse());
    }
    motions.add(RigidMotion.translation(Points.plus(middle(those), -1, middle(these))));
    BoxTree tree =
        new BoxTree(
            mesh.dimension(), those.size(), i -> those.get(i).element().nodes, i -> TOLERANCE);
    List<Map<Face, Face>> attempts = new ArrayList<>();
    // One motion for all faces is the surest match; several serve groups that span directions.
    for (List<RigidMotion> tried :
        Stream.concat(motions.stream().map(List::of), Stream.of(motions)).toList()) {
      Map<Face, Face> joined = match(mesh, these, those, tree, tried);
      if (joined.size() == 2 * these.size()) {
        return mesh.withFaces(joined.keySet(), face -> joined.getOrDefault(face, face));
      }
      attempts.add(joined);
    }
    boolean mayTurn = mesh.dimension() > 1 && !mesh.isRadial();
    for (RigidMotion rotation :
        mayTurn ? RotationSearch.candidates(these, those, tree) : List.<RigidMotion>of()) {
      Map<Face, Face> joined = match(mesh, these, those, tree, List.of(rotation));
      if (joined.size() == 2 * these.size()) {
        return mesh.withFaces(joined.keySet(), face -> joined.getOrDefault(face, face));
      }
    }
    Map<Face, Face> best = Collections.max(attempts, Comparator.comparing(Map::size));
    Face unmatched =
        these.stream().filter(face -> !best.containsKey(face)).findFirst().orElseThrow();
    throw mismatch(
        place, "the face at " + mesh.embedding().describe(unmatched.centre()) + " has no partner");
  }

  /** The joined form of each face, up to the first that has no partner. */
  private static Map<Face, Face> match(
      Mesh mesh, List<Face> these, List<Face> those, BoxTree tree, List<RigidMotion> motions) {
    Map<Face, Face> joined = new HashMap<>();
    for (Face face : these) {
      for (int m = 0; m < motions.size() && !joined.containsKey(face); m++) {
        RigidMotion motion = motions.get(m);
        for (int i : tree.near(Points.mean(motion.move(face.corners())))) {
          Face other = those.get(i);
          if (!joined.containsKey(other)
              && !joined.containsKey(face)
              && mapsOnto(face, motion, other)
              && (!mesh.isRadial() || keepsRadius(mesh, face, other))) {
            joined.put(
                face, face.joined(other.cell(), mesh.position(other), true, motion.inverse()));
            joined.put(other, other.joined(face.cell(), mesh.position(face), false, motion));
          }
        }
      }
      if (!joined.containsKey(face)) {
        break;
      }
    }
    return joined;
  }

  /** Whether the motion puts a face on another, with their cells on opposite sides. */
  private static boolean mapsOnto(Face face, RigidMotion motion, Face other) {
    double[][] moved = motion.move(face.corners());
    double[][] target = other.corners();
    double tolerance = TOLERANCE * face.element().diameter();
    for (int v = 0; v < moved[0].length; v++) {
      double[] corner = Points.column(moved, v);
      if (IntStream.range(0, target[0].length)
          .noneMatch(w -> Points.distance(corner, Points.column(target, w)) < tolerance)) {
        return false;
      }
    }
    return moved[0].length == target[0].length
        && Points.dot(Points.column(motion.turn(face.middle().normals()), 0), other.normal()) < 0;
  }

  private static boolean keepsRadius(Mesh mesh, Face face, Face other) {
    return Math.abs(mesh.radius(face.centre()) - mesh.radius(other.centre()))
        < TOLERANCE * face.element().diameter();
  }

  static double[] middle(List<Face> faces) {
    return Points.mean(Points.join(faces.stream().map(Face::corners).toList()));
  }

  private static InputException mismatch(Place place, String cause) {
    return place.mistake(
        "the two groups do not match under a translation or rotation: "
            + cause
            + ". Have Gmsh mesh them alike, as in Periodic Curve{2} = {4} Translate{1, 0, 0}; (Periodic Surface in 3D).");
  }
}
