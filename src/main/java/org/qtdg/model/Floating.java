package org.qtdg.model;

import java.util.List;
import java.util.function.Function;
import org.qtdg.expr.Expr;

/**
 * A total that enters through faces which share one unknown value of u, as an electrode's do. Until
 * that value is known, its law is that of the total spread evenly, which has the same balance.
 */
public record Floating(Supply supply) implements FluxCondition {
  private static final Kind KIND =
      new Kind(
          "floating", Supply.KIND.keys(), given -> new Floating(new Supply(given.values().get(0))));

  public Floating {
    if (!supply.total().isUniform()) {
      throw supply
          .total()
          .place()
          .mistake(
              "must be a constant on a floating group"
                  + (supply.total().usesTime() ? ", or a function of t alone." : "."));
    }
  }

  /** What enters at one time. */
  public double total(double time) {
    return supply.total().number(time);
  }

  @Override
  public Kind kind() {
    return KIND;
  }

  @Override
  public List<Value> values() {
    return supply.values();
  }

  @Override
  public Law law(Function<Value, Expr> of, double measure) {
    return supply.law(of, measure);
  }
}
