package org.qtdg.linalg.dense;

import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.qtdg.linalg.Matrix;

/**
 * Products on Java's Vector API, where that can be had. Its code is very slow until it is compiled,
 * so a thread of its own warms it up while plain loops do the work. Both give the same bits.
 */
final class Simd {
  private static final String MODULE = "jdk.incubator.vector";

  /**
   * Above this rate, in multiplications per nanosecond, the vector code is taken to be
   * JIT-compiled.
   */
  private static final double COMPILED = 0.5;

  private static final int MOST_TRIALS = 5000;

  private static volatile @Nullable Product warm;

  private Simd() {}

  private static final class Loaded {
    static final int WIDTH = load().map(Simd::startWarming).orElse(1);
  }

  /** The numbers in a vector; 1 without the API. The first call loads it. */
  static int width() {
    return Loaded.WIDTH;
  }

  /** Returns whether warm-up has finished, so that products use the Vector API. */
  static boolean isWarm() {
    return warm != null;
  }

  /** As {@link Kernels#multiply}. */
  static void multiply(
      double alpha,
      Matrix a,
      boolean transposeA,
      Matrix b,
      boolean transposeB,
      double beta,
      Matrix c) {
    Product product = warm;
    if (product == null || c.columns < Loaded.WIDTH || (transposeB && c.rows < 3)) {
      SmallKernels.multiply(alpha, a, transposeA, b, transposeB, beta, c);
    } else if (!transposeB && alpha == 1 && beta == 0) {
      product.multiply(a, transposeA, b, c);
    } else {
      Matrix sum = beta == 0 ? c : Workspace.take(c.rows, c.columns);
      if (!transposeB) {
        product.multiply(a, transposeA, b, sum);
      } else if (!transposeA
          && c.rows >= Loaded.WIDTH
          && c.rows * (b.columns + c.columns) < b.rows * b.columns) {
        // The transpose B A^T has the same bits, and here fewer entries have to be moved for it.
        Matrix other = Workspace.take(/* rows= */ c.columns, /* columns= */ c.rows);
        product.multiply(b, false, transposed(a), other);
        sum.assignTransposed(other);
      } else {
        product.multiply(a, transposeA, transposed(b), sum);
      }
      double factor = beta == 0 ? alpha : beta;
      if (factor != 1) {
        c.scale(factor);
      }
      if (beta != 0) {
        c.add(alpha, sum);
      }
    }
  }

  private static Matrix transposed(Matrix a) {
    return Workspace.take(/* rows= */ a.columns, /* columns= */ a.rows).assignTransposed(a);
  }

  /**
   * Asking for the module on Java's command line would print a warning, so the jar's manifest opens
   * another way.
   */
  private static Optional<Product> load() {
    try {
      if (System.getProperty("qtdg.kernels") != null) {
        return Optional.empty();
      }
      if (ModuleLayer.boot().findModule(MODULE).isEmpty()) {
        Class.forName("jdk.internal.module.Modules")
            .getMethod("loadModule", String.class)
            .invoke(null, MODULE);
      }
      Product product =
          Class.forName(Simd.class.getPackageName() + ".VectorProduct")
              .asSubclass(Product.class)
              .getDeclaredConstructor()
              .newInstance();
      return Optional.of(product).filter(any -> any.width() >= 4);
    } catch (ReflectiveOperationException | LinkageError | RuntimeException unavailable) {
      return Optional.empty();
    }
  }

  private static int startWarming(Product product) {
    Thread thread = new Thread(() -> warmUp(product), "qtdg-vectors");
    thread.setDaemon(true);
    thread.start();
    return product.width();
  }

  /**
   * Runs small products until they are fast. Short sums make the JIT compile the whole method, and
   * not only its loop.
   */
  private static void warmUp(Product product) {
    Matrix a = new Matrix(4, 16);
    Matrix b = new Matrix(16, 2 * product.width());
    Matrix c = new Matrix(4, b.columns);
    for (int trial = 0; trial < MOST_TRIALS && warm == null; trial++) {
      for (int call = 0; call < (trial < 4 ? 200 : 10); call++) {
        product.multiply(a.columns(0, 2), false, b.rows(0, 2), c);
      }
      long start = System.nanoTime();
      product.multiply(a, false, b, c);
      if (a.rows * a.columns * b.columns > COMPILED * (System.nanoTime() - start)) {
        warm = product;
      } else {
        LockSupport.parkNanos(4_000_000);
      }
    }
  }
}
