package org.qtdg.expr;

/** Applies an operation to arrays. The common ones have their own loops, for speed. */
final class ArrayEvaluator {
  private ArrayEvaluator() {}

  static void apply(Op op, double[] a, double[] b, double[] c, double[] out, int n) {
    switch (op) {
      case ADD -> add(a, b, out, n);
      case SUBTRACT -> subtract(a, b, out, n);
      case MULTIPLY -> multiply(a, b, out, n);
      case DIVIDE -> divide(a, b, out, n);
      case SIN -> sin(a, out, n);
      case COS -> cos(a, out, n);
      default -> any(op, a, b, c, out, n);
    }
  }

  static void affine(double[] a, double factor, double shift, double[] out, int n) {
    for (int q = 0; q < n; q++) {
      out[q] = factor * a[q] + shift;
    }
  }

  private static void add(double[] a, double[] b, double[] out, int n) {
    for (int q = 0; q < n; q++) {
      out[q] = a[q] + b[q];
    }
  }

  private static void subtract(double[] a, double[] b, double[] out, int n) {
    for (int q = 0; q < n; q++) {
      out[q] = a[q] - b[q];
    }
  }

  private static void multiply(double[] a, double[] b, double[] out, int n) {
    for (int q = 0; q < n; q++) {
      out[q] = a[q] * b[q];
    }
  }

  private static void divide(double[] a, double[] b, double[] out, int n) {
    for (int q = 0; q < n; q++) {
      out[q] = a[q] / b[q];
    }
  }

  private static void sin(double[] a, double[] out, int n) {
    for (int q = 0; q < n; q++) {
      out[q] = Math.sin(a[q]);
    }
  }

  private static void cos(double[] a, double[] out, int n) {
    for (int q = 0; q < n; q++) {
      out[q] = Math.cos(a[q]);
    }
  }

  private static void any(Op op, double[] a, double[] b, double[] c, double[] out, int n) {
    for (int q = 0; q < n; q++) {
      out[q] = op.apply(a[q], b[q], c[q]);
    }
  }
}
