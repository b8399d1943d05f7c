package org.qtdg.data;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qtdg.base.Warning;
import org.qtdg.testing.Meshes;

/** Scattered points as ParaView saves them: rounded, and repeated for each cell. */
class PointCloudTest {
  private static final int N = 9;

  /** A point of a unit cube that is turned about z. */
  private static double[] turned(double angle, double a, double b, double c) {
    return new double[] {
      a * Math.cos(angle) - b * Math.sin(angle), a * Math.sin(angle) + b * Math.cos(angle), c
    };
  }

  private static double scattered(int level, Random random) {
    return (level + (level % (N - 1) == 0 ? 0 : 0.4 * (random.nextDouble() - 0.5))) / (N - 1);
  }

  /** Linear interpolation of |x|^2 errs by at most the square of a simplex's circumradius. */
  @ParameterizedTest
  @CsvSource({"0, 17", "0.5, 5", "0.5, 7"})
  void aWallsValuesComeFromThePointsBesideThem(double angle, int digits) {
    Random random = new Random(1);
    StringBuilder text = new StringBuilder("x,y,z,k\n");
    for (int i = 0; i < 2 * N * N * N; i++) {
      Random own = new Random(7919L * (i / 2));
      double[] x =
          turned(
              angle,
              scattered(i / 2 % N, own),
              scattered(i / 2 / N % N, own),
              scattered(i / 2 / N / N, own));
      for (double coordinate : x) {
        text.append(
                new BigDecimal(coordinate + 5.5e-17 * random.nextInt(2), new MathContext(digits)))
            .append(',');
      }
      text.append(x[0] * x[0] + x[1] * x[1] + x[2] * x[2]).append('\n');
    }
    DataFile file = Entries.read("k", Meshes.file("k.csv", text.toString()));
    for (int i = 0; i < 300; i++) {
      double b = random.nextDouble();
      double c = random.nextDouble();
      assertThat(Entries.at(file, turned(angle, 0, b, c)))
          .containsExactly(new double[] {b * b + c * c}, within(1.0 / (N - 1) / (N - 1)));
    }
  }

  @Test
  void aRepeatedPointHasTheMeanOfItsValues() {
    DataFile file =
        Entries.read("k", Meshes.file("k.csv", "x,y,k\n0,0,1\n1,0,2\n0,1,3\n5.5e-17,0,2\n"));
    assertThat(Entries.at(file, 0, 0)).containsExactly(new double[] {1.5}, within(1e-12));
    assertThat(file.remarks()).singleElement().asString().contains("mean", "(0, 0, 0)");
    assertThat(file.warnings()).isEmpty();
  }

  @Test
  void aCoordinateThatIsNotNamedIsWarnedOf() {
    String text = "x,y,depth,k\n0,0,0,1\n1,0,0,1\n0,1,0,1\n0,0,5,9\n1,0,5,9\n0,1,5,9\n";
    assertThat(Entries.read("k", Meshes.file("k.csv", text)).warnings())
        .extracting(Warning::code)
        .containsExactly("repeated-points");
  }

  /** The points wander in small steps, so that most are served by the cells of an earlier one. */
  @Test
  void theNearestCellIsThatOfAFullSearch() {
    Random random = new Random(2);
    StringBuilder text = new StringBuilder("x,y,z,k\n");
    for (int i = 0; i < 40; i++) {
      text.append(
          random.nextDouble() + "," + random.nextDouble() + "," + random.nextDouble() + ",1\n");
    }
    DataField field =
        Entries.read("k", Meshes.file("k.csv", text.toString())).field().orElseThrow();
    for (int step = 0; step < 400; step++) {
      double[] point = {1.02, 0.0025 * step, 0.5};
      double least =
          IntStream.range(0, field.view.elements().length)
              .mapToDouble(i -> new DataCell(field.view, i).nearest(point).distance())
              .min()
              .orElseThrow();
      assertThat(requireNonNull(field.nearest(point)).distance()).isCloseTo(least, within(1e-12));
    }
  }
}
