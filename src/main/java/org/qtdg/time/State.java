package org.qtdg.time;

import java.util.Map;
import org.qtdg.dg.Solution;
import org.qtdg.linalg.Solved;
import org.qtdg.post.Figure;

/**
 * The solution at one time, with what a step from there needs.
 *
 * @param totals the fluxes and the balance integrated from the start, and the stored amount
 * @param trend du/dt as the last step saw it, for first guesses
 * @param lastStep the length of that step, or 0 if its slope does not hold from here on
 */
record State(
    double time, Stage stage, Map<Figure, Double> totals, double[] trend, double lastStep) {
  /**
   * The solution of one stage.
   *
   * @param slope the integrals of dH/dt against the test functions
   * @param owed what those of H lack, as Newton's method left them. The next step makes it up
   * @param rates the derivatives of the totals by the time
   */
  record Stage(
      double[] u,
      double[] slope,
      double[] owed,
      Solution solution,
      Solved solver,
      Map<Figure, Double> rates) {}

  double[] u() {
    return stage.u;
  }

  Solution solution() {
    return stage.solution;
  }
}
