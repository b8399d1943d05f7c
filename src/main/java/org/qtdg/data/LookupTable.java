package org.qtdg.data;

import java.util.Comparator;
import java.util.stream.IntStream;
import org.qtdg.base.InputException;
import org.qtdg.base.Text;
import org.qtdg.expr.Expr;
import org.qtdg.geometry.Points;

/**
 * A piecewise linear function from a table, which is constant beyond its ends. Two rows with the
 * same argument make a step.
 */
public final class LookupTable {
  /** Each row becomes a term of an expression, so this round limit bounds the cost. */
  private static final int MAX_ROWS = 2000;

  private final String name;
  private final double[] arguments;
  private final double[] values;

  /** The name says where the rows are, for messages. */
  public LookupTable(String name, double[] arguments, double[] values) {
    this.name = name;
    double[][] rows = Points.select(new double[][] {arguments, values}, order(arguments, name));
    this.arguments = rows[0];
    this.values = rows[1];
  }

  static boolean isMonotone(double[] t) {
    return IntStream.range(1, t.length).allMatch(i -> t[i] >= t[i - 1])
        || IntStream.range(1, t.length).allMatch(i -> t[i] <= t[i - 1]);
  }

  /** The indices of the rows, in ascending order of the argument. */
  static int[] order(double[] t, String name) {
    int n = t.length;
    if (isMonotone(t)) {
      return IntStream.range(0, n).map(i -> t[0] <= t[n - 1] ? i : n - 1 - i).toArray();
    }
    int[] order =
        IntStream.range(0, n)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> t[i]))
            .mapToInt(i -> i)
            .toArray();
    for (int i = 1; i < n; i++) {
      if (t[order[i]] == t[order[i - 1]]) {
        throw new InputException(
            name
                + ": "
                + Text.number(t[order[i]])
                + " comes twice, in rows that are out of order. Sort them to make a step. For a field, give columns x, y or z: in ParaView, apply Cell Centers to data on cells.");
      }
    }
    return order;
  }

  public Expr of(Expr argument) {
    if (values.length > MAX_ROWS) {
      throw new InputException(
          name
              + " has "
              + values.length
              + " rows, but a function may have "
              + MAX_ROWS
              + ". Thin them out.");
    }
    return Expr.constant(values[0]).plus(rise(argument, 0, values.length - 1));
  }

  /** The change of the function between two rows, as a balanced sum of ramps. */
  private Expr rise(Expr t, int from, int to) {
    if (to - from > 1) {
      return rise(t, from, (from + to) / 2).plus(rise(t, (from + to) / 2, to));
    }
    return t.ramp(arguments[from], arguments[to]).times(values[to] - values[from]);
  }
}
