package org.qtdg.gmsh;

import org.qtdg.geometry.Embedding;

/** The policy for curving the cells of a mesh whose case gives no order. */
public enum CurvingPolicy {
  NONE,

  /** Curves the cells, unless the geometry chooses an order itself. */
  DEFAULT,

  /** Always uses the high order, since adaptivity keeps the shape of the first mesh. */
  ADAPTIVE,

  /** The high order, with smaller cells on tight bends, for a mesh that tangles otherwise. */
  FITTED;

  /**
   * With 30 degrees to a cell, a bend of radius r bulges by r / 30, less than most walls'
   * thickness.
   */
  private static final int CELLS_PER_TURN = 12;

  /** An even order, whose h^6 error in area is about that of fluxes at the default degree. */
  public static final int HIGH_ORDER = 4;

  /** In 3D many cells are curved, and order 3 has the same h^4 error in volume as order 2. */
  private static final int SOLID_ORDER = 2;

  /** Points along each parameter in the test for flatness. The number is not critical. */
  private static final int SAMPLES = 17;

  /** Sets the sizes that the policy needs, before the open model is meshed. */
  void limitSizes(GmshLibrary gmsh, boolean sizeIsGiven) {
    if (this == FITTED) {
      String option = "Mesh.MeshSizeFromCurvature";
      gmsh.set(option, Math.max(CELLS_PER_TURN, gmsh.get(option)));
      if (sizeIsGiven) {
        // The flat parts keep that size.
        gmsh.set("Mesh.MeshSizeExtendFromBoundary", 0);
      }
    }
  }

  /** The order for the open model, or 0 to leave its mesh as it is. */
  int order(GmshLibrary gmsh) {
    int dimension = gmsh.dimension();
    if (this == NONE || (this == DEFAULT && gmsh.get("Mesh.ElementOrder") > 1)) {
      return 0;
    }
    for (int d = 1; d < dimension; d++) {
      for (int tag : gmsh.entities(d)) {
        if (isCurved(gmsh, d, tag)) {
          return this == DEFAULT && dimension == 3 ? SOLID_ORDER : HIGH_ORDER;
        }
      }
    }
    return 0;
  }

  private static boolean isCurved(GmshLibrary gmsh, int dimension, int tag) {
    try {
      // A discrete entity has no shape but its facets. A spline or a ruled surface may be flat.
      return !gmsh.type(dimension, tag).matches("Line|Plane|(Discrete|Partition|Ghost).*")
          && Embedding.fit(dimension, gmsh.sample(dimension, tag, SAMPLES)).isEmpty();
    } catch (GmshLibrary.Failure unknown) {
      return true;
    }
  }
}
