package org.qtdg.linalg;

import java.util.Arrays;
import org.qtdg.base.Workers;

/**
 * The incomplete factorisation M = (D + L) D^-1 (D + U), where L and U are the blocks of A before
 * and after the diagonal in a given order, and D makes the diagonal of M that of A. It is block
 * ILU(0) wherever no three cells are neighbours of each other.
 */
final class BlockIlu {
  private final int b;
  private final Wavefronts wavefronts;
  private final int[][] earlier;
  private final int[][] later;

  /** For each row, D^-1 [L, I] and D^-1 U, with the blocks side by side. */
  private final Matrix[] forward;

  private final Matrix[] backward;
  private final int widest;

  BlockIlu(BlockMatrix a, int[] rank, Workers workers) {
    b = a.blockSize();
    int n = a.blockRows();
    wavefronts = new Wavefronts(a.columns(), rank, Math.max(1, 2000 / (b * b)));
    earlier = new int[n][];
    later = new int[n][];
    forward = new Matrix[n];
    backward = new Matrix[n];
    widest = Arrays.stream(a.rows()).mapToInt(row -> row.columns).max().orElse(0);
    wavefronts.sweep(
        true,
        workers,
        rows -> {
          for (int i : rows) {
            factor(a, rank, i);
          }
        });
  }

  private void factor(BlockMatrix a, int[] rank, int i) {
    int[] columns = a.columns()[i];
    int before = 0;
    for (int j : columns) {
      before += rank[j] < rank[i] ? 1 : 0;
    }
    earlier[i] = new int[before];
    later[i] = new int[columns.length - 1 - before];
    Scratch scratch = Scratch.reset();
    Matrix pivot = scratch.matrix(b, b).assign(a.block(i, a.position(i, i)));
    Matrix sorted = scratch.zeros(b, a.rows()[i].columns);
    Matrix above = scratch.matrix(before * b, b);
    for (int k = 0, low = 0, high = 0; k < columns.length; k++) {
      int j = columns[k];
      if (rank[j] < rank[i]) {
        sorted.columns(low * b, b).assign(a.block(i, k));
        above.rows(low * b, b).assign(backward[j].columns(Arrays.binarySearch(later[j], i) * b, b));
        earlier[i][low++] = j;
      } else if (j != i) {
        sorted.columns((before + 1 + high) * b, b).assign(a.block(i, k));
        later[i][high++] = j;
      }
    }
    for (int k = 0; k < b; k++) {
      sorted.set(k, before * b + k, 1);
    }
    // D_i = A_ii - sum of L_ij D_j^-1 U_ji.
    Dense.multiply(-1, sorted.columns(0, before * b), false, above, false, 1, pivot);
    new Lu(pivot).solve(sorted);
    forward[i] = sorted.columns(0, (before + 1) * b).copy();
    backward[i] = sorted.columns((before + 1) * b, later[i].length * b).copy();
  }

  /** Overwrites r with M^-1 r. */
  void solve(double[] r, Workers workers) {
    wavefronts.sweep(
        true,
        workers,
        rows -> {
          double[] gathered = new double[widest];
          for (int i : rows) {
            int end = gather(earlier[i], r, gathered);
            for (int k = 0; k < b; k++) {
              gathered[end + k] = -r[i * b + k];
              r[i * b + k] = 0;
            }
            forward[i].multiplyAdd(-1, gathered, 0, r, i * b);
          }
        });
    wavefronts.sweep(
        false,
        workers,
        rows -> {
          double[] gathered = new double[widest];
          for (int i : rows) {
            gather(later[i], r, gathered);
            backward[i].multiplyAdd(-1, gathered, 0, r, i * b);
          }
        });
  }

  private int gather(int[] rows, double[] x, double[] gathered) {
    for (int k = 0; k < rows.length; k++) {
      System.arraycopy(x, rows[k] * b, gathered, k * b, b);
    }
    return rows.length * b;
  }
}
