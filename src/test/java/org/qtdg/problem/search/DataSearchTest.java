package org.qtdg.problem.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qtdg.base.Text;
import org.qtdg.outcome.Outcome;
import org.qtdg.post.Figure;
import org.qtdg.space.SpaceKind;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;
import org.qtdg.uncertainty.ErrorBar;

class DataSearchTest {
  private static final String COOLED = "equation.diffusion = 1\nboundary.bottom.dirichlet = 0\n";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      equation.source=5e5 * exp(-5e5 * (1 - y)) | 1 | 1e-7
      equation.source=1e8 / pi * exp(-1e8 * ((x - 0.3137)^2 + (y - 0.618)^2)) | 1 | 1e-6
      equation.source=if((x - 0.31)^2 + (y - 0.62)^2 < 1e-6, 1e6 / pi, 0) | 1 | 1e-4
      equation.source=if(abs(x + y / 3 - 0.6) < 1e-3, 500, 0) | 1 | 2e-3
      equation.source=if(x < 0.43, 1, 0) | 0.43 | 1e-4
      equation.source=1 / sqrt(x) | 2 | 1e-5
      equation.source=101 * x^100 | 1 | 1e-7
      boundary.top.neumann=if(abs(x - 0.375) < 1e-5, -5e4, 0) | 1 | 1e-7
      boundary.top.neumann=-1e4 / sqrt(pi) * exp(-1e8 * (x - 0.3)^2) | 1 | 1e-7
      """)
  void totalsAreRightInEverySpace(String load, double total, double tolerance) {
    for (SpaceKind space : SpaceKind.values()) {
      Outcome outcome =
          Cases.solve(Meshes.square(0.25), COOLED, load, "method.space=" + Text.label(space));
      assertThat(Cases.flux(outcome, "bottom")).isCloseTo(total, within(tolerance));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3})
  void andInSolids(int cells) {
    Path cube = Meshes.of("cube", "h = 0.5; cells = " + cells + ";");
    Outcome outcome =
        Cases.solve(
            cube,
            COOLED,
            "method.degree=2",
            "equation.source=if((x - 0.3)^2 + (y - 0.6)^2 + (z - 0.7)^2 < 1e-4, 0.75e6 / pi, 0)",
            "boundary.top.neumann=if((x - 0.2)^2 + (y - 0.7)^2 < 1e-4, -1e4 / pi, 0)");
    assertThat(Cases.flux(outcome, "bottom")).isCloseTo(2, within(5e-3));
  }

  @Test
  void onALargeMeshToo() {
    Outcome outcome =
        Cases.solve(
            Meshes.square(0.25),
            COOLED,
            "mesh.refine=5",
            "method.degree=1",
            "equation.source=if((x - 0.31)^2 + (y - 0.62)^2 < 1e-10, 1e10 / pi, 0)");
    assertThat(Cases.flux(outcome, "bottom")).isCloseTo(1, within(1e-4));
    assertThat(Cases.codes(outcome)).containsExactly("unresolved-data");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "method.space=quasi-trefftz",
        "method.space=embedded-trefftz",
        "method.space=polynomial",
        "mesh.refine=2",
        "method.degree=8"
      })
  void nothingSilencesABarrierThatItDoesNotCure(String remedy) {
    Outcome outcome =
        Cases.solve(
            Meshes.square(0.25),
            Cases.RAMP,
            "equation.diffusion=if(0.42 < x < 0.421, 0.001, 1)",
            "output.estimate=true",
            remedy);
    assertThat(Cases.codes(outcome)).contains("unresolved-data");
    ErrorBar bar = outcome.solved().bars().get(Figure.Kind.FLUX.of("left"));
    assertThat(bar.value()).isCloseTo(1 / 1.999, within(2 * bar.width()));
  }

  @Test
  void whatCannotBeFoundIsWarnedOf() {
    assertThat(
            Cases.codes(
                Cases.solve(
                    Meshes.square(0.5),
                    COOLED,
                    "method.degree=1",
                    "equation.source=if(abs(x + y / 3 - 0.6) < 1e-8, 5e7, 0)")))
        .contains("unresolved-data");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      source=exp(-2000 * ((x - 0.4)^2 + (y - 0.6)^2)) * 1e3 | true
      diffusion=if(x < 0.43, 1, 5) | true
      source=exp(-2000 * ((x - 0.4)^2 + (y - 0.6)^2)) * 1e-3 | false
      source=abs(x - 0.43) | false
      source=if(x + y < 0.9, 1, 0) | false
      reaction=max(0, y - 0.3) | false
      source=sin(2*pi*x) * exp(3*y) | false
      source=sin(x)^2 + cos(x)^2 - 1 | false
      diffusion=exp(5*x) | false
      diffusion=[['(1e-3*x^2 + y^2) / (x^2 + y^2)', '(1e-3 - 1)*x*y / (x^2 + y^2)'], ['(1e-3 - 1)*x*y / (x^2 + y^2)', '(x^2 + 1e-3*y^2) / (x^2 + y^2)']] | false
      """)
  void onlyDataThatHarmTheAnswerAreWarnedOf(String setting, boolean harmful) {
    for (String space : List.of("quasi-trefftz", "embedded-trefftz")) {
      assertThat(
              Cases.codes(
                      Cases.solve(
                          Meshes.square(0.125),
                          Cases.RAMP,
                          "equation." + setting,
                          "method.space=" + space,
                          "output.estimate=true"))
                  .contains("unresolved-data"))
          .isEqualTo(harmful);
    }
  }
}
