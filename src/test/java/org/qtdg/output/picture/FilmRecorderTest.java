package org.qtdg.output.picture;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.DoubleStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qtdg.base.Workers;
import org.qtdg.outcome.Outcome;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;

class FilmRecorderTest {
  @ParameterizedTest
  @CsvSource({"1, 1", "40, 1", "41, 2", "100, 4", "1001, 32"})
  void manyOutputsAreThinnedEvenlyAndKeepTheStartAndTheEnd(int end, int stride) {
    Outcome state =
        Cases.solve(
            Meshes.of("segment", ""), "equation.diffusion = 1\nboundary.'*'.dirichlet = 'x'");
    try (Workers workers = new Workers(1)) {
      FilmRecorder recorder = new FilmRecorder(workers);
      for (int time = 0; time <= end; time++) {
        recorder.output(time, state);
      }
      DoubleStream earlier = DoubleStream.iterate(0, time -> time < end, time -> time + stride);
      assertThat(recorder.film(state.solved(), end).orElseThrow().times())
          .containsExactly(DoubleStream.concat(earlier, DoubleStream.of(end)).toArray());
    }
  }
}
