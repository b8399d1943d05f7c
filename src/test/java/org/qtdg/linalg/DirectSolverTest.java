package org.qtdg.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qtdg.base.Progress;
import org.qtdg.base.SolverException;
import org.qtdg.base.Workers;
import org.qtdg.linalg.direct.DirectSolver;
import org.qtdg.linalg.direct.MultifrontalLu;

class DirectSolverTest {
  private static final int BLOCK = 5;

  /** Random blocks on a periodic grid and on a separate one, with a strong diagonal. */
  private static BlockMatrix matrix(int n) {
    Random random = new Random(3);
    int[][] columns = new int[2 * n * n][];
    Matrix[] rows = new Matrix[columns.length];
    for (int v = 0; v < rows.length; v++) {
      int part = v - v % (n * n);
      int i = v % n;
      int j = v / n % n;
      columns[v] =
          IntStream.of(
                  j * n + i,
                  j * n + (i + 1) % n,
                  j * n + (i + n - 1) % n,
                  (j + 1) % n * n + i,
                  (j + n - 1) % n * n + i)
              .map(w -> part + w)
              .distinct()
              .sorted()
              .toArray();
      rows[v] =
          new Matrix(
              random.doubles((long) BLOCK * BLOCK * columns[v].length, -1, 1).toArray(),
              BLOCK,
              BLOCK * columns[v].length);
      for (int k = 0; k < BLOCK; k++) {
        rows[v].add(k, BLOCK * Arrays.binarySearch(columns[v], v) + (k + 1) % BLOCK, 10);
      }
    }
    return new BlockMatrix(BLOCK, columns, rows);
  }

  private static Dissection tree(BlockMatrix a, int n) {
    double[][] x = {
      IntStream.range(0, a.blockRows()).mapToDouble(v -> v % n).toArray(),
      IntStream.range(0, a.blockRows()).mapToDouble(v -> Math.floorDiv(v, n)).toArray()
    };
    return new Dissection(a.columns(), x, BLOCK);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 7, 30})
  void recoversAKnownSolution(int n) {
    BlockMatrix a = matrix(n);
    double[] x = new Random(1).doubles(a.size()).toArray();
    double[] b = new double[x.length];
    for (int i = 0; i < b.length; i++) {
      for (int j = 0; j < a.rows()[i / BLOCK].columns; j++) {
        b[i] +=
            a.rows()[i / BLOCK].get(i % BLOCK, j)
                * x[a.columns()[i / BLOCK][j / BLOCK] * BLOCK + j % BLOCK];
      }
    }
    try (Workers workers = new Workers(3)) {
      assertThat(
              new MultifrontalLu(
                      BlockSparseMatrix.of(a, workers), tree(a, n), workers, Progress.NONE)
                  .solve(b))
          .containsExactly(x, within(1e-11));
    }
  }

  @Test
  void workGrowsAsNestedDissectionPromises() {
    // n^3 on a grid of side n, where a band solver takes n^4.
    assertThat(Math.log(tree(matrix(96), 96).work() / tree(matrix(24), 24).work()) / Math.log(4))
        .isBetween(2.8, 3.4);
  }

  @Test
  void aSingularSystemIsNeverAResult() {
    BlockMatrix a = matrix(7);
    a.rows()[5].rows(1, 1).assign(a.rows()[5].rows(0, 1));
    try (Workers workers = new Workers(1)) {
      assertThatThrownBy(
              () ->
                  new DirectSolver(
                          BlockSparseMatrix.of(a, workers), tree(a, 7), workers, Progress.NONE)
                      .solve(
                          new Random(2).doubles(a.size()).toArray(),
                          () -> new double[0],
                          StoppingRule.fixed(1e-10)))
          .isInstanceOf(SolverException.class)
          .hasMessageContaining("singular");
    }
  }
}
