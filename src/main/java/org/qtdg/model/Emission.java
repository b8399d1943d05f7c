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
    zero.withoutTime("it is absolute zero in the units of u.");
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

  /**
   * The resistance of a gap across which this radiates, in parallel with a conductance. It uses
   * T1^4 - T2^4 = (T1^2 + T2^2) (T1 + T2) (u1 - u2).
   */
  public Value gapResistance(Expr conductance) {
    Expr first = Model.Interface.U1.minus(zero.entries().get(0));
    Expr second = Model.Interface.U2.minus(zero.entries().get(0));
    Expr radiative =
        emissivity
            .entries()
            .get(0)
            .times(constant.entries().get(0))
            .times(first.times(first).plus(second.times(second)))
            .times(first.abs().plus(second.abs()));
    return Value.of(Expr.ONE.over(conductance.plus(radiative)), emissivity.place());
  }
}
