package org.qtdg.mesh;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.qtdg.geometry.Points;
import org.qtdg.geometry.Quadrature;
import org.qtdg.mesh.reference.ReferencePoints;
import org.qtdg.mesh.reference.Shape;

/** Points all over a face of a cell, at which to test a condition. */
public final class FaceSamples {
  /** How far they stay from its edges, as a share of it: beyond rounding, and below any feature. */
  public static final double INSET = 1e-4;

  /** The lowest order of a lattice that has a point inside a triangle. */
  private static final int ORDER = 3;

  private static final Map<Side, ReferencePoints> KNOWN = new ConcurrentHashMap<>();

  private record Side(Shape shape, int side) {}

  private FaceSamples() {}

  /** The points with their normals. On a whole side, those beside its vertices come first. */
  public static Quadrature of(Face face) {
    Shape shape = face.element().shape();
    return face.portion() != null
        ? face.quadrature(ORDER)
        : face.element()
            .onSide(
                face.side(),
                KNOWN.computeIfAbsent(
                    new Side(shape, face.side()), key -> inset(shape, face.side())));
  }

  private static ReferencePoints inset(Shape shape, int side) {
    double[][] lattice = ReferencePoints.lattice(shape, side, ORDER).x;
    double[] middle = Points.mean(lattice);
    double[][] x = Points.zeros(lattice.length, lattice[0].length);
    for (int k = 0; k < x.length; k++) {
      Points.add(x[k], 1 - INSET, lattice[k], INSET * middle[k]);
    }
    return new ReferencePoints(shape, x);
  }

  /**
   * The vertex beside sample q, if there is one and it is a node of the mesh file. Those lie on the
   * geometry, unlike the vertices that refinement adds.
   */
  public static double @Nullable [] nodeBeside(Mesh mesh, Face face, int q) {
    int[] vertices = face.vertices();
    double[][] nodes = mesh.table().cells.nodes;
    if (face.portion() != null || q >= vertices.length || vertices[q] >= nodes[0].length) {
      return null;
    }
    double[] node = Points.column(nodes, vertices[q]);
    return Points.distance(node, Points.column(face.corners(), q))
            < INSET * INSET * face.element().diameter()
        ? node
        : null;
  }
}
