package org.qtdg.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.qtdg.base.InputException;
import org.qtdg.expr.Breakpoints;
import org.qtdg.expr.Expr;
import org.qtdg.expr.Range;
import org.qtdg.expr.TimeFunction;
import org.qtdg.expr.TimeParts;

/**
 * An interval of u in which the parts of a capacity that depend on u alone are smooth enough for
 * one Gauss rule. In its formula, t stands for u.
 *
 * @param cubic whether the formula is a polynomial of degree 3 at most
 * @param separable whether it is as smooth as those parts, at every place
 */
record CapacityPanel(
    double from, double to, Expr formula, TimeFunction function, boolean cubic, boolean separable) {
  /** At this reach, 12 points integrate exp(-u^2) to 1e-15 and 1 / (1 + u^2) to 1e-11. */
  private static final double REACH = 1;

  /** Widths and variations below this end the halving, at a pole or in the tail of a peak. */
  private static final double TINY = 1e-40;

  /** The panels that cover an interval, in rising order. */
  static List<CapacityPanel> cover(
      Expr capacity, double from, double to, Supplier<InputException> tooMany) {
    List<CapacityPanel> panels = new ArrayList<>();
    for (Breakpoints.Piece piece : Breakpoints.pieces(capacity, from, to, tooMany)) {
      Expr formula = piece.formula();
      List<Expr> parts = TimeParts.inTimeAlone(List.of(formula));
      CapacityPanel whole =
          new CapacityPanel(
              piece.from(),
              piece.to(),
              formula,
              TimeFunction.of(formula),
              formula.isPolynomial(3),
              TimeParts.isSeparable(formula));
      if (whole.cubic || parts.isEmpty()) {
        panels.add(whole);
      } else {
        whole.halve(piece.from(), piece.to(), new TimeFunction(parts), panels, tooMany);
      }
    }
    return panels;
  }

  private void halve(
      double a,
      double b,
      TimeFunction parts,
      List<CapacityPanel> panels,
      Supplier<InputException> tooMany) {
    double middle = (a + b) / 2;
    if (panels.size() > Breakpoints.LIMIT) {
      throw tooMany.get();
    } else if (b - a <= TINY + 16 * Math.ulp(middle)
        || isSmooth(parts, TimeFunction.NOWHERE, a, b)) {
      panels.add(new CapacityPanel(a, b, formula, function, cubic, separable));
    } else {
      halve(a, middle, parts, panels, tooMany);
      halve(middle, b, parts, panels, tooMany);
    }
  }

  /** Whether one rule serves between two values at a place. */
  boolean isSmooth(double[] place, double a, double b) {
    // Bounds overlook a jump within rounding of their ends, so these move outwards.
    double margin = 1e-8 * (b - a) + 1e-10 * Math.abs(a);
    return isSmooth(function, place, a - margin, b + margin);
  }

  /** A function without a value counts as smooth, since it is an error to use it there. */
  private static boolean isSmooth(TimeFunction functions, double[] place, double a, double b) {
    Range[] ranges = functions.ranges(place, a, b, REACH);
    for (int k = 0; k < ranges.length; k++) {
      if (ranges[k].hidden() > 1e-13 * ranges[k].smallest() + TINY
          && Arrays.stream(functions.at(place, a, (a + b) / 2, b)[k]).anyMatch(Double::isFinite)) {
        return false;
      }
    }
    return true;
  }
}
