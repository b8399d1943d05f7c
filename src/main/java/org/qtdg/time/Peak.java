package org.qtdg.time;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;

/**
 * The greatest value of a figure over a run, and when it is first reached.
 *
 * @param curvature half the second derivative there, or 0 if the peak is a sample
 */
record Peak(double value, double time, double curvature) {
  /**
   * The peak of some samples. Between them it is sought on the parabola through each three that no
   * switch parts.
   *
   * @param ceiling what the true values cannot exceed
   * @param noise a later value must be greater by this much to count
   */
  static Peak of(
      double[] times, double[] values, Set<Double> switches, double ceiling, double noise) {
    List<Peak> candidates = new ArrayList<>();
    for (int k = 0; k < times.length; k++) {
      candidates.add(new Peak(Math.min(values[k], ceiling), times[k], 0));
      if (k > 0 && k + 1 < times.length && !switches.contains(times[k])) {
        double before = (values[k] - values[k - 1]) / (times[k] - times[k - 1]);
        double after = (values[k + 1] - values[k]) / (times[k + 1] - times[k]);
        double curvature = (after - before) / (times[k + 1] - times[k - 1]);
        double slope = before + curvature * (times[k] - times[k - 1]);
        double offset = -slope / (2 * curvature);
        // The step beside a switch or an end has no sample beyond it that would show a top.
        int side = offset < 0 ? k - 1 : k + 1;
        boolean isOuter = side == 0 || side == times.length - 1 || switches.contains(times[side]);
        if (curvature < 0
            && (isOuter || (before >= 0 && after <= 0))
            && offset > times[k - 1] - times[k]
            && offset < times[k + 1] - times[k]) {
          candidates.add(
              new Peak(
                  Math.min(values[k] + slope * offset / 2, ceiling),
                  times[k] + offset,
                  values[k] < ceiling ? curvature : 0));
        }
      }
    }
    double greatest = candidates.stream().mapToDouble(Peak::value).max().orElseThrow();
    Peak first =
        candidates.stream()
            .filter(peak -> !(peak.value < greatest - noise))
            .min(Comparator.comparingDouble(Peak::time))
            .orElseThrow();
    double curvature =
        candidates.stream()
            .filter(peak -> peak.value == greatest)
            .mapToDouble(Peak::curvature)
            .min()
            .orElse(0);
    return new Peak(greatest, first.time, first.time == times[0] ? 0 : curvature);
  }
}
