package org.qtdg.linalg;

import java.util.Optional;

/**
 * A x = b, with one block row for each cell.
 *
 * @param guidance present if the system was assembled for an iterative solver
 */
public record LinearSystem(
    BlockMatrix matrix, double[] rightHandSide, Layout layout, Optional<Guidance> guidance) {

  /**
   * What a preconditioner should know beyond the matrix.
   *
   * @param upwind for each block, how far its column is upwind of its row, from -1 to 1
   */
  public record Guidance(float[][] upwind, Prolongation coarse) {}
}
