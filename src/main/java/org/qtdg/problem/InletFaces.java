package org.qtdg.problem;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.qtdg.geometry.Points;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.topology.FacetAngles;

/**
 * Finds the faces on which an inflow condition gives u. A slight inflow through a facet counts
 * where it borders on a clear one, as at the rim of a round inlet. Elsewhere it comes from the
 * faceting of a wall.
 */
public final class InletFaces {
  /** A face, and the normal of the clear inflow that it borders on. */
  private record Front(Face face, double[] normal) {}

  private InletFaces() {}

  static Set<Face> find(List<Face> faces, Function<Face, NormalVelocity> flowOn) {
    Map<Face, NormalVelocity> flows =
        faces.stream().collect(Collectors.toMap(face -> face, flowOn));
    return floodFill(
        faces,
        face -> requireNonNull(flows.get(face)).entersClearly(),
        face -> requireNonNull(flows.get(face)).enters(0));
  }

  /** The faces with a {@code clear} flow, and those with a {@code slight} one that adjoin them. */
  public static Set<Face> floodFill(
      List<Face> faces, Predicate<Face> clear, Predicate<Face> slight) {
    Function<Face, List<Face>> around = FacetAngles.touching(faces);
    Set<Face> reached = new HashSet<>();
    Deque<Front> front = new ArrayDeque<>();
    for (Face face : faces) {
      if (clear.test(face)) {
        reached.add(face);
        front.add(new Front(face, face.normal()));
      }
    }
    while (!front.isEmpty()) {
      Front from = front.remove();
      for (Face next : around.apply(from.face)) {
        if (!reached.contains(next)
            && slight.test(next)
            && Points.distance(next.normal(), from.normal) <= 2 * next.normalError()) {
          reached.add(next);
          front.add(new Front(next, from.normal));
        }
      }
    }
    return reached;
  }
}
