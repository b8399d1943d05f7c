package org.qtdg.mesh.topology;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.qtdg.geometry.Points;
import org.qtdg.mesh.Cell;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Group;
import org.qtdg.mesh.Mesh;

/**
 * Estimates how far each boundary face's normal may be from that of the curved wall it stands for,
 * from the kinks where it meets other faces. A sharp kink, or one between two entities, is a true
 * corner.
 */
public final class FacetAngles {
  private static final double KINK_IN_AN_ENTITY = Math.toRadians(61);
  private static final double KINK_ELSEWHERE = Math.toRadians(35);

  private FacetAngles() {}

  static Mesh mark(Mesh mesh) {
    Map<Integer, List<Corner>> byVertex = corners(mesh.faces(Face::isBoundary));
    return markInterfaces(mesh)
        .withFaces(
            face -> {
              if (!face.isBoundary()) {
                return face;
              }
              // The true wall bulges beyond a facet by about an eighth of its length times the
              // kink.
              double bend = bend(face, byVertex, false);
              return face.bent(bend, (Face.TYPED + bend / 4) * mesh.diameter(face));
            });
  }

  /** Between regions, each pair of which is a wall of its own. Both twins get the angle. */
  private static Mesh markInterfaces(Mesh mesh) {
    if (mesh.dimension() == 1
        || mesh.groups().stream().filter(group -> group.dimension() == mesh.dimension()).count()
            < 2) {
      return mesh;
    }
    Map<List<List<Group>>, List<Face>> walls = new HashMap<>();
    for (Face face :
        mesh.faces(
            face ->
                !face.isBoundary()
                    && !mesh.cell(face.cell())
                        .groups()
                        .equals(mesh.cell(face.neighbour()).groups()))) {
      walls
          .computeIfAbsent(
              List.of(mesh.cell(face.cell()).groups(), mesh.cell(face.neighbour()).groups()),
              key -> new ArrayList<>())
          .add(face);
    }
    List<Cell> cells = new ArrayList<>(mesh.cells());
    for (List<Face> wall : walls.values()) {
      Map<Integer, List<Corner>> byVertex = corners(wall);
      for (Face face : wall) {
        List<Face> faces = new ArrayList<>(cells.get(face.cell()).faces());
        // Such faces seldom say which curve they are on, so a lone kink is taken for a true one.
        faces.set(face.side(), face.bent(bend(face, byVertex, true), 0));
        cells.set(face.cell(), cells.get(face.cell()).with(faces));
      }
    }
    return mesh.withCells(cells);
  }

  /**
   * The greatest such angle among faces that need not be on the boundary. They must face one way.
   */
  public static double greatestBend(List<Face> faces) {
    Map<Integer, List<Corner>> byVertex = corners(faces);
    return faces.stream().mapToDouble(face -> bend(face, byVertex, false)).max().orElse(0);
  }

  /** For each of these faces, those of them that share a vertex with it. */
  public static Function<Face, List<Face>> touching(List<Face> faces) {
    Map<Integer, List<Corner>> byVertex = corners(faces);
    return face ->
        Arrays.stream(face.element().sideVertices(face.side()))
            .mapToObj(vertex -> requireNonNull(byVertex.get(vertex)))
            .flatMap(corners -> corners.stream().map(Corner::face))
            .toList();
  }

  private record Corner(Face face, double[] normal) {}

  private static Map<Integer, List<Corner>> corners(List<Face> faces) {
    Map<Integer, List<Corner>> byVertex = new HashMap<>();
    for (Face face : faces) {
      int[] vertices = face.element().sideVertices(face.side());
      double[][] normals = face.cornerNormals().normals();
      for (int v = 0; v < vertices.length; v++) {
        byVertex
            .computeIfAbsent(vertices[v], key -> new ArrayList<>())
            .add(new Corner(face, Points.column(normals, v)));
      }
    }
    return byVertex;
  }

  /** {@code throughout} counts only a kink that all its vertices have. */
  private static double bend(Face face, Map<Integer, List<Corner>> byVertex, boolean throughout) {
    int[] vertices = face.element().sideVertices(face.side());
    double[][] normals = face.cornerNormals().normals();
    int entity = face.label().entity();
    double limit = 2 * Math.sin((entity == 0 ? KINK_ELSEWHERE : KINK_IN_AN_ENTITY) / 2);
    double greatest = 0;
    double least = limit;
    for (int v = 0; v < vertices.length; v++) {
      double[] normal = Points.column(normals, v);
      double chord = 0;
      for (Corner other : requireNonNull(byVertex.get(vertices[v]))) {
        double apart = Points.distance(normal, other.normal);
        if (apart > chord && apart < limit && other.face.label().entity() == entity) {
          chord = apart;
        }
      }
      greatest = Math.max(greatest, chord);
      least = Math.min(least, chord);
    }
    double kink = 2 * Math.asin((throughout ? least : greatest) / 2);
    // A curved face can also be wrong in a way that leaves no kink, by a power of its turning.
    double turning = Points.diameter(normals);
    return 0.75 * kink + (turning < 2 ? 0.2 * Math.pow(turning, face.element().order()) : 0);
  }
}
