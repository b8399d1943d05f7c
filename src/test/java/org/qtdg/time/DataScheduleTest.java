package org.qtdg.time;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qtdg.base.InputException;
import org.qtdg.mesh.Mesh;
import org.qtdg.mesh.topology.MeshBuilder;
import org.qtdg.problem.Problem;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;

class DataScheduleTest {
  private static final Path SQUARE = Meshes.square(0.25);
  private static final Mesh MESH = MeshBuilder.build(Meshes.read(SQUARE));

  private static DataSchedule schedule(String... overrides) {
    String toml = "equation = { diffusion = 1, capacity = 1, initial = 0 }\ntime.end = 100";
    return new DataSchedule(Problem.of(MESH, Cases.settings(SQUARE, toml, overrides).model()));
  }

  private static String source(String formula) {
    return "equation.source='" + formula + "'";
  }

  private static DataSchedule ofSource(String formula) {
    return schedule(source(formula), "data.power.table=[[1, 0], [3, 5], [3, 2], [7, 0]]");
  }

  /** The ends of the steps of a run that always asks for all the time up to the next switch. */
  private static List<Double> march(DataSchedule schedule) {
    List<Double> times = new ArrayList<>(List.of(0.0));
    double t = 0;
    while (t < 100) {
      double now = t;
      double stop = Arrays.stream(schedule.switches()).filter(s -> s > now).min().orElse(100);
      double step = schedule.resolvedStep(t, stop - t);
      t = step == stop - t ? stop : t + step;
      times.add(t);
      assertThat(times.size()).isLessThan(2000);
    }
    return times;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          if(50 < t < 50.001, 2000 * x, 0)        ; 50 50.001
          if(abs(t - 30) < 1e-9, 1, 0)            ; 29.999999999 30.000000001
          (t - 50)^2 < 1e-18                      ; 49.999999999 50.000000001
          if(x < 1 and t < 5, 1, 0)                ; 5
          if(u > 3, min(t, 8), 0)                 ; 8
          if(t > 0, 1, 0) + if(t < 100, 0, 1)     ; 0
          sin(pi * (t + 1) / 40) > 0              ; 39 79
          mod(t, 60) < 1                          ; 0 1 60 61
          power(mod(t + 10, 60))                  ; 51 53 57
          max(power(t), 2.5)                      ; 2 3
          if(t < 2, floor(t + 0.5), abs(t - 1))   ; 0.5 1.5 2
          if(t > 5, log(t - 5) > 0, 0)            ; 6
          max(sin(t), sin(t)) + (t > 9)           ; 9
          min(t + 1, tanh(t) + 1) * (t > 9)       ; 9
          exp(-(t - 20)^2 / 1e-6) > exp(-1)       ; 19.999 20.001
          """)
  void findsEachSwitchToRounding(String formula, String times) {
    double[] expected =
        Arrays.stream(times.split(" ", -1)).mapToDouble(Double::parseDouble).toArray();
    double[] found = ofSource(formula).switches();
    // A switch at the start costs nothing, so it may be reported without need.
    double[] needed = Arrays.stream(found).filter(t -> t > 0 || expected[0] == 0).toArray();
    assertThat(needed).containsExactly(expected, within(4 * Math.ulp(100.0)));
  }

  @Test
  void findsEveryRowOfALongTableInEveryPeriod() {
    String rows =
        IntStream.range(0, 2000)
            .mapToObj(i -> "[" + (i + 0.5) / 80 + ", " + (i * i % 7 + i % 2 * 0.5) + "]")
            .collect(Collectors.joining(", "));
    double[] found =
        schedule("time.end=50", source("x * power(mod(t, 25))"), "data.power.table=[" + rows + "]")
            .switches();
    double[] rowTimes = Arrays.stream(found).filter(t -> t % 25 != 0).toArray();
    assertThat(rowTimes).hasSize(4000);
    for (int i = 0; i < rowTimes.length; i++) {
      assertThat(rowTimes[i]).isCloseTo((i + 0.5) / 80, within(4 * Math.ulp(50.0)));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"floor(1e30 * t)", "sin(1e4 * t) > 0"})
  void refusesEndlessSwitches(String formula) {
    assertThatThrownBy(() -> ofSource(formula))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("equation.source", "100000 times", "mean over a cycle");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "exp(-((t - 37) / 1e-3)^2)",
        "300 + 1000 * t + exp(-((t - 37) / 1e-3)^2)",
        "sqrt(t) + 0.01 * exp(-((t - 37) / 1e-3)^2)",
        "1 / cosh((t - 37) / 1e-3)^2",
        "if(hypot(x, y) < 1e-3, u * exp(-((t - 37) / 1e-3)^2), 0)",
        "if(t > 37, x * exp(-(t - 37) / 1e-3), 0)"
      })
  void stepsIntoANarrowPulseAndNowhereElse(String formula) {
    List<Double> times = march(ofSource(formula));
    assertThat(times).hasSizeLessThan(100).anyMatch(t -> t > 37 && t < 37.01);
    for (int i = 1; i < times.size(); i++) {
      if (times.get(i) > 37 && times.get(i - 1) <= 37) {
        assertThat(times.get(i) - times.get(i - 1)).isLessThan(0.01);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"sin(2*pi*t)", "cos(2*pi*t) * exp(x)", "sin(2*pi*(t - x))"})
  void aWaveDoesNotAlias(String formula) {
    DataSchedule schedule = ofSource(formula);
    for (double length : new double[] {1, 8.5, 20, 64}) {
      assertThat(schedule.resolvedStep(0, length)).isBetween(0.2, 0.9);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "exp(-((x - 10 * (t - 60)) / 0.05)^2)",
        "exp(-((x - 10 * (t - 60))^2 + (y - 0.5)^2) / 0.05^2) * (1 + u)",
        "if(abs(x - 10 * (t - 60)) < 0.05, 1, 0) + 1000 * t",
        "(x < 10 * (t - 60) + 0.05) - (x < 10 * (t - 60) - 0.05)",
        "power(4 + 60 * (x - 10 * (t - 60)))"
      })
  void aSourceThatEntersLateIsSeenAllAlongItsWay(String formula) {
    List<Double> times = march(ofSource(formula));
    assertThat(times).hasSizeLessThan(100);
    // It takes 0.01 to pass a place, and a step samples it at gaps of a quarter.
    for (int i = 1; i < times.size(); i++) {
      if (times.get(i) > 60.02 && times.get(i - 1) < 60.08) {
        assertThat(times.get(i) - times.get(i - 1)).isLessThan(0.04);
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          x                           ; 0
          t^3 * sin(40 * x)           ; 0
          sqrt(t)                     ; 0
          if(x < t / 50, 1, 0)        ; 0
          tanh((x - t / 50) / 1e-4)   ; 0
          x * exp(-t) * sin(50 * t)   ; 30
          """)
  void frontsTailsAndSingularSlopesSetNoLimit(String formula, double time) {
    assertThat(ofSource(formula).resolvedStep(time, 64)).isEqualTo(64);
  }

  @Test
  void theRimOfADiscDoesNotStopTheRun() {
    // The disc goes 1.9 round a circle, which is 19 times its width.
    String disc = "hypot(x - 0.5 - 0.3 * cos(t / 16), y - 0.5 - 0.3 * sin(t / 16)) < 0.05";
    assertThat(march(ofSource(disc))).hasSizeBetween(8, 150);
  }

  @Test
  void aPoleDoesNotStopTheRun() {
    List<Double> times = march(ofSource("1 / sqrt(t)"));
    assertThat(times).hasSizeLessThan(60);
    assertThat(times.get(1)).isGreaterThanOrEqualTo(1e-10);
  }

  @Test
  void aRotatingHillAllowsAHundredthOfATurn() {
    DataSchedule schedule =
        schedule(
            "time.end=1",
            "parameters.s='0.005 + 4e-3 * t'",
            "equation.exact='0.005 / s * exp(-((x - 0.5 - 0.2*cos(2*pi*t))^2 + (y - 0.5 - 0.2*sin(2*pi*t))^2) / s)'",
            "boundary.left.dirichlet='from-exact'");
    for (int i = 0; i < 50; i++) {
      assertThat(schedule.resolvedStep(i / 50.0, 0.02)).isEqualTo(0.02);
    }
    assertThat(schedule.resolvedStep(0, 1)).isLessThan(0.3);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          equation.diffusion='1 + x * t'                                 ; true  ; false ; true
          equation.velocity=['t', 0]                                     ; true  ; true  ; true
          equation.reaction='t > 5'                                      ; false ; false ; false
          equation.source='t * u'                                        ; true  ; false ; true
          equation.source='t - u'                                        ; false ; false ; true
          equation.exact='t'                                             ; false ; false ; false
          boundary.left.dirichlet='t'                                    ; false ; false ; true
          boundary.left.supply='t'                                       ; false ; false ; true
          boundary.left.robin={ coefficient = 't', ambient = 1 }         ; true  ; false ; true
          boundary.left.robin={ coefficient = 1, ambient = 't' }         ; false ; false ; true
          boundary.left.radiation={ emissivity = 't / 100', ambient = 1 }; true  ; false ; true
          boundary.left.radiation={ emissivity = 1, ambient = 't' }      ; false ; false ; true
          """)
  void keysChangeWithTheirData(String setting, boolean matrix, boolean velocity, boolean load) {
    DataSchedule s = schedule(setting);
    assertThat(!s.operatorKey(1).equals(s.operatorKey(2))).isEqualTo(matrix);
    assertThat(!s.velocityKey(1).equals(s.velocityKey(2))).isEqualTo(velocity);
    assertThat(!s.loadKey(1).equals(s.loadKey(2))).isEqualTo(load);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          if(50 < t < 51, 2000 * x, 0) ; false
          sin(t) * x + u               ; false
          exp(-x^2)                    ; false
          exp(-(x - t)^2)              ; true
          if(x < 0.3 and t > 5, 1, 0)  ; true
          """)
  void knowsWhetherRoughDataMove(String formula, boolean moves) {
    assertThat(ofSource(formula).movesRoughData()).isEqualTo(moves);
  }
}
