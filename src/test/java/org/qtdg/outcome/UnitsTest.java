package org.qtdg.outcome;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qtdg.model.Term;

class UnitsTest {
  /** The expected labels are those of the flux, the total, K, beta and the capacity. */
  @ParameterizedTest
  @CsvSource({
    "K, m, W, s, 3, W|J|W/(m K)|W/(m² K)|J/(m³ K)",
    "K, m, W, h, 2, W/m|W h/m|W/(m K)|W/(m² K)|W h/(m³ K)",
    "K, m, W/m, s, 2, W/m|J/m|W/(m K)|W/(m² K)|J/(m³ K)",
    "deg C, mm, kW, s, 1, kW/mm²|kJ/mm²|kW/(mm (deg C))|kW/(mm² (deg C))|kJ/(mm³ (deg C))",
    "mol m-3, m, mol/s, s, 3, mol/s|mol|m²/s|m/s|1",
    "kg/m³, m, kg s⁻¹, s, 2, kg/(s m)|kg/m|m²/s|m/s|1",
    "m, m, m^3/d, d, 2, m²/d|m²|m/d|1/d|1/m",
    "K, '', W, s, 3, W|J|||",
    "K, '', W, s, 2, ||||",
    "'', m, W, '', 3, W||||",
    "kg/m3, m, '', s, 3, ||||"
  })
  void labelsFollowFromThoseGivenAndNoneIsInvented(
      String u, String length, String flux, String time, int dimension, String expected) {
    Units units =
        Units.of(
            new Caption("", "u", u, new Units.Labels(length, flux, time), List.of()), dimension);
    assertThat(
            Stream.of(
                    units.flux(),
                    units.total(),
                    units.of(Term.DIFFUSION),
                    units.of(Term.VELOCITY),
                    units.of(Term.CAPACITY))
                .map(Unit::text)
                .collect(Collectors.joining("|")))
        .isEqualTo(expected);
  }
}
