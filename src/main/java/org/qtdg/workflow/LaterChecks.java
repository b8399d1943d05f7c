package org.qtdg.workflow;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.qtdg.base.InputErrors;
import org.qtdg.base.Warning;
import org.qtdg.base.Workers;
import org.qtdg.model.Term;
import org.qtdg.model.Value;
import org.qtdg.problem.Problem;
import org.qtdg.problem.check.InflowCheck;
import org.qtdg.problem.search.RoughDataRules;
import org.qtdg.velocity.DiscreteVelocity;

/**
 * Repeats the checks of a transient problem at some times after its start, since a flow may start
 * from rest or reverse, and a narrow source may be off at first. A time at which the data have no
 * value is passed over, since the run may stop before it.
 */
record LaterChecks(Problem first, int degree, Workers workers) {
  /** Adds what the flow and the conditions do later to the check at the start. */
  InflowCheck inflow(InflowCheck atStart) {
    InflowCheck all = atStart;
    for (Problem later : problemsIfVarying(first.model().values()).toList()) {
      InflowCheck before = all;
      all = new InputErrors().attempt(() -> before.and(later, degree, workers)).orElse(before);
    }
    return all;
  }

  /** The rules of the start, with the warnings of the first time that has any. */
  RoughDataRules roughData(RoughDataRules atStart) {
    List<RoughDataRules> all =
        Stream.concat(
                Stream.of(atStart),
                results(
                    first.model().values().filter(value -> !value.isUniform()),
                    later -> RoughDataRules.of(later, degree, workers)))
            .toList();
    return new RoughDataRules(
        atStart.rules(),
        earliest(all.stream().map(RoughDataRules::warnings)),
        earliest(all.stream().map(RoughDataRules::provisionalWarnings)));
  }

  /** The warnings on the discrete velocity at the first time that has any. */
  List<Warning> flow(List<Warning> atStart) {
    return earliest(
        Stream.concat(
            Stream.of(atStart),
            results(
                first.model().values(Term.VELOCITY),
                later -> new DiscreteVelocity(later, degree, workers).warnings())));
  }

  private static List<Warning> earliest(Stream<List<Warning>> byTime) {
    return byTime.filter(warnings -> !warnings.isEmpty()).findFirst().orElse(List.of());
  }

  private <T> Stream<T> results(Stream<Value> values, Function<Problem, T> check) {
    return problemsIfVarying(values)
        .flatMap(later -> new InputErrors().attempt(() -> check.apply(later)).stream());
  }

  /** The problem at the later times, or at none unless one of these values depends on the time. */
  private Stream<Problem> problemsIfVarying(Stream<Value> values) {
    return first.model().options().time().filter(span -> values.anyMatch(Value::usesTime)).stream()
        .flatMap(span -> Arrays.stream(span.samples()).boxed())
        .flatMap(time -> new InputErrors().attempt(() -> first.atTime(time)).stream());
  }
}
