package org.qtdg.linalg.batch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.function.IntFunction;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qtdg.linalg.Matrix;

/**
 * Both kinds of batch against EJML, on random matrices with some entries that are zero in all
 * lanes.
 */
class MatrixBatchTest {
  private final Random random = new Random(7);

  private MatrixBatch random(int lanes, int rows, int columns) {
    double[] pattern = random.doubles((long) rows * columns).toArray();
    return MatrixBatch.of(
        lanes,
        lane ->
            new Matrix(
                Arrays.stream(pattern).map(p -> p < 0.3 ? 0 : random.nextGaussian()).toArray(),
                rows,
                columns));
  }

  private static DMatrixRMaj reference(MatrixBatch batch, int lane) {
    return DMatrixRMaj.wrap(batch.rows, batch.columns, batch.lane(lane).copy().data);
  }

  private static void assertLanes(MatrixBatch actual, IntFunction<DMatrixRMaj> expected) {
    for (int lane = 0; lane < actual.lanes; lane++) {
      assertThat(reference(actual, lane).data)
          .containsExactly(expected.apply(lane).data, within(1e-11));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 9})
  void productsAndSums(int lanes) {
    MatrixBatch a = random(lanes, 7, 6).block(1, 1, 5, 4);
    MatrixBatch b = random(lanes, 5, 4);
    MatrixBatch d = random(lanes, 2, 4);
    assertLanes(
        a.timesTransposed(b),
        l -> CommonOps_DDRM.multTransB(reference(a, l), reference(b, l), null));
    assertLanes(
        a.transposed().times(b),
        l -> CommonOps_DDRM.multTransA(reference(a, l), reference(b, l), null));
    assertLanes(
        a.symmetricProduct(a),
        l -> CommonOps_DDRM.multTransB(reference(a, l), reference(a, l).copy(), null));
    assertLanes(a.plus(-2, b), l -> CommonOps_DDRM.add(reference(a, l), -2, reference(b, l), null));
    assertLanes(
        a.beside(b), l -> CommonOps_DDRM.concatColumns(reference(a, l), reference(b, l), null));
    assertLanes(
        a.scaledColumns(d.row(0), b, d.row(1)),
        l ->
            CommonOps_DDRM.add(
                CommonOps_DDRM.mult(
                    reference(a, l), CommonOps_DDRM.diag(reference(d.row(0), l).data), null),
                CommonOps_DDRM.mult(
                    reference(b, l), CommonOps_DDRM.diag(reference(d.row(1), l).data), null),
                null));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 9})
  void aCholeskyFactorWhitensItsMatrix(int lanes) {
    MatrixBatch rows = random(lanes, 6, 20);
    MatrixBatch white = rows.symmetricProduct(rows).cholesky(0).solveLower(rows);
    assertLanes(white.timesTransposed(white), l -> CommonOps_DDRM.identity(6));
  }

  @Test
  void gatheringTakesLanesFromBothKinds() {
    MatrixBatch[] sources = {random(9, 3, 4), random(1, 4, 3).transposed(), random(5, 3, 4)};
    int[] lanes = {8, 0, 2};
    assertLanes(
        PackedBatch.gather(
            Arrays.stream(sources).map(PackedBatch::new).toArray(PackedBatch[]::new), lanes),
        l -> reference(sources[l], lanes[l]));
    assertLanes(
        PackedBatch.gather(new PackedBatch[] {new PackedBatch(sources[0])}, new int[] {5}),
        l -> reference(sources[0], 5));
  }
}
