package org.qtdg.linalg.dense;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qtdg.linalg.Matrix;

/** One contract for every implementation, against plain loops. */
@Tag("current")
class KernelsTest {
  private final Random random = new Random(5);

  static Stream<Kernels> kernels() {
    return Stream.of(
        new OpenBlasKernels(),
        SystemKernels.find().orElseThrow(),
        new EjmlKernels(),
        new KernelsBySize());
  }

  /** A window in a larger matrix, so that offsets and strides are tested too. */
  private Matrix random(int rows, int columns) {
    return new Matrix(
            random.doubles((rows + 2L) * (columns + 3), -1, 1).toArray(), rows + 2, columns + 3)
        .block(1, 2, rows, columns);
  }

  private static Matrix transposed(Matrix a) {
    return new Matrix(/* rows= */ a.columns, /* columns= */ a.rows).assignTransposed(a);
  }

  private static Matrix product(Matrix a, Matrix b) {
    Matrix c = new Matrix(a.rows, b.columns);
    for (int n = 0; n < a.rows * b.columns * a.columns; n++) {
      int i = n % a.rows;
      int j = n / a.rows % b.columns;
      int k = n / a.rows / b.columns;
      c.add(i, j, a.get(i, k) * b.get(k, j));
    }
    return c;
  }

  private static void assertEqual(Matrix actual, Matrix expected) {
    assertThat(actual.copy().data).containsExactly(expected.copy().data, within(1e-10));
  }

  @ParameterizedTest
  @MethodSource("kernels")
  void multiplies(Kernels kernels) {
    Matrix a = random(7, 5);
    Matrix b = random(5, 9);
    for (int variant = 0; variant < 4; variant++) {
      Matrix c = random(7, 9);
      Matrix expected = product(a, b);
      expected.scale(2);
      expected.add(-3, c);
      kernels.multiply(
          2,
          variant > 1 ? transposed(a) : a,
          variant > 1,
          variant % 2 == 1 ? transposed(b) : b,
          variant % 2 == 1,
          -3,
          c);
      assertEqual(c, expected);
    }
  }

  @ParameterizedTest
  @MethodSource("kernels")
  void factorsAndSolvesWithPivoting(Kernels kernels) {
    Matrix a = random(12, 12);
    a.set(0, 0, 0);
    Matrix x = random(12, 3);
    Matrix b = product(a, x);
    int[] swaps = new int[12];
    kernels.factorLu(a, swaps);
    for (int i = 0; i < 12; i++) {
      Matrix kept = b.rows(i, 1).copy();
      b.rows(i, 1).assign(b.rows(swaps[i], 1));
      b.rows(swaps[i], 1).assign(kept);
    }
    kernels.solveTriangular(a, true, true, b);
    kernels.solveTriangular(a, false, false, b);
    assertEqual(b, x);
  }

  @ParameterizedTest
  @MethodSource("kernels")
  void factorsOnlyPositiveMatricesByCholesky(Kernels kernels) {
    Matrix b = random(6, 10);
    Matrix gram = product(b, transposed(b));
    assertThat(kernels.factorCholesky(gram)).isTrue();
    kernels.solveTriangular(gram, true, false, b);
    assertThat(product(b, transposed(b)).squaredNorm()).isCloseTo(6, within(1e-10));
    assertThat(product(b, transposed(b)).trace()).isCloseTo(6, within(1e-10));
    assertThat(kernels.factorCholesky(new Matrix(new double[] {1, 2, 2, 1}, 2, 2))).isFalse();
  }

  @ParameterizedTest
  @MethodSource("kernels")
  void findsTheNullSpaceAndTheSolutionOfLeastNorm(Kernels kernels) {
    Matrix c = random(4, 9);
    double[] r = {1, -2, 3, 4};
    Matrix solutions = random(6, 9);
    kernels.solveUnderdetermined(c, r, solutions);
    Matrix expected = new Matrix(6, 4);
    expected.rows(5, 1).assign(new Matrix(r, 1, 4));
    assertEqual(product(solutions, transposed(c)), expected);
    Matrix identity = new Matrix(5, 6);
    IntStream.range(0, 5).forEach(i -> identity.set(i, i, 1));
    assertEqual(product(solutions.rows(0, 5), transposed(solutions)), identity);
  }

  /** Sizes on both sides of every edge of a tile. */
  @Test
  @Timeout(120)
  void vectorsGiveTheSameBitsAsPlainLoops() throws InterruptedException {
    while (Simd.width() > 1 && !Simd.isWarm()) {
      Thread.sleep(10);
    }
    for (int trial = 0; trial < 2000; trial++) {
      int m = random.nextInt(1, 14);
      int n = random.nextInt(1, 36);
      int k = random.nextInt(1, 9);
      boolean transposeA = random.nextBoolean();
      boolean transposeB = random.nextBoolean();
      Matrix a = transposeA ? random(k, m) : random(m, k);
      Matrix b = transposeB ? random(n, k) : random(k, n);
      Matrix c = random(m, n);
      Matrix plain = new Matrix(c.data.clone(), c.offset, m, n, c.stride);
      double alpha = List.of(1.0, -1.0, 0.3).get(trial % 3);
      double beta = List.of(0.0, 1.0, -0.7).get(trial / 3 % 3);
      Simd.multiply(alpha, a, transposeA, b, transposeB, beta, c);
      SmallKernels.multiply(alpha, a, transposeA, b, transposeB, beta, plain);
      assertThat(c.data).isEqualTo(plain.data);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {9, 16, 17, 33, 70})
  void halvingFactorsAsOpenBlasDoes(int n) {
    Kernels library = new OpenBlasKernels();
    Matrix a = random(n, n);
    Matrix expected = a.copy();
    int[] swaps = new int[n];
    int[] expectedSwaps = new int[n];
    Halving.factorLu(a, swaps, 0, n);
    library.factorLu(expected, expectedSwaps);
    assertThat(swaps).isEqualTo(expectedSwaps);
    assertEqual(a, expected);
    Matrix wide = random(n, 3 * n);
    Matrix gram = product(wide, transposed(wide));
    Matrix factor = gram.copy();
    assertThat(Halving.factorCholesky(factor)).isTrue();
    Matrix x = random(n, 11);
    Matrix b = product(gram, x);
    Halving.solveTriangular(factor, true, false, b);
    Halving.solveTriangular(transposed(factor), false, false, b);
    assertEqual(b, x);
  }
}
