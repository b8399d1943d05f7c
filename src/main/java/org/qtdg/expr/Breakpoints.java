package org.qtdg.expr;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Supplier;

/**
 * Cuts an interval of t into the pieces in which no operation on t alone changes its branch.
 *
 * <p>Interval arithmetic settles the branches that it can. The middle one of the rest cuts the
 * interval, and each part goes on with its shorter formula, so a table of n rows costs n log n.
 */
public final class Breakpoints {
  /** A caller gets at most so many. It is a round limit on the time and the memory. */
  public static final int LIMIT = 100_000;

  /** Changes within so many ulps of the interval's ends are one, as where two ramps meet. */
  public static final int ULPS = 4;

  /** An interval, and the formula that holds inside it. */
  public record Piece(double from, double to, Expr formula) {
    /** A time inside, at the golden section, where a formula is unlikely to vanish by chance. */
    public double inside() {
      return from + 0.3819660112501051 * (to - from);
    }
  }

  private final List<Piece> pieces = new ArrayList<>();
  private final double margin;
  private final Supplier<? extends RuntimeException> tooMany;

  private Breakpoints(double margin, Supplier<? extends RuntimeException> tooMany) {
    this.margin = margin;
    this.tooMany = tooMany;
  }

  /** The pieces in rising order. It throws {@code tooMany} beyond {@link #LIMIT} breakpoints. */
  public static List<Piece> pieces(
      Expr formula, double from, double to, Supplier<? extends RuntimeException> tooMany) {
    Breakpoints search =
        new Breakpoints(ULPS * Math.ulp(Math.max(Math.abs(from), Math.abs(to))), tooMany);
    search.split(new Piece(from, to, formula), new IdentityHashMap<>());
    return search.pieces;
  }

  private void split(Piece piece, IdentityHashMap<Expr, Expr> settled) {
    double slack = Math.min(margin, (piece.to - piece.from) / 2);
    Restriction restriction = new Restriction(piece.from + slack, piece.to - slack, settled);
    Expr formula = restriction.of(piece.formula);
    List<Expr> open = restriction.open;
    if (open.isEmpty()) {
      add(new Piece(piece.from, piece.to, formula));
      return;
    }
    IdentityHashMap<Expr, Crossings> searched = new IdentityHashMap<>();
    List<Double> cuts = new ArrayList<>(List.of(piece.from));
    for (int i = 0; i < open.size() && cuts.size() == 1; i++) {
      Expr branching = open.get((open.size() / 2 + i) % open.size());
      Crossings crossings = new Crossings(branching, margin);
      searched.put(branching, crossings);
      crossings.find(piece.from + slack, piece.to - slack, time -> cut(cuts, time));
    }
    cuts.add(piece.to);
    for (int i = 1; i < cuts.size(); i++) {
      Piece part = new Piece(cuts.get(i - 1), cuts.get(i), formula);
      IdentityHashMap<Expr, Expr> taken = new IdentityHashMap<>();
      searched.forEach((e, crossings) -> taken.put(e, branch(e, crossings.gapAt(part.inside()))));
      split(part, taken);
    }
  }

  private void cut(List<Double> cuts, double time) {
    // Changes that rounding cannot tell apart still count, or floor(1e30 t) would never end.
    cuts.add(time);
    if (cuts.size() > LIMIT + 1) {
      throw tooMany.get();
    }
  }

  private void add(Piece piece) {
    int last = pieces.size() - 1;
    if (last >= 0
        && (piece.to - piece.from <= margin
            || (piece.formula.isConstant() && pieces.get(last).formula.is(piece.formula.value)))) {
      pieces.set(last, new Piece(pieces.get(last).from, piece.to, pieces.get(last).formula));
    } else if (last >= LIMIT) {
      throw tooMany.get();
    } else {
      pieces.add(piece);
    }
  }

  /** What an operation becomes for a value of its {@link Crossings#gap}. */
  private static Expr branch(Expr e, double gap) {
    Expr a = e.arguments.get(0);
    return switch (e.op) {
      case ABS -> gap < 0 ? a.times(-1) : a;
      case MIN, MAX -> (gap < 0) == (e.op == Op.MIN) ? a : e.arguments.get(1);
      default -> Expr.constant(e.op.apply(gap, 0, 0));
    };
  }

  /** Rewrites a formula for an interval, without the branches that are certainly not taken. */
  private static final class Restriction {
    /** The operations that may change their branch, and have none such in their operands. */
    final List<Expr> open = new ArrayList<>();

    private final IdentityHashMap<Expr, Expr> done;
    private final IdentityHashMap<Expr, Enclosure> bounds = new IdentityHashMap<>();
    private final Enclosure time;

    Restriction(double from, double to, IdentityHashMap<Expr, Expr> settled) {
      time = Enclosure.of(new double[] {from, to});
      done = settled;
    }

    Expr of(Expr e) {
      if (!e.usesTime() || !e.branches()) {
        return e;
      }
      Expr result = done.get(e);
      if (result == null) {
        result = e.op == Op.IF ? conditional(e) : operation(e);
        done.put(e, result);
      }
      return result;
    }

    /** The branches wait for a condition in t, since what happens in a dead one does not count. */
    private Expr conditional(Expr e) {
      Expr condition = of(e.arguments.get(0));
      Expr then = e.arguments.get(1);
      Expr otherwise = e.arguments.get(2);
      if (condition.isConstant()) {
        return of(condition.is(0) ? otherwise : then);
      }
      if (!condition.usesOnlyTime()) {
        return condition.choose(of(then), of(otherwise));
      }
      return condition.branches()
          ? condition.choose(then, otherwise)
          : of(Expr.of(Op.EQUAL, condition, Expr.ZERO).choose(otherwise, then));
    }

    private Expr operation(Expr e) {
      Expr[] operands = new Expr[e.arguments.size()];
      boolean smooth = true;
      for (int i = 0; i < operands.length; i++) {
        operands[i] = of(e.arguments.get(i));
        smooth &= !operands[i].branches();
      }
      Expr result = Expr.of(e.op, operands);
      if (e.op.branches() && smooth && result.usesOnlyTime()) {
        Range gap = bound(Crossings.gap(result)).range();
        if (Crossings.sameBranch(e.op, gap.low(), gap.high())) {
          return branch(result, gap.high());
        }
        open.add(result);
      }
      return result;
    }

    private Enclosure bound(Expr e) {
      if (e.arguments.isEmpty()) {
        return e.isConstant() ? Enclosure.constant(e.value, 2) : time;
      }
      Enclosure result = bounds.get(e);
      if (result == null) {
        Enclosure a = bound(e.arguments.get(0));
        result = Enclosure.apply(e.op, a, bound(e.arguments.get(e.arguments.size() - 1)), a, 1);
        bounds.put(e, result);
      }
      return result;
    }
  }
}
