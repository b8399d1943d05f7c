package org.qtdg.model;

import java.util.List;
import java.util.function.Function;
import org.qtdg.expr.Expr;

/** A total flux that enters, such as a power in watts, spread evenly over the faces. */
public record Supply(Value total) implements FluxCondition {
  public static final Kind KIND =
      new Kind(
          "supply",
          List.of(new Key("supply", Key.Type.SCALAR, "supply = 400", "0")),
          given -> new Supply(given.values().get(0)));

  @Override
  public Kind kind() {
    return KIND;
  }

  @Override
  public List<Value> values() {
    return List.of(total);
  }

  @Override
  public Law law(Function<Value, Expr> of, double measure) {
    return new Law(Expr.ZERO, of.apply(total).times(-1 / measure));
  }
}
