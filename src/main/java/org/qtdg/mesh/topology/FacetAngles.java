package org.qtdg.mesh.topology;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.qtdg.base.Workers;
import org.qtdg.geometry.Points;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Mesh;

/**
 * Estimates how far each face's normal may be from that of the curved wall that it approximates,
 * from the kinks between it and its neighbours. A sharp kink, or one between two geometric
 * entities, is a true corner.
 */
public final class FacetAngles {

  /** Within one entity a kink up to this is faceting, so a circle of six segments is smooth. */
  private static final double CORNER_IN_AN_ENTITY = Math.toRadians(61);

  /** Where the entity is unknown the limit is lower, so that a 45 degree chamfer is a corner. */
  private static final double CORNER_ELSEWHERE = Math.toRadians(35);

  private record Corner(Face face, double[] normal) {}

  private final Map<Integer, List<Corner>> byVertex = new HashMap<>();

  private FacetAngles(List<Face> wall) {
    for (Face face : wall) {
      int[] vertices = face.vertices();
      double[][] normals = face.cornerNormals().normals();
      for (int v = 0; v < vertices.length; v++) {
        byVertex
            .computeIfAbsent(vertices[v], key -> new ArrayList<>())
            .add(new Corner(face, Points.column(normals, v)));
      }
    }
  }

  /** Sets the bend of the boundary and of the walls between regions while a mesh is built. */
  static void mark(Mesh mesh, Workers workers) {
    List<Face> boundary = mesh.boundaryFaces();
    FacetAngles outer = new FacetAngles(boundary);
    workers.forRanges(
        boundary.size(),
        256,
        (from, to) -> {
          for (Face face : boundary.subList(from, to)) {
            // The true wall bulges beyond a facet by about an eighth of its length times the kink.
            double normalError = outer.normalError(face, false);
            mesh.table()
                .set(
                    mesh.position(face),
                    face.bent(normalError, (Face.TYPED + normalError / 4) * mesh.diameter(face)));
          }
        });
    // Each ordered pair of regions has a wall of its own.
    Map<List<Integer>, List<Face>> walls =
        mesh.facesBetweenRegions().stream()
            .collect(
                Collectors.groupingBy(
                    face -> List.of(mesh.region(face.cell()), mesh.region(face.neighbour()))));
    for (List<Face> wall : mesh.dimension() == 1 ? List.<List<Face>>of() : walls.values()) {
      FacetAngles inner = new FacetAngles(wall);
      // Such faces seldom say which curve they are on, so a lone kink is taken for a true one.
      wall.forEach(
          face ->
              mesh.table().set(mesh.position(face), face.bent(inner.normalError(face, true), 0)));
    }
  }

  /** The greatest bend among some faces, which must all point to the same side of their wall. */
  public static double greatestBend(List<Face> faces) {
    FacetAngles angles = new FacetAngles(faces);
    return faces.stream().mapToDouble(face -> angles.normalError(face, false)).max().orElse(0);
  }

  /** Maps each of these faces to those of them that share a vertex with it. */
  public static Function<Face, List<Face>> touching(List<Face> faces) {
    Map<Integer, List<Corner>> byVertex = new FacetAngles(faces).byVertex;
    return face ->
        Arrays.stream(face.vertices())
            .mapToObj(vertex -> requireNonNull(byVertex.get(vertex)))
            .flatMap(corners -> corners.stream().map(Corner::face))
            .toList();
  }

  /** The bend of a face. With {@code atAllVertices}, only the least of its kinks counts. */
  private double normalError(Face face, boolean atAllVertices) {
    int[] vertices = face.vertices();
    double[][] normals = face.cornerNormals().normals();
    int entity = face.label().entity();
    double limit = 2 * Math.sin((entity == 0 ? CORNER_ELSEWHERE : CORNER_IN_AN_ENTITY) / 2);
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
    double kink = 2 * Math.asin((atAllVertices ? least : greatest) / 2);
    // A curved face also has an interpolation error, which is a power of the angle it spans.
    double turning = Points.diameter(normals);
    return 0.75 * kink + (turning < 2 ? 0.2 * Math.pow(turning, face.element().order()) : 0);
  }
}
