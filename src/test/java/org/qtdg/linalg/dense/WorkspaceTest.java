package org.qtdg.linalg.dense;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.qtdg.linalg.Matrix;

class WorkspaceTest {
  private static Matrix filled(int rows, int columns, double value) {
    Matrix matrix = Workspace.take(rows, columns);
    Arrays.fill(matrix.data, matrix.offset, matrix.offset + rows * columns, value);
    return matrix;
  }

  /** The sizes cross the ends of pages, exceed a page, and together exceed all pages. */
  @Test
  void matricesKeepTheirEntriesUntilTheirWorkEnds() {
    Matrix outside = filled(40, 40, -1);
    Workspace.run(
        () -> {
          List<Matrix> taken = new ArrayList<>();
          for (int k = 0; k < 40; k++) {
            taken.add(filled(1 + (37 * k) % 600, 512, k));
            Workspace.run(() -> filled(300, 300, Double.NaN));
          }
          for (int k = 0; k < taken.size(); k++) {
            assertThat(Arrays.stream(taken.get(k).copy().data).distinct().toArray())
                .containsExactly(k);
          }
        });
    assertThat(outside.data).containsOnly(-1);
  }
}
