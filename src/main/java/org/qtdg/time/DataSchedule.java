package org.qtdg.time;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.qtdg.base.InputException;
import org.qtdg.expr.Breakpoints;
import org.qtdg.expr.Breakpoints.Piece;
import org.qtdg.expr.Expr;
import org.qtdg.expr.TimeFunction;
import org.qtdg.expr.TimeParts;
import org.qtdg.model.Condition;
import org.qtdg.model.Model;
import org.qtdg.model.Model.Interface.Datum;
import org.qtdg.model.Periodic;
import org.qtdg.model.Term;
import org.qtdg.model.TimeSpan;
import org.qtdg.model.Value;
import org.qtdg.problem.Problem;
import org.qtdg.problem.search.RoughDataRules;

/** When and how fast the data of a problem change, read from their formulas. One thread uses it. */
final class DataSchedule {
  /** The share of the span below which the data do not drive a step. */
  private static final double SHORTEST = 1e-12;

  private final TimeSpan span;

  /** Times that are closer than this are one. */
  private final double rounding;

  private final TreeSet<Double> switches = new TreeSet<>();
  private final List<Signal> signals = new ArrayList<>();
  private final TimeFunction operator;
  private final TimeFunction velocity;
  private final TimeFunction load;
  private boolean movesRoughData;

  DataSchedule(Problem problem) {
    Model model = problem.model();
    span = model.options().time().orElseThrow();
    rounding = Breakpoints.ULPS * Math.ulp(Math.max(Math.abs(span.start()), Math.abs(span.end())));
    List<Value> data = data(model);
    for (Value value : data) {
      for (Expr entry : value.entries()) {
        if (entry.usesTime()) {
          read(entry, value, problem);
        }
      }
    }
    operator = key(factorsOfU(model));
    velocity = key(entries(terms(model, Term.VELOCITY)));
    load = key(entries(data.stream()));
  }

  /** The values that act during the run. */
  private static List<Value> data(Model model) {
    List<Value> data = new ArrayList<>(model.values().toList());
    terms(model, Term.INITIAL).forEach(data::remove);
    if (data.stream().noneMatch(Value::isFromExact)) {
      terms(model, Term.EXACT).forEach(data::remove);
    }
    return data;
  }

  private static Stream<Value> terms(Model model, Term... terms) {
    return model
        .allRegions()
        .flatMap(
            region ->
                Stream.of(terms).filter(region.terms()::containsKey).map(region.terms()::get));
  }

  private static Stream<Expr> entries(Stream<Value> values) {
    return values.flatMap(value -> value.entries().stream());
  }

  /** What enters the matrix. Of a source or a flux, that is its slope in u. */
  private static Stream<Expr> factorsOfU(Model model) {
    Stream<Value> sources =
        Stream.concat(
            terms(model, Term.SOURCE),
            model.allRegions().flatMap(region -> Stream.ofNullable(region.supply())));
    Stream<Condition.Law> laws =
        model.boundaries().stream()
            .flatMap(table -> Stream.ofNullable(table.condition()))
            .filter(condition -> !(condition instanceof Periodic))
            .flatMap(condition -> Stream.of(condition.on(true), condition.on(false)))
            .map(local -> local.law(v -> v.isFromExact() ? Expr.ZERO : v.entries().get(0), 1));
    Stream<Value> joints =
        model.interfaces().stream()
            .flatMap(table -> table.data().entrySet().stream())
            .filter(
                datum ->
                    datum.getKey() == Datum.RESISTANCE
                        || datum.getKey() == Datum.RATIO
                        || datum.getValue().usesU())
            .map(datum -> datum.getValue());
    return Stream.of(
            entries(terms(model, Term.DIFFUSION, Term.VELOCITY, Term.REACTION, Term.CAPACITY)),
            entries(sources).filter(Expr::usesU).map(Expr::slope),
            laws.map(law -> law.linearised().coefficient()),
            entries(joints))
        .flatMap(factors -> factors);
  }

  private static TimeFunction key(Stream<Expr> expressions) {
    return new TimeFunction(
        Stream.concat(Stream.of(Expr.ZERO), TimeParts.inTimeAlone(expressions.toList()).stream())
            .toList());
  }

  private void read(Expr entry, Value value, Problem problem) {
    // The search begins just before the start, so as to find a switch there.
    double before = span.start() - 4 * rounding;
    for (Piece piece : Breakpoints.pieces(entry, before, span.end(), () -> tooMany(value))) {
      if (piece.from() > before && piece.from() < span.end() - rounding) {
        addSwitch(piece.from() <= span.start() + rounding ? span.start() : piece.from(), value);
      }
      movesRoughData = movesRoughData || isRough(piece.formula().atTime(piece.inside()));
    }
    for (Expr part : TimeParts.signals(entry)) {
      List<Piece> pieces = Breakpoints.pieces(part, span.start(), span.end(), () -> tooMany(value));
      signals.add(new Signal(part, pieces, problem));
    }
  }

  private static boolean isRough(Expr datum) {
    return datum.usesPlace()
        && !datum.at(Expr.variable(0)).isPolynomial(RoughDataRules.SMOOTH_DEGREE);
  }

  private void addSwitch(double time, Value value) {
    if (switches.subSet(time - rounding, true, time + rounding, true).isEmpty()) {
      switches.add(time);
    }
    if (switches.size() > Breakpoints.LIMIT) {
      throw tooMany(value);
    }
  }

  private static InputException tooMany(Value value) {
    return value
        .place()
        .mistake(
            "makes the data switch more than "
                + Breakpoints.LIMIT
                + " times, and each switch ends a step. Give its mean over a cycle, or an earlier time.end.");
  }

  /** The rising times in [start, end) at which a datum jumps or has a kink everywhere at once. */
  double[] switches() {
    return switches.stream().mapToDouble(time -> time).toArray();
  }

  /** The greatest length / 2^k at which a step that holds no switch misses nothing in the data. */
  double resolvedStep(double time, double length) {
    double step = length;
    while (step / 2 >= SHORTEST * (span.end() - span.start()) && !isResolved(time, time + step)) {
      step /= 2;
    }
    return step;
  }

  private boolean isResolved(double from, double to) {
    return signals.stream().allMatch(signal -> signal.isResolved(from, to));
  }

  /** Equal lists mean that the matrix is the same at two times, for the same u. */
  List<Double> operatorKey(double time) {
    return values(operator, time);
  }

  /** Equal lists mean that the velocity is the same at two times. */
  List<Double> velocityKey(double time) {
    return values(velocity, time);
  }

  /** Equal lists mean that all the data are the same at two times. */
  List<Double> loadKey(double time) {
    return values(load, time);
  }

  private static List<Double> values(TimeFunction key, double time) {
    // Adding 0 turns -0 into 0, which a list would tell apart.
    return Arrays.stream(key.at(TimeFunction.NOWHERE, time)).map(value -> value[0] + 0.0).toList();
  }

  /** Whether a datum in t is no low polynomial in x, so that its rules hold for one time only. */
  boolean movesRoughData() {
    return movesRoughData;
  }
}
