package org.qtdg.linalg.dense;

import java.util.Optional;
import org.qtdg.linalg.Matrix;

/**
 * Keeps small matrices in Java, and middling ones too if it has {@link Simd}. The others go to a
 * library, which is loaded when first needed.
 */
final class KernelsBySize implements Kernels {
  /**
   * Work of up to this many multiplications stays in Java, since threads contend for the global
   * lock in each OpenBLAS call.
   */
  private static final int SMALL = 13_000;

  /**
   * With SIMD widths of four and eight, work of up to these numbers of multiplications stays in
   * Java, since copying to a library costs more than it saves.
   */
  private static final int FOR_FOUR = 200_000;

  private static final int FOR_EIGHT = 16_000_000;

  private static volatile Optional<String> slowness = Optional.empty();

  private static final class Library {
    static final Kernels KERNELS = load();

    private static Kernels load() {
      try {
        return "ejml".equals(System.getProperty("qtdg.kernels"))
            ? new EjmlKernels()
            : new OpenBlasKernels();
      } catch (LinkageError | RuntimeException unavailable) {
        Kernels other = SystemKernels.find().orElseGet(EjmlKernels::new);
        if (!other.isTuned()) {
          slowness =
              Optional.of(
                  "The bundled OpenBLAS does not load ("
                      + String.valueOf(unavailable.getMessage()).lines().findFirst().orElse("")
                      + "), so large problems run several times slower, on "
                      + other.name()
                      + ". Install OpenBLAS (Debian and Ubuntu: libopenblas0-pthread; RHEL: openblas-threads).");
        }
        return other;
      }
    }
  }

  static Optional<String> slowness() {
    return slowness;
  }

  private static boolean isSmall(long m, long n, long k) {
    return m * n * k <= SMALL
        || (m * n * k <= FOR_EIGHT && Simd.width() >= (m * n * k <= FOR_FOUR ? 4 : 8));
  }

  @Override
  public String name() {
    return Library.KERNELS.name();
  }

  @Override
  public void multiply(
      double alpha,
      Matrix a,
      boolean transposeA,
      Matrix b,
      boolean transposeB,
      double beta,
      Matrix c) {
    if (isSmall(a.rows, a.columns, c.columns)) {
      Simd.multiply(alpha, a, transposeA, b, transposeB, beta, c);
    } else {
      Library.KERNELS.multiply(alpha, a, transposeA, b, transposeB, beta, c);
    }
  }

  @Override
  public void solveTriangular(Matrix t, boolean lower, boolean unit, Matrix b) {
    if (isSmall(t.rows, t.rows, b.columns)) {
      Halving.solveTriangular(t, lower, unit, b);
    } else {
      Library.KERNELS.solveTriangular(t, lower, unit, b);
    }
  }

  @Override
  public void factorLu(Matrix a, int[] swaps) {
    if (isSmall(a.rows, a.rows, a.rows)) {
      Halving.factorLu(a, swaps, 0, a.rows);
    } else {
      Library.KERNELS.factorLu(a, swaps);
    }
  }

  @Override
  public boolean factorCholesky(Matrix a) {
    return isSmall(a.rows, a.rows, a.rows)
        ? Halving.factorCholesky(a)
        : Library.KERNELS.factorCholesky(a);
  }

  @Override
  public void solveUnderdetermined(Matrix c, double[] r, Matrix solutions) {
    Library.KERNELS.solveUnderdetermined(c, r, solutions);
  }
}
