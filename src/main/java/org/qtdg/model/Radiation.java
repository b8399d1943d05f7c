package org.qtdg.model;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.qtdg.base.Text;
import org.qtdg.expr.Expr;

/**
 * Grey radiation to large surroundings, in SI units: -K grad u . n = emissivity s (T^4 -
 * T_ambient^4).
 *
 * @param zero absolute zero in the units of u
 */
public record Radiation(Value ambient, Value emissivity, Value zero) implements FluxCondition {
  private static final double STEFAN_BOLTZMANN = 5.670374419e-8;
  private static final String EXAMPLE = "radiation = { emissivity = 0.9, ambient = 300 }";
  static final Kind KIND =
      new Kind(
          "radiation",
          List.of(
              new Key("radiation.ambient", Key.Type.SCALAR, EXAMPLE, "300"),
              new Key("radiation.emissivity", Key.Type.SCALAR, EXAMPLE, "0.9"),
              new Key("radiation.zero", Key.Type.OPTIONAL_SCALAR, EXAMPLE, "0")),
          given ->
              new Radiation(given.values().get(0), given.values().get(1), given.values().get(2)));

  public Radiation {
    Expr share = emissivity.entries().get(0);
    if (share.isConstant() && (share.value() < 0 || share.value() > 1)) {
      throw emissivity
          .place()
          .mistake("is " + Text.number(share.value()) + ", but must be from 0 to 1.");
    }
    Expr absolute = ambient.entries().get(0).minus(zero.entries().get(0));
    if (absolute.isConstant() && absolute.value() < 0) {
      throw ambient
          .place()
          .mistake("is below absolute zero. If u is in degrees Celsius, add zero = -273.15.");
    }
  }

  @Override
  public Kind kind() {
    return KIND;
  }

  @Override
  public List<Value> values() {
    return List.of(ambient, emissivity, zero);
  }

  @Override
  public Law law(Function<Value, Expr> of, double measure) {
    Expr net =
        fourth(Expr.U.minus(of.apply(zero))).minus(fourth(of.apply(ambient).minus(of.apply(zero))));
    return new Law(Expr.ZERO, of.apply(emissivity).times(STEFAN_BOLTZMANN).times(net));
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
