package org.qtdg.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.qtdg.outcome.Outcome;
import org.qtdg.output.report.Report;
import org.qtdg.post.Measurements;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;

/** Conditions and interface laws on two slabs, where each answer has a closed form. */
class PhysicalConditionsTest {
  private static final Path SLABS = Meshes.mesh(Meshes.TWO_SQUARES);

  private static Measurements.Boundary group(Outcome outcome, String name) {
    return outcome.solved().measurements().boundaries().get(name);
  }

  @Test
  void aFluxIsSplitByItsCausesWithTheGivenConstant() {
    // At u = 400 on the right, 175 + 200 + 30 - 5 leave.
    Outcome outcome =
        Cases.solve(
            SLABS,
            """
        equation.diffusion = 8
        boundary.left.dirichlet = 500
        [boundary.right]
        radiation = { emissivity = 0.5, ambient = 300, constant = 2e-8 }
        robin = { coefficient = 2, ambient = 300 }
        neumann = 30
        supply = 5
        """);
    Map<String, Double> parts = group(outcome, "right").parts();
    Map.of("radiation", 175, "robin", 200, "neumann", 30, "supply", -5)
        .forEach((cause, flux) -> assertThat(parts.get(cause)).isCloseTo(flux, within(1e-5)));
    assertThat(group(outcome, "left").parts()).isEmpty();
    assertThat(Report.totals(outcome.solved())).noneMatch(line -> line.contains("m across"));
  }

  @Test
  void radiationSaysWhichUnitsItAssumes() {
    String toml =
        """
        equation.diffusion = 1
        boundary = { left.dirichlet = 150, right.radiation = { emissivity = 1, ambient = 20 } }
        output.unit = "deg C"
        """;
    Outcome outcome = Cases.solve(SLABS, toml);
    assertThat(Cases.codes(outcome)).containsExactly("no-absolute-zero");
    assertThat(Report.totals(outcome.solved())).anyMatch(line -> line.contains("2 m across"));
    assertThat(Cases.codes(Cases.solve(SLABS, toml, "boundary.right.radiation.zero=-273.15")))
        .isEmpty();
    assertThat(Cases.codes(Cases.solve(SLABS, toml, "output.unit=K"))).isEmpty();
  }
}
