package org.qtdg.expr;

/** Taylor coefficients of the elementary functions, by recurrences from their ODEs. */
final class ElementarySeries {
  private ElementarySeries() {}

  /** The coefficients f[0..order] about t; {@code exponent} is that of a power. */
  static double[] coefficients(Op op, double t, double exponent, int order) {
    double[] f = new double[order + 3];
    f[0] = op.apply(t, exponent, 0);
    switch (op) {
      case SIN -> secondOrder(f, Math.cos(t), -1);
      case COS -> secondOrder(f, -Math.sin(t), -1);
      case SINH -> secondOrder(f, Math.cosh(t), 1);
      case COSH -> secondOrder(f, Math.sinh(t), 1);
      case EXP -> secondOrder(f, f[0], 1);
      case TAN -> riccati(f, 1);
      case TANH -> riccati(f, -1);
      case POWER -> power(f, t, 1, 0, exponent);
      case SQRT -> power(f, t, 1, 0, 0.5);
      case LOG -> integratePower(f, 1, t, 1, 0, -1);
      case ASIN -> integratePower(f, 1, 1 - t * t, -2 * t, -1, -0.5);
      case ACOS -> integratePower(f, -1, 1 - t * t, -2 * t, -1, -0.5);
      case ATAN -> integratePower(f, 1, 1 + t * t, 2 * t, 1, -1);
      case LOG10 -> integratePower(f, 1 / Math.log(10), t, 1, 0, -1);
      case LOG2 -> integratePower(f, 1 / Math.log(2), t, 1, 0, -1);
      case CBRT -> power(f, t, 1, 0, 1.0 / 3);
      case ASINH -> integratePower(f, 1, t * t + 1, 2 * t, 1, -0.5);
      case ACOSH -> integratePower(f, 1, t * t - 1, 2 * t, 1, -0.5);
      case ATANH -> integratePower(f, 1, 1 - t * t, -2 * t, -1, -1);
      case ERF -> erf(f, t, 1);
      case ERFC -> erf(f, t, -1);
      default -> throw new IllegalArgumentException(op + " is not elementary");
    }
    return f;
  }

  /** f'' = sign f. */
  private static void secondOrder(double[] f, double slope, int sign) {
    f[1] = slope;
    for (int k = 2; k < f.length; k++) {
      f[k] = sign * f[k - 2] / (k * (k - 1));
    }
  }

  /** f' = 1 + sign f^2. */
  private static void riccati(double[] f, int sign) {
    for (int k = 0; k + 1 < f.length; k++) {
      double square = 0;
      for (int j = 0; j <= k; j++) {
        square += f[j] * f[k - j];
      }
      f[k + 1] = ((k == 0 ? 1 : 0) + sign * square) / (k + 1);
    }
  }

  /** f = q^r with q = q0 + q1 s + q2 s^2, from q f' = r q' f. */
  private static void power(double[] f, double q0, double q1, double q2, double r) {
    for (int k = 1; k < f.length; k++) {
      double second = k > 1 ? (2 * r - k + 2) * q2 * f[k - 2] : 0;
      f[k] = ((r - k + 1) * q1 * f[k - 1] + second) / (k * q0);
    }
  }

  /** f' = factor q^r. */
  private static void integratePower(
      double[] f, double factor, double q0, double q1, double q2, double r) {
    double[] slope = new double[f.length];
    slope[0] = factor * Math.pow(q0, r);
    power(slope, q0, q1, q2, r);
    for (int k = 1; k < f.length; k++) {
      f[k] = slope[k - 1] / k;
    }
  }

  /** f'' = -2 (t + s) f'. */
  private static void erf(double[] f, double t, int sign) {
    f[1] = sign * 2 / Math.sqrt(Math.PI) * Math.exp(-t * t);
    for (int k = 2; k < f.length; k++) {
      f[k] = -2 * (t * (k - 1) * f[k - 1] + (k - 2) * f[k - 2]) / (k * (k - 1));
    }
  }
}
