package org.qtdg.linalg.direct;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.qtdg.base.Progress;
import org.qtdg.base.Workers;
import org.qtdg.linalg.BlockSparseMatrix;
import org.qtdg.linalg.Dissection;
import org.qtdg.linalg.Dissection.Front;
import org.qtdg.linalg.Matrix;
import org.qtdg.linalg.dense.Dense;
import org.qtdg.linalg.dense.Lu;
import org.qtdg.linalg.dense.MatrixPool;
import org.qtdg.linalg.dense.SlabAllocator;

/**
 * The block multifrontal LU factorisation. Each front gathers a dense matrix [A B; C D] from the
 * sparse one and from its children, eliminates A, and hands D - C A^-1 B to its parent. Pivoting
 * stays within A, which is enough for a coercive form.
 */
public final class MultifrontalLu {
  /** Large fronts are updated in panels of this many columns, whatever the number of threads. */
  private static final int PANEL = 384;

  /** From this size on a factor has an array of its own, and leaves no gap in a slab. */
  private static final int LARGE = 1 << 17;

  /** The factors of A, then A^-1 B, and C. */
  private record Factors(Lu pivot, Matrix upper, Matrix lower) {}

  private final BlockSparseMatrix matrix;
  private final Dissection tree;
  private final int b;
  private final Factors[] factors;
  private final @Nullable Matrix[] updates;
  private final SlabAllocator slabs = new SlabAllocator();

  public MultifrontalLu(
      BlockSparseMatrix matrix, Dissection tree, Workers workers, Progress progress) {
    this.matrix = matrix;
    this.tree = tree;
    b = matrix.blockSize();
    factors = new Factors[tree.fronts.size()];
    updates = new Matrix[factors.length];
    MatrixPool recycler = new MatrixPool();
    // Small subtrees go to one thread each; the fronts above them share all threads.
    List<Front> subtrees = new ArrayList<>();
    List<Front> top = new ArrayList<>();
    divide(tree.root(), tree.work() / (16 * workers.threads()), subtrees, top);
    AtomicLong done = new AtomicLong();
    Consumer<Front> count =
        front -> {
          double own = front.work() - front.children().stream().mapToDouble(Front::work).sum();
          progress.report(done.addAndGet((long) own) / Math.max(1, tree.work()));
        };
    try (Workers alone = new Workers(1)) {
      workers.forEach(subtrees.size(), k -> eliminateAll(subtrees.get(k), alone, recycler, count));
    }
    for (Front front : top) {
      eliminate(front, workers, recycler);
      count.accept(front);
    }
  }

  private static void divide(Front front, double limit, List<Front> subtrees, List<Front> top) {
    if (front.work() <= limit) {
      subtrees.add(front);
    } else {
      front.children().forEach(child -> divide(child, limit, subtrees, top));
      top.add(front);
    }
  }

  private void eliminateAll(
      Front front, Workers workers, MatrixPool recycler, Consumer<Front> count) {
    for (Front child : front.children()) {
      eliminateAll(child, workers, recycler, count);
    }
    eliminate(front, workers, recycler);
    count.accept(front);
  }

  private Matrix lasting(int rows, int columns) {
    return (long) rows * columns < LARGE ? slabs.matrix(rows, columns) : new Matrix(rows, columns);
  }

  private void eliminate(Front front, Workers workers, MatrixPool recycler) {
    int s = front.count() * b;
    int t = front.border().length * b;
    Matrix[] quarters = {lasting(s, s), lasting(s, t), lasting(t, s), recycler.zeros(t, t)};
    gatherMatrix(front, quarters);
    for (Front child : front.children()) {
      Matrix update = requireNonNull(updates[child.index()]);
      gatherUpdate(front, child, update, quarters);
      updates[child.index()] = null;
      recycler.giveBack(update);
    }
    Lu pivot = new Lu(quarters[0]);
    workers.forRanges(
        t,
        PANEL,
        (from, to) -> {
          Matrix panel = quarters[1].columns(from, to - from);
          pivot.solve(panel);
          Dense.multiply(
              -1, quarters[2], false, panel, false, 1, quarters[3].columns(from, to - from));
        });
    factors[front.index()] = new Factors(pivot, quarters[1], quarters[2]);
    updates[front.index()] = quarters[3];
  }

  private void gatherMatrix(Front front, Matrix[] quarters) {
    for (int row = 0; row < front.count(); row++) {
      int i = tree.order[front.first() + row];
      for (int j : matrix.graph()[i]) {
        if (tree.rank[j] >= front.first()) {
          int column = place(front, tree.rank[j]);
          add(front, quarters, row, column, matrix.block(i, j));
          if (column >= front.count()) {
            add(front, quarters, column, row, matrix.block(j, i));
          }
        }
      }
    }
  }

  private void gatherUpdate(Front front, Front child, Matrix update, Matrix[] quarters) {
    int[] places = new int[child.border().length];
    Arrays.setAll(places, k -> place(front, child.border()[k]));
    // Runs of block rows that stay together are added as one window.
    int[] starts = new int[places.length + 1];
    int runs = 0;
    for (int k = 1; k <= places.length; k++) {
      if (k == places.length || places[k] != places[k - 1] + 1 || places[k] == front.count()) {
        starts[++runs] = k;
      }
    }
    for (int i = 0; i < runs; i++) {
      for (int j = 0; j < runs; j++) {
        Matrix window =
            update.block(
                starts[i] * b,
                starts[j] * b,
                (starts[i + 1] - starts[i]) * b,
                (starts[j + 1] - starts[j]) * b);
        add(front, quarters, places[starts[i]], places[starts[j]], window);
      }
    }
  }

  /**
   * Returns the position in a front of the block row with this elimination rank. Pivot rows come
   * before border rows.
   */
  private static int place(Front front, int rank) {
    int own = rank - front.first();
    return own < front.count() ? own : front.count() + Arrays.binarySearch(front.border(), rank);
  }

  private void add(Front front, Matrix[] quarters, int row, int column, Matrix window) {
    int below = row < front.count() ? 0 : 1;
    int right = column < front.count() ? 0 : 1;
    quarters[2 * below + right]
        .block(
            (row - below * front.count()) * b,
            (column - right * front.count()) * b,
            window.rows,
            window.columns)
        .add(1, window);
  }

  /** A^-1 r. */
  public double[] solve(double[] r) {
    double[] x = new double[r.length];
    for (int i = 0; i < tree.rank.length; i++) {
      System.arraycopy(r, i * b, x, tree.rank[i] * b, b);
    }
    double[] border = new double[r.length];
    for (Front front : tree.fronts) {
      Factors f = factors[front.index()];
      f.pivot.solve(x, front.first() * b);
      copyBorder(front, x, border, true);
      f.lower.multiplyAdd(-1, x, front.first() * b, border, 0);
      copyBorder(front, x, border, false);
    }
    for (int k = factors.length - 1; k >= 0; k--) {
      Front front = tree.fronts.get(k);
      copyBorder(front, x, border, true);
      factors[k].upper.multiplyAdd(-1, border, 0, x, front.first() * b);
    }
    for (int i = 0; i < tree.rank.length; i++) {
      System.arraycopy(x, tree.rank[i] * b, border, i * b, b);
    }
    return border;
  }

  private void copyBorder(Front front, double[] x, double[] border, boolean gather) {
    for (int k = 0; k < front.border().length; k++) {
      for (int i = 0, from = front.border()[k] * b; i < b; i++) {
        if (gather) {
          border[k * b + i] = x[from + i];
        } else {
          x[from + i] = border[k * b + i];
        }
      }
    }
  }
}
