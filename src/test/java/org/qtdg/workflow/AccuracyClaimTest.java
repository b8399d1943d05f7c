package org.qtdg.workflow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.qtdg.adapt.AccuracyTargets;
import org.qtdg.api.Monitor;
import org.qtdg.base.Interruption;
import org.qtdg.casefile.Settings;
import org.qtdg.outcome.Outcome;
import org.qtdg.output.report.Report;
import org.qtdg.post.Figure;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;

/** An accuracy is claimed only when a refinement has confirmed it, and a shortfall is named. */
class AccuracyClaimTest {
  private static final String SHORT = "tolerance-not-reached";

  private static final String SMOOTH =
      "equation = { diffusion = 1, exact = 'exp(x) * sin(y)' }\nboundary.'*'.dirichlet = 'from-exact'\noutput.probes.a = [0.3, 0.4]\nadapt.accuracy = 1e-2";

  /** The flux on the right is k / sinh(k), where k^2 is the reaction. */
  private static final String BARRIER =
      "equation = { diffusion = 1, reaction = %s }\nboundary = { left.dirichlet = 1, right.dirichlet = 0 }\nadapt.accuracy = 1e-2";

  private static Outcome solve(Settings settings, Monitor monitor, Interruption interruption) {
    try (Workflow workflow = new Workflow(monitor, 2, interruption)) {
      return workflow.solve(settings, workflow.mesh(settings));
    }
  }

  private static List<String> report(Settings settings) {
    List<String> lines = new ArrayList<>();
    Monitor monitor =
        new Monitor() {
          @Override
          public void report(String text) {
            lines.add(text);
          }
        };
    solve(settings, monitor, new Interruption());
    return lines;
  }

  @Test
  void narrowBarsAreTestedByARefinementWhoseChangeTheyCount() {
    Outcome untested = Cases.solve(Meshes.square(0.5), SMOOTH, "adapt.max_unknowns=10");
    Outcome tested = Cases.solve(Meshes.square(0.5), SMOOTH);
    assertThat(untested.warnings())
        .anyMatch(warning -> warning.message().contains("no refinement has confirmed"));
    assertThat(Cases.codes(tested)).doesNotContain(SHORT);
    assertThat(tested.unknowns()).isGreaterThan(untested.unknowns());
    assertThat(tested.solved().bars())
        .allSatisfy(
            (figure, bar) ->
                assertThat(2 * bar.width())
                    .isGreaterThanOrEqualTo(
                        Math.abs(bar.value() - untested.solved().bars().get(figure).value())));
  }

  @Test
  void aProbeFindsTheOutflowLayerThatItLiesIn() {
    Outcome outcome =
        Cases.solve(
            Meshes.square(0.25),
            "equation = { diffusion = 1e-7, velocity = [2, 0] }\nboundary = { left.dirichlet = '300 + 50 * cos(y)', right.dirichlet = 280 }\noutput.probes.a = [0.99999995, 0.37]\nadapt = { accuracy = 1e-3, targets = ['probes.a'] }");
    assertThat(Cases.codes(outcome)).doesNotContain(SHORT);
    assertThat(Cases.probe(outcome, "a"))
        .isCloseTo(280 + (20 + 50 * Math.cos(0.37)) * (1 - Math.exp(-1)), withinPercentage(0.1));
  }

  @Test
  void aSmallFluxIsReached() {
    Outcome outcome = Cases.solve(Meshes.of("segment", "h = 0.5;"), BARRIER.formatted(121));
    assertThat(Cases.codes(outcome)).doesNotContain(SHORT);
    assertThat(Cases.flux(outcome, "right")).isCloseTo(11 / Math.sinh(11), withinPercentage(1));
  }

  @Test
  void aFluxThatIsTooSmallToFindIsNamed() {
    assertThat(Cases.solve(Meshes.of("segment", "h = 0.5;"), BARRIER.formatted(3600)).warnings())
        .anyMatch(warning -> warning.code().equals(SHORT) && warning.message().contains("'right'"));
  }

  @Test
  void aFluxWhosePartsCancelIsZero() {
    Outcome outcome =
        Cases.solve(
            Meshes.square(0.25),
            "equation = { diffusion = 1, reaction = 3 }\nboundary = { left.dirichlet = 'cos(pi * y)', right.dirichlet = 0 }\nadapt.accuracy = 1e-3");
    assertThat(Cases.codes(outcome)).doesNotContain(SHORT);
    assertThat(Math.abs(Cases.flux(outcome, "left"))).isLessThan(1e-3);
    assertThat(outcome.unknowns()).isLessThan(10_000);
  }

  /** The conductivity 0.01 + x passes a flow of 1 / ln(101). */
  @Test
  void aConstantIsRefinedForItsFlowWhoseLastStepIsReported() {
    Settings settings =
        Cases.settings(
            Meshes.of("segment", "h = 0.5;"),
            "equation = { diffusion = 1, velocity = 'flow' }\nflow.equation.diffusion = '0.01 + x'\nflow.boundary = { left.dirichlet = 1, right.dirichlet = 0 }\nboundary = { left.dirichlet = 1, right.neumann = 0 }\nadapt.accuracy = 1e-5");
    Outcome outcome = solve(settings, Monitor.SILENT, new Interruption());
    assertThat(Cases.codes(outcome)).doesNotContain(SHORT);
    assertThat(Cases.flux(outcome, "right")).isCloseTo(1 / Math.log(101), withinPercentage(1e-3));
    assertThat(report(settings))
        .filteredOn(text -> text.contains("Computed flow"))
        .containsExactly(Report.flow(outcome.caseCheck()).orElseThrow().text());
  }

  @Test
  void aBulkValueAndAFluxBothWeighInTheGoal() {
    Outcome.Answer answer =
        Cases.solve(
                Meshes.square(0.5),
                "equation = { diffusion = 0.1, velocity = [1, 0], reaction = 1 }\nboundary = { left.dirichlet = 1, right.neumann = 0 }\noutput.estimate = true")
            .solved();
    Figure flux = Figure.Kind.FLUX.of("right");
    Figure bulk = Figure.Kind.BULK.of("right");
    assertThat(
            new AccuracyTargets(answer.bars(), Map.of(flux, 1e-20, bulk, 1e-20), List.of())
                .goal(answer.measurements(), List.of())
                .orElseThrow()
                .fluxes()
                .get("right"))
        .isCloseTo(2, withinPercentage(1e-6));
  }

  @Test
  void anInterruptedRunKeepsItsLastStep() {
    Interruption interruption = new Interruption();
    assertThat(interruption.request()).isFalse();
    List<String> steps = new ArrayList<>();
    Monitor monitor =
        new Monitor() {
          @Override
          public void report(String text) {
            if (text.startsWith("Step 2")) {
              steps.add(text);
              interruption.request();
            }
          }

          @Override
          public boolean isCancelled() {
            return interruption.isPending();
          }
        };
    Outcome outcome =
        solve(
            Cases.settings(Meshes.square(0.5), SMOOTH, "adapt.accuracy=1e-10"),
            monitor,
            interruption);
    assertThat(steps).singleElement().asString().contains(outcome.unknowns() + " unknowns");
    assertThat(outcome.solved().bars()).isNotEmpty();
    assertThat(outcome.warnings())
        .anyMatch(
            warning -> warning.code().equals(SHORT) && warning.message().contains("interrupted"));
  }

  /** A quarter of a thin ring conducts ln(b / a) / (pi / 2) from end to end. */
  @Test
  void aThinBendGetsCellsThatFollowIt() {
    Path bend =
        Meshes.file(
            "thin-bend.geo",
            """
            SetFactory("OpenCASCADE");
            Disk(1) = {0, 0, 0, 1.05}; Disk(2) = {0, 0, 0, 1}; Rectangle(3) = {0, 0, 0, 2, 2};
            BooleanDifference(4) = {Surface{1}; Delete;}{Surface{2}; Delete;};
            BooleanIntersection(5) = {Surface{4}; Delete;}{Surface{3}; Delete;};
            Physical Surface("wall") = {5};
            """);
    Outcome outcome =
        Cases.solve(
            bend,
            "equation.diffusion = 1\nboundary.a = { where = 'y < 1e-6', dirichlet = 1 }\nboundary.b = { where = 'x < 1e-6', dirichlet = 0 }\nadapt.accuracy = 1e-3",
            "mesh.size=2");
    assertThat(Cases.flux(outcome, "b"))
        .isCloseTo(Math.log(1.05) / (Math.PI / 2), withinPercentage(0.1));
  }
}
