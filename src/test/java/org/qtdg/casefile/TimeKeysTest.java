package org.qtdg.casefile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qtdg.base.InputException;
import org.qtdg.model.Term;
import org.qtdg.model.TimeSpan;
import org.qtdg.model.Value;
import org.qtdg.space.SpaceKind;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;

class TimeKeysTest {
  private static final String STEADY = "equation = { diffusion = 1, capacity = 2, initial = 3 }\n";

  private static Settings steady(String... overrides) {
    return Cases.settings(Path.of("pom.xml"), STEADY, overrides);
  }

  private static Settings inTime(String... overrides) {
    return Cases.settings(
        Path.of("pom.xml"), STEADY + "time.end = 10\nparameters.limit = 250", overrides);
  }

  @Test
  void anEndAloneGivesTheDefaults() {
    Settings settings = inTime();
    assertThat(settings.model().options().time()).contains(new TimeSpan(0, 10, false));
    assertThat(settings.model().options().initial()).isNull();
    assertThat(settings.method().space()).isEqualTo(SpaceKind.POLYNOMIAL);
    TimeSettings time = settings.time().orElseThrow();
    assertThat(time.outputs()).hasSize(20).startsWith(0.5).endsWith(10.0);
    assertThat(time.tolerance()).isEqualTo(1e-4);
    assertThat(time.step()).isEmpty();
    assertThat(settings.remarks()).isEmpty();
    assertThat(inTime("equation.initial=steady").model().hasSteadyState()).isTrue();
  }

  @Test
  void outputTimesLeaveOutTheStartAndCloseWithTheEnd() {
    assertThat(
            inTime("time.start=2", "time.outputs=[2, 3, 'limit / 50']")
                .time()
                .orElseThrow()
                .outputs())
        .containsExactly(3.0, 5.0, 10.0);
    assertThat(inTime("time.start=-2", "time.outputs=3").time().orElseThrow().outputs())
        .containsExactly(2.0, 6.0, 10.0);
    assertThat(inTime("time.end=0.3", "time.outputs=['3 * 0.1']").time().orElseThrow().outputs())
        .containsExactly(0.3);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      probes.core < 500 | probes.core | false | 500
      boundaries.hot wall 1.2.flux>=-2*limit | boundaries.hot wall 1.2.flux | true | -500
      probes."a b" <= max(1, limit) | probes.a b | false | 250
      """)
  void untilIsAKeyAndAValue(String text, String key, boolean rising, double value) {
    TimeSettings.Until until =
        inTime("time.until='" + text + "'").time().orElseThrow().until().orElseThrow();
    assertThat(until).isEqualTo(new TimeSettings.Until(key, rising, value, until.place()));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      time={start = 1} | 'end' is missing
      time.start=10 | must be after the start
      time={start = 1e12, end = 1000000000001} | rounding would blur
      time.end=2*t | time.end: cannot depend on t
      time.outputs=0 | a number of intervals
      time.outputs=1e9 | a number of intervals
      time.outputs=[1, 11] | the time 11 is outside the run
      time.outputs=[-1] | change time.start
      time.outputs=[2, 1] | in rising order
      time.step=1e-9 | Check its unit
      time.step=0 | must be positive
      time.step=1;time.tolerance=1e-3 | Keep one or the other
      time.tolerance=2 | below 1
      time.until=max | then < or >
      time.until=1 < max < 2 | then < or >
      time.until=max > 1 and 2 | then < or >
      time.until=max > x | must be a constant
      time.until=max > t | cannot depend on t
      method.space=quasi-trefftz | method.space: a case with [time] needs
      adapt.accuracy=1e-3 | [adapt] and --accuracy are not available
      equation.mean=0 | equation.mean: is not available
      solver.kind=petsc | solve in one process
      parameters={t = 3} | 't' is the time
      data.t={table = [[0, 0], [1, 1]]} | 't' is the time
      equation.source=time | The solution is called u, and the time t
      equation.capacity=-1 | must be positive or 0
      equation.capacity=1 + t | capacity: cannot depend on t
      equation.initial=u | cannot depend on u
      region.a.initial=steady | Give it under [equation]
      equation.initial=steady;region.a.initial=1 | which holds everywhere
      mesh.size=1 + t | mesh.size: cannot depend on t
      output.probes.A=['t', 0] | cannot depend on t
      boundary.hot.where=x < t | where: cannot depend on t
      flow.boundary.left.dirichlet=t | the flow is steady
      flow.point.well={at = [0, 0], supply = 't'} | the flow is steady
      flow.equation.capacity=1 | has no capacity
      flow.region.a.initial=1 | under [flow.equation]
      point.well.supply=x * t | a function of t alone
      boundary.a={floating = true, supply = 'x * t'} | a function of t alone
      boundary.a.radiation={emissivity = 1, ambient = 1, zero = '-t'} | zero: cannot depend on t
      region.a.dirichlet=max(x, t) | a smooth formula
      """)
  void aMistakeIsNamed(String overrides, String message) {
    assertThatThrownBy(() -> inTime(overrides.split(";", -1)))
        .isInstanceOfSatisfying(
            InputException.class,
            e -> assertThat(e.mistakes()).singleElement().asString().contains(message));
  }

  @Test
  void aSteadyCaseKeepsItsOwnTAndItsFirstGuess() {
    Settings settings =
        steady(
            "parameters.t=4",
            "equation.diffusion=t + u",
            "parameters.steady=7",
            "equation.initial=steady");
    assertThat(settings.model().values()).noneMatch(Value::usesTime);
    assertThat(settings.model().options().initial()).matches(guess -> guess.is(7));
    assertThat(settings.model().values(Term.CAPACITY)).isEmpty();
    assertThat(settings.remarks()).isEmpty();
    assertThatThrownBy(() -> steady("equation.source=sin(t)")).hasMessageContaining("[time]");
  }

  @Test
  void anInitialThatNothingUsesGetsANote() {
    assertThat(Cases.solve(Meshes.square(0.5), STEADY, "boundary.left.dirichlet=1").remarks())
        .singleElement()
        .asString()
        .contains("equation.initial", "[time]");
    assertThat(steady("equation.diffusion=u", "region.a.initial=1").remarks())
        .singleElement()
        .asString()
        .contains("region.a.initial");
    assertThat(inTime("region.a={capacity = 0, initial = 1}", "region.b.initial=1").remarks())
        .singleElement()
        .asString()
        .contains("region.a.initial", "capacity is 0");
  }

  @Test
  void aCapacityInUIsNoNonlinearityAndEveryValueInTIsListed() {
    Settings settings =
        inTime(
            "equation.capacity=1 + u",
            "point.p.supply=t",
            "region.a.dirichlet=t",
            "equation.initial=t");
    assertThat(settings.model().nonlinearity()).isEmpty();
    assertThat(settings.model().values().filter(Value::usesTime).map(value -> value.place().key()))
        .containsExactlyInAnyOrder("point.p.supply", "region.a.dirichlet");
  }
}
