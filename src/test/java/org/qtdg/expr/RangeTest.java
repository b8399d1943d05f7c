package org.qtdg.expr;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qtdg.base.Place;

class RangeTest {
  private static final Parser.Scope NO_NAMES =
      new Parser.Scope() {
        @Override
        public Set<String> names() {
          return Set.of();
        }

        @Override
        public Expr get(String name) {
          throw new AssertionError(name);
        }
      };

  private static Program program(String text) {
    return Program.of(Parser.parse(text, NO_NAMES, new Place("test", "")));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "x*y - x^2 + 3*(x - y)^3",
        "sin(5*x) * cos(7*y)",
        "tan(x + y)",
        "exp(-30*(x^2 + y^2))",
        "1 / (x - y)",
        "log(abs(x)) + sqrt(y^2 + x^2)",
        "atan2(y, x)",
        "asin(x / 3) - acos(y / 3)",
        "cosh(x) - sinh(y) * tanh(9*x)",
        "erf(x) * atan(20*y)",
        "abs(x)^0.3 + y^-2",
        "min(x, y^2) - max(x*y, 0.1)",
        "if(x < y and not x^2 + y^2 > 1, x, 5)",
        "(x >= 0.2) * y",
        "mod(7*x, 0.3) * sign(y) + ceil(9*y)",
        "cbrt(x) + log10(abs(y)) - log2(2 + x)",
        "asinh(9*x) + acosh(4 + y) * atanh(x / 3) - erfc(5*y)",
        "(1 - x^2 / 4)^100"
      })
  void holdsEveryValueOfATriangle(String text) {
    Program program = program(text);
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 300; trial++) {
      double size = Math.pow(10, random.nextDouble(-3, 0));
      double[][] corners = new double[2][];
      Arrays.setAll(
          corners,
          k -> {
            double centre = random.nextDouble(-1, 1);
            return random.doubles(3, centre - size, centre + size).toArray();
          });
      Range range = program.enclose(corners, input -> Range.ANY, 2)[0];
      for (int point = 0; point < 20; point++) {
        double s = random.nextDouble();
        double t = random.nextDouble() * (1 - s);
        double[][] x = new double[2][];
        Arrays.setAll(
            x,
            k ->
                new double[] {s * corners[k][0] + t * corners[k][1] + (1 - s - t) * corners[k][2]});
        double value = program.evaluate(x)[0][0];
        double rounding = 1e-12 * (1 + Math.abs(value));
        assertThat(value).isBetween(range.low() - rounding, range.high() + rounding);
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "sin(x) * exp(y) / (2 + x); 0",
        "if(x + y < 1, 3, 7); 0",
        "if(x < 0, 3, 7); 0",
        "if(0.42 < x < 0.421, 3, 7); 4",
        "exp(-1e6 * y); 1",
        "x^100; 1"
      })
  void saysWhatCanHideInTheUnitTriangle(String text, double hidden) {
    assertThat(
            program(text)
                .enclose(new double[][] {{0, 1, 0}, {0, 0, 1}}, input -> Range.ANY, 2)[0]
                .hidden())
        .isEqualTo(hidden);
  }
}
