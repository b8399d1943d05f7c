package org.qtdg.expr;

import org.hipparchus.special.Erf;
import org.hipparchus.util.FastMath;

/**
 * The operations of an expression. Truth is 1, falsehood is 0, and NaN passes through all of them.
 */
enum Op {
  CONSTANT,
  VARIABLE,
  ADD,
  SUBTRACT,
  MULTIPLY,
  DIVIDE,
  /** A power with a constant exponent. */
  POWER,
  SIN,
  COS,
  TAN,
  ASIN,
  ACOS,
  ATAN,
  ATAN2,
  SINH,
  COSH,
  TANH,
  EXP,
  LOG,
  SQRT,
  ERF,
  ERFC,
  LOG10,
  LOG2,
  CBRT,
  ASINH,
  ACOSH,
  ATANH,
  FLOOR,
  /** Its argument, or 0 where that is not finite. */
  FINITE,
  ABS,
  MIN,
  MAX,
  LESS,
  LESS_OR_EQUAL,
  EQUAL,
  IF;

  boolean branches() {
    return switch (this) {
      case FLOOR, ABS, MIN, MAX, LESS, LESS_OR_EQUAL, EQUAL, IF -> true;
      default -> false;
    };
  }

  /** The value for these arguments; those that the operation does not take are ignored. */
  double apply(double a, double b, double c) {
    return switch (this) {
      case CONSTANT, VARIABLE -> throw new IllegalStateException(this + " has no arguments");
      case ADD -> a + b;
      case SUBTRACT -> a - b;
      case MULTIPLY -> a * b;
      case DIVIDE -> a / b;
      case POWER -> Math.pow(a, b);
      case SIN -> Math.sin(a);
      case COS -> Math.cos(a);
      case TAN -> Math.tan(a);
      case ASIN -> Math.asin(a);
      case ACOS -> Math.acos(a);
      case ATAN -> Math.atan(a);
      case ATAN2 -> Math.atan2(a, b);
      case SINH -> Math.sinh(a);
      case COSH -> Math.cosh(a);
      case TANH -> Math.tanh(a);
      case EXP -> Math.exp(a);
      case LOG -> Math.log(a);
      case SQRT -> Math.sqrt(a);
      case ERF -> Double.isNaN(a) ? a : Erf.erf(a);
      case ERFC -> Double.isNaN(a) ? a : Erf.erfc(a);
      case LOG10 -> Math.log10(a);
      // This form is exact at the powers of two.
      case LOG2 ->
          a >= Double.MIN_NORMAL && a <= Double.MAX_VALUE
              ? Math.getExponent(a) + Math.log(Math.scalb(a, -Math.getExponent(a))) / Math.log(2)
              : Math.log(a) / Math.log(2);
      case CBRT -> Math.cbrt(a);
      case ASINH -> FastMath.asinh(a);
      case ACOSH -> FastMath.acosh(a);
      case ATANH -> FastMath.atanh(a);
      case FLOOR -> Math.floor(a);
      case FINITE -> Double.isFinite(a) ? a : 0;
      case ABS -> Math.abs(a);
      case MIN -> Math.min(a, b);
      case MAX -> Math.max(a, b);
      case LESS -> truth(a < b, a, b);
      case LESS_OR_EQUAL -> truth(a <= b, a, b);
      case EQUAL -> truth(a == b, a, b);
      case IF -> Double.isNaN(a) ? a : a != 0 ? b : c;
    };
  }

  private static double truth(boolean holds, double a, double b) {
    return Double.isNaN(a) || Double.isNaN(b) ? Double.NaN : holds ? 1 : 0;
  }

  boolean jumps() {
    return this == FLOOR || this == LESS || this == LESS_OR_EQUAL || this == EQUAL;
  }
}
