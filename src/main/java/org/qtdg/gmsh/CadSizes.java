package org.qtdg.gmsh;

import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** Chooses the sizes of an assembly's cells from its curvature and the thinness of its parts. */
record CadSizes(GmshLibrary gmsh, Assembly assembly) {
  /** Cells along the diagonal of the whole, as Gmsh has by default. */
  private static final int ALONG_WHOLE = 10;

  /** Cells along the diagonal of each part, so that a small part has some inside. */
  private static final int ALONG_PART = 4;

  /** How many times longer than its part is thick a cell may be. It is a judgement. */
  private static final double ASPECT = 4;

  /** Cells in a full turn. With 12, quadratic cells miss a circle's area by 0.01%. */
  private static final int PER_TURN = 12;

  /** How often the floor may be halved. The tip of a cone would go on without end. */
  private static final int HALVINGS = 6;

  /** The most triangles on the faces. It is a judgement of what a laptop solves in minutes. */
  private static final double TRIANGLES = 15_000;

  /** The area of an equilateral triangle with sides of 1. */
  private static final double TRIANGLE = Math.sqrt(3) / 4;

  /**
   * Sets the sizes, and may leave a mesh of the surfaces. Small fillets could ask for millions of
   * cells, so a floor on the size is lowered only while the triangles stay few enough.
   */
  void choose() {
    double floor = evenSize();
    double before = 0;
    for (int i = 0; i < HALVINGS; i++) {
      set(floor / 2, 1);
      gmsh.call("gmshModelMeshGenerate", 2);
      double count = gmsh.get("Mesh.NbTriangles");
      if (count > TRIANGLES) {
        set(floor, 1);
        return;
      }
      if (count <= before) {
        return;
      }
      before = count;
      floor /= 2;
    }
  }

  /** Sets sizes for another try after a failure: the usual ones, divided by this. */
  void shrink(int divisor) {
    set(evenSize() / (4 * divisor), divisor);
  }

  /** The size at which equal triangles would be just few enough. */
  private double evenSize() {
    double area =
        assembly.parts().stream()
            .mapToDouble(part -> assembly.dimension() == 3 ? part.area() : part.volume())
            .sum();
    return Math.sqrt(area / (TRIANGLE * TRIANGLES));
  }

  private void set(double floor, int divisor) {
    gmsh.call("gmshModelMeshClear", new int[1], 0L);
    double[] extents = gmsh.extents();
    double largest = Math.hypot(extents[0], Math.hypot(extents[1], extents[2])) / ALONG_WHOLE;
    gmsh.set("Mesh.MeshSizeFromCurvature", PER_TURN * divisor);
    gmsh.set("Mesh.MeshSizeMin", floor);
    // Sheets share half of the triangles, and get longer cells where that is too few.
    double needed =
        assembly.dimension() < 3
            ? 0
            : assembly.parts().stream()
                .mapToDouble(
                    part -> part.area() / (TRIANGLE * Math.pow(ASPECT * part.thickness(), 2)))
                .sum();
    double aspect = ASPECT * Math.sqrt(Math.max(1, needed / (TRIANGLES / 2)));
    Map<Integer, Double> sizes = new TreeMap<>();
    for (Part part : assembly.parts()) {
      double size =
          Math.min(largest, Math.min(part.diagonal() / ALONG_PART, aspect * part.thickness()));
      corners(part).forEach(point -> sizes.merge(point, size / divisor, Math::min));
    }
    sizes.forEach(
        (point, size) -> gmsh.call("gmshModelMeshSetSize", new int[] {0, point}, 2L, size));
  }

  private Set<Integer> corners(Part part) {
    Set<Integer> entities = part.pieces();
    for (int dimension = assembly.dimension(); dimension > 0; dimension--) {
      Set<Integer> lower = new TreeSet<>();
      for (int tag : entities) {
        lower.addAll(gmsh.boundary(dimension, tag));
      }
      entities = lower;
    }
    return entities;
  }
}
