package org.qtdg.space;

import java.util.Arrays;
import java.util.function.Function;
import org.qtdg.linalg.batch.MatrixBatch;
import org.qtdg.problem.Coefficients;

/**
 * The coefficients in the cells' own coordinates. Each row holds either the moments of one
 * component, or its Taylor series.
 *
 * @param diffusion a row for each entry of F K F^T
 * @param velocity a row for each component of F beta
 */
record FrameCoefficients(
    MatrixBatch diffusion, MatrixBatch velocity, MatrixBatch reaction, MatrixBatch source) {
  /** Given interleaved arrays in the mesh's coordinates, and the row that each stands for. */
  static FrameCoefficients of(
      Coefficients c, Function<double[], MatrixBatch> row, FrameBatch frames) {
    return new FrameCoefficients(
        frames.transform(stack(c.diffusion(), row)),
        frames.rows().times(stack(c.velocity(), row)),
        row.apply(c.reaction()),
        row.apply(c.source()));
  }

  private static MatrixBatch stack(double[][] components, Function<double[], MatrixBatch> row) {
    MatrixBatch[] rows = new MatrixBatch[components.length];
    Arrays.setAll(rows, k -> row.apply(components[k]));
    return MatrixBatch.stack(rows);
  }
}
