package org.qtdg.expr;

import java.util.List;
import java.util.function.DoubleConsumer;

/**
 * Finds the times at which one operation changes its branch, where its operands are smooth in t and
 * use nothing else. Intervals are halved until their bounds rule a change out or their samples lie
 * on a nearly straight line, so that two changes are found however close they are.
 */
final class Crossings {
  /** The samples are Chebyshev's points. Nine follow a function of reach 1 to many digits. */
  private static final int INTERVALS = 8;

  private final Op op;
  private final TimeFunction gap;
  private final TimeFunction operand;
  private final double resolution;

  Crossings(Expr branching, double resolution) {
    op = branching.op;
    gap = TimeFunction.of(gap(branching));
    operand = TimeFunction.of(branching.arguments.get(0));
    this.resolution = resolution;
  }

  /** What decides the branch: the operand, or the difference of the two. */
  static Expr gap(Expr branching) {
    List<Expr> operands = branching.arguments;
    return operands.size() == 1 ? operands.get(0) : operands.get(0).minus(operands.get(1));
  }

  /** Whether an operation takes the same branch for two values of its gap. */
  static boolean sameBranch(Op op, double a, double b) {
    return op == Op.FLOOR ? !(Math.abs(Math.floor(a) - Math.floor(b)) > 0) : (a < 0) == (b < 0);
  }

  double gapAt(double time) {
    return gap.at(TimeFunction.NOWHERE, time)[0][0];
  }

  /** Reports the changes in rising order. */
  void find(double from, double to, DoubleConsumer found) {
    Range range = gap.ranges(TimeFunction.NOWHERE, from, to, 1)[0];
    if (sameBranch(op, range.low(), range.high())
        || to - from <= resolution
        || isStraight(from, to, range)) {
      bisect(from, gapAt(from), to, gapAt(to), found);
    } else {
      find(from, (from + to) / 2, found);
      find((from + to) / 2, to, found);
    }
  }

  /** Whether the slopes between the samples agree within a factor of 2 or rounding, or are void. */
  private boolean isStraight(double from, double to, Range range) {
    double[] t = new double[INTERVALS + 1];
    for (int i = 0; i <= INTERVALS; i++) {
      t[i] = from + (to - from) * (1 - Math.cos(Math.PI * i / INTERVALS)) / 2;
    }
    double[] g = gap.at(TimeFunction.NOWHERE, t)[0];
    double[] sizes = operand.at(TimeFunction.NOWHERE, t)[0];
    double mean = (g[INTERVALS] - g[0]) / (to - from);
    boolean straight = range.hidden() == 0;
    boolean finite = false;
    for (int i = 0; i < INTERVALS; i++) {
      double rise = mean * (t[i + 1] - t[i]);
      double rounding = 16 * Math.ulp(Math.abs(sizes[i]) + Math.abs(sizes[i + 1]));
      straight &= Math.abs(g[i + 1] - g[i] - rise) <= Math.abs(rise) / 3 + rounding;
      finite |= Double.isFinite(g[i]) || Double.isFinite(g[i + 1]);
    }
    return straight || !finite;
  }

  /** Narrows a monotone gap down to neighbouring numbers, which near 0 would take too long. */
  private void bisect(double a, double atA, double b, double atB, DoubleConsumer found) {
    if (sameBranch(op, atA, atB)) {
      return;
    }
    double middle = (a + b) / 2;
    if (middle == a || middle == b || b - a < 1e-15 * resolution) {
      found.accept(atA == 0 ? a : b);
    } else {
      double atMiddle = gapAt(middle);
      bisect(a, atA, middle, atMiddle, found);
      bisect(middle, atMiddle, b, atB, found);
    }
  }
}
