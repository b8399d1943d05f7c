package org.qtdg.nonlinear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qtdg.base.SolverException;
import org.qtdg.base.Workers;
import org.qtdg.dg.Solution;
import org.qtdg.geometry.Points;
import org.qtdg.linalg.Vectors;
import org.qtdg.model.Term;
import org.qtdg.outcome.Outcome;
import org.qtdg.post.Figure;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;
import org.qtdg.uncertainty.ErrorBar;

class IterationTest {
  private static final Path ROD = Meshes.of("segment", "h = 1/16;");

  private static int steps(Outcome outcome) {
    return outcome.solved().nonlinear().orElseThrow().iterations();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "diffusion = '1 + u^2' | quasi-trefftz",
        "diffusion = 'exp(u)', velocity = [1, 2] | embedded-trefftz",
        "diffusion = ['1 + u', '1 / (1 + u)'], reaction = 'u^2' | quasi-trefftz",
        "diffusion = 1, reaction = '5 / (0.2 + u)' | polynomial"
      })
  void theUsualCasesKeepTheOrderInFewSteps(String terms, String space) {
    String toml =
        "equation = { "
            + terms
            + ", source = 'from-exact', exact = '0.6 + sin(2*x + y) / 2' }\nboundary = { top.neumann = 'from-exact', '*'.dirichlet = 'from-exact' }\nmethod.conservative = true";
    Outcome coarse = Cases.solve(Meshes.square(0.25), toml, "method.space=" + space);
    Outcome fine =
        Cases.solve(
            Meshes.square(0.25),
            toml,
            "method.space=" + space,
            "mesh.refine=1",
            "solver.kind=iterative");
    assertThat(Cases.l2(coarse) / Cases.l2(fine)).isGreaterThan(12);
    assertThat(steps(coarse)).isLessThanOrEqualTo(10);
    assertThat(steps(fine)).isLessThanOrEqualTo(10);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      diffusion = '1e4 / u'          | left.dirichlet = 900, right.dirichlet = 90 | 1e4 * log(10)
      diffusion = '54 - 0.033 * u'   | left.dirichlet = 1000, right.dirichlet = 20 | 54 * 980 - 0.0165 * (1e6 - 400)
      diffusion = 1e3                | left.neumann = -1361, right.radiation = { emissivity = 0.8, ambient = 3 } | 1361
      diffusion = 1                  | left.dirichlet = '36 + 64', right.robin = { coefficient = '2 * abs(u - 20)^0.25', ambient = 20 } | 64
      diffusion = 1, source = '-6 * u^2' | left.dirichlet = 1, right.dirichlet = 0.25 | 0.25
      diffusion = 1, source = '-12 * sqrt(u)' | left.dirichlet = 16, right.dirichlet = 1 | 4
      diffusion = 1, source = '-2 * exp(u)' | left.dirichlet = '-2 * log(0.5)', right.dirichlet = '-2 * log(1.5)' | 4 / 3
      """)
  void closedFormsInOneDimension(String terms, String ends, String flux) {
    Outcome outcome =
        Cases.solve(
            ROD,
            "equation = { "
                + terms
                + " }\nboundary = { "
                + ends
                + " }\nmethod.degree = 6\noutput.estimate = true");
    double exact =
        Cases.settings(ROD, "equation.diffusion = '" + flux + "'")
            .model()
            .equation()
            .terms()
            .get(Term.DIFFUSION)
            .entries()
            .get(0)
            .value();
    assertThat(Cases.flux(outcome, "right")).isCloseTo(exact, withinPercentage(1e-3));
    assertThat(steps(outcome)).isLessThanOrEqualTo(10);
    assertThat(outcome.warnings()).isEmpty();
  }

  @Test
  void nafemsT2() {
    Outcome outcome = Cases.sample("nafems-t2");
    assertThat(Cases.probe(outcome, "end")).isCloseTo(927, within(0.05));
    assertThat(steps(outcome)).isLessThanOrEqualTo(5);
  }

  @Test
  void theCatalystAgreesWithShooting() {
    // From the centre outwards, with Hipparchus's root finder and small Runge-Kutta steps.
    DoubleFunction<double[]> shoot =
        centre -> {
          double[] y = {Math.exp(centre), 0};
          BiFunction<Double, double[], double[]> f =
              (r, v) ->
                  new double[] {r == 0 ? 0 : v[1] / (r * r), r * r * 20 * v[0] / (0.1 + v[0])};
          double h = 1e-4;
          for (int i = 0; i < 10_000; i++) {
            y = Points.plus(y, h, f.apply((i + 0.5) * h, Points.plus(y, h / 2, f.apply(i * h, y))));
          }
          return y;
        };
    double centre =
        new org.hipparchus.analysis.solvers.BrentSolver(1e-12)
            .solve(100, c -> shoot.apply(c)[0] - 1, -20, 0);
    Outcome outcome = Cases.sample("catalyst");
    assertThat(Cases.flux(outcome, "right"))
        .isCloseTo(-4 * Math.PI * shoot.apply(centre)[1], withinPercentage(1e-4));
    assertThat(steps(outcome)).isLessThanOrEqualTo(10);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-2, 1e-4})
  void aSharpSaturationDoesNotCrossItsPole(double km) {
    Outcome outcome =
        Cases.solve(
            ROD,
            "equation = { diffusion = 1, source = '-50 * u / ("
                + km
                + " + u)' }\nboundary.right.dirichlet = 1\nmesh.refine = 2");
    // The first integral, with nothing left at the far end.
    assertThat(Cases.flux(outcome, "right"))
        .isCloseTo(-Math.sqrt(100 * (1 - km * Math.log(1 + 1 / km))), withinPercentage(0.1));
  }

  @Test
  void aContactMayDependOnU() {
    // q = (u1 - u2) mean(u), where the mean is 1 by symmetry, and 2 = 2 q + q.
    Outcome outcome =
        Cases.solve(
            Meshes.mesh(Meshes.TWO_SQUARES),
            "equation.diffusion = 1\nboundary = { left.dirichlet = 2, right.dirichlet = 0 }\ninterface.middle.resistance = '1 / u'");
    assertThat(Cases.flux(outcome, "right")).isCloseTo(2.0 / 3, within(1e-8));
  }

  @Test
  void bratusProblemIsSolvedBelowItsLimitAndRefusedAbove() {
    String toml =
        "equation = { diffusion = 1, source = 'l * exp(u)' }\nboundary.'*'.dirichlet = 0\nparameters.l = ";
    // With theta = 4 the load is 8 / cosh(1)^2, and the flux 4 tanh(1).
    assertThat(
            Cases.flux(
                Cases.solve(ROD, toml + 8 / Math.pow(Math.cosh(1), 2), "method.degree=5"), "left"))
        .isCloseTo(4 * Math.tanh(1), withinPercentage(1e-4));
    assertThatThrownBy(() -> Cases.solve(ROD, toml + 3.6))
        .isInstanceOf(SolverException.class)
        .hasMessageContainingAll("did not converge", "equation.initial");
  }

  @Test
  void uMayNotStandEverywhere() {
    Cases.refused(ROD, Cases.RAMP + "equation.velocity = ['u']", "velocity", "cannot depend on u");
    Cases.refused(
        ROD, "equation.diffusion = 1\nboundary.left.dirichlet = 'u'", "cannot depend on u");
  }

  /**
   * Heating that grows with u meets the radiation twice: at 33 K, which is unstable, and at 879 K.
   */
  @Test
  void theStableStateIsFoundAndAnUnstableOneIsWarnedOf() {
    String toml =
        "equation = { diffusion = 1e7, source = '5e3 * (1 + 0.004 * (u - 293))' }\nboundary.right.radiation = { emissivity = 0.5, ambient = 293 }";
    Outcome stable = Cases.solve(ROD, toml);
    double u = stable.solved().measurements().domain().mean();
    assertThat(u).isGreaterThan(800);
    assertThat(0.5 * 5.670374419e-8 * (Math.pow(u, 4) - Math.pow(293, 4)))
        .isCloseTo(5e3 * (1 + 0.004 * (u - 293)), withinPercentage(1e-3));
    assertThat(stable.warnings()).isEmpty();
    assertThat(Cases.solve(ROD, toml, "equation.initial=40").warnings())
        .singleElement()
        .matches(warning -> warning.message().contains("unstable"));
  }

  @Test
  void noSolutionLiesBelowAbsoluteZero() {
    assertThatThrownBy(
            () ->
                Cases.solve(
                    ROD,
                    "equation.diffusion = 400\nboundary = { left.neumann = 1000, right.radiation = { emissivity = 0.5, ambient = 293 } }"))
        .isInstanceOf(SolverException.class)
        .hasMessageContaining("no steady state");
  }

  /** By Kirchhoff's transform, u^-0.3 is linear in x. */
  @Test
  void theErrorBarCountsWhatAnErrorInUDoesToK() {
    Outcome outcome =
        Cases.solve(
            Meshes.mesh(
                "Point(1) = {0, 0, 0, 0.2}; Point(2) = {1, 0, 0, 0.2}; Line(1) = {1, 2}; Physical Point(\"in\") = {1}; Physical Point(\"out\") = {2}; Physical Curve(\"rod\") = {1};"),
            "equation.diffusion = '150 * (300 / u)^1.3'\nboundary = { in.supply = 8e4, out.dirichlet = 300 }\noutput.estimate = true");
    ErrorBar bar = outcome.solved().bars().get(Figure.Kind.BOUNDARY_MEAN.of("in"));
    assertThat(bar.value())
        .isCloseTo(300 * Math.pow(1 - 0.3 * 8e4 / (150 * 300), -1 / 0.3), within(bar.width()));
    assertThat(bar.width()).isLessThan(100);
  }

  /** Iterates about u = x, with a relative error that each step multiplies by the slope. */
  private static NonlinearResult iterate(double slope, double[] error) {
    Outcome ramp = Cases.solve(ROD, Cases.RAMP + "equation.source = '1e-30 * u^2'");
    Solution exact = ramp.solved().solution();
    return new NonlinearIteration(
            exact.problem(),
            linear -> {
              error[0] *= slope;
              return exact.with(Vectors.scaled(1 + error[0], exact.coefficients()));
            },
            lagged -> {
              throw new AssertionError("K does not depend on u");
            },
            line -> {},
            new Workers(1))
        .run(Optional.empty(), 1e-8);
  }

  @Test
  void aSmallChangeThatGrowsIsNotAccepted() {
    assertThatThrownBy(() -> iterate(1.05, new double[] {1e-5}))
        .isInstanceOf(SolverException.class);
  }

  @Test
  void aSlowIterationSaysWhatRemains() {
    double[] error = {1e-4};
    double remaining = iterate(0.98, error).remaining();
    assertThat(remaining).isCloseTo(error[0], withinPercentage(10));
  }
}
