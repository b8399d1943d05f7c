package org.qtdg.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qtdg.base.InputException;
import org.qtdg.casefile.Keys;
import org.qtdg.field.Input;
import org.qtdg.field.Inputs;
import org.qtdg.mesh.Mesh;
import org.qtdg.mesh.topology.MeshBuilder;
import org.qtdg.model.Model;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;

class EnthalpyTest {
  private static final Path SQUARE = Meshes.square(0.25);
  private static final Mesh MESH = MeshBuilder.build(Meshes.read(SQUARE));
  private static final double[][] X = {{0.25, 0.5}, {0.5, 0.5}};

  private static Enthalpy of(String capacity, String... overrides) {
    String toml =
        "equation = { diffusion = 1, initial = 0, capacity = '" + capacity + "' }\ntime.end = 1";
    Model model = Cases.settings(SQUARE, toml, overrides).model();
    Inputs inputs = new Inputs(2).with(Inputs.DATA, new Input.Constant(3));
    return Enthalpy.of(Problem.of(MESH, model, () -> inputs).material(0));
  }

  /** The rise at x = 0.25, with another point in the same call. */
  private static double rise(Enthalpy enthalpy, double from, double to) {
    return enthalpy.rise(0, X, new double[] {from, to}, new double[] {to, to})[0];
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          2 + x                                                ; 1      ; 5     ; 9
          1 + if(-0.01 < u < 0, 200, 0)                        ; -3     ; 7     ; 12
          1 + if(-0.01 < u < 0, 200, 0)                        ; -0.005 ; 1e-3  ; 1.006
          1 + if(-0.01 < u < 0, 200, 0)                        ; -1e-20 ; 0     ; 201e-20
          1 + 5e3 * exp(-((u - 933) / 0.1)^2) / sqrt(pi)       ; 300    ; 1300  ; 1500
          1 + 2e4 * x * exp(-((u - 933) / 0.1)^2) / sqrt(pi)   ; 300    ; 933   ; 883
          1 + 2500 / cosh((u + 40) / 0.1)^2                    ; -500   ; 500   ; 1500
          1 + if(abs(u - 100 * x) < 1e-3, 1e4, 0)              ; 0      ; 25    ; 35
          1 + 5e3 * exp(-((u - 900 * x) / 0.1)^2) / sqrt(pi)   ; 0      ; 1000  ; 1500
          max(x, u)                                            ; 0      ; 1     ; 0.53125
          pi / (1 + u^2) / atan(1)^2                           ; -1     ; 1     ; 8
          sqrt(u)                                              ; 0      ; 9     ; 18
          sqrt(u - 5)                                          ; 6      ; 9     ; 4.666666666666667
          u^7                                                  ; 0      ; 2     ; 32
          floor(u)                                             ; 0      ; 100.5 ; 5000
          """)
  void integratesWhateverLiesBetween(String capacity, double from, double to, double expected) {
    Enthalpy enthalpy = of(capacity);
    assertThat(rise(enthalpy, from, to)).isCloseTo(expected, withinPercentage(1e-8));
    assertThat(rise(enthalpy, to, from)).isCloseTo(-expected, withinPercentage(1e-8));
  }

  @Test
  void shortStepsThroughAPeakAddUp() {
    Enthalpy enthalpy = of("1 + 5e3 * exp(-((u - 933) / 0.1)^2) / sqrt(pi)");
    double sum =
        IntStream.range(0, 1000)
            .mapToDouble(i -> rise(enthalpy, 932 + i * 1e-3, 932 + (i + 1) * 1e-3))
            .sum();
    assertThat(sum).isCloseTo(251, withinPercentage(1e-8));
  }

  @Test
  void aLongTableGivesTheTrapezoidalRule() {
    String rows =
        IntStream.range(0, 2000)
            .mapToObj(i -> "[" + 0.7 * i + ", " + (1 + i % 2) + "]")
            .collect(Collectors.joining(", "));
    Enthalpy enthalpy = of("c(u)", "data.c.table=[" + rows + "]");
    assertThat(rise(enthalpy, -10, 1400))
        .isCloseTo(10 + 0.7 * (1999 * 1.5 + 2), withinPercentage(1e-8));
    assertThat(enthalpy.capacity(0, X, new double[] {0.35, 5000})).containsExactly(1.5, 2);
    assertThat(enthalpy.dependsOnU()).isTrue();
    assertThat(enthalpy.dependsOnTheCell()).isFalse();
  }

  @Test
  void aMeltingPointMayComeFromData() {
    String file =
        Keys.string(Meshes.file("melting.csv", "x,y,m\n0,0,3\n1,0,3\n0,1,3\n1,1,3\n").toString());
    Enthalpy enthalpy = of("if(u > m, 2, 1)", "data.m.file=" + file);
    assertThat(enthalpy.dependsOnTheCell()).isTrue();
    assertThat(rise(enthalpy, 0, 10)).isCloseTo(17, withinPercentage(1e-8));
  }

  @Test
  void refusesANegativeOrMissingCapacity() {
    assertThatThrownBy(() -> of("5 - u").capacity(0, X, new double[] {1, 7}))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("equation.capacity", "is -2 for u = 7", "(0.5, 0.5");
    assertThatThrownBy(() -> rise(of("sqrt(u)"), -1, 1))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("equation.capacity", "is NaN for u = -");
  }
}
