package org.qtdg.mesh;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Estimates how far each boundary face's normal may be from that of the curved wall it stands for,
 * from the kinks where it meets other faces. A sharp kink, or one between two entities, is a true
 * corner.
 */
final class Faceting {
  private static final double KINK_IN_AN_ENTITY = Math.toRadians(61);
  private static final double KINK_ELSEWHERE = Math.toRadians(35);

  private record Corner(int entity, double[] normal) {}

  private Faceting() {}

  static Mesh mark(Mesh mesh) {
    Map<Integer, List<Corner>> byVertex = new HashMap<>();
    for (Face face : mesh.faces(Face::isBoundary)) {
      int[] vertices = face.element().sideVertices(face.side());
      double[][] normals = face.cornerNormals().normals();
      for (int v = 0; v < vertices.length; v++) {
        byVertex
            .computeIfAbsent(vertices[v], key -> new ArrayList<>())
            .add(new Corner(face.label().entity(), Points.column(normals, v)));
      }
    }
    return mesh.withFaces(face -> face.isBoundary() ? face.bent(bend(face, byVertex)) : face);
  }

  private static double bend(Face face, Map<Integer, List<Corner>> byVertex) {
    int[] vertices = face.element().sideVertices(face.side());
    double[][] normals = face.cornerNormals().normals();
    int entity = face.label().entity();
    double kink = 0;
    for (int v = 0; v < vertices.length; v++) {
      double[] normal = Points.column(normals, v);
      for (Corner other : requireNonNull(byVertex.get(vertices[v]))) {
        double angle = 2 * Math.asin(Points.distance(normal, other.normal) / 2);
        if (other.entity == entity && angle < (entity == 0 ? KINK_ELSEWHERE : KINK_IN_AN_ENTITY)) {
          kink = Math.max(kink, angle);
        }
      }
    }
    // A curved face can also be wrong in a way that leaves no kink, by a power of its turning.
    double turning = Points.diameter(normals);
    return 0.75 * kink + (turning < 2 ? 0.2 * Math.pow(turning, face.element().order()) : 0);
  }
}
