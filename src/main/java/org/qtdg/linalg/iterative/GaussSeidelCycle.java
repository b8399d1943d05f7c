package org.qtdg.linalg.iterative;

import java.util.function.Function;
import org.qtdg.base.Hot;
import org.qtdg.linalg.Blocks;
import org.qtdg.linalg.Vectors;
import org.qtdg.linalg.dense.Lu;

/**
 * A forward sweep of block Gauss-Seidel, a correction in the coarse space, and a backward sweep:
 *
 * <pre>
 *   z = (D + L)^-1 r,   e = -P (P^T A P)^-1 P^T U z,   x = (D + U)^-1 (D z - L e).
 * </pre>
 *
 * It is symmetric if A is, and so suits conjugate gradients. The product A x is (D z - L e) + L x.
 */
final class GaussSeidelCycle implements Preconditioner {
  private final LduSplitting split;
  private final CoarseSpace coarse;
  private final int n;
  private final int depth;
  private final Blocks inverses;

  /** For each edge, the leading rows of its part of -U z. */
  private final double[] left;

  /** For each block row, the leading rows of -U z, and then those of e. */
  private final double[] smooth;

  private GaussSeidelCycle(LduSplitting split, Blocks inverses, CoarseSpace coarse) {
    this.split = split;
    this.coarse = coarse;
    n = split.n;
    depth = coarse.depth;
    this.inverses = inverses;
    left = new double[split.a.edges() * depth];
    smooth = new double[split.a.blockRows() * depth];
  }

  /** Inverts the blocks of D, which needs no coarse space yet, and gives the cycle for one. */
  static Function<CoarseSpace, Preconditioner> of(LduSplitting split) {
    Blocks inverses = split.newSymmetricBlocks();
    split.forEachRow(i -> inverses.set(i, Lu.inverse(split.a.diagonal(i).copy())));
    return coarse -> new GaussSeidelCycle(split, inverses, coarse);
  }

  @Override
  public void apply(double[] r, double[] x, double[] product) {
    split.sweep(true, i -> forward(i, r, x, product));
    split.forEachRow(this::collect);
    coarse.correct(smooth);
    split.sweep(false, i -> backward(i, x, product));
    split.forEachRow(i -> split.addBlocks(i, split.lower(i), split.upper(i), 1, x, product));
  }

  /**
   * Computes z and D z in block row i. While the row's blocks are in the cache, it also stores its
   * contributions to -U z in the earlier rows.
   */
  @Hot
  private void forward(int i, double[] r, double[] z, double[] scaled) {
    System.arraycopy(r, i * n, scaled, i * n, n);
    split.addBlocks(i, split.lower(i), split.upper(i), -1, z, scaled);
    split.multiply(inverses, i, scaled, z);
    for (int k = split.lower(i); k < split.upper(i); k++) {
      int edge = split.edges[k];
      LduSplitting.clear(left, edge * depth, depth);
      split.multiplyAdd(
          edge,
          split.columns[k],
          i,
          coarse.depth(split.columns[k]),
          n,
          -1,
          z,
          i * n,
          left,
          edge * depth);
    }
  }

  @Hot
  private void collect(int i) {
    LduSplitting.clear(smooth, i * depth, depth);
    for (int k = split.upper(i); k < split.lower(i + 1); k++) {
      Vectors.add(smooth, i * depth, 1, left, split.edges[k] * depth, depth);
    }
  }

  /** Turns D z into D z - L e in one row, and finds x there. */
  private void backward(int i, double[] x, double[] scaled) {
    split.addBlocks(i, split.lower(i), split.upper(i), -1, coarse, smooth, scaled);
    System.arraycopy(scaled, i * n, x, i * n, n);
    split.addBlocks(i, split.upper(i), split.lower(i + 1), -1, x, x);
    split.multiply(inverses, i, x, x);
  }
}
