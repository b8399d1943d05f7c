package org.qtdg.linalg.iterative;

import org.qtdg.linalg.Blocks;
import org.qtdg.linalg.Matrix;
import org.qtdg.linalg.Prolongation;
import org.qtdg.linalg.dense.Dense;
import org.qtdg.linalg.dense.Lu;
import org.qtdg.linalg.dense.Scratch;
import org.qtdg.linalg.dense.Slabs;

/**
 * What one block row adds to A for the incomplete factorisation (D + L) D^-1 (D + U). L and U are
 * A's own blocks before and after the diagonal in the order of the sweeps, and D = A_ii - E with E
 * = sum of L_ij D_j^-1 U_ji. It is block ILU(0) wherever no three cells are neighbours of each
 * other.
 *
 * @param earlier where the blocks of L stand in the row
 * @param later those of U
 * @param diagonal where A_ii stands
 * @param reached the coarse unknowns that this row of A P depends on
 * @param inverse D^-1
 * @param coarse the transpose of A P
 * @param restriction P^T [L, E]
 */
record IluRow(
    int[] earlier,
    int[] later,
    int diagonal,
    int[] reached,
    Matrix inverse,
    Matrix coarse,
    Matrix restriction) {

  /** Row i, once the earlier ones are complete. */
  static IluRow of(
      Blocks a, Prolongation p, SweepSchedule order, int i, IluRow[] rows, Slabs slabs) {
    int b = a.size();
    int[] columns = a.columns()[i];
    int[] earlier = order.among(columns, i, -1);
    Matrix hats = p.rows()[i];
    Scratch scratch = Scratch.reset();
    Matrix restriction = slabs.matrix(0, hats.columns, (earlier.length + 1) * b);
    Matrix lower = scratch.matrix(b, earlier.length * b);
    Matrix above = scratch.matrix(earlier.length * b, b);
    for (int e = 0; e < earlier.length; e++) {
      int j = columns[earlier[e]];
      int back = a.position(j, i);
      a.copy(i, earlier[e], lower.columns(e * b, b));
      Dense.multiply(
          1,
          rows[j].inverse,
          false,
          a.stored(j, back),
          a.isMirrored(j, back),
          0,
          above.rows(e * b, b));
    }
    Matrix pivot = Dense.ab(lower, above, scratch.matrix(b, b));
    Dense.aTb(hats, lower, restriction.columns(0, lower.columns));
    Dense.aTb(hats, pivot, restriction.columns(lower.columns, b));
    pivot.scale(-1);
    pivot.add(1, a.diagonal(i));
    int[] reached = CoarseSpace.reach(p, columns);
    return new IluRow(
        earlier,
        order.among(columns, i, 1),
        a.position(i, i),
        reached,
        new Lu(pivot).invert(slabs.matrix(1, b, b)),
        CoarseSpace.after(p, a, i, reached, slabs.matrix(2, reached.length, b), scratch),
        restriction);
  }
}
