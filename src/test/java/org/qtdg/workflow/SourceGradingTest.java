package org.qtdg.workflow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.qtdg.model.Unknown;
import org.qtdg.outcome.Outcome;
import org.qtdg.post.Figure;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;
import org.qtdg.uncertainty.ErrorBar;

class SourceGradingTest {
  private static final Path ROD = Meshes.of("segment", "h = 0.25;");
  private static final Path SQUARE = Meshes.square(0.25);
  private static final String LOGARITHM = "'-log(hypot(x - 0.41, y - 0.33)) / (2 * pi)'";
  private static final String HEATER =
      "equation.diffusion = 1\npoint.heater = { at = [0.41, 0.33], supply = 1 }\noutput.estimate = true\nboundary.'*'.dirichlet = "
          + LOGARITHM;

  private static void assertRight(Outcome.Answer answer, double exact) {
    ErrorBar bar = answer.bars().get(Figure.Kind.PROBE.of("A"));
    assertThat(bar.value()).isCloseTo(exact, within(2 * bar.width()));
    assertThat(bar.width()).isLessThan(0.02 * Math.abs(exact));
  }

  @Test
  void aProbeBesideASourceIsRight() {
    Outcome outcome = Cases.solve(SQUARE, HEATER, "output.probes.A=[0.4101, 0.33]");
    assertRight(outcome.solved(), Math.log(1e4) / (2 * Math.PI));
    assertThat(outcome.warnings()).isEmpty();
    assertThat(outcome.remarks())
        .anyMatch(line -> line.contains("graded towards the point sources"));
  }

  @Test
  void soIsTheHeadBesideAWell() {
    Outcome outcome =
        Cases.solve(
            SQUARE,
            "flow.point.well = { at = [0.41, 0.33], supply = 1 }\nequation = { diffusion = 1, velocity = 'flow' }\nboundary.left.dirichlet = 0\noutput = { estimate = true, probes.A = [0.411, 0.33] }\nflow.boundary.'*'.dirichlet = "
                + LOGARITHM);
    assertRight(
        outcome.caseCheck().answer(Unknown.Role.HEAD).orElseThrow(), Math.log(1e3) / (2 * Math.PI));
  }

  @Test
  void thePoleInASolidNeitherUndershootsNorSetsTheScale() {
    Outcome outcome =
        Cases.solve(
            Meshes.of("cube", "h = 0.5; cells = 0;"),
            "equation.diffusion = 1\npoint.heater = { at = [0.41, 0.33, 0.52], supply = '4 * pi' }\nboundary.'*'.dirichlet = '1 / sqrt((x - 0.41)^2 + (y - 0.33)^2 + (z - 0.52)^2)'\noutput = { estimate = true, probes.A = [0.43, 0.33, 0.52] }");
    assertRight(outcome.solved(), 50);
    assertThat(outcome.solved().measurements().domain().min()).isGreaterThan(0.9);
    assertThat(outcome.solved().measurements().withoutPeaks().max()).isLessThan(30);
    assertThat(outcome.warnings()).isEmpty();
  }

  @Test
  void aProbeThatNoCellPartsFromTheSourceIsWarnedOf() {
    for (Outcome outcome :
        List.of(
            Cases.solve(SQUARE, HEATER, "output.probes.A=[0.41, 0.33]"),
            Cases.solve(SQUARE, HEATER, "output.probes.A=[0.42, 0.33]", "mesh.agglomerate=12"))) {
      assertThat(outcome.warnings())
          .anyMatch(warning -> warning.message().contains("where u is infinite"));
    }
  }

  @Test
  void anUndershootBesideASourceIsWarnedOf() {
    Outcome outcome =
        Cases.solve(
            SQUARE,
            "equation = { diffusion = 1e-6, velocity = [1, 0.2] }\npoint.spill = { at = [0.41, 0.33], supply = 1 }\nboundary.'*' = { inflow = 0, outflow = 0 }");
    assertThat(Cases.codes(outcome)).contains("out-of-bounds");
  }

  /** The two sides of the source are resistances of 1/2 and 1/20 in parallel. */
  @Test
  void aSourceOnAVertexBetweenUnlikeCellsIsExact() {
    Outcome outcome =
        Cases.solve(
            ROD,
            "equation.diffusion = 'if(x < 0.5, 1, 10)'\nboundary.'*'.dirichlet = 0\npoint.heater = { at = [0.5], supply = 22 }\noutput = { estimate = true, probes.A = [0.5] }");
    assertThat(outcome.mesh().cellCount()).isEqualTo(4);
    assertThat(Cases.probe(outcome, "A")).isCloseTo(1, within(1e-8));
    assertThat(outcome.solved().estimate().orElseThrow().relative()).isLessThan(1e-6);
  }
}
