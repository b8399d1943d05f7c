package org.qtdg.linalg;

import java.util.function.IntFunction;
import org.qtdg.base.Ranks;
import org.qtdg.base.Workers;

/**
 * The matrix of a DG method in flat arrays: a block on the diagonal for each cell, and two blocks
 * for each edge of the graph of neighbours. For an edge between rows i > j it keeps A_ij and the
 * transpose of A_ji, which in a symmetric matrix are one and the same block. Of such a matrix's
 * diagonal blocks it keeps the lower triangles.
 */
public final class BlockSparseMatrix implements BlockRows {
  private final int size;
  private final int[][] graph;
  private final Ranks.Share owned;
  private final boolean symmetric;

  /** For each row, the number of its first edge to an earlier row. */
  private final int[] firstEdge;

  private final Blocks diagonal;
  private final BlockArray lower;
  private final BlockArray upper;

  /**
   * A matrix of zeros, with room for the block rows that this process owns.
   *
   * @param graph for each block row, the block columns that it holds, rising, the diagonal included
   */
  public BlockSparseMatrix(
      int size, int[][] graph, Ranks.Share owned, boolean symmetric, Workers workers) {
    this.size = size;
    this.graph = graph;
    this.owned = owned;
    this.symmetric = symmetric;
    firstEdge = new int[graph.length + 1];
    for (int i = 0; i < graph.length; i++) {
      int earlier = 0;
      boolean needed = owned.holds(i);
      for (; graph[i][earlier] < i; earlier++) {
        needed |= owned.holds(graph[i][earlier]);
      }
      firstEdge[i + 1] = firstEdge[i] + (needed ? earlier : 0);
    }
    diagonal = newDiagonal(workers);
    lower = new BlockArray(edges(), size, workers);
    upper = symmetric ? lower : new BlockArray(edges(), size, workers);
  }

  private BlockSparseMatrix(BlockSparseMatrix other, Workers workers) {
    size = other.size;
    graph = other.graph;
    owned = other.owned;
    symmetric = other.symmetric;
    firstEdge = other.firstEdge;
    diagonal = newDiagonal(workers);
    lower = other.lower;
    upper = other.upper;
  }

  private Blocks newDiagonal(Workers workers) {
    return symmetric
        ? new TriangleArray(owned.size(), size, workers)
        : new BlockArray(owned.size(), size, workers);
  }

  /** A matrix with other blocks on the diagonal, which shares all the rest with this one. */
  public BlockSparseMatrix withDiagonal(IntFunction<Matrix> blockOfRow, Workers workers) {
    BlockSparseMatrix changed = new BlockSparseMatrix(this, workers);
    workers.forRanges(
        owned.size(),
        rowsATask(),
        (from, to) -> {
          for (int k = from; k < to; k++) {
            changed.diagonal.set(k, blockOfRow.apply(owned.first() + k));
          }
        });
    return changed;
  }

  /** Copies a {@link BlockMatrix} into flat storage. */
  public static BlockSparseMatrix of(BlockMatrix rows, Workers workers) {
    BlockSparseMatrix matrix =
        new BlockSparseMatrix(
            rows.blockSize(), rows.columns(), new Ranks.Share(0, rows.blockRows()), false, workers);
    for (int i = 0; i < rows.blockRows(); i++) {
      for (int k = 0; k < rows.columns()[i].length; k++) {
        int j = rows.columns()[i][k];
        copy(rows.block(i, k), j > i, matrix.stored(i, j));
      }
    }
    return matrix;
  }

  /** Returns a copy as a {@link BlockMatrix}. Rows that this process does not own are null. */
  public BlockMatrix toBlockMatrix() {
    BlockMatrix copy = new BlockMatrix(size, graph, new Matrix[graph.length]);
    for (int i = owned.first(); i < owned.end(); i++) {
      copy.rows()[i] = new Matrix(size, size * graph[i].length);
      for (int k = 0; k < graph[i].length; k++) {
        copy(stored(i, graph[i][k]), graph[i][k] > i, copy.block(i, k));
      }
    }
    return copy;
  }

  private static Matrix copy(Matrix source, boolean transposed, Matrix target) {
    return transposed ? target.assignTransposed(source) : target.assign(source);
  }

  /** The memory of such a matrix in bytes. */
  public static double bytes(Layout layout, boolean symmetric) {
    double rows = (double) layout.graph().length * layout.blockSize();
    return 8 * (symmetric ? (layout.entries() + rows) / 2 : layout.entries());
  }

  @Override
  public int blockSize() {
    return size;
  }

  @Override
  public int blockRows() {
    return graph.length;
  }

  public int[][] graph() {
    return graph;
  }

  public Ranks.Share owned() {
    return owned;
  }

  public boolean isSymmetric() {
    return symmetric;
  }

  public int edges() {
    return firstEdge[graph.length];
  }

  /** The number of the edge between two different rows. */
  public int edge(int i, int j) {
    int row = Math.max(i, j);
    int k = 0;
    while (graph[row][k] != i + j - row) {
      k++;
    }
    return firstEdge[row] + k;
  }

  /** A_ii, which must not be changed. */
  public Matrix diagonal(int i) {
    return diagonal.get(i - owned.first());
  }

  /** The trace of A_ii. */
  public double trace(int i) {
    return diagonal instanceof TriangleArray triangles
        ? triangles.trace(i - owned.first())
        : diagonal(i).trace();
  }

  /** A matrix that agrees with {@link #stored} in its first n rows and columns. */
  public Matrix corner(int i, int j, int n) {
    return i == j && diagonal instanceof TriangleArray triangles
        ? triangles.corner(i - owned.first(), n)
        : stored(i, j);
  }

  /** Sets what {@link #stored} gives. */
  public void set(int i, int j, Matrix block) {
    if (i == j) {
      diagonal.set(i - owned.first(), block);
    } else {
      stored(i, j).assign(block);
    }
  }

  /** A window of one row on the lower triangle of A_ii in a symmetric matrix, row after row. */
  public Matrix triangle(int i) {
    return ((TriangleArray) diagonal).packed(i - owned.first());
  }

  /**
   * A_ij where j is at most i, and else its transpose. It is a window, but for the diagonal of a
   * symmetric matrix, which is a copy.
   */
  public Matrix stored(int i, int j) {
    return i == j ? diagonal(i) : (i > j ? lower : upper).get(edge(i, j));
  }

  /** The blocks on the diagonal, by rows. */
  public Blocks diagonalBlocks() {
    return diagonal;
  }

  /** For each edge between rows i > j, A_ij. */
  public BlockArray lowerBlocks() {
    return lower;
  }

  /** For each edge between rows i > j, the transpose of A_ji. */
  public BlockArray upperBlocks() {
    return upper;
  }

  /** A_ij, which must not be changed. */
  public Matrix block(int i, int j) {
    return j <= i ? stored(i, j) : copy(stored(i, j), true, new Matrix(size, size));
  }

  /** Adds factor times block row i of A x to y, or nothing if this process does not own the row. */
  @Override
  public void multiplyRow(int i, double factor, double[] x, double[] y) {
    for (int k = 0; k < graph[i].length && owned.holds(i); k++) {
      int j = graph[i][k];
      if (j == i) {
        diagonal.multiplyAdd(
            i - owned.first(), false, size, size, factor, x, i * size, y, i * size);
      } else {
        (i > j ? lower : upper)
            .multiplyAdd(edge(i, j), i < j, size, size, factor, x, j * size, y, i * size);
      }
    }
  }
}
