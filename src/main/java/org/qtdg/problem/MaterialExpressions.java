package org.qtdg.problem;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qtdg.base.InputErrors;
import org.qtdg.base.InputException;
import org.qtdg.base.Place;
import org.qtdg.expr.Expr;
import org.qtdg.field.Field;
import org.qtdg.field.Formula;
import org.qtdg.field.Input;
import org.qtdg.field.Inputs;
import org.qtdg.model.Advection;
import org.qtdg.model.BoundaryLaw;
import org.qtdg.model.Condition;
import org.qtdg.model.Term;
import org.qtdg.model.Value;

/** The terms of one material as expressions in the mesh's coordinates, and their derivatives. */
final class MaterialExpressions {
  /**
   * What is stated for a material, for all times and inputs.
   *
   * @param supplies in the mesh's coordinates; they add to the source
   * @param held the value of u, if it is given. The source then makes it solve the equation
   */
  record Statement(
      Map<Term, Value> terms,
      List<Expr> supplies,
      @Nullable Value held,
      Advection advection,
      CoordinateTransform coordinates) {
    Statement plus(double source) {
      return source == 0
          ? this
          : new Statement(
              terms,
              Stream.concat(supplies.stream(), Stream.of(Expr.constant(source))).toList(),
              held,
              advection,
              coordinates);
    }

    boolean usesTime() {
      return terms.values().stream().anyMatch(Value::usesTime)
          || supplies.stream().anyMatch(Expr::usesTime)
          || (held != null && held.usesTime());
    }
  }

  private final Statement statement;
  private final double time;

  /** The stated terms at that time. */
  private final Map<Term, Value> given = new EnumMap<>(Term.class);

  private final CoordinateTransform coordinates;
  private final Map<Term, List<Expr>> own = new EnumMap<>(Term.class);
  private final int d;

  final Inputs inputs;

  /** A reaction or source in u is linearised (Newton). */
  MaterialExpressions(Statement statement, Inputs inputs, double time) {
    this.statement = statement;
    this.time = time;
    this.inputs = inputs.u() instanceof Iterate iterate ? withAids(inputs, iterate) : inputs;
    statement.terms.forEach((term, value) -> given.put(term, value.atTime(time)));
    coordinates = statement.coordinates;
    d = inputs.dimension();
    own.put(Term.VELOCITY, Collections.nCopies(d, Expr.ZERO));
    for (Term term : List.of(Term.REACTION, Term.SOURCE, Term.CAPACITY, Term.INITIAL)) {
      own.put(term, List.of(Expr.ZERO));
    }
    InputErrors mistakes = new InputErrors();
    given.forEach(
        (term, value) -> {
          if (!value.isFromExact()) {
            mistakes
                .attempt(
                    () ->
                        term == Term.VELOCITY
                            ? coordinates.vector(value)
                            : coordinates.tensor(value))
                .ifPresent(entries -> own.put(term, entries));
          }
        });
    mistakes.throwIfAny();
    own.put(
        Term.REACTION,
        List.of(statement.advection.reaction(of(Term.REACTION).get(0), this::velocityDivergence)));
    Value source = given.get(Term.SOURCE);
    if (source != null && source.isFromExact()) {
      Expr u = exact(source);
      if (u.usesData()) {
        throw source
            .place()
            .mistake(
                "\"from-exact\" needs the second derivatives of 'exact', which data do not have. Give the source itself.");
      }
      Expr rate =
          coordinates
              .scalar(requireNonNull(statement.terms.get(Term.EXACT)))
              .derivative(Expr.TIME)
              .atTime(time);
      own.put(
          Term.SOURCE,
          List.of(
              steadySource(u)
                  .plus(
                      isZero(Term.CAPACITY)
                          ? Expr.ZERO
                          : of(Term.CAPACITY).get(0).at(u).times(rate))));
    }
    if (statement.held != null) {
      own.put(Term.SOURCE, List.of(steadySource(coordinates.scalar(statement.held.atTime(time)))));
    }
    Expr f =
        statement.supplies.stream()
            .map(supply -> supply.atTime(time))
            .reduce(of(Term.SOURCE).get(0), Expr::plus);
    Condition.Law sink = new Condition.Law(of(Term.REACTION).get(0), f.times(-1));
    boolean linear = !f.usesU() && !sink.coefficient().usesU();
    own.put(Term.REACTION, List.of(linear ? sink.coefficient() : sink.linearised().coefficient()));
    own.put(Term.SOURCE, List.of(linear ? f : sink.linearised().datum().times(-1)));
    if (inputs.u() instanceof Iterate iterate) {
      regularise(iterate);
    }
  }

  /** The source for which u solves the steady equation. */
  private Expr steadySource(Expr u) {
    return (velocityOrigin().isDiscrete()
            ? coordinates.divergence(flux(u, false)).plus(advected(u))
            : coordinates.divergence(flux(u, true)))
        .plus(of(Term.REACTION).get(0).at(u).times(u));
  }

  /**
   * The inputs, and after them the width of the steps in K and its mean, if the iterate has either.
   */
  private static Inputs withAids(Inputs inputs, Iterate iterate) {
    return iterate.means().isEmpty() && iterate.stepWidth().isEmpty()
        ? inputs
        : inputs.with(
            inputs.all().size(),
            List.of(iterate.stepWidth().orElse(new Input.Constant(0)), means(iterate)));
  }

  /** The mean of K as an input, which is 0 in the cells that take none. */
  private static Input means(Iterate iterate) {
    return Input.byCell(
        cell -> {
          MeanDiffusion mean = iterate.means().get(cell);
          return mean == null ? 0 : mean.value();
        });
  }

  private void regularise(Iterate iterate) {
    List<Expr> stated = of(Term.DIFFUSION);
    if (!iterate.means().isEmpty() && stated.stream().anyMatch(Expr::usesU)) {
      Expr mean = Expr.input(inputs.all().size() - 1);
      Expr trace =
          IntStream.range(0, d).mapToObj(i -> diffusion(i, i)).reduce(Expr.ZERO, Expr::plus);
      own.put(
          Term.DIFFUSION,
          stated.stream()
              .map(k -> mean.choose(stated.size() == 1 ? mean : mean.times(k.over(trace)), k))
              .toList());
    }
    if (iterate.stepWidth().isPresent()) {
      Expr width = Expr.input(inputs.all().size() - 2);
      own.put(
          Term.DIFFUSION, of(Term.DIFFUSION).stream().map(k -> k.withSmoothSteps(width)).toList());
    }
    if (iterate.inertia() > 0) {
      // A source that grows with u lags, since its tangent could send a long step the wrong way.
      Expr sigma = of(Term.REACTION).get(0);
      Expr added = Expr.constant(iterate.inertia()).plus(sigma.abs().minus(sigma).times(0.5));
      own.put(Term.REACTION, List.of(sigma.plus(added)));
      own.put(Term.SOURCE, List.of(of(Term.SOURCE).get(0).plus(added.times(Expr.U))));
    }
  }

  /** The terms of the dual equation -div(K grad z) - beta . grad z + sigma z = load. */
  MaterialExpressions dual(double load) {
    MaterialExpressions dual = new MaterialExpressions(statement, inputs, time);
    dual.own.put(Term.REACTION, List.of(of(Term.REACTION).get(0).plus(velocityDivergence())));
    dual.own.put(
        Term.VELOCITY, of(Term.VELOCITY).stream().map(component -> component.times(-1)).toList());
    dual.own.put(Term.SOURCE, List.of(Expr.constant(load)));
    return dual;
  }

  /**
   * The terms with the last input taken from the source, and with rate times the capacity added to
   * the reaction, which the source makes up for at u.
   */
  MaterialExpressions asSteady(Inputs others, double rate) {
    MaterialExpressions steady = new MaterialExpressions(statement, others, time);
    Expr added = of(Term.CAPACITY).get(0).times(rate);
    Expr storing = Expr.input(others.all().size() - 1);
    if (!isZero(Term.CAPACITY)) {
      steady.own.put(Term.REACTION, List.of(steady.of(Term.REACTION).get(0).plus(added)));
      steady.own.put(
          Term.SOURCE,
          List.of(steady.of(Term.SOURCE).get(0).plus(added.times(Expr.U)).minus(storing)));
    }
    return steady;
  }

  /** The same terms with other inputs, and a constant added to the source. */
  MaterialExpressions with(Inputs others, double source) {
    return new MaterialExpressions(statement.plus(source), others, time);
  }

  /** The same terms at another time. If none depends on it, they are this very object. */
  MaterialExpressions atTime(double other) {
    return statement.usesTime() ? new MaterialExpressions(statement, inputs, other) : this;
  }

  boolean isGiven(Term term) {
    return given.containsKey(term);
  }

  /** The field whose components these are. */
  Field field(List<Expr> components) {
    return new Formula(components, inputs);
  }

  List<Expr> nonlinear() {
    return Stream.concat(
            given.values().stream()
                .flatMap(value -> value.entries().stream())
                .filter(Expr::usesU)
                .map(coordinates::own),
            Stream.of(Expr.ZERO))
        .toList();
  }

  List<Expr> of(Term term) {
    return own.getOrDefault(term, List.of());
  }

  /** Where a term was given, or else the one that it derives from. */
  Place place(Term term) {
    return Stream.of(term, Term.SOURCE, Term.REACTION, Term.DIFFUSION)
        .flatMap(from -> Stream.ofNullable(given.get(from)))
        .findFirst()
        .orElseThrow()
        .place();
  }

  VelocityOrigin velocityOrigin() {
    if (of(Term.VELOCITY).stream().anyMatch(Expr::usesData)) {
      return inputs.hasFlow() ? VelocityOrigin.FLOW : VelocityOrigin.DATA;
    }
    return isZero(Term.VELOCITY) ? VelocityOrigin.NONE : VelocityOrigin.FORMULA;
  }

  boolean isZero(Term term) {
    return of(term).stream().allMatch(entry -> entry.isConstant() && entry.value() == 0);
  }

  /** The factor of the solved flow in the velocity, such as a heat capacity. */
  Expr flowFactor() {
    return IntStream.range(0, 3)
        .mapToObj(
            k ->
                of(Term.VELOCITY)
                    .get(0)
                    .derivative(Expr.INPUT + 4 * (Inputs.FLOW + k))
                    .times(coordinates.axis(0, k)))
        .reduce(Expr.ZERO, Expr::plus);
  }

  /** The divergence of beta. Imported data count as free of it, and a flow has only its sources. */
  Expr velocityDivergence() {
    List<Expr> beta = of(Term.VELOCITY);
    if (!velocityOrigin().isDiscrete()) {
      return coordinates.divergence(beta);
    }
    List<Expr> formula =
        beta.stream().map(component -> component.withData(variable -> Expr.ZERO)).toList();
    return IntStream.range(0, d)
        .mapToObj(
            k ->
                beta.get(k)
                    .minus(formula.get(k))
                    .derivative(k)
                    .withData(
                        variable -> Expr.isValue(variable) ? Expr.variable(variable) : Expr.ZERO))
        .reduce(coordinates.divergence(formula), Expr::plus)
        .plus(flowFactor().times(Expr.input(Inputs.DIVERGENCE)));
  }

  /** The divergence of each column of K, and then that of beta. */
  List<Expr> divergences() {
    Stream<Expr> columns =
        IntStream.range(0, d)
            .mapToObj(
                j ->
                    coordinates.divergence(
                        IntStream.range(0, d).mapToObj(i -> diffusion(i, j)).toList()));
    return Stream.concat(columns, Stream.of(velocityDivergence())).toList();
  }

  private Expr diffusion(int i, int j) {
    List<Expr> k = of(Term.DIFFUSION);
    return k.size() > 1 ? k.get(i * d + j) : i == j ? k.get(0) : Expr.ZERO;
  }

  /** A value of a boundary condition, derived from the exact solution if it is "from-exact". */
  Expr datum(BoundaryLaw.Subject subject, Value value) {
    if (!value.isFromExact()) {
      return coordinates.scalar(value);
    }
    if (subject == BoundaryLaw.Subject.VALUE) {
      return exact(value);
    }
    List<Expr> flux = flux(exact(value), subject == BoundaryLaw.Subject.TOTAL_FLUX);
    return IntStream.range(0, d)
        .mapToObj(k -> flux.get(k).times(Expr.variable(Expr.NORMAL + k)))
        .reduce(Expr.ZERO, Expr::plus);
  }

  private Expr exact(Value wanting) {
    if (of(Term.EXACT).isEmpty()) {
      throw noExact(wanting);
    }
    return of(Term.EXACT).get(0);
  }

  static InputException noExact(Value wanting) {
    return wanting
        .place()
        .mistake(
            "\"from-exact\" needs the exact solution. Give 'exact' under [equation], or under each region.");
  }

  private Expr advected(Expr u) {
    return IntStream.range(0, d)
        .mapToObj(k -> of(Term.VELOCITY).get(k).times(u.derivative(k)))
        .reduce(velocityDivergence().times(u), Expr::plus);
  }

  /** -K grad u, and with it beta u if asked. */
  private List<Expr> flux(Expr u, boolean total) {
    List<Expr> gradient = IntStream.range(0, d).mapToObj(u::derivative).toList();
    List<Expr> flux = new ArrayList<>();
    for (int i = 0; i < d; i++) {
      Expr sum = total ? of(Term.VELOCITY).get(i).times(u) : Expr.ZERO;
      for (int j = 0; j < d; j++) {
        sum = sum.minus(gradient.get(j).times(diffusion(i, j).at(u)));
      }
      flux.add(sum);
    }
    return flux;
  }
}
