package org.qtdg.time;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.DoubleUnaryOperator;
import org.hipparchus.analysis.UnivariateFunction;
import org.hipparchus.analysis.integration.SimpsonIntegrator;
import org.hipparchus.analysis.solvers.BrentSolver;
import org.hipparchus.special.BesselJ;
import org.hipparchus.special.Erf;
import org.junit.jupiter.api.Test;
import org.qtdg.outcome.Outcome;
import org.qtdg.post.Figure;
import org.qtdg.post.History;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Runs;

/** The transient samples against their published and exact answers. */
class TransientSamplesTest {
  private static Outcome sample(String name) {
    Outcome outcome = Cases.sample(name, "output.formats=[]", "output.estimate=true");
    assertThat(Cases.codes(outcome)).isEmpty();
    return outcome;
  }

  @Test
  void nafemsT3() {
    // Each mode sin(k x) of the difference from the straight profile is driven by the wall's rate.
    double omega = Math.PI / 40;
    double series = 80 * Math.sin(32 * omega);
    for (int n = 1; n < 2000; n++) {
      double decay = 35 / (7200 * 440.5) * Math.pow(n * Math.PI / 0.1, 2);
      double driven =
          decay * (Math.cos(32 * omega) - Math.exp(-32 * decay)) + omega * Math.sin(32 * omega);
      series +=
          200
              * omega
              * Math.pow(-1, n)
              / (n * Math.PI)
              * driven
              / (decay * decay + omega * omega)
              * Math.sin(0.8 * n * Math.PI);
    }
    assertThat(series).isCloseTo(36.6, within(0.05));
    Runs.assertCovers(sample("nafems-t3"), "probes.target", series, 0.01);
  }

  /** At the time of the stop, a dozen terms of each series give all digits. */
  @Test
  void theQuenchedBillet() {
    double diffusivity = 30 / (7850.0 * 600);
    DoubleUnaryOperator core =
        t -> {
          double slab = 0;
          double cylinder = 0;
          for (int n = 0; n < 12; n++) {
            double k =
                root(z -> z * Math.sin(z) - 2 * Math.cos(z), n * Math.PI, (n + 0.5) * Math.PI);
            slab +=
                4
                    * Math.sin(k)
                    / (2 * k + Math.sin(2 * k))
                    * Math.exp(-k * k * diffusivity * t / (0.04 * 0.04));
            double m =
                root(
                    z -> z * bessel(1, z) - 1.25 * bessel(0, z), n * Math.PI, (n + 0.75) * Math.PI);
            cylinder +=
                2
                    * bessel(1, m)
                    / (m * (Math.pow(bessel(0, m), 2) + Math.pow(bessel(1, m), 2)))
                    * Math.exp(-m * m * diffusivity * t / (0.025 * 0.025));
          }
          return 60 + 790 * slab * cylinder;
        };
    Runs.assertCovers(
        sample("quench"), "time.end", root(t -> core.applyAsDouble(t) - 300, 20, 120), 0.05);
  }

  private static double root(UnivariateFunction function, double from, double to) {
    return new BrentSolver(1e-12).solve(200, function, from, to);
  }

  private static double bessel(int order, double x) {
    return BesselJ.value(order, x);
  }

  @Test
  void thePumpingTestFollowsTheis() {
    // The well function is the integral of exp(-e^s) over s from log(r^2 S / 4 T t) on.
    DoubleUnaryOperator well =
        t ->
            new SimpsonIntegrator(1e-10, 1e-12, 3, 30)
                .integrate(
                    100_000,
                    s -> Math.exp(-Math.exp(s)),
                    Math.log(30 * 30 * 5e-4 / (4 * 2e-3 * t)),
                    4);
    double drawdown =
        0.02 / (4 * Math.PI * 2e-3) * (well.applyAsDouble(1200) - well.applyAsDouble(600));
    Outcome outcome = sample("pumping-test");
    Runs.assertCovers(outcome, "probes.observation", 10 - drawdown, 2e-3);
    assertThat(Runs.balance(outcome)).isCloseTo(0, within(1e-8));
  }

  @Test
  void theBreakthroughCurveFollowsOgataAndBanks() {
    History history = Runs.evolution(sample("breakthrough")).history();
    double[] port = history.column(Figure.Kind.PROBE.of("port"));
    double v = 0.5 / 1.5;
    double d = 2.5e-3 / 1.5;
    for (int k = 1; k < port.length; k++) {
      double t = history.times()[k];
      double width = 2 * Math.sqrt(d * t);
      assertThat(port[k])
          .isCloseTo(
              (Erf.erfc((0.6 - v * t) / width)
                      + Math.exp(v * 0.6 / d) * Erf.erfc((0.6 + v * t) / width))
                  / 2,
              within(1e-4));
    }
    assertThat(port[port.length - 1]).isGreaterThan(0.5);
  }
}
