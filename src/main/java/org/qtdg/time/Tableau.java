package org.qtdg.time;

import java.util.Arrays;

/**
 * A diagonally implicit Runge-Kutta method of order 3, with an embedded one of order 2. Both here
 * are L-stable and stiffly accurate: the last stage is the result. They share the diagonal entry,
 * and so the matrix of their stages.
 *
 * @param a the rows of Butcher's table up to the diagonal. The last holds the weights
 * @param embedded the weights of the method of order 2
 */
record Tableau(double[][] a, double[] embedded) {
  static final double GAMMA = 1767732205903.0 / 4055673282236.0;

  /**
   * ESDIRK3(2)4L[2]SA of Kennedy and Carpenter (2003). Its first stage is the slope at the start,
   * which makes all stages exact to order 2.
   */
  static final Tableau ESDIRK =
      new Tableau(
          new double[][] {
            {0},
            {GAMMA, GAMMA},
            {2746238789719.0 / 10658868560708.0, -640167445237.0 / 6845629431997.0, GAMMA},
            {
              1471266399579.0 / 7840856788654.0,
              -4482444167858.0 / 7529755066697.0,
              11266239266428.0 / 11593286722821.0,
              GAMMA
            }
          },
          new double[] {
            2756255671327.0 / 12835298489170.0,
            -10771552573575.0 / 22201958757719.0,
            9247589265047.0 / 10645013368117.0,
            2193209047091.0 / 5459859503100.0
          });

  /**
   * The method of Alexander (1977). It needs no slope at the start, which a switch leaves unknown.
   */
  static final Tableau SDIRK =
      new Tableau(
          new double[][] {
            {GAMMA},
            {(1 - GAMMA) / 2, GAMMA},
            {
              -(6 * GAMMA * GAMMA - 16 * GAMMA + 1) / 4,
              (6 * GAMMA * GAMMA - 20 * GAMMA + 5) / 4,
              GAMMA
            }
          },
          new double[] {GAMMA / (1 - GAMMA), (1 - 2 * GAMMA) / (1 - GAMMA), 0});

  int stages() {
    return a.length;
  }

  double[] weights() {
    return a[a.length - 1];
  }

  /** Where in the step a stage lies, from 0 to 1. */
  double node(int stage) {
    return Arrays.stream(a[stage]).sum();
  }
}
