package org.qtdg.model;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.qtdg.expr.Expr;

/**
 * Grey radiation to large surroundings: -K grad u . n = emissivity constant (T^4 - T_ambient^4).
 */
public record Radiation(Value ambient, Emission emission) implements FluxCondition {
  private static final String EXAMPLE = "radiation = { emissivity = 0.9, ambient = 300 }";
  static final Kind KIND =
      new Kind(
          "radiation",
          List.of(
              new Key("radiation.ambient", Key.Type.SCALAR, EXAMPLE, "300"),
              new Key("radiation.emissivity", Key.Type.SCALAR, EXAMPLE, "0.9"),
              new Key("radiation.zero", Key.Type.OPTIONAL_SCALAR, EXAMPLE, "0"),
              new Key(
                  "radiation.constant",
                  Key.Type.OPTIONAL_SCALAR,
                  EXAMPLE,
                  Double.toString(Emission.STEFAN_BOLTZMANN))),
          given ->
              new Radiation(
                  given.values().get(0),
                  new Emission(
                      given.values().get(1), given.values().get(2), given.values().get(3))));

  public Radiation {
    Expr absolute = ambient.entries().get(0).minus(emission.zero().entries().get(0));
    if (absolute.isConstant() && absolute.value() < 0) {
      throw ambient
          .place()
          .mistake("is below absolute zero. If u is in degrees Celsius, add zero = -273.15.");
    }
  }

  /** Absolute zero in the units of u. */
  public Value zero() {
    return emission.zero();
  }

  @Override
  public Kind kind() {
    return KIND;
  }

  @Override
  public List<Value> values() {
    return List.of(ambient, emission.emissivity(), zero(), emission.constant());
  }

  @Override
  public Law law(Function<Value, Expr> of, double measure) {
    Expr net =
        fourth(Expr.U.minus(of.apply(zero())))
            .minus(fourth(of.apply(ambient).minus(of.apply(zero()))));
    return new Law(
        Expr.ZERO, of.apply(emission.emissivity()).times(of.apply(emission.constant())).times(net));
  }

  @Override
  public Stream<Radiation> radiation() {
    return Stream.of(this);
  }

  /** T^4 with the sign of T, so that a step which overshoots absolute zero is drawn back. */
  private static Expr fourth(Expr t) {
    return t.times(t).times(t).times(t.abs());
  }
}
