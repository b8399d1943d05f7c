package org.qtdg.output.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qtdg.base.Workers;
import org.qtdg.outcome.Outcome;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;
import org.qtdg.workflow.Workflow;

class FileDetailTest {
  @ParameterizedTest
  @ValueSource(strings = {"pos", "vtu"})
  void theDegreeIsTheHighestThatFits(String format) throws IOException {
    Workflow.Finished run = Cases.run(Meshes.square(0.1), Cases.CUBIC, "output.formats=" + format);
    Outcome outcome = run.outcome();
    long full = FileDetail.sizes(format, outcome, 1).applyAsLong(3);
    // The estimate for a .pos takes no number to be short, although each z component is 0 here.
    assertThat(Files.size(run.files().get(0)))
        .isCloseTo(full, withinPercentage(format.equals("pos") ? 25 : 2));
    assertThat(FileDetail.of(format, outcome, 1, full)).isEqualTo(new FileDetail(3, false));
    assertThat(FileDetail.of(format, outcome, 1, full - 1)).isEqualTo(new FileDetail(2, false));
    assertThat(FileDetail.of(format, outcome, 1, 1)).isEqualTo(new FileDetail(1, true));
    assertThat(FileDetail.notes(List.of(format, "html"), outcome, 1, full)).isEmpty();
    assertThat(FileDetail.notes(List.of(format, "html"), outcome, 1, full - 1))
        .singleElement()
        .asString()
        .contains("." + format, "of degree 2,", "output.degree = 3");
  }

  @Test
  void aGivenDegreeIsKeptWithoutANote() {
    Outcome outcome = Cases.solve(Meshes.square(0.5), Cases.RAMP, "output.degree=2");
    assertThat(FileDetail.of("pos", outcome, 1, 1)).isEqualTo(new FileDetail(2, false));
    assertThat(FileDetail.notes(List.of("pos", "vtu"), outcome, 1, 1)).isEmpty();
    Cases.refused(Meshes.square(0.5), Cases.RAMP + "output.degree = 0", "output.degree");
  }

  @Test
  void theBytesDoNotDependOnTheThreads() throws IOException {
    Outcome outcome = Cases.solve(Meshes.square(0.03), Cases.CUBIC);
    Path one = Meshes.file("one", "");
    Path many = Meshes.file("many", "");
    try (Workers single = new Workers(1);
        Workers several = new Workers(3)) {
      PosFile.write(outcome, one, single);
      PosFile.write(outcome, many, several);
      assertThat(Files.mismatch(one, many)).isEqualTo(-1);
      VtuFile.write(outcome, one, single);
      VtuFile.write(outcome, many, several);
      assertThat(Files.mismatch(one, many)).isEqualTo(-1);
    }
  }

  @Test
  @Timeout(60)
  void aBatchThatFailsDoesNotBlockTheOthers() throws IOException {
    try (Workers workers = new Workers(3);
        FileChannel channel = FileChannel.open(Meshes.file("text", ""), StandardOpenOption.WRITE)) {
      assertThatThrownBy(
              () ->
                  new OrderedWriter(channel)
                      .append(100, 1, workers, (i, end, text) -> text.text("" + 1 / (i - 7))))
          .isInstanceOf(ArithmeticException.class);
    }
  }
}
