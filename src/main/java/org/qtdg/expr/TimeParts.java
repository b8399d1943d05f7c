package org.qtdg.expr;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** Takes expressions apart, to find how they depend on t. */
public final class TimeParts {
  private final IdentityHashMap<Expr, List<Expr>> signals = new IdentityHashMap<>();
  private final IdentityHashMap<Expr, Expr> stripped = new IdentityHashMap<>();

  private TimeParts() {}

  /** The greatest subexpressions in t alone. Their values fix all that t does. */
  public static List<Expr> inTimeAlone(List<Expr> expressions) {
    return outermost(expressions, Expr::usesOnlyTime);
  }

  /** Whether it is a sum of products of functions of t alone and functions without t. */
  public static boolean isSeparable(Expr expression) {
    return outermost(List.of(expression), e -> e.usesOnlyTime() || couples(e)).stream()
        .allMatch(Expr::usesOnlyTime);
  }

  private static boolean couples(Expr e) {
    return switch (e.op) {
      case ADD, SUBTRACT, MULTIPLY, IF -> false;
      case DIVIDE -> e.arguments.get(1).usesTime();
      default -> true;
    };
  }

  private static List<Expr> outermost(List<Expr> expressions, Predicate<Expr> wanted) {
    List<Expr> found = new ArrayList<>();
    Set<Expr> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    List<Expr> queue = new ArrayList<>(expressions);
    for (int i = 0; i < queue.size(); i++) {
      Expr e = queue.get(i);
      if (e.usesTime() && seen.add(e)) {
        if (wanted.test(e)) {
          found.add(e);
        } else {
          queue.addAll(e.arguments);
        }
      }
    }
    return found;
  }

  /**
   * The functions that must be followed in t to follow an expression. They use neither u nor the
   * normal, and the place only where it cannot be factored out, as in a source that moves.
   */
  public static List<Expr> signals(Expr expression) {
    return new TimeParts().signalsOf(expression);
  }

  private List<Expr> signalsOf(Expr whole) {
    List<Expr> result = signals.get(whole);
    if (result == null) {
      Expr e = withoutFactors(whole);
      result = !e.usesTime() ? List.of() : e.usesOnlyTime() ? List.of(e) : ofMixed(e);
      signals.put(whole, result);
    }
    return result;
  }

  private List<Expr> ofMixed(Expr e) {
    Expr first = e.arguments.get(0);
    if (e.op == Op.IF && first.usesOnlyTime()) {
      List<Expr> parts = new ArrayList<>();
      signalsOf(e.arguments.get(1)).forEach(part -> parts.add(first.choose(part, Expr.ZERO)));
      signalsOf(e.arguments.get(2)).forEach(part -> parts.add(first.choose(Expr.ZERO, part)));
      return parts;
    }
    // Two fronts that move may add up to a pulse, so their sum stays whole.
    boolean apart =
        switch (e.op) {
          case ADD, SUBTRACT -> !moves(first) || !moves(e.arguments.get(1));
          case IF -> !first.usesTime();
          default -> false;
        };
    return apart || e.usesU() || e.usesNormal()
        ? e.arguments.stream().flatMap(part -> signalsOf(part).stream()).distinct().toList()
        : List.of(e);
  }

  private boolean moves(Expr e) {
    return signalsOf(e).stream().anyMatch(Expr::usesPlace);
  }

  /** A product without its factors that are constant in t. */
  private Expr withoutFactors(Expr e) {
    if (!e.usesTime()) {
      return Expr.ONE;
    }
    if (e.op != Op.MULTIPLY && e.op != Op.DIVIDE) {
      return e;
    }
    Expr result = stripped.get(e);
    if (result == null) {
      result =
          Expr.of(e.op, withoutFactors(e.arguments.get(0)), withoutFactors(e.arguments.get(1)));
      stripped.put(e, result);
    }
    return result;
  }
}
