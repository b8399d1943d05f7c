package org.qtdg.mesh.reference;

/**
 * The Gauss rule on [0, 1] for the weight (1 - t)^alpha, which absorbs the Jacobian of a collapsed
 * coordinate. With n points it is exact to degree 2n - 1.
 */
record GaussJacobi(double[] points, double[] weights) {
  static GaussJacobi of(int n, int alpha) {
    double[] roots = new double[n];
    double[] points = new double[n];
    double[] weights = new double[n];
    for (int i = 0; i < n; i++) {
      // Newton's method from a Chebyshev point, with the roots found so far divided out.
      double x = -Math.cos((2 * i + 1) * Math.PI / (2 * n));
      x = i == 0 ? x : (x + roots[i - 1]) / 2;
      for (int step = 0; step < 100; step++) {
        double[] p = jacobi(n, alpha, x);
        double deflation = 0;
        for (int j = 0; j < i; j++) {
          deflation += 1 / (x - roots[j]);
        }
        double change = p[0] / (p[1] - deflation * p[0]);
        x -= change;
        if (Math.abs(change) < 2e-16) {
          break;
        }
      }
      double slope = jacobi(n, alpha, x)[1];
      roots[i] = x;
      points[i] = (1 + x) / 2;
      weights[i] = 1 / ((1 - x) * (1 + x) * slope * slope);
    }
    return new GaussJacobi(points, weights);
  }

  /** The Jacobi polynomial P_n^(alpha, 0) and its derivative, by the three-term recurrence. */
  private static double[] jacobi(int n, int alpha, double x) {
    double[] before = {1, 0};
    double[] p = {((alpha + 2) * x + alpha) / 2, (alpha + 2) / 2.0};
    for (int k = 2; k <= n; k++) {
      double s = 2 * k + alpha;
      double divisor = 2 * k * (k + alpha) * (s - 2);
      double a = (s - 1) * s * (s - 2) / divisor;
      double b = (s - 1) * alpha * alpha / divisor;
      double c = 2 * (k + alpha - 1) * (k - 1) * s / divisor;
      double[] next = {
        (a * x + b) * p[0] - c * before[0], (a * x + b) * p[1] + a * p[0] - c * before[1]
      };
      before = p;
      p = next;
    }
    return p;
  }
}
