package org.qtdg.linalg.iterative;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.qtdg.base.Buckets;
import org.qtdg.base.Memory;
import org.qtdg.base.Progress;
import org.qtdg.base.Ranks;
import org.qtdg.base.UnionFind;
import org.qtdg.base.Workers;
import org.qtdg.geometry.Points;
import org.qtdg.linalg.BlockSparseMatrix;
import org.qtdg.linalg.Dissection;
import org.qtdg.linalg.Layout;
import org.qtdg.linalg.Vectors;
import org.qtdg.linalg.direct.MultifrontalLu;

/**
 * Solves exactly on patches of thin cells, before and after another preconditioner. Such cells are
 * tied so tightly across their large faces that a sweep can hardly move one alone. A patch is a
 * line through a boundary layer, or a stretch of sheet metal.
 */
final class PatchSmoother implements Preconditioner {

  /**
   * A cell is thin if its anisotropy passes this. That is an aspect ratio of about 12, from which
   * on sweeps alone take several times their usual steps.
   */
  static final double THIN = 150;

  /**
   * The factors may take so many times the memory of the matrix. More means that a patch fills a
   * solid, where a direct solve costs more than it saves.
   */
  private static final double MOST_FILL = 40;

  private final BlockSparseMatrix a;
  private final Preconditioner inner;
  private final Workers workers;

  /** The block rows in patches, and those that they reach. */
  private final int[] rows;

  private final int[] reached;
  private final MultifrontalLu factors;
  private final double[] change;
  private final double[] rest;

  /** The preconditioner with patches around it, or alone if no two thin cells are tied. */
  static Preconditioner around(
      Preconditioner inner,
      BlockSparseMatrix a,
      IntToDoubleFunction anisotropy,
      Layout layout,
      Workers workers) {
    IntPredicate isThin = i -> anisotropy.applyAsDouble(i) > THIN;
    int[] thin = IntStream.range(0, a.blockRows()).filter(isThin).toArray();
    UnionFind patches = new UnionFind(a.blockRows());
    for (int i : thin) {
      double strongest =
          Arrays.stream(a.graph()[i])
              .filter(j -> j != i)
              .mapToDouble(j -> a.stored(i, j).squaredNorm())
              .max()
              .orElse(0);
      for (int j : a.graph()[i]) {
        // The blocks of long and short faces differ by the anisotropy. This divides them at their
        // geometric mean.
        if (isThin.test(j)
            && a.stored(i, j).squaredNorm() * anisotropy.applyAsDouble(i) >= strongest) {
          patches.join(i, j);
        }
      }
    }
    IntFunction<IntStream> tied =
        i -> Arrays.stream(a.graph()[i]).filter(j -> patches.find(j) == patches.find(i));
    int[] rows = Arrays.stream(thin).filter(i -> tied.apply(i).count() > 1).toArray();
    if (rows.length == 0) {
      return inner;
    }
    int[][] graph = new int[rows.length][];
    Arrays.setAll(graph, k -> tied.apply(rows[k]).map(j -> Arrays.binarySearch(rows, j)).toArray());
    Dissection tree = new Dissection(graph, Points.select(layout.centres(), rows), a.blockSize());
    return tree.bytes() < MOST_FILL * 8 * layout.entries() && Memory.fits(tree.bytes())
        ? new PatchSmoother(a, inner, rows, graph, tree, workers)
        : inner;
  }

  private PatchSmoother(
      BlockSparseMatrix a,
      Preconditioner inner,
      int[] rows,
      int[][] graph,
      Dissection tree,
      Workers workers) {
    this.a = a;
    this.inner = inner;
    this.rows = rows;
    this.workers = workers;
    BlockSparseMatrix part =
        new BlockSparseMatrix(
            a.blockSize(), graph, new Ranks.Share(0, rows.length), a.isSymmetric(), workers);
    for (int k = 0; k < rows.length; k++) {
      for (int l : graph[k]) {
        part.set(k, l, a.stored(rows[k], rows[l]));
      }
    }
    factors = new MultifrontalLu(part, tree, workers, Progress.NONE);
    reached =
        Buckets.distinct(Arrays.stream(rows).flatMap(i -> Arrays.stream(a.graph()[i])).toArray());
    change = new double[a.blockRows() * a.blockSize()];
    rest = new double[change.length];
  }

  @Override
  public void apply(double[] r, double[] x, double[] product) {
    System.arraycopy(r, 0, rest, 0, r.length);
    solvePatches(k -> r[k]);
    addImage(-1, rest);
    inner.apply(rest, x, product);
    addChange(x, product);
    solvePatches(k -> r[k] - product[k]);
    addChange(x, product);
  }

  /** Finds the change on the patches for a residual. */
  private void solvePatches(IntToDoubleFunction residual) {
    int n = a.blockSize();
    double[] gathered = new double[rows.length * n];
    Arrays.setAll(gathered, k -> residual.applyAsDouble(rows[k / n] * n + k % n));
    double[] solved = factors.solve(gathered);
    for (int k = 0; k < rows.length; k++) {
      System.arraycopy(solved, k * n, change, rows[k] * n, n);
    }
  }

  private void addChange(double[] x, double[] product) {
    for (int i : rows) {
      Vectors.add(x, 1, change, i * a.blockSize(), (i + 1) * a.blockSize());
    }
    addImage(1, product);
  }

  /** Adds a multiple of A times the change. */
  private void addImage(double factor, double[] y) {
    workers.forEach(reached, a.rowsATask(), i -> a.multiplyRow(i, factor, change, y));
  }
}
