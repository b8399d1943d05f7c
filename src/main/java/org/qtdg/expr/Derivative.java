package org.qtdg.expr;

import java.util.IdentityHashMap;

/** Symbolic differentiation. Across a kink or jump it gives the derivative of each smooth piece. */
final class Derivative {
  private final int variable;
  private final IdentityHashMap<Expr, Expr> done = new IdentityHashMap<>();

  Derivative(int variable) {
    this.variable = variable;
  }

  Expr of(Expr f) {
    if (f.arguments.isEmpty()) {
      boolean input = f.op == Op.VARIABLE && f.value >= Expr.INPUT && Expr.isValue((int) f.value);
      return input && variable != Expr.TIME && variable < Expr.NORMAL
          ? Expr.variable((int) f.value + 1 + variable)
          : f.op == Op.VARIABLE && f.value == variable ? Expr.ONE : Expr.ZERO;
    }
    Expr derivative = done.get(f);
    if (derivative == null) {
      derivative = rule(f);
      done.put(f, derivative);
    }
    return derivative;
  }

  private Expr rule(Expr f) {
    Expr a = f.arguments.get(0);
    Expr b = f.arguments.get(Math.min(1, f.arguments.size() - 1));
    Expr da = of(a);
    Expr db = of(b);
    return switch (f.op) {
      case CONSTANT, VARIABLE, FLOOR, LESS, LESS_OR_EQUAL, EQUAL -> Expr.ZERO;
      case ADD -> da.plus(db);
      case SUBTRACT -> da.minus(db);
      case MULTIPLY -> da.times(b).plus(a.times(db));
      case DIVIDE -> da.minus(f.times(db)).over(b);
      case POWER -> da.times(b).times(a.power(b.minus(Expr.ONE)));
      case SIN -> da.times(Expr.of(Op.COS, a));
      case COS -> da.times(-1).times(Expr.of(Op.SIN, a));
      case TAN -> da.times(Expr.ONE.plus(f.times(f)));
      case ASIN -> da.over(Expr.of(Op.SQRT, Expr.ONE.minus(a.times(a))));
      case ACOS -> da.times(-1).over(Expr.of(Op.SQRT, Expr.ONE.minus(a.times(a))));
      case ATAN -> da.over(Expr.ONE.plus(a.times(a)));
      case ATAN2 -> da.times(b).minus(a.times(db)).over(a.times(a).plus(b.times(b)));
      case SINH -> da.times(Expr.of(Op.COSH, a));
      case COSH -> da.times(Expr.of(Op.SINH, a));
      case TANH -> da.times(Expr.ONE.minus(f.times(f)));
      case EXP -> da.times(f);
      case LOG -> da.over(a);
      case SQRT -> da.times(0.5).over(f);
      case ERF -> da.times(2 / Math.sqrt(Math.PI)).times(Expr.of(Op.EXP, a.times(a).times(-1)));
      case ERFC -> of(Expr.of(Op.ERF, a)).times(-1);
      case LOG10 -> da.over(a).times(1 / Math.log(10));
      case LOG2 -> da.over(a).times(1 / Math.log(2));
      case CBRT -> da.over(f.times(f).times(3));
      case ASINH -> da.over(Expr.of(Op.SQRT, a.times(a).plus(Expr.ONE)));
      case ACOSH -> da.over(Expr.of(Op.SQRT, a.times(a).minus(Expr.ONE)));
      case ATANH -> da.over(Expr.ONE.minus(a.times(a)));
      case FINITE -> Expr.of(Op.FINITE, da);
      case ABS -> Expr.of(Op.IF, Expr.of(Op.LESS, a, Expr.ZERO), da.times(-1), da);
      case MIN -> Expr.of(Op.IF, Expr.of(Op.LESS, a, b), da, db);
      case MAX -> Expr.of(Op.IF, Expr.of(Op.LESS, a, b), db, da);
      case IF -> Expr.of(Op.IF, a, db, of(f.arguments.get(2)));
    };
  }
}
