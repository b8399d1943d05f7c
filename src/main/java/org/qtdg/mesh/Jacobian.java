package org.qtdg.mesh;

/**
 * The derivative of an element's map at some points. Where it is constant, one point stands for
 * all.
 *
 * @param entries dx_i / d(reference)_j, as {@code [j][i][point]}
 */
record Jacobian(double[][][] entries) {
  private static final int[] NEXT = {1, 2, 0, 1};

  int size() {
    return entries[0][0].length;
  }

  double determinant(int q) {
    double[][][] e = entries;
    return switch (e.length) {
      case 1 -> e[0][0][q];
      case 2 -> e[0][0][q] * e[1][1][q] - e[0][1][q] * e[1][0][q];
      default ->
          e[0][0][q] * cofactor(0, 0, q)
              + e[0][1][q] * cofactor(0, 1, q)
              + e[0][2][q] * cofactor(0, 2, q);
    };
  }

  /** The determinant times d(reference)_j / dx_i. */
  double cofactor(int j, int i, int q) {
    double[][][] e = entries;
    return switch (e.length) {
      case 1 -> 1;
      case 2 -> (i == j ? 1 : -1) * e[1 - j][1 - i][q];
      default -> {
        double[][] a = e[NEXT[j]];
        double[][] b = e[NEXT[j + 1]];
        yield a[NEXT[i]][q] * b[NEXT[i + 1]][q] - a[NEXT[i + 1]][q] * b[NEXT[i]][q];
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
