package org.qtdg.mesh.topology;

import java.util.BitSet;
import java.util.List;
import org.qtdg.base.UnionFind;
import org.qtdg.base.Workers;
import org.qtdg.geometry.Points;
import org.qtdg.geometry.Quadrature;
import org.qtdg.mesh.Element;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Mesh;
import org.qtdg.mesh.PointLocator;

/**
 * Finds where parts of a mesh touch, nearly touch or overlap without sharing nodes, so that nothing
 * flows between them.
 */
public final class UnmergedFaces {
  /**
   * A gap below this share of the cell's depth is taken for a modelling slip. It is a judgement.
   */
  private static final double THIN = 0.05;

  private UnmergedFaces() {}

  /** The boundary faces with another cell just beyond them, given the connected components. */
  public static List<Face> of(Mesh mesh, UnionFind parts, Workers workers) {
    List<Face> boundary = mesh.boundaryFaces();
    BitSet beside = new BitSet();
    boundary.forEach(face -> beside.set(face.cell()));
    // A separate part may lie deep inside another. Otherwise only the outer cells can be met.
    PointLocator locator =
        parts.isConnected() ? new PointLocator(mesh, beside::get) : new PointLocator(mesh);
    return workers.filter(boundary, face -> isCovered(mesh, locator, face));
  }

  private static boolean isCovered(Mesh mesh, PointLocator locator, Face face) {
    Quadrature middle = face.middle();
    double[] centre = Points.column(middle.x(), 0);
    double[] normal = Points.column(middle.normals(), 0);
    double depth = Math.abs(Points.dot(normal, Points.plus(centre, -1, face.element().centre())));
    double gap = THIN * Math.min(depth, mesh.diameter(face));
    double skin = 1e-4 * depth;
    for (Element other : locator.along(centre, normal, Math.min(skin, gap), Math.max(skin, gap))) {
      if ((!other.equals(face.element())
              && PointLocator.holds(other, Points.plus(centre, skin, normal)))
          || (isApart(face, other)
              && PointLocator.holds(other, Points.plus(centre, gap, normal)))) {
        return true;
      }
    }
    return false;
  }

  /** Whether they share no vertex. If they do, the gap is the tip of a sharp notch. */
  private static boolean isApart(Face face, Element other) {
    for (int v : face.vertices()) {
      for (int w : other.vertices) {
        if (v == w) {
          return false;
        }
      }
    }
    return true;
  }
}
