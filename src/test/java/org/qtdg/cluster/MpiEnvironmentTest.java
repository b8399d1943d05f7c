package org.qtdg.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qtdg.testing.Programs;

class MpiEnvironmentTest {
  @ParameterizedTest
  @CsvSource({"32, 32, 4", "4, 32, 4", "16, 32, 4", "1, 32, 1", "2, 2, 1"})
  void eightRanksShareTheCoresOnceWhetherBoundOrNot(int own, int all, int threads) {
    assertThat(new MpiEnvironment(0, 8, 8).threads(own, all)).isEqualTo(threads);
  }

  @Test
  void theCoresOfAProcessAreThoseThatItIsBoundTo() {
    assertThat(MpiEnvironment.allowedCores(ProcessHandle.current()))
        .isEqualTo(
            Integer.parseInt(Programs.succeed("env", "-u", "OMP_NUM_THREADS", "nproc").strip()));
  }
}
