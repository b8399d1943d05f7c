package org.qtdg.expr;

import java.util.Arrays;
import java.util.List;

/**
 * Expressions compiled as functions of t at fixed places. A place holds the value of each other
 * variable at that variable's index. The expressions may not use the normal.
 */
public final class TimeFunction {
  /** The place for expressions in t alone. */
  public static final double[] NOWHERE = {};

  /** The variable in which the program reads t. */
  private static final int SLOT = Expr.NORMAL;

  private final Program program;

  public TimeFunction(List<Expr> expressions) {
    program = new Program(expressions.stream().map(e -> e.withTime(Expr.variable(SLOT))).toList());
  }

  public static TimeFunction of(Expr expression) {
    return new TimeFunction(List.of(expression));
  }

  /** The number of its operations. */
  public int size() {
    return program.size();
  }

  /** The variables that it reads of the inputs. */
  public int[] inputs() {
    return Arrays.stream(program.variables()).filter(variable -> variable >= Expr.INPUT).toArray();
  }

  /**
   * The values {@code [expression][point]} at {@code places[variable][point]}, each at its time.
   */
  public double[][] values(double[][] places, double[] times) {
    double[][] variables = Arrays.copyOf(places, Math.max(places.length, SLOT + 1));
    variables[0] = places.length == 0 ? times : places[0];
    variables[SLOT] = times;
    return program.evaluate(variables);
  }

  /** The values {@code [expression][time]} at one place. */
  public double[][] at(double[] place, double... times) {
    return values(repeated(place, times.length), times);
  }

  /** Bounds on each expression at one place between two times, as in {@link Program#enclose}. */
  public Range[] ranges(double[] place, double from, double to, double reach) {
    double[][] corners = repeated(Arrays.copyOf(place, SLOT + 1), 2);
    corners[SLOT] = new double[] {from, to};
    return program.enclose(corners, input -> new Range(place[input], place[input], 0), reach);
  }

  private static double[][] repeated(double[] place, int count) {
    double[][] copies = new double[place.length][];
    for (int i = 0; i < place.length; i++) {
      copies[i] = new double[count];
      Arrays.fill(copies[i], place[i]);
    }
    return copies;
  }
}
