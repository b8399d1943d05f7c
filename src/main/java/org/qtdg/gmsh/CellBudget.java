package org.qtdg.gmsh;

import java.util.Optional;
import java.util.stream.Stream;
import org.qtdg.base.Text;

/** Estimates the number of cells, to refuse a mesh that cannot fit before Gmsh makes it. */
record CellBudget(GmshLibrary gmsh, MeshingJob job) {
  /** Simplices in a cube of side h. 2.31 is 4 / sqrt(3), and 4.6 is typical of Gmsh in 3D. */
  private static final double[] DENSITY = {0, 1, 2.31, 4.6};

  /** A rough estimate of the memory of a cell with its faces. */
  private static final double CELL_BYTES = 800;

  /** At about 40 bytes a cell, more would not fit in a mesh file of 2 GB. */
  private static final double MAX_CELLS_IN_FILE = 5e7;

  /** Cells along the part in each trial mesh. The second is for thin parts, which may fail. */
  private static final int[] TRIALS = {10, 40};

  /** How many cells this process could hold. */
  static double capacity() {
    return Math.min(MAX_CELLS_IN_FILE, Runtime.getRuntime().maxMemory() / CELL_BYTES);
  }

  /**
   * The cause and the fix, if mesh.size is too small. This may leave a trial mesh, and messages.
   */
  Optional<String> sizeRefusal(int dimension) {
    double[] extents = gmsh.extents();
    double density = DENSITY[dimension] / Math.pow(job.size(), dimension);
    // A solid or a flat part is no larger than this, however it lies in its box.
    double diagonal = Math.hypot(extents[0], Math.hypot(extents[1], extents[2]));
    if (density * Math.pow(diagonal, dimension) <= job.maxCells()) {
      return Optional.empty();
    }
    return refusal(
        density * measure(dimension, extents[2]),
        "is "
            + Text.number(extents[2] * job.scale(), 3)
            + " across, so mesh.size = "
            + Text.number(job.size() * job.scale())
            + " asks for",
        "Check the units, or raise mesh.size");
  }

  /** The cause and the fix, if mesh.refine would give too many cells. */
  Optional<String> refinementRefusal(int dimension) {
    Stream<String> shapes =
        switch (dimension) {
          case 3 -> Stream.of("Tetrahedra", "Hexahedra", "Prisms", "Pyramids");
          case 2 -> Stream.of("Triangles", "Quadrangles");
          default -> Stream.of("Nodes");
        };
    return job.refine() == 0
        ? Optional.empty()
        : refusal(
            shapes.mapToDouble(shape -> gmsh.get("Mesh.Nb" + shape)).sum()
                * Math.pow(2, dimension * job.refine()),
            "with mesh.refine = " + job.refine() + " would have",
            "That counts halvings of every cell: lower it");
  }

  private Optional<String> refusal(double cells, String cause, String fix) {
    if (cells <= job.maxCells()) {
      return Optional.empty();
    }
    return Optional.of(
        cause
            + " some "
            + Text.number(cells, 2)
            + " cells, but at most "
            + Text.number(job.maxCells(), 2)
            + (job.maxCells() < MAX_CELLS_IN_FILE
                ? " fit in Java's memory. "
                : " fit in a mesh file. ")
            + fix
            + ".");
  }

  /** The length, area or volume of the part, or 0 if Gmsh cannot tell. */
  private double measure(int dimension, double across) {
    try {
      double mass =
          gmsh.entities(dimension).stream().mapToDouble(tag -> gmsh.mass(dimension, tag)).sum();
      if (mass > 0) {
        return mass;
      }
    } catch (GmshLibrary.Failure notOpenCascade) {
      // Gmsh's built-in kernel cannot measure entities, so a coarse mesh is measured.
    }
    double measure = 0;
    for (int i = 0; i < TRIALS.length && measure == 0; i++) {
      try {
        gmsh.set("Mesh.MeshSizeMax", Math.max(job.size(), across / TRIALS[i]));
        gmsh.call("gmshModelMeshGenerate", 1);
        gmsh.call("gmshModelMeshGenerate", dimension);
        measure = gmsh.meshMeasure(dimension);
      } catch (GmshLibrary.Failure tooCoarse) {
        measure = 0;
      }
    }
    return measure;
  }
}
