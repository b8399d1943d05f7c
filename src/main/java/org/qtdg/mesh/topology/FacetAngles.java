package org.qtdg.mesh.topology;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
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
  private static final double CORNER_IN_AN_ENTITY = chord(61);

  /** Where the entity is unknown the limit is lower, so that a 45 degree chamfer is a corner. */
  private static final double CORNER_ELSEWHERE = chord(35);

  /** The faces in one task of a parallel loop. */
  private static final int BATCH = 256;

  /** A vertex of a face, with the normal there. The corners at one vertex form a chain. */
  private static final class Corner {
    final Face face;
    final int vertex;
    final int entity;
    final double[] normal;
    @Nullable Corner next;

    Corner(Face face, int vertex, double[] normal) {
      this.face = face;
      this.vertex = vertex;
      this.normal = normal;
      entity = face.label().entity();
    }
  }

  /** The corners of each face of the wall. */
  private final Corner[][] corners;

  /** A hash table of chains. A chain may hold the corners at several vertices. */
  private final @Nullable Corner[] chains;

  private FacetAngles(List<Face> wall, Workers workers) {
    corners = new Corner[wall.size()][];
    workers.forRanges(
        corners.length,
        BATCH,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            corners[i] = corners(wall.get(i));
          }
        });
    chains = new Corner[2 * wall.size() + 1];
    for (int i = corners.length - 1; i >= 0; i--) {
      for (Corner corner : corners[i]) {
        corner.next = chains[corner.vertex % chains.length];
        chains[corner.vertex % chains.length] = corner;
      }
    }
  }

  private static FacetAngles of(List<Face> wall) {
    try (Workers alone = new Workers(1)) {
      return new FacetAngles(wall, alone);
    }
  }

  private static Corner[] corners(Face face) {
    int[] vertices = face.vertices();
    double[][] normals = face.cornerNormals().normals();
    Corner[] own = new Corner[vertices.length];
    for (int v = 0; v < own.length; v++) {
      own[v] =
          new Corner(
              face,
              vertices[v],
              v > 0 && face.element().isAffine() ? own[0].normal : Points.column(normals, v));
    }
    return own;
  }

  /** Sets the bend of the boundary and of the walls between regions while a mesh is built. */
  static void mark(Mesh mesh, Workers workers) {
    List<Face> boundary = mesh.boundaryFaces();
    FacetAngles outer = new FacetAngles(boundary, workers);
    workers.forRanges(
        boundary.size(),
        BATCH,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            Face face = boundary.get(i);
            // The true wall bulges beyond a facet by about an eighth of its length times the kink.
            double normalError = outer.normalError(i, false);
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
      FacetAngles inner = new FacetAngles(wall, workers);
      // Such faces seldom say which curve they are on, so a lone kink is taken for a true one.
      for (int i = 0; i < wall.size(); i++) {
        mesh.table()
            .set(mesh.position(wall.get(i)), wall.get(i).bent(inner.normalError(i, true), 0));
      }
    }
  }

  /** The greatest bend among some faces, which must all point to the same side of their wall. */
  public static double greatestBend(List<Face> faces) {
    FacetAngles angles = of(faces);
    return IntStream.range(0, faces.size())
        .mapToDouble(i -> angles.normalError(i, false))
        .max()
        .orElse(0);
  }

  /** Maps each of these faces to those of them that share a vertex with it. */
  public static Function<Face, List<Face>> touching(List<Face> faces) {
    @Nullable Corner[] chains = of(faces).chains;
    return face -> {
      List<Face> found = new ArrayList<>();
      for (int vertex : face.vertices()) {
        for (Corner other = chains[vertex % chains.length]; other != null; other = other.next) {
          if (other.vertex == vertex) {
            found.add(other.face);
          }
        }
      }
      return found;
    };
  }

  /** The bend of face i. With {@code atAllVertices}, only the least of its kinks counts. */
  private double normalError(int i, boolean atAllVertices) {
    Corner[] own = corners[i];
    double limit = own[0].entity == 0 ? CORNER_ELSEWHERE : CORNER_IN_AN_ENTITY;
    double greatest = 0;
    double least = limit;
    double turning = 0;
    for (int v = 0; v < own.length; v++) {
      double chord = greatestChord(own[v], limit);
      greatest = Math.max(greatest, chord);
      least = Math.min(least, chord);
      for (int w = 0; w < v; w++) {
        turning = Math.max(turning, Points.distance(own[v].normal, own[w].normal));
      }
    }
    double kink = 2 * Math.asin((atAllVertices ? least : greatest) / 2);
    // A curved face also has an interpolation error, which is a power of the angle it spans.
    return 0.75 * kink + (turning < 2 ? 0.2 * Math.pow(turning, own[0].face.element().order()) : 0);
  }

  /**
   * The greatest distance below a limit from a corner's normal to another in its entity at its
   * vertex.
   */
  private double greatestChord(Corner corner, double limit) {
    double chord = 0;
    for (Corner other = chains[corner.vertex % chains.length]; other != null; other = other.next) {
      if (other.vertex == corner.vertex && other.entity == corner.entity) {
        double apart = Points.distance(corner.normal, other.normal);
        chord = apart > chord && apart < limit ? apart : chord;
      }
    }
    return chord;
  }

  /** The distance between two unit vectors at this angle. */
  private static double chord(double degrees) {
    return 2 * Math.sin(Math.toRadians(degrees) / 2);
  }
}
