package org.qtdg.mesh;

/**
 * The derivative of an element's map at some points. Where it is constant, one point stands for
 * all.
 *
 * @param d the dimension
 * @param entries dx_i / d(reference)_j at point q, at the index {@code (q d + j) d + i}
 */
record Jacobian(int d, double[] entries) {
  private static final int[] NEXT = {1, 2, 0, 1};

  int size() {
    return entries.length / (d * d);
  }

  double determinant(int q) {
    double[] e = entries;
    int at = q * d * d;
    return switch (d) {
      case 1 -> e[at];
      case 2 -> e[at] * e[at + 3] - e[at + 1] * e[at + 2];
      default ->
          e[at] * (e[at + 4] * e[at + 8] - e[at + 5] * e[at + 7])
              + e[at + 1] * (e[at + 5] * e[at + 6] - e[at + 3] * e[at + 8])
              + e[at + 2] * (e[at + 3] * e[at + 7] - e[at + 4] * e[at + 6]);
    };
  }

  /** The determinant times d(reference)_j / dx_i. */
  double cofactor(int j, int i, int q) {
    double[] e = entries;
    return switch (d) {
      case 1 -> 1;
      case 2 -> (i == j ? 1 : -1) * e[4 * q + 3 - 2 * j - i];
      default -> {
        int a = 9 * q + 3 * NEXT[j];
        int b = 9 * q + 3 * NEXT[j + 1];
        yield e[a + NEXT[i]] * e[b + NEXT[i + 1]] - e[a + NEXT[i + 1]] * e[b + NEXT[i]];
      }
    };
  }

  /** Solves J change = step at the first point. */
  double[] solve(double[] step) {
    double[] change = new double[step.length];
    double determinant = determinant(0);
    for (int j = 0; j < step.length; j++) {
      for (int i = 0; i < step.length; i++) {
        change[j] += cofactor(j, i, 0) * step[i] / determinant;
      }
    }
    return change;
  }
}
