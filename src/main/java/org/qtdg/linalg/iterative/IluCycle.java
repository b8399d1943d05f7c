package org.qtdg.linalg.iterative;

import java.util.function.Function;
import org.qtdg.linalg.Blocks;
import org.qtdg.linalg.Matrix;
import org.qtdg.linalg.Vectors;
import org.qtdg.linalg.dense.Dense;
import org.qtdg.linalg.dense.Lu;

/**
 * A block incomplete factorisation, and then a correction in the coarse space for what is smooth:
 *
 * <pre>
 *   y = (F + U)^-1 F (F + L)^-1 r,   x = y + P (P^T A P)^-1 P^T (r - A y),
 * </pre>
 *
 * with the pivots F_i = D_i - sum of L_ij F_j^-1 U_ji. That is ILU(0) wherever no three cells are
 * neighbours of each other, and it is exact for pure advection in the {@link FlowOrder}. It is not
 * symmetric, but beside a flow or at a high degree it needs half the steps of the {@link
 * GaussSeidelCycle}.
 */
final class IluCycle implements Preconditioner {
  private final LduSplitting split;
  private final CoarseSpace coarse;
  private final int n;
  private final int depth;
  private final Blocks inverses;
  private final Blocks diagonal;

  /** For each block row, the leading rows of r - A y, and then those of the correction. */
  private final double[] smooth;

  private IluCycle(LduSplitting split, Blocks inverses, CoarseSpace coarse) {
    this.split = split;
    this.coarse = coarse;
    n = split.n;
    depth = coarse.depth;
    this.inverses = inverses;
    diagonal = split.diagonal();
    smooth = new double[split.a.blockRows() * depth];
  }

  /** Inverts the pivots, which needs no coarse space yet, and gives the cycle for one. */
  static Function<CoarseSpace, Preconditioner> of(LduSplitting split) {
    Blocks inverses = split.newBlocks();
    split.sweep(true, i -> inverses.set(i, Lu.inverse(pivot(split, inverses, i))));
    return coarse -> new IluCycle(split, inverses, coarse);
  }

  private static Matrix pivot(LduSplitting split, Blocks inverses, int i) {
    Matrix pivot = split.a.diagonal(i).copy();
    Matrix solved = new Matrix(split.n, split.n);
    for (int k = split.lower(i); k < split.upper(i); k++) {
      int j = split.columns[k];
      Dense.multiply(1, inverses.get(j), false, split.a.stored(j, i), i > j, 0, solved);
      Dense.multiply(-1, split.a.stored(i, j), j > i, solved, false, 1, pivot);
    }
    return pivot;
  }

  @Override
  public void apply(double[] r, double[] x, double[] product) {
    split.sweep(true, i -> forward(i, r, x, product));
    split.sweep(false, i -> backward(i, x, product));
    split.forEachRow(i -> residual(i, r, x, product));
    coarse.correct(smooth);
    split.forEachRow(i -> correct(i, x, product));
  }

  /** Finds z = (F + L)^-1 r and F z in one row. */
  private void forward(int i, double[] r, double[] z, double[] scaled) {
    System.arraycopy(r, i * n, scaled, i * n, n);
    split.addBlocks(i, split.lower(i), split.upper(i), -1, z, scaled);
    split.multiply(inverses, i, scaled, z);
  }

  /** Finds y in one row, and puts U y in the place of F z. */
  private void backward(int i, double[] y, double[] product) {
    System.arraycopy(product, i * n, y, i * n, n);
    LduSplitting.clear(product, i * n, n);
    split.addBlocks(i, split.upper(i), split.lower(i + 1), 1, y, product);
    Vectors.add(y, i * n, -1, product, i * n, n);
    split.multiply(inverses, i, y, y);
  }

  /** Completes A y in one row, and notes the residual. */
  private void residual(int i, double[] r, double[] y, double[] product) {
    split.addBlocks(i, split.lower(i), split.upper(i), 1, y, product);
    diagonal.multiplyAdd(i, false, n, n, 1, y, i * n, product, i * n);
    for (int k = 0; k < depth; k++) {
      smooth[i * depth + k] = r[i * n + k] - product[i * n + k];
    }
  }

  private void correct(int i, double[] x, double[] product) {
    Vectors.add(x, i * n, 1, smooth, i * depth, depth);
    split.addBlocks(i, split.lower(i), split.lower(i + 1), 1, coarse, smooth, product);
    diagonal.multiplyAdd(i, false, n, coarse.depth(i), 1, smooth, i * depth, product, i * n);
  }
}
