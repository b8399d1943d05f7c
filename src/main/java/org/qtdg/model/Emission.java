package org.qtdg.model;

import org.qtdg.base.Text;
import org.qtdg.expr.Expr;

/**
 * How a grey surface radiates: emissivity times constant times (u - zero)^4.
 *
 * @param zero absolute zero in the units of u
 * @param constant Stefan and Boltzmann's, in the units of the case
 */
public record Emission(Value emissivity, Value zero, Value constant) {
  /** In W / (m^2 K^4). */
  public static final double STEFAN_BOLTZMANN = 5.670374419e-8;

  public Emission {
    Expr share = emissivity.entries().get(0);
    if (share.isConstant() && (share.value() < 0 || share.value() > 1)) {
      throw emissivity
          .place()
          .mistake("is " + Text.number(share.value()) + ", but must be from 0 to 1.");
    }
    Expr factor = constant.entries().get(0);
    if (!factor.isConstant() || factor.value() <= 0) {
      throw constant
          .place()
          .mistake(
              "must be a positive constant, such as 5.670374419e-14 for watts and millimetres.");
    }
  }

  /** Whether it has the constant for watts, metres and kelvins. */
  public boolean isInSiUnits() {
    return constant.is(STEFAN_BOLTZMANN);
  }
}
