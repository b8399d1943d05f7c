package org.qtdg.uncertainty;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BarTest {
  @ParameterizedTest
  @CsvSource({
    "9.49123, 0.0017, 9.491 ± 0.002",
    "9.5, 0.002, 9.500 ± 0.002",
    "-1562.3, 1400, -2000 ± 2000",
    "0.99996, 0.00096, 1.000 ± 0.001",
    "2.1834e-7, 3e-10, 2.183e-7 ± 3e-10",
    "3e-9, 2e-6, 0 ± 2e-6",
    "1.23456e-200, 4e-203, 1.235e-200 ± 4e-203",
    "8.36e6, 20, 8.36000e6 ± 20",
    "-3344.000001, 2e-5, -3344.00 ± 0.01",
    "9.9999996, 1e-7, 10.0000 ± 0.0001"
  })
  void noDigitStandsBeyondTheBar(double value, double width, String text) {
    assertThat(new ErrorBar(value, width, 0, 1).text()).isEqualTo(text);
  }

  @ParameterizedTest
  @CsvSource({
    "3e-15, 0",
    "0.33333333333, 0.333333",
    "0.49999999999999, 0.5",
    "300.00000000000006, 300"
  })
  void roundingNoiseIsNotShown(double value, String text) {
    assertThat(new ErrorBar(value, 1e-13, 1e-13, 1).text()).isEqualTo(text);
  }
}
