package org.qtdg.linalg.dense;

import com.sun.jna.NativeLibrary;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.qtdg.linalg.Matrix;

/**
 * The kernels on the system's BLAS and LAPACK, by their Fortran interface, which every build has.
 * That stores by columns, so it sees each matrix transposed.
 */
final class SystemKernels implements Kernels {
  private static final List<String> LIBRARIES =
      List.of("openblasp", "openblas", "flexiblas", "Accelerate", "lapack");
  private static final List<String> ROUTINES =
      List.of("dgemm_", "dtrsm_", "dgetrf_", "dpotrf_", "dgeqrf_", "dormqr_");
  private static final String SET_THREADS = "openblas_set_num_threads";

  private final NativeLibrary library;

  private SystemKernels(NativeLibrary library) {
    this.library = library;
  }

  /** The first library that has all routines and may be called from several threads. */
  static Optional<Kernels> find() {
    for (String name : LIBRARIES) {
      try {
        SystemKernels kernels = new SystemKernels(NativeLibrary.getInstance(name));
        if (ROUTINES.stream().allMatch(kernels::has) && kernels.isThreadSafe()) {
          if (kernels.has(SET_THREADS)) {
            // The callers' loops are parallel already.
            kernels.library.getFunction(SET_THREADS).invokeVoid(new Object[] {1});
          }
          return Optional.of(kernels);
        }
      } catch (LinkageError absent) {
        // The next may be there.
      }
    }
    return Optional.empty();
  }

  /** A sequential OpenBLAS may share its buffers without a lock. */
  private boolean isThreadSafe() {
    return !has("openblas_get_parallel")
        || library.getFunction("openblas_get_parallel").invokeInt(new Object[0]) != 0;
  }

  private boolean has(String symbol) {
    try {
      return library.getFunction(symbol) != null;
    } catch (UnsatisfiedLinkError absent) {
      return false;
    }
  }

  @Override
  public String name() {
    return "the system's " + library.getName();
  }

  @Override
  public boolean isTuned() {
    return !library.getName().equals("lapack")
        || Stream.of(SET_THREADS, "MKL_Get_Version", "bli_init").anyMatch(this::has);
  }

  /**
   * Calls a Fortran routine, passing every argument by reference and then the length of each
   * character argument.
   */
  private void call(String routine, Object... arguments) {
    Stream<Object> lengths =
        Arrays.stream(arguments).filter(Character.class::isInstance).map(letter -> 1L);
    library
        .getFunction(routine)
        .invokeVoid(
            Stream.concat(Arrays.stream(arguments).map(SystemKernels::reference), lengths)
                .toArray());
  }

  private static Object reference(Object argument) {
    if (argument instanceof Character letter) {
      return new byte[] {(byte) letter.charValue()};
    } else if (argument instanceof Integer whole) {
      return new int[] {whole};
    } else if (argument instanceof Double number) {
      return new double[] {number};
    }
    return argument instanceof Matrix copy ? copy.data : argument;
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
    Matrix product = beta == 0 ? new Matrix(c.rows, c.columns) : c.copy();
    int inner = transposeA ? a.rows : a.columns;
    call(
        "dgemm_",
        transposeB ? 'T' : 'N',
        transposeA ? 'T' : 'N',
        c.columns,
        c.rows,
        inner,
        alpha,
        b.copy(),
        b.columns,
        a.copy(),
        a.columns,
        beta,
        product,
        c.columns);
    c.assign(product);
  }

  @Override
  public void solveTriangular(Matrix t, boolean lower, boolean unit, Matrix b) {
    Matrix x = b.copy();
    call(
        "dtrsm_",
        'R',
        lower ? 'U' : 'L',
        'N',
        unit ? 'U' : 'N',
        b.columns,
        b.rows,
        1.0,
        t.copy(),
        t.columns,
        x,
        b.columns);
    b.assign(x);
  }

  @Override
  public void factorLu(Matrix a, int[] swaps) {
    Matrix factors = new Matrix(a.rows, a.rows).assignTransposed(a);
    call("dgetrf_", a.rows, a.rows, factors, a.rows, swaps, new int[1]);
    a.assignTransposed(factors);
    Arrays.setAll(swaps, i -> swaps[i] - 1);
  }

  @Override
  public boolean factorCholesky(Matrix a) {
    Matrix factor = a.copy();
    int[] failed = new int[1];
    call("dpotrf_", 'U', a.rows, factor, a.rows, failed);
    a.assign(factor);
    return failed[0] == 0;
  }

  @Override
  public void solveUnderdetermined(Matrix c, double[] r, Matrix solutions) {
    int m = c.columns;
    int k = c.rows;
    Matrix qr = c.copy();
    double[] tau = new double[k];
    double[] work = new double[64 * m + 8192];
    call("dgeqrf_", m, k, qr, m, tau, work, work.length, new int[1]);
    // C = R^T Q^T, so the solutions are Q (0, e_i) and Q (R^-T r, 0).
    double[] y = Arrays.copyOf(r, k);
    call("dtrsm_", 'L', 'U', 'T', 'N', k, 1, 1.0, qr, m, y, k);
    Matrix x = new Matrix(solutions.rows, m);
    x.block(m - k, 0, 1, k).assign(new Matrix(y, 1, k));
    for (int i = 0; i < m - k; i++) {
      x.set(i, k + i, 1);
    }
    call("dormqr_", 'L', 'N', m, x.rows, k, qr, m, tau, x, m, work, work.length, new int[1]);
    solutions.assign(x);
  }
}
