package org.qtdg.expr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.hipparchus.analysis.differentiation.DSFactory;
import org.hipparchus.analysis.differentiation.DerivativeStructure;
import org.hipparchus.util.CombinatoricsUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qtdg.base.InputException;
import org.qtdg.base.Place;
import org.qtdg.geometry.Points;
import org.qtdg.linalg.Vectors;
import org.qtdg.linalg.batch.Interleaving;

class ExpressionTest {
  private static final int ORDER = 7;
  private static final double[] CENTRE = {0.3, 0.2};

  private static Expr parse(String text) {
    Parser.Scope none =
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
    return Parser.parse(text, none, new Place("test", "key"));
  }

  private static double at(Expr expr, double... point) {
    return Program.of(expr).evaluate(Points.single(Arrays.copyOf(point, 6)))[0][0];
  }

  private static double[] series(String text, double... centre) {
    Monomials monomials = Monomials.of(2, ORDER);
    double[][] x = new double[2][monomials.size()];
    for (int k = 0; k < 2; k++) {
      x[k][0] = centre[k];
      x[k][monomials.linear(k)] = 1;
    }
    return Program.of(parse(text)).expand(monomials, x)[0];
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      -x^2 | -4
      2^3^2 | 512
      x**-1 | 0.5
      1 - x - 3 - 4 | -8
      12 / x / 3 | 2
      (-x)^3 | -8
      1.5E+1 + .5 + 5. | 20.5
      if(1 < x < 3 and not y == 1, 7, 8) | 7
      x >= 3 or y != 3 | 0
      max(1, x, y) + min(x, y) + abs(-x) | 7
      if(x > 0, 1, log(-x)) | 1
      y − x | 1
      log10(1000) + log2(2^29) + pow(x, 3) + log(e) | 41
      sign(-x) + 10 * sign(x - 2) + 100 * sign(y) | 99
      floor(-x / y) + 10 * ceil(x / y) + 100 * ceil(x) | 209
      mod(7, y) + 10 * mod(-7, y) | 21
      hypot(x, y, 6) + cbrt(-4 * x) | 5
      """)
  void followsTheRulesOfPrecedence(String text, double expected) {
    assertThat(at(parse(text), 2, 3)).isEqualTo(expected);
  }

  /** By its Maclaurin series: the derivatives of Hipparchus's own erf have only ten digits. */
  private static DerivativeStructure erf(DerivativeStructure t) {
    return IntStream.range(0, 20)
        .mapToObj(
            k ->
                t.pow(2 * k + 1)
                    .multiply(
                        Math.pow(-1, k)
                            * 2
                            / Math.sqrt(Math.PI)
                            / CombinatoricsUtils.factorial(k)
                            / (2 * k + 1)))
        .reduce((a, b) -> a.add(b))
        .orElseThrow();
  }

  static Stream<Arguments> functions() {
    Map<String, UnaryOperator<DerivativeStructure>> reference = new TreeMap<>();
    reference.putAll(
        Map.of(
            "log10(#)",
            t -> t.log10(),
            "log2(#)",
            t -> t.log().divide(Math.log(2)),
            "cbrt(-(#))",
            t -> t.cbrt().negate(),
            "erfc(#)",
            t -> erf(t).negate().add(1),
            "asinh(#)",
            t -> t.asinh(),
            "acosh(2 + #)",
            t -> t.add(2).acosh(),
            "atanh(#)",
            t -> t.atanh(),
            "hypot(#, 2)",
            t -> t.multiply(t).add(4).sqrt(),
            "mod(7 + #, 7)",
            t -> t));
    reference.putAll(
        Map.of(
            "sin(#)",
            t -> t.sin(),
            "cos(#)",
            t -> t.cos(),
            "tan(#)",
            t -> t.tan(),
            "asin(#)",
            t -> t.asin(),
            "acos(#)",
            t -> t.acos(),
            "atan(#)",
            t -> t.atan(),
            "sinh(#)",
            t -> t.sinh(),
            "cosh(#)",
            t -> t.cosh(),
            "tanh(#)",
            t -> t.tanh()));
    reference.putAll(
        Map.of(
            "exp(#)",
            t -> t.exp(),
            "log(#)",
            t -> t.log(),
            "sqrt(#)",
            t -> t.sqrt(),
            "erf(#)",
            ExpressionTest::erf,
            "#^2.5",
            t -> t.pow(2.5),
            "#^-3",
            t -> t.pow(-3),
            "#^#",
            t -> t.pow(t),
            "abs(-#)",
            t -> t));
    reference.put("atan2(#, # - 1)", t -> t.atan2(t.subtract(1)));
    return reference.entrySet().stream()
        .map(entry -> Arguments.of(entry.getKey(), entry.getValue()));
  }

  @ParameterizedTest
  @MethodSource("functions")
  void seriesAndDerivativesAgreeWithHipparchus(
      String pattern, UnaryOperator<DerivativeStructure> function) {
    String text = pattern.replace("#", "(x + y / (1 + x * y))");
    DSFactory factory = new DSFactory(2, ORDER);
    DerivativeStructure x = factory.variable(0, CENTRE[0]);
    DerivativeStructure y = factory.variable(1, CENTRE[1]);
    DerivativeStructure expected = function.apply(x.add(y.divide(x.multiply(y).add(1))));
    double[] series = series(text, CENTRE);
    for (int i = 0; i <= ORDER; i++) {
      for (int j = 0; i + j <= ORDER; j++) {
        double coefficient =
            expected.getPartialDerivative(i, j)
                / CombinatoricsUtils.factorial(i)
                / CombinatoricsUtils.factorial(j);
        assertThat(series[Monomials.index(i, j)])
            .isCloseTo(coefficient, within(1e-10 * (1 + Math.abs(coefficient))));
      }
    }
    assertThat(at(parse(text).derivative(0).derivative(1), CENTRE))
        .isCloseTo(expected.getPartialDerivative(1, 1), within(1e-10));
  }

  @Test
  void arithmeticWithAConstantIsExact() {
    for (double x : new double[] {0.7, -0.0, 0.0, Double.NEGATIVE_INFINITY}) {
      assertThat(
              Stream.of("0.3 - x", "x - 0.3", "0.3 + x", "x * 0.3", "0.3 / x + 0.3")
                  .map(text -> at(parse(text), x)))
          .containsExactly(0.3 - x, x - 0.3, 0.3 + x, x * 0.3, 0.3 / x + 0.3);
    }
  }

  @Test
  void aFunctionOfAnAffineArgumentHasTheSeriesOfItsFactors() {
    assertThat(series("exp(2*x - 3*y)", CENTRE))
        .containsExactly(series("exp(2*x + x*y) * exp(-3*y - x*y)", CENTRE), within(1e-12));
  }

  @Test
  void aWholePowerHasASeriesAtZeroButARootHasNone() {
    assertThat(series("x^3", 0, 0)[Monomials.index(3, 0)]).isEqualTo(1);
    assertThat(Vectors.largest(series("sqrt(x)", 0, 0))).isNaN();
  }

  @Test
  void hornerEvaluatesAPolynomialAndItsGradient() {
    Monomials monomials = Monomials.of(3, 4);
    double[] coefficients = new double[monomials.size()];
    coefficients[Monomials.index(2, 1, 1)] = 1;
    coefficients[Monomials.index(0, 0, 3)] = -2;
    coefficients[0] = 7;
    double[][] found =
        new Horner(monomials, Points.single(new double[] {2, 3, 5}))
            .valuesAndGradient(coefficients);
    assertThat(Points.column(found, 0)).containsExactly(60 - 250 + 7, 60, 20, 12 - 150);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      sinn(x) | Did you mean 'sin'?
      arctan(x) | Did you mean 'atan'?
      sinc(x) | 'sinc'. The functions are
      sin(t) | only in a case with a [time] table
      1d-3 | exponents with e
      2x | Write products with *
      0,5 | decimals with a point
      (x + 1 | expected ')' but found the end
      atan2(x) | takes 2 arguments
      X | Did you mean 'x'?
      """)
  void aMistakeGetsItsCause(String text, String message) {
    assertThatThrownBy(() -> parse(text))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("test: key", message);
  }

  @Test
  void depthAndLengthAreLimitedButLongSumsAreNot() {
    assertThatThrownBy(() -> parse("(".repeat(5000) + "x" + ")".repeat(5000)))
        .hasMessageContaining("nested");
    assertThat(at(parse("x*".repeat(5000) + "x"), 1.001) / Math.pow(1.001, 5001))
        .isBetween(1 - 1e-11, 1 + 1e-11);
    assertThatThrownBy(() -> parse("x+".repeat(60_000) + "x")).hasMessageContaining("longer");
    assertThat(at(parse("x+".repeat(9999) + "x"), 2)).isEqualTo(20_000);
    assertThat(at(parse("sin(".repeat(190) + "x" + ")".repeat(190)).derivative(0).derivative(0), 0))
        .isZero();
  }

  @Provide
  Arbitrary<String> mutations() {
    String valid = "if(x<=1/3 and not y>2e-1, sin(pi*x)^2, -atan2(y,x)**.5) + max(nx,1.5)";
    Arbitrary<String> piece =
        Arbitraries.oneOf(
            Arbitraries.strings().ofMaxLength(2),
            Arbitraries.strings().withChars("()+-*/^,.e<=x1 ").ofMaxLength(4));
    return Arbitraries.integers()
        .between(0, valid.length())
        .tuple2()
        .flatMap(
            cut ->
                piece.map(
                    middle ->
                        valid.substring(0, cut.get1())
                            + middle
                            + valid.substring(
                                Math.min(valid.length(), cut.get1() + cut.get2() % 9))));
  }

  @Property(seed = "11", tries = 3000)
  void aMutatedExpressionGivesAValueOrOurOwnError(@ForAll("mutations") String text) {
    try {
      Expr expr = parse(text);
      assertThat(new Program(List.of(expr, expr.derivative(0))).evaluate(new double[6][1]))
          .hasDimensions(2, 1);
    } catch (InputException refused) {
      assertThat(refused).hasMessageStartingWith("test: key: ");
    }
  }

  /** The centres lie on different branches of each choice. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "sin(3*x) * exp(x*y) / (2 + x + y^2)",
        "if(x < 0.3, 1, x*y) + abs(y)",
        "max(0, x*x + y*y - 0.5)^1.5 + min(x, y*y)",
        "atan2(y, x) * floor(4*x)"
      })
  void interleavedSeriesAreThoseAboutEachCentre(String text) {
    double[][] centres = {{0.1, -0.4}, {0.7, 0.6}, {0.9, -0.2}};
    Monomials monomials = Monomials.of(2, ORDER);
    double[][] x = new double[2][monomials.size() * centres.length];
    for (int lane = 0; lane < centres.length; lane++) {
      for (int k = 0; k < 2; k++) {
        x[k][lane] = centres[lane][k];
        x[k][monomials.linear(k) * centres.length + lane] = 1;
      }
    }
    double[] all = Program.of(parse(text)).expand(monomials, x)[0];
    for (int lane = 0; lane < centres.length; lane++) {
      assertThat(Interleaving.lane(all, lane, centres.length))
          .doesNotContain(Double.NaN)
          .containsExactly(series(text, centres[lane]), within(1e-12));
    }
  }
}
